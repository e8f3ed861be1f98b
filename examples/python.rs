//! Python 3.11 to a typed tree with spans. Prints the syntax errors of each file, and under
//! `--tree` each top-level statement of a file that has none.
//!
//!     cargo run --example python -- --tree examples/samples/shapes.py
//!
//! It follows CPython's `ast.parse`, and `scripts/python-ast` compares the two. Neither checks what
//! CPython leaves to its compiler, such as a `return` outside a function or a repeated parameter.
//! Unlike CPython, it does not check:
//!
//! - the fields of an f-string, which is one token here;
//! - that the name in `\N{…}` is that of a character, or that a letter was in Unicode 14;
//! - a `coding:` comment, since every file must be UTF-8;
//! - CPython's limits on digits and nesting. The one limit here is `%max_depth`.
//!
//! In three corners it follows Python's reference where CPython does not. It accepts `(a).b: int`,
//! and a pattern that starts with `_.` or `_(`. And a line that starts with `\` in the first column
//! is not indented, whatever the next line holds.

#[expect(dead_code, reason = "this example has an option, and so needs no `for_each_file`")]
mod common;
mod python {
    pub mod build;
    pub mod check;
    pub mod literals;
    pub mod tree;
}

use std::process::ExitCode;

use python::tree::*;
use python::{build, check, literals};

