//! Ambiguous grammars of familiar languages give the trees of those languages once they are mended.

use crate::{assert_trees, assert_trees_and_losses};

#[test]
fn c_expressions() {
    assert_trees(
        r#"%% e : e ',' e | e '=' e | e "+=" e | e '?' e ':' e | e "||" e | e "&&" e | e '|' e
            | e '^' e | e '&' e | e "==" e | e '<' e | e "<<" e | e '+' e | e '-' e | e '*' e
            | '-' e | '!' e | '*' e | '&' e | "++" e | "sizeof" e | '(' "int" ')' e
            | e "++" | e '[' e ']' | e '(' [e] ')' | e '.' ID | e "->" ID | '(' e ')' | ID"#,
        &[
            "{a = {b += c}} , d",
            "a = {b ? c : {d ? e : f}}",
            "{a || {b && c}} ? d : e",
            "a | {b ^ {c & {d == {e < {f << g}}}}}",
            "{a - b} - {c * d}",
            "{{- a} * {- b}} * c",
            "{! a} == b",
            "{* {p ++}} = {& {{q -> r} [ i ]}}",
            "{& a} + b",
            "{++ {a . b}} * c",
            "{sizeof a} * b",
            "{( int ) {f ( x )}} + b",
        ],
    );
}

#[test]
fn ml() {
    assert_trees(
        r#"%% e : "let" ID '=' e "in" e | "fun" ID "->" e | "if" e "then" e
            | "if" e "then" e "else" e | "match" e "with" arms
            | e ';' e | e ":=" e | e "||" e | e '=' e | e '<' e | e "::" e
            | e '+' e | e '*' e | e e | '(' e ')' | ID ;
            arms : arm | arms '|' arm ; arm : ID "->" e"#,
        &[
            "let x = a in {x * x}",
            "let x = a in {b ; c}",
            "fun x -> {{f x} + {{g x} y}}",
            "a + {let x = b in {x + c}}",
            "{if a then {b := c}} ; d",
            "if a then b else {c + d}",
            "if a then {if b then c else d}",
            "{a + b} :: {c :: d}",
            "a := {{b = c} || {d < e}}",
            "match a with {{p -> {b ; c}} | {q -> {d + e}}}",
            "match a with {p -> {match b with {{q -> c} | {r -> d}}}}",
        ],
    );
}

#[test]
fn lua() {
    assert_trees(
        r#"%% exp : exp binop exp | unop exp | '(' exp ')' | ID ;
            binop : "or" | "and" | '<' | "==" | "~=" | '|' | '~' | '&'
                | ".." | '+' | '-' | '*' | '^' ;
            unop : "not" | '-' | '#'"#,
        &[
            "a or {b and {c < d}}",
            "{a == b} < c",
            "{not a} == b",
            "{a | {b ~ {c & d}}} ~= e",
            "a .. {{b + c} .. d}",
            "{{# a} * b} - c",
            "- {a ^ {b ^ c}}",
            "{a ^ {- b}} * c",
        ],
    );
}

#[test]
fn sql_conditions() {
    assert_trees(
        r#"%% c : c "OR" c | c "AND" c | "NOT" c | c '=' c | c "<>" c | c '<' c | c "LIKE" c
            | c "NOT" "LIKE" c | c "IS" "NULL" | c "IS" "NOT" "NULL" | c "IN" '(' (c / ',') ')'
            | c "||" c | c '+' c | c '*' c | '(' c ')' | ID"#,
        &[
            "{a = b} OR {{c <> d} AND {e < f}}",
            "{NOT {a = b}} AND c",
            "NOT {a IS NULL}",
            "NOT {a NOT LIKE b}",
            "{{a + b} IS NOT NULL} OR c",
            "a AND {{b * c} IN ( d , e )}",
            "{a LIKE {b || c}} AND d",
        ],
    );
}

