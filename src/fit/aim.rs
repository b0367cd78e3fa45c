//! What the next round aims at, given the caller's goal and what the rounds so far have measured.
//!
//! The error is taken to be amplification·residual + floor, so the residual must reach (goal − floor)/amplification.

use super::estimate::{Estimate, Examined};
use super::problem::Problem;
use crate::tuning::rounds::{
    ABOVE_FLOOR, FLOOR, LEAST_ERROR, NEAR_FLOOR, PAIRED_GAIN, PAIRED_ROUNDING, PLAUSIBLE, ROUGH, SMALLEST_SHARE,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    /// The largest error wanted, relative to the problem's scale.
    pub error: f64,
    /// Whether running out of memory or dipoles ends the fit with the best so far, in place of an error.
    pub best_effort: bool,
    pub most_dipoles: usize,
    /// Whether a fit that stalls is started again.
    pub restarts: bool,
}

impl Goal {
    /// Whether the goal lies below rounding, so that the fit is cut short.
    pub fn is_hopeless(&self) -> bool {
        self.error < LEAST_ERROR && !self.best_effort
    }
}

pub(super) struct Aim {
    /// The error at which to stop: the goal's, unless the floor rules that out.
    pub wanted: f64,
    /// The residual to reach, which never passes the ceiling.
    pub target: f64,
    ceiling: f64,
    /// The removable error for a residual of 1, and the error that remains without any residual.
    amplification: f64,
    pub floor: f64,
    is_estimated: bool,
    /// The length against which residuals count, and the factor by which channels raise them.
    length: f64,
    gain: f64,
}

impl Aim {
    /// A `target` below what the goal asks for is kept to from then on.
    pub fn new(problem: &Problem, goal: Goal, target: f64) -> Self {
        let margin = problem.margin();
        let wanted = if goal.is_hopeless() { target * margin } else { goal.error.max(LEAST_ERROR) };
        let ceiling = if target < goal.error / margin { target } else { f64::INFINITY };
        let length = problem.first_scale;
        Self { wanted, target, ceiling, amplification: margin, floor: 0.0, is_estimated: false, length, gain: 1.0 }
    }

    fn as_length(&self, gain: f64) -> f64 {
        self.target * (self.length / gain).clamp(SMALLEST_SHARE, 1.0)
    }

    /// The residual that the rows may leave, as a length. Those that pair walls carry their own weights.
    pub fn of_rows(&self) -> f64 {
        self.as_length(self.gain.min(PAIRED_GAIN))
    }

    /// The residual that a single wall may show, as a length.
    pub fn of_walls(&self) -> f64 {
        self.as_length(self.gain).max(FLOOR)
    }

    /// The heaviest weight of a row that pairs facing walls, if there are to be such rows.
    pub fn pairs_walls(&self) -> Option<f64> {
        (self.gain > PAIRED_GAIN).then_some(self.target * self.length / PAIRED_ROUNDING)
    }

    /// Whether a fit is worth a correction. That can only add to the error, so it waits until the residual is small
    /// enough; but not in a channel, whose floor may lie far above the goal.
    pub fn calls_for_estimate(&self, problem: &Problem, examined: &Examined) -> bool {
        let is_channel = examined.measured.gain.max(self.gain) > PAIRED_GAIN;
        let residual = examined.residual();
        residual * problem.margin() <= self.wanted || (is_channel && !self.is_estimated && residual < ROUGH)
    }

    /// Takes in a round, and returns its error: the estimate's, or else the one foretold from its residual.
    pub fn learn(&mut self, problem: &Problem, goal: Goal, examined: &Examined, estimate: Option<&Estimate>) -> f64 {
        let residual = examined.residual();
        if let Some(estimate) = estimate {
            self.amplification = (estimate.removable / residual).max(problem.margin());
            (self.floor, self.is_estimated) = (estimate.floor, true);
        } else if residual < PLAUSIBLE {
            self.floor = self.floor.max(examined.uncorrected(problem).floor);
        }
        self.length = (problem.scale)(&examined.candidate.unknowns);
        self.gain = examined.measured.gain.max(if self.pairs_walls().is_some() { self.gain } else { 1.0 });
        if residual < PLAUSIBLE {
            self.wanted = if self.can_reach(goal) { goal.error } else { NEAR_FLOOR * self.floor }.max(LEAST_ERROR);
            self.target = ((self.wanted - self.floor) / self.amplification).min(self.ceiling).max(FLOOR);
        }
        estimate.map_or(self.amplification * residual + self.floor, Estimate::largest)
    }

    pub fn can_reach(&self, goal: Goal) -> bool {
        self.floor < ABOVE_FLOOR * goal.error
    }
}
