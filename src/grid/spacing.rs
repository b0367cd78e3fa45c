//! The lines of one direction: spread as asked, then snapped to the values that must be among them.

use super::options::Spacing;
use super::support::filled;
use crate::error::Result;

/// The logarithm of the strongest growth from first step to last that a first-cell height may call for.
const GROWTH: f64 = 60.0;

/// `count` lines from `from` to `to`. `first` is the share of the range that a `FirstCell` spacing's first step takes.
pub(super) fn spread(spacing: &Spacing, count: usize, [from, to]: [f64; 2], first: f64) -> Result<Vec<f64>> {
    let steps = count - 1;
    let across = |turns: usize| turns.max(1) as f64;
    let rate = match *spacing {
        Spacing::Geometric(ratio) => ratio.ln() / across(steps - 1),
        Spacing::BothEnds(ratio) => ratio.ln() / across((steps - 1) / 2),
        Spacing::FirstCell(_) => rate_for(first, steps),
        Spacing::Uniform | Spacing::Given(_) => 0.0,
    };
    let mut lines = filled(count, 0.0)?;
    for k in 0..steps {
        lines[k + 1] = match spacing {
            Spacing::Given(shares) => shares[k + 1],
            Spacing::BothEnds(_) => lines[k] + (rate * k.min(steps - 1 - k) as f64).exp(),
            _ => lines[k] + (rate * k as f64).exp(),
        };
    }
    let total = lines[steps];
    lines.iter_mut().for_each(|line| *line = from + (to - from) * (*line / total));
    lines[steps] = to;
    Ok(lines)
}

/// The logarithm of the growth from step to step that gives the first of `steps` this share. It is never negative.
fn rate_for(first: f64, steps: usize) -> f64 {
    let (mut low, mut high) = (0.0, GROWTH / steps as f64);
    for _ in 0..f64::MANTISSA_DIGITS {
        let rate = f64::midpoint(low, high);
        *(if rate.exp_m1() > first * (rate * steps as f64).exp_m1() { &mut low } else { &mut high }) = rate;
    }
    low
}

/// Moves one line onto each of the rising `knots`, of which the first and last are the ends.
///
/// With `smooth`, the lines between move along, so that the steps change little; without, they stay if they can.
/// There must be as many lines as knots.
pub(super) fn snap(lines: &[f64], knots: &[f64], smooth: bool) -> Result<Vec<f64>> {
    let last = lines.len() - 1;
    let places: Vec<f64> = knots.iter().map(|&knot| place(lines, knot)).collect();
    let mut indices: Vec<usize> = places.iter().map(|place| place.round() as usize).collect();
    for k in 1..knots.len() {
        indices[k] = indices[k].max(indices[k - 1] + 1).min(last - (knots.len() - 1 - k));
    }
    let mut snapped = filled(lines.len(), lines[last])?;
    for k in 0..knots.len() - 1 {
        let (from, to) = (indices[k], indices[k + 1]);
        let stay = !smooth && lines[from + 1] > knots[k] && lines[to - 1] < knots[k + 1];
        snapped[from] = knots[k];
        for index in from + 1..to {
            let place = places[k] + (places[k + 1] - places[k]) * (index - from) as f64 / (to - from) as f64;
            snapped[index] = if stay { lines[index] } else { value_at(lines, place) };
        }
    }
    Ok(snapped)
}

/// The index, with a fraction, at which the lines reach `value`.
pub(super) fn place(lines: &[f64], value: f64) -> f64 {
    let above = lines.partition_point(|&line| line <= value).clamp(1, lines.len() - 1);
    let width = (lines[above] - lines[above - 1]).max(f64::MIN_POSITIVE);
    (above - 1) as f64 + ((value - lines[above - 1]) / width).clamp(0.0, 1.0)
}

/// The value at an index with a fraction.
pub(super) fn value_at(lines: &[f64], place: f64) -> f64 {
    let below = (place as usize).min(lines.len() - 2);
    lines[below] + (lines[below + 1] - lines[below]) * (place - below as f64)
}

/// The line nearest to `value`.
pub(super) fn nearest(lines: &[f64], value: f64) -> usize {
    place(lines, value).round() as usize
}

/// The cubic that rises from 0 to 1 as the share does, and is level at both ends.
pub(super) fn smoothstep(share: f64) -> f64 {
    share * share * (3.0 - 2.0 * share)
}
