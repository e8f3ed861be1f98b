//! Turns the names and literals of a grammar into names of Rust that do not clash.

use std::collections::HashSet;

use crate::syntax::is_keyword;

/// A name that is made of a literal or of arguments is cut after so many characters.
const MAX_LENGTH: usize = 60;

#[rustfmt::skip]
const MARKS: [(u8, &str); 37] = [
    (b'!', "Bang"), (b'"', "Quote"), (b'#', "Hash"), (b'$', "Dollar"), (b'%', "Percent"),
    (b'&', "Amp"), (b'\'', "Apostrophe"), (b'(', "LParen"), (b')', "RParen"), (b'*', "Star"),
    (b'+', "Plus"), (b',', "Comma"), (b'-', "Minus"), (b'.', "Dot"), (b'/', "Slash"),
    (b':', "Colon"), (b';', "Semicolon"), (b'<', "Lt"), (b'=', "Eq"), (b'>', "Gt"),
    (b'?', "Question"), (b'@', "At"), (b'[', "LBracket"), (b'\\', "Backslash"), (b']', "RBracket"),
    (b'^', "Caret"), (b'_', "Underscore"), (b'`', "Backtick"), (b'{', "LBrace"), (b'|', "Pipe"),
    (b'}', "RBrace"), (b'~', "Tilde"), (b' ', "Space"), (b'\t', "Tab"), (b'\n', "Lf"),
    (b'\r', "Cr"), (0, "Nul"),
];

/// `if_stmt`, `IF_STMT` and `ifStmt` all become `IfStmt`.
pub(super) fn camel_case(name: &str) -> String {
    let mut camel = String::new();
    for (index, word) in name.split('_').enumerate() {
        // Nothing else would part the words. And a combining mark cannot start a name.
        let has_no_case = |it: char| !(it.is_ascii() || it.is_lowercase() || it.is_uppercase());
        if index > 0 && word.starts_with(has_no_case) {
            camel.push('_');
        }
        let mut letters = word.chars();
        camel.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        match word.contains(char::is_lowercase) {
            true => camel.extend(letters),
            false => camel.extend(letters.flat_map(char::to_lowercase)),
        }
    }
    camel
}

/// Words become CamelCase, ASCII marks get their names, and any other byte is `X` and its code.
pub(super) fn of_literal(bytes: &[u8]) -> String {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let mut name = String::new();
    for run in bytes.chunk_by(|one, next| is_in_word(one) && is_in_word(next)) {
        if run.iter().any(u8::is_ascii_alphanumeric) {
            name += &camel_case(&String::from_utf8_lossy(run));
            continue;
        }
        for byte in run {
            match MARKS.iter().find(|(mark, _)| mark == byte) {
                Some((_, mark)) => name += mark,
                None => name += &format!("X{byte:02x}"),
            }
        }
    }
    shortened(name)
}

pub(super) fn shortened(name: String) -> String {
    name.chars().take(MAX_LENGTH).collect()
}

/// The names that are taken among the variants of one enum, or the items of one module or `impl`.
pub(super) struct Namespace(HashSet<String>);

impl Namespace {
    pub fn new(reserved: &[&str]) -> Namespace {
        Namespace(reserved.iter().map(|&name| name.to_owned()).collect())
    }

    /// Takes `wanted` if it is free, or else that with `suffix`, or else that with a number too.
    /// The suffix goes in front of what could not start a name.
    pub fn claim(&mut self, wanted: &str, suffix: &str) -> String {
        let mut name = match wanted.starts_with(|it: char| !it.is_ascii_digit()) {
            true => wanted.to_owned(),
            false => format!("{suffix}{wanted}"),
        };
        let stem = format!("{name}{suffix}");
        for number in 1.. {
            let has_no_raw_form = matches!(&*name, "self" | "Self" | "super" | "crate" | "_");
            if !has_no_raw_form && self.0.insert(name.clone()) {
                break;
            }
            name = if number == 1 { stem.clone() } else { format!("{stem}{number}") };
        }
        if is_keyword(&name) { format!("r#{name}") } else { name }
    }
}
