//! The boundary data as piecewise polynomials: u itself, or for a flux its integral along each piece.
//!
//! A span of a piece is split until its series is within the accuracy and agrees with the probes on it. One that cannot be
//! split further holds a jump, and one that stays rough as it shrinks holds a kink. The boundary is cut there, and the
//! data are resolved again. R. Pachón, R. B. Platte and L. N. Trefethen, "Piecewise-smooth chebfuns", IMA J. Numer. Anal.
//! 30 (2010), find edges in the same way.

use super::chebyshev::Span;
use super::statement::{Given, Hold, Statement};
use super::stretch::Place;
use crate::control::Control;
use crate::error::{Result, fail};
use crate::geometry::{C, EPS, I, Parameter, Setting, abs, in_range, show};
use crate::limits;
use crate::tuning::data::{KINK_WIDTH, LEAST_PROBES, MARGIN, NARROWEST, NEAR_CORNER, NEGLIGIBLE, PROBES};
use std::f64::consts::PI;

/// The caller's data at a boundary, its parameter and the point, or none to cancel.
pub(super) type Callback<'a> = &'a mut dyn FnMut(usize, f64, C) -> Option<f64>;

/// Where a span is split: off its middle, which a kink at a round number would hit.
const SPLIT: f64 = 0.4873;
/// The errors of a flux's spans add up, so each gets this share of the accuracy.
const FLUX_SHARE: f64 = 0.01;
/// Spans that the most jumps need, beyond a few for each piece.
const SPANS: usize = 100 * limits::BREAKS;
/// Data of no greater size than this are taken for zero, and are not scaled.
pub(super) const LEAST_SIZE: f64 = 1e-200;

/// The result of a callback, or why there is none.
pub(super) fn checked(value: Option<C>, setting: &Setting, param: Parameter) -> Result<C> {
    match value {
        None => fail!(Cancelled, "the callback for the boundary values cancelled on {}", setting.describe(param)),
        Some(value) if in_range(value) => Ok(value),
        Some(value) => {
            fail!(Argument, "the value {} on {} is not finite or is beyond 1e100", show(value), setting.describe(param))
        }
    }
}

pub(super) struct Profile {
    /// For each piece, in order.
    pub spans: Vec<Vec<Span>>,
    /// The vertices at which a jump or a kink was found, in order.
    pub breaks: Vec<usize>,
    /// The accuracy aimed at, and the error.
    pub accuracy: f64,
    pub error: f64,
    /// The largest |u| that is given.
    pub largest: f64,
    /// Where the data were found too rough for the accuracy asked.
    pub noisy: Option<String>,
}

/// A jump or a kink, somewhere within a length of this point.
#[derive(Clone, Copy)]
struct Break {
    param: Parameter,
    within: f64,
}

/// A span with what is known of its error.
struct Trial {
    span: Span,
    /// The factor from the span's data to the units of u: its width for a flux, which is integrated, and otherwise 1.
    weight: f64,
    /// What rounding alone can put in its tail, in the units of u.
    noise: f64,
    is_narrowest: bool,
}

impl Trial {
    /// The size of the last terms, in the units of u.
    fn tail(&self) -> f64 {
        self.weight * self.span.tail()
    }

    /// The error that its terms or its probes show, in the units of u. A tail that is only noise is no sign of a kink.
    fn error(&self, probes: &[(f64, f64)]) -> f64 {
        let own = if self.tail() > self.noise { self.weight * self.span.error() } else { self.tail() };
        probes.iter().map(|&(s, datum)| self.weight * (self.span.at(s) - datum).abs()).fold(own, f64::max)
    }
}

struct Resolver<'a, 'b> {
    statement: &'a Statement,
    callback: Callback<'b>,
    control: &'a Control,
    accuracy: f64,
    breaks: Vec<Break>,
    count: usize,
    /// The largest error of a value, and the sum of those of the fluxes.
    errors: [f64; 2],
    largest: f64,
}

