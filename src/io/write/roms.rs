//! The grid file of the Regional Ocean Modeling System, in netCDF's classic format, after its grd_spherical.cdl.
//!
//! Each cell's middle is a rho point, so the outermost cells are the model's boundary points. The u and v points lie
//! between two rho points along xi and eta, which are i and j, and the psi points are the nodes between four.

use std::cell::RefCell;
use std::fmt::Debug;
use std::io::{self, Cursor, Seek, SeekFrom, Write};
use std::rc::Rc;

use netcdf3::{DataSet, FileWriter, Version};

use super::staggered::Staggered;
use crate::control::available;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::{Grid, Projection};

/// The Earth's rate of turning in radians a second, as WGS 84 has it.
const OMEGA: f64 = 7.292_115e-5;
const DEFAULT_DEPTH: f64 = 100.0;
/// Bytes for a cell while the file is made: its points, its spans, and 27 variables.
const CELL_BYTES: usize = 4 * 32 + 48 + 8 * 29;
/// Room for the header, which is mostly names.
const HEADER_BYTES: usize = 8192;
/// Each kind of point, and whether it lies half a cell on from a rho point along xi and along eta.
const KINDS: [(&str, [usize; 2]); 4] = [("rho", [0, 0]), ("u", [1, 0]), ("v", [0, 1]), ("psi", [1, 1])];

/// A variable with a value at each point of one kind.
struct Field<'a> {
    name: String,
    kind: usize,
    long_name: String,
    /// A mask has none.
    units: Option<&'a str>,
    value: Box<dyn Fn(usize, usize) -> f64 + 'a>,
}

/// The bytes of the file.
pub(super) fn bytes(grid: &Grid, projection: Option<Projection>, title: &str) -> Result<Vec<u8>> {
    let [ni, nj] = grid.size();
    if !grid.is_rectangular() {
        fail!(Argument, "ROMS needs a rectangular grid; mark four corners of the outline, and map onto the rectangle");
    }
    if ni < 4 || nj < 4 {
        fail!(
            Argument,
            "ROMS keeps the outermost cells for its boundary, so {ni} x {nj} nodes leave none; give 4 or more"
        );
    }
    available(ni * nj * CELL_BYTES + HEADER_BYTES, "the ROMS file")?;
    let cells = Staggered::new(grid, projection)?;
    let [columns, rows] = cells.size;
    if !(1..rows - 1).any(|j| cells.wet[j * columns..][1..columns - 1].contains(&true)) {
        fail!(
            Geometry,
            "all the water is in the outermost cells, which ROMS keeps for its boundary; ask for more nodes"
        );
    }
    if let Some(k) = cells.spans.iter().position(|spans| !spans.iter().all(|span| span.norm().is_normal())) {
        fail!(Geometry, "cell ({}, {}) has no size; give ROMS a coarser outline", k % columns, k / columns);
    }
    let fields = fields(&cells, grid.geography.depth.unwrap_or(DEFAULT_DEPTH));
    let header = header(&cells, &fields, projection, title).map_err(fault)?;
    let length = fields.len() * columns * rows * size_of::<f64>() + HEADER_BYTES;
    let version = if i32::try_from(length).is_ok() { Version::Classic } else { Version::Offset64Bit };
    let memory = Memory(Rc::new(RefCell::new(Cursor::new(Vec::with_capacity(length)))));
    let write = || {
        let mut file = FileWriter::open_seek_write("", Box::new(memory.clone()))?;
        file.set_def(&header, version, 0)?;
        file.write_var_i32("spherical", &[projection.is_some().into()])?;
        let span = |i: usize, j: usize, way: usize| cells.spans[i + j * columns][way].norm();
        let xl = (0..rows).map(|j| (1..columns - 1).map(|i| span(i, j, 0)).sum()).fold(0.0, f64::max);
        let el = (0..columns).map(|i| (1..rows - 1).map(|j| span(i, j, 1)).sum()).fold(0.0, f64::max);
        file.write_var_f64("xl", &[xl])?;
        file.write_var_f64("el", &[el])?;
        for field in &fields {
            let [xi, eta] = extent(&cells, field.kind);
            file.write_var_f64(&field.name, &(0..xi * eta).map(|k| (field.value)(k % xi, k / xi)).collect::<Vec<_>>())?;
        }
        file.close()
    };
    write().map_err(fault)?;
    Ok(memory.0.take().into_inner())
}

fn extent(cells: &Staggered, kind: usize) -> [usize; 2] {
    [0, 1].map(|way| cells.size[way] - KINDS[kind].1[way])
}

