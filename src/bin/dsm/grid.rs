//! `dsm grid`: its flags, and what it writes and reports.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use dsm::{Direction, Grid, GridFormat, GridOptions, Spacing, Target};

use crate::args::{Source, numbers};
use crate::report::{self, line};
use crate::sea::{self, SeaArgs};
use crate::terminal::warn;
use crate::{Outcome, start};

#[derive(Args)]
pub struct GridArgs {
    /// A file to write, by extension: .xyz, .p2d or .nmf (Plot3D), .su2, .nc (ROMS), .vtk, .msh (Gmsh), .geojson, .csv,
    /// .svg; or DIR/polyMesh (OpenFOAM); may be repeated
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Nodes along i (the length, or round the wall) and j; a 0 is chosen for square cells
    #[arg(short, long, value_name = "NIxNJ", value_parser = size, default_value = "0x0")]
    pub size: [usize; 2],
    /// uniform, geometric:RATIO (last step over first), ends:RATIO (middle step over end steps), or a list 0,...,1
    #[arg(long, value_name = "SPACING", value_parser = spacing, default_value = "uniform")]
    pub spacing_i: Spacing,
    /// The same along j
    #[arg(long, value_name = "SPACING", value_parser = spacing, default_value = "uniform")]
    pub spacing_j: Spacing,
    /// The height of the cells on the wall, in the region's units: all along it in a fitted grid, else the greatest
    #[arg(long, value_name = "HEIGHT", conflicts_with = "spacing_j")]
    pub first_cell: Option<f64>,
    /// The radius of an exterior grid, in the region's units [default: 20 times the bodies' size], or a half-plane's height
    #[arg(long, value_name = "RADIUS")]
    pub far_field: Option<f64>,
    /// How far the grid starts before the given part of the walls, or before a cascade's blades
    #[arg(long, value_name = "DISTANCE")]
    pub inlet: Option<f64>,
    /// How far it ends behind them
    #[arg(long, value_name = "DISTANCE")]
    pub outlet: Option<f64>,
    /// Place nodes by length along the wall and away from it
    #[arg(long)]
    pub fitted: bool,
    /// Make a fitted C-grid round one body, with a cut along its wake
    #[arg(long)]
    pub c_grid: bool,
    /// The direction of a C-grid's wake, anticlockwise from the x axis [default: the chord's]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, requires = "c_grid")]
    pub wake_angle: Option<f64>,
    /// The wall's step at the leading edge of a fitted grid, in the region's units
    #[arg(long, value_name = "H")]
    pub nose: Option<f64>,
    /// The same at the trailing edge
    #[arg(long, value_name = "H")]
    pub tail: Option<f64>,
    /// Cells across a blunt base in a fitted grid [default: 8, or as --tail gives]
    #[arg(long, value_name = "N")]
    pub base_cells: Option<usize>,
    /// Fit the first cell to turbulent flow at this Reynolds number of the chord
    #[arg(long, value_name = "RE", conflicts_with_all = ["first_cell", "spacing_j"])]
    pub reynolds: Option<f64>,
    /// The first cell's height in wall units [default: 1]
    #[arg(long, value_name = "Y", requires = "reynolds")]
    pub y_plus: Option<f64>,
    /// Keep holes that are too small or too hidden to grid without slivers
    #[arg(long, conflicts_with_all = ["fitted", "c_grid"])]
    pub keep_holes: bool,
    /// The title in the files [default: the outline's own]
    #[arg(long)]
    pub title: Option<String>,
    #[command(flatten)]
    pub sea: SeaArgs,
}

impl GridArgs {
    fn options(&self) -> dsm::Result<GridOptions> {
        let mut options = GridOptions::new();
        options.size(self.size[0], self.size[1])?.spacing(Direction::I, self.spacing_i.clone())?;
        options.spacing(Direction::J, self.first_cell.map_or(self.spacing_j.clone(), Spacing::FirstCell))?;
        options.fitted(self.fitted).c_grid(self.c_grid).keep_holes(self.keep_holes);
        self.far_field.map(|radius| options.far_field(radius)).transpose()?;
        self.wake_angle.map(|degrees| options.wake_angle(degrees.to_radians())).transpose()?;
        self.inlet.map(|distance| options.inlet(distance)).transpose()?;
        self.outlet.map(|distance| options.outlet(distance)).transpose()?;
        self.nose.map(|step| options.nose_step(step)).transpose()?;
        self.tail.map(|step| options.tail_step(step)).transpose()?;
        self.base_cells.map(|cells| options.base_cells(cells)).transpose()?;
        self.reynolds.map(|reynolds| options.y_plus(self.y_plus.unwrap_or(1.0), reynolds)).transpose()?;
        Ok(options)
    }
}

