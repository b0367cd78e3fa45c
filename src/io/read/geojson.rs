//! GeoJSON (RFC 7946).
//!
//! Values stay slices of the text until they are needed. That keeps memory small, and gives each one's line.

use std::cell::Cell;
use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::checks::{afford, check_points, quote};
use super::contents::{Contents, FileLayout, Space};
use super::features::{Collection, Feature, Shape};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::{Complex64, limits};

/// Values of a file for each point allowed: x, y, a height and one to spare.
const VALUES_A_POINT: usize = 4;
/// Bytes taken at most for a value in an array, and for a member of an object.
const BYTES: (usize, usize) = (80, 256);

type Object<'a> = BTreeMap<String, &'a RawValue>;

/// The features, or nothing if the text was not meant as JSON. Something may stand before its first brace.
pub(super) fn read(text: &str) -> Option<Result<Collection>> {
    let opens = text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']));
    (opens || (text.contains("\"coordinates\"") && text.contains('{'))).then(|| {
        check_size(text)?;
        let root: &RawValue = serde_json::from_str(text).map_err(|error| {
            Error::new(
                ErrorKind::Format,
                format!("this is not valid JSON: {error}; correct it, or export the file again"),
            )
        })?;
        let features = Document { text, cursor: Cell::new((0, 1)) }.features(root)?;
        Collection::new(features, Contents { layout: FileLayout::GeoJson, space: Space::Gis, ..Contents::default() })
    })
}

/// Bounds the depth of recursion and the memory taken before anything is parsed.
fn check_size(text: &str) -> Result<()> {
    let (mut depth, mut values, mut quoted, mut escaped) = (0_usize, 0, false, false);
    let (mut arrays, mut members) = (0, 0);
    for byte in text.bytes() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = quoted,
            b'"' => quoted = !quoted,
            _ if quoted => {}
            b'[' => (depth, arrays) = (depth + 1, arrays + 1),
            b'{' => depth += 1,
            b':' => members += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' => values += 1,
            _ => {}
        }
        if depth > limits::NESTING {
            fail!(Limit, "brackets are nested deeper than the limit of {}", limits::NESTING);
        }
    }
    check_points(arrays.max(members).max(values / VALUES_A_POINT))?;
    afford(BYTES.0 * values + BYTES.1 * members)
}

struct Document<'a> {
    text: &'a str,
    /// The last offset whose line was asked for, and that line. Counting on from there keeps the work linear.
    cursor: Cell<(usize, usize)>,
}

impl<'a> Document<'a> {
    fn line(&self, value: &RawValue) -> usize {
        let (offset, (from, line)) = (value.get().as_ptr().addr() - self.text.as_ptr().addr(), self.cursor.get());
        let between = self.text[offset.min(from)..offset.max(from)].matches('\n').count();
        let line = if offset < from { line - between } else { line + between };
        self.cursor.set((offset, line));
        line
    }

    fn unexpected(&self, value: &RawValue, expected: &str) -> Error {
        Error::new(
            ErrorKind::Format,
            format!("line {}: GeoJSON needs {expected} in place of {}", self.line(value), quote(value.get())),
        )
    }

