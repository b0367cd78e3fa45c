//! The handle for an outline file's contents, and the projection of longitude and latitude.

use super::dsm_complex;
use super::guard::guard;
use super::pointer::{cells, constant, constant_of, construct, fill, handle, handle_mut, put, release};
use super::region::dsm_region;
use super::status::dsm_status;
use super::text::{optional_text, path_of};
use crate::control::available;
use crate::error::fail;
use crate::{Complex64, FileLayout, Outline, Projection, ReadAs, Result};
use libc::c_char;
use std::ffi::CString;

/// What an outline file holds: its boundaries, its marked corners and what was detected. The file itself is closed.
#[derive(Clone)]
pub struct dsm_file {
    pub(super) outline: Outline,
    title: CString,
    description: CString,
}

// wrap: enum ReadAs without DSM_AS_
/// Airfoils as airfoils, and everything else as polygons.
pub const DSM_AS_DETECTED: i32 = 0;
/// Straight edges.
pub const DSM_AS_POLYGON: i32 = 1;
/// A cubic spline, with corners only where the file has a beta.
pub const DSM_AS_SPLINE: i32 = 2;
/// One spline from the trailing edge round to the trailing edge.
pub const DSM_AS_AIRFOIL: i32 = 3;

// wrap: enum Layout without DSM_LAYOUT_
/// Rows of x and y.
pub const DSM_LAYOUT_TABLE: i32 = 0;
/// Airfoils, each as one loop.
pub const DSM_LAYOUT_SELIG: i32 = 1;
/// An airfoil as two counts and two surfaces.
pub const DSM_LAYOUT_LEDNICER: i32 = 2;
/// An airfoil as two surfaces, without counts.
pub const DSM_LAYOUT_SURFACES: i32 = 3;
/// Rows of x, y and beta.
pub const DSM_LAYOUT_GRIDGEN: i32 = 4;
/// GeoJSON.
pub const DSM_LAYOUT_GEOJSON: i32 = 5;

const LAYOUTS: [(i32, FileLayout); 6] = [
    (DSM_LAYOUT_TABLE, FileLayout::Table),
    (DSM_LAYOUT_SELIG, FileLayout::Selig),
    (DSM_LAYOUT_LEDNICER, FileLayout::Lednicer),
    (DSM_LAYOUT_SURFACES, FileLayout::Surfaces),
    (DSM_LAYOUT_GRIDGEN, FileLayout::Gridgen),
    (DSM_LAYOUT_GEOJSON, FileLayout::GeoJson),
];

fn kind_of(kind: i32) -> Result<ReadAs> {
    let kinds = [
        (DSM_AS_DETECTED, ReadAs::Detected),
        (DSM_AS_POLYGON, ReadAs::Polygon),
        (DSM_AS_SPLINE, ReadAs::Spline),
        (DSM_AS_AIRFOIL, ReadAs::Airfoil),
    ];
    constant(kind, &kinds, "DSM_AS_DETECTED, DSM_AS_POLYGON, DSM_AS_SPLINE or DSM_AS_AIRFOIL")
}

unsafe fn projection(origin: *const dsm_complex) -> Result<Projection> {
    // SAFETY: the caller vouches for its pointers.
    Projection::new((*unsafe { handle(origin, "the origin") }?).into())
}

/// Adds the boundaries and marked corners in an x y table, a Selig, Lednicer or surface-by-surface airfoil file,
/// gridgen's x y beta, or GeoJSON. `kind` is `DSM_AS_DETECTED` or says how the points are joined. A file that could be
/// read in two ways gives `DSM_ERR_FORMAT` and the line. Longitude and latitude are taken as plane coordinates.
/// To see what was detected, pick a feature or project, use `dsm_file_read`.
// wrap: kind: ReadAs = DSM_AS_DETECTED
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_region_read(region: *mut dsm_region, path: *const c_char, kind: i32) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let (region, kind) = (handle_mut(region, "the region")?, kind_of(kind)?);
        Outline::read(path_of(path)?, None)?.add_to(&mut region.0, kind)
    })
}

/// Adds the boundaries and marked corners from `dsm_file_read`, as `dsm_region_read` does.
// wrap: kind: ReadAs = DSM_AS_DETECTED
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_region_add_file(region: *mut dsm_region, file: *const dsm_file, kind: i32) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        handle(file, "the file")?.outline.add_to(&mut handle_mut(region, "the region")?.0, kind_of(kind)?)
    })
}

/// Reads an outline file. `feature` is NULL, or picks one of a GeoJSON collection by name or by place, as in "#0".
/// The caller frees the result with `dsm_file_free`.
// wrap: feature: optional
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_read(
    path: *const c_char,
    feature: *const c_char,
    out: *mut *mut dsm_file,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    unsafe {
        construct(out, || {
            let outline = Outline::read(path_of(path)?, optional_text(feature).as_deref())?;
            let [title, description] =
                [outline.title(), &outline.describe()].map(|text| CString::new(text).unwrap_or_default());
            Ok(dsm_file { outline, title, description })
        })
    }
}

