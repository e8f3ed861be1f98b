//! The grammar for msta. It has the rules of `grammar.lalrpop`, a level of precedence each.

use super::{Expr, Statement, Token, binary};

msta::grammar! {
    pub struct Parser;

    %input <Token>
    %token <u32> NAME = Token::Name(name) => { name }
    %token <u32> NUMBER = Token::Number(value) => { value }
    %token "let" = Token::Let
    %token "if" = Token::If
    %token "else" = Token::Else
    %token "while" = Token::While
    %token "return" = Token::Return
    %token '=' = Token::Assign
    %token '<' = Token::Less
    %token '+' = Token::Plus
    %token '-' = Token::Minus
    %token '*' = Token::Star
    %token '/' = Token::Slash
    %token ',' = Token::Comma
    %token ';' = Token::Semicolon
    %token '(' = Token::Open
    %token ')' = Token::Close
    %token '{' = Token::Begin
    %token '}' = Token::End
    %%
    program -> Vec<Statement> : statement* ;

    block -> Vec<Statement> : '{' statement* '}' ;

    statement -> Statement
        : "let" NAME@name '=' expr@e ';'                   { Statement::Let(name, e) }
        | "if" expr@e block@body ["else" block]@otherwise  { Statement::If(e, body, otherwise) }
        | "while" expr@e block@body                        { Statement::While(e, body) }
        | "return" expr@e ';'                              { Statement::Return(e) }
        | expr@e ';'                                       { Statement::Evaluate(e) }
        ;

    expr -> Expr
        : sum
        | sum@l '<' sum@r        { binary(l, '<', r) }
        ;

    sum -> Expr
        : product
        | sum@l '+' product@r    { binary(l, '+', r) }
        | sum@l '-' product@r    { binary(l, '-', r) }
        ;

    product -> Expr
        : operand
        | product@l '*' operand@r  { binary(l, '*', r) }
        | product@l '/' operand@r  { binary(l, '/', r) }
        ;

    operand -> Expr
        : NAME@name                                 { Expr::Name(name) }
        | NUMBER@value                              { Expr::Number(value) }
        | NAME@name '(' (expr / ',')@arguments ')'  { Expr::Call(name, arguments) }
        | '-' operand@e                             { Expr::Negate(Box::new(e)) }
        | '(' expr ')'
        ;
}