impl Profile {
    /// Resolves the data to this share of their size, and cuts the boundary at their jumps and kinks.
    pub fn new(statement: &mut Statement, callback: Callback, share: f64, control: &Control) -> Result<Self> {
        let (mut margins, mut breaks, mut noisy) = (vec![0.0; statement.pieces.len()], Vec::new(), None);
        let (mut accuracy, mut is_cut) = (None, false);
        loop {
            let mut resolver = Resolver {
                statement,
                callback: &mut *callback,
                control,
                accuracy: 0.0,
                breaks: Vec::new(),
                count: 0,
                errors: [0.0; 2],
                largest: 0.0,
            };
            let pieces = 0..statement.pieces.len();
            let ends: Vec<[f64; 2]> = pieces.clone().map(|piece| resolver.ends(piece, &margins)).collect();
            let probes: Vec<_> = pieces.map(|piece| resolver.probes(piece, ends[piece])).collect::<Result<_>>()?;
            resolver.accuracy = *accuracy.get_or_insert_with(|| share * resolver.size(&probes));
            let spans = match resolver.all(&ends, &probes)? {
                Ok(spans) => spans,
                Err(rough) => {
                    (accuracy, noisy) = (Some(100.0 * resolver.accuracy), Some(statement.setting.describe(rough)));
                    continue;
                }
            };
            if is_cut || resolver.breaks.is_empty() {
                resolver.check_rays(&ends)?;
                let Resolver { accuracy, errors, largest, .. } = resolver;
                return Ok(Self { spans, breaks, accuracy, error: errors[0] + errors[1], largest, noisy });
            }
            let found = merged(&statement.setting, resolver.breaks);
            breaks = statement.cut(&Vec::from_iter(found.iter().map(|found| found.param)));
            (margins, is_cut) = (vec![0.0; statement.pieces.len()], true);
            breaks.iter().zip(found).for_each(|(&vertex, found)| margins[vertex] = found.within);
        }
    }

    pub fn at(&self, Parameter { piece, s }: Parameter) -> f64 {
        let spans = &self.spans[piece];
        spans[spans.partition_point(|span| span.to < s).min(spans.len() - 1)].at(s)
    }

    pub fn scale(&mut self, factor: f64) {
        self.spans.iter_mut().flatten().for_each(|span| span.scale(factor));
        [&mut self.accuracy, &mut self.error, &mut self.largest].into_iter().for_each(|size| *size *= factor);
    }
}

/// Breaks in order, each moved onto a vertex that it is near, and joined where they overlap.
fn merged(setting: &Setting, mut breaks: Vec<Break>) -> Vec<Break> {
    let domain = &setting.domain;
    for found in &mut breaks {
        let (Parameter { piece, s }, length) = (found.param, domain.pieces[found.param.piece].length);
        let (vertex, distance) = if s < 0.5 { (piece, s * length) } else { (domain.next(piece), (1.0 - s) * length) };
        let effect = distance.powf(PI / (PI - domain.pieces[vertex].joint.turn()));
        if distance <= NEGLIGIBLE.max(4.0 * found.within) || (distance <= NEAR_CORNER && effect <= NEGLIGIBLE) {
            *found = Break { param: Parameter::vertex(vertex), within: distance + found.within };
        }
    }
    breaks.sort_by(|a, b| a.param.order(&b.param));
    breaks.dedup_by(|b, a| {
        let distance = if a.param.piece == b.param.piece { domain.span(a.param, b.param) } else { f64::INFINITY };
        let overlaps = distance <= 4.0 * (a.within + b.within);
        a.within = if overlaps { a.within.max(distance + b.within) } else { a.within };
        overlaps
    });
    breaks
}

impl Resolver<'_, '_> {
    fn is_flux(&self, piece: usize) -> bool {
        self.statement.pieces[piece].hold == Hold::Flux
    }

    /// The value, or the flux for a unit of length, at a point `z` that stands for `param`.
    fn given(&mut self, param: Parameter, Place { boundary, t, z, .. }: Place) -> Result<f64> {
        let (setting, Given { constant, varies, .. }) = (&self.statement.setting, self.statement.pieces[param.piece]);
        let added = if varies { (self.callback)(boundary, t, setting.frame.outward(z)) } else { Some(0.0) };
        Ok(constant + checked(added.map(C::from), setting, param)?.re)
    }

    /// The value, or the flux for a unit of s.
    fn datum(&mut self, param: Parameter) -> Result<f64> {
        let setting = &self.statement.setting;
        let given = self.given(param, Place::of(setting, param))?;
        if !self.is_flux(param.piece) {
            self.largest = self.largest.max(given.abs());
            return Ok(given);
        }
        let velocity = setting.domain.pieces[param.piece].velocity(param.s);
        Ok(given * abs(velocity * setting.close(setting.domain.point(param)).1) * setting.frame.unit)
    }

    /// The change in s that one rounding of the caller's t or z stands for.
    fn blur(&self, param: Parameter) -> f64 {
        let (setting, v) = (&self.statement.setting, self.statement.setting.domain.point(param));
        let ((z, outward), own) = (setting.close(v), setting.own());
        let boundary = own.loop_of(setting.foot(param).param.piece);
        let length = if setting.wall(boundary).is_some() { 2.0 * own.size() } else { own.loops[boundary].length };
        let given = own.rounding(z) + EPS * (setting.frame.remoteness() + length / 2.0);
        ((given / abs(outward) + setting.domain.rounding(v)) / setting.domain.pieces[param.piece].length).max(EPS)
    }

