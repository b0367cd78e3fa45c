//! The grid handle.

use super::dsm_complex;
use super::grid_options::{direction_of, dsm_grid_options, or_defaults};
use super::guard::guard;
use super::map::dsm_map;
use super::pointer::{constant, construct, fill, handle, put, release};
use super::region::dsm_region;
use super::signals::guard_writing;
use super::status::dsm_status;
use super::text::{optional_text, path_of};
use crate::control::available;
use crate::error::fail;
use crate::{Complex64, Grid, GridFormat, Node, Result, SlitSide};
use libc::c_char;
use std::ffi::CString;
use std::sync::OnceLock;

/// A grid of ni x nj nodes, which never changes. Node (i, j) is item i + j*ni of an array, and i and j
/// are right-handed. Each i has one value of a coordinate u, and each j one of v.
///
/// For a rectangle u + iv is w. Otherwise j = 0 is the wall, u is the angle from the wall's first point (clockwise round
/// a body), the last column repeats the first, and v is 1 - |w| in a disk, -ln|w| in an annulus and ln|w| in an exterior.
/// In a fitted grid u and v are i and j themselves.
pub struct dsm_grid(pub(super) Grid, OnceLock<CString>);

// wrap: enum SlitSide without DSM_SIDE_
/// Nodes on slits as the cells at smaller j see them, or at smaller i for radial slits.
pub const DSM_SIDE_LOW: i32 = 0;
/// Nodes on slits as the cells at greater j or i see them. All other nodes are the same from both sides.
pub const DSM_SIDE_HIGH: i32 = 1;

// wrap: enum Quality without DSM_QUALITY_
/// The number of cells in the region.
pub const DSM_QUALITY_CELLS: i32 = 0;
/// The number of cells that are inside out, whose sides cross, or that have no area.
pub const DSM_QUALITY_FOLDED: i32 = 1;
/// The greatest departure from a right angle, in degrees, of the lines that join the middles of a cell's sides.
pub const DSM_QUALITY_WORST_SKEW: i32 = 2;
/// The mean of that departure.
pub const DSM_QUALITY_MEAN_SKEW: i32 = 3;
/// The greatest ratio of the longer of those lines to the shorter.
pub const DSM_QUALITY_WORST_ASPECT: i32 = 4;
/// The mean of that ratio.
pub const DSM_QUALITY_MEAN_ASPECT: i32 = 5;
/// The area of the smallest cell.
pub const DSM_QUALITY_SMALLEST_AREA: i32 = 6;
/// The shortest side of any cell.
pub const DSM_QUALITY_SHORTEST_SIDE: i32 = 7;
/// The share of a bounded region's area that lies in cells, land included. It is 1 for an exterior.
pub const DSM_QUALITY_COVER: i32 = 8;
/// The greatest distance of a wall from the edge of the grid.
pub const DSM_QUALITY_WIDEST_GAP: i32 = 9;
/// The x of the point of the wall that is so far from it.
pub const DSM_QUALITY_GAP_X: i32 = 10;
/// The y of that point.
pub const DSM_QUALITY_GAP_Y: i32 = 11;
/// The least height of the cells on the walls that run along i; infinite if land covers them all.
pub const DSM_QUALITY_LEAST_FIRST_CELL: i32 = 12;
/// The greatest such height.
pub const DSM_QUALITY_GREATEST_FIRST_CELL: i32 = 13;
/// The greatest ratio of two neighbouring steps on a line that leaves those walls.
pub const DSM_QUALITY_GROWTH_ACROSS: i32 = 14;
/// The greatest ratio of two neighbouring steps along those walls.
pub const DSM_QUALITY_GROWTH_ALONG: i32 = 15;

