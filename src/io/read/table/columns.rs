//! Which columns of a table hold x, y and beta.

use super::airfoil::are_surfaces;
use super::row::{Gap, Row, is_gap_mark};
use super::scan::Table;
use crate::error::{Result, fail};
use crate::io::read::marks::is_turn;

/// Stations that a table of ordinates needs before its shape means anything.
const FEWEST_STATIONS: usize = 8;

/// Leaves x, y and beta as the values of every row.
pub(super) fn settle(table: &mut Table) -> Result<()> {
    if table.named {
        part_by(&mut table.rows, 3);
    } else {
        drop_domain(table);
        level_gap_marks(&mut table.rows);
        drop_index(table)?;
        if !unfold_ordinates(table) {
            settle_third(table)?;
        }
    }
    Ok(())
}

/// Whether a column could be gridgen's beta, which adds up to 4, or to −4 if it was counted the other way round.
fn adds_up(rows: &[Row], column: usize) -> bool {
    let open = match rows {
        [first, .., last] if first.values == last.values => &rows[1..],
        _ => rows,
    };
    let values = || open.iter().map(|row| row.values[column]);
    values().all(|beta| beta.abs() <= 2.0) && (values().sum::<f64>().abs() - 4.0).abs() < 0.01
}

/// MSES puts the four limits of its flow domain under the title.
fn drop_domain(table: &mut Table) {
    if let [first, rest @ ..] = &table.rows[..] {
        let [left, right, bottom, top] = first.values;
        if first.width >= 4 && left < right && bottom < top && rest.len() > 2 && rest.iter().all(|row| row.width == 2) {
            table.found.notes.push(format!("domain limits on line {} left out", first.line));
            table.rows.remove(0);
            table.says_airfoil = true;
        }
    }
}

/// A gap mark may fill every column. Its further ones become those of the row above, so that they say nothing.
fn level_gap_marks(rows: &mut [Row]) {
    for k in 1..rows.len() {
        if is_gap_mark(&rows[k]) && rows[k].beta() == rows[k].values[0] {
            (rows[k].values[2], rows[k].width) = (rows[k - 1].beta(), rows[k - 1].width);
        }
    }
}

/// The rows, less a first one of two numbers, which may be a count.
fn body(rows: &[Row]) -> &[Row] {
    let counts = |row: &Row| row.width == 2 && row.values.iter().all(|value| value.fract() == 0.0);
    &rows[usize::from(rows.len() > 3 && counts(&rows[0]))..]
}

/// Puts a gap wherever a column changes, if it numbers boundaries and not points.
fn part_by(rows: &mut [Row], column: usize) {
    let same = |a: &Row, b: &Row| a.values[column] == b.values[column];
    if rows.chunk_by(same).all(|part| part.len() >= 3) {
        for first in rows.chunk_by_mut(same).skip(1).map(|part| &mut part[0]).filter(|row| row.gap == Gap::None) {
            first.gap = Gap::Blank;
        }
    }
}

/// Drops a first column that numbers the points or their boundaries.
fn drop_index(table: &mut Table) -> Result<()> {
    let rows = body(&table.rows);
    let steps = || {
        rows.windows(2)
            .filter(|pair| pair[1].gap == Gap::None && pair[1].values[0] != rows[0].values[0])
            .map(|pair| pair[1].values[0] - pair[0].values[0])
    };
    let whole = rows.iter().all(|row| {
        row.width > 2 && row.values[0].fract() == 0.0 && row.values[0] >= 0.0 && !(row.starred && row.width == 3)
    });
    let constant = rows.iter().all(|row| row.values[2] == rows[0].values[2]);
    let counting = rows.len() > 2 && steps().all(|step| step == 1.0) && steps().count() + 1 >= rows.len() * 2 / 3;
    let rising = rows.windows(2).all(|pair| pair[0].values[0] <= pair[1].values[0]);
    let beta = adds_up(rows, 2) && rows.iter().all(|row| row.width == 3 && is_turn(row.values[2]));
    if whole && counting && beta && !constant {
        fail!(
            Format,
            "line {}: the columns may be index, x, y or x, y, beta; add a header line that names them",
            rows[0].line
        );
    }
    let turns = rows.iter().all(|row| is_turn(row.values[2]));
    if whole
        && !constant
        && (counting || (rising && !turns && !adds_up(rows, 2) && surfaces_side_by_side(rows).is_none()))
    {
        table.found.notes.push("index column".into());
        part_by(&mut table.rows, 0);
        drop_first(&mut table.rows);
        table.is_indexed = true;
    }
    Ok(())
}

