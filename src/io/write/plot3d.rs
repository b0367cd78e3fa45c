//! Formatted, whole, multi-block Plot3D. A mask or a slit splits the grid into blocks, so no IBLANK is needed.

use std::io::{Result, Write};

use crate::Complex64;
use crate::grid::{Block, Panel};

/// Numbers on a line: three fit in the 80 columns that old readers expect.
const PER_LINE: usize = 3;
/// VTK takes a file for binary unless this many bytes at its start are digits and white space.
const HEADER_BYTES: usize = 12;

/// With `solid`, each block also has nk = 1 and z = 0.
pub(super) fn write(out: &mut dyn Write, blocks: &[Block], panels: &[Panel], solid: bool) -> Result<()> {
    writeln!(out, "{:HEADER_BYTES$}", panels.len())?;
    for panel in panels {
        let [ni, nj] = panel.size();
        writeln!(out, "{ni} {nj}{}", if solid { " 1" } else { "" })?;
    }
    let coordinates: [fn(Complex64) -> f64; 3] = [|z| z.re, |z| z.im, |_| 0.0];
    for Panel { block, nodes: [columns, rows] } in panels {
        let points = || rows.clone().flat_map(|j| columns.clone().map(move |i| blocks[*block].point(i, j)));
        for coordinate in &coordinates[..if solid { 3 } else { 2 }] {
            array(out, points().map(coordinate))?;
        }
    }
    Ok(())
}

fn array(out: &mut dyn Write, values: impl Iterator<Item = f64>) -> Result<()> {
    for (k, value) in values.enumerate() {
        let before = match k {
            0 => "",
            _ if k % PER_LINE == 0 => "\n",
            _ => " ",
        };
        write!(out, "{before}{value:e}")?;
    }
    writeln!(out)
}