// wrap: enum Format without DSM_FORMAT_
/// The format that the path's extension stands for, or its name if that is polyMesh.
pub const DSM_FORMAT_BY_EXTENSION: i32 = 0;
/// Formatted multi-block Plot3D, one node thick: .xyz, .x, .p3d or .p3dfmt.
pub const DSM_FORMAT_PLOT3D: i32 = 1;
/// Formatted multi-block Plot3D in two dimensions: .p2d or .p2dfmt.
pub const DSM_FORMAT_PLOT2D: i32 = 2;
/// A legacy VTK unstructured grid: .vtk.
pub const DSM_FORMAT_VTK: i32 = 3;
/// Gmsh's format 2.2, with named boundaries: .msh.
pub const DSM_FORMAT_GMSH: i32 = 4;
/// One row a node, with metric terms: .csv.
pub const DSM_FORMAT_CSV: i32 = 5;
/// A picture: .svg.
pub const DSM_FORMAT_SVG: i32 = 6;
/// OpenFOAM's mesh, one cell thick: a folder called polyMesh.
pub const DSM_FORMAT_OPENFOAM: i32 = 7;
/// SU2's own format, with a marker for each boundary: .su2.
pub const DSM_FORMAT_SU2: i32 = 8;
/// The neutral map file of the Plot3D formats, with the blocks' joins and boundaries: .nmf.
pub const DSM_FORMAT_NMF: i32 = 9;
/// A ROMS grid in netCDF's classic format: .nc.
pub const DSM_FORMAT_ROMS: i32 = 10;
/// A polygon for each cell: .geojson or .json.
pub const DSM_FORMAT_GEOJSON: i32 = 11;

/// One part of every node, with NaN for those outside the region.
fn nodes(grid: &Grid, side: i32, part: fn(Node) -> Complex64) -> Result<impl ExactSizeIterator<Item = dsm_complex>> {
    let side = constant(
        side,
        &[(DSM_SIDE_LOW, SlitSide::Low), (DSM_SIDE_HIGH, SlitSide::High)],
        "DSM_SIDE_LOW or DSM_SIDE_HIGH",
    )?;
    let ([ni, nj], outside) = (grid.size(), Complex64::new(f64::NAN, f64::NAN));
    Ok((0..ni * nj).map(move |k| grid.node(k % ni, k / ni, side).map_or(outside, part).into()))
}

/// Makes the grid of a backward map from a disk, an annulus, an exterior or a rectangle. `options` may be NULL.
/// The caller frees it with `dsm_grid_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_new(
    backward: *const dsm_map,
    options: *const dsm_grid_options,
    out: *mut *mut dsm_grid,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    unsafe {
        construct(out, || {
            let grid = Grid::new(&handle(backward, "the map")?.0, &*or_defaults(options)?)?;
            if options.is_null() { Ok(grid) } else { grid.at_sea(&handle(options, "the grid options")?.1) }
                .map(|grid| dsm_grid(grid, OnceLock::new()))
        })
    }
}

/// Frees a grid. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_free(grid: *mut dsm_grid) {
    // SAFETY: the caller vouches for its pointers.
    unsafe { release(grid) }
}

/// Writes the size that `dsm_grid_new` would give: what the options fix, and otherwise what makes cells about square.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_suggest(
    backward: *const dsm_map,
    options: *const dsm_grid_options,
    ni: *mut usize,
    nj: *mut usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let size = Grid::suggested_size(&handle(backward, "the map")?.0, &*or_defaults(options)?)?;
        put(ni, "ni", size[0])?;
        put(nj, "nj", size[1])
    })
}

/// Writes the numbers of nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_size(grid: *const dsm_grid, ni: *mut usize, nj: *mut usize) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let size = handle(grid, "the grid")?.0.size();
        put(ni, "ni", size[0])?;
        put(nj, "nj", size[1])
    })
}

/// Writes u at each i (`DSM_ALONG_I`), or v at each j (`DSM_ALONG_J`).
/// `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
// wrap: direction: Direction
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_lines(
    grid: *const dsm_grid,
    direction: i32,
    values: *mut f64,
    capacity: usize,
    count: *mut usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        fill(values, capacity, count, handle(grid, "the grid")?.0.lines(direction_of(direction)?).iter().copied())
    })
}

