//! The rows of numbers in a text, told from its titles, headers, counts and remarks.

use super::airfoil::is_chordwise;
use super::dialect::{Dialect, Separator, first_pair, without_comment};
use super::header::{Header, Names, names};
use super::number::{Value, is_missing, is_number, plain_signs};
use super::row::{Gap, Row};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::io::read::checks::{afford, check_points, quote};
use crate::io::read::contents::Contents;
use crate::io::text::plain_text;

/// Lines with a digit from which the dialect is learnt, and their greatest length.
const SAMPLE: (usize, usize) = (2000, 4096);
/// How far above the first row the header may stand: a row of units and a count may come between.
const HEADER_REACH: usize = 4;
/// Copies of the rows that can exist at once: surfaces side by side are taken apart and joined.
const ROW_COPIES: usize = 5;

#[derive(Clone, Debug, Default)]
pub(in crate::io::read) struct Table {
    pub(super) rows: Vec<Row>,
    /// Whether a header named the columns.
    pub(super) named: bool,
    /// Whether it has what only an airfoil's file has: x/c in the header, or MSES's limits of the domain.
    pub(super) says_airfoil: bool,
    /// Whether a first column of numbers was dropped.
    pub(super) is_indexed: bool,
    /// All that is known before the boundaries are.
    pub(super) found: Contents,
}

impl Table {
    /// Drops the notes below the points, some of whose lines may start with two numbers.
    pub(super) fn drop_notes(&mut self) {
        let is_remarked = |rows: &[Row]| rows.iter().all(|row| row.has_remark);
        let blocks = self.rows.chunk_by(|_, next| next.gap == Gap::None).rev();
        let loose: usize = blocks.take_while(|block| block.len() < 3 || is_remarked(block)).map(<[Row]>::len).sum();
        let from = (self.rows.len() - loose).max(3);
        let Some(first) = (from..self.rows.len()).find(|&k| matches!(self.rows[k].gap, Gap::Text(_))) else { return };
        let (above, below) = self.rows.split_at(first);
        let is_section = is_chordwise(&above.iter().map(Row::point).collect::<Vec<_>>());
        let is_closed = above[0].point() == above[first - 1].point();
        if !above[first - 1].has_remark && (is_section || (below.len() < 3 && (is_closed || is_remarked(below)))) {
            let notice = format!("the numbers from line {} on stand among notes, and are left out", below[0].line);
            self.found.notices.push(notice);
            self.rows.truncate(first);
        }
    }
}

/// Goes down a table's lines, which may come a block at a time.
pub(super) struct Scanner {
    pub(super) dialect: Dialect,
    header: Option<(Header, usize)>,
    /// Whether a number in brackets is just that: an account has no minus signs, and brackets in their place.
    has_brackets: bool,
    /// The lines seen so far, and the last of them that was a row.
    pub(super) lines: usize,
    last_row: Option<usize>,
    gap: Gap,
    /// A line among notes that looks like a damaged row. It is one only if more rows follow.
    suspect: Option<(usize, Error)>,
    /// The first of the rows with dots in place of a number, and how many there are.
    dotted: Option<(usize, usize)>,
    bracketed: Option<usize>,
    /// The last line of text above the rows, if it could be a header of unknown names.
    unknown_names: Option<(usize, usize)>,
}

impl Scanner {
    /// Learns how the table is spelt. A list of points has no betas, whatever its columns are called.
    pub(super) fn new(text: &str, has_betas: bool) -> Result<Self> {
        let lines = text.as_bytes().windows(2).filter(|pair| pair[0] != b'\n' && pair[1] == b'\n').count();
        check_points(lines)?;
        afford(ROW_COPIES * size_of::<Row>() * lines)?;
        let sample =
            text.lines().map(without_comment).filter(|line| line.len() < SAMPLE.1 && line.contains(char::is_numeric));
        let sample: Vec<_> = sample.take(SAMPLE.0).map(plain_signs).collect();
        let dialect = Dialect::detect(&sample.iter().map(AsRef::as_ref).collect::<Vec<_>>());
        let has_minus = |line: &str| line.split_whitespace().any(|word| word.starts_with('-') && is_number(word));
        let has_brackets = dialect.is_aligned() && sample.iter().any(|line| has_minus(line));
        let header = find_header(text, &dialect)?.map(|(header, line)| {
            (if has_betas { header } else { Header { beta: None, upper_left: None, ..header } }, line)
        });
        let (suspect, dotted, bracketed, unknown_names) = Default::default();
        Ok(Self {
            dialect,
            header,
            has_brackets,
            lines: 0,
            last_row: None,
            gap: Gap::None,
            suspect,
            dotted,
            bracketed,
            unknown_names,
        })
    }

