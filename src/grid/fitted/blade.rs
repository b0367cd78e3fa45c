//! The first and last rows of a blade passage: in along a periodic side, over one side of the blade, and out again.
//!
//! Both rows have the same nodes before and behind the blade, a period apart, and the same number on it.

use super::lines::Line;
use super::measure::through;
use super::request::Request;
use super::station::Row;
use super::steps::{Fixed, Path, Steps};
use crate::error::Result;
use crate::geometry::wrapped;
use crate::grid::chart::Chart;
use crate::grid::extent::{Extent, Slit};
use crate::tuning::grids::{ABREAST, GRADING, PASSAGE_STEP};
use crate::{Complex64, Map, Side};

/// Points that follow a periodic side, each this much further from the blade in a than the last, and at least this many.
const PROBES: (f64, f64) = (1.03, 512.0);
/// A periodic side that meets the blade within this share of its length from a corner starts at the corner,
/// unless another is nearly as close.
const AT_CORNER: f64 = 5e-4;

pub(super) struct Blade {
    pub rows: [Row; 2],
    /// The cells before the blade and behind it.
    pub periodic: [usize; 2],
}

/// A periodic side, from the blade outward.
struct Streamline {
    line: Line,
    /// The distance in a from the blade, at each point of the line.
    offsets: Vec<f64>,
    /// The steps that further bodies ask for, by depth along the line.
    bounds: Vec<Fixed>,
}

impl Blade {
    pub fn new(map: &Map, image: &Extent, blade: &Slit, request: &Request) -> Result<Self> {
        let (wall, chart, cells) = (&request.walls[0], image.chart, request.cells);
        let tip = |k: usize| {
            let length = wall.preimage(blade.tips[k], Side::Left)?;
            let gap = |corner: f64| wrapped((corner - length) / wall.length, 1.0);
            let mut corners = Path::round(wall, 0.0, 1.0).corners(cells);
            corners.sort_by(|a, b| gap(a.0).abs().total_cmp(&gap(b.0).abs()));
            let near = corners.get(1).map_or(AT_CORNER, |next| AT_CORNER.min(gap(next.0).abs() / 10.0));
            Result::Ok(corners.first().map(|corner| corner.0).filter(|&at| gap(at).abs() < near).unwrap_or(length))
        };
        let (tips, span) = ([tip(0)?, tip(1)?], blade.segment.span);
        let sides = [1.0, -1.0].map(|sign: f64| Path {
            wall,
            start: tips[0],
            sign,
            length: (sign * (tips[1] - tips[0])).rem_euclid(wall.length),
        });
        let abreast = abreast(image, request);
        let streamline = |k: usize| {
            let start = wall.point(tips[k]) + blade.offset;
            Streamline::new((map, chart), start, [span[k], image.range[0][k]], &abreast)
        };
        let (lines, fixed) =
            ([streamline(0)?, streamline(1)?], [0, 1].map(|k| fixed(image, request, sides[k], &abreast)));
        let [upper, lower] = fixed;
        let fixed = [upper?, lower?];
        // The cells on the blade set its steps at the tips, which set the cells beyond them.
        let (mut periodic, mut lengths, mut firsts) = ([cells / 6; 2], [Vec::new(), Vec::new()], [0.0; 2]);
        let longest = |k: usize| (PASSAGE_STEP * wall.length / cells as f64).max(lines[k].line.length() / 24.0);
        for round in 0..3 {
            if round > 0 {
                periodic = [0, 1].map(|k| lines[k].cells(firsts[k], longest(k)).clamp(2, cells / 3));
            }
            lengths = nodes(sides, &fixed, cells - periodic[0] - periodic[1]);
            firsts = end_steps(&lengths, f64::midpoint);
        }
        let [before, behind] = [0, 1].map(|k| lines[k].nodes(firsts[k], longest(k), periodic[k]));
        let row = |k: usize| {
            let (shift, last) = (chart.period().unwrap_or_default() * k as f64, lengths[k].len() - 1);
            let on_blade = lengths[k].iter().enumerate().map(|(i, &along)| match i {
                0 => (span[0], wall.point(tips[0]) + blade.offset),
                _ if i == last => (span[1], wall.point(tips[1]) + blade.offset),
                _ => (chart.locate(sides[k].image(along))[0], sides[k].point(along) + blade.offset),
            });
            let before = before.iter().rev().map(|&(offset, z)| (span[0] - offset, z));
            let behind = behind.iter().map(|&(offset, z)| (span[1] + offset, z));
            let (a, z) = before.chain(on_blade).chain(behind).map(|(a, z)| (a, z + shift)).unzip();
            Row { a, places: Vec::new(), z, tips: [0; 2] }
        };
        Ok(Self { rows: [row(0), row(1)], periodic })
    }
}

/// The steps that further bodies ask for, over ranges of a: along each, and at its tips.
fn abreast(image: &Extent, request: &Request) -> Vec<Fixed> {
    let of_slit = |slit: &Slit| {
        let (span, step) = (slit.segment.span, request.walls[slit.boundary].length / request.cells as f64);
        [(span, ABREAST[0]), ([span[0]; 2], ABREAST[1]), ([span[1]; 2], ABREAST[1])]
            .map(|(range, share)| Fixed { range, step: share * step })
    };
    image.slits.iter().flat_map(of_slit).collect()
}