/// Writes the ni*nj nodes, with those on slits from `DSM_SIDE_LOW` or `DSM_SIDE_HIGH`. Nodes outside the region are NaN.
/// `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
// wrap: side: SlitSide = DSM_SIDE_LOW
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_nodes(
    grid: *const dsm_grid,
    side: i32,
    z: *mut dsm_complex,
    capacity: usize,
    count: *mut usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { fill(z, capacity, count, nodes(&handle(grid, "the grid")?.0, side, |node| node.z)?) })
}

/// Writes dz/du and dz/dv at the nodes of `dsm_grid_nodes`, from the map's own derivative or, in a fitted grid, from
/// second-order differences. At a corner of the region or a slit's tip they are finite and meaningless.
/// `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
// wrap: side: SlitSide = DSM_SIDE_LOW
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_metrics(
    grid: *const dsm_grid,
    side: i32,
    z_u: *mut dsm_complex,
    z_v: *mut dsm_complex,
    capacity: usize,
    count: *mut usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let grid = &handle(grid, "the grid")?.0;
        fill(z_u, capacity, count, nodes(grid, side, |node| node.z_u)?)?;
        fill(z_v, capacity, count, nodes(grid, side, |node| node.z_v)?)
    })
}

/// Writes 1 for each cell in the region and 0 for the others and for land. Cell (i, j) is item i + j*(ni - 1).
/// `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
// wrap: mask: int
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_mask(
    grid: *const dsm_grid,
    mask: *mut i32,
    capacity: usize,
    count: *mut usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        fill(mask, capacity, count, handle(grid, "the grid")?.0.mask().iter().map(|&inside| inside.into()))
    })
}

/// Writes one measure of the straight-sided cells, such as `DSM_QUALITY_FOLDED`. The first call visits every cell.
// wrap: measure: Quality
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_quality(grid: *const dsm_grid, measure: i32, out: *mut f64) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let quality = handle(grid, "the grid")?.0.quality();
        let all = [
            (DSM_QUALITY_CELLS, quality.cells as f64),
            (DSM_QUALITY_FOLDED, quality.folded as f64),
            (DSM_QUALITY_WORST_SKEW, quality.worst_skew),
            (DSM_QUALITY_MEAN_SKEW, quality.mean_skew),
            (DSM_QUALITY_WORST_ASPECT, quality.worst_aspect),
            (DSM_QUALITY_MEAN_ASPECT, quality.mean_aspect),
            (DSM_QUALITY_SMALLEST_AREA, quality.smallest_area),
            (DSM_QUALITY_SHORTEST_SIDE, quality.shortest_side),
            (DSM_QUALITY_COVER, quality.cover),
            (DSM_QUALITY_WIDEST_GAP, quality.widest_gap),
            (DSM_QUALITY_GAP_X, quality.gap_place.re),
            (DSM_QUALITY_GAP_Y, quality.gap_place.im),
            (DSM_QUALITY_LEAST_FIRST_CELL, quality.least_first_cell),
            (DSM_QUALITY_GREATEST_FIRST_CELL, quality.greatest_first_cell),
            (DSM_QUALITY_GROWTH_ACROSS, quality.growth_across),
            (DSM_QUALITY_GROWTH_ALONG, quality.growth_along),
        ];
        put(out, "out", constant(measure, &all, "one of the DSM_QUALITY_ constants")?)
    })
}

/// Writes what makes the grid less useful than it looks, in UTF-8 that `grid` owns: a line for each fault, with its place
/// and a remedy. It is empty for a sound grid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_warnings(grid: *const dsm_grid, out: *mut *const c_char) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let dsm_grid(grid, text) = handle(grid, "the grid")?;
        put(out, "out", text.get_or_init(|| CString::new(grid.warnings().join("\n")).unwrap_or_default()).as_ptr())
    })
}

