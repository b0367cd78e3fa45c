//! Esri's shapefile: each record is a feature, with its properties from the .dbf file beside it.

use std::fs::File;
use std::io::{BufReader, Cursor};
use std::path::{Path, PathBuf};

use dsm::{Complex64, Feature, Shape};
use shapefile::dbase::{self, FieldValue};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape as Record, ShapeReader};

use crate::terminal::warn;

/// The file code 9994, which starts the index too.
const MAGIC: &[u8] = b"\x00\x00\x27\x0A";
/// The least bytes that a record takes, and those of each point.
const SMALLEST_RECORD: usize = 12;
const POINT: usize = 16;

/// The records, or nothing if the bytes are no shapefile.
pub fn read(path: &Path, bytes: &[u8]) -> Option<Result<Vec<Feature>, String>> {
    bytes.starts_with(MAGIC).then(|| {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("shx")) {
            return Err("the file is a shapefile's index; give the .shp file".into());
        }
        // An editor may leave a shape's old versions in the file, and only the index says which is the last.
        let reader = match beside(path, "shx").and_then(|index| File::open(index).ok()) {
            Some(index) => ShapeReader::with_shx(Cursor::new(bytes), BufReader::new(index)),
            None => ShapeReader::new(Cursor::new(bytes)),
        };
        // An index could name one shape over and over.
        let records = reader.and_then(|mut reader| {
            let (mut left, mut records) = (bytes.len(), Vec::new());
            for record in (0..reader.shape_count().unwrap_or(0)).filter_map(|k| reader.read_nth_shape(k)) {
                records.push(shapes(&record?));
                let size = SMALLEST_RECORD + POINT * records.last().map_or(0, point_count);
                left = left.checked_sub(size).ok_or(shapefile::Error::InvalidShapeRecordSize)?;
            }
            if reader.shape_count().is_ok() {
                Ok(records)
            } else {
                reader.iter_shapes().map(|record| Ok(shapes(&record?))).collect()
            }
        });
        let records =
            records.map_err(|error| format!("this shapefile is damaged or cut short ({error}); export it again"))?;
        let mut rows = attributes(path, records.len()).into_iter();
        records.into_iter().map(|shapes| Ok(Feature::new(rows.next().unwrap_or_default(), shapes?))).collect()
    })
}

/// The file of the same name with this extension, in either case.
fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    [extension, &extension.to_uppercase()]
        .map(|extension| path.with_extension(extension))
        .into_iter()
        .find(|other| other.is_file())
}

fn point_count(shapes: &Result<Vec<Shape>, String>) -> usize {
    // A ring may have gained its closing point.
    shapes
        .iter()
        .flatten()
        .map(|shape| if let Shape::Line(points) = shape { points.len().saturating_sub(1) } else { 0 })
        .sum()
}

fn shapes(record: &Record) -> Result<Vec<Shape>, String> {
    Ok(match record {
        Record::NullShape | Record::Multipoint(_) | Record::MultipointM(_) | Record::MultipointZ(_) => Vec::new(),
        Record::Point(point) => vec![Shape::Point(position(point))],
        Record::PointM(point) => vec![Shape::Point(position(point))],
        Record::PointZ(point) => vec![Shape::Point(position(point))],
        Record::Polyline(line) => lines(line.parts()),
        Record::PolylineM(line) => lines(line.parts()),
        Record::PolylineZ(line) => lines(line.parts()),
        Record::Polygon(polygon) => rings(polygon.rings()),
        Record::PolygonM(polygon) => rings(polygon.rings()),
        Record::PolygonZ(polygon) => rings(polygon.rings()),
        Record::Multipatch(_) => {
            return Err("this shapefile holds surfaces in space; export their footprints as polygons".into());
        }
    })
}

fn position(point: &impl HasXY) -> (Complex64, usize) {
    (Complex64::new(point.x(), point.y()), 0)
}

fn lines(parts: &[Vec<impl HasXY>]) -> Vec<Shape> {
    parts.iter().map(|part| Shape::Line(part.iter().map(position).collect())).collect()
}

/// Closed lines, as a shapefile does not say which shore a hole belongs to.
fn rings(rings: &[PolygonRing<impl HasXY>]) -> Vec<Shape> {
    let closed = |mut points: Vec<(Complex64, usize)>| {
        points.extend(points.first().copied().filter(|first| Some(first) != points.last()));
        Shape::Line(points)
    };
    rings.iter().map(|ring| closed(ring.points().iter().map(position).collect())).collect()
}

/// The properties of each record. The shapes are of use without them.
fn attributes(path: &Path, count: usize) -> Vec<Vec<(String, String)>> {
    let Some(table) = beside(path, "dbf") else { return Vec::new() };
    let text = |value| match value {
        FieldValue::Character(text) => text,
        FieldValue::Numeric(number) => number.map(|number| number.to_string()),
        FieldValue::Float(number) => number.map(|number| number.to_string()),
        FieldValue::Logical(truth) => truth.map(|truth| truth.to_string()),
        FieldValue::Integer(number) => Some(number.to_string()),
        FieldValue::Double(number) => Some(number.to_string()),
        _ => None,
    };
    let row = |record: dbase::Record| {
        let mut row: Vec<_> = record.into_iter().filter_map(|(key, value)| Some((key, text(value)?))).collect();
        row.sort();
        row
    };
    let fault = match dbase::read(&table) {
        Ok(records) if records.len() == count => return records.into_iter().map(row).collect(),
        Ok(records) => format!("it has {} rows for {count} shapes", records.len()),
        Err(error) => error.to_string(),
    };
    warn(format_args!("{} is left out, so the features have only numbers: {fault}", table.display()));
    Vec::new()
}
