//! One row for each node inside the outline, and a second for each node on a slit (RFC 4180, with line feeds).

use std::io::{Error, Result, Write};

use crate::Projection;
use crate::grid::{Direction, Grid, Node, SlitSide};

pub(super) fn write(out: &mut dyn Write, grid: &Grid, projection: Option<Projection>) -> Result<()> {
    let ([ni, nj], has_coast) = (grid.size(), grid.water().is_some());
    let degrees = if projection.is_some() { ",lon,lat" } else { "" };
    writeln!(out, "i,j,side,x,y,u,v,x_u,y_u,x_v,y_v{degrees}{}", if has_coast { ",mask" } else { "" })?;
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
                writeln!(out)?;
            }
        }
    }
    Ok(())
}
