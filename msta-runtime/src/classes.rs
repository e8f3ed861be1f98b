//! Finds the equivalence class of the character, or the byte, at a position of the input.

/// A packed map from characters or bytes to classes. All numbers are little-endian.
#[derive(Clone, Copy)]
pub struct Classes<'t> {
    /// A `u16` class for each ASCII character of text, or for each of the 256 bytes.
    pub low: &'t [u8],
    /// For the rest of text, ascending from U+0080: a `u32` code point, then the `u16` class of the
    /// characters from there to the next entry.
    pub high: &'t [u8],
}

impl Classes<'_> {
    /// The class at `position` and its width in bytes, or `None` at the end of the input.
    /// Text must be valid UTF-8, and `position` the start of a character.
    #[inline]
    pub fn at(&self, input: &[u8], position: usize) -> Option<(u16, usize)> {
        let byte = *input.get(position)?;
        match self.low.as_chunks().0.get(byte as usize) {
            Some(&class) => Some((u16::from_le_bytes(class), 1)),
            None => Some(search(self.high, &input[position..])),
        }
    }
}

/// The class and width of the character beyond ASCII that `text` starts with.
fn search(high: &[u8], text: &[u8]) -> (u16, usize) {
    let width = text[0].leading_ones() as usize;
    let mut code = u32::from(text[0]) & (0x7f >> width);
    for &byte in &text[1..width] {
        code = code << 6 | u32::from(byte & 0x3f);
    }
    let entries = high.as_chunks::<6>().0;
    let after =
        entries.partition_point(|&[a, b, c, d, ..]| u32::from_le_bytes([a, b, c, d]) <= code);
    let [.., a, b] = entries[after - 1];
    (u16::from_le_bytes([a, b]), width)
}
