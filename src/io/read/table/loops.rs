//! From the rows of a table to closed boundaries.

use super::airfoil::{are_surfaces, as_airfoil, is_chordwise, join_surfaces};
use super::row::{Gap, Row, crosses, distance, longest_step};
use super::scan::Table;
use super::{counts, section};
use crate::error::{Result, fail};
use crate::io::read::checks::check_boundaries;
use crate::io::read::contents::{Contents, FileLayout, Place, Ring, Space};
use crate::io::read::marks::{self, Marked};

/// Ends this close, relative to the size of their loop, are one point that was computed twice.
const ROUNDING: f64 = 1e-12;
/// A run of points is a loop left open if the way back is at most this many of its longest steps.
const CLOSING_STEPS: f64 = 2.0;
/// A way back of this many of the longest steps, after this many points, may be no edge at all.
const WIDE_OPEN: (f64, usize) = (5.0, 8);

/// The boundaries of a table whose columns are settled.
pub(in crate::io::read) fn outline(mut table: Table) -> Result<Contents> {
    if table.found.layout != FileLayout::Table {
        drop_short_blocks(&mut table);
    } else if let Some(upper) = counts::take_lednicer(&mut table) {
        return surfaces(table, upper, FileLayout::Lednicer);
    } else {
        take_counts(&mut table)?;
    }
    let marked = table.rows.iter().any(|row| row.beta() != 0.0);
    if let Some(split) = second_surface(&table.rows).filter(|_| !marked) {
        return surfaces(table, split, FileLayout::Surfaces);
    }
    let mut contents = table.found;
    let loops = boundaries(&table.rows)?;
    for &rows in &loops {
        // A hole that has shrunk to a point is for a repair to leave out.
        let is_speck = !contents.rings.is_empty() && rows[0].gap == Gap::Blank && longest_step(rows) == 0.0;
        if rows.len() < 3 && !is_speck {
            fail!(Format, "line {}: a boundary needs at least 3 points, and this one has {}", rows[0].line, rows.len());
        }
        let mark = |row: &Row| Marked { point: row.point(), line: row.line, beta: row.beta(), starred: row.starred };
        marks::add(&mut contents, rows.iter().map(mark))?;
        contents.rings.push(ring(rows));
    }
    if loops.is_empty() {
        fail!(Format, "the file holds no boundary of 3 points or more; give one point a line, as x and y");
    }
    section::pick_out(&mut contents, table.says_airfoil);
    let mut polygons = loops.iter().zip(&contents.rings).filter(|(_, ring)| !ring.airfoil).map(|(rows, _)| rows);
    if marked {
        contents.layout = FileLayout::Gridgen;
    } else if let Some(rows) = polygons.find(|rows| rows.len() >= WIDE_OPEN.1 && is_wide_open(rows)) {
        contents.notices.push(format!(
            "line {} lies far from line {}, and a straight edge joins them; if that is right, repeat the first point at the end, and if these are a channel's banks, give --banks",
            rows[rows.len() - 1].line,
            rows[0].line
        ));
    }
    Ok(contents)
}

/// The open lines of a table, of which the caller expects `wanted`. A blank line parts two only if there should be two.
pub(in crate::io::read) fn lines(mut table: Table, wanted: usize) -> Result<Contents> {
    if table.found.layout == FileLayout::Table {
        take_counts(&mut table)?;
    }
    let goes_on = |_: &Row, next: &Row| next.gap == Gap::None || (next.gap == Gap::Blank && wanted == 1);
    check_boundaries(table.rows.chunk_by(goes_on).count())?;
    Ok(Contents { rings: table.rows.chunk_by(goes_on).map(ring).collect(), ..table.found })
}

fn ring(rows: &[Row]) -> Ring {
    Ring::of(rows.iter().enumerate().map(|(index, row)| (row.point(), Place::new(row.line, index))))
}

fn is_wide_open(rows: &[Row]) -> bool {
    distance(&rows[0], &rows[rows.len() - 1]) > WIDE_OPEN.0 * longest_step(rows)
}

fn take_counts(table: &mut Table) -> Result<()> {
    counts::remove(table)?;
    take_numeric_title(table);
    counts::Tally::default().add(&table.rows, true)
}

/// Surfer and Delft3D also hold single points and short lines.
fn drop_short_blocks(table: &mut Table) {
    let blocks = || table.rows.chunk_by(|_, next| next.gap == Gap::None);
    if let Some(first) = blocks().find(|block| block.len() < 3) {
        table.found.notices.push(format!("blocks of fewer than 3 points, as on line {}, are left out", first[0].line));
        table.rows = blocks().filter(|block| block.len() >= 3).flatten().copied().collect();
    }
}

/// The airfoil whose second surface starts at row `split`.
fn surfaces(table: Table, split: usize, layout: FileLayout) -> Result<Contents> {
    let (mut contents, line) = (table.found, table.rows[split].line);
    if contents.space != Space::Unknown || contents.layout != FileLayout::Table {
        fail!(
            Format,
            "line {line} starts a second open line beside the first; if they are a channel's banks, give --banks"
        );
    }
    let ring = Ring { airfoil: true, ..ring(&join_surfaces(&table.rows[..split], &table.rows[split..])) };
    if !is_chordwise(&ring.points) && as_airfoil(&ring.points).is_none() {
        contents.doubts.push(format!(
            "the two lines that part at line {line} are taken for an airfoil's surfaces; if they are a channel's banks, give --banks"
        ));
    }
    Ok(Contents { rings: vec![ring], layout, ..contents })
}

