//! JSON by winnow, with dispatch on the first character and errors that cost nothing.

use std::borrow::Cow;

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, fail, opt, peek, preceded, repeat, separated, separated_pair,
    terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_till};

use super::value::{Member, Value, float, integer, string};

type Parsed<T> = Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    preceded(multispace0, value).parse(text).ok()
}

fn value<'a>(input: &mut &'a str) -> Parsed<Value<'a>> {
    let bare = dispatch! { peek(any);
        'n' => "null".map(|_| Value::Null),
        't' => "true".map(|_| Value::Bool(true)),
        'f' => "false".map(|_| Value::Bool(false)),
        '"' => text.map(Value::String),
        '-' | '0'..='9' => number,
        '[' => delimited(mark('['), separated(0.., value, mark(',')), ']').map(Value::Array),
        '{' => delimited(mark('{'), separated(0.., member, mark(',')), '}').map(Value::Object),
        _ => fail,
    };
    terminated(bare, multispace0).parse_next(input)
}

fn member<'a>(input: &mut &'a str) -> Parsed<Member<'a>> {
    separated_pair(text, (multispace0, mark(':')), value).parse_next(input)
}

fn mark<'a>(character: char) -> impl Parser<&'a str, (), EmptyError> {
    (character, multispace0).void()
}

fn number<'a>(input: &mut &'a str) -> Parsed<Value<'a>> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    let parts = (opt('-'), alt(("0", digit1)), opt(('.', digit1)), opt(exponent));
    let ((_, _, fraction, exponent), text) = parts.with_taken().parse_next(input)?;
    Ok(if fraction.is_none() && exponent.is_none() { integer(text) } else { float(text) })
}

fn text<'a>(input: &mut &'a str) -> Parsed<Cow<'a, str>> {
    let plain = || take_till(0.., ('"', '\\', '\0'..='\x1F'));
    let escapes = repeat::<_, _, (), _, _>(0.., ('\\', any, plain()));
    ('"', plain(), escapes, '"').take().verify_map(|quoted| string(quoted).ok()).parse_next(input)
}
