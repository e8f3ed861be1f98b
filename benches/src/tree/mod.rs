//! From an array of tokens to a tree of boxes and vectors, beside lalrpop.

mod by_msta;
mod program;

use crate::race::race;
use crate::report::{Heat, Outcome, comparison};

#[cfg(feature = "lalrpop")]
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    tree_tables
);
#[cfg(feature = "lalrpop")]
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    tree_ascent
);

#[derive(Clone, Copy, Debug)]
pub enum Token {
    Name(u32),
    Number(u32),
    Let,
    If,
    Else,
    While,
    Return,
    Assign,
    Less,
    Plus,
    Minus,
    Star,
    Slash,
    Comma,
    Semicolon,
    Open,
    Close,
    Begin,
    End,
}

#[derive(Debug, PartialEq)]
pub enum Statement {
    Let(u32, Expr),
    If(Expr, Vec<Statement>, Option<Vec<Statement>>),
    While(Expr, Vec<Statement>),
    Return(Expr),
    Evaluate(Expr),
}

#[derive(Debug, PartialEq)]
pub enum Expr {
    Name(u32),
    Number(u32),
    Call(u32, Vec<Expr>),
    Negate(Box<Expr>),
    Binary(char, Box<(Expr, Expr)>),
}

fn binary(left: Expr, operator: char, right: Expr) -> Expr {
    Expr::Binary(operator, Box::new((left, right)))
}

pub fn run() -> Outcome {
    let program = program::random(200_000);
    let tokens = || program.iter().copied();
    let times = race(&[
        ("msta", &|| by_msta::Parser.parse(tokens()).unwrap()),
        #[cfg(feature = "lalrpop")]
        ("lalrpop", &|| tree_tables::ProgramParser::new().parse(tokens()).unwrap()),
        #[cfg(feature = "lalrpop")]
        ("lalrpop, recursive ascent", &|| {
            tree_ascent::ProgramParser::new().parse(tokens()).unwrap()
        }),
    ]);
    Ok(comparison("Tokens to a tree", &[Heat::of_tokens("A random program", program.len(), times)]))
}
