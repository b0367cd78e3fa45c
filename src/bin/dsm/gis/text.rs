//! Well-known text. Each geometry is a feature, whether it stands alone, after an SRID, or in a column of a table.

use dsm::{Complex64, Feature, Shape};
use wkt::Wkt;
use wkt::types::{Coord, LineString, Polygon};

const KINDS: [&str; 7] =
    ["point", "linestring", "polygon", "multipoint", "multilinestring", "multipolygon", "geometrycollection"];
/// Kinds with arcs, which are refused by name.
const CURVED: [&str; 5] = ["circularstring", "compoundcurve", "curvepolygon", "multicurve", "multisurface"];
/// The depth of brackets, as for JSON.
const NESTING: usize = 64;
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

/// The geometries, or nothing if the text has none.
pub fn read(text: &str) -> Option<Result<Vec<Feature>, String>> {
    let first = next_geometry(text).filter(|_| !text.trim_start().starts_with(['{', '<']))?;
    // One point is no outline, but may be in a table's title.
    if text[first..first + "point".len()].eq_ignore_ascii_case("point") {
        next_geometry(&text[first + 1..])?;
    }
    // A table has its names in the first line.
    let header = text[..first].trim_start().split_once('\n').map_or("", |(header, _)| header);
    let features = || {
        let (mut features, mut line, mut rest) = (Vec::new(), 1, text);
        while let Some(start) = next_geometry(rest) {
            line += rest[..start].matches('\n').count();
            let (geometry, after) =
                rest[start..].split_at(length(&rest[start..]).map_err(|fault| format!("line {line}: {fault}"))?);
            let parsed: Wkt = with_dimension(geometry)
                .parse()
                .map_err(|error| format!("line {line}: this is not valid WKT ({error}); correct it"))?;
            let mut shapes = Vec::new();
            add(&parsed, &mut lines(geometry, line), &mut shapes);
            let beside = &after[..next_geometry(after).unwrap_or(after.len())];
            let row =
                [rest[..start].rsplit('\n').next(), beside.split('\n').next()].map(Option::unwrap_or_default).concat();
            features.push(Feature::new(cells(header).zip(cells(&row)).collect(), shapes));
            (line, rest) = (line + geometry.matches('\n').count(), after);
        }
        Ok(features)
    };
    Some(features())
}

/// Where the name of a kind stands before brackets that open on two numbers or on another kind.
fn next_geometry(text: &str) -> Option<usize> {
    let is_kind = |word: &str| {
        KINDS.iter().chain(&CURVED).any(|kind| word.trim_end_matches(['Z', 'M', 'z', 'm']).eq_ignore_ascii_case(kind))
    };
    let words = text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| is_kind(word));
    words.map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word.len())).find_map(|(at, length)| {
        let list = text[at + length..]
            .trim_start_matches(|c: char| c.is_whitespace() || "ZMzm".contains(c))
            .strip_prefix('(')?;
        let inner = list.trim_start_matches(|c: char| c.is_whitespace() || c == '(');
        let mut words = inner.split(|c: char| c.is_whitespace() || "(),".contains(c)).filter(|word| !word.is_empty());
        let first = words.next()?;
        (is_kind(first) || (first.parse::<f64>().is_ok() && words.next()?.parse::<f64>().is_ok())).then_some(at)
    })
}

/// The length of the geometry that the text starts with.
fn length(text: &str) -> Result<usize, String> {
    if let Some(kind) =
        CURVED.iter().find(|kind| text.get(..kind.len()).is_some_and(|start| start.eq_ignore_ascii_case(kind)))
    {
        return Err(format!("WKT's {} has arcs; convert it to a polygon", kind.to_uppercase()));
    }
    let mut depth = 0;
    for (at, bracket) in text.match_indices(['(', ')']) {
        depth = if bracket == "(" { depth + 1 } else { depth - 1 };
        match depth {
            0 => return Ok(at + 1),
            NESTING => return Err(format!("brackets are nested deeper than the limit of {NESTING}")),
            _ => {}
        }
    }
    Err("this WKT has a bracket that is never closed; check that the file is not cut short".into())
}

/// The geometry with the Z or ZM that PostGIS and older programs leave out.
fn with_dimension(geometry: &str) -> String {
    let (kind, rest) = geometry.split_at(geometry.find('(').unwrap_or(0));
    let first = rest.split([',', ')']).next().unwrap_or_default().replace('(', " ");
    let is_bare = KINDS[..6].iter().any(|known| kind.trim().eq_ignore_ascii_case(known));
    let dimension = match first.split_whitespace().count() {
        3 if is_bare => " Z ",
        4 if is_bare => " ZM ",
        _ => "",
    };
    [kind, dimension, rest].concat()
}

/// The line of each position of a geometry that starts on line `line`.
fn lines(geometry: &str, mut line: usize) -> impl Iterator<Item = usize> {
    geometry.split(['(', ',']).filter_map(move |piece| {
        let start = line + piece[..piece.len() - piece.trim_start().len()].matches('\n').count();
        line += piece.matches('\n').count();
        piece.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)).then_some(start)
    })
}

fn add(geometry: &Wkt, lines: &mut dyn Iterator<Item = usize>, shapes: &mut Vec<Shape>) {
    if let Wkt::GeometryCollection(all) = geometry {
        return all.geometries().iter().for_each(|one| add(one, lines, shapes));
    }
    let mut position = |coord: &Coord| (Complex64::new(coord.x, coord.y), lines.next().unwrap_or(0));
    let mut list = |line: &LineString| line.coords().iter().map(&mut position).collect::<Vec<_>>();
    let mut polygon = |polygon: &Polygon| Shape::Polygon(polygon.rings().iter().map(&mut list).collect());
    match geometry {
        Wkt::Polygon(one) => shapes.push(polygon(one)),
        Wkt::MultiPolygon(all) => shapes.extend(all.polygons().iter().map(polygon)),
        Wkt::LineString(one) => shapes.push(Shape::Line(list(one))),
        Wkt::MultiLineString(all) => shapes.extend(all.line_strings().iter().map(list).map(Shape::Line)),
        Wkt::Point(one) => shapes.extend(one.coord().map(position).map(Shape::Point)),
        Wkt::MultiPoint(all) => {
            shapes.extend(all.points().iter().filter_map(|one| one.coord()).map(position).map(Shape::Point))
        }
        Wkt::GeometryCollection(_) => {}
    }
}

/// The cells of a row, without their quotes.
fn cells(row: &str) -> impl Iterator<Item = String> {
    let mut is_quoted = false;
    let parts = move |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && SEPARATORS.contains(&c)
    };
    row.split(parts).map(|cell| cell.trim().trim_matches('"').to_owned())
}