/// The steps to fix on one side of the blade: its section's, and those abreast of the tips of further bodies.
fn fixed(image: &Extent, request: &Request, side: Path, abreast: &[Fixed]) -> Result<Vec<Fixed>> {
    let section = request.section.as_ref().expect("a blade has a section");
    let mut fixed = section.steps(Path { length: side.wall.length, ..side }, &request.options.fitting, None)?;
    fixed.retain(|one| one.range[0].midpoint(one.range[1]) <= side.length * (1.0 + 1e-9));
    fixed.iter_mut().for_each(|one| one.range = one.range.map(|end| end.min(side.length)));
    let [from, to] = image.blade.as_ref().map_or([0.0; 2], |blade| blade.segment.span);
    for &Fixed { range: [a, end], step } in abreast {
        if a == end && from < a && a < to {
            let facing = if side.sign > 0.0 { Side::Left } else { Side::Right };
            let along = side.along(side.wall.preimage(image.chart.point([a, 0.0]), facing)?);
            fixed.push(Fixed { range: [along.min(side.length); 2], step });
        }
    }
    Ok(fixed)
}

/// The lengths of the nodes on both sides, which meet at each tip with one step.
fn nodes(sides: [Path; 2], fixed: &[Vec<Fixed>; 2], cells: usize) -> [Vec<f64>; 2] {
    let placed =
        |k: usize, more: &[Fixed]| Steps::new(sides[k], cells, &[&fixed[k], more].concat()).nodes(sides[k], cells);
    // The steps round the whole blade know of the corners and the bends at its tips.
    let whole = Steps::new(Path { length: sides[0].wall.length, ..sides[0] }, 2 * cells, &[]);
    let natural = [0.0, sides[0].length].map(|at| whole.length(whole.share(at) + 0.5 / cells as f64) - at);
    let own = end_steps(&[0, 1].map(|k| placed(k, &[])), f64::min);
    let is_fixed =
        |end: usize| (0..2).any(|k| fixed[k].iter().any(|one| one.range[end] == end as f64 * sides[k].length));
    let steps = [0, 1].map(|end| if is_fixed(end) { own[end] } else { own[end].min(natural[end]) });
    [0, 1].map(|k| placed(k, &[0, 1].map(|end| Fixed { range: [end as f64 * sides[k].length; 2], step: steps[end] })))
}

/// The first step and the last, each from those of both sides.
fn end_steps(lengths: &[Vec<f64>; 2], both: fn(f64, f64) -> f64) -> [f64; 2] {
    [1, lengths[0].len() - 1].map(|i| both(lengths[0][i] - lengths[0][i - 1], lengths[1][i] - lengths[1][i - 1]))
}

impl Streamline {
    fn new((map, chart): (&Map, Chart), start: Complex64, [from, to]: [f64; 2], abreast: &[Fixed]) -> Result<Self> {
        let (whole, way, mut line) = ((to - from).abs(), (to - from).signum(), Line::default());
        let nearer = |offset: &f64| Some((offset / PROBES.0).max(offset - whole / PROBES.1));
        let least = (100.0 * map.error()).min(whole / PROBES.1);
        let offsets = std::iter::successors(Some(whole), nearer).take_while(|&offset| offset > least);
        let mut offsets: Vec<f64> = offsets.chain([0.0]).collect();
        offsets.reverse();
        line.push(start);
        for offset in &offsets[1..] {
            line.push(map.at(chart.point([from + way * offset, 0.0]))?);
        }
        let bound = |one: &Fixed| {
            let [a, b] = one.range.map(|a| through(&offsets, line.depths(), way * (a - from), false));
            (a.max(b) > 0.0).then_some(Fixed { range: [a.min(b), a.max(b)], ..*one })
        };
        Ok(Self { bounds: abreast.iter().filter_map(bound).collect(), line, offsets })
    }

    /// ∫ds/h at each point, for steps h that grow from `first`, `pace` times as fast and as far as is usual.
    fn counts(&self, first: f64, longest: f64, pace: f64) -> Vec<f64> {
        let grading = GRADING * pace;
        let step = |depth: f64| {
            let bound = |one: &Fixed| one.step + grading * (one.range[0] - depth).max(depth - one.range[1]).max(0.0);
            let own = (first * grading / grading.exp_m1() + grading * depth).min(longest * pace);
            self.bounds.iter().map(bound).fold(own, f64::min)
        };
        let parts = self.line.depths().windows(2).map(|pair| {
            let [from, to] = [pair[0], pair[1]].map(step);
            (pair[1] - pair[0])
                * if (to - from).abs() > 1e-6 * to { (to / from).ln() / (to - from) } else { to.recip() }
        });
        std::iter::once(0.0)
            .chain(parts)
            .scan(0.0, |count, part| Some(std::mem::replace(count, *count + part) + part))
            .collect()
    }

    fn cells(&self, first: f64, longest: f64) -> usize {
        self.counts(first, longest, 1.0)[self.offsets.len() - 1].ceil() as usize
    }

    /// The distance in a and the place of each node but the one on the blade.
    fn nodes(&self, first: f64, longest: f64, cells: usize) -> Vec<(f64, Complex64)> {
        let (last, mut paces) = (self.offsets.len() - 1, [1e-2, 1e2_f64]);
        for _ in 0..30 {
            let pace = (paces[0] * paces[1]).sqrt();
            paces[usize::from(self.counts(first, longest, pace)[last] < cells as f64)] = pace;
        }
        let (counts, depths) = (self.counts(first, longest, paces[0]), self.line.depths());
        let depth = |k: usize| through(&counts, depths, counts[last] * (k as f64 / cells as f64), false);
        (1..=cells)
            .map(depth)
            .map(|depth| (through(depths, &self.offsets, depth, false), self.line.at(depth)))
            .collect()
    }
}
