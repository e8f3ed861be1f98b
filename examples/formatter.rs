//! Formats a small language, and keeps its comments wherever they are.
//!
//!     cargo run --example formatter -- examples/samples/untidy.txt
//!
//! The grammar has no actions. Comments are leaves of the tree like tokens, so one pass over the
//! leaves prints them all, and only the white space between them is chosen anew.

mod common;

use std::process::ExitCode;

use syntax::Kind;

msta::grammar! {
    pub struct Script;
    %tree syntax

    %token NAME "a name" = r"[A-Za-z_][A-Za-z0-9_]*"
    %token NUMBER "a number" = r"[0-9]+"
    %token STRING "a string" = r#""([^"\\\r\n]|\\[^\r\n])*""#
    // A `%skip` with a name gives its leaves a kind of their own.
    %skip SPACE = r"\s+"
    %skip LINE_COMMENT = r"//[^\r\n]*"
    %skip BLOCK_COMMENT = r"/\*([^*]|\*+[^*/])*\*+/"

    %nonassoc "==" '<' '>'
    %left '+' '-'
    %left '*' '/'
    %precedence PREFIX

    %describe statement "a statement"
    %describe expr "an expression"
    // Nothing here recurses, but the indentation grows with the square of the depth.
    %max_depth 1000
    %%
    file  : statement* ;
    block : '{' statement* '}' ;

    statement
        : "fn" NAME list<NAME> block
        | "let" NAME '=' expr ';'
        | NAME '=' expr ';'
        | "while" expr block
        | "return" [expr] ';'
        | expr ';'
        | if
        ;
    if : "if" expr block ["else" (block | if)] ;

    expr
        : NAME | NUMBER | STRING
        | NAME list<expr>
        | '(' expr ')'
        | '-' expr %prec PREFIX %as Negation
        | expr "==" expr | expr '<' expr | expr '>' expr
        | expr '+' expr | expr '-' expr | expr '*' expr | expr '/' expr
        ;

    list<X> : '(' [X / ','] ')' %as List ;
}

type Node<'tree> = msta::Node<'tree, Kind>;

const INDENT: &str = "    ";

fn format(text: &str) -> Result<String, common::Errors> {
    let tree = Script.parse_tree(text);
    // There is a tree even so, but to print it would be to write the parser's guess into the file.
    if !tree.errors().is_empty() {
        return Err(common::Errors(tree.errors().to_vec()));
    }
    let mut printer = Printer::default();
    let mut line_ends = 0;
    for leaf in tree.root().descendants().filter(|node| node.is_leaf()) {
        match leaf.kind() {
            Kind::Space => line_ends = with_line_feeds(leaf.text()).matches('\n').count(),
            // This is a byte-order mark, the only skipped text that has no name here.
            Kind::Skipped => {}
            _ => printer.print(leaf, std::mem::take(&mut line_ends)),
        }
    }
    if !printer.out.is_empty() {
        printer.out.push('\n');
    }
    Ok(printer.out)
}

/// What stands between two leaves.
enum Gap {
    Nothing,
    Space,
    LineEnd,
    BlankLine,
}

#[derive(Default)]
struct Printer<'tree> {
    out: String,
    open_blocks: usize,
    /// The token or comment that was printed last.
    previous: Option<Node<'tree>>,
    /// Whether a statement has begun and not ended, so that a new line continues it.
    in_statement: bool,
}

impl<'tree> Printer<'tree> {
    /// Prints a token or a comment, which had so many line ends before it in the input.
    fn print(&mut self, leaf: Node<'tree>, line_ends: usize) {
        if leaf.kind() == Kind::RBrace {
            self.open_blocks -= 1;
        }
        match self.gap_before(leaf, line_ends) {
            Gap::Nothing => {}
            Gap::Space => self.out.push(' '),
            Gap::LineEnd => self.start_line("\n", leaf),
            Gap::BlankLine => self.start_line("\n\n", leaf),
        }
        self.out += with_line_feeds(leaf.text()).trim_end();
        if leaf.kind() == Kind::LBrace {
            self.open_blocks += 1;
        }
        if !leaf.is_trivia() {
            self.in_statement =
                !matches!(leaf.kind(), Kind::Semicolon | Kind::LBrace | Kind::RBrace);
        }
        self.previous = Some(leaf);
    }

    /// The line ends of the input count only beside a comment, and for a blank line between
    /// statements. The output has them again just there, so formatting it changes nothing.
    fn gap_before(&self, leaf: Node, line_ends: usize) -> Gap {
        let Some(previous) = self.previous else { return Gap::Nothing };
        let kinds = (previous.kind(), leaf.kind());
        let starts_line = match kinds {
            // A comment stays behind what it follows, or else on a line of its own.
            _ if leaf.is_trivia() => line_ends > 0,
            _ if previous.is_trivia() && line_ends > 0 => true,
            (_, Kind::Else) | (Kind::LBrace, Kind::RBrace) => false,
            _ => !self.in_statement,
        };
        if starts_line {
            let at_edge = matches!(kinds, (Kind::LBrace, _) | (_, Kind::RBrace | Kind::Else));
            let keeps_blank = line_ends > 1 && !self.in_statement && !at_edge;
            return if keeps_blank { Gap::BlankLine } else { Gap::LineEnd };
        }
        // The parent tells `-a` from `b - a`, and `f(a)` from `return (a)`.
        let is_in = |leaf: Node, kind| leaf.parent().is_some_and(|parent| parent.kind() == kind);
        match kinds {
            (_, Kind::LineComment) => Gap::Space,
            (Kind::LParen, _) | (Kind::LBrace, Kind::RBrace) => Gap::Nothing,
            (_, Kind::RParen | Kind::Comma | Kind::Semicolon) => Gap::Nothing,
            (Kind::Minus, _) if is_in(previous, Kind::Negation) => Gap::Nothing,
            (_, Kind::LParen) if is_in(leaf, Kind::List) => Gap::Nothing,
            _ => Gap::Space,
        }
    }

    fn start_line(&mut self, line_ends: &str, first: Node) {
        let hangs = self.in_statement && !matches!(first.kind(), Kind::LBrace | Kind::RParen);
        self.out += line_ends;
        self.out += &INDENT.repeat(self.open_blocks + usize::from(hangs));
    }
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn main() -> ExitCode {
    common::for_each_file(format)
}
