//! Text from files and from the system, made fit for a message or a title.

use std::path::Path;

use crate::error::{Error, ErrorKind, acts};

/// Bytes of a title: VTK's header line holds 256 with its end.
const TITLE_BYTES: usize = 255;

/// One short line, with no character that a terminal, XML or a line-based format would act on.
pub(super) fn plain_text(text: &str) -> String {
    let parts = |c: char| c.is_whitespace() || acts(c) || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    let mut plain = String::new();
    for c in text.split(parts).filter(|word| !word.is_empty()).flat_map(|word| word.chars().chain([' '])) {
        if plain.len() + c.len_utf8() > TITLE_BYTES {
            break;
        }
        plain.push(c);
    }
    plain.truncate(plain.trim_end().len());
    plain
}

pub(super) fn io_error(verb: &str, path: &Path, error: &std::io::Error) -> Error {
    let kind = if error.kind() == std::io::ErrorKind::OutOfMemory { ErrorKind::Limit } else { ErrorKind::Io };
    Error::new(kind, format!("cannot {verb} {}: {error}", path.display()))
}