msta::grammar! {
    #[derive(Default)]
    struct Python { failed_checks: Vec<msta::Error> }

    // Messages list tokens in the order of their declarations, and repairs try them in it.
    %token ',' ':' ')' ']' '}' '=' "as"

    %token NAME "a name" = r"[\p{XID_Start}_]\p{XID_Continue}*"

    %pattern DIGITS = r"[0-9](_?[0-9])*"
    %pattern INTEGER = r"(?i)[1-9](_?[0-9])*|0(_?0)*|0x(_?[0-9a-f])+|0o(_?[0-7])+|0b(_?[01])+"
    %pattern POINTED = r"(?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS)"
    %pattern EXPONENT = r"[eE][+-]?(?&DIGITS)"
    %pattern FLOAT = r"(?&POINTED)(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)"
    %token <&'input str> NUMBER "a number" = r"(?&INTEGER)|(?&FLOAT)[jJ]?|(?&DIGITS)[jJ]"
        => { |text| literals::check_number(text, yy.rest())?; text }

    %pattern PREFIX = r"(?i)(u|r|[bf]r?|r[bf])?"
    %pattern ESCAPE = r"\\(\r\n|[^\x00])"
    // The four kinds of string, each without its closing quotes.
    %pattern SINGLE = r"'([^'\\\x00\r\n]|(?&ESCAPE))*"
    %pattern DOUBLE = r#""([^"\\\x00\r\n]|(?&ESCAPE))*"#
    %pattern LONG_SINGLE = r"'''('{0,2}([^'\\\x00]|(?&ESCAPE)))*"
    %pattern LONG_DOUBLE = r#""""("{0,2}([^"\\\x00]|(?&ESCAPE)))*"#
    %token <&'input str> STRING "a string"
        = r#"(?&PREFIX)((?&SINGLE)'|(?&DOUBLE)"|(?&LONG_SINGLE)'''|(?&LONG_DOUBLE)""")"#
        => { |text| literals::check_string(text)?; text }
    // A whole string is a longer match, so this wins only if there is none.
    %token STRING = r"(?&PREFIX)((?&SINGLE)|(?&DOUBLE)|(?&LONG_SINGLE)|(?&LONG_DOUBLE))"
        => { Err("this string is never closed")? }

    %skip r"&&|\|\|" => { Err("Python writes `&&` as `and`, and `||` as `or`")? }

    %token NEWLINE "end of line" = r"\r\n?|\n"
    %skip r"[ \t\f]+|#[^\x00\r\n]*"
    // A backslash joins two lines, if there is a second.
    %skip r"\\(\r\n?|\n)" %if { !yy.rest().is_empty() }
    %token INDENT "an indented block" DEDENT "the end of the block"
    %indent NEWLINE INDENT DEDENT
    %brackets '(' ')' '[' ']' '{' '}'

    // These are names wherever the parser cannot take the keyword. See also the rule `name`.
    %fallback NAME "match" "case"

    %left "or"
    %left "and"
    %precedence "not"
    %left '|'
    %left '^'
    %left '&'
    %left "<<" ">>"
    %left '+' '-'
    %left '*' '@' '/' "//" '%'
    %precedence UNARY
    %right "**"

    // In `f(x for x in y)`, the parentheses of the call are those of the generator too.
    %precedence BARE_GENERATOR
    %precedence ')'

    %recovery repair
    %missing expr => { ExprKind::Invalid.at(@$) }
    %missing operand => { ExprKind::Invalid.at(@$) }
    %describe statements "a statement"
    %describe expr "an expression"
    %describe operand "an expression"
    %describe pattern "a pattern"
    %describe operator "an operator"
    %describe comparison "an operator"
    %describe augmented "an operator"

    %inline operator
    // This bounds the depth of the tree too: see `tree`.
    %max_depth 1000
    %%
    module -> Block<'input> : [statements]@body  { body.unwrap_or_default() } ;

    /// Gives a value its span.
    node<Kind> -> Node<Kind> : Kind@kind  { Node { span: @$, kind } } ;
    boxed<X>   -> Box<X>     : X@value    { Box::new(value) } ;
    /// One or more, which may end in a comma.
    list<X>    -> Vec<X>     : (X / ',') [','] ;
    /// A list with at least one comma, which is what makes a tuple.
    commas<X>  -> Vec<X>
        : (X / ',') ','
        | (X / ',')@items ',' X@last  { items.push(last); items }
        ;

    // Statements

    statements -> Block<'input>
        : line
        | node<compound>@first                 { vec![first] }
        | statements@body line@more            { body.extend(more); body }
        | statements@body node<compound>@next  { body.push(next); body }
        ;

    line  -> Block<'input> : (node<simple> / ';') [';'] NEWLINE ;
    block -> Block<'input> : ':' line | ':' NEWLINE INDENT statements DEDENT ;

    simple -> StmtKind<'input>
        : value@value                          { StmtKind::Expr(value) }
        | (target<value> '=')+@targets value@value  { StmtKind::Assign { targets, value } }
        | single_target@target augmented@operator value@value
            { StmtKind::AugAssign { target, operator, value } }
        | single_target@target ':' boxed<expr>@annotation ['=' value]@value
            { StmtKind::AnnAssign { target, annotation, value } }
        | "del" list<deleted>@targets          { StmtKind::Delete(targets) }
        | "return" [exprs]@value               { StmtKind::Return(value) }
        | "raise"                              { StmtKind::Raise { exception: None, cause: None } }
        | "raise" expr@exception ["from" boxed<expr>]@cause
            { StmtKind::Raise { exception: Some(exception), cause } }
        | "assert" expr@test [',' boxed<expr>]@message  { StmtKind::Assert { test, message } }
        | "import" (node<module_alias> / ',')@names     { StmtKind::Import(names) }
        | "from" [dots]@level (NAME / '.')@module "import" imported@names
            { StmtKind::ImportFrom { level: level.unwrap_or(0), module, names } }
        | "from" dots@level "import" imported@names
            { StmtKind::ImportFrom { level, module: Vec::new(), names } }
        | "global" (NAME / ',')@names          { StmtKind::Global(names) }
        | "nonlocal" (NAME / ',')@names        { StmtKind::Nonlocal(names) }
        | "pass"                               { StmtKind::Pass }
        | "break"                              { StmtKind::Break }
        | "continue"                           { StmtKind::Continue }
        ;

    target<X>   -> Expr<'input> : X@e              { self.note(@$, check::target(&e)); e } ;
    deleted     -> Expr<'input> : or_star<expr>@e  { self.note(@$, check::deleted(&e)); e } ;
    loop_target -> Expr<'input> : target<or_tuple<or_star<operand>>> ;
    single_target -> Box<Expr<'input>>
        : value@e  { self.note(@$, check::single_target(&e)); e.into() } ;

    augmented -> Operator
        : "+="  { Operator::Add }     | "-="  { Operator::Sub }       | "*=" { Operator::Mult }
        | "/="  { Operator::Div }     | "//=" { Operator::FloorDiv }  | "%=" { Operator::Mod }
        | "|="  { Operator::BitOr }   | "^="  { Operator::BitXor }    | "&=" { Operator::BitAnd }
        | "<<=" { Operator::LShift }  | ">>=" { Operator::RShift }    | "@=" { Operator::MatMult }
        | "**=" { Operator::Pow }
        ;

    dots -> usize : ('.' | "...")+@dots  { dots.iter().map(|text| text.len()).sum() } ;
    imported -> Vec<Node<Alias<'input>>>
        : node<alias> / ','
        | '(' list<node<alias>> ')'
        | '*'  { vec![Node { span: @$, kind: Alias { path: vec!["*"], rename: None } }] }
        ;
    alias -> Alias<'input> : NAME@name ["as" NAME]@rename  { Alias { path: vec![name], rename } } ;
    module_alias -> Alias<'input>
        : (NAME / '.')@path ["as" NAME]@rename  { Alias { path, rename } } ;

    compound -> StmtKind<'input>
        : "if" named@test block@body node<elif>*@elifs ["else" block]@otherwise
            { StmtKind::If(Box::new(If { test, body, elifs, otherwise })) }
        | "while" boxed<named>@test block@body ["else" block]@otherwise
            { StmtKind::While { test, body, otherwise } }
        | for@parts                                   { StmtKind::For(parts) }
        | "async" for@parts                           { StmtKind::AsyncFor(parts) }
        | "with" with_items@items block@body          { StmtKind::With(items, body) }
        | "async" "with" with_items@items block@body  { StmtKind::AsyncWith(items, body) }
        | try<except>@parts                           { StmtKind::Try(parts) }
        | try<except_star>@parts                      { StmtKind::TryStar(parts) }
        | "try" block@body "finally" block@last {
            let (handlers, finally) = (Vec::new(), Some(last));
            StmtKind::Try(Box::new(Try { body, handlers, otherwise: None, finally }))
        }
        | "match" subject@subject ':' NEWLINE INDENT case+@cases DEDENT
            { StmtKind::Match(subject, cases) }
        | ('@' named NEWLINE)+@decorators boxed<node<definition>>@definition
            { StmtKind::Decorated(decorators, definition) }
        | definition
        ;

    elif -> Elif<'input> : "elif" named@test block@body  { Elif(test, body) } ;

    for -> Box<For<'input>>
        : "for" loop_target@target "in" exprs@iterable block@body ["else" block]@otherwise
            { Box::new(For { target, iterable, body, otherwise }) }
        ;

    /// Up to its first `as`, a list of items in parentheses looks like a tuple. It is read as the
    /// start of one, so that the parser need not look ahead.
    with_items -> Vec<WithItem<'input>>
        : (with_item / ',')@items  { build::split_lone_tuple(items) }
        | '(' [(element / ',') ',']@before with_as@item (',' with_item)*@after [','] ')' {
            let before = before.unwrap_or_default();
            if before.iter().any(Expr::is_starred_or_named) {
                self.note(@$, Err("an item of `with` cannot be starred, or a bare `:=`"));
            }
            before.into_iter().map(WithItem::from).chain([item]).chain(after).collect()
        }
        ;
    with_item -> WithItem<'input> : with_as | expr@context  { WithItem::from(context) } ;
    with_as -> WithItem<'input>
        : expr@context "as" target<or_star<operand>>@e  { WithItem { context, target: Some(e) } } ;

    try<Handler> -> Box<Try<'input>>
        : "try" block@body node<Handler>+@handlers
          ["else" block]@otherwise ["finally" block]@finally
            { Box::new(Try { body, handlers, otherwise, finally }) }
        ;
    except -> ExceptHandler<'input>
        : "except" handler
        | "except" block@body  { ExceptHandler { class: None, name: None, body } }
        ;
    except_star -> ExceptHandler<'input> : "except" '*' handler ;
    handler -> ExceptHandler<'input>
        : expr@e ["as" NAME]@name block@body  { ExceptHandler { class: Some(e), name, body } } ;

    definition -> StmtKind<'input>
        : function@function          { StmtKind::FunctionDef(function) }
        | "async" function@function  { StmtKind::AsyncFunctionDef(function) }
        | "class" NAME@name ['(' arguments ')']@bases block@body
            { StmtKind::ClassDef { name, bases: bases.unwrap_or_default(), body } }
        ;

    function -> Box<Function<'input>>
        : "def" NAME@name '(' parameters<typed<expr>, typed<or_star<expr>>>@parameters ')'
          ["->" expr]@returns block@body
            { Box::new(Function { name, parameters, returns, body }) }
        ;

    /// `Name` is how a parameter is written, and `StarName` how the one after `*` is.
    parameters<Name, StarName> -> Vec<Parameter<'input>>
        : %empty                               { Vec::new() }
        | list<parameter<Name, StarName>>@all  { self.note(@$, check::parameters(&all)); all }
        ;
    parameter<Name, StarName> -> Parameter<'input>
        : node<Name>@name ['=' boxed<expr>]@default  { Parameter::Plain(name, default) }
        | '/'                                        { Parameter::Slash }
        | '*' [node<StarName>]@name                  { Parameter::Star(name) }
        | "**" node<Name>@name                       { Parameter::DoubleStar(name) }
        ;
    typed<X> -> Arg<'input> : NAME@name [':' boxed<X>]@annotation  { Arg { name, annotation } } ;
    untyped  -> Arg<'input> : NAME@name  { Arg { name, annotation: None } } ;

    // Expressions, from the loosest to the tightest

    value   -> Expr<'input> : exprs | node<yield> ;
    exprs   -> Expr<'input> : or_tuple<or_star<expr>> ;
    element -> Expr<'input> : or_star<named> ;

    or_tuple<X> -> Expr<'input>     : X | node<tuple<X>> ;
    or_star<X>  -> Expr<'input>     : X | node<starred<operand>> ;
    tuple<X>    -> ExprKind<'input> : commas<X>@items  { ExprKind::Tuple(items) } ;
    starred<X>  -> ExprKind<'input> : '*' X@e          { ExprKind::Starred(e.into()) } ;

    yield -> ExprKind<'input>
        : "yield" [boxed<exprs>]@e      { ExprKind::Yield(e) }
        | "yield" "from" boxed<expr>@e  { ExprKind::YieldFrom(e) }
        ;

    named -> Expr<'input>
        : expr
        | variable@name ":=" expr@e  { ExprKind::NamedExpr(name.into(), e.into()).at(@$) }
        ;

    expr -> Expr<'input>
        : logic
        | boxed<logic>@body "if" boxed<logic>@test "else" boxed<expr>@otherwise
            { ExprKind::IfExp { body, test, otherwise }.at(@$) }
        | "lambda" parameters<untyped, untyped>@parameters ':' boxed<expr>@body
            { ExprKind::Lambda(parameters, body).at(@$) }
        ;

    logic -> Expr<'input>
        : operand
        | logic@l "or" logic@r                  { l.join(BoolOperator::Or, r, @$) }
        | logic@l "and" logic@r                 { l.join(BoolOperator::And, r, @$) }
        | "not" logic@e  { ExprKind::UnaryOp(UnaryOperator::Not, e.into()).at(@$) }
        | operand@l (comparison operand)+@rest  { ExprKind::Compare(l.into(), rest).at(@$) }
        ;

    comparison -> Comparison
        : "==" { Comparison::Eq }  | "!="       { Comparison::NotEq }
        | '<'  { Comparison::Lt }  | "<="       { Comparison::LtE }
        | '>'  { Comparison::Gt }  | ">="       { Comparison::GtE }
        | "is" { Comparison::Is }  | "is" "not" { Comparison::IsNot }
        | "in" { Comparison::In }  | "not" "in" { Comparison::NotIn }
        ;

    operand -> Expr<'input>
        : primary
        | "await" primary@e                { ExprKind::Await(e.into()).at(@$) }
        | unary@op operand@e %prec UNARY   { ExprKind::UnaryOp(op, e.into()).at(@$) }
        | operand@l operator@op operand@r  { l.then(Step::BinOp(op, r), @$) }
        ;

    unary -> UnaryOperator
        : '+' { UnaryOperator::UAdd } | '-' { UnaryOperator::USub } | '~' { UnaryOperator::Invert }
        ;

    operator -> Operator
        : '+'  { Operator::Add }     | '-'  { Operator::Sub }       | '*' { Operator::Mult }
        | '/'  { Operator::Div }     | "//" { Operator::FloorDiv }  | '%' { Operator::Mod }
        | '|'  { Operator::BitOr }   | '^'  { Operator::BitXor }    | '&' { Operator::BitAnd }
        | "<<" { Operator::LShift }  | ">>" { Operator::RShift }    | '@' { Operator::MatMult }
        | "**" { Operator::Pow }
        ;

    primary -> Expr<'input>
        : variable
        | node<atom>
        | primary@e '.' NAME@name              { e.then(Step::Attribute(name), @$) }
        | primary@e '[' or_tuple<slice>@i ']'  { e.then(Step::Subscript(build::index(i)), @$) }
        | primary@e '(' arguments@all ')'      { e.then(Step::Call(all), @$) }
        | primary@e node<generator>@only
            { e.then(Step::Call(vec![Argument::Positional(only)]), @$) }
        ;

    slice -> Expr<'input>
        : named
        | node<starred<expr>>
        | [boxed<expr>]@lower ':' [boxed<expr>]@upper [':' [boxed<expr>]]@step
            { ExprKind::Slice { lower, upper, step: step.flatten() }.at(@$) }
        ;

    arguments -> Vec<Argument<'input>>
        : %empty              { Vec::new() }
        | list<argument>@all  { self.note(@$, check::arguments(&all)); all }
        ;
    argument -> Argument<'input>
        : named@e                { Argument::Positional(e) }
        | node<starred<expr>>@e  { Argument::Positional(e) }
        | node<keyword>@keyword  { Argument::Keyword(keyword) }
        | named@e clause+@clauses %prec BARE_GENERATOR {
            self.note(@$, Err("this generator needs parentheses of its own"));
            Argument::Positional(ExprKind::GeneratorExp(e.into(), clauses).at(@$))
        }
        ;
    keyword -> Keyword<'input>
        : name@name '=' boxed<expr>@e  { Keyword(Some(name), e) }
        | "**" boxed<expr>@e           { Keyword(None, e) }
        ;

    /// At the start of a statement `match` can be either, and `match (x)` is a call unless a block
    /// follows. This is the one place where the parser looks more than one token ahead.
    name     -> &'input str  : NAME | "match" %la * ;
    variable -> Expr<'input> : name@name  { ExprKind::Name(name).at(@$) } ;

    atom -> ExprKind<'input>
        : number
        | strings
        | generator
        | singleton@constant                      { ExprKind::Constant(constant) }
        | "..."                                   { ExprKind::Constant(Constant::Ellipsis) }
        | '(' named@e ')'                         { ExprKind::Group(e.into()) }
        | '(' node<yield>@e ')'                   { ExprKind::Group(e.into()) }
        | '(' [commas<element>]@items ')'         { ExprKind::Tuple(items.unwrap_or_default()) }
        | '[' [list<element>]@items ']'           { ExprKind::List(items.unwrap_or_default()) }
        | '{' list<element>@items '}'             { ExprKind::Set(items) }
        | '{' [list<entry>]@entries '}'           { ExprKind::Dict(entries.unwrap_or_default()) }
        | '[' named@e clause+@clauses ']'         { ExprKind::ListComp(e.into(), clauses) }
        | '{' named@e clause+@clauses '}'         { ExprKind::SetComp(e.into(), clauses) }
        | '{' expr@key ':' expr@value clause+@clauses '}'
            { ExprKind::DictComp(Box::new((key, value)), clauses) }
        ;

    number  -> ExprKind<'input> : NUMBER@text      { ExprKind::Constant(Constant::Number(text)) } ;
    strings -> ExprKind<'input> : STRING+@strings
        { self.note(@$, literals::check_adjacent(&strings)); literals::concatenate(strings) } ;
    singleton -> Constant<'input>
        : "None" { Constant::None } | "True" { Constant::Bool(true) }
        | "False" { Constant::Bool(false) }
        ;

    entry -> Entry<'input>
        : expr@key ':' expr@value  { Entry(Some(key), value) }
        | "**" operand@value       { Entry(None, value) }
        ;

    generator -> ExprKind<'input>
        : '(' named@e clause+@clauses ')'  { ExprKind::GeneratorExp(e.into(), clauses) } ;
    clause -> Clause<'input>
        : ["async"]@prefix "for" loop_target@target "in" logic@iterable ("if" logic)*@conditions
            { Clause { is_async: prefix.is_some(), target, iterable, conditions } }
        ;

    // The patterns of `match`

    subject -> Expr<'input> : named | node<tuple<element>> ;
    case -> Case<'input>
        : "case" patterns@pattern ["if" named]@guard block@body  { Case { pattern, guard, body } } ;

    patterns -> Pattern<'input> : pattern | node<sequence<commas<item>>> ;
    pattern -> Pattern<'input>
        : choice
        | choice@pattern "as" bound@name
            { PatternKind::MatchAs(Some(pattern.into()), Some(name)).at(@$) }
        ;
    choice -> Pattern<'input>
        : closed
        | closed@first ('|' closed)+@all  { all.insert(0, first); PatternKind::MatchOr(all).at(@$) }
        ;
    closed -> Pattern<'input> : node<shape> | '(' pattern ')' ;

    shape -> PatternKind<'input>
        : NAME@name              { PatternKind::MatchAs(None, build::capture(name)) }
        | singleton@constant     { PatternKind::MatchSingleton(constant) }
        | (literal | dotted)@e   { PatternKind::MatchValue(e) }
        | ('(' ')' | '[' ']')    { PatternKind::MatchSequence(Vec::new()) }
        | '(' sequence<commas<item>> ')'
        | '[' sequence<list<item>> ']'
        | '{' [list<pair>]@entries '}'
            { PatternKind::MatchMapping { entries: entries.unwrap_or_default(), rest: None } }
        | '{' [(pair / ',') ',']@entries "**" bound@name [','] '}'
            { PatternKind::MatchMapping { entries: entries.unwrap_or_default(), rest: Some(name) } }
        | path@class '(' [list<field>]@fields ')' {
            let fields = fields.unwrap_or_default();
            self.note(@$, check::class_patterns(&fields));
            PatternKind::MatchClass(class.into(), fields)
        }
        ;

    sequence<Items> -> PatternKind<'input> : Items@items  { PatternKind::MatchSequence(items) } ;
    item -> Pattern<'input>
        : pattern
        | '*' NAME@name  { PatternKind::MatchStar(build::capture(name)).at(@$) }
        ;
    pair -> (Expr<'input>, Pattern<'input>) : key ':' pattern ;
    key -> Expr<'input> : literal | dotted | singleton@c  { ExprKind::Constant(c).at(@$) } ;
    field -> (Option<&'input str>, Pattern<'input>) : [NAME '='] pattern ;
    bound -> &'input str : NAME@name  { self.note(@$, check::bound(name)); name } ;

    path   -> Expr<'input> : dotted | NAME@name     { ExprKind::Name(name).at(@$) } ;
    dotted -> Expr<'input> : path@e '.' NAME@name  { e.then(Step::Attribute(name), @$) } ;

    literal -> Expr<'input>
        : node<strings>
        | signed
        | signed@real sign@op node<number>@imaginary {
            self.note(@$, check::complex(yy.slice(@real), yy.slice(@imaginary)));
            real.then(Step::BinOp(op, imaginary), @$)
        }
        ;
    sign -> Operator : '+' { Operator::Add } | '-' { Operator::Sub } ;
    signed -> Expr<'input>
        : node<number>
        | '-' node<number>@e  { ExprKind::UnaryOp(UnaryOperator::USub, e.into()).at(@$) }
        ;
}