    fn is_constant(&self, piece: usize) -> bool {
        let Given { hold, constant, varies } = self.statement.pieces[piece];
        !varies && (hold != Hold::Flux || constant == 0.0)
    }

    /// The part of a piece on which the data are asked for: all but a margin at each end.
    fn ends(&self, piece: usize, margins: &[f64]) -> [f64; 2] {
        let domain = &self.statement.setting.domain;
        let margin = |vertex: usize, end: f64| {
            let is_clear = |s: f64| s >= MARGIN * self.blur(Parameter { piece, s: (end - s).abs() });
            let least = MARGIN * (domain.rounding(domain.pieces[vertex].start) / domain.pieces[piece].length).max(EPS);
            let clear = std::iter::successors(Some(least), |s| Some(4.0 * s)).find(|&s| s > 0.01 || is_clear(s));
            clear.unwrap_or(least).max(margins[vertex] / domain.pieces[piece].length).min(0.4)
        };
        if self.is_constant(piece) { [0.0, 1.0] } else { [margin(piece, 0.0), 1.0 - margin(domain.next(piece), 1.0)] }
    }

    /// Points of a piece, each with its datum: at least one, and evenly spread in t.
    fn probes(&mut self, piece: usize, [from, to]: [f64; 2]) -> Result<Vec<(f64, f64)>> {
        let setting = &self.statement.setting;
        self.control.poll()?;
        let t = |s: f64| Place::of(setting, Parameter { piece, s }).t;
        let share = if self.statement.pieces[piece].varies { (t(to) - t(from)).abs() } else { 0.0 };
        let count = (share * (PROBES / setting.own().loops.len()).max(LEAST_PROBES) as f64).ceil().max(1.0);
        let sites = (0..count as u32).map(|j| from + (to - from) * (f64::from(j) + SPLIT) / count);
        sites.map(|s| Ok((s, self.datum(Parameter { piece, s })?))).collect()
    }

    /// The size of the data as the probes see it.
    fn size(&self, probes: &[Vec<(f64, f64)>]) -> f64 {
        let fluxes = probes.iter().enumerate().filter(|(piece, _)| self.is_flux(*piece));
        let flux: f64 =
            fluxes.map(|(_, own)| own.iter().map(|probe| probe.1.abs()).sum::<f64>() / own.len() as f64).sum();
        let conductors = self.statement.totals().map(f64::abs);
        conductors.fold(self.largest.max(flux / 10.0), f64::max).max(LEAST_SIZE)
    }

    fn trial(&mut self, piece: usize, from: f64, to: f64) -> Result<Trial> {
        let (span, [low, high]) = Span::through(from, to, |s| self.datum(Parameter { piece, s }))?;
        let blur = self.blur(Parameter { piece, s: (from + to) / 2.0 }) / span.width();
        let (weight, size) = if self.is_flux(piece) { (span.width(), high.max(-low)) } else { (1.0, self.largest) };
        let noise = 8.0 * EPS * size + 16.0 * (high - low) * blur;
        Ok(Trial { span, weight, noise: weight * noise, is_narrowest: NARROWEST * blur >= 1.0 })
    }

    fn halves(&mut self, piece: usize, &Span { from, to, .. }: &Span) -> Result<[Trial; 2]> {
        let middle = from + SPLIT * (to - from);
        Ok([self.trial(piece, from, middle)?, self.trial(piece, middle, to)?])
    }

    fn is_spent(&self) -> bool {
        self.breaks.len() > limits::BREAKS || self.count > SPANS + 8 * self.statement.pieces.len()
    }

    /// The spans of every piece, or the place at which they became too many.
    fn all(
        &mut self,
        ends: &[[f64; 2]],
        probes: &[Vec<(f64, f64)>],
    ) -> Result<std::result::Result<Vec<Vec<Span>>, Parameter>> {
        let mut all = Vec::with_capacity(ends.len());
        for (piece, (&[from, to], probes)) in ends.iter().zip(probes).enumerate() {
            let mut spans = Vec::new();
            if self.is_constant(piece) {
                spans.push(Span::constant(probes[0].1));
            } else {
                let whole = self.trial(piece, from, to)?;
                self.resolve(piece, whole, probes, &mut spans)?;
            }
            if self.is_spent() {
                return Ok(Err(self.breaks.last().map_or(Parameter::vertex(piece), |last| last.param)));
            }
            if self.is_flux(piece) && !self.is_constant(piece) {
                let mut last = (0.0, 0.0);
                for span in &mut spans {
                    *span = span.integral(last.0, last.1);
                    last = (span.to, span.at(span.to));
                }
            }
            self.control.afford(200 * self.count, "resolving the boundary values")?;
            all.push(spans);
        }
        Ok(Ok(all))
    }