    fn array(&self, value: &'a RawValue) -> Result<Vec<&'a RawValue>> {
        serde_json::from_str(value.get()).map_err(|_| self.unexpected(value, "an array"))
    }

    /// An object and its type, in lower case.
    fn typed(&self, value: &'a RawValue) -> Result<(Object<'a>, String)> {
        let typed = object(value).and_then(|object| Some((string(object.get("type")?)?.to_lowercase(), object)));
        typed.map(|(kind, object)| (object, kind)).ok_or_else(|| self.unexpected(value, "an object with a \"type\""))
    }

    /// The member `key` of `object`, which was read from `value`.
    fn member(&self, value: &RawValue, object: &Object<'a>, key: &str) -> Result<&'a RawValue> {
        object.get(key).copied().ok_or_else(|| self.unexpected(value, &format!("an object with \"{key}\"")))
    }

    /// A bare geometry is a feature without a name.
    fn features(&self, root: &'a RawValue) -> Result<Vec<Feature>> {
        let (collection, kind) = self.typed(root)?;
        let members = if kind == "featurecollection" {
            self.array(self.member(root, &collection, "features")?)?
        } else {
            vec![root]
        };
        let mut features = Vec::new();
        for value in members {
            let (feature, kind) = self.typed(value)?;
            let geometry = if kind == "feature" { self.member(value, &feature, "geometry")? } else { value };
            let (properties, mut shapes) = (properties(&feature), Vec::new());
            let has_beta = properties.iter().any(|(key, _)| key.eq_ignore_ascii_case("beta"));
            let read = if geometry.get() == "null" { Ok(()) } else { self.geometry(geometry, has_beta, &mut shapes) };
            features.push(Feature::or_fault(properties, read.map(|()| shapes)));
        }
        Ok(features)
    }

    /// A fault in a point matters only if the point is a corner.
    fn geometry(&self, value: &'a RawValue, has_beta: bool, shapes: &mut Vec<Shape>) -> Result<()> {
        let (geometry, kind) = self.typed(value)?;
        if kind == "geometrycollection" {
            let members = self.array(self.member(value, &geometry, "geometries")?)?;
            return members.into_iter().try_for_each(|member| self.geometry(member, has_beta, shapes));
        }
        let single = kind.strip_prefix("multi").unwrap_or(&kind);
        if !["point", "linestring", "polygon"].contains(&single) {
            fail!(
                Format,
                "line {}: the type {} is not a GeoJSON geometry; give a Polygon",
                self.line(value),
                quote(&kind)
            );
        }
        let mut add = || {
            let coordinates = self.member(value, &geometry, "coordinates")?;
            for list in if single == kind { vec![coordinates] } else { self.array(coordinates)? } {
                shapes.push(match single {
                    "point" => Shape::Point(self.position(list)?),
                    "linestring" => Shape::Line(self.positions(list)?),
                    _ => Shape::Polygon(
                        self.array(list)?.into_iter().map(|ring| self.positions(ring)).collect::<Result<_>>()?,
                    ),
                });
            }
            Ok(())
        };
        add().or_else(|error| if single == "point" && !has_beta { Ok(()) } else { Err(error) })
    }

    fn positions(&self, list: &'a RawValue) -> Result<Vec<(Complex64, usize)>> {
        self.array(list)?.into_iter().map(|position| self.position(position)).collect()
    }

    fn position(&self, value: &'a RawValue) -> Result<(Complex64, usize)> {
        let number = |value: &RawValue| value.get().trim_matches('"').parse().ok().filter(|x: &f64| x.is_finite());
        let point =
            self.array(value).ok().and_then(|pair| Some(Complex64::new(number(pair.first()?)?, number(pair.get(1)?)?)));
        Ok((point.ok_or_else(|| self.unexpected(value, "a position [x, y]"))?, self.line(value)))
    }
}

fn object(value: &RawValue) -> Option<Object<'_>> {
    serde_json::from_str(value.get()).ok()
}

fn string(value: &RawValue) -> Option<String> {
    serde_json::from_str::<String>(value.get()).ok().map(|text| text.trim().to_owned())
}

/// A feature's strings, numbers and truth values as text, and its `id`. A name that is a number is a rank or a length.
fn properties(feature: &Object) -> Vec<(String, String)> {
    let own = feature.get("properties").and_then(|value| object(value)).unwrap_or_default();
    let text = |(key, value): (String, &RawValue)| {
        let is_plain = !value.get().starts_with(['{', '[', 'n']) && !key.to_lowercase().contains("name");
        Some((key, string(value).or_else(|| is_plain.then(|| value.get().to_owned()))?))
    };
    feature.get("id").map(|&id| ("id".to_owned(), id)).into_iter().chain(own).filter_map(text).collect()
}
