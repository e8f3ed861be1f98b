//! Writes a document as the JSON of the toml-test suite. There each value but an array or a table
//! is tagged with its type, as in `{"type":"integer","value":"1"}`.

use std::fmt::{self, Display, Formatter, Write};

use super::datetime::Datetime;
use super::tree::{Entries, Value};

pub struct Object<'a>(pub &'a Entries<'a>);

impl Display for Object<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_char('{')?;
        for (index, (key, value)) in self.0.iter().enumerate() {
            write!(out, "{}\"{}\":{}", comma(index), Escaped(key), Tagged(value))?;
        }
        out.write_char('}')
    }
}

struct Tagged<'a>(&'a Value<'a>);

impl Display for Tagged<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mut tag = |kind: &str, value: &dyn Display| {
            write!(out, r#"{{"type":"{kind}","value":"{value}"}}"#)
        };
        match self.0 {
            Value::String(text) => tag("string", &Escaped(text)),
            Value::Integer(integer) => tag("integer", integer),
            Value::Float(float) => tag("float", &shortest(*float)),
            Value::Bool(truth) => tag("bool", truth),
            Value::Datetime(moment) => match moment {
                Datetime::Offset(date, time, offset) => {
                    tag("datetime", &format_args!("{date}T{time}{offset}"))
                }
                Datetime::Local(date, time) => {
                    tag("datetime-local", &format_args!("{date}T{time}"))
                }
                Datetime::Date(date) => tag("date-local", date),
                Datetime::Time(time) => tag("time-local", time),
            },
            Value::Array(items) => {
                out.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    write!(out, "{}{}", comma(index), Tagged(item))?;
                }
                out.write_char(']')
            }
            Value::Table(table) => Object(&table.entries).fmt(out),
        }
    }
}

fn comma(index: usize) -> &'static str {
    if index == 0 { "" } else { "," }
}

/// Writes a float with an exponent only if that is shorter: `300`, but `1e+06`.
fn shortest(float: f64) -> String {
    let plain = float.to_string().to_lowercase();
    let with_exponent = format!("{float:e}").split_once('e').and_then(|(digits, exponent)| {
        Some(format!("{digits}e{:+03}", exponent.parse::<i32>().ok()?))
    });
    with_exponent.filter(|text| text.len() < plain.len()).unwrap_or(plain)
}

struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(out, "\\{character}"),
            '\n' => out.write_str("\\n"),
            '\0'..' ' => write!(out, "\\u{:04x}", u32::from(character)),
            _ => out.write_char(character),
        })
    }
}
