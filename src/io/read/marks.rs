//! gridgen's beta: which points are corners of the image, and which of them comes first.

use super::contents::Contents;
use crate::Complex64;
use crate::error::{Result, fail};
use crate::geometry::rings::signed_area;

/// A point of a boundary whose file has betas.
#[derive(Clone, Copy)]
pub(super) struct Marked {
    pub(super) point: Complex64,
    pub(super) line: usize,
    pub(super) beta: f64,
    /// gridgen's `*`, for the upper left corner.
    pub(super) starred: bool,
}

pub(super) fn is_turn(beta: f64) -> bool {
    [-1.0, 0.0, 1.0].contains(&beta)
}

/// Adds one boundary's marked points and their turns, anticlockwise from the first corner.
///
/// gridgen's `*` marks the upper left corner, so the first corner, which goes to 0, is the next one anticlockwise.
pub(super) fn add(contents: &mut Contents, ring: impl Iterator<Item = Marked> + Clone) -> Result<()> {
    let mut marked: Vec<Marked> = ring.clone().filter(|row| row.beta != 0.0 || row.starred).collect();
    check(&marked)?;
    let (star, given) = (marked.iter().find(|row| row.starred).copied(), turns(&marked));
    let repeats = |a: &Marked, b: &Marked| a.point == b.point && a.beta == b.beta;
    let mut pairs = marked.iter().zip(marked.iter().cycle().skip(1));
    let twice = pairs.find(|(a, b)| a.line != b.line && repeats(a, b)).map(|(a, b)| [a.line, b.line]);
    marked.dedup_by(|a, b| repeats(a, b));
    if matches!(&marked[..], [first, .., last] if repeats(first, last)) {
        marked.pop();
    }
    let sum = turns(&marked);
    if let Some([a, b]) = twice.filter(|_| sum.abs() != 4.0 && given.abs() == 4.0) {
        let fault = format!(
            "lines {} and {} mark the same point, which counts once; move one beta to the corner that lacks it",
            a.min(b),
            a.max(b)
        );
        contents.turns_fault = Some(fault);
    }
    if sum == -4.0 {
        contents.notices.push("the betas add up to -4, so their signs are changed, as gridgen does".into());
    }
    if signed_area(ring.map(|row| row.point)) < 0.0 && !marked.is_empty() {
        marked[1..].reverse();
    }
    if let Some(at) = star.and_then(|star| marked.iter().position(|row| repeats(row, &star))) {
        marked.rotate_left(at + 1);
    }
    contents.marks.extend(marked.iter().map(|row| (row.point, if sum == -4.0 { -row.beta } else { row.beta } as i32)));
    Ok(())
}

fn turns(marked: &[Marked]) -> f64 {
    marked.iter().map(|row| row.beta).sum()
}

fn check(marked: &[Marked]) -> Result<()> {
    let place = |row: &Marked| match row.line {
        0 => format!("at {}", crate::geometry::show(row.point)),
        line => format!("line {line}"),
    };
    if let Some(row) = marked.iter().find(|row| !is_turn(row.beta)) {
        let kind = if row.beta.fract() == 0.0 { "a" } else { "a fractional" };
        fail!(
            Format,
            "{}: {kind} beta of {} is not supported; give 1 (convex corner), -1 (concave) or 0",
            place(row),
            row.beta
        );
    }
    if let Some(row) = marked.iter().find(|row| row.beta == 0.0) {
        fail!(
            Format,
            "{}: the * for the upper left corner is on a point without a beta; move it to a corner",
            place(row)
        );
    }
    let mut stars = marked.iter().filter(|row| row.starred);
    if let Some(row) = stars.next().and_then(|star| stars.find(|row| row.point != star.point)) {
        fail!(Format, "{}: a second point has the * for the upper left corner; keep one", place(row));
    }
    Ok(())
}
