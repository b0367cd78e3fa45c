//! VTK's legacy ASCII format. The grid is unstructured, so that masks, slits and the seam need no special reader.

use std::io::{Result, Write};

use crate::grid::Mesh;

pub(super) const LINE: u8 = 3;
const TRIANGLE: u8 = 5;
const QUAD: u8 = 9;

pub(super) fn cell_type(points: usize) -> u8 {
    if points == 3 { TRIANGLE } else { QUAD }
}

pub(super) fn write(out: &mut dyn Write, mesh: &Mesh, title: &str) -> Result<()> {
    writeln!(out, "# vtk DataFile Version 3.0\n{title}\nASCII\nDATASET UNSTRUCTURED_GRID")?;
    writeln!(out, "POINTS {} double", mesh.point_count)?;
    for (z, _) in mesh.points() {
        writeln!(out, "{:e} {:e} 0", z.re, z.im)?;
    }
    let (cells, numbers) =
        mesh.cells().fold((0_usize, 0), |(cells, numbers), (_, count)| (cells + 1, numbers + 1 + count));
    writeln!(out, "CELLS {cells} {numbers}")?;
    for (points, count) in mesh.cells() {
        write!(out, "{count}")?;
        points[..count].iter().try_for_each(|point| write!(out, " {point}"))?;
        writeln!(out)?;
    }
    writeln!(out, "CELL_TYPES {cells}")?;
    for (_, count) in mesh.cells() {
        writeln!(out, "{}", cell_type(count))?;
    }
    // Of several SCALARS, VTK's reader takes only the first unless it is told otherwise; it takes a whole FIELD.
    writeln!(out, "POINT_DATA {}\nFIELD indices 2", mesh.point_count)?;
    for (direction, name) in ["i", "j"].into_iter().enumerate() {
        writeln!(out, "{name} 1 {} int", mesh.point_count)?;
        mesh.points().try_for_each(|(_, indices)| writeln!(out, "{}", indices[direction]))?;
    }
    Ok(())
}
