//! Outline files. Bytes become text, text becomes rows, and rows become boundaries.

mod airfoil;
mod columns;
mod counts;
mod decode;
mod dialect;
mod geojson;
mod header;
mod loops;
mod number;
mod outline;
mod table;

pub use outline::{FileLayout, Outline, ReadAs};

use crate::error::{Result, fail};
use crate::{Complex64, limits};
use table::{Gap, Table};

/// Characters of a file that a message repeats.
const QUOTED: usize = 60;

/// Reads a list of points from the bytes of a table, in any spelling that [`Outline`] takes.
pub fn parse_points(bytes: &[u8]) -> Result<Vec<Complex64>> {
    check_bytes(bytes.len() as u64)?;
    let mut table = Table::scan(&decode::decode(bytes)?.0)?;
    columns::settle(&mut table)?;
    counts::check(&table.rows)?;
    for row in &table.rows[1..] {
        if let Gap::Text(line) = row.gap {
            fail!(Format, "line {line} is no point; correct it, or start it with # to leave it out");
        }
    }
    Ok(table.rows.iter().map(table::Row::point).collect())
}

fn check_bytes(count: u64) -> Result<()> {
    if count > limits::FILE_BYTES as u64 {
        fail!(
            Limit,
            "the file is larger than the limit of {} MiB; cut out the part that you need",
            limits::FILE_BYTES >> 20
        );
    }
    Ok(())
}

fn check_points(count: usize) -> Result<()> {
    if count > limits::FILE_POINTS {
        fail!(
            Limit,
            "the file holds more than the limit of {} points, lines or properties; cut it down",
            limits::FILE_POINTS
        );
    }
    Ok(())
}

fn check_boundaries(count: usize) -> Result<()> {
    if count > limits::BOUNDARIES {
        fail!(Limit, "the file holds more than the limit of {} boundaries; leave out the smallest", limits::BOUNDARIES);
    }
    Ok(())
}

/// Tries whether the next stage's memory is there, since running out in the middle of it would abort the process.
fn afford(bytes: usize) -> Result<()> {
    crate::control::available(bytes, "reading the file")
}

/// A piece of the file, fit for a message.
fn quote(text: &str) -> String {
    let plain = super::plain_text(text);
    let start: String = plain.chars().take(QUOTED).collect();
    format!("\"{start}{}\"", if start.len() < plain.len() { "..." } else { "" })
}
