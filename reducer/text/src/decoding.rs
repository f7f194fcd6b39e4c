//! Decoding source text as people save it.

use std::io::Read;

/// The largest source file that is read, in bytes.
pub const MAX_SOURCE_BYTES: usize = 128 << 20;

/// What to tell the user when a parser meets `character`, if it shows that [`decode`] failed.
pub fn encoding_advice(character: char) -> Option<&'static str> {
    matches!(character, '\0' | char::REPLACEMENT_CHARACTER)
        .then_some("this is not UTF-8 text; save the file as UTF-8")
}

/// Reads and [decodes](decode) a source, refusing one over [`MAX_SOURCE_BYTES`].
pub fn read(reader: impl Read) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    let most = MAX_SOURCE_BYTES as u64 + 1;
    reader.take(most).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_SOURCE_BYTES {
        let limit = crate::with_units(MAX_SOURCE_BYTES);
        let message = format!("it is larger than the limit of {limit}");
        return Err(std::io::Error::new(
            std::io::ErrorKind::FileTooLarge,
            message,
        ));
    }
    Ok(decode(&bytes))
}

/// Decodes UTF-8, UTF-16 or UTF-32, drops a byte-order mark, and ends every line with `\n`.
///
/// Bytes that are not UTF-8 become U+FFFD, which does no harm in a comment and is an error elsewhere.
/// No code page is guessed: the byte that is `ë` in one is `λ` in another.
///
/// ```
/// use lamgraph_text::decode;
/// assert_eq!(decode(b"\xFF\xFEx\0\r\0\n\0"), "x\n");
/// assert_eq!(decode(b"-- caf\xE9"), "-- caf\u{FFFD}");
/// ```
pub fn decode(bytes: &[u8]) -> String {
    let mut text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        _ if looks_like_utf16(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if looks_like_utf16(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}

/// Source text is largely ASCII, so with no mark UTF-16 shows as zeros in every other byte.
fn looks_like_utf16(bytes: &[u8], high_byte: usize) -> bool {
    let sample = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(256)];
    let is_ascii = |unit: &&[u8; 2]| unit[high_byte] == 0 && unit[1 - high_byte] != 0;
    sample.iter().filter(is_ascii).count() * 3 > sample.len()
}

fn utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        match chunk.invalid() {
            [] => {}
            // The no-break space of every Windows and ISO code page for an alphabet.
            [0xA0] => text.push('\u{A0}'),
            _ => text.push(char::REPLACEMENT_CHARACTER),
        }
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let decoded = char::decode_utf16(units.iter().copied().map(unit));
    characters(decoded.map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    characters(units.iter().map(|&at| char::from_u32(unit(at))), rest)
}

/// What is damaged or cut short stays visible, so that a parser can point at it.
fn characters(decoded: impl Iterator<Item = Option<char>>, rest: &[u8]) -> String {
    decoded
        .chain((!rest.is_empty()).then_some(None))
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}