#[test]
fn regular_expressions() {
    assert_trees(
        "%% r : r '|' r | r r | r '*' | r '+' | r '?' | '(' r ')' | '.' | ID",
        &["{a b} | {c d}", "{a {b *}} c", "{a | {b +}} | c", "{{a ?} .} {{( {b | c} )} *}"],
    );
}

#[test]
fn the_lambda_calculus() {
    assert_trees(
        r"%% t : '\\' ID '.' t | t t | '(' t ')' | ID",
        &[r"{f a} b", r"\ x . {\ y . {{x y} y}}", r"{f a} {\ x . {x {( {x x} )}}}"],
    );
}

#[test]
fn pascal_statements() {
    assert_trees_and_losses(
        r#"%% s : s ';' s | ID ":=" e | "if" e "then" s | "if" e "then" s "else" s
            | "while" e "do" s | "for" ID ":=" e "to" e "do" s
            | "repeat" s "until" e | "begin" s "end" | ID ;
            e : e '=' e | e '<' e | e '+' e | e "div" e | ID"#,
        &[
            "{while a do p} ; q",
            "{if a then p else q} ; r",
            "{if a then p} ; q",
            "if a then {while b do {if c then p else q}}",
            "{for i := a to b do {x := {x + {i div c}}}} ; p",
            "repeat {p ; q} until {{a + b} = c}",
            "if {a < b} then {begin {p ; q} end} else r",
        ],
        // The rules allow this, but Pascal does not.
        &[r#""if" ID "then" ID ';' ID "else" ID"#],
    );
}

#[test]
fn shell_pipelines() {
    assert_trees(
        r#"%% c : c ';' c | c "&&" c | c "||" c | '!' c | c '|' c | c '>' ID | '(' c ')' | ID"#,
        &[
            "{a | b} | {c > f}",
            "{a || b} && c",
            "{a && b} || {c | d}",
            "{! {a | b}} && c",
            "a ; {b && c}",
        ],
    );
}

#[test]
fn type_expressions() {
    assert_trees(
        r#"%% t : "forall" ID '.' t | t "->" t | t '|' t | t '*' t | t t | t '?' | '(' t ')' | ID"#,
        &[
            "a -> {b -> c}",
            "forall a . {{{m a} b} -> a}",
            "{a * b} -> {c | {d * e}}",
            "a -> {forall b . {b -> {b ?}}}",
        ],
    );
}

#[test]
fn python_conditionals() {
    assert_trees(
        r#"%% e : "lambda" ID ':' e | e "if" e "else" e | e "or" e | e "and" e | "not" e | e "==" e
            | e "in" e | e "not" "in" e | e '|' e | e '+' e | e '-' e | e '*' e | '-' e | e "**" e
            | "await" e | e '.' ID | e '(' e ')' | ID"#,
        &[
            "a if b else {c if d else e}",
            "{a or b} if {not c} else {d + e}",
            "lambda x : {a if b else c}",
            "a if b else {lambda x : {c or d}}",
            "{not {a not in b}} and c",
            "{a | b} == c",
            "{- {a ** {b ** c}}} * d",
            "{await {{a . b} ( c )}} + d",
        ],
    );
}

#[test]
fn sql_with_optional_words() {
    assert_trees(
        r#"%% c : c "OR" c | c "AND" c | "NOT" c | c ["NOT"] "LIKE" c | c "IS" ["NOT"] "NULL"
            | c ["NOT"] "IN" '(' c ')' | c "||" c | c '+' c | ID"#,
        &[
            "{a LIKE b} OR {{c NOT LIKE d} AND e}",
            "NOT {a NOT LIKE {b + c}}",
            "{a IN ( b )} AND {c IS NOT NULL}",
            "{a || b} || {c + d}",
        ],
    );
}

#[test]
fn javascript() {
    assert_trees(
        r#"%% e : e "||=" e | e "**=" e | e "||" e | e '&' e | e "===" e | e "instanceof" e
            | e "in" e | e '+' e | "void" e | ID"#,
        &["a ||= {b **= {c + d}}", "{a instanceof b} === c", "a & {b in {c + d}}", "{void a} || b"],
    );
}
