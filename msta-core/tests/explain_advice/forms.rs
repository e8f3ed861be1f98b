//! Each form of operation gets its usual grouping, also among precedence lines that are there.

use crate::{assert_trees, assert_trees_and_losses, draft, only_error};

#[test]
fn a_keyword_form_reaches_as_far_right_as_it_can() {
    let rules = r#"%% e : e '+' e | e '*' e | "let" ID '=' e "in" e | "fun" ID "->" e | ID"#;
    for lines in ["", "%left '+'", "%left '*'", "%left '+' %left '*'", r#"%right "in""#] {
        assert_trees(
            &format!("{lines} {rules}"),
            &["let x = a in {x * x}", "fun x -> {{x * x} + x}", "a * {fun x -> {x + x}}"],
        );
    }
}

#[test]
fn a_keyword_form_needs_no_known_word() {
    assert_trees(
        r#"%% e : e '~' e | "given" ID "take" e | "emit" e | ID"#,
        &["given x take {{a ~ b} ~ c}", "emit {a ~ b}"],
    );
}

#[test]
fn a_keyword_form_may_be_in_a_rule_of_its_own() {
    let trees = ["fun x -> {a + {b * c}}", "{a + b} + c"];
    for form in [r#""fun" ID "->" e"#, r#""fun" ID "->" body ; body : e"#] {
        let rules = format!("%% e : e '+' e | e '*' e | atom ; atom : ID | f ; f : {form}");
        assert_trees(&rules, &trees);
        assert_trees(&format!("%left '+' %left '*' {rules}"), &trees);
    }
}

