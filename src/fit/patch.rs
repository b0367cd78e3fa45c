//! Mends a fit where the layout has been refined, without solving for the rest again.
//!
//! The last fit stays as it is, and the new dipoles are fitted to its residual, with the old ones among and beside them.
//! Least squares has left that residual orthogonal to all the old dipoles, so the change falls off quickly, and a few
//! further rows hold it to zero far away.

use super::estimate::Candidate;
use super::problem::Problem;
use super::sampling::{Sample, gaps};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, BoxTree, C, ZERO, abs};
use crate::solve::{Factorisation, Keep, Pole, System};
use crate::tuning::solver::{PATCH_GAPS, PATCH_POINTS, PATCH_POLES, PATCH_SHARE, PATCH_WEIGHT};
use std::collections::HashSet;

pub(super) struct Patch<'a> {
    last: &'a Candidate,
    /// The new poles, how far each stands from its site, and the zones around those sites.
    added: Vec<Pole>,
    offsets: Vec<f64>,
    zones: BoxTree,
    /// The old poles whose strengths may change.
    freed: Vec<usize>,
}

impl<'a> Patch<'a> {
    /// From the poles of the places that are `refined`. Nothing if a whole solve would be as quick.
    pub fn new(last: &'a Candidate, refined: &[Pole]) -> Option<Self> {
        let key = |pole: &Pole| (pole.variable, pole.position.re.to_bits(), pole.position.im.to_bits());
        let (known, count): (HashSet<_>, _) = (last.poles.iter().map(key).collect(), last.poles.len());
        let added: Vec<Pole> = refined.iter().filter(|pole| !known.contains(&key(pole))).copied().collect();
        (!added.is_empty() && added.len() as f64 <= PATCH_SHARE * count as f64).then_some(())?;
        let offset = |pole: &Pole| abs(pole.under(&last.field.expansion.variables) - pole.site);
        let offsets: Vec<f64> = added.iter().map(offset).collect();
        let zones = added.iter().zip(&offsets).map(|(pole, offset)| Bounds::around(pole.site, PATCH_POINTS * offset));
        let mut patch = Self { last, zones: BoxTree::new(&Vec::from_iter(zones)), added, offsets, freed: Vec::new() };
        // The inner poles of a neighbouring cluster cannot help.
        let helps = |&k: &usize| {
            let own = offset(&last.poles[k]);
            patch.is_near(last.poles[k].site, |new| PATCH_POLES * new.min(2.0 * own))
        };
        patch.freed = (0..count).filter(helps).collect();
        (patch.added.len() + patch.freed.len() <= count / 2).then_some(patch)
    }

    /// Whether a point is within `reach` of a new pole's site, given that pole's offset.
    fn is_near(&self, z: C, reach: impl Fn(f64) -> f64) -> bool {
        let mut is_near = false;
        self.zones.search(
            |zone| zone.distance_squared(z) == 0.0,
            |k| is_near = is_near || (z - self.added[k].site).norm_sqr() <= reach(self.offsets[k]).powi(2),
        );
        is_near
    }

    /// The poles of the mended fit, and their strengths.
    pub fn solve(
        &self,
        problem: &mut Problem,
        samples: &[Sample],
        ridge: f64,
        control: &Control,
    ) -> Result<(Vec<Pole>, Vec<C>)> {
        let (system, side) = self.system(problem, samples, control)?;
        let ([change], _) = Factorisation::least_squares(system, ridge, [&side], Keep::Strengths, control)?;
        let mut strengths: Vec<C> = self.last.field.expansion.dipoles.iter().map(|dipole| dipole.strength).collect();
        self.freed.iter().zip(&change.strengths).for_each(|(&k, change)| strengths[k] += change);
        strengths.extend(&change.strengths[self.freed.len()..]);
        Ok(([&self.last.poles[..], &self.added].concat(), strengths))
    }

    /// The rows, which are spaced by their distance from the free poles: more closely than the samples among those, since
    /// there are old and new ones to resolve, and ever more widely away from them.
    fn system(&self, problem: &mut Problem, samples: &[Sample], control: &Control) -> Result<(System, Vec<f64>)> {
        let (domain, Candidate { field, unknowns, poles, .. }) = (&problem.setting.domain, self.last);
        let free: Vec<Pole> = self.freed.iter().map(|&k| poles[k]).chain(self.added.iter().copied()).collect();
        let under: Vec<C> = free.iter().map(|pole| pole.under(&field.expansion.variables)).collect();
        let (tree, gaps) =
            (BoxTree::of_points(&under), gaps(domain, &Vec::from_iter(samples.iter().map(|one| one.param))));
        let (mut system, mut side) = (System::new(free, field.expansion.variables.clone(), 0), Vec::new());
        // Its far rows make all its poles the neighbours of each cluster.
        system.is_sketched = true;
        // The last point that was taken, and how far it speaks for its neighbours.
        let mut taken = (ZERO, 0.0);
        for (sample, (from, gap)) in samples.iter().zip(gaps) {
            let z = domain.point(from);
            if abs(z - taken.0) + gap < taken.1 {
                continue;
            }
            control.poll()?;
            let is_near = self.is_near(z, |offset| PATCH_POINTS * offset);
            let (share, weight) = if is_near { (PATCH_GAPS[0], 1.0) } else { (PATCH_GAPS[1], PATCH_WEIGHT) };
            taken = (z, share * tree.nearest(z, f64::INFINITY, |k, _| abs(under[k] - z)));
            // The points between are not among those that will check the fit.
            let steps: &[f64] = if is_near && gap > taken.1 { &[0.25, 0.75] } else { &[0.0] };
            for param in steps.iter().map(|step| domain.advance(from, step * gap)) {
                let z = domain.point(param);
                let value = is_near.then(|| field.value(Some(z)));
                for condition in (problem.conditions)(param, z)?.into_iter().flatten() {
                    system.push(sample.weight * weight, [(z, condition.direction)], []);
                    side.push(value.map_or(0.0, |value| -problem.misfit(condition, (param, z), value, unknowns)));
                }
            }
        }
        problem.constraints.iter().for_each(|constraint| system.push(1.0, constraint.points.iter().copied(), []));
        side.resize(side.len() + problem.constraints.len(), 0.0);
        Ok((system, side))
    }
}
