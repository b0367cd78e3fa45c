//! The second derivative of a map without tiles. That of an inverse follows from the forward map's: g″ = −f″·g′³.

use super::continuation::Continuation;
use super::forward::Forward;
use super::handle::Map;
use crate::geometry::C;

impl Map {
    /// At a point that has this value and derivative, in our coordinates. It need not be finite at a corner.
    pub(super) fn second(&self, z: C, value: C, derivative: C) -> C {
        match self.sum() {
            None => -(self.forward.second(value) * derivative * derivative * derivative),
            Some(sum) if self.is_backward() => sum.jet(self.domain().clamp(z))[2],
            Some(_) => self.forward.second(z),
        }
    }
}

impl Forward {
    fn second(&self, z: C) -> C {
        let setting = &self.plan.setting;
        let Some(unfolding) = &setting.unfolding else { return self.map.jet(setting.domain.clamp(z))[2] };
        let z = unfolding.original.reduce(z);
        let foot = setting.locate(z);
        // The value and derivative, and f″/f′ in the strip.
        let ((w, derivative), bend) = match Continuation::end_at(unfolding, z, &foot) {
            Some(k) => {
                let (end, coordinate) = (&unfolding.ends[k], unfolding.ends[k].coordinate(z));
                (self.in_end(k, coordinate), -end.angle * coordinate.1)
            }
            None => {
                let (z, slope) = (if foot.depth > 0.0 { z } else { foot.point }, self.map.form.periodic_slope());
                let [v, inward, half] = unfolding.open_noting(z, &foot, |_| {});
                let [value, first, second] = self.map.jet(v);
                let ((w, outward), steep) = (self.plan.to_image(value + slope * z), first * inward + slope);
                ((w, outward * steep), (second * inward * inward + first * half * 2.0).fdiv(steep))
            }
        };
        // The half-plane's exponential adds f′/f.
        derivative * if self.plan.is_exponentiated() { bend + derivative.fdiv(w) } else { bend }
    }
}
