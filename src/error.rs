//! The one error type: a kind for programs and a sentence for people.

use std::fmt;

/// What went wrong. Each kind is one `DSM_ERR_*` status of the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A number that is not finite or out of range, or a question that this map cannot answer.
    Argument,
    /// A region that is not one, or does not suit the target or the centre.
    Geometry,
    /// A tolerance that could not be met.
    Accuracy,
    /// A point outside the map's domain.
    Outside,
    /// A count or size past a stated limit or the memory budget.
    Limit,
    /// A callback asked to stop.
    Cancelled,
    /// A file or saved map that cannot be understood.
    Format,
    /// A file that cannot be read or written.
    Io,
    /// A fault in this library.
    Internal,
}

/// A failure, with a sentence that names its cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The result of everything that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: spelt_out(message.into()) }
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// A file's name may hold anything, so what a terminal would act on is written as an escape, such as `\n`.
pub(crate) fn spelt_out(text: String) -> String {
    let spelt = |c: char| if acts(c) { c.escape_default().to_string() } else { c.to_string() };
    if text.contains(acts) { text.chars().map(spelt).collect() } else { text }
}

/// Whether a terminal would act on the character: by breaking the line, turning it round, or taking a command.
pub(crate) fn acts(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Returns an error of the given kind with a formatted message.
macro_rules! fail {
    ($kind:ident, $($message:tt)*) => {
        return Err($crate::error::Error::new($crate::error::ErrorKind::$kind, format!($($message)*)))
    };
}
pub(crate) use fail;
