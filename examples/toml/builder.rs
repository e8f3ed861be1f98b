//! Puts headers and pairs together into one tree, by TOML's rule that nothing is defined twice.

use std::borrow::Cow;
use std::collections::btree_map::Entry;
use std::mem;

use super::tree::{Entries, Key, Origin, Table, Value};

/// The most keys on the way from the root to a value. Dotted keys nest tables without using the
/// parse stack, so `%max_depth` alone does not bound the depth of the tree.
const MAX_KEYS: usize = 256;

#[derive(Default)]
pub struct Builder<'a> {
    /// The table that pairs go to. It stays out of `root` until the next header, so that a pair
    /// need not look for it.
    current: Entries<'a>,
    /// Where `current` belongs.
    section: Section<'a>,
    root: Entries<'a>,
    /// The number of keys in the last header and in the pairs that have begun but not ended.
    depth: usize,
}

#[derive(Default)]
enum Section<'a> {
    #[default]
    Root,
    Header(Key<'a>),
    /// After an error. Its pairs are checked against each other, and then dropped.
    Unknown,
}

impl<'a> Builder<'a> {
    /// Handles `[key]`.
    pub fn open_table(&mut self, key: Key<'a>) -> Result<(), String> {
        let parent = self.begin_section(&key)?;
        match parent.entry(key.last.clone()).or_insert_with(|| empty_table(Origin::Implied)) {
            Value::Table(table) if table.origin == Origin::Implied => {
                table.origin = Origin::Header;
                self.current = mem::take(&mut table.entries);
            }
            other => return Err(already_defined(&key.last, other)),
        }
        self.begin_pairs(key);
        Ok(())
    }

    /// Handles `[[key]]`.
    pub fn append_table(&mut self, key: Key<'a>) -> Result<(), String> {
        let parent = self.begin_section(&key)?;
        let table = empty_table(Origin::Header);
        match parent.entry(key.last.clone()) {
            Entry::Vacant(place) => _ = place.insert(Value::Array(vec![table])),
            Entry::Occupied(place) => match place.into_mut() {
                Value::Array(items) if made_by_headers(items) => items.push(table),
                other => return Err(already_defined(&key.last, other)),
            },
        }
        self.begin_pairs(key);
        Ok(())
    }

    pub fn begin_pair(&mut self, key: &Key) -> Result<(), String> {
        self.depth += key.parts().count();
        check_depth(self.depth)
    }

    pub fn end_pair(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        self.depth -= key.parts().count();
        match key.parents.iter().try_fold(&mut self.current, enter_by_dot)?.entry(key.last) {
            Entry::Vacant(place) => _ = place.insert(value),
            Entry::Occupied(place) => return Err(already_defined(place.key(), place.get())),
        }
        Ok(())
    }

    /// Sends pairs to a new table. Returns the outer one, for `end_inline_table` to put back.
    pub fn begin_inline_table(&mut self) -> Entries<'a> {
        mem::take(&mut self.current)
    }

    pub fn end_inline_table(&mut self, outer: Entries<'a>) -> Value<'a> {
        let entries = mem::replace(&mut self.current, outer);
        Value::Table(Table { entries, origin: Origin::Inline })
    }

    /// Forgets the table that pairs go to, so that no pair is taken for the repeat of one in it.
    pub fn lose_track(&mut self) {
        (self.current, self.section, self.depth) = (Entries::new(), Section::Unknown, 0);
    }

    pub fn finish(&mut self) -> Result<Entries<'a>, String> {
        self.end_section()?;
        Ok(mem::take(&mut self.root))
    }

    /// Returns the table in which the last part of a header's key belongs.
    fn begin_section(&mut self, key: &Key<'a>) -> Result<&mut Entries<'a>, String> {
        self.end_section()?;
        check_depth(key.parts().count())?;
        key.parents.iter().try_fold(&mut self.root, enter_by_header)
    }

    fn begin_pairs(&mut self, header: Key<'a>) {
        self.depth = header.parts().count();
        self.section = Section::Header(header);
    }

    /// Moves `current` to its place in the tree.
    fn end_section(&mut self) -> Result<(), String> {
        let pairs = mem::take(&mut self.current);
        match mem::replace(&mut self.section, Section::Unknown) {
            Section::Root => self.root = pairs,
            Section::Header(key) => *key.parts().try_fold(&mut self.root, enter_by_header)? = pairs,
            Section::Unknown => {}
        }
        self.depth = 0;
        Ok(())
    }
}

fn check_depth(keys: usize) -> Result<(), String> {
    if keys > MAX_KEYS {
        return Err(format!("tables are nested too deeply: the limit is {MAX_KEYS} keys"));
    }
    Ok(())
}

/// Follows one part of a header. In an array of tables it leads to the latest.
fn enter_by_header<'t, 'a>(
    entries: &'t mut Entries<'a>,
    name: &Cow<'a, str>,
) -> Result<&'t mut Entries<'a>, String> {
    let value = entries.entry(name.clone()).or_insert_with(|| empty_table(Origin::Implied));
    let kind = describe(value);
    let latest = match value {
        Value::Array(items) => items.last_mut(),
        other => Some(other),
    };
    match latest {
        Some(Value::Table(table)) if table.origin != Origin::Inline => Ok(&mut table.entries),
        _ => Err(format!("a header cannot add to {name:?}, which is {kind}")),
    }
}

/// Follows one part of the dotted key of a pair.
fn enter_by_dot<'t, 'a>(
    entries: &'t mut Entries<'a>,
    name: &Cow<'a, str>,
) -> Result<&'t mut Entries<'a>, String> {
    let value = entries.entry(name.clone()).or_insert_with(|| empty_table(Origin::Dotted));
    let kind = describe(value);
    match value {
        Value::Table(Table { entries, origin: origin @ (Origin::Implied | Origin::Dotted) }) => {
            *origin = Origin::Dotted;
            Ok(entries)
        }
        _ => Err(format!("a dotted key cannot add to {name:?}, which is {kind}")),
    }
}

fn empty_table<'a>(origin: Origin) -> Value<'a> {
    Value::Table(Table { entries: Entries::new(), origin })
}

/// Tells an array that `[[a]]` made from one that `a = […]` made.
fn made_by_headers(items: &[Value]) -> bool {
    matches!(items.last(), Some(Value::Table(table)) if table.origin == Origin::Header)
}

fn already_defined(name: &str, value: &Value) -> String {
    format!("{name:?} is already {}", describe(value))
}

fn describe(value: &Value) -> &'static str {
    match value {
        Value::String(_) => "a string",
        Value::Integer(_) => "an integer",
        Value::Float(_) => "a float",
        Value::Bool(_) => "a boolean",
        Value::Datetime(_) => "a date or time",
        Value::Array(items) if made_by_headers(items) => "an array of tables",
        Value::Array(_) => "an inline array",
        Value::Table(table) => match table.origin {
            Origin::Implied => "a table",
            Origin::Header => "a table with its own header",
            Origin::Dotted => "a table made by dotted keys",
            Origin::Inline => "an inline table",
        },
    }
}
