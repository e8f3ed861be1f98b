//! Decodes a file. Whatever its encoding and line ends were, afterwards it is UTF-8 with `\n`.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

/// The size of the largest file that is read, in MiB.
const MAX_MEBIBYTES: u64 = 16;

/// A range of bytes in [`SourceText::text`].
pub type Span = Range<usize>;

/// The text that messages point into: a file, or the sentence of `msta try`.
pub struct SourceText {
    pub path: String,
    pub text: String,
    /// Set if the file was saved in a way that rustc does not read as the command does.
    pub unlike_rust: Option<&'static str>,
    line_starts: Vec<usize>,
}

impl SourceText {
    pub fn open(path: &Path) -> io::Result<SourceText> {
        let bytes = read_limited(File::open(path)?)?;
        Ok(SourceText::new(&path.to_string_lossy(), &bytes))
    }

    pub fn new(path: &str, bytes: &[u8]) -> SourceText {
        let decoded = decode(bytes);
        // Ctrl-Z ends a text file in DOS.
        let bare = decoded.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let text = bare.replace("\r\n", "\n");
        let unlike_rust = if decoded.as_bytes() != bytes {
            Some("this file is not in UTF-8, so rustc refuses it")
        } else {
            text.contains('\r').then_some("this file has a lone CR, which ends no line for rustc")
        };
        SourceText { unlike_rust, ..SourceText::of_text(path, text.replace('\r', "\n")) }
    }

    pub fn of_text(path: &str, text: String) -> SourceText {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = [0].into_iter().chain(after_breaks).collect();
        SourceText { path: printable(path), text, unlike_rust: None, line_starts }
    }

    /// The path without its folders.
    pub fn file_name(&self) -> &str {
        Path::new(&self.path).file_name().and_then(|name| name.to_str()).unwrap_or(&self.path)
    }

    /// The line that holds this offset, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The column of this offset, counted from 1 and in characters.
    pub fn column(&self, offset: usize) -> usize {
        self.text[self.line_starts[self.line(offset) - 1]..offset].chars().count() + 1
    }

    /// `span`, widened to whole lines.
    pub fn lines_around(&self, span: Span) -> Span {
        let end = self.line_starts.get(self.line(span.end)).copied();
        self.line_starts[self.line(span.start) - 1]..end.unwrap_or(self.text.len())
    }
}

/// Reads to the end, unless that is too far.
pub fn read_limited(input: impl Read) -> io::Result<Vec<u8>> {
    let limit = MAX_MEBIBYTES * 1024 * 1024;
    let mut bytes = Vec::new();
    input.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(io::Error::other(format!("it is larger than {MAX_MEBIBYTES} MiB")));
    }
    Ok(bytes)
}

/// As [`printable`], and escapes each byte that is not UTF-8.
pub fn printable_bytes(bytes: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in bytes.utf8_chunks() {
        shown += &printable(chunk.valid());
        shown.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    shown
}

/// Escapes the control characters, which a terminal would obey, and the characters that change the
/// direction of writing.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control()
            || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Tells the encoding from the byte-order mark. If there is none, zero bytes at the start reveal
/// UTF-16 or UTF-32, because a grammar starts with an ASCII character.
fn decode(bytes: &[u8]) -> String {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, _, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8_or_latin1(bytes),
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().map(|&chunk| unit(chunk));
    units.map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&chunk| unit(chunk)).collect();
    String::from_utf16_lossy(&units)
}

/// Reads each byte that is not valid UTF-8 as Latin-1. Old grammars have passed through many
/// editors, so one file may hold both encodings.
fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}
