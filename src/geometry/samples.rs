//! The trigonometric interpolant of equally spaced samples, at a cost per point that does not grow with their number.

use super::boundary::Boundary;
use super::curve;
use super::label::Label;
use super::plane::{C, EPS, ZERO, abs, fourier};
use super::points::{check_points, repeat_distance};
use crate::error::{Result, fail};

/// The interpolant is tabulated this many times finer than its highest mode needs,
const OVERSAMPLING: usize = 8;
/// and read through this many neighbours, for an error of (π/16)^24 = 1e-17.
const STENCIL: usize = 24;

pub(super) fn boundary(z: &[C], name: usize) -> Result<Boundary> {
    let bounds = check_points(z, &Label::plain(name))?;
    let mut z = z.to_vec();
    let same = |a: C, b: C| (a - b).norm() <= repeat_distance(bounds);
    z.dedup_by(|a, b| same(*a, *b));
    while z.len() > 1 && same(z[0], z[z.len() - 1]) {
        z.pop();
    }
    if z.len() < 3 {
        fail!(Geometry, "boundary {name} has only {} distinct points; give at least 3", z.len());
    }
    let centre = bounds.centre();
    z.iter_mut().for_each(|z| *z -= centre);
    let table = tabulate(&fourier(&z), EPS * bounds.magnitude() / 4.0);
    curve::resolve(&mut |t| Some(centre + interpolate(&table, t)), &[], true, name)
}

/// Values of the series on a finer mesh, without the high modes that are below `rounding`.
fn tabulate(modes: &[C], rounding: f64) -> Vec<C> {
    let n = modes.len();
    let highest = (1..=n / 2).rfind(|&k| abs(modes[k]).max(abs(modes[n - k])) > rounding).unwrap_or(1);
    let size = (2 * highest * OVERSAMPLING).max(2 * STENCIL).next_power_of_two();
    // Mode k goes to −k, so that a forward transform sums the series.
    let mut mirrored = vec![ZERO; size];
    mirrored[0] = modes[0];
    for k in 1..=highest {
        let share = if 2 * k == n { 0.5 } else { 1.0 };
        mirrored[size - k] = modes[k] * share;
        mirrored[k] = modes[n - k] * share;
    }
    fourier(&mirrored).into_iter().map(|z| z * size as f64).collect()
}

/// Barycentric interpolation in the middle of a stencil of the periodic table.
fn interpolate(table: &[C], t: f64) -> C {
    let size = table.len();
    let x = t * size as f64;
    let (cell, fraction) = (x as usize, x.fract());
    let base = table[cell % size];
    if fraction == 0.0 {
        return base;
    }
    let (mut weight, mut sum, mut total) = (1.0, ZERO, 0.0);
    for j in 0..STENCIL {
        let term = weight / (fraction + ((STENCIL / 2 - 1) as f64 - j as f64));
        sum += (table[(cell + size + j + 1 - STENCIL / 2) % size] - base) * term;
        total += term;
        weight *= -((STENCIL - 1 - j) as f64) / (j + 1) as f64;
    }
    base + sum / total
}