pub fn run(source: &Source, args: GridArgs, out: &mut dyn Write) -> Outcome {
    let formats = args.output.iter().map(GridFormat::of).collect::<Result<Vec<_>, _>>()?;
    let mut options = args.options()?;
    let inputs = start(source, &args.output)?;
    let sea = args.sea.read(&inputs, args.output.iter().chain(&source.save))?;
    let map = inputs.map(source, true)?;
    if let Some(degrees) = source.angle.filter(|_| map.target() == Target::ParallelSlits) {
        options.wake_angle(degrees.to_radians())?;
    }
    let grid = Grid::new(&map, &options)?.at_sea(&sea)?;
    let title = args.title.as_deref().or(inputs.outlines.first().map(dsm::Outline::title)).unwrap_or_default();
    args.output.iter().zip(&formats).try_for_each(|(path, &format)| grid.write(path, format, title))?;
    report::inputs(out, &inputs)?;
    report::map(out, &map)?;
    summary(out, &grid, map.target() != Target::Exterior)?;
    sea::summary(out, &grid)?;
    out.flush()?;
    grid.warnings().into_iter().chain(sea::warnings(&grid, &inputs, &formats)).for_each(warn);
    Ok(())
}

fn summary(out: &mut dyn Write, grid: &Grid, is_bounded: bool) -> io::Result<()> {
    let ([ni, nj], quality) = (grid.size(), grid.quality());
    line(out, "grid", format_args!("{ni} x {nj} nodes, {} cells in the region", quality.cells))?;
    if grid.wake_cells() > 0 {
        line(out, "wake", format_args!("{} cells on each side of the cut", grid.wake_cells()))?;
    }
    if let Some(period) = grid.period() {
        line(
            out,
            "periodic",
            format_args!("periodic_1 is periodic_0 moved by {},{}", period.re + 0.0, period.im + 0.0),
        )?;
    }
    let [before, behind] = grid.passage_cells();
    if before > 0 {
        line(
            out,
            "passage",
            format_args!("{before} cells before the blade, {} along it, {behind} behind", ni - 1 - before - behind),
        )?;
    }
    for [ni, nj] in grid.collars().iter().map(Grid::size) {
        line(out, "collar", format_args!("{ni} x {nj} nodes"))?;
    }
    if is_bounded {
        line(out, "cover", format_args!("{:.2}% of the region's area", 100.0 * quality.cover))?;
    }
    let (gap, place) = (quality.widest_gap, quality.gap_place);
    line(out, "widest gap", format_args!("{gap:.2e} from the wall, at {:.6},{:.6}", place.re, place.im))?;
    // Land may cover every wall.
    if quality.least_first_cell.is_finite() {
        let (least, greatest) = (quality.least_first_cell, quality.greatest_first_cell);
        line(out, "first cell", format_args!("{least:.3e} to {greatest:.3e}"))?;
    }
    line(
        out,
        "growth",
        format_args!("{:.3} from the wall, {:.3} along it", quality.growth_across, quality.growth_along),
    )?;
    line(out, "folded cells", quality.folded)?;
    line(out, "skew", format_args!("{:.3} degrees on average, {:.3} at worst", quality.mean_skew, quality.worst_skew))?;
    line(
        out,
        "aspect ratio",
        format_args!("{:.2} on average, {:.2} at worst", quality.mean_aspect, quality.worst_aspect),
    )?;
    line(
        out,
        "smallest cell",
        format_args!("area {:.2e}; shortest side {:.2e}", quality.smallest_area, quality.shortest_side),
    )
}

fn size(text: &str) -> Result<[usize; 2], String> {
    let (ni, nj) = text.split_once(['x', 'X', '×', ',']).unwrap_or((text, "0"));
    ni.parse().and_then(|ni| Ok([ni, nj.parse()?])).map_err(|_| "give two whole numbers, as in 129x65".into())
}

fn spacing(text: &str) -> Result<Spacing, String> {
    let ratio = |text: &str| text.parse().map_err(|_| format!("{text:?} is not a ratio"));
    match text.split_once(':') {
        None if text == "uniform" => Ok(Spacing::Uniform),
        None if text.contains(',') => numbers(text).map(Spacing::Given),
        Some(("geometric", text)) => ratio(text).map(Spacing::Geometric),
        Some(("ends", text)) => ratio(text).map(Spacing::BothEnds),
        _ => Err("give uniform, geometric:RATIO, ends:RATIO, or a list such as 0,0.1,0.4,1".into()),
    }
}