    pub(super) fn header_line(&self) -> Option<usize> {
        self.header.map(|(_, line)| line)
    }

    /// The table before any of its rows.
    pub(super) fn table(&self) -> Table {
        let mut table = Table { named: self.header.is_some(), ..Table::default() };
        table.found.notes.push(self.dialect.describe());
        if let Some((header, line)) = self.header {
            table.found.notes.push(format!("header on line {line}"));
            (table.found.space, table.says_airfoil) = (header.space, header.is_per_chord);
        }
        table
    }

    /// Reads the next lines: the rows below the header, and the title above them.
    pub(super) fn fill(&mut self, table: &mut Table, text: &str) -> Result<()> {
        let start = self.header_line().unwrap_or(0);
        for raw in text.lines() {
            self.lines += 1;
            let line = self.lines;
            if raw.trim().is_empty() {
                self.gap = if self.gap == Gap::None { Gap::Blank } else { self.gap };
                continue;
            }
            let content = plain_signs(without_comment(raw));
            let mut cells = self.dialect.separator.split(&content);
            if line > start && !is_totals(&cells) {
                if self.is_dotted(&cells) {
                    self.dotted.get_or_insert((line, 0)).1 += 1;
                    continue;
                }
                let had_brackets = self.has_brackets && take_off_brackets(&mut cells);
                if let Some(mut row) = self.row(&cells, line)? {
                    row.has_remark |= self.header.is_none() && content.trim_end().ends_with(char::is_alphabetic);
                    self.bracketed = self.bracketed.or(had_brackets.then_some(line));
                    if let Some((above, _)) = self.unknown_names.take().filter(|&(_, width)| width == cells.len()) {
                        let taken =
                            "so the first column of numbers is taken as x; if it is y, head the columns y and x";
                        table.found.notices.push(format!("the names on line {above} are not known, {taken}"));
                    }
                    table.rows.push(row);
                    (self.gap, self.last_row) = (Gap::None, Some(line));
                    continue;
                }
                self.gap = self.gap_after(&cells, raw, content.len() < raw.len())?;
            }
            let heading = line != start && self.last_row.is_none() && !matches!(self.gap, Gap::Count(..));
            if heading && !cells.is_empty() && !raw.starts_with("sep=") {
                let are_names = start == 0 && self.dialect.separator != Separator::Spaces && cells.len() == 2;
                self.unknown_names =
                    (are_names && cells.iter().all(|cell| is_one_word(cell))).then_some((line, cells.len()));
                if table.found.title.is_empty() {
                    table.found.title = plain_text(raw.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c)));
                }
            }
        }
        Ok(())
    }

    /// What lies before the next row, after a line that is none.
    fn gap_after(&mut self, cells: &[&str], raw: &str, has_comment: bool) -> Result<Gap> {
        let (line, gap, among_rows) = (self.lines, self.gap, self.last_row.is_some());
        Ok(match (lone_count(cells), gap) {
            (_, Gap::None) if cells.is_empty() && !has_comment => Gap::Blank,
            _ if cells.is_empty() => gap,
            (Some(_), Gap::Count(at, _)) if among_rows => {
                fail!(Format, "line {at} holds one number; give both x and y")
            }
            (Some(count), _) => Gap::Count(line, count),
            _ if self.is_damaged(cells, (among_rows || self.header.is_some()) && gap == Gap::None) => {
                if !among_rows || gap == Gap::None {
                    return Err(damaged(line, raw));
                }
                self.suspect.get_or_insert_with(|| (line, damaged(line, raw)));
                Gap::Text(line)
            }
            (_, Gap::Count(..)) => gap,
            _ => Gap::Text(line),
        })
    }

    pub(super) fn check_suspect(&self, rows: &[Row]) -> Result<()> {
        match &self.suspect {
            Some((line, error)) if rows.last().is_some_and(|row| row.line > *line) => Err(error.clone()),
            _ => Ok(()),
        }
    }

    /// Judges the end of the table.
    pub(super) fn finish(&self, table: &mut Table) -> Result<()> {
        self.check_suspect(&table.rows)?;
        match self.gap {
            _ if self.last_row.is_none() => {
                fail!(Format, "no line holds two numbers; give one point a line, as x and y")
            }
            Gap::Count(line, _) if self.last_row == Some(line - 1) => {
                fail!(
                    Format,
                    "line {line} holds one number; give both x and y, or check that the file is not cut short"
                )
            }
            Gap::Text(line) => table.found.notes.push(format!("text left out up to line {line}")),
            _ => {}
        }
        table.found.notices.extend(self.dotted.map(|(line, count)| match count {
            1 => format!("line {line} has dots in place of a number, and is passed over"),
            _ => format!("{count} lines, from line {line} on, have dots in place of a number, and are passed over"),
        }));
        let in_brackets = |line| format!("numbers in brackets, as on line {line}, are read as if they had none");
        table.found.notices.extend(self.bracketed.map(in_brackets));
        Ok(())
    }

    /// Whether the line is a row of a printed table that has no entry for a station.
    fn is_dotted(&self, cells: &[&str]) -> bool {
        let is_dots = |cell: &str| cell == "…" || (cell.len() > 2 && cell.chars().all(|c| ".-…".contains(c)));
        let has_some = cells.iter().any(|cell| is_dots(cell)) && cells.iter().any(|cell| is_number(cell));
        has_some
            && cells.iter().all(|cell| is_dots(cell) || is_number(cell))
            && self.needed().iter().any(|&k| cells.get(k).is_some_and(|cell| is_dots(cell)))
    }
}

