//! The dipoles and samples for the correction of a large fit.
//!
//! Only waves that are longer than a channel is wide come back magnified, and a correction need follow those only
//! roughly. So it keeps the cells, but each cluster ends where its term is a small share of F's change across the channel.
//! On a long coast most clusters then go.

use super::channel::across;
use super::layout::Layout;
use super::sampling::Sample;
use super::singularity::Singularity;
use crate::control::Control;
use crate::error::Result;
use crate::solve::Pole;
use crate::tuning::estimate::{LEAN_DEPTH, LEAN_SHARE};
use std::f64::consts::PI;

impl Layout<'_> {
    pub fn lean(&self, control: &Control) -> Result<(Vec<Pole>, Vec<Sample>)> {
        let shortened = |j: usize| {
            let singular = &self.singularities[j];
            Singularity { inner_radius: singular.inner_radius.max(self.lean_radius(singular)), ..singular.clone() }
        };
        let mut layout = self.clone();
        layout.singularities = control.map(self.singularities.len(), 64, shortened)?;
        let [poles, _] = layout.poles(control)?;
        let samples = layout.samples(&poles, f64::INFINITY, control)?;
        Ok((poles, samples))
    }

    /// A cluster is kept whole at a wedge's tip, and at a marked corner, where the error is singular too.
    fn lean_radius(&self, singular: &Singularity) -> f64 {
        if singular.opens.is_some() || self.setting.marks.iter().any(|mark| mark.vertex == singular.vertex) {
            return 0.0;
        }
        let (exponent, size) = (singular.exponent, self.domain.size());
        let width = across(self.domain, singular.param(), size).map_or(size, |across| across.1);
        let amplitude = singular.gap * (PI * exponent).sin().abs().max(1e-3) / PI;
        let radius = singular.gap * (LEAN_SHARE * width / amplitude).powf(1.0 / exponent);
        radius.min(if singular.sharp { LEAN_DEPTH } else { 1.0 } * singular.outer_radius)
    }
}
