//! The backward map of the paper's fixed scheme: as many complex dipoles as collocation points, placed around the points'
//! images, with g(f(zⱼ)) = zⱼ.

use super::backward::Backward;
use super::forward::Forward;
use crate::canonical::{Analytic, Form};
use crate::control::Control;
use crate::dipoles::Field;
use crate::error::{Result, fail};
use crate::fit::{Collocation, Scheme, check_outside, interpolate};
use crate::geometry::{C, Frame, ZERO, abs};

impl Forward {
    pub fn fixed_backward(&self, scheme: &Scheme, control: &Control) -> Result<Backward> {
        let (domain, size) = (&self.plan.setting.domain, self.plan.setting.domain.size());
        if self.collocation != Some(scheme.n) {
            fail!(
                Argument,
                "a fixed backward map needs a fixed forward map with the same {} collocation points",
                scheme.n
            );
        }
        if self.image.has_slits() {
            fail!(
                Argument,
                "the backward map jumps across a slit, which the fixed scheme cannot do; leave the collocation unset"
            );
        }
        scheme.check_size(domain.loops.len(), control)?;
        let collocations = Collocation::all(domain, scheme.n);
        let image = |nodes: &Collocation| Collocation {
            points: nodes.params.iter().map(|&param| self.at(param).0).collect(),
            params: Vec::new(),
        };
        let images: Vec<Collocation> = collocations.iter().map(image).collect();
        let positions: Vec<C> = scheme.dipoles(&images, Frame::IDENTITY)?.into_iter().map(|dipole| dipole.0).collect();
        check_outside(&positions, Frame::IDENTITY, |w| self.image.closest(w).inside)?;
        // Outside a body, the dipoles give what is left of g after its first two terms at infinity.
        let (linear, constant) = match self.map.form {
            Form::Exponential(base) if self.plan.setting.outer.is_none() => (
                self.map.gain().inv(),
                base - self.map.field.expansion.dipoles.iter().map(|dipole| dipole.strength).sum::<C>(),
            ),
            _ => (ZERO, ZERO),
        };
        let points: Vec<C> = images.into_iter().flat_map(|nodes| nodes.points).collect();
        let values: Vec<C> = collocations
            .iter()
            .flat_map(|nodes| &nodes.points)
            .zip(&points)
            .map(|(z, w)| z - linear * w - constant)
            .collect();
        let mut expansion = interpolate(&positions, &points, &values, control)?;
        expansion.constant = constant;
        let sum =
            Analytic { form: Form::Linear(linear), field: Field::new(expansion, self.image.domain.bounds, control)? };
        let errors = self.checked(control)?.into_iter().zip(&self.errors_at).enumerate().map(
            |(j, ((w, derivative), checked))| {
                let (error, derivative) = (self.error_at(j, w), abs(derivative));
                let miss = 1.1 * abs(sum.at::<false>(w, w).0 - domain.point(checked.param));
                ((miss + error / derivative) / size).min(miss * derivative + error)
            },
        );
        let error = errors.map(|error| if error.is_nan() { f64::INFINITY } else { error }).fold(0.0, f64::max);
        control.report(positions.len(), error)?;
        Ok(Backward { sum: Some(sum), error, given_error: self.error() })
    }
}
