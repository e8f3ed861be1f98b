//! The tree of a Lua program.
//!
//! What grows to the left, as `a + b + c` and `a.b.c` do, is a list here and not a nest. The tree
//! is then no deeper than the parser's stack was, so printing and dropping it cannot overflow.

#![allow(dead_code, reason = "this program reads the tree only by printing it")]

use std::borrow::Cow;
use std::fmt;

#[derive(Debug)]
pub struct Block<'a>(pub Vec<Statement<'a>>);

#[derive(Debug)]
pub enum Statement<'a> {
    Empty,
    Assign(Vec<Access<'a>>, Vec<Expr<'a>>),
    Call(Access<'a>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While(Expr<'a>, Block<'a>),
    Repeat(Block<'a>, Expr<'a>),
    If(Vec<(Expr<'a>, Block<'a>)>, Option<Block<'a>>),
    /// The numeric `for`.
    Count(Box<Count<'a>>, Block<'a>),
    /// The generic `for`.
    Iterate(Vec<&'a str>, Vec<Expr<'a>>, Block<'a>),
    /// `function path.to:method() … end`.
    Function(Vec<&'a str>, Option<&'a str>, Box<Function<'a>>),
    LocalFunction(&'a str, Box<Function<'a>>),
    Local(Vec<&'a str>, Vec<Expr<'a>>),
    Return(Vec<Expr<'a>>),
}

#[derive(Debug)]
pub struct Count<'a> {
    pub name: &'a str,
    pub from: Expr<'a>,
    pub to: Expr<'a>,
    pub step: Option<Expr<'a>>,
}

#[derive(Debug)]
pub enum Expr<'a> {
    Nil,
    Bool(bool),
    Varargs,
    Number(Number),
    String(Bytes<'a>),
    Name(&'a str),
    Table(Vec<Field<'a>>),
    Function(Box<Function<'a>>),
    /// Kept, since parentheses cut a call's results down to one.
    Parenthesized(Box<Expr<'a>>),
    Access(Box<Access<'a>>),
    Unary(Unary, Box<Expr<'a>>),
    /// A value, and the operations that are applied to it in turn.
    Chain(Box<Expr<'a>>, Vec<(Binary, Expr<'a>)>),
    /// Stands for an expression that was left out.
    Invalid,
}

/// A name or a parenthesis, and the steps that lead on from it.
#[derive(Debug)]
pub struct Access<'a>(pub Expr<'a>, pub Vec<Step<'a>>);

#[derive(Debug)]
pub enum Step<'a> {
    Index(Expr<'a>),
    Field(&'a str),
    Call(Vec<Expr<'a>>),
    Method(&'a str, Vec<Expr<'a>>),
}

#[derive(Debug)]
pub enum Field<'a> {
    Keyed(Expr<'a>, Expr<'a>),
    Named(&'a str, Expr<'a>),
    Next(Expr<'a>),
}

#[derive(Debug)]
pub struct Function<'a> {
    pub parameters: Parameters<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, Default)]
pub struct Parameters<'a> {
    pub names: Vec<&'a str>,
    pub has_varargs: bool,
}

#[derive(Debug)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

/// A Lua string, which need not be UTF-8.
pub struct Bytes<'a>(pub Cow<'a, [u8]>);

#[derive(Debug)]
pub enum Unary {
    Not,
    Negate,
    Length,
    BitNot,
}

#[derive(Debug)]
pub enum Binary {
    Or,
    And,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

impl<'a> Block<'a> {
    pub fn new(mut statements: Vec<Statement<'a>>, last: Option<Statement<'a>>) -> Self {
        statements.extend(last);
        Block(statements)
    }
}

impl Expr<'_> {
    pub fn then(self, operator: Binary, operand: Self) -> Self {
        let (first, mut operations) = match self {
            Expr::Chain(first, operations) => (first, operations),
            other => (Box::new(other), Vec::new()),
        };
        operations.push((operator, operand));
        Expr::Chain(first, operations)
    }
}

impl<'a> Access<'a> {
    pub fn new(start: Expr<'a>) -> Self {
        Access(start, Vec::new())
    }

    pub fn then(mut self, step: Step<'a>) -> Self {
        self.1.push(step);
        self
    }
}

impl<'a> From<Access<'a>> for Expr<'a> {
    fn from(access: Access<'a>) -> Self {
        if access.1.is_empty() { access.0 } else { Expr::Access(Box::new(access)) }
    }
}

impl fmt::Debug for Bytes<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "\"{}\"", self.0.escape_ascii())
    }
}
