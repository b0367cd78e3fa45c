//! The map formats that only the command reads, so that the library does not carry their crates.

mod kml;
mod shp;
mod text;

use std::path::Path;

use dsm::Drawing;

/// Reads a file in any of the library's formats, or in one of these.
pub fn read(path: &Path) -> dsm::Result<Drawing> {
    Drawing::read_with(path, |bytes, decoded| {
        let shapefile = || Some(("shapefile", shp::read(path, bytes)?));
        shapefile().or_else(|| Some(("KML", kml::read(decoded?)?))).or_else(|| Some(("WKT", text::read(decoded?)?)))
    })
}