    /// Adds the spans of a trial, and says whether it was good enough as it stood.
    fn resolve(&mut self, piece: usize, trial: Trial, probes: &[(f64, f64)], spans: &mut Vec<Span>) -> Result<bool> {
        let (error, is_flux) = (trial.error(probes), self.is_flux(piece));
        let Trial { span, noise, is_narrowest, .. } = trial;
        let share = if is_flux { FLUX_SHARE } else { 1.0 };
        self.control.poll()?;
        if is_narrowest && error > self.accuracy {
            let found = self.jump(piece, &span)?;
            self.breaks.push(found);
        } else if is_narrowest || error <= noise.max(share * self.accuracy) || self.is_spent() {
            let [value, flux] = self.errors;
            self.errors = if is_flux { [value, flux + error / 4.0] } else { [value.max(error), flux] };
        } else {
            let [first, second] = self.halves(piece, &span)?;
            let (before, after) = probes.split_at(probes.partition_point(|probe| probe.0 < first.span.to));
            let are_good = [self.resolve(piece, first, before, spans)?, self.resolve(piece, second, after, spans)?];
            if are_good == [true; 2] && span.is_rough() && !self.is_spent() {
                let found = self.kink(piece, span)?;
                self.breaks.extend(found);
            }
            return Ok(false);
        }
        self.count += 1;
        spans.push(span);
        Ok(!is_narrowest)
    }

    /// The jump in a narrowest span, by bisection.
    fn jump(&mut self, piece: usize, span: &Span) -> Result<Break> {
        let mut ends = [span.from, span.to].map(|s| (s, span.at(s)));
        for _ in 0..12 {
            let s = (ends[0].0 + ends[1].0) / 2.0;
            let datum = self.datum(Parameter { piece, s })?;
            ends[usize::from((datum - ends[0].1).abs() > (datum - ends[1].1).abs())] = (s, datum);
        }
        let within = span.width() * self.statement.setting.domain.pieces[piece].length;
        Ok(Break { param: Parameter { piece, s: (ends[0].0 + ends[1].0) / 2.0 }, within })
    }

    /// The kink in a rough span, by following the worse half until it is lost in rounding.
    fn kink(&mut self, piece: usize, mut span: Span) -> Result<Option<Break>> {
        let domain = &self.statement.setting.domain;
        loop {
            let [first, second] = self.halves(piece, &span)?;
            let (s, worse) = (first.span.to, if first.tail() > second.tail() { first } else { second });
            if worse.tail() <= worse.noise || worse.is_narrowest {
                let width = span.width() * domain.pieces[piece].length;
                let is_kink = width <= KINK_WIDTH * domain.loops[domain.loop_of(piece)].length;
                return Ok(is_kink.then_some(Break { param: Parameter { piece, s }, within: 0.0 }));
            }
            if !worse.span.is_rough() && worse.tail() > 100.0 * worse.noise {
                return Ok(None);
            }
            span = worse.span;
        }
    }

    /// Refuses data that have not settled where the cap of an end cuts their ray off: a value to a constant, a flux to 0.
    fn check_rays(&mut self, ends: &[[f64; 2]]) -> Result<()> {
        let setting = &self.statement.setting;
        let (domain, Some(unfolding)) = (&setting.domain, &setting.unfolding) else { return Ok(()) };
        for piece in (0..domain.pieces.len()).filter(|&piece| setting.cap_of(piece).is_none()) {
            for (neighbour, s, side) in
                [(domain.next(piece), ends[piece][1], C::ZERO), (domain.previous(piece), ends[piece][0], I)]
            {
                let end = setting.cap_of(neighbour).map(|end| &unfolding.ends[end]);
                let Some(end) = end.filter(|end| !end.is_corner()) else { continue };
                let param = Parameter { piece, s };
                let (place, tangent) = (Place::of(setting, param), setting.own().tangent(setting.foot(param).param));
                let at_cap = self.given(param, place)?;
                for xi in [0.5, 1.0, 2.0, 4.0, 8.0] {
                    let (far, outward) = end.point(side + xi);
                    let z = place.z + tangent * ((far - place.z) / tangent).re;
                    let given = self.given(param, Place { z, ..place })?;
                    let excess =
                        if self.is_flux(piece) { given * abs(outward) * setting.frame.unit } else { given - at_cap };
                    if excess.abs() > self.accuracy.max(8.0 * EPS * self.largest) {
                        fail!(
                            Argument,
                            "the data do not settle along the ray at t = {} of boundary {}: far out a value must be constant and a flux zero; if they settle further out than {}, give the wall a point there",
                            place.t,
                            place.boundary,
                            setting.show(place.z)
                        );
                    }
                }
            }
        }
        Ok(())
    }
}