/// Whether a cell could name a column: one word, and perhaps a unit in brackets.
fn is_one_word(cell: &str) -> bool {
    let name = cell.split(['(', '[']).next().unwrap_or_default().trim_end();
    name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Says whether any cell was a number in brackets.
fn take_off_brackets(cells: &mut [&str]) -> bool {
    let mut had_some = false;
    for cell in cells {
        if let Some(inner) =
            cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|inner| is_number(inner))
        {
            (*cell, had_some) = (inner, true);
        }
    }
    had_some
}

fn damaged(line: usize, raw: &str) -> Error {
    let remedy = "correct it, or start the line with # to leave it out";
    Error::new(ErrorKind::Format, format!("line {line}: cannot read a point from {}; {remedy}", quote(raw)))
}

/// Whether the line is a spreadsheet's row of sums.
fn is_totals(cells: &[&str]) -> bool {
    let label = cells.first().map_or("", |cell| cell.trim_end_matches(':'));
    ["total", "totals", "sum", "mean"].iter().any(|word| label.eq_ignore_ascii_case(word))
}

/// The whole number that is all a line holds.
fn lone_count(cells: &[&str]) -> Option<usize> {
    let [cell] = cells else { return None };
    let (whole, fraction) = cell.split_once('.').unwrap_or((cell, ""));
    whole.parse().ok().filter(|_| fraction.bytes().all(|digit| digit == b'0'))
}

/// The header and its line. It may be a comment, as NumPy writes it.
fn find_header(text: &str, dialect: &Dialect) -> Result<Option<(Header, usize)>> {
    let mut above = std::collections::VecDeque::new();
    for (line, raw) in (1..).zip(text.lines()).filter(|(_, raw)| !raw.trim().is_empty()) {
        let content = plain_signs(without_comment(raw));
        let cells = dialect.separator.split(&content);
        if dialect.is_row(&cells) {
            for &(line, raw) in &above {
                let content = plain_signs(raw);
                let uncommented = content.trim_start_matches(['#', '%', '!', '/']);
                match names(dialect.separator.split(uncommented), dialect.separator, cells.len()) {
                    Some(Names::Cartesian(header)) => return Ok(Some((header, line))),
                    Some(Names::Polar) => {
                        fail!(Format, "line {line} names a radius and an angle; convert them to x and y")
                    }
                    Some(Names::Several) => {
                        fail!(Format, "line {line} names several pairs of coordinates; head the pair to use x and y")
                    }
                    None => {}
                }
            }
            break;
        }
        above.push_front((line, raw));
        above.truncate(HEADER_REACH);
    }
    Ok(None)
}

