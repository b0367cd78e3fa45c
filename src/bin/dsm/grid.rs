//! `dsm grid`: its flags, and what it writes and reports.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use dsm::{Direction, Grid, GridFormat, GridOptions, Quality, Spacing};

use crate::args::{Source, numbers};
use crate::report::{self, line};
use crate::sea::{self, SeaArgs};
use crate::{Outcome, start};

/// Past this crowding, a fiftieth of a boundary gets no node of any grid of ordinary size.
const CROWDED: f64 = 1e4;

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
    /// The greatest height of the cells on the wall (j = 0), in the region's units
    #[arg(long, value_name = "HEIGHT", conflicts_with = "spacing_j")]
    pub first_cell: Option<f64>,
    /// The radius of an exterior grid, in the region's units [default: 20 times the bodies' size]
    #[arg(long, value_name = "RADIUS")]
    pub far_field: Option<f64>,
    /// The title in the files [default: the outline's own]
    #[arg(long)]
    pub title: Option<String>,
    #[command(flatten)]
    pub sea: SeaArgs,
}

pub fn run(source: &Source, args: GridArgs, out: &mut dyn Write) -> Outcome {
    let formats = args.output.iter().map(GridFormat::of).collect::<Result<Vec<_>, _>>()?;
    let mut options = GridOptions::new();
    options.size(args.size[0], args.size[1])?.spacing(Direction::I, args.spacing_i)?;
    options.spacing(Direction::J, args.first_cell.map_or(args.spacing_j, Spacing::FirstCell))?;
    if let Some(radius) = args.far_field {
        options.far_field(radius)?;
    }
    let inputs = start(source, &args.output)?;
    let sea = args.sea.read(&inputs, args.output.iter().chain(&source.save))?;
    let map = inputs.map(source, true)?;
    let grid = Grid::new(&map, &options)?.at_sea(&sea)?;
    let title = args.title.as_deref().or(inputs.outlines.first().map(dsm::Outline::title)).unwrap_or_default();
    args.output.iter().zip(&formats).try_for_each(|(path, &format)| grid.write(path, format, title))?;
    let quality = grid.quality();
    report::inputs(out, &inputs)?;
    report::map(out, &map)?;
    summary(out, grid.size(), &quality)?;
    sea::summary(out, &grid)?;
    for warning in sea::warnings(&grid, &inputs, &formats) {
        out.flush()?;
        writeln!(io::stderr(), "dsm: warning: {warning}")?;
    }
    if let (ratio @ CROWDED.., place) = map.crowding()
        && map.target() != dsm::Target::Rectangle
    {
        out.flush()?;
        writeln!(
            io::stderr(),
            "dsm: warning: crowding shrinks the boundary near ({:.6}, {:.6}) by {ratio:.0e}, so the grid leaves that part out; \
             mark corners to map onto the rectangle",
            place.re,
            place.im
        )?;
    }
    if quality.folded > 0 {
        out.flush()?;
        writeln!(
            io::stderr(),
            "dsm: warning: {} cells are folded; more nodes or other corners may unfold them",
            quality.folded
        )?;
    }
    Ok(())
}

fn summary(out: &mut dyn Write, [ni, nj]: [usize; 2], quality: &Quality) -> io::Result<()> {
    line(out, "grid", format_args!("{ni} x {nj} nodes, {} cells in the region", quality.cells))?;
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
