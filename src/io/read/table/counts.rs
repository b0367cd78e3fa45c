//! Rows that count the points below them, and rows that only part two boundaries.

use super::airfoil::are_surfaces;
use super::row::{Gap, Row, bounds, crosses, distance, is_gap_mark, is_sure_gap_mark, lies_apart, longest_step};
use super::scan::Table;
use crate::error::{Result, fail};

/// A row this many steps away from its neighbours is no point of their boundary.
const STRAY: f64 = 3.0;
/// The same, for a row that matches no count: it takes more to call a file cut short.
const FAR_STRAY: f64 = 10.0;
/// From this many points on, the length of a step says what belongs to the boundary.
const MANY: usize = 8;
/// A pair such as 999 999 is a gap mark if it lies outside the other points by this share of their extent.
const OUTLYING: f64 = 0.75;

/// Takes Lednicer's row of two counts off the table, and returns the first of them.
pub(super) fn take_lednicer(table: &mut Table) -> Option<usize> {
    let (first, rest) = table.rows.split_first()?;
    let [upper, lower] = whole_numbers(first)?;
    let (upper_rows, lower_rows) = rest.split_at_checked(upper)?;
    (lower_rows.len() == lower && are_surfaces(upper_rows, lower_rows)).then(|| {
        table.rows.remove(0);
        upper
    })
}

/// Removes the rows that are counts or breaks, and leaves a gap for each.
pub(super) fn remove(table: &mut Table) -> Result<()> {
    let rows = &mut table.rows;
    let others = bounds(rows.iter());
    let is_outlying = |row: &Row| others.distance_squared(row.point()).sqrt() > OUTLYING * others.diagonal();
    // A drawing may well reach to 999, but hardly to −999 at just one point.
    let is_lowest = |row: &Row| row.values[0] < others.low.re.min(others.low.im).min(0.0);
    let is_break = |row: &Row| is_sure_gap_mark(row) || (is_gap_mark(row) && (is_outlying(row) || is_lowest(row)));
    if let Some(row) = rows.iter().find(|row| is_gap_mark(row)) {
        if is_break(row) {
            table.found.notes.push(format!("gap mark on line {}", row.line));
        } else {
            let doubt = "is taken as a point; if it marks a gap, put a blank line in its place";
            table.found.notices.push(format!("line {} {doubt}", row.line));
        }
    }
    let (mut kept, mut at) = (0, 0);
    // Where the next count may stand: after a gap, or after the points that the last one counted.
    let mut expected = 0;
    let mut carried = None;
    while at < rows.len() {
        let row = rows[at];
        let heads = at == expected || (at > expected && row.gap != Gap::None);
        if is_break(&row) {
            carried = Some(Gap::Blank);
        } else if let Some(count) = if heads { count_in(&rows[at..], at == 0, &mut table.found.notices)? } else { None }
        {
            if at == 0 {
                table.found.notes.push(format!("count on line {}", row.line));
            }
            (carried, expected) = (Some(Gap::Count(row.line, count)), at + 1 + count);
        } else {
            rows[kept] = Row { gap: carried.take().unwrap_or(row.gap), ..row };
            kept += 1;
        }
        at += 1;
    }
    rows.truncate(kept);
    Ok(())
}

/// Checks each count against the rows from it to the next count, as they come.
#[derive(Default)]
pub(super) struct Tally {
    /// The first and the latest of those rows, their number, and their number up to the first gap.
    counted: Option<([Row; 2], usize, Option<usize>)>,
}

impl Tally {
    pub(super) fn add(&mut self, rows: &[Row], are_last: bool) -> Result<()> {
        for row in rows {
            if let Gap::Count(..) = row.gap {
                self.settle()?;
                self.counted = Some(([*row; 2], 1, None));
            } else if let Some(([_, last], length, first_block)) = &mut self.counted {
                *first_block = first_block.or((row.gap != Gap::None).then_some(*length));
                (*last, *length) = (*row, *length + 1);
            }
        }
        if are_last { self.settle() } else { Ok(()) }
    }

    fn settle(&mut self) -> Result<()> {
        if let Some(([first, last], length, first_block)) = self.counted.take()
            && let Gap::Count(line, count) = first.gap
            && ![length, length - usize::from(first.point() == last.point()), first_block.unwrap_or(length)]
                .contains(&count)
        {
            fail!(
                Format,
                "line {line} holds only the number {count}, but {length} points follow; correct the count, or give both x and y"
            );
        }
        Ok(())
    }
}

fn whole_numbers(row: &Row) -> Option<[usize; 2]> {
    let whole = |value: f64| (value.fract() == 0.0 && (0.0..1e9).contains(&value)).then_some(value as usize);
    Some([whole(row.values[0])?, whole(row.values[1])?]).filter(|_| row.beta() == 0.0)
}

/// The count in the first row, if that is a count and a flag (`550 0`) and no point.
fn count_in(rows: &[Row], opens_file: bool, notices: &mut Vec<String>) -> Result<Option<usize>> {
    let (row, rest) = (&rows[0], &rows[1..]);
    let Some([count, flag]) = whole_numbers(row).filter(|&[count, _]| count > 2) else { return Ok(None) };
    // Only the rows up to the next gap or count are looked at, so that no row is looked at often.
    let near = if opens_file { rest } else { &rest[..rest.len().min(count + 1)] };
    let block =
        near.chunk_by(|_, next| next.gap == Gap::None).next().filter(|_| opens_file || rest[0].gap == Gap::None);
    let Some(block) = block else { return Ok(None) };
    let block = if opens_file && count == rest.len() { rest } else { block };
    let followed = |next: &Row| whole_numbers(next).is_some_and(|[_, other]| other == flag);
    let matches = flag <= 3 && (count == block.len() || block.get(count).is_some_and(followed));
    let points = if matches { &block[..count] } else { block };
    let (first, last) = (&points[0], &points[points.len() - 1]);
    let steps = distance(row, first).min(distance(row, last)) / longest_step(points).max(distance(first, last));
    if !matches {
        if opens_file
            && points.len() >= MANY
            && steps > FAR_STRAY
            && (flag > 2 || count > rest.len() / 2)
            && is_far(row, rest)
        {
            fail!(
                Format,
                "line {}: {count} and {flag} look like counts, but {} points follow; correct the counts, or check that the file is not cut short",
                row.line,
                rest.len()
            );
        }
        return Ok(None);
    }
    let tangled = || [0, count].into_iter().any(|k| crosses(&rows[..=count], k));
    let stray = steps > if count >= MANY { STRAY } else { FAR_STRAY };
    if stray
        || (count == block.len() && lies_apart(row, points))
        || (steps > 0.0 && (first.point() == last.point() || tangled()))
    {
        return Ok(Some(count));
    }
    let whole = points.iter().all(|row| row.values.iter().all(|value| value.fract() == 0.0));
    let like_the_rest = steps < STRAY / 2.0 && (count >= MANY || whole);
    if !like_the_rest && steps > 0.0 && count == block.len() {
        fail!(
            Format,
            "line {}: {count} and {flag} may be a point or the count of the points below; delete the line if it is a count, or else repeat it after the last point",
            row.line
        );
    }
    if opens_file && steps > 0.0 && count == block.len() && count < MANY {
        notices
            .push(format!("line {} is taken as a point; if it is the count of the points below, delete it", row.line));
    }
    Ok(None)
}

/// Whether the row lies far outside all the others.
fn is_far(row: &Row, rest: &[Row]) -> bool {
    let reach = rest.iter().map(|other| distance(&rest[0], other)).fold(0.0, f64::max);
    distance(row, &rest[0]) > STRAY * reach
}
