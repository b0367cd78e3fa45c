//! Follows the lines from the wall through the image, and measures them in the region.

use super::measure::{Count, Measure};
use super::station::{Kind, Numbering, Row, Station, rows};
use crate::control::available;
use crate::error::Result;
use crate::grid::chart::Chart;
use crate::grid::spacing::{place, smoothstep, value_at};
use crate::grid::support::allow_outside;
use crate::tuning::grids::{ALIGNED, LEVEL_GROWTH, LEVELS, SPREAD, STRAIGHT};
use crate::{Complex64, Map};

/// A broken line, with the length up to each of its points. It may jump across a hole, which adds no length.
#[derive(Clone, Default)]
pub(super) struct Line {
    points: Vec<Complex64>,
    depths: Vec<f64>,
    /// The depth at each station.
    pub stations: Vec<f64>,
}

impl Line {
    pub fn push(&mut self, z: Complex64) {
        self.depths.push(self.points.last().map_or(0.0, |last| self.length() + (z - last).norm()));
        self.points.push(z);
    }

    fn jump(&mut self, z: Complex64) {
        self.depths.push(self.length());
        self.points.push(z);
    }

    pub fn length(&self) -> f64 {
        self.depths.last().copied().unwrap_or(0.0)
    }

    /// The depth at which a function of its points first rises to 0, or its length.
    pub fn depth_of_zero(&self, value: impl Fn(Complex64) -> f64) -> f64 {
        let Some(k) = self.points.iter().position(|&z| value(z) >= 0.0) else { return self.length() };
        let Some(last) = k.checked_sub(1) else { return 0.0 };
        let [below, above] = [last, k].map(|k| value(self.points[k]));
        self.depths[last] + (self.depths[k] - self.depths[last]) * below / (below - above)
    }

    pub fn end_at(&mut self, depth: f64) {
        let (end, kept) = (self.at(depth), self.depths.partition_point(|&reached| reached < depth));
        self.points.truncate(kept);
        self.depths.truncate(kept);
        self.push(end);
    }

    /// Turns its first and last parts this share of the way to their mean direction, in which it runs on into its copy.
    pub fn align_ends(&mut self, share: f64) {
        let (Self { points, depths, stations }, length) = (self.clone(), self.length());
        let last = points.len() - 1;
        let turn = share * ((points[last] - points[last - 1]) / (points[1] - points[0])).arg() / 2.0;
        for (end, next, turn) in [(0, 1, turn), (last, last - 1, -turn)] {
            let straight = (depths[next] - depths[end]).abs();
            for (z, depth) in self.points.iter_mut().zip(&depths) {
                let share = ((depth - depths[end]).abs() - straight) / (ALIGNED * straight).min(length / 3.0);
                let share = share.clamp(0.0, 1.0);
                *z += (*z - points[end]) * (Complex64::cis(turn * (1.0 - smoothstep(share))) - 1.0);
            }
        }
        for k in 1..=last {
            let is_jump = depths[k] == depths[k - 1];
            self.depths[k] =
                self.depths[k - 1] + if is_jump { 0.0 } else { (self.points[k] - self.points[k - 1]).norm() };
        }
        self.stations = stations.iter().map(|&depth| value_at(&self.depths, place(&depths, depth))).collect();
    }

    pub fn depths(&self) -> &[f64] {
        &self.depths
    }

    /// The distance between the starts of two lines.
    pub fn apart(pair: &[Self]) -> f64 {
        (pair[1].points[0] - pair[0].points[0]).norm()
    }

    pub fn at(&self, depth: f64) -> Complex64 {
        if depth >= self.length() {
            return self.points[self.points.len() - 1];
        }
        let place = place(&self.depths, depth);
        let k = (place as usize).min(self.points.len() - 2);
        self.points[k] + (self.points[k + 1] - self.points[k]) * (place - k as f64)
    }
}

/// Levels from 0 to `depth` that close in on each station, down to the distance `finest`.
pub(super) fn levels(stations: &[f64], depth: f64, finest: f64) -> Vec<f64> {
    let mut levels = vec![0.0];
    for &stop in stations.iter().chain([&depth]) {
        while let Some(&level) = levels.last().filter(|&&level| level < stop) {
            let distance = stations.iter().map(|station| (station - level).abs()).fold(f64::INFINITY, f64::min);
            let step =
                (LEVEL_GROWTH * distance).max(finest).min((depth / LEVELS).max(LEVEL_GROWTH / 2.0 * distance.min(1.0)));
            levels.push(if level + 1.5 * step > stop { stop } else { level + step });
        }
    }
    levels
}

