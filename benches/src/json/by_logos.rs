//! JSON by a logos lexer and recursive descent.

use logos::{Lexer, Logos};

use super::value::{Member, Value, float, integer, string};

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[regex(r"-?(0|[1-9][0-9]*)")]
    Integer(&'a str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")]
    Float(&'a str),
    #[regex(r#""([^"\\\x00-\x1F]|\\.)*""#)]
    String(&'a str),
}

/// The tokens as lalrpop takes them.
#[cfg(feature = "lalrpop")]
pub fn spanned(
    text: &str,
) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), &'static str>> {
    Token::lexer(text).spanned().map(|(token, span)| {
        token.map(|token| (span.start, token, span.end)).map_err(|()| "invalid token")
    })
}

type Tokens<'a> = Lexer<'a, Token<'a>>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut tokens = Token::lexer(text);
    value(next(&mut tokens)?, &mut tokens).filter(|_| tokens.next().is_none())
}

fn next<'a>(tokens: &mut Tokens<'a>) -> Option<Token<'a>> {
    tokens.next()?.ok()
}

fn value<'a>(first: Token<'a>, tokens: &mut Tokens<'a>) -> Option<Value<'a>> {
    Some(match first {
        Token::Null => Value::Null,
        Token::True => Value::Bool(true),
        Token::False => Value::Bool(false),
        Token::Integer(text) => integer(text),
        Token::Float(text) => float(text),
        Token::String(text) => Value::String(string(text).ok()?),
        Token::OpenArray => {
            Value::Array(list(tokens, value, |end| matches!(end, Token::CloseArray))?)
        }
        Token::OpenObject => {
            Value::Object(list(tokens, member, |end| matches!(end, Token::CloseObject))?)
        }
        _ => return None,
    })
}

fn member<'a>(first: Token<'a>, tokens: &mut Tokens<'a>) -> Option<Member<'a>> {
    let (Token::String(key), Token::Colon) = (first, next(tokens)?) else { return None };
    Some((string(key).ok()?, value(next(tokens)?, tokens)?))
}

fn list<'a, T>(
    tokens: &mut Tokens<'a>,
    item: impl Fn(Token<'a>, &mut Tokens<'a>) -> Option<T>,
    closes: impl Fn(&Token) -> bool,
) -> Option<Vec<T>> {
    let (mut items, mut first) = (Vec::new(), next(tokens)?);
    if closes(&first) {
        return Some(items);
    }
    loop {
        items.push(item(first, tokens)?);
        match next(tokens)? {
            Token::Comma => first = next(tokens)?,
            end => return closes(&end).then_some(items),
        }
    }
}
