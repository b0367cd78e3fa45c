//! From a map and its options to the nodes of a fitted grid.

use super::collar::Shore;
use super::layout::{Layout, chart_of};
use super::lines::{Line, Traced, trace};
use super::pins::pin;
use super::rows::{Rows, cells_for};
use super::section::Section;
use super::slits::{Crossing, bend_rows};
use super::station::{Kind, Row};
use super::steps::Path;
use crate::error::{Result, fail};
use crate::geometry::show;
use crate::grid::chart::Chart;
use crate::grid::extent::{Extent, Slit};
use crate::grid::options::{Direction, GridOptions, Spacing, check_size};
use crate::grid::plan;
use crate::grid::spacing::{place, value_at};
use crate::grid::structured::{Grid, SlitSide};
use crate::map::Wall;
use crate::tuning::grids::{BODY_CELLS, FIRST_OF_CHORD, LOST, MOST_COLLARS, POLAR_CELLS};
use crate::{Complex64, Map, limits};

/// The fewest nodes along i and j.
const FEWEST: [usize; 2] = [17, 5];

impl Grid {
    pub(in crate::grid) fn fitted(map: &Map, mut image: Extent, options: &GridOptions) -> Result<Self> {
        check(&image, options)?;
        let chart = chart_of(&image);
        image.slits.iter_mut().for_each(|slit| slit.segment.level = chart.locate(slit.tips[0])[1]);
        let (lost, top) = (LOST * map.error(), if image.is_disk() { f64::INFINITY } else { image.range[1][1] });
        image.leave_out(|slit| {
            (slit.tips[1] - slit.tips[0]).norm().min(slit.segment.level).min(top - slit.segment.level) < lost
        });
        if image.slits.len() > MOST_COLLARS {
            fail!(
                Limit,
                "a fitted grid can wrap {MOST_COLLARS} further boundaries, and this region has {}; leave the small ones out, or leave the grid conformal",
                image.slits.len()
            );
        }
        let walls: Vec<Wall> = (0..map.boundary_count()).map(|b| map.wall(b)).collect::<Result<_>>()?;
        let (cells, first) = (cells_along(&image, options)?, first_cell(&image, &walls[0], options));
        let layout = Layout::new((map, &image), &walls, &options.fitting, cells, first)?;
        let slit_of =
            |station: usize| if let Kind::Slit(slit, _) = layout.stations[station].kind { Some(slit) } else { None };
        let shores = |slit: &Slit, row: &Row, i: usize| -> Result<[f64; 2]> {
            let [low, high] = slit
                .sides()
                .map(|side| walls[slit.boundary].preimage(chart.point([row.a[i], slit.segment.level]), side));
            Ok([low?, high?])
        };
        let sides = |station: usize, row: &Row, i: usize| {
            let Some(slit) = slit_of(station).filter(|_| row.spans(i)) else { return Ok(None) };
            Ok(Some(shores(slit, row, i)?.map(|length| walls[slit.boundary].point(length))))
        };
        let Traced { mut lines, rows } = trace((map, layout.chart), &layout.stations, (cells, layout.depth), sides)?;
        if let Chart::Disk { .. } = image.chart {
            let centre = map.at(Complex64::ZERO)?;
            lines.iter_mut().for_each(|line| line.push(centre));
        }
        if layout.wake > 0 {
            // The chart's own far field is a pair of parabolas, twice as far above the body as before it.
            let shortest = lines.iter().map(Line::length).fold(f64::INFINITY, f64::min);
            lines.iter_mut().for_each(|line| line.end_at(shortest));
        }
        let walled = if image.is_disk() || image.chart.is_exterior() { 1 } else { 2 };
        let (first, mut depths) = depths(&lines, walled, first, options.size[1], &image)?;
        let crossing = |station: usize| {
            let [from, to] = rows[station].tips;
            let tips = [from, if to < from { to + cells } else { to }];
            Some(Crossing { boundary: slit_of(station)?.boundary, station, tips, row: 0 })
        };
        let mut crossings: Vec<Crossing> = (0..rows.len()).filter_map(crossing).collect();
        bend_rows(&mut crossings, &lines, &mut depths, chart.is_periodic())?;

        let [ni, nj] = [cells + 1, depths[0].len()];
        let mut grid = Self::blank(if layout.wake > 0 { layout.chart } else { image.chart }, [ni, nj])?;
        for (i, (line, depths)) in lines.iter().zip(&depths).enumerate() {
            grid.set_line(i, depths.iter().map(|&depth| line.at(depth)));
        }
        for (i, path) in [0, cells].into_iter().zip(layout.ends.into_iter().flatten()) {
            grid.set_line(i, on_end(path, &depths[i]).into_iter());
        }
        grid.add_patches(&image, layout.wake);
        let mut all_shores: Vec<Vec<Shore>> = Vec::new();
        for Crossing { station, tips, row, .. } in &crossings {
            let slit = slit_of(*station).expect("a crossing is a slit's");
            let column = |i: usize| if chart.is_periodic() { i % cells } else { i };
            let (high, low) = ((tips[0]..tips[1]).map(|i| (i, SlitSide::High)), (tips[0] + 1..=tips[1]).rev());
            let shore = |(i, side): (usize, SlitSide)| {
                Ok(((column(i) + row * ni, side), shores(slit, &rows[*station], column(i))?[side as usize]))
            };
            all_shores.push(high.chain(low.map(|i| (i, SlitSide::Low))).map(shore).collect::<Result<_>>()?);
            let inner =
                (tips[0] + 1..tips[1]).flat_map(|i| [column(i), if column(i) == 0 { cells } else { column(i) }]);
            grid.high.extend(inner.map(|i| (i + row * ni, Complex64::ZERO, Complex64::ZERO)));
        }
        grid.high.sort_by_key(|node| node.0);
        grid.high.dedup_by_key(|node| node.0);
        let holes: Vec<usize> = crossings.iter().map(|crossing| crossing.boundary).collect();
        grid.outlines = image.outlines.clone();
        for (&boundary, shore) in holes.iter().zip(&all_shores) {
            grid.add_collar(map, boundary, shore, first, &holes)?;
        }
        grid.close_seam();
        grid.mend(walled)?;
        grid.left_out = image.left_out.clone();
        Ok(grid)
    }

