//! The lines of a picture: equipotentials and field lines, or the streamlines of a flow.
//!
//! Each is followed along the direction that dW/dz gives it, by the classical Runge–Kutta rule, so the cuts of v do not
//! show. Field lines start from the boundary at equal steps of flux, and the others where they cross a coarse lattice.

use super::handle::Potential;
use super::record::Record;
use crate::error::Result;
use crate::geometry::{Bounds, C, Frame, I, Parameter, Piece, abs, dot, polyline, unit};
use std::collections::HashSet;
use std::f64::consts::TAU;

/// Steps of u between its least and its greatest, and of v across a stream.
const EQUIPOTENTIALS: f64 = 12.0;
const STREAMLINES: f64 = 36.0;
/// The most field lines.
const FIELD_LINES: f64 = 200.0;
/// Cells of the lattice along the view's diagonal. A step is no longer than one, and no shorter than this share of one.
const CELLS: f64 = 200.0;
const SHORTEST: f64 = 0.05;
const STEPS: usize = 4000;
/// Points of the boundary at which the flux is summed.
const SAMPLES: f64 = 4000.0;

/// In the region's own frame.
pub(crate) struct Sketch {
    pub view: Bounds,
    /// Each with whether it is the rim of a body.
    pub outlines: Vec<(Vec<C>, bool)>,
    /// The lines of constant u, and those of constant v.
    pub lines: [Vec<Vec<C>>; 2],
}

struct Tracer<'a> {
    potential: &'a Potential,
    view: Bounds,
    cell: f64,
}

impl Tracer<'_> {
    fn at(&self, z: C) -> Option<(C, C)> {
        let Record { setting, function, .. } = &self.potential.record;
        function.at(setting, z, 0.5 * SHORTEST * self.cell)
    }

    /// The line from a point on which `turn`·W changes only in its real part, as far as a boundary or back to its start.
    fn follow(&self, start: C, turn: C) -> Vec<C> {
        let (setting, mut line) = (&self.potential.record.setting, vec![start]);
        let heading =
            |z: C| self.at(z).map(|found| unit((turn * found.1).conj())).filter(|heading| heading.is_finite());
        for _ in 0..STEPS {
            let z = line[line.len() - 1];
            let near = setting.reduce(z);
            let (foot, outside) = (setting.locate(near), self.view.distance_squared(z).sqrt());
            let step = (0.4 * foot.depth).clamp(SHORTEST * self.cell, self.cell + 0.1 * outside);
            let slopes = std::iter::successors(heading(z).map(|first| (0, first)), |&(k, last)| {
                Some((k + 1, heading(z + last * step * [0.5, 0.5, 1.0].get(k)?)?))
            });
            let [(_, a), (_, b), (_, c), (_, d)] = Vec::from_iter(slopes)[..] else { break };
            let lands = foot.depth < step && dot(a, unit(foot.point - near)) > 0.3;
            if lands || dot(a, d) < 0.0 || outside > 30.0 * self.view.diagonal() {
                break;
            }
            line.push(z + (a + 2.0 * (b + c) + d) * step / 6.0);
            if line.len() > 8 && abs(z - start) < step {
                break;
            }
        }
        line
    }

    /// The lines on which Im(`turn`·W) takes evenly spaced values, and the step between those.
    fn levels(&self, turn: C, count: f64) -> (Vec<Vec<C>>, f64) {
        let [columns, rows] =
            [self.view.extent().re, self.view.extent().im].map(|side| (side / self.cell).ceil() as i32);
        let node = |[i, j]: [i32; 2]| self.view.low + C::new(i.into(), j.into()) * self.cell;
        let level = |z: C| self.at(z).map(|found| (turn * found.0).im);
        let nodes = Vec::from_iter(
            (0..=rows).flat_map(|j| (0..=columns).map(move |i| [i, j])).map(|index| (index, level(node(index)))),
        );
        let [low, high] = nodes
            .iter()
            .filter_map(|node| node.1)
            .fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)]);
        let (step, mut seen, mut lines) = ((high - low) / count, HashSet::new(), Vec::new());
        let cell_of = |z: C| [(z - self.view.low).re, (z - self.view.low).im].map(|x| (x / self.cell).round() as i32);
        let edges =
            [1, columns as usize + 1].into_iter().flat_map(|stride| nodes.iter().zip(nodes.iter().skip(stride)));
        for (&(index, first), &(next, second)) in edges.filter(|edge| edge.1.0[0] >= edge.0.0[0] && step > 1e-9) {
            let Some((first, second)) = first.zip(second) else { continue };
            let [from, to] = [first, second].map(|value| (value - low) / step - 0.5);
            for k in (from.min(to).ceil() as i32..=from.max(to).floor() as i32).filter(|_| from != to) {
                let (wanted, mut z) = (
                    low + (f64::from(k) + 0.5) * step,
                    node(index) + (node(next) - node(index)) * (f64::from(k) - from) / (to - from),
                );
                for _ in 0..4 {
                    z -= self
                        .at(z)
                        .map_or(C::ZERO, |(value, derivative)| I * ((turn * value).im - wanted) / (turn * derivative));
                }
                let is_on = abs(z - node(index)) < 2.0 * self.cell
                    && level(z).is_some_and(|value| (value - wanted).abs() < 1e-3 * step);
                let [i, j] = cell_of(z);
                if is_on && (0..9).all(|near| !seen.contains(&(k, [i + near % 3 - 1, j + near / 3 - 1]))) {
                    let ahead = self.follow(z, turn);
                    let is_closed = ahead.len() > 8 && abs(ahead[ahead.len() - 1] - z) < 2.0 * self.cell;
                    let line = Vec::from_iter(
                        (if is_closed { Vec::new() } else { self.follow(z, -turn) }).into_iter().rev().chain(ahead),
                    );
                    seen.extend(line.iter().map(|&z| (k, cell_of(z))));
                    lines.push(line);
                }
            }
        }
        (lines, step)
    }

    /// The lines down the gradient from where flux enters, about one for each `step` of it.
    fn field_lines(&self, step: f64) -> Vec<Vec<C>> {
        let Record { setting, function, .. } = &self.potential.record;
        let (domain, mut fluxes) = (&setting.domain, Vec::new());
        for piece in (0..domain.pieces.len()).filter(|&piece| setting.cap_of(piece).is_none()) {
            let (shape, one) = (&domain.pieces[piece], &domain.loops[domain.loop_of(piece)]);
            let cuts = Vec::from_iter(function.cuts().filter(|cut| cut.0.bounds().meets(&shape.bounds())));
            let count = (SAMPLES * shape.length / one.length / (domain.loops.len() as f64).sqrt()).ceil().max(8.0);
            for range in (0..count as u32).map(|j| [j, j + 1].map(|j| f64::from(j) / count)) {
                let [from, to] = range.map(|s| function.on_boundary(setting, Parameter { piece, s }).im);
                let turns: f64 =
                    cuts.iter().map(|(cut, strength)| strength.re * cut.crossings_along(shape, range)).sum();
                fluxes.push((piece, range, (to - from + TAU * turns).max(0.0)));
            }
        }
        let total: f64 = fluxes.iter().map(|flux| flux.2).sum();
        let (step, mut passed, mut lines) = (total / (total / step).round().clamp(1.0, FIELD_LINES), 0.5, Vec::new());
        for (piece, [from, to], flux) in fluxes.into_iter().filter(|flux| flux.2 > 0.0 && total > 1e-9) {
            // At a jump the flux is infinite, and one line stands for it.
            if passed + flux / step >= 1.0 {
                let foot = setting.foot(Parameter { piece, s: from + (to - from) * (1.0 - passed) * step / flux });
                lines.push(
                    self.follow(foot.point + I * setting.own().tangent(foot.param) * (1e-3 * self.cell), -C::ONE),
                );
            }
            passed = (passed + flux / step).fract();
        }
        lines
    }
}

