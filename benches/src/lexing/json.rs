//! The tokens of JSON.

use logos::Logos;

use super::{Kind, Lexers, Tally};

pub const LEXERS: Lexers = Lexers {
    alone,
    listed,
    scanner: |text| Tally::of(Scanner.scan(text)),
    logos: |text| Tally::of_logos(Token::lexer(text), |token| token as usize),
    flex: flex_json,
};

unsafe extern "C" {
    fn flex_json(buffer: *mut u8, length: usize) -> u64;
}

pattern_lexers! {
    $ skip r"[ \t\r\n]+"
    KEYWORD Keyword r"null|true|false"
    NUMBER Number r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"
    STRING String r#""([^"\\\x00-\x1F]|\\.)*""#
    MARK Mark r"[\[\]{},:]"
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
