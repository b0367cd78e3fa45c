//! The depths of the rows along the lines that leave a wall.
//!
//! Step j of a line is h·exp(g·j + c·rⱼ), counted from the nearer wall. The rate g fills the shortest line, and c is each
//! other line's own. The ramp rⱼ stays near 0 while the cells are thin: if thin cells grew at different rates on
//! neighbouring lines, their centroids would slide along the wall by many times their height.
//!
//! Round a body the rate g changes along the line. It is lower at the wall, where a boundary layer's profile bends most, and
//! higher in the last rows, where the stream is all but uniform.

use crate::grid::spacing::value_at;
use crate::tuning::grids::{BODY_RATES, ROW_GROWTH, STEEPEST, THIN};

pub(super) struct Rows {
    /// The logarithms of the shortest line's steps.
    logs: Vec<f64>,
    ramp: Vec<f64>,
}

impl Rows {
    /// `walls` is 2 if the lines end on a wall as well, and `widest` is the longest step along a wall.
    pub fn new(first: f64, cells: usize, walls: usize, shortest: f64, widest: f64) -> Self {
        let counts: Vec<f64> = (0..cells).map(|j| from_wall(j, cells, walls) as f64).collect();
        Self::with_logs(filling(&vec![first.ln(); cells], &counts, shortest), walls, widest)
    }

    /// Rows whose shortest line has steps with these logarithms. The ramp rises from each wall.
    fn with_logs(logs: Vec<f64>, walls: usize, widest: f64) -> Self {
        let (ramp, cells) = (ramp(&logs, widest), logs.len());
        Self { ramp: (0..cells).map(|j| ramp[from_wall(j, cells, walls)]).collect(), logs }
    }

    /// Rows between two walls that stop growing as soon as they can, for the sake of bodies in the middle.
    pub fn levelling(first: f64, cells: usize, shortest: f64, widest: f64) -> Self {
        let logs =
            |top: f64| (0..cells).map(move |j| (first.ln() + ROW_GROWTH.ln() * from_wall(j, cells, 2) as f64).min(top));
        let is_over = |top: f64| logs(top).map(f64::exp).sum::<f64>() > shortest;
        let mut range = [first.ln(), shortest.ln()];
        if is_over(range[0]) || !is_over(range[1]) {
            return Self::new(first, cells, 2, shortest, widest);
        }
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = range[0].midpoint(range[1]);
            range[usize::from(is_over(middle))] = middle;
        }
        Self::with_logs(logs(range[0]).collect(), 2, widest)
    }

    /// Rows from a body to its far field. Their rates differ only as far as the growth leaves room.
    pub fn round_body(first: f64, cells: usize, shortest: f64, widest: f64) -> Self {
        let last = BODY_RATES.len() - 1;
        let logs = |share: f64| {
            let rate = |j: usize| 1.0 + share * (value_at(&BODY_RATES, (last * j) as f64 / cells as f64) - 1.0);
            let counts = (0..cells).scan(0.0, |count, j| Some(std::mem::replace(count, *count + rate(j))));
            filling(&vec![first.ln(); cells], &Vec::from_iter(counts), shortest)
        };
        let room = STEEPEST.ln() / (logs(0.0)[1] - first.ln()) - 1.0;
        let logs = logs((room / (BODY_RATES[last] - 1.0)).clamp(0.0, 1.0));
        Self::with_logs(logs, 1, widest)
    }

    /// The same rows for lines that meet at a centre. Steps shrink again towards it, so that the last rings are round.
    pub fn meeting_at_centre(mut self) -> Self {
        let cells = self.ramp.len();
        self.ramp.iter_mut().enumerate().for_each(|(j, ramp)| *ramp = ramp.min((cells - 1 - j) as f64));
        self
    }

    /// The depths of a line's nodes, from 0 to its length.
    pub fn depths(&self, length: f64) -> Vec<f64> {
        let mut depths = vec![0.0];
        for log in filling(&self.logs, &self.ramp, length) {
            depths.push(depths[depths.len() - 1] + log.exp());
        }
        // This changes nothing but rounding, unless every step touches a wall.
        let scale = length / depths[depths.len() - 1];
        depths[..depths.len() - 1].iter().map(|depth| depth * scale).chain([length]).collect()
    }
}

/// The cells between cell j and the nearer wall.
fn from_wall(j: usize, cells: usize, walls: usize) -> usize {
    if walls == 2 { j.min(cells - 1 - j) } else { j }
}

/// rⱼ for steps with these logarithms.
fn ramp(logs: &[f64], widest: f64) -> Vec<f64> {
    let mut ramp = vec![0.0; logs.len()];
    for j in 1..logs.len() {
        ramp[j] = ramp[j - 1] + 1.0 / (1.0 + THIN * widest / logs[j].exp());
    }
    ramp
}

/// The cells that fill a line from a first one of this height, growing as is usual in boundary layers.
pub(super) fn cells_for(first: f64, walls: usize, length: f64) -> usize {
    walls * (1.0 + (ROW_GROWTH - 1.0) * length / walls as f64 / first).log(ROW_GROWTH).ceil() as usize
}

/// logs + c·slopes, with the c at which their exponentials add up to `length`. The sum's logarithm is convex in c, so
/// Newton's method cannot fail.
pub(super) fn filling(logs: &[f64], slopes: &[f64], length: f64) -> Vec<f64> {
    let mut logs = logs.to_vec();
    for _ in 0..60 {
        let highest = logs.iter().copied().fold(f64::MIN, f64::max);
        let add = |(sum, moment), (log, slope): (&f64, &f64)| {
            let term = (log - highest).exp();
            (sum + term, moment + slope * term)
        };
        let (sum, moment): (f64, f64) = logs.iter().zip(slopes).fold((0.0, 0.0), add);
        let miss = length.ln() - highest - sum.ln();
        if miss.abs() < 1e-14 || moment < 1e-30 * sum {
            break;
        }
        logs.iter_mut().zip(slopes).for_each(|(log, slope)| *log += slope * miss * sum / moment);
    }
    logs
}
