//! Evaluates a map, and gives the [`Evaluator`] the values that its tiles do not: from a corner's series, or exact.

use super::handle::Map;
use super::newton::reciprocal;
use crate::error::Result;
use crate::geometry::{C, ZERO, abs};
use crate::tiles::{Batch, Evaluator, Tiles};
use std::cell::Cell;

/// Past this distance, in sizes, an exterior map is its leading term to rounding.
const REMOTE: f64 = 1e30;

impl Map {
    /// The image of one point.
    pub fn at(&self, z: C) -> Result<C> {
        let mut w = [z];
        self.eval_in_place(&mut w).map(|()| w[0])
    }

    /// Writes the image of each point. One outside the domain gives NaN and an error; the others are still computed.
    pub fn eval(&self, z: &[C], w: &mut [C]) -> Result<()> {
        self.fill(z, w, [None, None])
    }

    /// Replaces each point by its image, as [`eval`](Self::eval) does.
    pub fn eval_in_place(&self, z: &mut [C]) -> Result<()> {
        self.finish(Batch::in_place(Cell::from_mut(z).as_slice_of_cells()), 0)
    }

    /// Writes the image of each point and the derivative there, as [`eval`](Self::eval) does.
    pub fn eval_derivative(&self, z: &[C], w: &mut [C], derivative: &mut [C]) -> Result<()> {
        self.fill(z, w, [Some(derivative), None])
    }

    /// Writes the image of each point and the first two derivatives there, as [`eval`](Self::eval) does.
    pub fn eval_second(&self, z: &[C], w: &mut [C], first: &mut [C], second: &mut [C]) -> Result<()> {
        self.fill(z, w, [Some(first), Some(second)])
    }

    /// [`eval`](Self::eval) on several threads, with the same results; 0 means all cores.
    pub fn eval_parallel(&self, z: &[C], w: &mut [C], threads: usize) -> Result<()> {
        self.share_out(Some(z), w, threads)
    }
}

impl Evaluator for Map {
    #[inline(always)]
    fn tiles(&self) -> Option<&Tiles> {
        self.tiles.as_ref()
    }

    fn where_defined(&self) -> (&'static str, bool) {
        let plan = &self.forward.plan;
        let is_bounded =
            plan.is_bounded() && plan.setting.unfolding.as_ref().is_none_or(|unfolding| unfolding.is_only_opened());
        (if self.is_backward() { "the image" } else { "the region" }, is_bounded)
    }

    fn local(&self, given: C) -> Option<[C; 3]> {
        let [input, output] = self.frames();
        let ([value, first, second], stretch) = (self.corners.at(input.inward(given))?, output.unit / input.unit);
        let results = [output.outward(value), first * stretch, second * (stretch / input.unit)];
        Some(results.map(|result| if result.is_finite() { result } else { reciprocal(ZERO) }))
    }

    fn slow(&self, given: C, wants_second: bool) -> Option<[C; 3]> {
        let [input, output] = self.frames();
        let (z, stretch) = (input.inward(given), output.unit / input.unit);
        if z.l1_norm() > REMOTE
            && self.forward.plan.setting.unfolding.as_ref().is_none_or(|unfolding| unfolding.is_only_opened())
        {
            let gain = self.forward.map.gain();
            let gain = if self.is_backward() { gain.inv() } else { gain } * stretch;
            return Some([given * gain.re, gain, ZERO])
                .filter(|far| !self.forward.plan.is_bounded() && far[0].is_finite());
        }
        let (value, derivative) = self.exact(z)?;
        let second = if wants_second { self.second(z, value, derivative) * stretch / input.unit } else { ZERO };
        let second = if second.is_finite() { second } else { reciprocal(ZERO) };
        Some([output.outward(value), derivative * stretch, second]).filter(|found| found[0].is_finite())
    }
}

impl Map {
    /// The value and derivative without tiles, in our coordinates.
    pub(super) fn exact(&self, z: C) -> Option<(C, C)> {
        match &self.forward.plan.setting.unfolding {
            Some(unfolding) if self.is_backward() => {
                let found = self.forward.unfolded_preimage(unfolding, z, self.slack, usize::MAX)?;
                return Some((found.z, if found.derivative.is_finite() { found.derivative } else { reciprocal(ZERO) }));
            }
            Some(unfolding) => return self.forward.unfolded_value(unfolding, z, self.slack),
            None => {}
        }
        let closest = self.closest(z);
        if closest.depth() < -self.slack {
            return None;
        }
        // Outside, a dipole may be near: take the value at the nearest point of the boundary.
        let z = if closest.inside { z } else { self.domain().point(closest.param) };
        match self.sum() {
            Some(sum) if self.is_backward() => {
                // Where f′ is tiny, a small error in f(g(w)) can put g(w) further out than the forward map accepts.
                let ((value, derivative), region) = (sum.at::<true>(z, z), &self.forward.plan.setting.domain);
                let blur = self.sum_error() * self.forward.plan.image_scale(ZERO);
                let is_wild = closest.depth() < 4.0 * blur && self.forward.collocation.is_none();
                let out = is_wild.then(|| region.closest(value)).filter(|closest| !closest.inside);
                Some((out.map_or(value, |closest| region.point(closest.param)), derivative))
            }
            Some(sum) => {
                let (w, derivative) = sum.at::<true>(z, z);
                Some((self.forward.tamed(w, abs(derivative) * self.domain().rounding(z)), derivative))
            }
            None => self.forward.invert(z, closest, usize::MAX).map(|(z, derivative)| (z, reciprocal(derivative))),
        }
    }
}