/// Makes a copy of a file's contents, which changes on its own. The caller frees it with `dsm_file_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_copy(file: *const dsm_file, out: *mut *mut dsm_file) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    unsafe {
        construct(out, || {
            let file = handle(file, "the file")?;
            let points = file.outline.boundaries().map(<[Complex64]>::len).sum::<usize>();
            available(2 * points * size_of::<Complex64>(), "a copy of the file's points")?;
            Ok(file.clone())
        })
    }
}

/// Frees a file's contents. Regions made from them stay valid. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_free(file: *mut dsm_file) {
    // SAFETY: the caller vouches for its pointers.
    unsafe { release(file) }
}

/// Writes the layout that was detected, such as `DSM_LAYOUT_SELIG`.
// wrap: out: Layout
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_layout(file: *const dsm_file, out: *mut i32) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { put(out, "out", constant_of(handle(file, "the file")?.outline.layout(), &LAYOUTS)) })
}

/// Writes the title or the feature's name: one line of UTF-8, perhaps empty, which `file` owns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_title(file: *const dsm_file, out: *mut *const c_char) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { put(out, "out", handle(file, "the file")?.title.as_ptr()) })
}

/// Writes one line of UTF-8 for people on all that was detected, which `file` owns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_description(file: *const dsm_file, out: *mut *const c_char) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { put(out, "out", handle(file, "the file")?.description.as_ptr()) })
}

/// Writes the number of boundaries in the file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_boundary_count(file: *const dsm_file, out: *mut usize) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { put(out, "out", handle(file, "the file")?.outline.boundaries().len()) })
}

/// Writes the points of a boundary. An airfoil's run from the trailing edge round to the trailing edge.
/// `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_points(
    file: *const dsm_file,
    boundary: usize,
    z: *mut dsm_complex,
    capacity: usize,
    count: *mut usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let outline = &handle(file, "the file")?.outline;
        let Some(points) = outline.boundaries().nth(boundary) else {
            fail!(Argument, "there is no boundary {boundary}: the file has {}", outline.boundaries().len())
        };
        fill(z, capacity, count, points.iter().map(|&z| z.into()))
    })
}

/// Writes the marked corners and their turns, anticlockwise from the one that a rectangle map sends to 0.
/// `*count` is their number, even if `capacity` is too small (`DSM_ERR_LIMIT`). With NULL arrays, that is all.
// wrap: turns: int
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_corners(
    file: *const dsm_file,
    z: *mut dsm_complex,
    turns: *mut i32,
    capacity: usize,
    count: *mut usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let corners: Vec<_> = handle(file, "the file")?.outline.corners().collect();
        fill(z, capacity, count, corners.iter().map(|corner| corner.0.into()))?;
        fill(turns, capacity, count, corners.iter().map(|corner| corner.1))
    })
}

/// Writes the longitude and latitude of the middle of the file's points, which may lie across the date line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_middle(file: *const dsm_file, out: *mut dsm_complex) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let points: Vec<_> = handle(file, "the file")?.outline.boundaries().flatten().copied().collect();
        put(out, "out", Projection::about(&points)?.origin().into())
    })
}

/// Replaces the file's longitudes and latitudes by metres, as `dsm_project` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_file_project(file: *mut dsm_file, origin: *const dsm_complex) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe { handle_mut(file, "the file")?.outline.project(&projection(origin)?) })
}

/// Turns longitudes (`re`) and latitudes (`im`) in degrees into metres east and north of `*origin`, by the stereographic
/// projection of WGS 84, which is conformal. The two arrays may be the same. A failure writes nothing.
// wrap: origin: one
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_project(
    origin: *const dsm_complex,
    degrees: *const dsm_complex,
    metres: *mut dsm_complex,
    n: usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let projection = projection(origin)?;
        convert(degrees, metres, n, |point| projection.to_plane(point))
    })
}

/// The inverse of `dsm_project`. The two arrays may be the same. A failure writes nothing.
// wrap: origin: one
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsm_unproject(
    origin: *const dsm_complex,
    metres: *const dsm_complex,
    degrees: *mut dsm_complex,
    n: usize,
) -> dsm_status {
    // SAFETY: the caller vouches for its pointers.
    guard(|| unsafe {
        let projection = projection(origin)?;
        convert(metres, degrees, n, |point| projection.to_globe(point))
    })
}

/// Tries every point before it writes any, so that a failure in place does not leave two kinds of coordinates.
unsafe fn convert(
    from: *const dsm_complex,
    to: *mut dsm_complex,
    n: usize,
    each: impl Fn(Complex64) -> Result<Complex64>,
) -> Result<()> {
    // SAFETY: the caller vouches for its pointers.
    let (from, to) = unsafe { (cells(from, n, "the input")?, cells(to, n, "the output")?) };
    from.iter().try_for_each(|point| each(point.get()).map(drop))?;
    from.iter().zip(to).try_for_each(|(from, to)| each(from.get()).map(|point| to.set(point)))
}
