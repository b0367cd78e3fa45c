//! One row for each node inside the outline, and a second for each node on a slit (RFC 4180, with line feeds).

use std::io::{Error, Result, Write};

use crate::Projection;
use crate::grid::{Direction, Grid, Node, SlitSide};

pub(super) fn write(out: &mut dyn Write, grid: &Grid, projection: Option<Projection>) -> Result<()> {
    let (has_coast, has_collars) = (grid.water().is_some(), !grid.collars().is_empty());
    let degrees = if projection.is_some() { ",lon,lat" } else { "" };
    let [mask, part] = [(has_coast, ",mask"), (has_collars, ",part")].map(|(has, name)| if has { name } else { "" });
    writeln!(out, "i,j,side,x,y,u,v,x_u,y_u,x_v,y_v{degrees}{mask}{part}")?;
    let part = |(k, part)| rows(out, part, projection, has_coast, has_collars.then_some(k));
    grid.parts().enumerate().try_for_each(part)
}

/// The nodes of the main grid, which is part 0, or of a collar.
fn rows(
    out: &mut dyn Write,
    grid: &Grid,
    projection: Option<Projection>,
    has_coast: bool,
    part: Option<usize>,
) -> Result<()> {
    let [ni, nj] = grid.size();
    for (j, v) in grid.lines(Direction::J).iter().enumerate() {
        for (i, u) in grid.lines(Direction::I).iter().enumerate() {
            for side in [SlitSide::Low, SlitSide::High].into_iter().take(1 + usize::from(grid.is_double(i, j))) {
                let Some(Node { z, z_u, z_v }) = grid.node(i, j, side) else { continue };
                write!(out, "{i},{j},{}", side as u8)?;
                [z.re, z.im, *u, *v, z_u.re, z_u.im, z_v.re, z_v.im]
                    .iter()
                    .try_for_each(|value| write!(out, ",{value:?}"))?;
                if let Some(projection) = projection {
                    let degrees = projection.to_globe(z).map_err(Error::other)?;
                    write!(out, ",{:?},{:?}", degrees.re, degrees.im)?;
                }
                if has_coast {
                    write!(out, ",{}", u8::from(i < ni - 1 && j < nj - 1 && grid.mask()[i + j * (ni - 1)]))?;
                }
                part.map_or(Ok(()), |part| write!(out, ",{part}"))?;
                writeln!(out)?;
            }
        }
    }
    Ok(())
}