impl Python {
    /// Notes the error of a check, if it has one. With `?`, that would end the parse.
    fn note(&mut self, span: msta::Span, check: Result<(), impl Into<String>>) {
        if let Err(problem) = check {
            self.failed_checks.push(msta::Error::from_user(problem.into(), span));
        }
    }
}

/// To the parser, the `print x` of Python 2 is two expressions with nothing between them.
fn explain_print(error: msta::Error, text: &str) -> msta::Error {
    let (before, rest) = text.split_at(error.span().start);
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    if matches!(error.kind(), msta::ErrorKind::UnexpectedToken { .. })
        && before.trim_end_matches(' ').rsplit(char::is_whitespace).next() == Some("print")
        && rest.starts_with(|next| is_in_word(next) || next == '"' || next == '\'')
    {
        return msta::Error::from_user("`print` needs parentheses: `print(…)`", error.span());
    }
    error
}

fn main() -> ExitCode {
    let mut paths: Vec<_> = std::env::args_os().skip(1).collect();
    let prints_trees = paths.extract_if(.., |argument| argument == "--tree").count() > 0;
    common::for_each_path("[--tree] FILE...", &paths, |text| {
        let mut parser = Python::default();
        let mut parsed = parser.parse_recovering(text);
        parsed.errors = parsed.errors.into_iter().map(|error| explain_print(error, text)).collect();
        let module = common::value_or_errors(parsed, parser.failed_checks)?;
        let printed = if prints_trees { &module[..] } else { &[] };
        Ok(printed.iter().map(|statement| format!("{statement:?}\n")).collect())
    })
}
