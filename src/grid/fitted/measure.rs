//! How many lines lie before each value of a, and how that count evens out away from its wall.
//!
//! A wall's count ξ(a) obeys the heat equation ξ_t = ξ_aa, with the time t = κ·b² at the distance b in the image. So lines
//! leave the wall at right angles, and a bunch of any width opens once b is as large: the bay that crowding has shrunk to
//! a point is treated like the whole wall. Heat flow keeps ξ rising, and so lines never cross.
//!
//! ξ is held as its quantiles aₖ, for which the equation reads ȧₖ = 1/(aₖ − aₖ₋₁) − 1/(aₖ₊₁ − aₖ).

use crate::grid::spacing::{place, value_at};

/// Quantiles are kept this far apart, which is a few roundings of an angle.
const CLOSEST: f64 = 1e-14;

#[derive(Clone)]
pub(super) struct Measure {
    /// They rise, and on a closed row the last is the first after one turn.
    quantiles: Vec<f64>,
    pub mass: f64,
    is_closed: bool,
}

impl Measure {
    pub fn new(mut quantiles: Vec<f64>, mass: f64, is_closed: bool) -> Self {
        for k in 1..quantiles.len() {
            quantiles[k] = quantiles[k].max(quantiles[k - 1] + CLOSEST);
        }
        Self { quantiles, mass, is_closed }
    }

    pub fn len(&self) -> usize {
        self.quantiles.len()
    }

    pub fn start(&self) -> f64 {
        self.quantiles[0]
    }

    /// The least step in a of one of its cells.
    pub fn narrowest(&self) -> f64 {
        let least = self.quantiles.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min);
        least * (self.len() - 1) as f64 / self.mass
    }

    /// The whole turns in a, and what is left of it.
    fn reduced(&self, a: f64) -> (f64, f64) {
        let period = self.quantiles[self.len() - 1] - self.quantiles[0];
        let turns = if self.is_closed { ((a - self.quantiles[0]) / period).floor() } else { 0.0 };
        (turns, a - turns * period)
    }

    /// ξ(a).
    pub fn below(&self, a: f64) -> f64 {
        let (turns, a) = self.reduced(a);
        self.mass * (turns + place(&self.quantiles, a) / (self.len() - 1) as f64)
    }

    /// One implicit step, whose matrix keeps the quantiles in order. The ends of an open row stay.
    pub fn diffused(&self, time: f64) -> Self {
        let (a, n) = (&self.quantiles, self.len() - 1);
        let gaps = |k: usize| [a[(k + n - 1) % n + 1] - a[(k + n - 1) % n], a[k + 1] - a[k]];
        // The moves obey (2 + inertia)·mₖ − mₖ₋₁ − mₖ₊₁ = push. Column 0 has them with the ends held, and column 1 their
        // change when the ends move by 1.
        let equation = |k: usize| (2.0 + gaps(k)[0] * gaps(k)[1] / time, gaps(k)[1] - gaps(k)[0]);
        let (mut onward, mut moves) = (vec![0.0; n + 1], vec![[0.0, 1.0]; n + 1]);
        for k in 1..n {
            let (diagonal, push) = equation(k);
            onward[k] = 1.0 / (diagonal - onward[k - 1]);
            moves[k] = [(push + moves[k - 1][0]) * onward[k], moves[k - 1][1] * onward[k]];
        }
        for k in (1..n).rev() {
            moves[k] = [0, 1].map(|column| moves[k][column] + onward[k] * moves[k + 1][column]);
        }
        let ((diagonal, push), beside) = (equation(0), [0, 1].map(|column| moves[1][column] + moves[n - 1][column]));
        let ends = if self.is_closed { (push + beside[0]) / (diagonal - beside[1]).max(CLOSEST) } else { 0.0 };
        let moved = a.iter().zip(moves).map(|(a, [held, with_ends])| a + held + ends * with_ends);
        Self::new(moved.collect(), self.mass, self.is_closed)
    }
}

/// The sum of the counts of all the walls, at one level.
pub(super) struct Count {
    breaks: Vec<f64>,
    totals: Vec<f64>,
    is_closed: bool,
}

impl Count {
    pub fn new<'a>(measures: impl Iterator<Item = &'a Measure> + Clone) -> Self {
        let first = measures.clone().next().expect("every grid has a wall");
        let others = measures.clone().skip(1).flat_map(|other| other.quantiles.iter().map(|&a| first.reduced(a).1));
        let mut breaks: Vec<f64> = first.quantiles.iter().copied().chain(others).collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        let totals = breaks.iter().map(|&a| measures.clone().map(|measure| measure.below(a)).sum()).collect();
        Self { breaks, totals, is_closed: first.is_closed }
    }

    pub fn at(&self, a: f64) -> f64 {
        through(&self.breaks, &self.totals, a, self.is_closed)
    }

    /// The a at which the count is reached.
    pub fn reaches(&self, count: f64) -> f64 {
        through(&self.totals, &self.breaks, count, self.is_closed)
    }
}

/// The broken line through rising points, which on a closed row repeats turn after turn.
pub(super) fn through(xs: &[f64], ys: &[f64], x: f64, is_closed: bool) -> f64 {
    let [width, height] = [xs, ys].map(|values| values[values.len() - 1] - values[0]);
    let turns = if is_closed { ((x - xs[0]) / width).floor() } else { 0.0 };
    value_at(ys, place(xs, x - turns * width)) + turns * height
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::TAU;

    #[test]
    fn a_wave_in_the_count_decays_as_heat_does() {
        // ξ = a + ε·sin(3a + 1) to first order, which has the amplitude ε·exp(−9t) at the time t.
        let wave = |a: f64, t: f64| 1e-4 * (-9.0 * t).exp() * (3.0 * a + 1.0).sin();
        let even = || (0..=600).map(|k| TAU * f64::from(k) / 600.0);
        let start = Measure::new(even().map(|a| a - wave(a, 0.0)).collect(), TAU, true);
        let end = (0..200).fold(start, |measure, _| measure.diffused(5e-4));
        assert!(even().all(|a| (end.below(a) - a - wave(a, 0.1)).abs() < 3e-7));
    }
}
