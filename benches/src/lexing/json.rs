//! The tokens of JSON.

use logos::Logos;

use super::{Kind, Lexers, Tally};

pub const LEXERS: Lexers = Lexers {
    patterns: |text| {
        let mut lexer = Patterns::default();
        lexer.parse(text).unwrap();
        lexer.0
    },
    scanner: |text| Tally::of(Scanner.scan(text)),
    logos: |text| Tally::of_logos(Token::lexer(text), |token| token as usize),
    flex: flex_json,
};

unsafe extern "C" {
    fn flex_json(buffer: *mut u8, length: usize) -> u64;
}

msta::grammar! {
    #[derive(Default)]
    struct Patterns(Tally);

    %token KEYWORD = r"null|true|false"
    %token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"
    %token STRING = r#""([^"\\\x00-\x1F]|\\.)*""#
    %token MARK = r"[\[\]{},:]"
    %skip r"[ \t\r\n]+"
    %%
    file : token* ;

    token
        : KEYWORD  { self.0.add(Kind::Keyword, @$) }
        | NUMBER   { self.0.add(Kind::Number, @$) }
        | STRING   { self.0.add(Kind::String, @$) }
        | MARK     { self.0.add(Kind::Mark, @$) }
        ;
}

msta::grammar! {
    struct Scanner;

    %scanner <Kind>
    %%
    file : lexeme* ;

    lexeme
        : ("null" | "true" | "false")                                { yy.emit(Kind::Keyword) }
        | ['-'] ('0' | '1'-'9' '0'-'9'*) ['.' '0'-'9'+] [exponent]   { yy.emit(Kind::Number) }
        | '"' (plain | '\\' ' '-'\u{10ffff}')* '"'                   { yy.emit(Kind::String) }
        | ('[' | ']' | '{' | '}' | ',' | ':')                        { yy.emit(Kind::Mark) }
        | ' ' | '\t' | '\r' | '\n'
        ;

    exponent : ('e' | 'E') ['+' | '-'] '0'-'9'+ ;
    plain    : ' ' -> '"' | '"' <-> '\\' | '\\' <- '\u{10ffff}' ;
}

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[regex("null|true|false")]
    Keyword = Kind::Keyword as isize,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number = Kind::Number as isize,
    #[regex(r#""([^"\\\x00-\x1F]|\\.)*""#)]
    String,
    #[regex(r"[\[\]{},:]")]
    Mark,
}