    fn add_patches(&mut self, image: &Extent, wake: usize) {
        let cells = self.size().map(|nodes| nodes - 1);
        for (name, side) in &image.sides {
            let (along, across) = (cells[side.along as usize], cells[side.along.across() as usize]);
            let line = if side.left() == SlitSide::High { 0 } else { across };
            self.add_patch(name, side.along, line, if line == 0 { wake..along - wake } else { 0..along });
        }
        if wake > 0 {
            [0, cells[0]].into_iter().for_each(|line| self.add_patch("far_field", Direction::J, line, 0..cells[1]));
        }
        self.wake = wake;
    }
}

fn check(image: &Extent, options: &GridOptions) -> Result<()> {
    let fitting = &options.fitting;
    if options.spacing[0] != Spacing::Uniform || !matches!(options.spacing[1], Spacing::Uniform | Spacing::FirstCell(_))
    {
        fail!(Argument, "a fitted grid chooses its own spacing; set only the height of its first cell");
    }
    if fitting.needs_section() && !image.chart.is_exterior() {
        fail!(
            Argument,
            "a C-grid, steps at a nose, tail or base, and y+ are for the exterior of a body; leave them unset"
        );
    }
    if fitting.wake_angle.is_some() && !fitting.is_c_grid {
        fail!(Argument, "only a C-grid has a wake; ask for one, or leave its angle unset");
    }
    if fitting.wall_units.is_some() && options.spacing[1] != Spacing::Uniform {
        fail!(Argument, "the first cell is given both as a height and by y+; give one");
    }
    if fitting.is_c_grid && !image.slits.is_empty() {
        fail!(
            Argument,
            "a C-grid goes round one body, and this region has {}; ask for a fitted O-grid",
            image.outlines.len()
        );
    }
    if image.slits.iter().any(|slit| slit.segment.along == Direction::J) {
        fail!(Argument, "a fitted grid needs circular slits; build the map without radial ones");
    }
    if (0..2).any(|k| (1..FEWEST[k]).contains(&options.size[k])) {
        fail!(Argument, "a fitted grid needs at least {} x {} nodes; ask for more", FEWEST[0], FEWEST[1]);
    }
    if options.size[0] > limits::FITTED_LINES {
        fail!(Limit, "a fitted grid may have {} nodes along i; ask for fewer", limits::FITTED_LINES);
    }
    Ok(())
}

