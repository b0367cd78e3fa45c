//! Chooses the backward map, a CDSM sum or Newton's method on the forward map, and finds its error.
//!
//! An error e of f at z is an error of the inverse as well: e in f(g(w)), and e/|f′(z)| in g(w). The smaller counts.

use super::cdsm::Departure;
use super::forward::{Forward, ROUNDING, TILE_SHARE};
use super::options::Inverse;
use crate::canonical::Analytic;
use crate::control::Control;
use crate::error::{Result, fail};
use crate::fit::half_wave;
use crate::geometry::{C, Parameter, abs};
use crate::tuning::estimate::OWN_ROUNDING;
use crate::tuning::inverse::{ANYWHERE, CROWDED, ROUNDING_OF_INVERSE, SUM_ROUNDINGS, SUM_SHARE, SUM_SHARE_AT_CORNERS};

#[derive(Debug)]
pub(super) struct Backward {
    /// The CDSM sum; without one, the forward map is inverted.
    pub sum: Option<Analytic>,
    /// Without tiles.
    pub error: f64,
    /// The error of the forward map that the caller holds, all of whose values must be accepted.
    pub given_error: f64,
}

impl Forward {
    /// The largest error of Newton's inverse, or of a sum with these departures.
    ///
    /// A sum has the forward map's error and its own. But it does not follow that map's shortest waves, and is often the
    /// better of the two. Its distance from the wall measures its own short waves, to which only the long ones then add.
    fn inverse_error(&self, sum: Option<&[Departure]>, control: &Control) -> Result<f64> {
        let (checked, scale) = (self.checked(control)?, self.plan.image_scale(C::ZERO));
        let near = |j: usize| half_wave(j, checked.len());
        let own = sum.map(|departures| self.at_check_points(departures));
        // The change in f over the length against which an error in z counts.
        let (setting, own_size) = (&self.plan.setting, self.plan.setting.own().size());
        let is_far = setting.unfolding.as_ref().is_some_and(|unfolding| match unfolding.original.lattice {
            Some(_) => false,
            None => !self.plan.is_bounded() || unfolding.ends.iter().any(|end| !end.is_corner()),
        });
        let steepness = |j: usize| {
            let (z, outward) = setting.close(setting.domain.point(self.errors_at[j].param));
            // The maximum principle holds for the error over z − c, and the distance from the body may be half of that.
            let length = if is_far { own_size.max(abs(z - setting.own().bounds.centre())) / 2.0 } else { own_size };
            abs(checked[j].1) / abs(outward) * length
        };
        let steepness = control.map(checked.len(), 256, steepness)?;
        let smaller = |j: usize| {
            let w = checked[j].0;
            let mut error = self.error_at(j, w);
            if let Some(own) = &own {
                let ripple = self.ripples.get(j).map_or(0.0, |ripple| ripple * self.plan.error_scale(w));
                let from_wall = own[near(j)].iter().map(|own| own[1]).fold(0.0, f64::max);
                error = (error + own[j][0] * scale).min((error - ripple).max(0.0) + from_wall * scale);
            }
            // At a loose tolerance f′ swings with the residual, so its least value nearby stands in for the exact one.
            let flattest = steepness[near(j)].iter().copied().fold(f64::INFINITY, f64::min);
            let in_image =
                (error / self.plan.image_scale(w)).max(if sum.is_none() { ANYWHERE * self.worst.error } else { 0.0 });
            in_image.min(error / flattest + OWN_ROUNDING)
        };
        let least = if sum.is_some() { ROUNDING_OF_INVERSE } else { ROUNDING_OF_INVERSE.min(self.worst.error) };
        Ok((0..checked.len()).map(smaller).fold(least, f64::max))
    }

    /// At each check point of the forward map, the largest departures from the fit and from the wall that are near it.
    fn at_check_points(&self, departures: &[Departure]) -> Vec<[f64; 2]> {
        let larger = |a: [f64; 2], b: [f64; 2]| [a[0].max(b[0]), a[1].max(b[1])];
        let mut own = vec![None; self.errors_at.len()];
        for departure in departures {
            let slot = &mut own[self.errors_at.partition_point(|checked| checked.param <= departure.param).max(1) - 1];
            *slot = Some(larger([departure.from_fit, departure.from_wall], slot.unwrap_or_default()));
        }
        // Where the sum has fewer check points, each stretch between two of them takes the larger.
        let ends: Vec<(usize, [f64; 2])> = own.iter().enumerate().filter_map(|(j, own)| Some((j, (*own)?))).collect();
        let between = |j: usize| {
            let next = ends.partition_point(|end| end.0 < j);
            larger(ends[(next + ends.len() - 1) % ends.len()].1, ends[next % ends.len()].1)
        };
        own.iter().enumerate().map(|(j, own)| own.unwrap_or_else(|| between(j))).collect()
    }

    pub fn newton_inverse(&self, control: &Control) -> Result<Backward> {
        let error = self.inverse_error(None, control)?;
        control.report(self.map.field.expansion.dipoles.len(), error)?;
        Ok(Backward { sum: None, error, given_error: self.error() })
    }

    /// Whether a CDSM sum is to be tried. One that was asked for and cannot be had is an error.
    pub fn wants_sum(&self, kind: Inverse, tolerance: f64) -> Result<bool> {
        let setting = &self.plan.setting;
        if kind == Inverse::Cdsm && self.image.has_slits() {
            fail!(
                Argument,
                "the backward map jumps across the slits of this image, which a CDSM sum cannot do; use the automatic inverse or Newton's"
            );
        }
        if setting.unfolding.is_some() {
            if kind == Inverse::Cdsm {
                fail!(
                    Argument,
                    "the map of a region with slits, ends or a period goes through a change of variable, and is no single CDSM sum; use the automatic inverse or Newton's"
                );
            }
            return Ok(false);
        }
        let is_lost = || self.crowding().0 * self.error() > CROWDED;
        let has_room = tolerance > (1.0 + SUM_ROUNDINGS) * ROUNDING;
        Ok(kind == Inverse::Cdsm
            || (kind == Inverse::Auto && setting.smooth && !self.image.has_slits() && has_room && !is_lost()))
    }

    /// The largest error of a forward map that leaves room for a sum within this tolerance.
    pub fn error_for_sum(&self, tolerance: f64) -> f64 {
        tolerance / (1.0 + self.sum_share())
    }

    pub fn sum_share(&self) -> f64 {
        if self.plan.setting.smooth { SUM_SHARE } else { SUM_SHARE_AT_CORNERS }
    }

    /// The best sum found, which the caller must judge, and the point of the boundary where it is worst.
    pub fn cdsm_inverse(&self, tolerance: f64, control: &Control) -> Result<(Backward, Parameter)> {
        let room = (tolerance - ROUNDING) / (1.0 + TILE_SHARE) - self.worst.error;
        let aim = (self.sum_share() * self.worst.error).max((SUM_ROUNDINGS * ROUNDING).min(room));
        let (sum, departures) = self.fit_inverse(aim, control)?;
        let worst =
            departures.iter().max_by(|a, b| a.from_fit.total_cmp(&b.from_fit)).expect("every boundary is checked");
        let param = worst.param;
        let error =
            if worst.from_fit.is_finite() { self.inverse_error(Some(&departures), control)? } else { f64::INFINITY };
        Ok((Backward { sum: Some(sum), error, given_error: self.error() }, param))
    }
}
