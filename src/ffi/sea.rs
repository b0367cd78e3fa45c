//! The options that lay a grid on a sea, and what they leave of it.

use super::dsm_complex;
use super::file::dsm_file;
use super::grid::dsm_grid;
use super::grid_options::dsm_grid_options;
use super::guard::guard;
use super::pointer::{handle, handle_mut, put};
use super::status::dsm_status;
use crate::Projection;
use crate::error::fail;

/// Says that the region is in metres about this longitude (`re`) and latitude (`im`), as `dsm_file_project` leaves it.
/// Coasts are then in degrees, and CSV, GeoJSON and ROMS files hold degrees.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_options_set_origin(
    options: *mut dsm_grid_options,
    origin: *const dsm_complex,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let sea = &mut handle_mut(options, "the grid options")?.1;
        sea.projection(Projection::new((*handle(origin, "the origin")?).into())?);
        Ok(())
    })
}

/// Masks the cells whose middle is not in the water that a file's boundaries enclose. They are copied, and are in
/// degrees if the grid has an origin. The nodes of masked cells stay finite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_options_set_coast(
    options: *mut dsm_grid_options,
    water: *const dsm_file,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { handle_mut(options, "the grid options")?.1.coast(&handle(water, "the file")?.outline).map(drop) })
}

/// Masks the cells whose middle is on the land that a file's boundaries enclose, with a coast or in place of one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_options_set_land(
    options: *mut dsm_grid_options,
    land: *const dsm_file,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { handle_mut(options, "the grid options")?.1.land(&handle(land, "the file")?.outline).map(drop) })
}

/// Sets the constant depth of a ROMS file, in metres. The default is 100.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_options_set_depth(options: *mut dsm_grid_options, metres: f64) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { handle_mut(options, "the grid options")?.1.depth(metres).map(drop) })
}

/// Writes what a coast has left of the grid: the cells that are land; the bodies of water besides the largest, and
/// their cells; the sides of wet cells that lie on the outline; and the share of the coast's water that lies outside
/// the outline, from 0 to 1, with a point of that water in the coast's coordinates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_water(
    grid: *const dsm_grid,
    land_cells: *mut usize,
    ponds: *mut usize,
    pond_cells: *mut usize,
    open_edges: *mut usize,
    outside: *mut f64,
    place: *mut dsm_complex,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let Some(water) = handle(grid, "the grid")?.0.water() else {
            fail!(Argument, "the grid has no coast; set one in its options")
        };
        put(land_cells, "land_cells", water.land_cells)?;
        put(ponds, "ponds", water.ponds)?;
        put(pond_cells, "pond_cells", water.pond_cells)?;
        put(open_edges, "open_edges", water.open_edges)?;
        put(outside, "outside", water.outside)?;
        put(place, "place", water.place.into())
    })
}
