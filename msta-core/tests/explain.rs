//! What is said of conflicts, of a wrong `%expect`, and of what precedence and guards leave
//! useless.

use msta_core::diagnostic::{Diagnostic, Lint, Severity};
use msta_core::{pipeline, syntax};

const DANGLING_ELSE: &str =
    r#"%% stmt : "if" ID "then" stmt | "if" ID "then" stmt "else" stmt | ID"#;
const CASE: &str = r#"%% case : "case" arm+ "end" ; arm : (place / ',') ':' assign* ;
    assign : place ":=" place ';' ; place : ID | place '.' ID | place '[' place ']'"#;
const GET_PUT: &str = r#"%% msg : "get" q '.' | "put" r '.' ;
    q : key | val '?' ; r : val | key '?' ; key : ID ; val : ID"#;

fn diagnose(source: &str) -> Vec<Diagnostic> {
    let parsed = syntax::parse(format!("struct P; {source}").parse().unwrap());
    pipeline::compile(&parsed.document, parsed.diagnostics, &mut |_| ()).diagnostics
}

fn diagnostics(grammar: &str) -> Vec<Diagnostic> {
    diagnose(&format!(
        r#"%token ID = r"[a-z]+" %token NUM = r"[0-9]+" %allow unused_tokens {grammar}"#
    ))
}

#[track_caller]
fn only(grammar: &str) -> Diagnostic {
    let mut found = diagnostics(grammar);
    assert_eq!(found.len(), 1, "{found:#?}");
    found.remove(0)
}

#[track_caller]
fn assert_silent(grammar: &str) {
    assert_eq!(diagnostics(grammar), []);
}

/// The first help offers `fix`, and with that put in front the grammar has nothing to report.
#[track_caller]
fn assert_fix(grammar: &str, fix: &str) {
    let error = only(grammar);
    assert!(error.helps[0].ends_with(&format!("declare `{fix}`")), "{error:#?}");
    assert_silent(&format!("{fix} {grammar}"));
}

#[test]
fn an_operator_is_grouped_both_ways() {
    let error = only("%% e : e '~' e | ID");
    assert_eq!(error.message, "ambiguous grammar: shift/reduce conflict on '~'");
    let lines =
        ["input:  e '~' e • '~' e", "shift:  e '~' ( e '~' e )", "reduce: ( e '~' e ) '~' e"];
    assert_eq!(error.details, lines);
    assert_eq!(error.labels, []);
    assert!(error.helps[0].ends_with("`%left '~'`") && error.helps[1].ends_with("`%right '~'`"));
}

#[test]
fn ten_operators_are_one_error() {
    let operators = "'+' '-' '*' '/' '%' '<' '>' '&' '|' '^'";
    let alternatives: String = operators.split(' ').map(|op| format!("| e {op} e ")).collect();
    for grammar in
        [format!("%% e : ID {alternatives}"), format!("%% e : ID | b ; b : '~' e {alternatives}")]
    {
        let error = only(&grammar);
        assert_eq!(error.labels, []);
        assert!(operators.split(' ').all(|op| error.helps[0].contains(op)), "{error:#?}");
    }
}

/// The advice for `e : ID` with these operations, after `lines`.
#[track_caller]
fn usual(lines: &str, operations: &str) -> String {
    let error = only(&format!("{lines} %% e : ID | {operations}"));
    let [help] = &error.helps[..] else { panic!("{error:#?}") };
    let purpose = "to get the usual precedence (a guess from the spelling), ";
    help.strip_prefix(purpose).expect(help).to_owned()
}

