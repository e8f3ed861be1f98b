//! Lua 5.3 to a typed tree. Prints each top-level statement, or every syntax error.
//!
//!     cargo run --example lua -- examples/samples/queue.lua

mod common;
mod lua {
    pub mod literals;
    pub mod tree;
}

use std::process::ExitCode;

use lua::literals::{long_bracket, long_string, number, short_string};
use lua::tree::*;

msta::grammar! {
    struct Lua;

    // Messages list tokens in the order of their declarations, and repairs try them in it.
    %token ',' "then" "do" "end" ')' ']' '}' '='

    %token NAME "a name" = r"[A-Za-z_][A-Za-z0-9_]*"
    // As in Lua, a numeral takes all that might belong to it, so `1..2` is malformed.
    %token <Number> NUMBER "a number"
        = r"0[xX]([0-9a-fA-F.]|[pP][+-]?)*|\.?[0-9]([0-9a-fA-F.]|[eE][+-])*"
        => { |text| number(text).ok_or("malformed number")? }

    // The two kinds of short string, each without its closing quote.
    %pattern ESCAPE = r"(?s)\\(z[\t-\r ]*|\r\n|\n\r|.)"
    %pattern DOUBLE = r#""([^"\\\r\n]|(?&ESCAPE))*"#
    %pattern SINGLE = r"'([^'\\\r\n]|(?&ESCAPE))*"
    %token <Bytes<'input>> STRING "a string" = r#"(?&DOUBLE)"|(?&SINGLE)'"#
        => { |text| short_string(text)? }

    // These two match only mistakes, and are here to explain them.
    %token STRING = r"(?&DOUBLE)|(?&SINGLE)" => { Err("this string is not closed on its line")? }
    %skip r"!=|&&|\|\|" => { Err("Lua writes `!=` as `~=`, `&&` as `and`, and `||` as `or`")? }

    // No pattern can count the `=` of a long bracket, so these two actions find the end themselves.
    %token <Bytes<'input>> LONG_STRING "a long string" = r"\[=*\[" => { |opener|
        let found = long_bracket(opener, yy.rest());
        yy.advance(found.length);
        long_string(found.content.ok_or("this long string is never closed")?)
    }
    %skip r"--\[=*\[" => { |opener|
        let found = long_bracket(opener, yy.rest());
        yy.advance(found.length);
        found.content.ok_or("this long comment is never closed")?;
    }
    %skip r"--(\[=*|(\[=*[^\[=\r\n]|[^\[\r\n])[^\r\n]*)?"
    %skip r"[\t-\r ]+"

    // A `(` goes on with the call before it, even from a new line, and starts no statement there.
    %precedence COMPLETE
    %precedence '('

    %left "or"
    %left "and"
    %left '<' '>' "<=" ">=" "~=" "=="
    %left '|'
    %left '~'
    %left '&'
    %left "<<" ">>"
    %right ".."
    %left '+' '-'
    %left '*' '/' "//" '%'
    %precedence UNARY
    %right '^'

    %recovery repair
    %missing expr => { Expr::Invalid }
    %describe statement "a statement"
    %describe expr "an expression"
    %describe binary_operator "an operator"
    %describe arguments "arguments"

    %inline prefix binary_operator
    // This bounds the depth of the tree too: see `tree`.
    %max_depth 1000
    %%
    block -> Block<'input> : statement*@statements [return]@last  { Block::new(statements, last) } ;

    return -> Statement<'input>
        : "return" [exprs]@values [';']  { Statement::Return(values.unwrap_or_default()) } ;

    statement -> Statement<'input>
        : ';'                                         { Statement::Empty }
        | (variable / ',')@targets '=' exprs@values   { Statement::Assign(targets, values) }
        | call@call %prec COMPLETE                    { Statement::Call(call) }
        | "::" NAME@label "::"                        { Statement::Label(label) }
        | "break"                                     { Statement::Break }
        | "goto" NAME@label                           { Statement::Goto(label) }
        | "do" block@body "end"                       { Statement::Do(body) }
        | "while" expr@test "do" block@body "end"     { Statement::While(test, body) }
        | "repeat" block@body "until" expr@test       { Statement::Repeat(body, test) }
        | "if" (expr "then" block / "elseif")@branches ["else" block]@otherwise "end"
            { Statement::If(branches, otherwise) }
        | "for" NAME@name '=' expr@from ',' expr@to [',' expr]@step "do" block@body "end"
            { Statement::Count(Box::new(Count { name, from, to, step }), body) }
        | "for" names@names "in" exprs@values "do" block@body "end"
            { Statement::Iterate(names, values, body) }
        | "function" (NAME / '.')@path [':' NAME]@method function@function
            { Statement::Function(path, method, function) }
        | "local" "function" NAME@name function@function
            { Statement::LocalFunction(name, function) }
        | "local" names@names ['=' exprs]@values
            { Statement::Local(names, values.unwrap_or_default()) }
        ;

    expr -> Expr<'input>
        : "nil"                                 { Expr::Nil }
        | "true"                                { Expr::Bool(true) }
        | "false"                               { Expr::Bool(false) }
        | "..."                                 { Expr::Varargs }
        | NUMBER@number                         { Expr::Number(number) }
        | string
        | table
        | "function" function@function          { Expr::Function(function) }
        | prefix@access %prec COMPLETE          { Expr::from(access) }
        | unary_operator@op expr@e %prec UNARY  { Expr::Unary(op, Box::new(e)) }
        | expr@l binary_operator@op expr@r      { l.then(op, r) }
        ;

    unary_operator -> Unary
        : "not" { Unary::Not }     | '-' { Unary::Negate }
        | '#'   { Unary::Length }  | '~' { Unary::BitNot }
        ;

    binary_operator -> Binary
        : "or" { Binary::Or }           | "and" { Binary::And }
        | '<'  { Binary::Less }         | "<="  { Binary::LessOrEqual }
        | '>'  { Binary::Greater }      | ">="  { Binary::GreaterOrEqual }
        | "==" { Binary::Equal }        | "~="  { Binary::NotEqual }
        | '|'  { Binary::BitOr }        | '~'   { Binary::BitXor }       | '&' { Binary::BitAnd }
        | "<<" { Binary::ShiftLeft }    | ">>"  { Binary::ShiftRight }   | ".." { Binary::Concat }
        | '+'  { Binary::Add }          | '-'   { Binary::Subtract }     | '*' { Binary::Multiply }
        | '/'  { Binary::Divide }       | "//"  { Binary::FloorDivide }  | '%' { Binary::Modulo }
        | '^'  { Binary::Power }
        ;

    prefix -> Access<'input>
        : variable
        | call
        | '(' expr@e ')'  { Access::new(Expr::Parenthesized(Box::new(e))) }
        ;

    variable -> Access<'input>
        : NAME@name                    { Access::new(Expr::Name(name)) }
        | prefix@of '[' expr@key ']'   { of.then(Step::Index(key)) }
        | prefix@of '.' NAME@name      { of.then(Step::Field(name)) }
        ;

    call -> Access<'input>
        : prefix@of arguments@values                { of.then(Step::Call(values)) }
        | prefix@of ':' NAME@name arguments@values  { of.then(Step::Method(name, values)) }
        ;

    arguments -> Vec<Expr<'input>>
        : '(' [exprs]@values ')'  { values.unwrap_or_default() }
        | (string | table)@only   { vec![only] }
        ;

    function -> Box<Function<'input>>
        : '(' parameters@parameters ')' block@body "end"
            { Box::new(Function { parameters, body }) }
        ;

    parameters -> Parameters<'input>
        : (NAME / ',')@names            { Parameters { names, has_varargs: false } }
        | (NAME / ',')@names ',' "..."  { Parameters { names, has_varargs: true } }
        | "..."                         { Parameters { names: Vec::new(), has_varargs: true } }
        | %empty                        { Parameters::default() }
        ;

    table -> Expr<'input>
        : '{' '}'                                         { Expr::Table(Vec::new()) }
        | '{' (field / separator)@fields [separator] '}'  { Expr::Table(fields) }
        ;

    field -> Field<'input>
        : '[' expr@key ']' '=' expr@value  { Field::Keyed(key, value) }
        | NAME@name '=' expr@value         { Field::Named(name, value) }
        | expr@value                       { Field::Next(value) }
        ;

    separator : ',' | ';' ;

    string -> Expr<'input>      : (STRING | LONG_STRING)@bytes  { Expr::String(bytes) } ;
    names  -> Vec<&'input str>  : NAME / ',' ;
    exprs  -> Vec<Expr<'input>> : expr / ',' ;
}

/// Lua ignores a first line that starts with `#`. Blanks in its place leave every span as it was.
fn blank_out_shebang(text: &str) -> String {
    let length = if text.starts_with('#') { text.find(['\r', '\n']) } else { Some(0) };
    let (shebang, code) = text.split_at(length.unwrap_or(text.len()));
    " ".repeat(shebang.len()) + code
}

fn main() -> ExitCode {
    common::for_each_file(|text| {
        let code = blank_out_shebang(text);
        let Block(statements) = common::value_or_errors(Lua.parse_recovering(&code), Vec::new())?;
        Ok(statements.iter().map(|statement| format!("{statement:?}\n")).collect())
    })
}
