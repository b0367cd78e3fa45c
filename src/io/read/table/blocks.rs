//! Delft3D's polygons and land boundaries, and Surfer's blanking files: blocks of points, each under a row that counts them.
//!
//! Delft3D has a name above a row of the count and the number of columns, and comments that start with `*`. Surfer has a row
//! of the count, a flag of 0 or 1, and perhaps a name.

use super::dialect::{Dialect, first_pair, without_comment};
use super::number::{Value, plain_signs};
use super::row::{Gap, Row, is_gap_mark, lies_apart};
use super::scan::Table;
use crate::error::{Result, fail};
use crate::io::read::contents::FileLayout;
use crate::io::text::plain_text;

/// The row above a block.
#[derive(Clone, Copy)]
struct Head {
    row: Row,
    count: usize,
    layout: FileLayout,
    /// Whether it has what no point has: a name in quotes beside it, or Delft3D's comments above.
    is_sure: bool,
    /// Where its points start among all the rows.
    first: usize,
}

/// The table, or nothing if the text is not made of such blocks.
pub(super) fn read(text: &str, dialect: &Dialect) -> Result<Option<Table>> {
    let (mut table, mut heads) = (Table::default(), Vec::<Head>::new());
    let (mut name, mut has_comments) = (None, false);
    for (line, raw) in (1..).zip(text.lines()) {
        let content = plain_signs(without_comment(raw));
        let cells = dialect.separator.split(&content);
        let due = heads.last().filter(|head| table.rows.len() < head.first + head.count);
        if raw.trim_start().starts_with('*') || cells.is_empty() {
            has_comments |= !cells.is_empty();
        } else if let Some(head) = due {
            let Some(row) = point(&cells, line, dialect) else { return miscounted(&heads, &table.rows, Some(line)) };
            if head.layout == FileLayout::Delft3d
                && table.rows.len() == head.first
                && (row.width as f64) < head.row.values[1]
            {
                return miscounted(&heads[..heads.len() - 1], &table.rows, Some(line));
            }
            table.rows.push(Row { gap: if table.rows.len() == head.first { Gap::Block } else { Gap::None }, ..row });
        } else if let Some((head, own_name)) = head(&cells, line, name.is_some(), table.rows.len()) {
            if heads.is_empty() {
                table.found.title = plain_text(own_name.or(name).unwrap_or_default().trim_matches([',', ';', '"']));
            }
            let is_sure =
                if head.layout == FileLayout::Delft3d { has_comments } else { own_name.is_some() && raw.contains('"') };
            heads.push(Head { is_sure, ..head });
            name = None;
        } else if first_pair(&cells) == Some(0) {
            return miscounted(&heads, &table.rows, Some(line));
        } else {
            name = Some(raw);
        }
    }
    let Some((first, last)) = heads.first().zip(heads.last()) else { return Ok(None) };
    if table.rows.len() < last.first + last.count {
        return miscounted(&heads, &table.rows, None);
    }
    let is_closed = |head: &Head| table.rows[head.first].point() == table.rows[head.first + head.count - 1].point();
    let is_sure = first.is_sure || lies_apart(&first.row, &table.rows) || (first.count > 3 && is_closed(first));
    if heads.iter().all(|head| head.count < 2)
        || (heads.len() > 1 && heads.iter().any(|head| head.layout != first.layout))
    {
        return Ok(None);
    }
    // Without the names between them, a polygon of whole numbers can pass for several blocks.
    if !is_sure && (heads.len() == 1 || first.layout == FileLayout::Surfer) {
        let could_be_points = heads.len() == 1 || table.rows.iter().all(is_whole);
        if first.count < 3 || first.row.width > 2 || (first.layout == FileLayout::Surfer && could_be_points) {
            return Ok(None);
        }
        table.found.notices.push(format!(
            "line {} is taken as the count of the points below, as in {}; if it is a point, put a header x y above it",
            first.row.line,
            first.layout.name()
        ));
    }
    table.found.layout = first.layout;
    table.found.notes.push(dialect.describe());
    mark_gaps(&mut table.rows);
    Ok(Some(table))
}

fn is_whole(row: &Row) -> bool {
    row.values.iter().all(|value| value.fract() == 0.0)
}

fn point(cells: &[&str], line: usize, dialect: &Dialect) -> Option<Row> {
    let number =
        |k: usize| if let Value::Number(value) = dialect.spelling.read(cells.get(k)?) { Some(value) } else { None };
    let values = [number(0)?, number(1)?, 0.0, 0.0];
    Some(Row { line, values, width: cells.len(), ..Row::default() })
}

/// The head that these cells are, and the name among them.
fn head<'a>(cells: &[&'a str], line: usize, is_named: bool, first: usize) -> Option<(Head, Option<&'a str>)> {
    let [count, second, rest @ ..] = cells else { return None };
    let (second, beside) =
        second.split_once(char::is_whitespace).map_or((*second, None), |(flag, name)| (flag, Some(name)));
    let (count, second) = (count.parse::<u32>().ok().filter(|&count| count > 0)?, second.parse::<u8>().ok()?);
    // Delft3D may give a third size of 1, which could as well be a beta.
    let has_third = is_named && second > 1 && rest == ["1"];
    let rest = if has_third { &[] } else { rest };
    let name = beside.or(rest.first().copied()).map(str::trim);
    let layout = match second {
        _ if name.is_some_and(|name| name.trim_end_matches('*').parse::<f64>().is_ok()) => return None,
        0 | 1 => FileLayout::Surfer,
        _ if is_named => FileLayout::Delft3d,
        _ => return None,
    };
    let row = Row {
        line,
        values: [count.into(), second.into(), 0.0, 0.0],
        width: 2 + usize::from(has_third),
        ..Row::default()
    };
    Some((Head { row, count: count as usize, layout, is_sure: false, first }, name))
}

/// The rows do not go as the last head says. That is a fault if the file is surely one of blocks, and otherwise it is not one.
fn miscounted(heads: &[Head], rows: &[Row], line: Option<usize>) -> Result<Option<Table>> {
    let Some((first, last)) = heads.first().zip(heads.last()).filter(|_| rows.len() >= 3) else { return Ok(None) };
    let is_told = first.layout == FileLayout::Delft3d && first.is_sure;
    if !(is_told
        || (lies_apart(&first.row, rows)
            && (heads.len() > 1 || !rows.iter().all(is_whole) || first.layout == FileLayout::Delft3d)))
    {
        return Ok(None);
    }
    let found = match line {
        None => format!("only {} follow", rows.len() - last.first),
        Some(line) if rows.len() < last.first + last.count => format!("line {line} among them is no point"),
        Some(line) => format!("line {line} is a further one"),
    };
    fail!(
        Format,
        "line {} counts {} points, but {found}; correct that, or check that the file is not cut short. If line {} is a point, write it with a decimal point",
        last.row.line,
        last.count,
        first.row.line
    )
}

/// Starts a new block at each gap mark, and joins each block to an open one that ends where it starts.
fn mark_gaps(rows: &mut Vec<Row>) {
    let (mut is_after_mark, mut start, mut last) = (false, None, None);
    rows.retain_mut(|row| {
        if is_gap_mark(row) {
            is_after_mark = true;
            return false;
        }
        if std::mem::take(&mut is_after_mark) || row.gap == Gap::Block {
            row.gap = if last == Some(row.point()) && start != last { Gap::None } else { Gap::Block };
        }
        if row.gap == Gap::Block {
            start = Some(row.point());
        }
        last = Some(row.point());
        true
    });
}