/// The lines of a grid, and where they meet its stations.
pub(super) struct Traced {
    pub lines: Vec<Line>,
    pub rows: Vec<Row>,
}

/// A station's measure at every level.
fn spread(station: &Station, levels: &[f64], rate: f64) -> Vec<Measure> {
    let own = levels.partition_point(|&level| level < station.level);
    let time = |k: usize| rate * (levels[k] - station.level).powi(2);
    let mut all = vec![station.measure.clone(); levels.len()];
    for (from, to) in (own + 1..levels.len()).map(|k| (k - 1, k)).chain((0..own).rev().map(|k| (k + 1, k))) {
        all[to] = all[from].diffused(time(to) - time(from));
    }
    all
}

/// `stations` are in order, from a wall at level 0. `sides` gives both shores where line i crosses a station's slit.
pub(super) fn trace(
    (map, chart): (&Map, Chart),
    stations: &[Station],
    (cells, depth): (usize, f64),
    sides: impl Fn(usize, &Row, usize) -> Result<Option<[Complex64; 2]>>,
) -> Result<Traced> {
    let noise = 10.0 * map.error();
    let finest = stations.iter().map(|station| STRAIGHT * station.measure.narrowest()).fold(depth, f64::min).max(noise);
    let levels = levels(&Vec::from_iter(stations.iter().map(|station| station.level)), depth, finest.max(1e-13));
    let quantiles: usize = stations.iter().map(|station| station.measure.len()).sum();
    available(levels.len() * (8 * quantiles + 48 * cells), "the lines of a fitted grid")?;
    let rate = SPREAD[usize::from(chart.is_exterior())];
    let measures: Vec<Vec<Measure>> = stations.iter().map(|station| spread(station, &levels, rate)).collect();
    let count_at = |k: usize| Count::new(measures.iter().map(|measures| &measures[k]));
    let unit = stations.iter().map(|station| station.measure.mass).sum::<f64>() / cells as f64;
    let origin = count_at(0).at(stations[0].measure.start());
    let numbered = |station: &Station| {
        let count = count_at(levels.partition_point(|&level| level < station.level));
        Numbering { chart, count, origin, unit, cells }
    };
    let numberings: Vec<Numbering> = stations.iter().map(numbered).collect();
    let rows = rows(stations, &numberings);
    let labels: Vec<Vec<f64>> = rows.iter().zip(&numberings).map(|(row, numbering)| numbering.counts(row)).collect();
    let (mut lines, mut z) = (vec![Line::default(); cells + 1], vec![Complex64::ZERO; cells + 1]);
    for (k, &level) in levels.iter().enumerate() {
        // Between two stations a line's count goes over from one's to the other's.
        let below = stations.partition_point(|station| station.level <= level) - 1;
        let (above, count) = ((below + 1).min(stations.len() - 1), count_at(k));
        let share = ((level - stations[below].level) / (stations[above].level - stations[below].level)).clamp(0.0, 1.0);
        let share = if above == below { 0.0 } else { smoothstep(share) };
        let a = |(from, to): (&f64, &f64)| count.reaches(from + (to - from) * share);
        let w: Vec<_> = labels[below].iter().zip(&labels[above]).map(|pair| chart.point([a(pair), level])).collect();
        allow_outside(map.eval(&w, &mut z))?;
        let here = stations.partition_point(|station| station.level < level)..below + 1;
        for (i, line) in lines.iter_mut().enumerate() {
            // A line is straight for a part of a step from a wall, so that the map's error cannot bend its thin cells.
            let is_too_near = |s: usize| {
                let (a, gap) = (&rows[s].a, (level - stations[s].level).abs());
                let step = (a[(i + 1).min(cells)] - a[i.max(1) - 1]) / 2.0;
                !matches!(stations[s].kind, Kind::Slit(..)) && gap < (STRAIGHT * step).max(noise).min(depth / 8.0)
            };
            if here.is_empty() && z[i].is_finite() && !is_too_near(0) && !is_too_near(stations.len() - 1) {
                line.push(z[i]);
            }
            for s in here.clone() {
                if let Some([low, high]) = sides(s, &rows[s], i)? {
                    line.push(low);
                    line.jump(high);
                } else if let Some(&z) = rows[s].z.get(i).or(Some(&z[i])).filter(|z| z.is_finite()) {
                    line.push(z);
                }
                line.stations.push(line.length());
            }
        }
    }
    Ok(Traced { lines, rows })
}
