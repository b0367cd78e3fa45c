//! Resolves a callback into polynomial pieces, down to rounding or to its own noise.
//!
//! An interval is halved until the last Chebyshev coefficients of z(t) on it fall to that level, as in the piecewise
//! chebfuns of Pachón, Platte and Trefethen (2010).

use super::boundary::{Boundary, Course, Kind, measure_turn, period_between};
use super::label::Label;
use super::piece::{Joint, Piece};
use super::plane::{C, EPS, Frame, I, ZERO, abs, cross, dot, in_range, scattered, show, unit};
use super::points::{BYTES_PER_PIECE, check_points};
use crate::control::available;
use crate::error::{Result, fail};
use crate::limits;
use std::f64::consts::PI;

/// Of the interpolant. Its coefficients fall by 10 a term, faster than their conversion to powers grows (5.8).
const DEGREE: usize = 16;
/// A curve noisier than this share of its size has no shape to speak of.
const WORST_NOISE: f64 = 1e-3;
/// Noise of up to this many roundings is recorded as none.
const HIDDEN_ROUNDINGS: f64 = 8.0;
/// The largest gap between z(0) and z(1), as a share of the size, that counts as noise.
const WORST_GAP: f64 = 1e-10;
/// A piece shorter than this many times the noise is taken as straight.
const STRAIGHT: f64 = 300.0;
/// Noise may be this many times the usual here and there. Along the curve, where it does no harm, it may be this share of a piece.
const UNEVEN: f64 = 1e3;
const ALONG: f64 = 1e-4;
/// Pieces are held against the callback at this many even steps of t. A narrower feature may go unseen.
const PROBES: f64 = 4096.0;
/// Kinks closer together than about twice this, in t, are too many to find, and count as noise.
const BETWEEN_KINKS: f64 = 5e-5;
/// Only a corner or cusp draws pieces this short, and below it their tangents are mostly rounding.
pub(super) const TINY: f64 = 2e-9;

/// Gives z(t), or nothing to cancel.
pub(super) type Callback<'a> = &'a mut dyn FnMut(f64) -> Option<C>;

struct Resolver<'a> {
    callback: Callback<'a>,
    name: usize,
    frame: Frame,
    /// A bound on the error of one value.
    noise: f64,
    /// z(1) − z(0), which only a periodic wall has.
    shift: C,
    /// cos(πj/DEGREE) over a whole period.
    cosines: [f64; 2 * DEGREE],
}

/// The shortest piece whose tangent is not mostly noise or rounding.
pub(super) fn trusted_length(noise: f64) -> f64 {
    TINY.max(10.0 * STRAIGHT * noise).min(1e-2)
}

/// An `exact` callback is known to be free of noise beyond rounding.
pub(super) fn resolve(callback: Callback, corners: &[f64], exact: bool, name: usize) -> Result<Boundary> {
    resolve_with(callback, corners, exact, None, name)
}

/// One period of a wall.
pub(super) fn resolve_wall(callback: Callback, corners: &[f64], period: C, name: usize) -> Result<Boundary> {
    Ok(Boundary { course: Course::Wall, ..resolve_with(callback, corners, false, Some(period), name)? })
}

