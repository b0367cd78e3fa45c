//! A plain list of points, of any length.

use std::io::Read;

use super::dialect::{Separator, without_comment};
use super::number::plain_signs;
use super::row::{Gap, Row};
use super::scan::{Scanner, Table};
use super::{columns, counts};
use crate::Complex64;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::io::read::checks::check_bytes;
use crate::io::read::decode::Encoding;
use crate::io::read::foreign;

/// Bytes read at a time, and so the longest line. The first block shows how the table is spelt.
const BLOCK: usize = 1 << 20;

/// Reads a list of points from the bytes of a table, in any spelling that [`Outline`](crate::Outline) takes.
pub fn parse_points(bytes: &[u8]) -> Result<Vec<Complex64>> {
    check_bytes(bytes.len() as u64)?;
    let (mut reader, mut points) = (PointReader::new(bytes)?, Vec::new());
    while let Some(rows) = reader.next_rows()? {
        points.extend(rows.iter().map(|row| row.point));
    }
    Ok(points)
}

/// A point of a list.
#[derive(Clone, Debug)]
pub struct PointRow {
    /// Its x and y.
    pub point: Complex64,
    /// Its line, from 1.
    pub line: usize,
    text: String,
}

/// Reads a table of points a block at a time, so that its length does not matter.
pub struct PointReader<R> {
    input: Blocks<R>,
    scanner: Scanner,
    table: Table,
    header: Option<String>,
    /// The greatest width in the first block, by which the columns were settled.
    width: usize,
    first_rows: Option<Vec<PointRow>>,
    tally: counts::Tally,
}

impl<R: Read> PointReader<R> {
    /// Reads as far as it must to know the table's columns.
    pub fn new(input: R) -> Result<Self> {
        let mut input = Blocks { input, bytes: Vec::new(), encoding: None, has_ended: false };
        let text = input.next()?;
        foreign::refuse_text(&text)?;
        let mut scanner = Scanner::new(&text, false)?;
        let mut table = scanner.table();
        scanner.fill(&mut table, &text)?;
        if input.has_ended || table.rows.is_empty() {
            scanner.finish(&mut table)?;
        }
        let width = table.rows.iter().map(|row| row.width).max().unwrap_or(2);
        columns::settle(&mut table)?;
        let header = scanner.header_line().and_then(|line| text.lines().nth(line - 1)).map(str::to_owned);
        table.rows[0].gap = if let Gap::Text(_) = table.rows[0].gap { Gap::None } else { table.rows[0].gap };
        let mut reader =
            Self { input, scanner, table, header, width, first_rows: None, tally: counts::Tally::default() };
        reader.first_rows = Some(reader.take_rows(&text, 1)?);
        Ok(reader)
    }

    /// The next rows, or nothing at the end.
    pub fn next_rows(&mut self) -> Result<Option<Vec<PointRow>>> {
        if self.first_rows.is_some() || self.input.has_ended {
            return Ok(self.first_rows.take());
        }
        let (text, first_line) = (self.input.next()?, self.scanner.lines + 1);
        self.scanner.fill(&mut self.table, &text)?;
        if self.input.has_ended {
            self.scanner.finish(&mut self.table)?;
        }
        if let Some(row) =
            self.table.rows.iter().find(|row| row.width > self.width || (self.table.is_indexed && row.width < 3))
        {
            fail!(Format, "line {} has other columns than the lines above; correct it, or add a header line", row.line);
        }
        if self.table.is_indexed {
            columns::drop_first(&mut self.table.rows);
        }
        self.take_rows(&text, first_line).map(Some)
    }

    fn take_rows(&mut self, text: &str, first_line: usize) -> Result<Vec<PointRow>> {
        self.scanner.check_suspect(&self.table.rows)?;
        self.tally.add(&self.table.rows, self.input.has_ended)?;
        let lines: Vec<&str> = text.lines().collect();
        let row = |row: Row| match row.gap {
            Gap::Text(line) => fail!(Format, "line {line} is no point; correct it, or start it with # to leave it out"),
            _ => Ok(PointRow { point: row.point(), line: row.line, text: lines[row.line - first_line].to_owned() }),
        };
        self.table.rows.drain(..).map(row).collect()
    }

    /// What was assumed or left out so far, in sentences for people.
    pub fn notices(&self) -> impl Iterator<Item = &str> {
        self.table.found.notices.iter().map(String::as_str)
    }

    /// The header, if there is one, with more names after those of x and y.
    pub fn header_with(&self, names: &[&str]) -> Option<String> {
        let header = self.header.as_deref()?;
        let (comment, cells) = header.split_at(header.len() - header.trim_start_matches(['#', '%', '!', '/']).len());
        Some(comment.to_owned() + &self.insert(cells, names.iter().map(|&name| name.to_owned())))
    }

    /// A row as the file has it, with more numbers after its x and y, spelt as the file spells its own.
    pub fn row_with(&self, row: &PointRow, values: &[f64]) -> String {
        let dialect = &self.scanner.dialect;
        let has_commas = dialect.spelling.decimal_comma() && dialect.separator != Separator::Single(',');
        let spelt =
            |value: &f64| if has_commas { format!("{value:?}").replace('.', ",") } else { format!("{value:?}") };
        self.insert(&row.text, values.iter().map(spelt))
    }

    fn insert(&self, raw: &str, cells: impl Iterator<Item = String>) -> String {
        let (separator, content) = (self.scanner.dialect.separator, plain_signs(without_comment(raw)));
        let mut old = separator.split(&content);
        // A unit in brackets belongs to the name before it.
        let is_unit = |cell: &&str| separator == Separator::Spaces && cell.starts_with(['(', '[']);
        let [x, y] = self.scanner.needed();
        let next = (0..old.len()).filter(|&k| !is_unit(&old[k])).nth(x.max(y) + usize::from(self.table.is_indexed) + 1);
        old.truncate(next.unwrap_or(old.len()));
        let end = old.last().map_or(0, |cell| cell.as_ptr().addr() - content.as_ptr().addr() + cell.len());
        // The plain signs stand for the file's own, character for character.
        let length = content[..end].chars().count() + usize::from(content[end..].starts_with('"'));
        let (before, after) = raw.split_at(raw.char_indices().nth(length).map_or(raw.len(), |(at, _)| at));
        let mark = if let Separator::Single(mark) = separator { mark } else { ' ' };
        cells.fold(before.to_owned(), |line, cell| format!("{line}{mark}{cell}")) + after
    }
}

/// The text of a stream, in whole lines.
struct Blocks<R> {
    input: R,
    /// What has been read and not yet given out.
    bytes: Vec<u8>,
    encoding: Option<Encoding>,
    has_ended: bool,
}

impl<R: Read> Blocks<R> {
    fn next(&mut self) -> Result<String> {
        let read = self.input.by_ref().take(BLOCK as u64).read_to_end(&mut self.bytes);
        self.has_ended =
            read.map_err(|error| Error::new(ErrorKind::Io, format!("cannot read the points: {error}")))? < BLOCK;
        if self.encoding.is_none() {
            foreign::refuse_bytes(&self.bytes)?;
        }
        let encoding = *self.encoding.get_or_insert_with(|| Encoding::of(&self.bytes));
        let Some(length) = (if self.has_ended { Some(self.bytes.len()) } else { encoding.whole_lines(&self.bytes) })
        else {
            fail!(Limit, "a line is longer than the limit of {} MiB; give one point a line", BLOCK >> 20)
        };
        let text = encoding.text(&self.bytes[..length])?.into_owned();
        self.bytes.drain(..length);
        Ok(text)
    }
}
