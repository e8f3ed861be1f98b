//! The tree that every JSON parser builds, and the conversions that they share.

#[path = "../../../examples/json/escapes.rs"]
mod escapes;

use std::borrow::Cow;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Integer(i64),
    Float(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<Member<'a>>),
}

pub type Member<'a> = (Cow<'a, str>, Value<'a>);

/// A number with no fraction and no exponent.
pub fn integer(text: &str) -> Value<'static> {
    text.parse().map_or_else(|_| float(text), Value::Integer)
}

pub fn float(text: &str) -> Value<'static> {
    Value::Float(text.parse().expect("the syntax has been checked"))
}

pub fn string(quoted: &str) -> Result<Cow<'_, str>, String> {
    escapes::unescape(&quoted[1..quoted.len() - 1])
}
