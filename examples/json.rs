//! JSON as RFC 8259 defines it, to a tree that borrows from the input. Prints each file compactly.
//!
//!     cargo run --example json -- examples/samples/planets.json

mod common;

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter, Write};
use std::process::ExitCode;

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

    %token <Value<'input>> NUMBER "number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"
        => { |text| number(text)? }
    %token <Cow<'input, str>> STRING "string" = r#""([^"\\\x00-\x1F]|\\.)*""#
        => { |text| unescape(&text[1..text.len() - 1])? }
    %skip r"[ \t\r\n]+"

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

fn unescape(text: &str) -> Result<Cow<'_, str>, String> {
    if !text.contains('\\') {
        return Ok(Cow::Borrowed(text));
    }
    let (mut unescaped, mut rest) = (String::new(), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let mut characters = escape.chars();
        let letter = characters.next().ok_or("this string ends in a `\\`")?;
        rest = characters.as_str();
        unescaped.push_str(plain);
        unescaped.push(match letter {
            '"' | '\\' | '/' => letter,
            'b' => '\u{8}',
            'f' => '\u{c}',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => take_character(&mut rest)?,
            _ => return Err(format!("unknown escape `\\{}`", letter.escape_debug())),
        });
    }
    Ok(Cow::Owned(unescaped + rest))
}

/// Takes what follows a `\u`: one UTF-16 unit, or the two of a surrogate pair.
fn take_character(rest: &mut &str) -> Result<char, String> {
    let first = take_unit(rest)?;
    let mut second = None;
    if let (0xD800..0xDC00, Some(after)) = (first, rest.strip_prefix("\\u")) {
        *rest = after;
        second = Some(take_unit(rest)?);
    }
    let character = char::decode_utf16([first].into_iter().chain(second)).next();
    character
        .and_then(Result::ok)
        .ok_or_else(|| format!("`\\u{first:04X}` is half of a surrogate pair"))
}

fn take_unit(rest: &mut &str) -> Result<u16, &'static str> {
    let digits = rest.get(..4).filter(|digits| !digits.starts_with('+'));
    let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
    let unit = unit.ok_or("`\\u` needs four hexadecimal digits")?;
    *rest = &rest[4..];
    Ok(unit)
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
    common::for_each_file(|text| Ok(format!("{}\n", Json.parse(text)?)))
}
