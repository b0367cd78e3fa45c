//! One round of the automatic fit: a whole solve, or a patch where only a little has been refined.

use super::budget;
use super::channel::difference_rows;
use super::correction::{Corrector, Rows};
use super::estimate::{Candidate, Examined};
use super::layout::Layout;
use super::patch::Patch;
use super::problem::Problem;
use super::sampling::Sample;
use super::variants;
use crate::control::Control;
use crate::dipoles::{Dipole, Expansion, Field};
use crate::error::{ErrorKind, Result};
use crate::geometry::{C, ZERO};
use crate::solve::{Factorisation, Keep, Pole, System};
use crate::tuning::memory::{BYTES_PER_CHECK, BYTES_PER_POLE, BYTES_PER_ROW};
use crate::tuning::solver::{PATCH_FROM, RIDGE, RIDGE_BOUNDS};

/// What a round works with.
pub(super) struct Iteration<'a, 'b> {
    pub problem: &'a mut Problem<'b>,
    pub layout: &'a Layout<'b>,
    /// The residual wanted, as a length.
    pub accuracy: f64,
    /// The heaviest weight of a row that pairs facing walls, if there are to be such rows.
    pub pairs_walls: Option<f64>,
    /// The factors of the last whole solve, if its error needs them.
    pub corrector: &'a mut Option<Corrector>,
    pub control: &'a Control,
}

impl Iteration<'_, '_> {
    /// A fit to the layout as it stands: `last` patched, if that is cheap and takes the residual well on towards `target`.
    pub fn run(&mut self, last: Option<&Examined>, target: f64) -> Result<Examined> {
        let [poles, refined] = self.layout.poles(self.control)?;
        budget::afford(self.layout.setting, poles.len() as f64, self.layout.narrowest(), self.control)?;
        let mut samples = self.layout.samples(&poles, self.accuracy, self.control)?;
        samples.iter_mut().for_each(|sample| sample.weight *= self.problem.weight_at(sample.param));
        let rows = samples.len() * BYTES_PER_ROW;
        let checks =
            2 * BYTES_PER_CHECK * (samples.len() + self.layout.domain.pieces.len() + self.problem.probes.len());
        let _held = self.control.hold(poles.len() * BYTES_PER_POLE);
        self.control.afford(rows + checks, &format!("fitting {} points", samples.len()))?;
        let _held = self.control.hold(rows.max(checks));
        if let Some(last) = last.filter(|last| last.candidate.poles.len() >= PATCH_FROM && last.variants.is_empty()) {
            let _held = self.control.hold(self.corrector.as_ref().map_or(0, |kept| kept.factors.memory()));
            match self.patch(&last.candidate, &refined, &samples) {
                Ok(Some(patched)) if patched.gains_on(last, target) => return Ok(patched),
                // A whole solve frees the last factors first, and may fit where the patch does not.
                Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
                _ => {}
            }
        }
        *self.corrector = None;
        let mut system = System::new(poles.clone(), self.layout.variables(), self.problem.unknowns())
            .with_links(&self.problem.links);
        let further =
            self.pairs_walls.map_or(Ok(Vec::new()), |heaviest| difference_rows(self.problem, &samples, heaviest))?;
        let (rows, side) = Rows::new(self.problem, &mut system, samples.clone(), &further)?;
        // Rows that pair walls would hide from a correction the very waves that it is to find.
        let corrects = self.problem.normalisation.is_some() && further.is_empty();
        let keep = if corrects || !self.problem.variants.is_empty() { Keep::Factors } else { Keep::Strengths };
        let ([solution], factors) =
            Factorisation::least_squares(system, ridge(self.accuracy), [&side], keep, self.control)?;
        let (variants, residuals) =
            variants::solve(self.problem, factors.as_ref(), [samples.len(), side.len()], self.control)?;
        *self.corrector = factors.filter(|_| corrects).map(|factors| Corrector { rows, factors });
        let _held = self.control.hold(self.corrector.as_ref().map_or(0, |kept| kept.factors.memory()));
        let mut examined = self.measured(poles, &solution.strengths, solution.unknowns, samples)?;
        examined.raise(&residuals);
        examined.variants = variants;
        Ok(examined)
    }

    /// The last fit with a [`Patch`], if there is a cheap one.
    fn patch(&mut self, last: &Candidate, refined: &[Pole], samples: &[Sample]) -> Result<Option<Examined>> {
        let Some(patch) = Patch::new(last, refined) else { return Ok(None) };
        let (poles, strengths) = patch.solve(self.problem, samples, ridge(self.accuracy), self.control)?;
        self.measured(poles, &strengths, last.unknowns.clone(), samples.to_vec()).map(Some)
    }

    fn measured(
        &mut self,
        poles: Vec<Pole>,
        strengths: &[C],
        unknowns: Vec<f64>,
        samples: Vec<Sample>,
    ) -> Result<Examined> {
        let dipole =
            |(pole, &strength): (&Pole, &C)| Dipole { position: pole.position, strength, variable: pole.variable };
        let dipoles = poles.iter().zip(strengths).map(dipole).collect();
        let (variables, links) = (self.layout.variables(), self.problem.links_with(&unknowns));
        let expansion = Expansion { constant: ZERO, dipoles, variables, links };
        let field = Field::new(expansion, self.layout.domain.bounds, self.control)?;
        Examined::new(self.problem, Candidate { field, unknowns, poles, samples }, self.control)
    }
}

/// The ridge for a fit whose residual is to be this long.
fn ridge(accuracy: f64) -> f64 {
    (RIDGE * accuracy).clamp(RIDGE_BOUNDS[0], RIDGE_BOUNDS[1])
}