fn resolve_with(callback: Callback, corners: &[f64], exact: bool, period: Option<C>, name: usize) -> Result<Boundary> {
    if corners.len() > limits::POINTS {
        fail!(Limit, "boundary {name} has {} corners, past the limit of {}", corners.len(), limits::POINTS);
    }
    if let Some(t) = corners.iter().find(|t| !(0.0..=1.0).contains(*t)) {
        fail!(Argument, "boundary {name} has a corner at t = {t}; corners must lie in [0, 1]");
    }
    let cosines = std::array::from_fn(|j| (PI * j as f64 / DEGREE as f64).cos());
    let mut resolver = Resolver { callback, name, frame: Frame::IDENTITY, noise: 0.0, shift: ZERO, cosines };
    let size = resolver.survey(exact, period)?;
    let mut breaks: Vec<f64> = corners.iter().copied().chain([0.0, 1.0]).collect();
    let (mut pieces, mut roughest) = resolver.chain(&mut breaks)?;
    let found = resolver.undeclared_corners(&pieces, &breaks)?;
    if !found.is_empty() {
        breaks.extend(&found);
        (pieces, roughest) = resolver.chain(&mut breaks)?;
    }
    let trusted = trusted_length(resolver.noise);
    let mut kind = if corners.is_empty() { Kind::Analytic } else { Kind::Piecewise };
    for &t in &breaks[..breaks.len() - 1] {
        let vertex = pieces.partition_point(|piece| piece.t[1] <= t) % pieces.len();
        let turn = measure_turn(&pieces, vertex, trusted);
        let shortest = pieces[vertex].length.min(pieces[(vertex + pieces.len() - 1) % pieces.len()].length);
        if turn.abs() > resolver.tangent_blur(shortest.max(trusted)).min(0.1) {
            kind = Kind::Piecewise;
        } else if t == 0.0 && !corners.iter().any(|&t| t == 0.0 || t == 1.0) {
            continue;
        }
        pieces[vertex].joint = Joint::Corner(turn);
    }
    let noise = resolver.noise.max(roughest);
    Ok(Boundary::closed(pieces, resolver.frame, kind, if noise > HIDDEN_ROUNDINGS * EPS * size { noise } else { 0.0 }))
}