impl Potential {
    pub(crate) fn sketch(&self) -> Result<Sketch> {
        let setting = &self.record.setting;
        let (own, period) = (setting.own(), setting.lattice().map_or(C::ZERO, |cell| cell.period));
        let is_closed = |boundary: usize| setting.wall(boundary).is_none();
        let is_bounded = (0..own.loops.len())
            .any(|boundary| is_closed(boundary) && Some(setting.loop_for(boundary)) == setting.outer);
        let held = [-1.0, 1.0]
            .into_iter()
            .flat_map(|way| [own.bounds.low, own.bounds.high].map(|corner| corner + period * way));
        let walls = (0..own.loops.len()).filter(|&boundary| !is_closed(boundary)).count();
        let view = Bounds::of(held).grown(own.size() * if is_bounded || walls == 2 { 0.02 } else { 0.4 });
        let tracer = Tracer { potential: self, view, cell: view.diagonal() / CELLS };
        let reach = if period == C::ZERO { 0 } else { (view.diagonal() / abs(period)).ceil().min(20.0) as i32 };
        let shifts = || (-reach..=reach).map(|k| period * f64::from(k));
        let lines = if self.is_flow() {
            [Vec::new(), tracer.levels(C::ONE, STREAMLINES).0]
        } else {
            let (equipotentials, step) = tracer.levels(I, EQUIPOTENTIALS);
            let copies = |line: Vec<C>| shifts().map(move |shift| Vec::from_iter(line.iter().map(|z| z + shift)));
            [equipotentials, tracer.field_lines(step).into_iter().flat_map(copies).collect()]
        };
        let mut outlines = Vec::new();
        for (boundary, one) in own.loops.iter().enumerate() {
            let pieces: &[Piece] = &own.pieces[one.pieces.clone()];
            let mut outline = polyline(pieces, Frame::IDENTITY)?;
            outline.extend(is_closed(boundary).then_some(pieces[0].start));
            let is_body = is_closed(boundary) && one.area < 0.0;
            outlines.extend(shifts().map(|shift| (outline.iter().map(|z| z + shift).collect(), is_body)));
        }
        Ok(Sketch { view, outlines, lines })
    }
}
