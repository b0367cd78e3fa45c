//! Wraps a further boundary in a ring of cells of its own, which gives it a boundary layer all round.
//!
//! Let λ + iθ = ln f for the map f of the exterior of that boundary alone. The nodes of the main grid with λ < Λ(θ) move by
//! (c·Λ + i·δ)·(1 − λ/Λ)², where Λ stops short of every other boundary. Those on the boundary come to λ = c·Λ, and the collar
//! fills the rays behind them. The slide δ(θ) evens out their steps, which a slit's tips leave ragged.

use std::f64::consts::TAU;

use super::lines::{Line, levels};
use super::measure::through;
use super::rows::{Rows, cells_for};
use super::steps::{Path, grade};
use crate::control::available;
use crate::error::Result;
use crate::geometry::{rings, wrapped};
use crate::grid::chart::Chart;
use crate::grid::extent::Slit;
use crate::grid::options::Direction;
use crate::grid::spacing::value_at;
use crate::grid::structured::{Grid, HOLE, SlitSide};
use crate::grid::support::{allow_outside, filled};
use crate::map::Wall;
use crate::tuning::grids::{COLLAR, COLLAR_REACH, COLLAR_ROOM, GRADING};
use crate::{Complex64, Map};

/// A node of the main grid on a slit, and the length of its boundary there.
pub(super) type Shore = ((usize, SlitSide), f64);

/// Angles at which Λ is tabulated, and the most that it changes for each radian.
const ANGLES: usize = 720;
const SLOPE: f64 = 0.3;

impl Grid {
    /// `shore` goes clockwise round the boundary. `holes` are all that get collars.
    pub(super) fn add_collar(
        &mut self,
        map: &Map,
        &Slit { boundary, offset, .. }: &Slit,
        shore: &[Shore],
        first: f64,
        holes: &[usize],
    ) -> Result<()> {
        let [forward, backward] = map.around(boundary)?;
        let (wall, reaches) = (forward.wall(0)?, self.reaches(&forward, (boundary, offset), holes));
        let reach = |w: Complex64| value_at(&reaches, w.arg().rem_euclid(TAU) / TAU * ANGLES as f64);
        let lengths = evened(&wall, shore);
        // Clockwise angles, as they are and as they will be.
        let angles = |lengths: &[f64]| {
            let mut angles: Vec<f64> = lengths.iter().map(|&length| -wall.image(length).arg()).collect();
            angles.push(angles[0]);
            (1..angles.len())
                .for_each(|k| angles[k] = angles[k - 1] + (angles[k] - angles[k - 1] + 0.1).rem_euclid(TAU) - 0.1);
            angles
        };
        let (before, after) = (angles(&Vec::from_iter(shore.iter().map(|shore| shore.1))), angles(&lengths));
        let moved = |w: Complex64| {
            let slide = wrapped(through(&before, &after, -w.arg(), true) + w.arg(), TAU);
            w * (Complex64::new(COLLAR * reach(w), -slide) * (1.0 - w.norm().ln().max(0.0) / reach(w)).powi(2)).exp()
        };
        let mut w = filled(self.z.len(), Complex64::ZERO)?;
        available(size_of_val(&self.z[..]), "the grid")?;
        allow_outside(forward.eval(&Vec::from_iter(self.z.iter().map(|z| z - offset)), &mut w))?;
        for (z, w) in self.z.iter_mut().zip(w).filter(|&(_, w)| w.is_finite() && w.norm().ln() < reach(w)) {
            *z = backward.at(moved(w))? + offset;
        }
        let (shares, mut lines) = (levels(&[0.0], 1.0, 1.0 / 16.0), Vec::new());
        for (&(node, old), &length) in shore.iter().zip(&lengths) {
            let (ray, depth, mut line) = (wall.image(length), COLLAR * reach(wall.image(old)), Line::default());
            line.push(wall.point(length) + offset);
            for share in &shares[1..] {
                line.push(backward.at(ray * (share * depth).exp())? + offset);
            }
            self.set(node, line.at(f64::INFINITY));
            lines.push(line);
        }
        lines.push(lines[0].clone());
        let lengths = || lines.iter().map(Line::length);
        let (shortest, mean) = (lengths().fold(f64::INFINITY, f64::min), lengths().sum::<f64>() / lines.len() as f64);
        let first = first.min(shortest / 2.0);
        let cells = cells_for(first, 1, mean).max(2);
        let rows = Rows::new(first, cells, 1, shortest, lines.windows(2).map(Line::apart).fold(0.0, f64::max));
        let mut collar = Self::blank(Chart::Exterior { seam: 0.0 }, [lines.len(), cells + 1])?;
        for (i, line) in lines.iter().enumerate() {
            collar.set_line(i, rows.depths(line.length()).into_iter().map(|depth| line.at(depth)));
        }
        collar.add_patch(&format!("{HOLE}{boundary}"), Direction::I, 0, 0..shore.len());
        collar.rim = shore.iter().map(|shore| shore.0).collect();
        collar.outlines = vec![self.outlines[boundary].clone()];
        self.collars.push(collar);
        Ok(())
    }

    /// Λ at even angles from 0 to 2π. Two collars share the room between them.
    fn reaches(&self, forward: &Map, (boundary, offset): (usize, Complex64), holes: &[usize]) -> Vec<f64> {
        let mut reaches = vec![COLLAR_REACH; ANGLES + 1];
        for (other, outline) in self.outlines.iter().enumerate().filter(|&(other, _)| other != boundary) {
            let room = COLLAR_ROOM / if holes.contains(&other) { 2.0 } else { 1.0 };
            let parts = (8 * ANGLES / outline.len().max(1)).max(1);
            let points = rings::edges(outline.iter().copied())
                .flat_map(|[a, b]| (0..parts).map(move |k| a + (b - a) * (k as f64 / parts as f64)));
            for w in points.filter_map(|z| forward.at(z - offset).ok()) {
                let k = (w.arg().rem_euclid(TAU) / TAU * ANGLES as f64) as usize % ANGLES;
                reaches[k..=k + 1].iter_mut().for_each(|reach| *reach = reach.min(room * w.norm().ln()));
            }
        }
        grade(&mut reaches, &Vec::from_iter((0..=ANGLES).map(|k| TAU * k as f64 / ANGLES as f64)), SLOPE, true);
        reaches
    }
}

/// The lengths of a shore's nodes, averaged wherever steps grow too fast. The node nearest each corner stays on it.
fn evened(wall: &Wall, shore: &[Shore]) -> Vec<f64> {
    let (n, onward) = (shore.len(), |from: f64, to: f64| wrapped(to - from, wall.length));
    let (mut lengths, mut is_free) = (Vec::from_iter(shore.iter().map(|shore| shore.1)), vec![true; n]);
    for (corner, _) in Path::round(wall, 0.0, 1.0).corners(n) {
        let distance = |&k: &usize| onward(lengths[k], corner).abs();
        if let Some(k) = (0..n).min_by(|a, b| distance(a).total_cmp(&distance(b))).filter(|&k| is_free[k]) {
            (lengths[k], is_free[k]) = (corner, false);
        }
    }
    for k in (0..100 * n).map(|k| k % n).filter(|&k| is_free[k]) {
        let [before, after] = [onward(lengths[(k + n - 1) % n], lengths[k]), onward(lengths[k], lengths[(k + 1) % n])];
        let allowed = GRADING * before.midpoint(after).abs();
        lengths[k] += (after - before - (after - before).clamp(-allowed, allowed)) / 2.0;
    }
    lengths
}
