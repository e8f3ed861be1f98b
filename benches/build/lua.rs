//! Copies the grammar of the Lua example: as it is, with no recovery, and with `error` rules for
//! each of the methods that need them.

use crate::{read, write};

/// They add to the example's rules, and note in the struct the spans that recovery gives up.
const ERROR_RULES: &str = r#"
    statement : "for" error@_e "do" block@body "end"  { self.0.push(@_e); Statement::Do(body) }
              | error@_e                              { self.0.push(@_e); Statement::Empty } ;
    test -> Expr<'input> : expr | error@_e            { self.0.push(@_e); Expr::Invalid } ;
    arguments  : '(' error@_e ')'  { self.0.push(@_e); vec![Expr::Invalid] } ;
    parameters : error@_e          { self.0.push(@_e); Parameters::default() } ;
    field      : error@_e          { self.0.push(@_e); Field::Next(Expr::Invalid) } ;
"#;

pub fn generate_variants() {
    let example = read("../examples/lua.rs");
    let start = example.find("msta::grammar! {").expect("the example has a grammar");
    let end = start + example[start..].find("\n}\n").expect("the grammar ends");
    let grammar =
        replace(&example[start..end], "struct Lua;", "pub struct Lua(pub Vec<msta::Span>);");
    write("lua_repair.rs", &(grammar.clone() + "\n}\n"));
    let grammar = replace(&grammar, "%missing expr => { Expr::Invalid }", "");
    write("lua_plain.rs", &(replace(&grammar, "%recovery repair", "") + "\n}\n"));

    let grammar = replace(&grammar, r#""while" expr@test"#, r#""while" test@test"#);
    let grammar = replace(&grammar, r#"(expr "then""#, r#"(test "then""#) + ERROR_RULES + "}\n";
    for method in ["yacc", "local", "minimal"] {
        let text = replace(&grammar, "%recovery repair", &format!("%recovery {method}"));
        write(&format!("lua_{method}.rs"), &text);
    }
}

fn replace(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "the Lua example no longer has `{old}` where it had");
    text.replacen(old, new, 1)
}
