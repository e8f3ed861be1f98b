//! The values of a TOML document. Keys and strings borrow from the input wherever they can.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::datetime::Datetime;

pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Bool(bool),
    Datetime(Datetime),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
}

pub type Entries<'a> = BTreeMap<Cow<'a, str>, Value<'a>>;

pub struct Table<'a> {
    pub entries: Entries<'a>,
    pub origin: Origin,
}

/// How a table came to be, which decides what may still be added to it.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// As `a` in `[a.b]`. It has yet to be defined, by a header or by dotted keys.
    Implied,
    /// As `[a]` or `[[a]]`. Later headers may add tables to it.
    Header,
    /// As `a` in `a.b = 1`. Later headers may add tables to it, and dotted keys anything.
    Dotted,
    /// As `a = {}`. It is complete.
    Inline,
}

/// In `a.b.c`, the parents are `a` and `b`. A key without dots allocates nothing.
pub struct Key<'a> {
    pub parents: Vec<Cow<'a, str>>,
    pub last: Cow<'a, str>,
}

impl<'a> Key<'a> {
    pub fn parts(&self) -> impl Iterator<Item = &Cow<'a, str>> {
        self.parents.iter().chain([&self.last])
    }
}
