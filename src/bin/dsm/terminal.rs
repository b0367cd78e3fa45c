//! What the command says on standard error.

use std::fmt::Display;
use std::io::{IsTerminal, Write, stderr};

/// The text with whatever a terminal would act on written as an escape. A file's name may hold anything.
pub fn harmless(text: impl Display) -> String {
    let acts = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.to_string().chars().map(|c| if acts(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// Writes one line. A terminal that has gone is no reason to stop.
pub fn say(text: impl Display) {
    let _ = writeln!(stderr(), "dsm: {}", harmless(text));
}

pub fn warn(text: impl Display) {
    say(format_args!("warning: {text}"));
}

/// Rewrites the line of progress.
pub fn status(text: &str) {
    let _ = write!(stderr(), "\r{text:50}\r");
}

/// Clears the line of progress, whatever came of the build.
pub fn finish<T>(built: T) -> T {
    if stderr().is_terminal() {
        status("");
    }
    built
}