pub(super) fn drop_first(rows: &mut [Row]) {
    for row in rows.iter_mut().filter(|row| row.width > 2) {
        row.values = [row.values[1], row.values[2], row.values[3], 0.0];
        row.width -= 1;
    }
}

/// The two surfaces of a table of x, upper y, lower y, or of x and y for each.
fn surfaces_side_by_side(rows: &[Row]) -> Option<[Vec<Row>; 2]> {
    let width = rows.first()?.width;
    if !(3..=4).contains(&width) || rows.len() < FEWEST_STATIONS || rows.iter().any(|row| row.width != width) {
        return None;
    }
    let surface = |[x, y]: [usize; 2]| -> Vec<Row> {
        rows.iter().map(|row| Row { values: [row.values[x], row.values[y], 0.0, 0.0], width: 2, ..*row }).collect()
    };
    let surfaces = [[0, 1], if width == 3 { [0, 2] } else { [2, 3] }].map(surface);
    let one_way = |rows: &[Row]| {
        rows.is_sorted_by(|a, b| a.values[0] < b.values[0]) || rows.is_sorted_by(|a, b| a.values[0] > b.values[0])
    };
    let level = rows.iter().all(|row| is_turn(row.values[width - 1]));
    (!level
        && surfaces.iter().all(|rows| one_way(&rows[1..rows.len() - 1]))
        && are_surfaces(&surfaces[0], &surfaces[1]))
    .then_some(surfaces)
}

/// Puts surfaces that stand side by side one under the other.
fn unfold_ordinates(table: &mut Table) -> bool {
    let Some([upper, mut lower]) = surfaces_side_by_side(&table.rows) else { return false };
    lower[0].gap = Gap::Blank;
    table.rows = [upper, lower].concat();
    table.found.notes.push("surfaces side by side".into());
    true
}

/// Keeps a third column that is beta, and drops one that is the same height throughout.
fn settle_third(table: &mut Table) -> Result<()> {
    let rows = body(&table.rows);
    let Some(wide) = rows.iter().find(|row| row.width > 2).copied() else { return Ok(()) };
    let ragged = rows.iter().any(|row| row.width == 2);
    let turns = rows.iter().all(|row| is_turn(row.beta()));
    let constant = rows.iter().all(|row| row.width == 3 && row.beta() == wide.beta());
    let flags = rows.iter().all(|row| row.width <= 4 && [0.0, 1.0].contains(&row.values[3]));
    let narrow = rows.iter().any(|row| row.width < 4);
    let sparse = ragged && rows.iter().all(|row| row.beta().abs() <= 2.0);
    if flags && (adds_up(rows, 2) || (!constant && narrow && (turns || sparse || rows.iter().any(|row| row.starred)))) {
        table.rows.iter_mut().for_each(|row| row.starred |= row.values[3] == 1.0);
    } else if constant {
        table.found.notes.push("constant third column left out".into());
        table.rows.iter_mut().for_each(|row| row.values[2] = 0.0);
    } else {
        let odd = rows.iter().find(|row| row.width > 3 || !is_turn(row.beta())).unwrap_or(&wide);
        fail!(
            Format,
            "line {} holds more than two numbers, and which are x and y is not clear; add a header line such as \"x y depth\", and do not use commas both in and between numbers",
            odd.line
        );
    }
    Ok(())
}