#[test]
fn well_known_operators_get_their_usual_levels() {
    for (operations, advice) in [
        ("e '*' e | e '+' e | e '-' e", "declare `%left '+' '-'`, then `%left '*'`"),
        ("e '^' e | e '*' e", "declare `%left '*'`, then `%right '^'`"),
        ("e '^' e | e '|' e", "declare `%left '|'`, then `%left '^'`"),
        (r#"e '=' e | e "AND" e"#, r#"declare `%left "AND"`, then `%left '='`"#),
        (r#"e "==" e | e '=' e"#, r#"declare `%right '='`, then `%left "=="`"#),
        ("e '+' e | e '?' e ':' e", "declare `%right '?' ':'`, then `%left '+'`"),
        ("e '[' e ']' | '!' e", "declare `%right '!'`, then `%left '['`"),
        ("e '~' e | e '*' e | e '+' e", "declare `%left '+'`, then `%left '*'`, then `%left '~'`"),
        (
            "e '/' e | e '-' e | '-' e",
            "declare `%left '-'`, then `%left '/'` and end `e : '-' e` in `%prec '/'`",
        ),
        (
            "e '*' e | e '+' e | e e",
            "declare `%left '+'`, then `%left '*'`, then `%left ID` \
             and end `e : e e` in `%prec ID`",
        ),
    ] {
        assert_eq!(usual("", operations), advice);
    }
    let named = r#"%token PLUS = "+" %token X "*" = "*""#;
    assert_eq!(usual(named, "e X e | e PLUS e"), "declare `%left PLUS`, then `%left X`");
    let help = only("%% e : e op e | ID ; op : '*' | '+'").helps.remove(0);
    assert!(help.contains("`%inline op`") && help.ends_with("`%left '+'`, then `%left '*'`"));
}

#[test]
fn a_new_operator_goes_among_the_old_ones() {
    let lines = "%left '+' %left '*' %right NEG";
    let advice = |new| usual(lines, &format!("e '+' e | e '*' e | '+' e %prec NEG | e {new} e"));
    assert_eq!(advice("'<'"), "declare `%left '<'` just before the line of '+'");
    assert_eq!(advice("'-'"), "add `'-'` to the line of '+'");
    assert_eq!(advice("'^'"), "declare `%right '^'` just after the line of NEG");
}

#[test]
fn a_prec_alone_is_offered_once() {
    let helps = only("%left ID %% e : e e | ID").helps;
    assert_eq!(helps, ["to give the alternative a precedence, end `e : e e` in `%prec ID`"]);
}

#[test]
fn the_dangling_else_is_told_apart_from_operators() {
    assert_fix(DANGLING_ELSE, r#"%right "then" "else""#);
    let error = only(DANGLING_ELSE);
    assert!(error.helps[0].starts_with(r#"to give "else" to the nearest "if""#));
    assert!(error.helps[1].ends_with("`%expect 1`"));
    assert_eq!(error.labels.len(), 1);
    let errors = diagnostics(&format!("{DANGLING_ELSE} | stmt '+' stmt"));
    let messages: Vec<&str> =
        errors.iter().map(|error| error.message.rsplit(' ').next().unwrap()).collect();
    assert_eq!(messages, ["\"else\"", "'+'"]);
}

#[test]
fn a_line_says_where_it_goes_among_the_others() {
    let place = |grammar: &str| only(grammar).helps[0].split_once("declare ").unwrap().1.to_owned();
    assert_eq!(
        place("%left '+' %% e : e '+' e | e '~' e | ID"),
        "`%left '~'` just after the line of '+'"
    );
    assert_eq!(
        place(&format!(r#"%right "else" {DANGLING_ELSE}"#)),
        r#"`%right "then"` before the other precedence lines"#
    );
    let error = only("%precedence '+' %% e : e '+' e | ID");
    assert!(error.helps[0].ends_with("replace the `%precedence` line by `%left '+'`"));
}

#[test]
fn no_line_is_offered_that_would_overrule_lookahead() {
    // `%right '!'` would also end the choice that `%la 2` makes after `'!'` in `t`.
    let error =
        only("%la 2 %% s : e '.' | '?' t '!' NUM ; e : e '!' e | ID ; t : '!' | '!' '!' ID");
    let offers = |line: &str| error.helps.iter().any(|help| help.contains(line));
    assert!(!offers("%left") && !offers("%right"), "{error:#?}");
}

#[test]
fn a_reduce_reduce_conflict_marks_both_alternatives() {
    let error = only(
        r#"%% s : ID ":=" num | ID ":=" cond ; cond : num '=' num | ID ; num : num '+' ID | ID"#,
    );
    assert_eq!(error.message, "ambiguous grammar: reduce/reduce conflict at the end of the input");
    assert_eq!(error.details[0], r#"input:  ID ":=" ID •"#);
    assert!(matches!(&error.labels[..], [label] if label.origin != error.origin));
}

#[test]
fn an_ambiguity_far_from_its_conflict_is_traced_to_the_alternative() {
    let grammar = r#"%% stmt : "with" items ':' ; items : item / ',' | '(' (item / ',') ')' ;
        item : expr ["as" ID] ; expr : ID | '(' expr ')'"#;
    let parsed = syntax::parse(format!(r#"struct P; %token ID = "x" {grammar}"#).parse().unwrap());
    let error = pipeline::compile(&parsed.document, Vec::new(), &mut |_| ()).diagnostics.remove(0);
    let lines = [
        r#"input:  "with" '(' expr • ')' ':'"#,
        r#"shift:  "with" ( expr: '(' expr ')' ) ':'"#,
        r#"reduce: "with" '(' expr ( ["as" ID]: %empty ) ')' ':'"#,
    ];
    assert_eq!(error.details, lines);
    let label = error.labels.last().unwrap();
    let (first, last) = parsed.source.spans(label.origin);
    let marked = first.join(last).unwrap().source_text().unwrap();
    assert_eq!(marked, "'(' (item / ',') ')'");
    assert!(label.text.contains("makes the grammar ambiguous"));
}

#[test]
fn the_least_lookahead_is_offered() {
    assert_fix(r#"%% menu : group+ ; group : ID "->" ID*"#, "%la 2");
    assert_fix(r#"%% unit : uses ('(' "def" ID ')')+ ; uses : ('(' "use" ID ')')+"#, "%la 2");
    assert_fix("%% e : ID | '(' e ')' | '(' ty ')' ID ; ty : ID", "%la 2");
    assert_fix(
        r#"%% col : ID type ["with" "index"] ; type : "stamp" | "stamp" "with" "zone""#,
        "%la 2",
    );
    let call = "%% call : '(' args ')' | '(' args ',' opts ')' ; args : ID | ID ',' args ;
        opts : ID '=' NUM | opts ',' ID '=' NUM";
    assert_fix(call, "%la 3");
    assert!(!only(call).message.contains("ambiguous"));
    assert!(only(&format!("%la 2 {call}")).helps[0].ends_with("raise the lookahead to `%la 3`"));
    let own = only("%la 4 %% s : a '!' ID | ID '!' NUM ; a : ID %la 1");
    assert!(own.helps[0].contains("give `a : ID` `%la 2`"), "{own:#?}");
}

#[test]
fn merged_contexts_get_lr() {
    assert_fix(GET_PUT, "%lr");
    let deep = GET_PUT.replace("'.'", "'!' '.'").replace("'?'", "'!' '?'");
    assert!(only(&deep).helps[0].ends_with("declare `%lr` and `%la 2`"), "{:#?}", only(&deep));
    assert_silent(&format!("%lr %la 2 {deep}"));
}

#[test]
fn where_no_depth_helps_the_choice_is_left_to_run_time() {
    assert_fix(CASE, "%la *");
    assert!(only(CASE).helps[1].contains("`arm : (place / ',') ':' assign*` in `%if"));
    assert_silent(&CASE.replace("assign* ;", "assign* %if { true } ;"));
}

#[test]
fn a_rule_that_hides_precedence_is_inlined() {
    let rules = r#"%% e : e op e | ID ; op : "or" | "and""#;
    assert_fix(&format!(r#"%left "or" %left "and" {rules}"#), "%inline op");
    let help = only(rules).helps.remove(0);
    assert!(
        help.contains("`%inline op`") && help.ends_with(r#"`%left "or"`, then `%left "and"`"#),
        "{help}"
    );
    let group = only("%left '+' '-' %% e : e ('+' | '-') e | ID");
    assert_eq!(group.helps, ["write the alternative once for each choice in `('+' | '-')`"]);
}

#[test]
fn inlining_puts_off_a_choice_that_no_depth_decides() {
    assert_fix("%% s : a list '!' | ID list '?' ; a : ID ; list : NUM | list NUM", "%inline a");
}

#[test]
fn a_shared_pattern_is_blamed_where_it_is_in_conflict() {
    let first_use = only("%% s : '-'+ NUM | '!' t ; t : '-'+ ID | '-' ID '?'");
    assert!(first_use.labels[0].text.contains("`t : '-'+ ID`"), "{first_use:#?}");
}

#[test]
fn an_action_in_mid_rule_is_explained() {
    let error = only("%% s : ID { begin() } '=' ID | ID '=' NUM");
    assert!(error.notes.iter().any(|note| note.contains("action in mid-rule")));
}

#[test]
fn unbounded_lookahead_hides_no_ambiguity() {
    assert!(only("%la * %% e : e '~' e | ID").message.starts_with("ambiguous grammar"));
    assert_silent("%la * %expect 1 %% e : e '~' e | ID");
}

#[test]
fn what_precedence_or_a_guard_decides_is_no_ambiguity() {
    // `NUM '!' '+'` is a `t` and a `u`, unless precedence or a guard keeps `v` from ending before
    // '+'.
    let both = "%% s : a ID* t | b ID* u ; a : NUM ; b : NUM ; t : '!' '+' ;
        u : v '+' | v '.' | '!' '+' '+' ; v : '!'";
    assert!(diagnostics(&format!("%la * {both}"))[0].message.starts_with("ambiguous"));
    assert_silent(&format!("%la * %right '!' '+' {both}"));
    assert_silent(&format!("%la * {both} %if {{ false }}"));
}

#[test]
fn deep_lookahead_on_an_ambiguous_grammar_is_still_an_ambiguity() {
    let operators: String = "+-*/%<>&|^".chars().map(|op| format!("| e '{op}' e ")).collect();
    let error =
        only(&format!("%la 8 %% e : ID | NUM | '(' e ')' | ID '[' (e / ',') ']' {operators}"));
    assert!(error.message.starts_with("ambiguous grammar"));
}

#[test]
fn a_wrong_expect_lists_the_conflicts() {
    assert_silent(&format!("%expect 1 {DANGLING_ELSE}"));
    let error = only(&format!("%expect 2 {DANGLING_ELSE}"));
    assert_eq!(error.message, "`%expect 2` is wrong: the grammar has 1 shift/reduce conflict");
    assert!(error.details[1].contains(r#"stmt • "else" stmt"#));
    assert_eq!(only("%expect-rr 1 %% s : ID").helps, ["remove the `%expect-rr`"]);
    let other_kind = only(&format!("%expect 1 {DANGLING_ELSE} | name ; name : ID"));
    assert!(other_kind.message.contains("reduce/reduce"));
}

#[test]
fn causes_beyond_ten_are_counted() {
    let uses: Vec<String> = (0..13).map(|n| format!("\"k{n}\" e{n}")).collect();
    let rules: String = (0..13).map(|n| format!("e{n} : e{n} '+' e{n} | ID ;")).collect();
    let errors = diagnostics(&format!("%% s : {} ; {rules}", uses.join(" | ")));
    assert_eq!(errors.len(), 10);
    assert_eq!(errors[9].notes.last().unwrap(), "not shown: 3 more conflicts, with 3 other causes");
}

#[test]
fn long_examples_are_cut_short() {
    let head = "\"keyword\" ID ".repeat(30);
    let error = only(&format!("%% s : {head} s | {head} s '!' | ID"));
    assert!(error.message.starts_with("ambiguous"));
    for line in error.details.iter().chain(&error.notes) {
        assert!(line.contains('…') && line.len() < 300, "{line}");
    }
}

#[test]
fn a_sentence_of_exponential_length_is_not_built() {
    let rules: String = (0..60).map(|n| format!("r{n} : r{0} r{0} ;", n + 1)).collect();
    assert!(
        only(&format!("%% e : e '+' e | r0 ; {rules} r60 : ID"))
            .message
            .contains("conflict on '+'")
    );
}

#[test]
fn in_a_scanner_only_reductions_conflict() {
    let errors =
        diagnose("%scanner <u8> %% file : word* ; word : a | b | 'x' 'x' ; a : 'x' ; b : 'x'");
    assert!(
        matches!(&errors[..], [error, ..] if error.message.contains("reduce/reduce")),
        "{errors:#?}"
    );
    assert!(errors.iter().all(|error| !error.message.contains("shift/reduce")), "{errors:#?}");
}

#[track_caller]
fn assert_warns(grammar: &str, lint: Lint) {
    assert_eq!(only(grammar).severity, Severity::Warning(lint));
    assert_silent(&format!("%allow {} {grammar}", lint.name()));
}

#[test]
fn precedence_can_make_an_alternative_unreachable() {
    let rules = "%% s : tag '!' | ID '!' rest ; tag : ID ; rest : NUM";
    assert_warns(&format!("%left '!' %left ID {rules}"), Lint::UnreachableAlternatives);
    let warning = only(&format!("%left '!' %left ID {rules}"));
    assert_eq!(warning.notes, ["on '!', the parser always finishes `tag : ID` instead"]);
    assert_warns(&format!("%left ID %left '!' {rules}"), Lint::UnreachableAlternatives);
    // One copy of the inlined alternative is still reached.
    assert_silent(
        "%left '!' %left ID %inline x %% s : tag '!' | x '!' NUM ; tag : ID ; x : ID | NUM",
    );
}

#[test]
fn a_prec_or_a_guard_can_decide_nothing() {
    assert_warns("%left '+' %% s : ID %prec '+'", Lint::UselessPrec);
    assert_silent("%left '-' %right NEG %% e : e '-' e | '-' e %prec NEG | ID");
    assert_warns("%% s : ID %if { true } | NUM", Lint::UselessGuards);
    let rules = "%% s : a '!' ID | ID '!' NUM ; a : ID %if { true }";
    assert_silent(rules);
    assert_warns(&format!("%la 2 {rules}"), Lint::UselessGuards);
}
