//! A statement as a problem for the fit: W = F + logarithms + the terms of the jumps − u₀, with data of size 1.
//!
//! | on | condition | its unknown |
//! |---|---|---|
//! | a value g | Re W = g | u₀, number 0 |
//! | a conductor | Re W = g + level − u₀ | its level; one more row gives its total flux |
//! | a run with a flux h | Im W = ∫ h ds + c | its c; if it goes all round, one more row gives its total flux |

use super::charges::{Charges, Form};
use super::features::Features;
use super::jumps::Jumps;
use super::profile::{Callback, LEAST_SIZE, Profile};
use super::runs::{Crossings, Run, Runs};
use super::statement::{Closure, Hold, Statement};
use crate::control::Control;
use crate::error::{Result, fail};
use crate::fit::{Affine, Condition, Problem, Solved};
use crate::geometry::{C, I, Parameter, Setting, ZERO};
use crate::map::Options;
use crate::solve::Row;
use crate::tuning::data::SHARE;

pub(super) struct Posing {
    pub statement: Statement,
    pub tolerance: f64,
    /// What the data have been divided by.
    pub scale: f64,
    pub profile: Profile,
    pub features: Features,
    pub jumps: Jumps,
    pub charges: Charges,
    runs: Runs,
    crossings: Crossings,
    /// The unknown in the condition of each run.
    unknowns: Vec<usize>,
}

impl Posing {
    /// Resolves the data.
    pub fn new(mut statement: Statement, callback: Callback, options: &Options, control: &Control) -> Result<Self> {
        statement.setting.smooth &= !statement.is_mixed();
        let tolerance = options.tolerance_for(&statement.setting);
        let mut profile = Profile::new(&mut statement, callback, SHARE * tolerance.min(1e-4), control)?;
        let fluxes = Runs::new(&statement, &profile).all.into_iter().map(|run| run.range[1] - run.range[0]);
        // u is at least about this share of a flux, or of the range of its integral.
        let flux = fluxes.chain(statement.totals().map(f64::abs)).fold(0.0, f64::max) / 8.0;
        let scale = Some(profile.largest.max(flux)).filter(|&scale| scale > LEAST_SIZE).unwrap_or(1.0);
        profile.scale(1.0 / scale);
        let (features, runs) = (Features::new(&mut statement, &profile), Runs::new(&statement, &profile));
        let (setting, domain) = (&statement.setting, &statement.setting.domain);
        let (mut next, mut parts) = (statement.conductors.len(), vec![0; statement.conductors.len()]);
        let mut unknown = |run: &Run| match run.hold {
            Hold::Value => 0,
            Hold::Level(conductor) => {
                parts[conductor] += 1;
                1 + conductor
            }
            Hold::Flux => {
                next += 1;
                next
            }
        };
        let unknowns = runs.all.iter().map(&mut unknown).collect();
        let is_charged = |one: usize| {
            let run = &runs.all[runs.of_piece[domain.loops[one].pieces.start].0];
            !run.is_whole
                || match run.hold {
                    Hold::Value => true,
                    Hold::Level(conductor) => {
                        parts[conductor] > 1 || statement.conductors[conductor] != Closure::Total(0.0)
                    }
                    Hold::Flux => run.flux.abs() > SHARE * profile.accuracy,
                }
        };
        let escapes = statement.conductors.contains(&Closure::Kutta);
        let charges = Charges::new(setting, is_charged, escapes, next + 1, control)?;
        let (jumps, crossings) =
            (Jumps::new(setting, &features.jumps, control)?, Crossings::new(&statement, &runs, &charges));
        let posing = Self { statement, tolerance, scale, profile, features, jumps, charges, runs, crossings, unknowns };
        posing.check_balance().map(|()| posing)
    }

    pub fn setting(&self) -> &Setting {
        &self.statement.setting
    }

    fn first_point(&self) -> C {
        self.setting().domain.point(Parameter { piece: 0, s: 0.5 })
    }

    /// Whether nothing fixes the constant of u.
    pub fn is_adrift(&self) -> bool {
        self.runs.all.iter().all(|run| run.hold != Hold::Value) && !self.statement.conductors.contains(&Closure::Level)
    }

    fn check_balance(&self) -> Result<()> {
        let conductors = self.statement.totals().map(|total| total / self.scale);
        let total: f64 = self.runs.all.iter().map(|run| run.flux).chain(conductors).sum();
        if self.is_adrift() && total.abs() > self.tolerance + self.profile.error {
            fail!(
                Argument,
                "the fluxes out of the region add up to {:.3e} and no value is given, so there is no solution; make them balance, or give u on some stretch",
                total * self.scale
            );
        }
        Ok(())
    }

    /// Whether the error is bounded by the residual, as it is by the maximum principle where u is known all round.
    fn is_dirichlet(&self) -> bool {
        let is_known = |run: &Run| match run.hold {
            Hold::Value => true,
            Hold::Level(conductor) => self.statement.conductors[conductor] == Closure::Level,
            Hold::Flux => run.pieces.iter().all(|&piece| self.setting().cap_of(piece).is_some()),
        };
        self.runs.all.iter().all(is_known)
    }

