//! The potential that a caller holds.

use super::charges::period_of;
use super::record::Record;
use super::solution::with_tiles;
use super::stretch::check_boundary;
use super::tiling::Sampler;
use crate::control::Control;
use crate::error::{Result, fail};
use crate::geometry::{C, EPS, I};
use crate::tiles::{Evaluator, Tiles};
use std::f64::consts::TAU;

/// An analytic function u + iv on a region, fitted to boundary conditions. It never changes, so threads may share it.
///
/// u is harmonic, v is its conjugate, and the gradient of u is the complex conjugate of the derivative.
#[derive(Debug)]
pub struct Potential {
    pub(super) tiles: Option<Tiles>,
    pub(super) record: Record,
    /// How far outside the region a point is accepted, in our coordinates.
    slack: f64,
}

impl Potential {
    pub(super) fn assemble(record: Record, tiled: bool, control: &Control) -> Result<Self> {
        let (setting, accepted) = (&record.setting, record.tolerance.max(10.0 * with_tiles(record.error)));
        let slack = accepted * setting.own().size() + 2.0 * EPS * setting.frame.remoteness();
        let _held = control.hold(setting.memory() + record.function.field.memory());
        let tile = |sampler: Sampler| Tiles::new(&sampler, &sampler.survey(), control);
        let tiles = tiled.then(|| tile(Sampler::new(&record, slack))).transpose()?;
        Ok(Self { tiles, record, slack })
    }

    /// The largest error of u, relative to the largest |u|. For a holomorphic function it is that of u + iv, and for a flow
    /// it is relative to the size of the bodies.
    pub fn error(&self) -> f64 {
        with_tiles(self.record.error)
    }

    /// The loop of the fit that holds a boundary.
    pub(super) fn loop_for(&self, boundary: usize) -> Result<usize> {
        check_boundary(&self.record.setting, boundary)?;
        Ok(self.record.setting.loop_for(boundary))
    }

    /// How much W grows on a turn anticlockwise along a loop, in the caller's units. Along a periodic wall, over one period.
    fn growth(&self, one: usize) -> C {
        let Record { setting, function, output, .. } = &self.record;
        let (domain, mut turns) = (&setting.domain, C::ZERO);
        let own = &domain.loops[one];
        for (cut, strength) in function.cuts().filter(|cut| cut.0.bounds().meets(&own.bounds.grown(0.1 * own.length))) {
            turns += strength
                * domain.pieces[own.pieces.clone()]
                    .iter()
                    .map(|piece| cut.crossings_along(piece, [0.0, 1.0]))
                    .sum::<f64>();
        }
        let growth = match period_of(setting, one) {
            Some(period) => I * TAU * turns + function.leading.slope * period,
            None => I * TAU * turns * own.area.signum(),
        };
        growth * output.unit
    }

    /// How much v grows on a turn anticlockwise around a hole, and the point a of its term in log(z − a).
    ///
    /// In a region with slits, walls or a period, v jumps across a curve and not a level ray, and a is where that starts.
    pub fn period(&self, boundary: usize) -> Result<(f64, C)> {
        let (setting, domain) = (&self.record.setting, &self.record.setting.domain);
        let is_hole = |&one: &usize| Some(one) != setting.outer && setting.wall(boundary).is_none();
        let Some(one) = self.loop_for(boundary).ok().filter(is_hole).filter(|_| !self.record.is_holomorphic) else {
            fail!(Argument, "boundary {boundary} is not a hole of a potential problem, so it has no period");
        };
        let mut a = domain.middle_of_hole(one);
        if setting.unfolding.is_some() {
            let mut step = domain.loops[one].length;
            for _ in 0..60 {
                step /= 2.0;
                a -= if domain.depth_from(one, a - step) < 0.0 { step } else { 0.0 };
            }
            a = setting.close_on(domain.closest(a).param.piece, a).0;
        }
        Ok((self.growth(one).im, setting.frame.outward(a)))
    }

    /// How much u grows on a turn anticlockwise around a boundary, or along one period of a wall.
    ///
    /// In a flow of density ρ and speed U, a lone body or a blade of a cascade has the lift −ρU² times this.
    pub fn circulation(&self, boundary: usize) -> Result<f64> {
        let (one, setting) = (self.loop_for(boundary)?, &self.record.setting);
        if setting.wall(boundary).is_some() && setting.lattice().is_none() {
            fail!(Argument, "boundary {boundary} is a wall, which does not close, so it has no circulation");
        }
        Ok(self.growth(one).re)
    }

    /// The point of a body at which a flow meets the Kutta condition, or none if the body has no circulation.
    pub fn trailing_edge(&self, boundary: usize) -> Result<Option<C>> {
        self.loop_for(boundary)?;
        match self.record.edges.get(boundary) {
            Some(edge) => Ok(edge.map(|edge| self.record.setting.frame.outward(edge))),
            None => fail!(Argument, "this potential is not a flow, so it has no trailing edge"),
        }
    }

    /// Writes the function at each point. One outside the region gives NaN and an error; the others are still computed.
    pub fn eval(&self, z: &[C], w: &mut [C]) -> Result<()> {
        self.fill(z, w, [None, None])
    }

    /// Writes the function and its derivative at each point, as [`eval`](Self::eval) does.
    pub fn eval_derivative(&self, z: &[C], w: &mut [C], derivative: &mut [C]) -> Result<()> {
        self.fill(z, w, [Some(derivative), None])
    }

    /// [`eval`](Self::eval) on several threads, with the same results; 0 means all cores.
    pub fn eval_parallel(&self, z: &[C], w: &mut [C], threads: usize) -> Result<()> {
        self.share_out(Some(z), w, threads)
    }
}

impl Evaluator for Potential {
    #[inline(always)]
    fn tiles(&self) -> Option<&Tiles> {
        self.tiles.as_ref()
    }

    fn slow(&self, given: C, _wants_second: bool) -> Option<[C; 3]> {
        let Record { setting, function, output, .. } = &self.record;
        let z = Some(setting.frame.inward(given)).filter(|z| z.is_finite())?;
        let (value, derivative) = function.at(setting, z, self.slack)?;
        Some([output.outward(value), derivative * (output.unit / setting.frame.unit), C::ZERO])
            .filter(|found| found[0].is_finite())
    }

    fn where_defined(&self) -> (&'static str, bool) {
        ("the region", self.record.setting.outer.is_some() && self.record.function.leading.ends.is_empty())
    }
}
