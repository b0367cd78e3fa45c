//! The flags of `dsm grid` that lay a grid on a sea, and the report on its water.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use dsm::{Grid, GridFormat, Outline, Sea, SlitSide};

use crate::report::line;
use crate::source::Inputs;
use crate::{Outcome, gis, spare};

/// A loss of this share of the water is more than the ragged end of a strait or a few lagoons.
const LOSS: f64 = 0.05;
/// Wet cells under a coarse outline differ in size by 2 or 3 times, and under a true shore by hundreds.
const UNEVEN: f64 = 20.0;

#[derive(Args)]
#[command(next_help_heading = "Sea")]
pub struct SeaArgs {
    /// Mask the cells whose middle is not in this file's water; in degrees if the outline is projected
    #[arg(long, value_name = "FILE")]
    coast: Option<PathBuf>,
    /// Mask the cells whose middle is on this file's land
    #[arg(long, value_name = "FILE")]
    land: Option<PathBuf>,
    /// The feature of --coast to take
    #[arg(long, value_name = "NAME", requires = "coast")]
    coast_feature: Option<String>,
    /// The feature of --land to take
    #[arg(long, value_name = "NAME", requires = "land")]
    land_feature: Option<String>,
    /// The constant depth of a ROMS file [default: 100]
    #[arg(long, value_name = "METRES", allow_hyphen_values = true)]
    depth: Option<f64>,
}

impl SeaArgs {
    /// Reads the coasts, once it is clear that no output would take the place of one.
    pub fn read<'a>(&self, inputs: &Inputs, outputs: impl Iterator<Item = &'a PathBuf>) -> Outcome<Sea> {
        for output in outputs {
            self.coast.iter().chain(&self.land).try_for_each(|input| spare(input, "a coast", output))?;
        }
        let mut sea = Sea::new();
        if let Some(projection) = inputs.projection {
            sea.projection(projection);
        }
        if let Some(path) = &self.coast {
            sea.coast(&shore(path, self.coast_feature.as_deref(), "--coast-feature")?)?;
        }
        if let Some(path) = &self.land {
            sea.land(&shore(path, self.land_feature.as_deref(), "--land-feature")?)?;
        }
        if let Some(depth) = self.depth {
            sea.depth(depth)?;
        }
        Ok(sea)
    }
}

/// Reads a coast. Where the reader advises the outline's flag for a feature, the coast's own is named.
fn shore(path: &Path, feature: Option<&str>, flag: &str) -> Outcome<Outline> {
    Ok(gis::read(path)
        .and_then(|drawing| Outline::from_drawing(drawing, feature))
        .map_err(|error| error.to_string().replace("--feature", flag))?)
}

pub fn summary(out: &mut dyn Write, grid: &Grid) -> io::Result<()> {
    let Some(water) = grid.water() else { return Ok(()) };
    line(out, "land", format_args!("{} cells masked", water.land_cells))?;
    line(out, "ponds", format_args!("{} apart from the main water, with {} cells", water.ponds, water.pond_cells))?;
    line(out, "open edges", format_args!("{} sides of wet cells on the outline", water.open_edges))?;
    if water.outside > 0.0 {
        line(out, "left out", format_args!("{:.2}% of the coast's water", 100.0 * water.outside))?;
    }
    let [least, greatest] = cell_sizes(grid);
    line(out, "wet cell size", format_args!("{least:.2e} to {greatest:.2e}"))
}

/// The square roots of the least and the greatest area of a cell.
fn cell_sizes(grid: &Grid) -> [f64; 2] {
    let columns = grid.size()[0] - 1;
    let size = |k: usize| {
        let corner = |i, j| Some(grid.node(k % columns + i, k / columns + j, SlitSide::Low)?.z);
        let twice = (corner(1, 1)? - corner(0, 0)?).conj() * (corner(0, 1)? - corner(1, 0)?);
        Some((twice.im.abs() / 2.0).sqrt())
    };
    let sizes = (0..grid.mask().len()).filter(|&k| grid.mask()[k]).filter_map(size);
    sizes.fold([f64::INFINITY, 0.0], |[least, greatest], size| [least.min(size), greatest.max(size)])
}

/// What makes a valid mask or ROMS file a useless one, each with its remedy.
pub fn warnings(grid: &Grid, inputs: &Inputs, formats: &[GridFormat]) -> Vec<String> {
    let mut warnings = Vec::new();
    if formats.contains(&GridFormat::Roms) {
        let mut points = inputs.outlines.iter().flat_map(Outline::boundaries).flatten();
        if inputs.projection.is_none() && points.all(|point| point.re.abs() <= 360.0 && point.im.abs() <= 90.0) {
            let remedy = "if they are degrees add --project, or --origin with a saved map";
            warnings.push(format!("the ROMS file takes x and y for metres; {remedy}"));
        }
        let [least, greatest] = cell_sizes(grid);
        if greatest > UNEVEN * least {
            warnings.push(format!(
                "the wet cells differ {:.0} times in size, and the smallest sets ROMS's time step; draw a coarse \
                 outline round the water, and give the shore as --coast",
                greatest / least
            ));
        }
    }
    let Some(water) = grid.water() else { return warnings };
    if water.outside > LOSS {
        warnings.push(format!(
            "the outline cuts off {:.1}% of the coast's water, around ({:.4}, {:.4}); widen it there unless that is an \
             open boundary, and give a file that draws land as --land",
            100.0 * water.outside,
            water.place.re,
            water.place.im
        ));
    } else if water.land_cells == 0 {
        warnings.push("the coast masks no cell; give it in the outline's coordinates, or ask for more nodes".into());
    }
    if water.pond_cells as f64 > LOSS * grid.quality().cells as f64 {
        warnings.push(format!(
            "{} of the {} wet cells are cut off from the main water; more nodes may open the straits between",
            water.pond_cells,
            grid.quality().cells
        ));
    }
    warnings
}
