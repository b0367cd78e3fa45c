//! From a map and its grid lines to the mask and the nodes.

use super::chart::Chart;
use super::extent::{CrackEnd, Extent, Segment, Slit};
use super::fitted::{check_region, given_angle, turned};
use super::options::{Direction, GridOptions};
use super::plan;
use super::spacing::nearest;
use super::structured::{Grid, HOLE, NOWHERE, Patch, SlitSide};
use super::support::{allow_outside, filled};
use crate::error::{Result, fail};
use crate::{Complex64, Map, Target};

/// Nodes evaluated in one call: enough to hide the call, few enough to stay in the cache.
const BATCH: usize = 1024;

/// Calls `then` with the map that a grid is made from, and the part of its image that the grid covers.
fn with_extent<T>(map: &Map, options: &GridOptions, then: impl FnOnce(&Map, Extent) -> Result<T>) -> Result<T> {
    if !map.is_backward() {
        fail!(Argument, "a grid needs a backward map; build one from this forward map");
    }
    let (target, pitch) = (map.target(), map.pitch());
    if options.far_field.is_some() && !matches!(target, Target::Exterior | Target::HalfPlane) {
        fail!(Argument, "only the grid of an exterior or a half-plane has a far field; leave it unset");
    }
    let is_band = matches!(target, Target::Strip | Target::HalfPlane);
    if options.ends != [None; 2] && is_band == pitch.is_some() {
        fail!(
            Argument,
            "only a cascade, and a strip or half-plane that is not periodic, have an inlet and an outlet; leave their distances unset"
        );
    }
    match pitch {
        _ if is_band => then(map, Extent::of_band(map, options)?),
        Some(pitch) => {
            let turned = turned(map, pitch, options)?;
            let map = turned.as_ref().unwrap_or(map);
            then(map, Extent::of_passage(map, pitch, options)?)
        }
        None => then(map, Extent::of(map, options)?),
    }
}

/// A passage has no conformal grid, since lines that cross it at right angles do not end a period from their starts.
fn is_fitted(image: &Extent, options: &GridOptions) -> bool {
    options.fitting.is_fitted() || image.blade.is_some()
}

impl Grid {
    /// The grid of a backward map from a disk, an annulus, an exterior, a rectangle, a strip or a half-plane, or of one
    /// passage of a cascade. A cascade whose slits have the default angle, 0, is mapped again at one that suits its blades.
    pub fn new(backward: &Map, options: &GridOptions) -> Result<Self> {
        with_extent(backward, options, |map, image| {
            let refusal = check_region(map, &image).err().map(|error| error.to_string());
            let crowding = matches!(image.chart, Chart::Disk { .. } | Chart::Annulus { .. }).then(|| map.crowding());
            let is_steered = image.blade.is_some() && given_angle(backward, options).is_some();
            let build = if is_fitted(&image, options) { Self::fitted } else { Self::conformal };
            Ok(Self { refusal, crowding, is_steered, ..build(map, image, options)? })
        })
    }

