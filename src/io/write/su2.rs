//! SU2's native ASCII format in two dimensions, with a marker for each boundary. Its element types are VTK's.

use std::io::{Result, Write};

use super::vtk::{LINE, cell_type};
use crate::grid::Mesh;

pub(super) fn write(out: &mut dyn Write, mesh: &Mesh) -> Result<()> {
    writeln!(out, "NDIME= 2\nNELEM= {}", mesh.cells().count())?;
    for (points, count) in mesh.cells() {
        write!(out, "{}", cell_type(count))?;
        points[..count].iter().try_for_each(|point| write!(out, " {point}"))?;
        writeln!(out)?;
    }
    writeln!(out, "NPOIN= {}", mesh.point_count)?;
    mesh.points().try_for_each(|(z, _)| writeln!(out, "{:e} {:e}", z.re, z.im))?;
    let boundaries = mesh.boundaries();
    writeln!(out, "NMARK= {}", boundaries.len())?;
    for (name, edges) in boundaries {
        writeln!(out, "MARKER_TAG= {name}\nMARKER_ELEMS= {}", edges.len())?;
        edges.iter().try_for_each(|[a, b]| writeln!(out, "{LINE} {a} {b}"))?;
    }
    Ok(())
}
