//! Evaluates the map of an unfolded region without tiles: z → v → F → w, and back.
//!
//! Past the cap of an end, and past the band of a periodic region, the map is a closed formula.

use super::forward::Forward;
use super::newton::reciprocal;
use crate::geometry::unfold::{End, Source, Unfolding};
use crate::geometry::{C, Entry, I, ON_WALL, abs};

/// A point of the region that was found from its image.
pub(super) struct Preimage {
    pub z: C,
    /// dz/dw.
    pub derivative: C,
}

impl Forward {
    /// The point of the strip where the cap of an end starts, and dω/dξ there.
    fn cap(&self, end: usize) -> (C, f64) {
        let bounds = self.image.domain.loops[self.plan.setting.outermost()].bounds;
        if end == 0 { (bounds.high.re.into(), 1.0) } else { (bounds.low.re + I, -1.0) }
    }

    /// f and f′ at the coordinate ξ of an end, where that has this derivative.
    pub(super) fn in_end(&self, end: usize, (xi, derivative): (C, C)) -> (C, C) {
        let (w, outward) = self.plan.to_image(self.along_strip(end, xi));
        (w, outward * derivative * self.cap(end).1)
    }

    /// The point of the strip at the coordinate ξ of an end.
    pub(super) fn along_strip(&self, end: usize, xi: C) -> C {
        let (start, way) = self.cap(end);
        start + xi * way
    }

    fn past_its_cap(&self, unfolding: &Unfolding, end: usize, coordinate: (C, C)) -> Option<(C, C)> {
        let (w, derivative) = self.in_end(end, coordinate);
        // A corner that goes to infinity stands for the points within rounding of it.
        let w = if unfolding.ends[end].is_corner() && !w.is_finite() { I * 1e300 } else { w };
        w.is_finite().then_some((w, if derivative.is_finite() { derivative } else { reciprocal(C::ZERO) }))
    }

    /// f and f′ at a point that is outside the region by no more than `slack`, or by that share of the width of an end.
    pub(super) fn unfolded_value(&self, unfolding: &Unfolding, given: C, slack: f64) -> Option<(C, C)> {
        let (setting, original) = (&self.plan.setting, &unfolding.original);
        let z = original.reduce(given);
        let (z, v, inward) = match setting.enter(z, slack)? {
            Entry::Fit { z, v, inward } => (z, v, inward),
            Entry::End { end, xi, inward } => return self.past_its_cap(unfolding, end, (xi, inward)),
        };
        let (value, derivative) = self.map.at::<true>(v, v);
        let slope = self.map.form.periodic_slope();
        let value = self.tamed(value + slope * z, abs(derivative) * setting.domain.rounding(v));
        let (w, outward) = self.plan.to_image(value);
        let excess = original.lattice.map_or(C::ZERO, |cell| given - cell.reduce(given));
        Some((w + slope * excess, outward * (derivative * inward + slope))).filter(|found| found.0.is_finite())
    }

    /// The end that a point of the strip lies past the cap of, with its coordinate there.
    pub(super) fn past_cap<'a>(&self, unfolding: &'a Unfolding, value: C) -> Option<(&'a End, C, f64)> {
        unfolding.ends.iter().enumerate().find_map(|(k, end)| {
            let (start, way) = self.cap(k);
            let xi = (value - start) * way;
            (xi.re > 0.0).then(|| (end, C::new(xi.re, xi.im.clamp(0.0, 1.0)), way))
        })
    }

    /// The preimage of a point that is outside the image by no more than `slack`, from at most `tries` starts.
    pub(super) fn unfolded_preimage(
        &self,
        unfolding: &Unfolding,
        given: C,
        slack: f64,
        tries: usize,
    ) -> Option<Preimage> {
        let w = self.image.lattice.map_or(given, |cell| cell.reduce(given));
        let (value, inward) = self.plan.to_strip(w, slack)?;
        if let Some((end, xi, way)) = self.past_cap(unfolding, value) {
            let (z, derivative) = end.point(xi);
            let is_within = (value.im - 0.5).abs() <= 0.5 + slack && z.is_finite();
            return is_within.then_some(Preimage { z, derivative: derivative * inward * way });
        }
        let closest = Some(self.image.closest(value)).filter(|closest| closest.depth() >= -slack)?;
        let (v, derivative) = self.invert(value, closest, tries)?;
        let (mut z, outward) = unfolding.close(v);
        if let Some(cell) = self.image.lattice {
            let periods = cell.whole(w - self.value(v).0);
            z += (periods + (given - w)) / self.map.form.periodic_slope();
        }
        let setting = &self.plan.setting;
        if let Some(closest) = unfolding.original.twins.any().then(|| setting.domain.closest(v))
            && let Source::Piece(piece) = unfolding.sources[closest.param.piece]
        {
            let is_on = closest.depth() <= ON_WALL * setting.domain.rounding(v);
            z = unfolding.original.onto_side(z, piece, is_on, setting.frame.remoteness());
        }
        Some(Preimage { z, derivative: reciprocal(derivative) * outward * inward })
    }
}