impl Scanner {
    /// The cells that every row must fill.
    pub(super) fn needed(&self) -> [usize; 2] {
        let offset = self.dialect.offset.unwrap_or(0);
        self.header.map_or([offset, offset + 1], |(header, _)| [header.x, header.y])
    }

    fn row(&self, cells: &[&str], line: usize) -> Result<Option<Row>> {
        let cell = |k: usize| cells.get(k).copied().unwrap_or_default();
        let number = |k: usize| match self.dialect.spelling.read(cell(k).trim_end_matches('*')) {
            Value::Number(value) => Ok(Some(value)),
            Value::Text => Ok(None),
            Value::Ambiguous => fail!(
                Format,
                "line {line}: the mark in {} may be decimal or may group thousands; write the numbers with decimal points and no grouping",
                quote(cell(k))
            ),
        };
        let [first, second] = self.needed();
        if ![first, second].iter().all(|&k| is_number(cell(k).trim_end_matches('*'))) {
            return Ok(None);
        }
        let (Some(x), Some(y)) = (number(first)?, number(second)?) else { return Ok(None) };
        let starred =
            cells.iter().any(|cell| cell.strip_suffix('*').is_some_and(|rest| rest.is_empty() || is_number(rest)));
        let mut row = Row { line, gap: self.gap, values: [x, y, 0.0, 0.0], width: 2, starred, has_remark: false };
        let Some((header, _)) = self.header else {
            while let Some(value) = number(first + row.width)? {
                if let Some(slot) = row.values.get_mut(row.width) {
                    *slot = value;
                }
                row.width += 1;
            }
            row.has_remark = cells.len() > first + row.width && !starred;
            return Ok(Some(row));
        };
        if let Some(k) = header.beta.filter(|&k| !cell(k).is_empty()) {
            let Some(beta) = number(k)? else {
                fail!(Format, "line {line}: beta is {}; give 1, -1 or 0", quote(cell(k)))
            };
            (row.values[2], row.width) = (beta, 3);
        }
        if let Some(k) = header.part {
            row.values[3] = cell(k).parse().unwrap_or(0.0);
        }
        if let Some(k) = header.upper_left {
            row.starred |= number(k)? == Some(1.0) || cell(k).eq_ignore_ascii_case("true");
        }
        Ok(Some(row))
    }

    /// Whether a line that is no row was meant as one. A title may hold numbers, so more is suspect right below a row or a header.
    fn is_damaged(&self, cells: &[&str], in_table: bool) -> bool {
        let [x, y] = self.needed().map(|k| cells.get(k).copied().unwrap_or_default());
        let numeric = |cell: &str| {
            let digits = cell.chars().filter(char::is_ascii_digit).count();
            let decimal = cell
                .as_bytes()
                .windows(3)
                .any(|w| w[0].is_ascii_digit() && b".,".contains(&w[1]) && w[2].is_ascii_digit());
            let letters = cell.chars().filter(|c| c.is_alphabetic()).count();
            digits > 0
                && (letters <= 1 && !cell.starts_with(char::is_alphabetic)
                    || decimal && self.dialect.separator != Separator::Spaces)
        };
        let spoilt = |good: &str, bad: &str| {
            is_number(good)
                && (is_missing(bad) || numeric(bad) || bad.split_once(' ').is_some_and(|(_, rest)| is_number(rest)))
        };
        let in_other_dialect = || {
            let words = || {
                cells
                    .iter()
                    .flat_map(|cell| cell.split([' ', '\t', ',', ';', '(', ')']))
                    .filter(|word| !word.is_empty())
            };
            words().count() > 1
                && words().all(is_number)
                && (in_table || words().any(|word| word.trim_end_matches('.').contains('.')))
        };
        let shifted = in_table && first_pair(cells).is_some();
        spoilt(x, y) || spoilt(y, x) || shifted || in_other_dialect()
    }
}
