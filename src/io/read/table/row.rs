//! A line of numbers, and the geometry of a run of them.

use crate::Complex64;
use crate::geometry::Bounds;

/// What programs write as both x and y to part two lines: Delft3D's own mark, and others that could also be points.
const GAP_MARKS: (f64, [f64; 4]) = (999.999, [999.0, 9999.0, 99999.0, 9999.999]);

/// What comes before a row.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Gap {
    #[default]
    None,
    Blank,
    /// The end of a block, in a format that has them.
    Block,
    /// A line of text, by its number.
    Text(usize),
    /// A line, by its number, that holds only this whole number.
    Count(usize, usize),
}

/// A line of numbers. Under a header they are x, y, beta and the boundary's number; otherwise they are in the file's order.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Row {
    pub(super) line: usize,
    pub(super) gap: Gap,
    /// Zero past `width`.
    pub(super) values: [f64; 4],
    pub(super) width: usize,
    pub(super) starred: bool,
    /// Whether words follow the numbers.
    pub(super) has_remark: bool,
}

impl Row {
    /// The point, once the columns are settled.
    pub(super) fn point(&self) -> Complex64 {
        Complex64::new(self.values[0], self.values[1])
    }

    pub(super) fn beta(&self) -> f64 {
        self.values[2]
    }
}

pub(super) fn distance(a: &Row, b: &Row) -> f64 {
    (a.point() - b.point()).norm()
}

pub(super) fn longest_step(rows: &[Row]) -> f64 {
    rows.windows(2).map(|pair| distance(&pair[0], &pair[1])).fold(0.0, f64::max)
}

/// Whether the step from row `k` to the next, or back to the first, crosses another.
pub(super) fn crosses(rows: &[Row], k: usize) -> bool {
    let step = |k: usize| [rows[k].point(), rows[(k + 1) % rows.len()].point()];
    let straddles = |[a, b]: [Complex64; 2], [c, d]: [Complex64; 2]| {
        ((b - a).conj() * (c - a)).im * ((b - a).conj() * (d - a)).im < 0.0
    };
    (0..rows.len()).any(|other| straddles(step(k), step(other)) && straddles(step(other), step(k)))
}

/// Whether the row is one of the gap marks that no point is likely to be.
pub(super) fn is_sure_gap_mark(row: &Row) -> bool {
    row.values[0] == row.values[1] && (row.values[0].abs() - GAP_MARKS.0).abs() < 1e-4
}

pub(super) fn is_gap_mark(row: &Row) -> bool {
    is_sure_gap_mark(row) || (row.values[0] == row.values[1] && GAP_MARKS.1.contains(&row.values[0].abs()))
}

pub(super) fn bounds<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Bounds {
    Bounds::of(rows.into_iter().filter(|row| !is_gap_mark(row)).map(Row::point))
}

/// Whether a row lies far from the box round some points, or beyond it in both x and y.
pub(super) fn lies_apart(row: &Row, rows: &[Row]) -> bool {
    let (z, bounds) = (row.point(), bounds(rows));
    let is_beyond =
        !(bounds.low.re..=bounds.high.re).contains(&z.re) && !(bounds.low.im..=bounds.high.im).contains(&z.im);
    bounds.distance_squared(z).sqrt() > bounds.diagonal() * if is_beyond { 0.5 } else { 3.0 }
}
