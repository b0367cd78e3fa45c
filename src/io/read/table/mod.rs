//! Tables of numbers. `scan` or `blocks` finds the rows, `columns` says which are x and y, and `loops` parts them into
//! boundaries, of which `section` picks out the airfoils.

mod airfoil;
mod blocks;
mod columns;
mod counts;
mod dialect;
mod header;
mod loops;
mod number;
mod points;
mod row;
mod scan;
mod section;

pub(super) use loops::{lines, outline};
pub use points::{PointReader, PointRow, parse_points};
pub(super) use scan::Table;

/// The rows of a text, each with x, y and beta.
pub(super) fn read(text: &str) -> crate::Result<Table> {
    let mut scanner = scan::Scanner::new(text, true)?;
    let has_header =
        scanner.header_line().and_then(|line| text.lines().nth(line - 1)).is_some_and(|line| !line.starts_with('*'));
    if !has_header && let Some(table) = blocks::read(text, &scanner.dialect)? {
        return Ok(table);
    }
    let mut table = scanner.table();
    scanner.fill(&mut table, text)?;
    table.drop_notes();
    scanner.finish(&mut table)?;
    columns::settle(&mut table)?;
    Ok(table)
}
