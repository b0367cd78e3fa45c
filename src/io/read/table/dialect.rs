//! How the lines of a table fall into cells.

use super::number::{Spelling, is_number, is_spreadsheet_error, is_unit};

/// Cells of a line that are looked at: more than any export of points has.
const WIDEST: usize = 256;

/// What stands between cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Spaces,
    /// One character, so that a cell may be empty or hold spaces.
    Single(char),
}

/// The separator and the spelling of numbers in one table.
pub(super) struct Dialect {
    pub(super) separator: Separator,
    pub(super) spelling: Spelling,
    /// The cell where most rows have their first two numbers side by side; those before it are labels or empty.
    pub(super) offset: Option<usize>,
}

impl Dialect {
    /// The dialect in which most of the lines hold two numbers side by side, or else two numbers at all.
    pub(super) fn detect(lines: &[&str]) -> Self {
        use Separator::{Single, Spaces};
        let split = |separator: Separator| lines.iter().map(move |line| (line, separator.split(line)));
        let score = |&separator: &Separator| {
            let rows = split(separator).filter(|(_, cells)| has_two_numbers(cells));
            let rows: Vec<_> = rows.map(|(line, cells)| (line.matches('\t').count(), first_pair(&cells))).collect();
            let pairs = || rows.iter().filter(|row| row.1.is_some());
            // Tabs that only align columns vary in number; a spreadsheet's do not.
            let aligning = separator == Single('\t') && pairs().zip(pairs().skip(1)).any(|(a, b)| a.0 != b.0);
            match commonest(rows.iter().filter_map(|row| row.1)).map_or(0, |(_, count)| count) {
                _ if aligning => (0, 0),
                0 => (0, rows.len()),
                pairs => (pairs, 0),
            }
        };
        // On a tie the later wins: `1,5;2,5` and `1,5 2,5` have decimal commas.
        let candidates = [Single(','), Spaces, Single('|'), Single('\t'), Single(';')];
        let separator = candidates.into_iter().max_by_key(score).unwrap_or(Spaces);

        let offset = commonest(split(separator).filter_map(|(_, cells)| first_pair(&cells))).map(|(offset, _)| offset);
        let mut dialect = Self { separator, spelling: Spelling::default(), offset };
        let cells = split(separator).map(|(_, cells)| cells).filter(|cells| dialect.is_row(cells));
        dialect.spelling = Spelling::learn(cells.flatten(), separator == Single(';'));
        dialect
    }

    /// Whether the cells have numbers where most rows do.
    pub(super) fn is_row(&self, cells: &[&str]) -> bool {
        first_pair(cells) == self.offset && has_two_numbers(cells)
    }

    /// Whether the cells stand in columns, as in a printed table.
    pub(super) fn is_aligned(&self) -> bool {
        matches!(self.separator, Separator::Spaces | Separator::Single('\t'))
    }

    pub(super) fn describe(&self) -> String {
        let separator = match self.separator {
            Separator::Single(';') => "semicolons",
            Separator::Single('\t') => "tabs",
            Separator::Single(',') => "commas",
            Separator::Single(_) => "bars",
            Separator::Spaces => "spaces",
        };
        format!("separated by {separator}{}", if self.spelling.decimal_comma() { ", decimal commas" } else { "" })
    }
}

impl Separator {
    /// The line's cells, without quotes and padding, and without empty cells at its end.
    pub(super) fn split(self, line: &str) -> Vec<&str> {
        let line = without_brackets(line);
        let mut cells = Vec::new();
        let mut rest = Some(line);
        while let Some(text) = rest.filter(|_| cells.len() < WIDEST) {
            let text = text.trim_start_matches(|c: char| c.is_whitespace() && self != Self::Single(c));
            let quoted = text.strip_prefix('"').and_then(|inner| inner.find('"')).map_or(0, |end| end + 2);
            let end = text[quoted..].char_indices().find(|&(_, c)| self.is(c));
            rest = end.map(|(at, c)| &text[quoted + at + c.len_utf8()..]);
            let cell = text[..end.map_or(text.len(), |(at, _)| quoted + at)].trim().trim_matches('"').trim();
            match self {
                Self::Single(_) => cells.push(cell),
                Self::Spaces if is_unit(cell) && cells.last().is_some_and(|&before| is_number(before)) => {}
                Self::Spaces => cells
                    .extend(run_together(cell).map_or([Some(cell), None], |pair| pair.map(Some)).into_iter().flatten()),
            }
        }
        cells.truncate(WIDEST);
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        if let Some(last) = cells.last_mut() {
            *last = without_remark(last);
        }
        cells
    }

    fn is(self, c: char) -> bool {
        self == Self::Single(c) || (self == Self::Spaces && c.is_whitespace())
    }
}

/// The line up to its comment.
pub(super) fn without_comment(line: &str) -> &str {
    let starts = |&(at, c): &(usize, char)| match c {
        '#' => !is_spreadsheet_error(&line[at..]) && !line[..at].ends_with('"'),
        '%' | '!' => at == 0 || line[..at].ends_with(char::is_whitespace),
        ';' => at == 0 && !line[1..].contains(';') && line[1..].trim_start().starts_with(char::is_alphabetic),
        '/' => line[at..].starts_with("//"),
        '`' => line[at..].starts_with("```"),
        _ => false,
    };
    &line[..line.char_indices().find(starts).map_or(line.len(), |(at, _)| at)]
}

/// The least of the commonest offsets, and how often it comes.
fn commonest(offsets: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut votes = [0; WIDEST];
    offsets.for_each(|offset| votes[offset] += 1);
    votes.into_iter().enumerate().rev().filter(|&(_, count)| count > 0).max_by_key(|&(_, count)| count)
}

fn has_two_numbers(cells: &[&str]) -> bool {
    cells.iter().filter(|cell| is_number(cell.trim_end_matches('*'))).nth(1).is_some()
}

/// Where two numbers first stand side by side.
pub(super) fn first_pair(cells: &[&str]) -> Option<usize> {
    cells.windows(2).position(|pair| pair.iter().all(|cell| is_number(cell.trim_end_matches('*'))))
}

/// A row of a matrix in a program's source, such as `[1, 2],` or `1 2;`, without its punctuation.
fn without_brackets(line: &str) -> &str {
    const BRACKETS: [char; 6] = ['(', '[', '{', ')', ']', '}'];
    let line = line.trim_end().trim_end_matches([';', ',']);
    let inner = line.trim_matches(|c| BRACKETS.contains(&c) || c == ' ');
    let wrapped = line.trim_start().starts_with(&BRACKETS[..3]) && line.ends_with(&BRACKETS[3..]);
    if wrapped && !inner.contains(BRACKETS) { inner } else { line }
}

/// Two numbers of a fixed-width format whose minus sign took the space between them.
fn run_together(cell: &str) -> Option<[&str; 2]> {
    let at = 1 + cell.as_bytes().windows(2).position(|pair| pair[0].is_ascii_digit() && pair[1] == b'-')?;
    let pair = [&cell[..at], &cell[at..]];
    pair.iter().all(|half| half.contains('.') && is_number(half)).then_some(pair)
}

/// The number in a last cell such as `2.5 inlet`. One or two letters may be a unit or a compass point, and stay.
fn without_remark(cell: &str) -> &str {
    let is_word =
        |text: &str| text.trim_start_matches([' ', '\t', '(']).chars().take_while(|c| c.is_alphabetic()).count() > 2;
    match cell.split_once(char::is_whitespace) {
        Some((number, remark)) if is_word(remark) && is_number(number) && !is_number(cell) => number,
        _ => cell,
    }
}
