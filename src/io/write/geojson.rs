//! GeoJSON (RFC 7946): a feature for each cell in the region, on a line of its own.

use std::io::{Error, Result, Write};

use crate::io::projection::turns;
use crate::{Complex64, Grid, Projection};

pub(super) fn write(out: &mut dyn Write, grid: &Grid, projection: Option<Projection>, title: &str) -> Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","name":{},"features":["#, serde_json::Value::from(title))?;
    let mut separator = "";
    for block in grid.blocks() {
        let [columns, rows] = block.nodes().map(|nodes| *nodes.start()..*nodes.end());
        for (i, j) in rows.flat_map(|j| columns.clone().map(move |i| (i, j))) {
            let corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|(i, j)| block.point(i, j));
            let middle = corners.iter().sum::<Complex64>() / 4.0;
            let mut ring = corners.to_vec();
            ring.dedup();
            if let Some(projection) = projection {
                into_degrees(&mut ring, middle, &projection).map_err(Error::other)?;
            }
            writeln!(out, "{separator}")?;
            write!(
                out,
                r#"{{"type":"Feature","properties":{{"i":{i},"j":{j},"x":{:?},"y":{:?}}},"#,
                middle.re, middle.im
            )?;
            write!(out, r#""geometry":{{"type":"Polygon","coordinates":[["#)?;
            ring.iter().try_for_each(|point| write!(out, "[{:?},{:?}],", point.re, point.im))?;
            write!(out, "[{:?},{:?}]]]}}}}", ring[0].re, ring[0].im)?;
            separator = ",";
        }
    }
    writeln!(out, "\n]}}")
}

/// The middle gets a longitude within ±180°, and the corners stay beside it, so that no cell goes round the Earth.
fn into_degrees(ring: &mut [Complex64], middle: Complex64, projection: &Projection) -> crate::Result<()> {
    let longitude = projection.to_globe(middle)?.re;
    for point in ring {
        *point = projection.to_globe(*point)?;
        point.re -= turns(point.re - (longitude - turns(longitude)));
    }
    Ok(())
}