impl Resolver<'_> {
    fn at(&mut self, t: f64) -> Result<C> {
        let name = self.name;
        match (self.callback)(t) {
            None => fail!(Cancelled, "the callback of boundary {name} cancelled at t = {t}"),
            Some(z) if in_range(z) => Ok(self.frame.inward(z)),
            Some(z) => {
                fail!(
                    Argument,
                    "the callback of boundary {name} gave {} at t = {t}: not finite, or beyond 1e100",
                    show(z)
                )
            }
        }
    }

    /// Sets the frame and the noise, and returns the curve's size.
    fn survey(&mut self, exact: bool, period: Option<C>) -> Result<f64> {
        let name = self.name;
        // A prime count, so that a periodic ripple is not sampled in step.
        let points = (0..=127).map(|j| self.at(f64::from(j) / 127.0)).collect::<Result<Vec<C>>>()?;
        let bounds = check_points(&points, &Label::plain(name))?;
        self.frame = Frame::fitting(bounds);
        let (size, rounding) = (bounds.diagonal() / self.frame.unit, EPS * bounds.magnitude() / self.frame.unit);
        // One coefficient averages the errors of 17 values, which leaves about a third of their size.
        let measured = if exact { 0.0 } else { 3.0 * self.noise_in_coefficients(rounding)? };
        if measured > WORST_NOISE * size {
            fail!(
                Accuracy,
                "the callback of boundary {name} returns noise of {:.1e} of its size; it must be a smooth function of t",
                measured / size
            );
        }
        let shift = period.map(|period| period_between([points[0], points[127]], period, &Label::plain(name)));
        self.shift = shift.transpose()?.unwrap_or(ZERO) / self.frame.unit;
        let gap = ((points[127] - points[0]) / self.frame.unit - self.shift).norm();
        if gap > (WORST_GAP * size).max(8.0 * measured.max(rounding)) {
            fail!(
                Geometry,
                "boundary {name} is not closed: t = 0 gives {} and t = 1 gives {}, {:.1e} apart; make the ends meet",
                show(points[0]),
                show(points[127]),
                gap * self.frame.unit
            );
        }
        self.noise = measured.max(2.0 * rounding).max(gap / 2.0);
        Ok(size)
    }

    /// The level at which the last coefficients stop falling as intervals shrink, on most of the curve.
    fn noise_in_coefficients(&mut self, rounding: f64) -> Result<f64> {
        let mut level = f64::INFINITY;
        for width in [2e-3, 5e-4, 1e-4, 2e-5, 4e-6] {
            let tails = self.probe(width)?.0;
            // A rounded value stops changing altogether over a short enough interval.
            if tails[4] > level / 10.0 || (tails[4] == 0.0 && level.is_finite()) {
                // A table that is interpolated has a kink in every long probe, but is clean between them.
                let (short, is_moving) = self.probe(BETWEEN_KINKS)?;
                if is_moving && short[4] <= 4.0 * rounding {
                    return Ok(short[4]);
                }
                // Noise is uneven, but a probe that is far above the rest has met a corner.
                return Ok(tails.into_iter().filter(|&tail| tail < 8.0 * level).fold(level, f64::max));
            }
            level = tails[4];
            if level <= rounding {
                break;
            }
        }
        Ok(level)
    }

    /// The tails of some intervals of one width, in order of size, and whether the curve moves in all of them.
    fn probe(&mut self, width: f64) -> Result<([f64; 9], bool)> {
        let (mut tails, mut is_moving) = ([0.0; 9], true);
        for (share, slot) in scattered(tails.len()).zip(&mut tails) {
            let a = 0.99 * share;
            let (series, [start, end]) = self.series(a, a + width)?;
            (*slot, is_moving) = (tail(&series), is_moving && start != end);
        }
        tails.sort_by(f64::total_cmp);
        Ok((tails, is_moving))
    }

    /// Chebyshev coefficients of z − z(a) on \[a, b\], and the two ends.
    fn series(&mut self, a: f64, b: f64) -> Result<([C; DEGREE + 1], [C; 2])> {
        let mut values = [ZERO; DEGREE + 1];
        for (j, value) in values.iter_mut().enumerate() {
            *value = self.at(if j == 0 { b } else { a + (b - a) * (1.0 + self.cosines[j]) / 2.0 })?;
        }
        let halved = |j: usize| if j.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
        let coefficient = |k: usize| {
            let term = |j: usize| (values[j] - values[DEGREE]) * (halved(j) * self.cosines[j * k % (2 * DEGREE)]);
            (0..=DEGREE).map(term).sum::<C>() * (2.0 * halved(k) / DEGREE as f64)
        };
        Ok((std::array::from_fn(coefficient), [values[DEGREE], values[0]]))
    }

    /// The closed chain of pieces with an end at each break, and the worst local noise. Sorts the breaks.
    fn chain(&mut self, breaks: &mut Vec<f64>) -> Result<(Vec<Piece>, f64)> {
        let name = self.name;
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|a, b| *a - *b < 4.0 * EPS);
        // Each interval with the tails of its three nearest ancestors, the oldest first.
        let mut pending: Vec<([f64; 2], [f64; 3])> =
            breaks.windows(2).rev().map(|t| ([t[0], t[1]], [f64::INFINITY; 3])).collect();
        let (mut pieces, mut steps, mut roughest) = (Vec::<Piece>::new(), 0, 0.0f64);
        while let Some(([a, b], ancestors)) = pending.pop() {
            let (series, [start, end]) = self.series(a, b)?;
            let start = pieces.last().map_or(start, |last| last.end);
            let stalled = tail(&series) > ancestors[0] / 2.0;
            let found = match self.piece(&series, [start, end], [a, b], stalled)? {
                // A loop needs three pieces.
                Some(_) if b - a > 0.4 => None,
                Some((piece, _)) if self.misses_a_feature(&piece)? => None,
                found => found,
            };
            match found {
                Some((piece, noise)) if piece.length > 4.0 * self.noise => {
                    roughest = roughest.max(noise);
                    pieces.push(piece);
                }
                Some(_) => {}
                None => pending.extend(
                    [[(a + b) / 2.0, b], [a, (a + b) / 2.0]].map(|t| (t, [ancestors[1], ancestors[2], tail(&series)])),
                ),
            }
            steps += 1;
            if steps % 1024 == 0 {
                available(pieces.len() * BYTES_PER_PIECE, &format!("boundary {name}"))?;
            }
            if steps > limits::POINTS {
                fail!(
                    Accuracy,
                    "boundary {name} is too rough or noisy to resolve near t = {a:.6}; give it as a polygon"
                );
            }
        }
        if pieces.len() < 3 {
            fail!(Geometry, "boundary {name} encloses no area; give a closed outline");
        }
        let (first, last) = (pieces[0].start + self.shift, pieces.len() - 1);
        pieces[last] = Piece::new(pieces[last].start, first, &pieces[last].terms[1..], pieces[last].t);
        Ok((pieces, roughest))
    }

    /// The piece for an interval if its series is good enough, and any noise in it beyond the curve's usual.
    /// `stalled` says that halving the interval has stopped shrinking the tail.
    fn piece(
        &self,
        series: &[C; DEGREE + 1],
        [start, end]: [C; 2],
        [a, b]: [f64; 2],
        stalled: bool,
    ) -> Result<Option<(Piece, f64)>> {
        let span: f64 = series[1..].iter().map(|&c| 2.0 * abs(c)).sum();
        // The parameter is rounded too, which moves a point along the curve.
        let floor = self.noise.max(span * (EPS * b / (b - a)).min(ALONG));
        let (shortest, way) = (b - a <= 8.0 * EPS * b.max(EPS), unit(end - start));
        let (along, across) = (series.map(|c| way * dot(way, c)), series.map(|c| I * way * cross(way, c)));
        // Where the speed has no bound, as in √(1 − x²), rounding makes stairs along the curve but not off it.
        let is_stairs =
            span < 1e-6 && tail(&along) > ALONG * span && across.iter().all(|&c| abs(c) <= 4.0 * self.noise);
        if span <= STRAIGHT * self.noise || is_stairs || (shortest && span <= 1e-7) {
            return Ok(Some((Piece::new(start, end, &[], [a, b]), 0.0)));
        }
        if shortest {
            fail!(Geometry, "boundary {} jumps at t = {a:.6}; the callback must be continuous", self.name);
        }
        let is_noise = stalled && tail(&along) <= ALONG * span && tail(&across) <= UNEVEN * self.noise;
        if tail(series) > floor && !is_noise {
            return Ok(None);
        }
        // Noise in a high term is harmless in a Chebyshev series and wild in powers, so cut higher if need be.
        let cuts = [if floor > 16.0 * EPS { 1.0 } else { 0.25 }, 2.0, 8.0].into_iter();
        Ok(cuts.filter(|&cut| cut < 2.0 || stalled).find_map(|cut| {
            let levels = [&along, &across].map(|part| cut * tail(part).max(floor));
            let parts = [powers(&along, levels[0]), powers(&across, levels[1])];
            let term = |k: usize| parts.iter().filter_map(|part| part.get(k)).sum();
            let higher: Vec<C> = (0..parts[0].len().max(parts[1].len())).map(term).collect();
            let noise = if tail(&across) > floor { 3.0 * tail(&across) } else { 0.0 };
            Some((Piece::new(start, end, &higher, [a, b]), noise)).filter(|found| found.0.is_tame())
        }))
    }

    /// Whether the curve leaves a piece between the points that it was made from.
    fn misses_a_feature(&mut self, piece: &Piece) -> Result<bool> {
        let count = ((piece.t[1] - piece.t[0]) * PROBES) as u32;
        for s in (0..count).map(|j| (f64::from(j) + 0.5) / f64::from(count)) {
            if abs(self.at(piece.t_at(s))? - piece.point(s)) > UNEVEN * self.noise {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The turn that noise alone can give the end of a piece: an interpolant's slope is off by DEGREE² times its values.
    fn tangent_blur(&self, length: f64) -> f64 {
        (4.0 * (DEGREE * DEGREE) as f64 * self.noise / length).max(1e-9)
    }

    /// Parameters away from the breaks where the tangent jumps or bisection ran into a singularity.
    fn undeclared_corners(&mut self, pieces: &[Piece], breaks: &[f64]) -> Result<Vec<f64>> {
        let known = |a: f64, b: f64| breaks.get(breaks.partition_point(|&t| t < a)).is_some_and(|&t| t <= b);
        // Pieces grow unevenly away from a singularity, so a run takes in the next few sizes too.
        let tiny = TINY.max(2.0 * STRAIGHT * self.noise).min(1e-4);
        let is_tiny = |piece: &Piece| piece.length < 30.0 * tiny;
        let runs: Vec<&[Piece]> = pieces
            .chunk_by(|a, b| is_tiny(a) == is_tiny(b))
            .filter(|run| run.iter().any(|piece| piece.length < tiny))
            .collect();
        let mut found = Vec::new();
        for pair in pieces.windows(2).filter(|pair| !is_tiny(&pair[0]) && !is_tiny(&pair[1])) {
            let turn = (pair[1].velocity(0.0) / pair[0].velocity(1.0)).arg().abs();
            let t = pair[1].t[0];
            if turn > self.tangent_blur(pair[0].length.min(pair[1].length)) && !known(pair[0].t[1], t) {
                found.push(t);
            }
        }
        for run in runs {
            let (a, b) = (run[0].t[0], run[run.len() - 1].t[1]);
            if !known(a - (b - a), b + (b - a)) {
                let shortest = run.iter().min_by(|a, b| a.length.total_cmp(&b.length)).unwrap_or(&run[0]);
                let corner = self.pin_down(shortest.t)?;
                found.push(self.tip_of_cusp(corner)?);
            }
        }
        Ok(found)
    }

    /// The tip of a cusp near `near`, if the curve comes to rest there and turns back; otherwise `near` itself.
    /// Straight motions miss such a tip by many roundings, so it is taken as the vertex of a parabola in t.
    fn tip_of_cusp(&mut self, near: f64) -> Result<f64> {
        let (step, mut t) = (self.noise.cbrt(), near);
        let mut inward = ZERO;
        for _ in 0..2 {
            if !(t >= step && t + step <= 1.0 && (t - near).abs() < step) {
                return Ok(near);
            }
            let middle = self.at(t)?;
            let [behind, ahead] = [self.at(t - step)? - middle, self.at(t + step)? - middle];
            inward = behind + ahead;
            t -= step * dot(inward, ahead - behind) / (2.0 * inward.norm_sqr());
        }
        let is_further = (t - near).abs() < step && dot(inward, self.at(t.clamp(0.0, 1.0))? - self.at(near)?) <= 0.0;
        Ok(if is_further { t } else { near })
    }

    /// Where the straight motions on either side of a short interval meet.
    fn pin_down(&mut self, [a, b]: [f64; 2]) -> Result<f64> {
        let width = b - a;
        let (left, right, step) = (a - 4.0 * width, b + 4.0 * width, (1e-8f64).max(width));
        if left - step < 0.0 || right + step > 1.0 {
            return Ok(a);
        }
        let (from, to) = (self.at(left)?, self.at(right)?);
        let (before, after) = ((from - self.at(left - step)?) / step, (self.at(right + step)? - to) / step);
        let t = left + dot(to - from - after * (right - left), before - after) / (before - after).norm_sqr();
        Ok(if (left..=right).contains(&t) { t } else { a })
    }
}

fn tail(series: &[C; DEGREE + 1]) -> f64 {
    series[DEGREE - 2..].iter().map(|&c| abs(c)).fold(0.0, f64::max)
}

/// The terms from s² on of Σ series\[k\]·Tₖ(2s − 1), cut where the coefficients fall below `floor`.
fn powers(series: &[C; DEGREE + 1], floor: f64) -> Vec<C> {
    let degree = series.iter().rposition(|&c| abs(c) > floor).unwrap_or(1).max(1);
    let mut terms = vec![ZERO; degree + 1];
    for (k, coefficient) in series.iter().enumerate().take(degree + 1) {
        let mut factor = if k % 2 == 0 { 1.0 } else { -1.0 };
        for (j, term) in terms.iter_mut().enumerate().take(k + 1) {
            *term += coefficient * factor;
            factor = -factor * (2 * (k * k - j * j)) as f64 / ((2 * j + 1) * (j + 1)) as f64;
        }
    }
    terms.split_off(2)
}
