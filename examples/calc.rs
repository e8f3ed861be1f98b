//! A calculator with variables: tokens, precedence, and actions that use the parser's own fields.
//!
//!     cargo run --example calc -- "let x = 2; -x * 3 + 1"

use std::collections::HashMap;
use std::process::ExitCode;

msta::grammar! {
    /// Evaluates statements, and keeps the variables that they define.
    #[derive(Default)]
    struct Calc { variables: HashMap<String, f64> }

    %token <f64> NUMBER "number" = r"[0-9]+(\.[0-9]+)?" => { |text| text.parse()? }
    %token NAME "name" = r"\p{XID_Start}\p{XID_Continue}*"
    %skip r"\s+"

    %left '+' '-'
    %left '*' '/'
    %right NEGATION
    %right '^'
    %%
    program -> Vec<f64> : statement / ';' ;

    statement -> f64
        : "let" NAME@name '=' expr@value  { self.variables.insert(name.to_owned(), value); value }
        | expr
        ;

    expr -> f64
        : expr@l '+' expr@r          { l + r }
        | expr@l '-' expr@r          { l - r }
        | expr@l '*' expr@r          { l * r }
        | expr@l '/' expr@r          { divide(l, r)? }
        | expr@l '^' expr@r          { l.powf(r) }
        | '-' expr@e %prec NEGATION  { -e }
        | '(' expr ')'
        | NAME@name                  { *self.variables.get(name).ok_or("unknown variable")? }
        | NUMBER
        ;
}

fn divide(dividend: f64, divisor: f64) -> Result<f64, &'static str> {
    if divisor == 0.0 { Err("division by zero") } else { Ok(dividend / divisor) }
}

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if words.is_empty() {
        eprintln!("usage: cargo run --example calc -- \"let x = 2; -x * 3 + 1\"");
        return ExitCode::from(2);
    }
    let input = words.join(" ");
    match Calc::default().parse(&input) {
        Ok(values) => {
            for value in values {
                println!("{value}");
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&input, "input"));
            ExitCode::FAILURE
        }
    }
}
