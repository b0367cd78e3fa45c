//! The part of a strip or a half-plane that gets a grid: a stretch between an inlet and an outlet, or one period.

use std::f64::consts::TAU;

use super::chart::Chart;
use super::extent::{CLEARANCE, Extent, Segment};
use super::options::{Direction, GridOptions};
use super::support::crossing;
use crate::error::{Result, fail};
use crate::geometry::{Bounds, wrapped};
use crate::{Complex64, Map, Role, Side};

impl Extent {
    pub fn of_band(map: &Map, options: &GridOptions) -> Result<Self> {
        let mut image = Self::bare(map)?;
        image.walls = (0..map.boundary_count()).filter(|&b| map.is_wall(b) == Ok(true)).collect();
        if image.walls.is_empty() {
            fail!(
                Argument,
                "a bounded region has no grid on a strip or a half-plane, which put a corner at infinity; mark four corners and use the target rectangle"
            );
        }
        let holes = (0..map.boundary_count()).filter(|&b| map.boundary_role(b) == Ok(Role::Slit));
        let slits: Vec<_> = holes.map(|b| Ok((b, map.slit(b)?))).collect::<Result<_>>()?;
        let tips: Vec<[Complex64; 2]> = slits.iter().map(|slit| slit.1).collect();
        let size = Bounds::of(image.outlines.iter().flatten().copied()).diagonal();
        let repeat = map.wall(image.walls[0])?.repeat();
        let [from, to] = match repeat {
            Some([_, width]) => [0.0, width.re].map(|at| seam(&tips, width.re) + at),
            None => image.stretch(map, options, &tips, size)?,
        };
        let height = if image.walls.len() == 2 { 1.0 } else { height(map, options, &tips, [from, to])? };
        let period = repeat.map(|[period, _]| period);
        let (start, unit) = if period.is_some() { (from, (to - from) / TAU) } else { (0.0, height) };
        let ([left, right], top) =
            (if period.is_some() { [0.0, TAU] } else { [from / unit, to / unit] }, height / unit);
        (image.chart, image.range) = (Chart::Band { start, unit, period }, [[left, right], [0.0, top]]);
        let [lower, upper] = if image.walls.len() == 2 { ["wall_0", "wall_1"] } else { ["wall", "far_field"] };
        let corners = [[left, 0.0], [right, 0.0], [right, top], [left, top]];
        for (k, name) in [lower, "outlet", upper, "inlet"].into_iter().enumerate() {
            if k % 2 == 0 || period.is_none() {
                let side = Segment::between(Direction::BOTH[k % 2], corners[k], corners[(k + 1) % 4]);
                image.sides.push((name.into(), side));
            }
        }
        image.walls.clone().into_iter().try_for_each(|wall| image.add_corners(map, wall))?;
        for (boundary, ends) in slits {
            let first = if ends[0].re < ends[1].re { ends[0] } else { ends[1] };
            let turns = if period.is_some() { ((first.re - from) / (to - from)).floor() } else { 0.0 };
            let slit = image.level_slit(map, boundary, ends.map(|w| w - turns * (to - from)))?;
            image.slits.push(slit);
        }
        Ok(image)
    }

    /// Re w at the inlet and the outlet. They lie beyond the given parts of the walls and beyond every hole, by distances
    /// that are measured along the first wall.
    fn stretch(&self, map: &Map, options: &GridOptions, tips: &[[Complex64; 2]], size: f64) -> Result<[f64; 2]> {
        let mut given = tips.concat();
        for &boundary in &self.walls {
            let wall = map.wall(boundary)?;
            given.extend([0.0, wall.length].map(|length| wall.image(length)));
        }
        let (Bounds { low, high }, wall) = (Bounds::of(given), map.wall(self.walls[0])?);
        let end = |k: usize, at: f64, way: f64| {
            let length = wall.preimage(at.into(), Side::Left)?;
            let beyond = |distance: f64| if distance > 0.0 { wall.image(length + way * distance).re } else { at };
            let end = match options.ends[k] {
                Some(distance) => beyond(distance),
                // By default a channel goes on for its own width, unless it opens out.
                None if self.walls.len() == 2 => at + way * (beyond(size) - at).abs().min(1.0),
                None => beyond(size),
            };
            let is_cut = |[a, b]: &[Complex64; 2]| {
                (way * (end - a.re)).min(way * (end - b.re)) <= (CLEARANCE - 1.0) * (a - b).norm()
            };
            if !end.is_finite() || tips.iter().any(is_cut) {
                let (name, remedy) =
                    if end.is_finite() { ("touches a hole", "greater") } else { ("is too far out", "smaller") };
                fail!(Argument, "the {} {name}; give it a {remedy} distance", ["inlet", "outlet"][k]);
            }
            Ok(end)
        };
        Ok([end(0, low.re, -1.0)?, end(1, high.re, 1.0)?])
    }
}

/// Re w where a period starts: at the wall's first point, unless that is much nearer to a hole than it need be.
fn seam(slits: &[[Complex64; 2]], width: f64) -> f64 {
    const TRIED: u32 = 256;
    let room = |at: f64| {
        let beside = |[a, b]: &[Complex64; 2]| {
            let offset = wrapped(at - a.re.midpoint(b.re), width);
            offset.abs() - (a.re - b.re).abs() / 2.0
        };
        slits.iter().map(beside).fold(width, f64::min)
    };
    let tried = (0..TRIED).map(|k| width * f64::from(k) / f64::from(TRIED));
    let best = tried.max_by(|&a, &b| room(a).total_cmp(&room(b))).unwrap_or(0.0);
    if room(best) > 0.0 && room(0.0) < room(best) / 2.0 { best } else { 0.0 }
}

/// Im w at the top of a half-plane's grid. A height that was asked for is the distance between the ends of its first line.
fn height(map: &Map, options: &GridOptions, tips: &[[Complex64; 2]], [from, to]: [f64; 2]) -> Result<f64> {
    let highest = tips.iter().map(|ends| ends[0].im).fold(0.0, f64::max);
    let usual = (2.0 * highest).max((to - from) / if map.pitch().is_some() { 1.0 } else { 2.0 });
    let Some(asked) = options.far_field else { return Ok(usual) };
    let foot = map.at(from.into())?;
    let reached = |level: f64| Ok((map.at(Complex64::new(from, level))? - foot).norm());
    let level = crossing(usual, |level| Ok(reached(level)? - asked))?;
    match level {
        Some(level) if level > CLEARANCE * highest => Ok(level),
        Some(_) => fail!(
            Argument,
            "a far field at the height {asked} does not clear the holes; give more than {:.3e}",
            reached(CLEARANCE * highest)?
        ),
        None => fail!(
            Argument,
            "a far field at the height {asked:e} is out of scale with the wall; give one nearer to its size"
        ),
    }
}