fn fields(cells: &Staggered, depth: f64) -> Vec<Field<'_>> {
    let span = move |i: usize, j: usize, way: usize| cells.spans[i + j * cells.size[0]][way];
    // The change in one step of the span across `way`: central, and one-sided at the ends.
    let change = move |at: [usize; 2], way: usize| {
        let (mut before, mut after) = (at, at);
        (before[way], after[way]) = (at[way].saturating_sub(1), (at[way] + 1).min(cells.size[way] - 1));
        let [from, to] = [before, after].map(|[i, j]| span(i, j, 1 - way).norm());
        (to - from) / (after[way] - before[way]) as f64
    };
    let latitude =
        move |i: usize, j: usize| cells.globe.as_ref().map_or(0.0, |at| at[cells.index([2 * i + 1, 2 * j + 1])].im);
    let mut fields = Vec::new();
    let mut add = |name: &str, kind, long_name: &str, units, value| {
        fields.push(Field { name: name.into(), kind, long_name: long_name.into(), units, value });
    };
    add(
        "h",
        0,
        "constant depth at RHO-points, to be replaced by bathymetry",
        Some("meter"),
        Box::new(move |_, _| depth) as Box<dyn Fn(usize, usize) -> f64>,
    );
    let coriolis = move |i, j| 2.0 * OMEGA * latitude(i, j).to_radians().sin();
    add("f", 0, "Coriolis parameter at RHO-points", Some("second-1"), Box::new(coriolis));
    for (way, name, axis) in [(0, "pm", "XI"), (1, "pn", "ETA")] {
        let metric = move |i, j| 1.0 / span(i, j, way).norm();
        add(name, 0, &format!("curvilinear coordinate metric in {axis}"), Some("meter-1"), Box::new(metric));
    }
    for (way, name, axis, metric) in [(0, "dndx", "xi", "pn"), (1, "dmde", "eta", "pm")] {
        let long_name = format!("{axis} derivative of inverse metric factor {metric}");
        add(name, 0, &long_name, Some("meter"), Box::new(move |i, j| change([i, j], way)));
    }
    add("angle", 0, "angle between XI-axis and EAST", Some("radians"), Box::new(move |i, j| span(i, j, 0).arg()));
    let plane = (Some(&cells.plane), [("x", "x location", "meter"), ("y", "y location", "meter")]);
    let globe = (cells.globe.as_ref(), [("lon", "longitude", "degree_east"), ("lat", "latitude", "degree_north")]);
    for (kind, (suffix, [di, dj])) in KINDS.into_iter().enumerate() {
        let place = format!("{}-points", suffix.to_uppercase());
        for (points, axes) in [plane, globe] {
            let Some(points) = points else { continue };
            for (axis, (name, what, units)) in axes.into_iter().enumerate() {
                let coordinate = move |i: usize, j: usize| {
                    let point = points[cells.index([2 * i + 1 + di, 2 * j + 1 + dj])];
                    [point.re, point.im][axis]
                };
                add(
                    &format!("{name}_{suffix}"),
                    kind,
                    &format!("{what} of {place}"),
                    Some(units),
                    Box::new(coordinate),
                );
            }
        }
        let wet = move |i: usize, j: usize| {
            f64::from([j, j + dj].iter().all(|j| [i, i + di].iter().all(|i| cells.wet[i + j * cells.size[0]])))
        };
        add(&format!("mask_{suffix}"), kind, &format!("mask on {place}"), None, Box::new(wet));
    }
    fields
}

fn header(
    cells: &Staggered,
    fields: &[Field],
    projection: Option<Projection>,
    title: &str,
) -> std::result::Result<DataSet, netcdf3::InvalidDataSet> {
    let mut set = DataSet::new();
    let dimensions = |kind: usize| ["eta", "xi"].map(|axis| format!("{axis}_{}", KINDS[kind].0));
    for kind in 0..KINDS.len() {
        let ([eta, xi], [columns, rows]) = (dimensions(kind), extent(cells, kind));
        set.add_fixed_dim(xi, columns)?;
        set.add_fixed_dim(eta, rows)?;
    }
    set.add_global_attr_string("type", "ROMS GRID file")?;
    set.add_global_attr_string("title", title)?;
    set.add_global_attr_string("source", concat!("dsm ", env!("CARGO_PKG_VERSION")))?;
    if let Some(origin) = projection.map(|projection| projection.origin()) {
        let words = format!("x and y are stereographic on WGS 84, about {},{}", origin.re, origin.im);
        set.add_global_attr_string("projection", words)?;
    }
    set.add_var_i32::<&str>("spherical", &[])?;
    set.add_var_attr_string("spherical", "long_name", "grid type logical switch")?;
    set.add_var_attr_i32("spherical", "flag_values", vec![0, 1])?;
    set.add_var_attr_string("spherical", "flag_meanings", "Cartesian spherical")?;
    for (name, axis) in [("xl", "XI"), ("el", "ETA")] {
        set.add_var_f64::<&str>(name, &[])?;
        set.add_var_attr_string(name, "long_name", format!("domain length in the {axis}-direction"))?;
        set.add_var_attr_string(name, "units", "meter")?;
    }
    let axes = if projection.is_some() { ["lon", "lat"] } else { ["x", "y"] };
    for Field { name, kind, long_name, units, .. } in fields {
        set.add_var_f64(name, &dimensions(*kind))?;
        set.add_var_attr_string(name, "long_name", long_name)?;
        if let Some(units) = units {
            set.add_var_attr_string(name, "units", units)?;
        } else {
            set.add_var_attr_f64(name, "flag_values", vec![0.0, 1.0])?;
            set.add_var_attr_string(name, "flag_meanings", "land water")?;
        }
        let coordinates = axes.map(|axis| format!("{axis}_{}", KINDS[*kind].0));
        if !coordinates.contains(name) {
            set.add_var_attr_string(name, "coordinates", coordinates.join(" "))?;
        }
    }
    Ok(set)
}

fn fault(error: impl Debug) -> Error {
    Error::new(ErrorKind::Internal, format!("the netCDF file could not be laid out: {error:?}"))
}

/// The writer seeks, and keeps what it writes to. So it is given memory that can be had back afterwards.
#[derive(Clone)]
struct Memory(Rc<RefCell<Cursor<Vec<u8>>>>);

impl Write for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Memory {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.borrow_mut().seek(to)
    }
}