/// Writes the cells on each side of a C-grid's wake cut, or 0. For i up to that, nodes (i, 0) and (ni - 1 - i, 0) are one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_wake_cells(grid: *const dsm_grid, out: *mut usize) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { put(out, "out", handle(grid, "the grid")?.0.wake_cells()) })
}

/// Writes the step from each node of the first periodic side to its partner, or 0 if the grid has no such sides. They are
/// the first and last columns, or in a blade passage the ends of the first and last rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_period(grid: *const dsm_grid, out: *mut dsm_complex) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { put(out, "out", handle(grid, "the grid")?.0.period().unwrap_or_default().into()) })
}

/// Writes the cells along i before the blade of a passage and behind it, or zeros. Nodes (i, 0) and (i, nj - 1) are a
/// period apart there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_passage_cells(
    grid: *const dsm_grid,
    before: *mut usize,
    behind: *mut usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let cells = handle(grid, "the grid")?.0.passage_cells();
        put(before, "before", cells[0])?;
        put(behind, "behind", cells[1])
    })
}

/// Writes the number of collars: the O-grids that wrap the further boundaries of a fitted grid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_collar_count(grid: *const dsm_grid, out: *mut usize) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { put(out, "out", handle(grid, "the grid")?.0.collars().len()) })
}

/// Copies a collar, whose last row is the two sides of a slit of `grid`. The caller frees it with `dsm_grid_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_collar(grid: *const dsm_grid, collar: usize, out: *mut *mut dsm_grid) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    unsafe {
        construct(out, || {
            let collars = handle(grid, "the grid")?.0.collars();
            let Some(one) = collars.get(collar) else {
                fail!(Argument, "there is no collar {collar}: the grid has {}, numbered from 0", collars.len());
            };
            available(32 * one.mask().len(), "the collar")?;
            Ok(dsm_grid(one.clone(), OnceLock::new()))
        })
    }
}

/// Writes the grid to a file or folder, in a format such as `DSM_FORMAT_BY_EXTENSION`. A failure leaves an old one whole.
/// `title` is UTF-8 or NULL, and is cut down to one line of plain text.
// wrap: format: Format = DSM_FORMAT_BY_EXTENSION; title: optional
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_grid_write(
    grid: *const dsm_grid,
    path: *const c_char,
    format: i32,
    title: *const c_char,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard_writing(|| unsafe {
        let (grid, path) = (&handle(grid, "the grid")?.0, path_of(path)?);
        let formats = [
            (DSM_FORMAT_BY_EXTENSION, None),
            (DSM_FORMAT_PLOT3D, Some(GridFormat::Plot3d)),
            (DSM_FORMAT_PLOT2D, Some(GridFormat::Plot2d)),
            (DSM_FORMAT_VTK, Some(GridFormat::Vtk)),
            (DSM_FORMAT_GMSH, Some(GridFormat::Gmsh)),
            (DSM_FORMAT_CSV, Some(GridFormat::Csv)),
            (DSM_FORMAT_SVG, Some(GridFormat::Svg)),
            (DSM_FORMAT_OPENFOAM, Some(GridFormat::OpenFoam)),
            (DSM_FORMAT_SU2, Some(GridFormat::Su2)),
            (DSM_FORMAT_NMF, Some(GridFormat::Nmf)),
            (DSM_FORMAT_ROMS, Some(GridFormat::Roms)),
            (DSM_FORMAT_GEOJSON, Some(GridFormat::GeoJson)),
        ];
        let format =
            constant(format, &formats, "one of the DSM_FORMAT_ constants")?.map_or_else(|| GridFormat::of(path), Ok)?;
        grid.write(path, format, &optional_text(title).unwrap_or_default())
    })
}

/// Writes four points of the outer boundary, two at each end of a long region, for `dsm_region_mark_corners`. They go
/// anticlockwise, and the first two span a long side.
// wrap: corners: [4]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_region_ends(region: *const dsm_region, corners: *mut dsm_complex) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        put(corners.cast::<[dsm_complex; 4]>(), "corners", handle(region, "the region")?.0.ends()?.map(Into::into))
    })
}