#[test]
fn a_keyword_form_may_share_its_last_token_with_an_operator() {
    assert_trees(
        r#"%% e : "let" ID "in" e | e "in" e | e "and" e | ID"#,
        &["let x in {{a in b} and c}"],
    );
    assert_trees(r#"%% e : "all" ID '.' e | e '.' ID | e '+' e | ID"#, &["all x . {{a . b} + c}"]);
}

#[test]
fn application_groups_from_the_left() {
    let rules = "%% e : e e %prec APP | e '+' e | '(' e ')' | ID";
    for lines in ["%left '+' %left APP", "%left '+' %precedence APP", "%left '+' %nonassoc APP"] {
        assert_trees(&format!("{lines} {rules}"), &["{f a} b", "{{f a} {( b )}} + {g c}"]);
    }
    assert_trees("%left '+' %% e : e e | e '+' e | ID", &["{{f a} b} + {g c}"]);
    assert_trees("%% e : e atom | e '+' e | '-' e | atom ; atom : ID", &["{- {f a}} + {{g b} c}"]);
}

#[test]
fn a_prefix_operator_binds_by_its_kind() {
    assert_trees(
        r#"%% e : e "and" e | e '<' e | e '-' e | e '/' e | e '^' e | "not" e | '-' e | ID"#,
        &["{not {a < b}} and c", "{a / {- b}} / c", "- {a ^ b}", "{- a} - b"],
    );
    assert_trees("%left '-' %% e : e '-' e | '-' e | e '/' e | ID", &["{a / {- b}} / c"]);
    assert_trees("%% e : e '-' e | e '~' e | '-' e | ID", &["{- a} ~ b"]);
    assert_trees("%% e : e '+' e | '@' e | ID", &["{@ a} + b"]);
}

#[test]
fn an_operator_is_known_by_the_name_of_its_token() {
    assert_trees(
        r#"%token T_PLUS = r"\++" %token T_STAR = r"\*+" %% e : e T_STAR e | e T_PLUS e | ID"#,
        &["a T_PLUS {b T_STAR c}"],
    );
    assert_trees(r#"%token DASH = r"-+" %% e : e DASH e | DASH e | ID"#, &["{DASH a} DASH b"]);
}

#[test]
fn an_infix_operator_may_have_a_tail() {
    assert_trees(
        r#"%% t : t "cross" t | t "join" t "on" ID | ID"#,
        &["{a cross b} join c on d", "{a join b on c} cross d"],
    );
}

#[test]
fn a_postfix_operator_binds_tighter_than_a_prefix() {
    let rules = "%% e : e '+' e | '-' e | e '!' | e '[' e ']' | ID";
    for lines in ["", "%left '+'", "%left '['"] {
        assert_trees(&format!("{lines} {rules}"), &["{- {a !}} + {b [ c ]}"]);
    }
    assert_trees(r#"%% e : e '*' e | '-' e | e "as" ID | ID"#, &["a * {{- b} as t}"]);
    assert_trees(r#"%% e : e '+' e | e "where" ID | ID"#, &["{a + b} where c"]);
}

#[test]
fn a_conditional_groups_from_the_right() {
    assert_trees("%% e : e '?' e ':' e | ID", &["a ? b : {c ? d : e}"]);
    assert_trees("%left '+' %% e : e '?' e ':' e | e '+' e | ID", &["{a + b} ? c : {d + e}"]);
}

#[test]
fn an_assignment_groups_from_the_right() {
    assert_trees("%% e : e '=' e | ID", &["a = {b = c}"]);
    assert_trees("%% e : e '=' e | e '+' e | ID", &["a = {b = {c + d}}"]);
    assert_trees("%left '+' %% e : ID '=' e | e '+' e | ID", &["a = {b = {c + d}}"]);
    assert_trees(r#"%% e : ID "=>" e | e ',' e | e '+' e | ID"#, &["{x => {a + b}} , c"]);
}

#[test]
fn a_dangling_else_leaves_the_operators_their_grouping() {
    let conditional = r#""if" e "then" e | "if" e "then" e "else" e"#;
    let operators = "e '+' e | e '*' e";
    let trees = [
        "if a then {b + c}",
        "if a then b else {{c * d} + e}",
        "if a then {if b then {c + c} else d}",
    ];
    for lines in ["", "%left '+'", "%left '*'", "%left '+' %left '*'"] {
        assert_trees(&format!("{lines} %% e : {conditional} | {operators} | ID"), &trees);
        assert_trees(&format!("{lines} %% e : {operators} | {conditional} | ID"), &trees);
    }
}

#[test]
fn a_conditional_statement_ends_before_a_semicolon() {
    for lines in ["", "%left ';'"] {
        assert_trees_and_losses(
            &format!(
                r#"{lines} %% s : s ';' s | "if" '(' ID ')' s | "if" '(' ID ')' s "else" s | ID"#
            ),
            &["{if ( a ) {if ( b ) p else q}} ; r"],
            &[r#""if" '(' ID ')' ID ';' ID "else" ID"#],
        );
    }
}

#[test]
fn a_name_for_a_level_is_not_one_that_is_taken() {
    let error = only_error("%token PREFIX = \"p\" %% e : e '-' e | e '~' e | '-' e | PREFIX");
    assert!(error.helps[0].ends_with("end `e : '-' e` in `%prec PREFIX2`"), "{error:#?}");
}

#[test]
fn every_rule_with_operators_of_several_ranks_is_inlined() {
    let trees = ["{{a / b} / c} < {d + {e / f}}"];
    let two = r#"%% e : e cmp e | e arith e | ID ; cmp : '<' | '>' | "<=" ; arith : '+' | '/'"#;
    assert_trees(two, &trees);
    assert_trees("%% e : e op e | ID ; op : '<' | '+' | mul ; mul : '*' | '/'", &trees);
    assert_trees("%% e : e op e | ID ; op : '<' NL* | '+' NL* | '/' NL*", &trees);
    assert_trees("%% e : e op<'/'> e | ID ; op<X> : '<' | '+' | X", &trees);
    let prefixes = r#"%% e : e op e | un e | ID ; op : "or" | '<' | '+' ; un : '-' | "not" "#;
    assert_trees(prefixes, &["{not {a < b}} or {{- c} + d}"]);
}

#[test]
fn a_rule_and_a_pattern_of_operators_are_mended_together() {
    let error = only_error("%% e : e cmp e | e ('+' | '*') e | ID ; cmp : '<' | '>'");
    let help = &error.helps[0];
    let steps =
        "declare `%inline cmp` and write the alternative once for each choice in `('+' | '*')`;";
    assert!(help.starts_with(steps) && !help.contains("%prec"), "{help}");
}

#[test]
fn a_rule_that_is_no_operator_is_not_inlined() {
    let error = only_error(r#"%% e : "let" name "in" e | e '+' e | ID ; name : ID | '_'"#);
    assert!(error.helps[0].ends_with(r#"declare `%right "in"`, then `%left '+'`"#), "{error:#?}");
}

#[test]
fn an_optional_operand_is_to_be_written_out() {
    let help = "write the alternative once with `e` and once without; then, to get the usual \
                precedence (a guess from the spelling), declare `%right \"return\"` just before \
                the line of '+'";
    for sign in ["", "| '+' e"] {
        let error = only_error(&format!(r#"%left '+' %% e : e '+' e | "return" [e] | ID {sign}"#));
        assert_eq!(error.helps[0], help);
    }
}

#[test]
fn an_optional_end_is_to_be_left_out() {
    let error = only_error("%% s : ID (';' | $end | %empty)");
    assert!(error.helps[0].starts_with("`$end` takes no input"), "{error:#?}");
}

#[test]
fn an_option_after_an_operand_is_written_out_beside_other_ambiguities() {
    let grammar = r#"%% e : e "AND" e | e ["NOT"] "LIKE" e | e "BETWEEN" e "AND" e | ID"#;
    let errors = draft(grammar).compile().0.diagnostics;
    let messages: Vec<&str> = errors.iter().map(|error| &*error.message).collect();
    assert_eq!(messages, ["ambiguous grammar: shift/reduce conflict on \"AND\""; 2]);
}
