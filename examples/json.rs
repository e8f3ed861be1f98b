//! JSON as RFC 8259 defines it, to a tree that borrows from the input. Prints each file compactly,
//! or all of its errors.
//!
//!     cargo run --example json -- examples/samples/planets.json

mod common;
mod json {
    pub mod escapes;
}

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter, Write};
use std::process::ExitCode;

use json::escapes::unescape;

enum Value<'a> {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

msta::grammar! {
    struct Json;

    %token <Value<'input>> NUMBER "a number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"
        => { |text| number(text)? }
    %token <Cow<'input, str>> STRING "a string" = r#""([^"\\\x00-\x1F]|\\.)*""#
        => { |text| unescape(&text[1..text.len() - 1])? }
    %skip r"[ \t\r\n]+"

    // Ties go to the patterns above, so these match only mistakes, and are here to explain them.
    %token NUMBER = r"[-+.]?[0-9][-+.0-9A-Za-z]*" => { Err("malformed number")? }
    %token STRING = r#""([^"\\\r\n]|\\.)*""#
        => { Err("a tab or another control character in a string needs an escape")? }
    %token STRING = r#""([^"\\\r\n]|\\.)*"# => { Err("this string is not closed on its line")? }
    %token STRING = r"'[^'\r\n]*'" => { Err("a string needs double quotes")? }
    %token STRING = r"[A-Za-z_][A-Za-z0-9_]*"
        => { Err("this word is not `true`, `false` or `null`; a string needs double quotes")? }
    %skip r"//.*|/\*([^*]|\*+[^*/])*\*+/" => { Err("JSON has no comments")? }

    %recovery repair
    %describe value "a value"
    // A repair can insert what has a type only if it is given a value. These are never printed.
    %missing value => { Value::Null }
    %missing STRING => { Cow::Borrowed("") }

    // The parser does not recurse, but printing and dropping a `Value` do.
    %max_depth 1000
    %%
    value -> Value<'input>
        : "null"                            { Value::Null }
        | "true"                            { Value::Bool(true) }
        | "false"                           { Value::Bool(false) }
        | NUMBER
        | STRING@text                       { Value::String(text) }
        | '[' [value / ',']@items ']'       { Value::Array(items.unwrap_or_default()) }
        | '{' [member / ',']@members '}'    { Value::Object(members.unwrap_or_default()) }
        ;

    member -> (Cow<'input, str>, Value<'input>) : STRING ':' value ;
}

fn number(text: &str) -> Result<Value<'static>, &'static str> {
    match text.parse() {
        // Only a float keeps the sign of a zero.
        Ok(integer) if text != "-0" => Ok(Value::Integer(integer)),
        _ => match text.parse::<f64>() {
            Ok(float) if float.is_finite() => Ok(Value::Float(float)),
            _ => Err("this number is out of range"),
        },
    }
}

impl Display for Value<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let comma = |index: usize| if index == 0 { "" } else { "," };
        match self {
            Value::Null => write!(out, "null"),
            Value::Bool(truth) => write!(out, "{truth}"),
            Value::Integer(integer) => write!(out, "{integer}"),
            Value::Float(float) => write!(out, "{float:?}"),
            Value::String(text) => write!(out, "{}", Quoted(text)),
            Value::Array(items) => {
                out.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    write!(out, "{}{item}", comma(index))?;
                }
                out.write_char(']')
            }
            Value::Object(members) => {
                out.write_char('{')?;
                for (index, (key, value)) in members.iter().enumerate() {
                    write!(out, "{}{}:{value}", comma(index), Quoted(key))?;
                }
                out.write_char('}')
            }
        }
    }
}

struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' => write!(out, "\\{character}")?,
                '\0'..' ' => write!(out, "\\u{:04x}", u32::from(character))?,
                _ => out.write_char(character)?,
            }
        }
        out.write_char('"')
    }
}

fn main() -> ExitCode {
    common::for_each_file(|text| {
        let value = common::value_or_errors(Json.parse_recovering(text), Vec::new())?;
        Ok(format!("{value}\n"))
    })
}