    fn conformal(backward: &Map, mut image: Extent, options: &GridOptions) -> Result<Self> {
        let lines = plan::lines(backward, &mut image, options)?;
        let [ni, nj] = lines.each_ref().map(Vec::len);
        let mut grid = Self {
            derivative: filled(ni * nj, NOWHERE)?,
            lines,
            slits: image.slits.first().map_or(Direction::I, |slit| slit.segment.along),
            left_out: image.left_out.clone(),
            ..Self::blank(image.chart, [ni, nj])?
        };
        grid.mask.fill(image.chart.is_periodic());
        image.sides.iter().for_each(|(name, side)| grid.add_side(name, side));
        let missed = grid.evaluate(backward)?;
        for w in grid
            .on_sides(&image)
            .into_iter()
            .chain(image.corners.iter().copied())
            .chain(image.slits.iter().flat_map(|slit| slit.tips))
        {
            grid.pin(backward, w)?;
        }
        image.slits.iter().try_for_each(|slit| grid.open(backward, &image, slit))?;
        grid.high.sort_by_key(|node| node.0);
        image.cracks.iter().for_each(|end| grid.pin_crack(&image, end));
        grid.add_periodic_sides();
        grid.close_seam();
        if let Some(index) = missed.into_iter().find(|&index| !grid.z[index].is_finite()) {
            fail!(
                Accuracy,
                "node ({}, {}) falls outside the image; ask for more nodes or a smaller tolerance",
                index % ni,
                index / ni
            );
        }
        if grid.high.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            fail!(Geometry, "two slits lie closer together than the map's error; ask for a smaller tolerance");
        }
        grid.set_outlines(backward, &image, [0.0; 2])?;
        Ok(grid)
    }

    /// The size that [`Grid::new`] would give: what the options fix, and otherwise what makes cells about square.
    pub fn suggested_size(backward: &Map, options: &GridOptions) -> Result<[usize; 2]> {
        with_extent(backward, options, |map, mut image| {
            if is_fitted(&image, options) {
                return Self::fitted_size(map, image, options);
            }
            Ok(plan::lines(map, &mut image, options)?.map(|lines| lines.len()))
        })
    }

    /// Adds a side of the outline. Each upright one turns the mask over to its right, as in a scanline fill.
    fn add_side(&mut self, name: &str, segment: &Segment) {
        let [from, to] = segment.span.map(|end| nearest(self.lines(segment.along), end));
        let line = nearest(self.lines(segment.along.across()), segment.level);
        if segment.along == Direction::J {
            let rows = self.mask.chunks_mut(self.lines[0].len() - 1).take(to).skip(from);
            rows.flat_map(|row| &mut row[line..]).for_each(|inside| *inside = !*inside);
        }
        self.patches.push(Patch {
            name: name.into(),
            along: segment.along,
            line,
            cells: from..to,
            side: segment.left(),
        });
    }

    /// Computes every node of a cell in the region, and returns those whose lines cross just outside the image.
    fn evaluate(&mut self, map: &Map) -> Result<Vec<usize>> {
        let mut missed = Vec::new();
        let [ni, nj] = self.size();
        let inside = |i: usize, j: usize| i < ni - 1 && j < nj - 1 && self.mask[i + j * (ni - 1)];
        let touches = |i: usize, j: usize| {
            [i, i.wrapping_sub(1)].into_iter().any(|i| inside(i, j) || inside(i, j.wrapping_sub(1)))
        };
        let mut nodes = (0..ni * nj).filter(|index| touches(index % ni, index / ni));
        let (mut z, mut derivative) = ([NOWHERE; BATCH], [NOWHERE; BATCH]);
        loop {
            let batch: Vec<usize> = nodes.by_ref().take(BATCH).collect();
            if batch.is_empty() {
                return Ok(missed);
            }
            let w: Vec<_> =
                batch.iter().map(|k| self.chart.point([self.lines[0][k % ni], self.lines[1][k / ni]])).collect();
            allow_outside(map.eval_derivative(&w, &mut z[..w.len()], &mut derivative[..w.len()]))?;
            for (k, index) in batch.into_iter().enumerate() {
                (self.z[index], self.derivative[index]) = (z[k], derivative[k]);
                missed.extend(Some(index).filter(|_| !z[k].is_finite()));
            }
        }
    }

    /// The w of the nodes between the ends of each side that shares its line with another, at the side's own level.
    fn on_sides(&self, image: &Extent) -> Vec<Complex64> {
        let mut points = Vec::new();
        for ((_, side), patch) in image.sides.iter().zip(&self.patches) {
            if self.lines(side.along.across())[patch.line] != side.level {
                let between = patch.cells.clone().skip(1).map(|k| self.lines(side.along)[k]);
                points.extend(between.map(|at| self.chart.point(side.point(at))));
            }
        }
        points
    }

    /// Puts the nearest node exactly on a point of the image's boundary.
    fn pin(&mut self, map: &Map, w: Complex64) -> Result<()> {
        let index = self.nearest_node(w);
        let w = w + self.chart.turns(w, self.lines[0][index % self.lines[0].len()]).1;
        map.eval_derivative(&[w], &mut self.z[index..=index], &mut self.derivative[index..=index])
    }

    /// Puts the nearest node exactly on the end of a crack, where the map is singular.
    fn pin_crack(&mut self, image: &Extent, end: &CrackEnd) {
        let index = self.nearest_node(end.w);
        let z = self.chart.moved(end.z, self.chart.turns(end.w, self.lines[0][index % self.lines[0].len()]).0);
        let is_high = image.slits.iter().any(|slit| slit.boundary == end.boundary && slit.sides()[1] == end.side);
        self.set((index, if is_high { SlitSide::High } else { SlitSide::Low }), z);
    }

    fn nearest_node(&self, w: Complex64) -> usize {
        let [u, v] = self.chart.locate(w);
        self.first_copy(nearest(&self.lines[0], u)) + nearest(&self.lines[1], v) * self.lines[0].len()
    }

    /// The column that column `i` repeats, past the seam.
    fn first_copy(&self, i: usize) -> usize {
        if self.chart.is_periodic() { i % (self.lines[0].len() - 1) } else { i }
    }

    /// Gives the nodes between a slit's tips their two positions.
    fn open(&mut self, map: &Map, image: &Extent, slit: &Slit) -> Result<()> {
        let Slit { boundary, ref segment, .. } = *slit;
        let (along, ni) = (segment.along, self.lines[0].len());
        let cells = plan::cells_of(image, segment, self.lines(along));
        let line = nearest(self.lines(along.across()), segment.level);
        let on_side = |side: &Patch| {
            side.along == along && side.line == line && side.cells.start < cells.end && cells.start < side.cells.end
        };
        if cells.len() < 2 || self.patches[..image.sides.len()].iter().any(on_side) {
            fail!(
                Geometry,
                "the slit of boundary {boundary} is too short, or too near a side, for the map's accuracy; ask for a smaller tolerance, or leave that hole out"
            );
        }
        for k in cells.start + 1..cells.end {
            let [i, j] = along.pair(k, line);
            let i = self.first_copy(i);
            let at = segment.point(self.lines(along)[[i, j][along as usize]]);
            let [low, high] = slit.sides().map(|side| map.slit_side(boundary, self.chart.point(at), side));
            let (index, high) = (i + j * ni, high?);
            (self.z[index], self.derivative[index]) = low?;
            self.high.push((index, high.0, high.1));
            if i == 0 && self.chart.is_periodic() {
                self.high.push((index + ni - 1, high.0, high.1));
            }
        }
        // The part of a hole that lies past a periodic side is at the other one.
        let end = if self.chart.period().is_some() { cells.end.min(ni - 1) } else { cells.end };
        for cells in [cells.start..end, 0..cells.end - end].into_iter().filter(|cells| !cells.is_empty()) {
            for side in [SlitSide::Low, SlitSide::High] {
                self.patches.push(Patch { name: format!("{HOLE}{boundary}"), along, line, cells: cells.clone(), side });
            }
        }
        Ok(())
    }
}
