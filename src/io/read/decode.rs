//! From a file's bytes to text.

use std::borrow::Cow;

use super::checks::afford;
use crate::error::{Result, fail};

/// Windows-1252's characters for the bytes 0x80 to 0x9F. The rest of it is Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{FFFD}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{FFFD}', 'Ž', '\u{FFFD}', '\u{FFFD}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{FFFD}', 'ž', 'Ÿ',
];

/// Bytes that are looked at to tell UTF-16 without a mark, and binary data, from text.
const SNIFF: usize = 4096;
/// The memory for decoding, in sizes of the file: the text may grow, and is copied to tidy it.
const TEXT_COPIES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Utf8,
    /// Digits are the same in every legacy code page, so taking them all for Windows-1252 can only misspell a title.
    Legacy,
    /// Little-endian, or not.
    Utf16(bool),
    Utf32(bool),
}

impl Encoding {
    /// The encoding of a file that starts with these bytes.
    pub(super) fn of(bytes: &[u8]) -> Self {
        let head = &bytes[..bytes.len().min(SNIFF)];
        let mostly_zero = |from| 4 * head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count() > head.len();
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] => Self::Utf32(true),
            [0, 0, 0xFE, 0xFF, ..] => Self::Utf32(false),
            [0xFF, 0xFE, ..] => Self::Utf16(true),
            [0xFE, 0xFF, ..] => Self::Utf16(false),
            _ if mostly_zero(0) != mostly_zero(1) => Self::Utf16(mostly_zero(1)),
            _ if std::str::from_utf8(bytes).is_ok() => Self::Utf8,
            _ => Self::Legacy,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Legacy => "a legacy code page",
            Self::Utf16(_) => "UTF-16",
            Self::Utf32(_) => "UTF-32",
        }
    }

    /// The text, with `\n` as its only line end.
    pub(super) fn text(self, bytes: &[u8]) -> Result<Cow<'_, str>> {
        afford(TEXT_COPIES * bytes.len())?;
        let text = match self {
            Self::Utf8 | Self::Legacy => std::str::from_utf8(bytes).map_or_else(|_| legacy(bytes), Cow::Borrowed),
            Self::Utf16(little) => utf16(bytes, if little { u16::from_le_bytes } else { u16::from_be_bytes })?,
            Self::Utf32(little) => utf32(bytes, if little { u32::from_le_bytes } else { u32::from_be_bytes }),
        };
        let controls = text.chars().take(SNIFF).filter(|&c| c.is_ascii_control() && !c.is_ascii_whitespace()).count();
        if controls > 2 + bytes.len().min(SNIFF) / 32 {
            fail!(Format, "the file holds binary data; give a text table of x and y, an airfoil file or GeoJSON");
        }
        Ok(tidy(text))
    }

    /// The length of the whole lines that the bytes start with, if there is one. A last `\r` may be half a line end.
    pub(super) fn whole_lines(self, bytes: &[u8]) -> Option<usize> {
        let (width, low) = match self {
            Self::Utf8 | Self::Legacy => (1, 0),
            Self::Utf16(little) => (2, usize::from(!little)),
            Self::Utf32(little) => (4, 3 * usize::from(!little)),
        };
        let is =
            |unit: &[u8], end: u8| unit.iter().enumerate().all(|(k, &byte)| byte == if k == low { end } else { 0 });
        let units = || bytes.chunks_exact(width);
        let last = units().rposition(|unit| is(unit, b'\n'));
        Some(
            (last.or_else(|| units().take(units().len().saturating_sub(1)).rposition(|unit| is(unit, b'\r')))? + 1)
                * width,
        )
    }
}

/// A whole file's text, and its encoding.
pub(super) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Encoding)> {
    let encoding = Encoding::of(bytes);
    Ok((encoding.text(bytes)?, encoding))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>> {
    let (pairs, rest) = bytes.as_chunks();
    if !rest.is_empty() {
        fail!(Format, "the file is UTF-16 but ends in the middle of a character; save it again");
    }
    let chars = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)));
    Ok(chars.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Keeps what is UTF-8, as in a file that two editors have worked on.
fn legacy(bytes: &[u8]) -> Cow<'static, str> {
    let letter = |&byte: &u8| *WINDOWS_1252.get(usize::from(byte).wrapping_sub(0x80)).unwrap_or(&char::from(byte));
    bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(letter))).collect()
}

/// One kind of line end, and no byte-order marks, wherever joining files has left them.
fn tidy(text: Cow<'_, str>) -> Cow<'_, str> {
    const INVISIBLE: [char; 3] = ['\u{FEFF}', '\u{200B}', '\x1A'];
    if !text.contains('\r') && !INVISIBLE.iter().any(|&c| text.contains(c)) {
        return text;
    }
    let mut tidy = String::with_capacity(text.len());
    let mut after_return = false;
    for c in text.chars().filter(|c| !INVISIBLE.contains(c)) {
        if !(after_return && c == '\n') {
            tidy.push(if c == '\r' { '\n' } else { c });
        }
        after_return = c == '\r';
    }
    Cow::Owned(tidy)
}