fn cells_along(image: &Extent, options: &GridOptions) -> Result<usize> {
    let cells = match (options.size, image.chart) {
        ([0, _], Chart::Plane) => {
            (plan::square_size(image, options.size).0[0] as usize - 1).max(POLAR_CELLS[0]) + 64 * image.slits.len()
        }
        ([0, _], chart) => (if chart.is_exterior() { BODY_CELLS } else { POLAR_CELLS[0] }) + 64 * image.slits.len(),
        ([ni, _], _) => ni - 1,
    };
    if cells < 16 * (1 + image.slits.len()) {
        fail!(
            Argument,
            "{} nodes along i are too few for {} holes; ask for at least {}",
            cells + 1,
            image.slits.len(),
            16 * image.slits.len() + 17
        );
    }
    if let Some(across) = options.fitting.base_cells.filter(|&across| 4 * across > cells) {
        fail!(
            Argument,
            "{across} cells across the base need {} nodes along i; ask for more, or for fewer there",
            4 * across + 1
        );
    }
    Ok(cells.min(limits::FITTED_LINES))
}

/// The height that was asked for, or the default round a body.
///
/// One y+ is ν/u_τ, with the skin friction 0.026·Re^(−1/7) of a turbulent flat plate (F. M. White, *Viscous Fluid Flow*).
fn first_cell(image: &Extent, wall: &Wall, options: &GridOptions) -> Option<f64> {
    let of_chord = match (&options.spacing[1], options.fitting.wall_units) {
        (&Spacing::FirstCell(height), _) => return Some(height),
        (_, Some([y_plus, reynolds])) => y_plus / (reynolds * (0.013 * reynolds.powf(-1.0 / 7.0)).sqrt()),
        _ => FIRST_OF_CHORD,
    };
    image.chart.is_exterior().then(|| of_chord * Section::of(wall).chord)
}

/// The height of the first cell, and the depths of the nodes on each line. By default the shortest has equal steps.
fn depths(
    lines: &[Line],
    walls: usize,
    first: Option<f64>,
    nodes: usize,
    image: &Extent,
) -> Result<(f64, Vec<Vec<f64>>)> {
    let shortest = lines.iter().min_by(|a, b| a.length().total_cmp(&b.length())).expect("a grid has lines");
    let longest = lines.iter().map(Line::length).fold(0.0, f64::max);
    let cells = match (nodes, first) {
        (0, Some(first)) => cells_for(first, walls, longest).max(FEWEST[1]) + 4 * image.slits.len(),
        (0, None) => POLAR_CELLS[1],
        _ => nodes - 1,
    };
    check_size([lines.len(), cells + 1])?;
    let first = first.unwrap_or(shortest.length() / cells as f64);
    if first * (walls + 1) as f64 > shortest.length() {
        fail!(
            Argument,
            "a first cell of height {first} leaves no room at {}, where the grid is {:.3e} deep; give a smaller one",
            show(shortest.at(0.0)),
            shortest.length()
        );
    }
    if first < 1e-12 * lines.iter().map(|line| line.at(0.0).norm()).fold(0.0, f64::max) {
        fail!(Argument, "a first cell of height {first:e} is lost in rounding; give a greater one");
    }
    let rows = Rows::new(first, cells, walls, shortest.length(), lines.windows(2).map(Line::apart).fold(0.0, f64::max));
    let rows = if image.is_disk() { rows.meeting_at_centre() } else { rows };
    crate::control::available(8 * lines.len() * cells, "the grid")?;
    Ok((first, lines.iter().map(|line| rows.depths(line.length())).collect()))
}

/// The nodes of an end of a rectangle: on the wall itself, near these depths, and with one on each corner.
fn on_end(path: Path, depths: &[f64]) -> Vec<Complex64> {
    let cells = depths.len() - 1;
    let lengths: Vec<f64> = depths.iter().map(|depth| depth * path.length / depths[cells]).collect();
    let corners =
        path.corners(cells).into_iter().map(|corner| corner.0).filter(|&at| at > lengths[2] && at < lengths[cells - 2]);
    let pins: Vec<f64> =
        lengths[..2].iter().copied().chain(corners).chain(lengths[cells - 1..].iter().copied()).collect();
    let pinned = pin(cells, &Vec::from_iter(pins.iter().map(|&along| place(&lengths, along))), false);
    pinned.places.iter().map(|&place| path.point(value_at(&lengths, place))).collect()
}
