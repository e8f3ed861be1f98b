//! A grammar that needs `%la 2`: BNF whose rules have no terminator. Prints an alternative a line.
//!
//!     cargo run --example bnf -- examples/samples/sums.bnf
//!
//! In `a ::= b c ::= d`, only the `::=` after `c` shows that `c` starts a rule and does not go on
//! with the one before. The parser looks at a second token there, and nowhere else.

mod common;

use std::process::ExitCode;

struct Rule<'a> {
    name: &'a str,
    alternatives: Vec<Vec<&'a str>>,
}

msta::grammar! {
    struct Bnf;

    %token NAME "name" = r"[A-Za-z][A-Za-z0-9_-]*"
    %token LITERAL "literal" = r#""[^"\r\n]*""#
    %skip r"\s+|#[^\r\n]*"

    %la 2
    %%
    rules -> Vec<Rule<'input>> : rule* ;

    rule -> Rule<'input>
        : NAME@name "::=" (symbol* / '|')@alternatives  { Rule { name, alternatives } } ;

    symbol -> &'input str : NAME | LITERAL ;
}

fn main() -> ExitCode {
    common::for_each_file(|text| {
        let mut lines = String::new();
        for Rule { name, alternatives } in Bnf.parse(text)? {
            for symbols in alternatives {
                let body = if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") };
                lines += &format!("{name} → {body}\n");
            }
        }
        Ok(lines)
    })
}
