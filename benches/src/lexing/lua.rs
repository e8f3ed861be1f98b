//! The tokens of Lua, as far as they are regular: a long string has at most one `=`, a comment
//! none.

use logos::Logos;

use super::{Kind, Lexers, Tally};

pub const LEXERS: Lexers = Lexers {
    alone,
    listed,
    scanner: |text| Tally::of(Scanner.scan(text)),
    logos: |text| Tally::of_logos(Token::lexer(text), |token| token as usize),
    flex: flex_lua,
};

/// The text of each token.
#[cfg(feature = "recovery")]
pub fn split(text: &str) -> Vec<&str> {
    Token::lexer(text).spanned().map(|(_, span)| &text[span]).collect()
}

unsafe extern "C" {
    fn flex_lua(buffer: *mut u8, length: usize) -> u64;
}

pattern_lexers! {
    $ skip r"[ \t\r\n]+|--(\[?|\[?[^\[\n].*)|--\[\[([^\]]|\][^\]])*\]\]"
    KEYWORD Keyword r"(?x)and|break|do|else|elseif|end|false|for|function|goto|if|in
                          |local|nil|not|or|repeat|return|then|true|until|while"
    NAME Name r"[A-Za-z_][A-Za-z0-9_]*"
    NUMBER Number r"0[xX][0-9a-fA-F]+|([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?"
    STRING String r#"(?s)"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#
    LONG String r"\[\[([^\]]|\][^\]])*\]\]|\[=\[([^\]]|\]+([^\]=]|=[^\]]))*\]+=\]"
    MARK Mark r"[-+*/%^#&~|<>=(){}\[\];:,.]|[=~<>]=|<<|>>|//|::|\.\.\.?"
}

msta::grammar! {
    struct Scanner;

    %scanner <Kind>
    %%
    file : lexeme* ;

    lexeme
        : letter (letter | digit)*  { yy.emit(word(yy.text())) }
        | number                    { yy.emit(Kind::Number) }
        | string                    { yy.emit(Kind::String) }
        | mark                      { yy.emit(Kind::Mark) }
        | ' ' | '\t' | '\r' | '\n'
        | "--" (long | ['['] [(in_line | '"' | '\'' | '\\' | ']' | '=') rest_of_line])
        ;

    number
        : '0' ('x' | 'X') (digit | 'a'-'f' | 'A'-'F')+
        | ('0' digit* | '1'-'9' digit*) ['.' digit*] [exponent]
        | '.' digit+ [exponent]
        ;

    exponent : ('e' | 'E') ['+' | '-'] digit+ ;

    string
        : '"' (in_line | '[' | ']' | '=' | '\'' | '\\' any)* '"'
        | '\'' (in_line | '[' | ']' | '=' | '"' | '\\' any)* '\''
        | long
        | "[=[" (inside | '=' | closing inside | closing "==" | closing '=' inside)* closing "=]"
        ;

    long    : "[[" (inside | '=' | ']' inside | "]=")* "]]" ;
    closing : ']' | closing ']' ;

    mark : '-' | '+' | '*' | '/' | '%' | '^' | '#' | '&' | '~' | '|' | '<' | '>' | '=' | ';' | ':'
         | '(' | ')' | '{' | '}' | '[' | ']' | ',' | '.'
         | "==" | "~=" | "<=" | ">=" | "<<" | ">>" | "//" | "::" | ".." | "..." ;

    letter       : 'a'-'z' | 'A'-'Z' | '_' ;
    digit        : '0'-'9' ;
    any          : '\0'-'\u{10ffff}' ;
    rest_of_line : ('\0' -> '\n' | '\n' <- '\u{10ffff}')* ;
    /// Neither `]` nor `=`.
    inside       : '\0' -> '=' | '=' <-> ']' | ']' <- '\u{10ffff}' ;
    /// No line break, quote, backslash, square bracket or `=`.
    in_line      : '\0' -> '\n' | '\n' <-> '"' | '"' <-> '\'' | '\'' <-> '=' | '=' <-> '['
                 | ']' <- '\u{10ffff}' ;
}

/// In a grammar a keyword would be a name as well, so the action tells them apart.
fn word(text: &str) -> Kind {
    match text {
        "and" | "break" | "do" | "else" | "elseif" | "end" | "false" | "for" | "function"
        | "goto" | "if" | "in" | "local" | "nil" | "not" | "or" | "repeat" | "return" | "then"
        | "true" | "until" | "while" => Kind::Keyword,
        _ => Kind::Name,
    }
}

#[derive(Logos)]
#[logos(skip(r"[ \t\r\n]+|--(\[?|\[?[^\[\n].*)|--\[\[([^\]]|\][^\]])*\]\]", allow_greedy = true))]
enum Token {
    #[regex("and|break|do|else|elseif|end|false|for|function|goto|if|in")]
    #[regex("local|nil|not|or|repeat|return|then|true|until|while")]
    Keyword = Kind::Keyword as isize,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"0[xX][0-9a-fA-F]+|([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#"(?s)"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#)]
    #[regex(r"\[\[([^\]]|\][^\]])*\]\]|\[=\[([^\]]|\]+([^\]=]|=[^\]]))*\]+=\]")]
    String,
    #[regex(r"[-+*/%^#&~|<>=(){}\[\];:,.]|[=~<>]=|<<|>>|//|::|\.\.\.?")]
    Mark,
}
