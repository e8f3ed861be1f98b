//! The tree of a Python module. Its nodes have the names and the spans of those in CPython's `ast`,
//! and all of its text is borrowed from the source.
//!
//! It differs from `ast` in four kinds of node. `Group` and `Decorated` keep what `ast` leaves out
//! of a span. `Chain` and `Elif` turn what would be a nest of any depth into a list. The tree is
//! then only as deep as the parser's stack allows, so printing and dropping it cannot overflow.

#![allow(dead_code, reason = "this program reads most of the tree only by printing it")]

use std::fmt;

use msta::Span;

/// A part of the tree, and the bytes of the source that it covers.
pub struct Node<Kind> {
    pub span: Span,
    pub kind: Kind,
}

pub type Stmt<'a> = Node<StmtKind<'a>>;
pub type Expr<'a> = Node<ExprKind<'a>>;
pub type Pattern<'a> = Node<PatternKind<'a>>;
pub type Block<'a> = Vec<Stmt<'a>>;

#[derive(Debug)]
pub enum StmtKind<'a> {
    Expr(Expr<'a>),
    Assign { targets: Vec<Expr<'a>>, value: Expr<'a> },
    AugAssign { target: Box<Expr<'a>>, operator: Operator, value: Expr<'a> },
    AnnAssign { target: Box<Expr<'a>>, annotation: Box<Expr<'a>>, value: Option<Expr<'a>> },
    Delete(Vec<Expr<'a>>),
    Return(Option<Expr<'a>>),
    Raise { exception: Option<Expr<'a>>, cause: Option<Box<Expr<'a>>> },
    Assert { test: Expr<'a>, message: Option<Box<Expr<'a>>> },
    Import(Vec<Node<Alias<'a>>>),
    ImportFrom { level: usize, module: Vec<&'a str>, names: Vec<Node<Alias<'a>>> },
    Global(Vec<&'a str>),
    Nonlocal(Vec<&'a str>),
    Pass,
    Break,
    Continue,
    If(Box<If<'a>>),
    While { test: Box<Expr<'a>>, body: Block<'a>, otherwise: Option<Block<'a>> },
    For(Box<For<'a>>),
    AsyncFor(Box<For<'a>>),
    With(Vec<WithItem<'a>>, Block<'a>),
    AsyncWith(Vec<WithItem<'a>>, Block<'a>),
    Try(Box<Try<'a>>),
    TryStar(Box<Try<'a>>),
    Match(Expr<'a>, Vec<Case<'a>>),
    FunctionDef(Box<Function<'a>>),
    AsyncFunctionDef(Box<Function<'a>>),
    ClassDef { name: &'a str, bases: Vec<Argument<'a>>, body: Block<'a> },
    Decorated(Vec<Expr<'a>>, Box<Stmt<'a>>),
}

#[derive(Debug)]
pub struct Alias<'a> {
    pub path: Vec<&'a str>,
    pub rename: Option<&'a str>,
}

#[derive(Debug)]
pub struct If<'a> {
    pub test: Expr<'a>,
    pub body: Block<'a>,
    pub elifs: Vec<Node<Elif<'a>>>,
    pub otherwise: Option<Block<'a>>,
}

#[derive(Debug)]
pub struct Elif<'a>(pub Expr<'a>, pub Block<'a>);

#[derive(Debug)]
pub struct For<'a> {
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Option<Block<'a>>,
}

#[derive(Debug)]
pub struct WithItem<'a> {
    pub context: Expr<'a>,
    pub target: Option<Expr<'a>>,
}

#[derive(Debug)]
pub struct Try<'a> {
    pub body: Block<'a>,
    pub handlers: Vec<Node<ExceptHandler<'a>>>,
    pub otherwise: Option<Block<'a>>,
    pub finally: Option<Block<'a>>,
}

#[derive(Debug)]
pub struct ExceptHandler<'a> {
    pub class: Option<Expr<'a>>,
    pub name: Option<&'a str>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub name: &'a str,
    pub parameters: Vec<Parameter<'a>>,
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub enum Parameter<'a> {
    /// A name, and its default.
    Plain(Node<Arg<'a>>, Option<Box<Expr<'a>>>),
    Slash,
    Star(Option<Node<Arg<'a>>>),
    DoubleStar(Node<Arg<'a>>),
}

#[derive(Debug)]
pub struct Arg<'a> {
    pub name: &'a str,
    pub annotation: Option<Box<Expr<'a>>>,
}

#[derive(Debug)]
pub enum ExprKind<'a> {
    Name(&'a str),
    Constant(Constant<'a>),
    /// Adjacent strings, of which at least one is an f-string.
    JoinedStr(Vec<&'a str>),
    /// An expression in parentheses.
    Group(Box<Expr<'a>>),
    Tuple(Vec<Expr<'a>>),
    List(Vec<Expr<'a>>),
    Set(Vec<Expr<'a>>),
    Dict(Vec<Entry<'a>>),
    GeneratorExp(Box<Expr<'a>>, Vec<Clause<'a>>),
    ListComp(Box<Expr<'a>>, Vec<Clause<'a>>),
    SetComp(Box<Expr<'a>>, Vec<Clause<'a>>),
    DictComp(Box<(Expr<'a>, Expr<'a>)>, Vec<Clause<'a>>),
    /// A value, and the steps that are applied to it in turn, as in `a.b(c) + d`. The span of a
    /// step starts where the value does.
    Chain(Box<Expr<'a>>, Vec<Node<Step<'a>>>),
    UnaryOp(UnaryOperator, Box<Expr<'a>>),
    Compare(Box<Expr<'a>>, Vec<(Comparison, Expr<'a>)>),
    BoolOp(BoolOperator, Vec<Expr<'a>>),
    IfExp {
        body: Box<Expr<'a>>,
        test: Box<Expr<'a>>,
        otherwise: Box<Expr<'a>>,
    },
    Lambda(Vec<Parameter<'a>>, Box<Expr<'a>>),
    NamedExpr(Box<Expr<'a>>, Box<Expr<'a>>),
    Starred(Box<Expr<'a>>),
    Slice {
        lower: Option<Box<Expr<'a>>>,
        upper: Option<Box<Expr<'a>>>,
        step: Option<Box<Expr<'a>>>,
    },
    Await(Box<Expr<'a>>),
    Yield(Option<Box<Expr<'a>>>),
    YieldFrom(Box<Expr<'a>>),
    /// Stands for an expression that was left out.
    Invalid,
}

/// Numbers and strings are kept as they were written. Adjacent strings are one constant.
#[derive(Debug)]
pub enum Constant<'a> {
    None,
    Bool(bool),
    Ellipsis,
    Number(&'a str),
    Str(Box<[&'a str]>),
    Bytes(Box<[&'a str]>),
}

#[derive(Debug)]
pub enum Step<'a> {
    Attribute(&'a str),
    Subscript(Expr<'a>),
    Call(Vec<Argument<'a>>),
    BinOp(Operator, Expr<'a>),
}

#[derive(Debug)]
pub enum Argument<'a> {
    Positional(Expr<'a>),
    Keyword(Node<Keyword<'a>>),
}

/// `name=value`, or `**value` if there is no name.
#[derive(Debug)]
pub struct Keyword<'a>(pub Option<&'a str>, pub Box<Expr<'a>>);

/// `key: value`, or `**value` if there is no key.
#[derive(Debug)]
pub struct Entry<'a>(pub Option<Expr<'a>>, pub Expr<'a>);

/// One `for` of a comprehension, with the `if`s that follow it.
#[derive(Debug)]
pub struct Clause<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub conditions: Vec<Expr<'a>>,
}

/// In `MatchAs` and `MatchStar`, the wildcard `_` is the name `None`.
#[derive(Debug)]
#[expect(clippy::enum_variant_names, reason = "these are the names in `ast`")]
pub enum PatternKind<'a> {
    MatchValue(Expr<'a>),
    MatchSingleton(Constant<'a>),
    MatchSequence(Vec<Pattern<'a>>),
    MatchMapping {
        entries: Vec<(Expr<'a>, Pattern<'a>)>,
        rest: Option<&'a str>,
    },
    /// A class, and its arguments with their keywords.
    MatchClass(Box<Expr<'a>>, Vec<(Option<&'a str>, Pattern<'a>)>),
    MatchStar(Option<&'a str>),
    MatchAs(Option<Box<Pattern<'a>>>, Option<&'a str>),
    MatchOr(Vec<Pattern<'a>>),
}

#[derive(Debug)]
#[rustfmt::skip]
pub enum Operator {
    Add, Sub, Mult, MatMult, Div, FloorDiv, Mod, Pow, LShift, RShift, BitOr, BitXor, BitAnd,
}

#[derive(Debug)]
#[rustfmt::skip]
pub enum UnaryOperator { Not, UAdd, USub, Invert }

#[derive(Debug)]
#[rustfmt::skip]
pub enum Comparison { Eq, NotEq, Lt, LtE, Gt, GtE, Is, IsNot, In, NotIn }

#[derive(Debug, PartialEq)]
#[rustfmt::skip]
pub enum BoolOperator { And, Or }

/// Prints as `4..5 Name("x")`.
impl<Kind: fmt::Debug> fmt::Debug for Node<Kind> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}..{} ", self.span.start, self.span.end)?;
        self.kind.fmt(out)
    }
}