    /// v at the end of a run with a flux, as the terms give it at the next vertex: a form, and a number to add.
    fn at_end(&self, run: usize) -> (Form, f64) {
        let turns = self.crossings.at_end[run].iter().map(|&(unknown, turn)| (unknown, -turn));
        (turns.chain([(self.unknowns[run], 1.0)]).collect(), self.runs.all[run].flux)
    }

    /// v at each vertex where a flux meets a value. F itself is least exact there.
    pub fn pins(&self) -> impl Iterator<Item = (usize, Form, f64)> {
        let runs = self.runs.all.iter().enumerate().filter(|(_, run)| run.hold == Hold::Flux && !run.is_whole);
        runs.flat_map(|(k, run)| {
            let (end, (form, flux)) = (self.setting().domain.next(run.pieces[run.pieces.len() - 1]), self.at_end(k));
            [(run.pieces[0], vec![(self.unknowns[k], 1.0)], 0.0), (end, form, flux)]
        })
    }

    /// u at a point where it is held: a form, and a number to add.
    pub fn value(&self, param: Parameter) -> Option<(Form, f64)> {
        let run = self.runs.of_piece[param.piece].0;
        (self.runs.all[run].hold != Hold::Flux)
            .then(|| (vec![(self.unknowns[run], 1.0), (0, -1.0)], self.profile.at(param)))
    }

    /// A row of unknowns alone. The solver takes it up where it meets the vertex.
    pub fn row(&self, vertex: usize, unknowns: Form, value: f64) -> Row {
        Row { points: vec![(self.setting().domain.pieces[vertex].start, ZERO)], unknowns, value }
    }

    /// The rows for the total fluxes of the conductors and of the runs that go all round, and one that sets u₀ if nothing
    /// else does. Without its row, such a run can hide a wrong charge behind a sink at its start, where v is free to jump.
    fn constraints(&self) -> Vec<Row> {
        let (domain, mut rows) = (&self.setting().domain, vec![None::<Row>; self.statement.conductors.len()]);
        for (k, run) in self.runs.all.iter().enumerate() {
            let Hold::Level(conductor) = run.hold else { continue };
            let Closure::Total(total) = self.statement.conductors[conductor] else { continue };
            let row = rows[conductor].get_or_insert_with(|| self.row(run.pieces[0], Form::new(), total / self.scale));
            if run.is_whole {
                row.unknowns.extend(&self.charges.fluxes[domain.loop_of(run.pieces[0])]);
                continue;
            }
            let [before, after] = self.runs.beside(domain, run);
            let (start, flux) = self.at_end(before);
            row.unknowns.extend(start.into_iter().map(|(unknown, factor)| (unknown, -factor)));
            row.unknowns.extend(self.crossings.at_end[k].iter().copied().chain([(self.unknowns[after], 1.0)]));
            row.value += flux;
        }
        let gauge = self.is_adrift().then(|| Row {
            points: vec![(self.first_point(), C::ONE)],
            unknowns: vec![(0, -1.0)],
            value: 0.0,
        });
        let closed = self.runs.all.iter().zip(&self.crossings.at_end);
        let closed = closed
            .filter(|(run, _)| run.hold == Hold::Flux && run.is_whole)
            .map(|(run, turns)| self.row(run.pieces[0], turns.clone(), run.flux));
        rows.into_iter().flatten().chain(closed).filter(|row| !row.unknowns.is_empty()).chain(gauge).collect()
    }

    /// Unless the maximum principle bounds its error, that is corrected for what the residual hides, as a map's is.
    pub fn problem(&self) -> Problem<'_> {
        let (setting, domain) = (self.setting(), &self.setting().domain);
        let conditions = move |param: Parameter, v: C| {
            let (run, before) = self.runs.of_piece[param.piece];
            let direction = if self.runs.all[run].hold == Hold::Flux { -I } else { C::ONE };
            let value = before + self.profile.at(param) - (direction * self.jumps.at(setting, param, v)).re;
            Ok([Some(Condition::new(direction, self.unknowns[run], value)), None])
        };
        let terms = move |param: Parameter, v: C| {
            let z = if setting.lattice().is_some() { setting.close_on(param.piece, v).0 } else { ZERO };
            let turns = self.crossings.at(domain, param).map(|(unknown, turn)| (unknown, I * turn));
            self.charges.terms_at(z, v).chain(turns).collect()
        };
        let first_flux = self.runs.all.iter().position(|run| run.hold == Hold::Flux).map(|run| self.unknowns[run]);
        // The dipoles can add any constant to v, which is no error.
        let normalisation = move |Solved { value, unknowns }: Solved| {
            let conjugate = first_flux.map_or_else(|| value(Some(self.first_point())).im, |first| unknowns[first]);
            Affine::shift(-C::new(unknowns[0], conjugate))
        };
        let tails = self.jumps.field.expansion.links.iter().map(|link| link.0.tail);
        let mut problem = Problem {
            links: self.charges.links.clone(),
            terms: Some(Box::new(terms)),
            constraints: self.constraints(),
            probes: self.features.probes.clone(),
            corners: self.features.corners.clone(),
            analytic_within: self.features.analytic_within.clone(),
            sources: tails.chain(self.charges.points.iter().copied()).collect(),
            ..Problem::new(setting, self.charges.constants, conditions)
        };
        if !self.is_dirichlet() {
            problem.normalisation = Some(Box::new(normalisation));
        }
        problem
    }
}