/// An airfoil's name may be a bare number, such as 2412.
fn take_numeric_title(table: &mut Table) {
    let Some(Gap::Count(1, name)) = table.rows.first().map(|row| row.gap) else { return };
    let points: Vec<_> = table.rows.iter().map(Row::point).collect();
    if name.abs_diff(points.len()) > 1 && !(100..1000).contains(&name) && as_airfoil(&points).is_some() {
        table.found.title = format!("{name:04}");
        table.rows[0].gap = Gap::None;
    }
}

/// Where the second surface starts: at the longest step, which goes back along the whole chord.
fn second_surface(rows: &[Row]) -> Option<usize> {
    let step = |&k: &usize| distance(&rows[k - 1], &rows[k]);
    let longest = (1..rows.len()).max_by(|a, b| step(a).total_cmp(&step(b)))?;
    let (upper, lower) = rows.split_at(longest);
    let unbroken = |rows: &[Row]| rows[1..].iter().all(|row| matches!(row.gap, Gap::None | Gap::Blank));
    (are_surfaces(upper, lower) && unbroken(upper) && unbroken(lower)).then_some(longest)
}

/// Splits the rows where a loop returns to its first point, and at gaps between loops that were left open.
fn boundaries(rows: &[Row]) -> Result<Vec<&[Row]>> {
    let mut found = Vec::new();
    // The rows from `open` to `at` have not closed yet; `block` is where the last gap among them was.
    let (mut open, mut block, mut at) = (0, 0, 0);
    // The last row that differs from the one before: a first point that is only repeated closes nothing.
    let mut moved = 0;
    while at < rows.len() {
        if rows[at].gap != Gap::None {
            block = at;
        }
        if at > 0 && rows[at].point() != rows[at - 1].point() {
            moved = at;
        }
        let closed = [open, block].into_iter().find(|&start| moved > start && closes(rows, start, at));
        at += 1;
        if let Some(start) = closed {
            split_open(&rows[open..start], &mut found)?;
            found.push(joined(&rows[start..at])?);
            (open, block) = (at, at);
            check_boundaries(found.len())?;
        }
    }
    split_open(&rows[open..], &mut found)?;
    check_boundaries(found.len())?;
    Ok(found)
}

/// Whether row `at` is the last of a loop that starts at `start` and repeats its first point.
fn closes(rows: &[Row], start: usize, at: usize) -> bool {
    let reach = distance(&rows[start], &rows[(start + at) / 2]);
    let home = |row: &Row| distance(row, &rows[start]) <= ROUNDING * reach;
    at >= start + 3 && home(&rows[at]) && rows.get(at + 1).is_none_or(|next| !home(next) || next.gap != Gap::None)
}

/// Rows with gaps and no repeated first point are one boundary or several, and only their shape says which.
fn split_open<'a>(rows: &'a [Row], found: &mut Vec<&'a [Row]>) -> Result<()> {
    let blocks = || rows.chunk_by(|_, next| next.gap == Gap::None);
    let (Some(first), second) = (blocks().next(), blocks().nth(1)) else { return Ok(()) };
    let Some(second) = second.filter(|_| blocks().all(|block| block.len() >= 3)) else {
        found.push(joined(rows)?);
        return Ok(());
    };
    let way_back = |block: &[Row]| distance(&block[block.len() - 1], &block[0]);
    let closing: f64 = blocks().map(way_back).sum();
    let bridging: f64 = blocks().zip(blocks().cycle().skip(1)).map(|(a, b)| distance(&a[a.len() - 1], &b[0])).sum();
    let crossed = crosses(rows, first.len() - 1) || crosses(rows, rows.len() - 1);
    let nested = encloses(first, second) || encloses(second, first);
    let loops = blocks().all(|block| way_back(block) <= CLOSING_STEPS * longest_step(block));
    let counted = blocks().all(|block| matches!(block[0].gap, Gap::Count(..) | Gap::Block));
    if counted || (loops && (nested || crossed || 2.0 * closing < bridging)) {
        found.extend(blocks());
    } else if !crossed && bridging <= closing {
        found.push(joined(rows)?);
    } else {
        fail!(
            Format,
            "line {}: it is not clear whether a new boundary starts here; end each boundary by repeating its first point, or remove the gap above this line, or give --banks for two open lines",
            second[0].line
        );
    }
    Ok(())
}

/// The rows as one boundary. Blank lines may lie among them, but text could be a damaged point.
fn joined(rows: &[Row]) -> Result<&[Row]> {
    for row in &rows[1..] {
        if let Gap::Text(line) | Gap::Count(line, _) = row.gap {
            fail!(
                Format,
                "line {line} is no point, yet lies inside a boundary; correct it, or start it with # to leave it out"
            );
        }
    }
    Ok(rows)
}

/// Whether the ends and the middle of `inner` lie inside `outer`.
fn encloses(outer: &[Row], inner: &[Row]) -> bool {
    [0, inner.len() / 2, inner.len() - 1].into_iter().all(|k| {
        let arms = || outer.iter().map(|row| row.point() - inner[k].point());
        let turns = || arms().zip(arms().cycle().skip(1)).map(|(a, b)| (a.conj() * b).arg());
        turns().all(|turn| turn.abs() < std::f64::consts::PI) && turns().sum::<f64>().abs() > std::f64::consts::PI
    })
}
