//! Files of named features, whatever their format, and the choice of one.

use super::checks::{check_boundaries, check_points, quote};
use super::contents::{Contents, Place, Ring, Space};
use super::globe;
use super::marks::{self, Marked};
use crate::Complex64;
use crate::error::{Error, Result, fail};
use crate::io::text::plain_text;

/// Names that a message lists.
const LISTED: usize = 30;

/// A geometry. Each point comes with its line in the file, or with 0 if the file has no lines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Shape {
    /// A point. Points with the property `beta` make an outline with marked corners.
    Point((Complex64, usize)),
    /// A boundary if it ends where it starts, and otherwise a bank.
    Line(Vec<(Complex64, usize)>),
    /// A shore and its islands.
    Polygon(Vec<Vec<(Complex64, usize)>>),
}

/// One of the things in a file that can be picked by name.
#[derive(Clone, Debug)]
pub struct Feature {
    properties: Vec<(String, String)>,
    /// A fault in one feature is no reason to refuse another.
    shapes: Result<Vec<Shape>>,
}

impl Feature {
    /// A feature with these keys and values. It answers to its `id`, its `title`, and whatever has `name` in its key.
    pub fn new(properties: Vec<(String, String)>, shapes: Vec<Shape>) -> Self {
        Self::or_fault(properties, Ok(shapes))
    }

    pub(super) fn or_fault(mut properties: Vec<(String, String)>, shapes: Result<Vec<Shape>>) -> Self {
        properties.iter_mut().for_each(|(key, _)| *key = key.trim().to_lowercase());
        Self { properties, shapes }
    }

    /// Its `name` first, and its `id` last.
    fn names(&self) -> Vec<String> {
        let is_name = |key: &str| key.contains("name") || ["title", "id"].contains(&key);
        let mut named: Vec<_> = self.properties.iter().filter(|(key, _)| is_name(key)).collect();
        named.sort_by_key(|(key, _)| (key != "name", key == "id"));
        named.into_iter().map(|(_, value)| plain_text(value)).filter(|name| !name.is_empty()).collect()
    }

    fn property(&self, keys: &[&str]) -> Option<&str> {
        let found = self.properties.iter().find(|(key, _)| keys.contains(&key.as_str()));
        found.map(|(_, value)| value.trim()).filter(|value| !value.is_empty())
    }

    fn shapes(&self) -> &[Shape] {
        self.shapes.as_deref().unwrap_or_default()
    }

    fn open_lines(&self) -> impl Iterator<Item = &[(Complex64, usize)]> {
        self.shapes().iter().filter_map(|shape| match shape {
            Shape::Line(line) if line.first().map(|first| first.0) != line.last().map(|last| last.0) => Some(&line[..]),
            _ => None,
        })
    }

    /// Each ring, and the polygon that the file puts it in.
    fn rings(&self) -> impl Iterator<Item = (&[(Complex64, usize)], Option<usize>)> {
        let rings = self.shapes().iter().enumerate().flat_map(|(part, shape)| {
            let (rings, part) = match shape {
                Shape::Polygon(rings) => (&rings[..], Some(part)),
                Shape::Line(line) if matches!(&line[..], [a, .., b] if a.0 == b.0) => {
                    (std::slice::from_ref(line), None)
                }
                _ => (&[][..], None),
            };
            rings.iter().map(move |ring| (&ring[..], part))
        });
        rings.filter(|(ring, _)| !ring.is_empty())
    }

    fn point(&self) -> Option<(Complex64, usize)> {
        if let [Shape::Point(point)] = self.shapes() { Some(*point) } else { None }
    }
}

/// The features of a file, and what holds for all of them.
#[derive(Clone, Debug)]
pub(super) struct Collection {
    features: Vec<Feature>,
    common: Contents,
}

impl Collection {
    pub(super) fn new(features: Vec<Feature>, common: Contents) -> Result<Self> {
        let mut count = 0;
        for shape in features.iter().flat_map(Feature::shapes) {
            let lists: Vec<&[_]> = match shape {
                Shape::Point(point) => vec![std::slice::from_ref(point)],
                Shape::Line(line) => vec![line],
                Shape::Polygon(rings) => rings.iter().map(Vec::as_slice).collect(),
            };
            if let Some((_, line)) = lists.iter().copied().flatten().find(|point| !point.0.is_finite()) {
                fail!(Format, "{}a coordinate is not finite; correct it", on_line(*line));
            }
            count += lists.iter().map(|list| list.len()).sum::<usize>();
        }
        check_points(count)?;
        Ok(Self { features, common })
    }

    /// The rings of the feature called `wanted`, or of the only one that has rings.
    pub(super) fn outline(&self, wanted: Option<&str>) -> Result<Contents> {
        let found = self.select(wanted, |feature| feature.rings().next().is_some())?;
        if found.iter().all(|(_, feature)| feature.shapes.is_err()) {
            found.iter().try_for_each(|(_, feature)| self.named_after(feature).map(drop))?;
        }
        let feature = match (&found[..], wanted) {
            ([(_, feature)], _) => feature,
            ([], _) => return self.marked_points(),
            (_, Some(wanted)) => {
                fail!(
                    Argument,
                    "several features are named {}; choose one by its number: {}",
                    quote(wanted),
                    list(&found)
                )
            }
            (_, None) => fail!(
                Format,
                "the file has {} features; choose one by name or number (--feature, or dsm_file_read): {}",
                found.len(),
                list(&found)
            ),
        };
        let mut contents = self.named_after(feature)?;
        check_boundaries(feature.rings().count())?;
        let in_polygons = feature.rings().all(|(_, part)| part.is_some());
        let rings = feature.rings().map(|(points, part)| Ring { part: part.filter(|_| in_polygons), ..ring(points) });
        contents.rings = rings.collect();
        if contents.rings.iter().all(|ring| ring.points.len() < 3) {
            let place = on_line(contents.rings[0].places[0].line as usize);
            fail!(Format, "{place}this is no closed ring; a boundary needs at least 3 points");
        }
        let others = if wanted.is_some() { std::slice::from_ref(*feature) } else { &self.features };
        match others.iter().flat_map(Feature::open_lines).count() {
            0 => {}
            1 => contents.notes.push("an open line left out".into()),
            count => contents.notes.push(format!("{count} open lines left out")),
        }
        if others.iter().any(|other| other.point().is_some() && other.property(&["beta"]).is_some()) {
            contents.notices.push(
                "the points with a beta are left out, since the file has a polygon; mark corners with --corner".into(),
            );
        }
        if contents.space == Space::Gis {
            globe::join_at_antimeridian(&mut contents)?;
        }
        Ok(contents)
    }

    /// The open lines of the features called `wanted`, or of all.
    pub(super) fn lines(&self, wanted: Option<&str>) -> Result<Contents> {
        let mut contents = self.common.clone();
        for (_, feature) in self.select(wanted, |feature| feature.open_lines().next().is_some())? {
            contents.title = self.named_after(feature)?.title;
            contents.rings.extend(feature.open_lines().map(ring));
        }
        Ok(contents)
    }

    fn named_after(&self, feature: &Feature) -> Result<Contents> {
        feature.shapes.as_ref().map_err(Error::clone)?;
        let title = format!("{} {}", self.common.title, feature.names().first().map_or("", String::as_str));
        Ok(Contents { title: plain_text(&title), ..self.common.clone() })
    }

    /// The features that suit, or that could not be read, with their numbers; and of those the ones called `wanted`.
    fn select(&self, wanted: Option<&str>, suits: fn(&Feature) -> bool) -> Result<Vec<(usize, &Feature)>> {
        let all = || self.features.iter().enumerate();
        let suited: Vec<_> = all().filter(|(_, feature)| feature.shapes.is_err() || suits(feature)).collect();
        let Some(wanted) = wanted.filter(|_| !suited.is_empty()) else { return Ok(suited) };
        let key = plain_text(wanted).to_lowercase();
        let answers = |&(number, feature): &(usize, &Feature)| {
            key == format!("#{number}") || feature.names().iter().any(|name| name.to_lowercase() == key)
        };
        let found: Vec<_> = suited.iter().copied().filter(answers).collect();
        if found.is_empty() {
            let cause = if all().any(|entry| answers(&entry)) { "no feature of the kind needed" } else { "no feature" };
            fail!(Argument, "{cause} is named {}; the file has {}", quote(wanted), list(&suited));
        }
        Ok(found)
    }

    /// The outline of a file without rings: its points, if they have betas, in the order of the file or of a property `order`.
    fn marked_points(&self) -> Result<Contents> {
        let points = || self.features.iter().filter_map(|feature| Some((feature, feature.point()?)));
        if points().all(|(feature, _)| feature.property(&["beta"]).is_none()) {
            self.refuse_without_rings()?;
        }
        let mut rows = Vec::new();
        for (feature, (point, line)) in points() {
            let number = |key: &str| match feature.property(&[key]) {
                None => Ok(0.0),
                Some(text) => match text.parse::<f64>() {
                    Ok(value) if value.is_finite() => Ok(value),
                    _ => fail!(Format, "{}{key} is {}; give a number", on_line(line), quote(text)),
                },
            };
            let is_true = |text: &str| text.eq_ignore_ascii_case("true") || text.parse() == Ok(1.0);
            let starred = feature.property(&["upperleft", "ul"]).is_some_and(is_true);
            rows.push((number("order")?, Marked { point, line, beta: number("beta")?, starred }));
        }
        if rows.len() < 3 {
            fail!(Format, "a boundary needs at least 3 points, and the file has {}", rows.len());
        }
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut contents = self.common.clone();
        contents.rings.push(ring(&rows.iter().map(|(_, row)| (row.point, row.line)).collect::<Vec<_>>()));
        contents.notes.push("points with beta".into());
        marks::add(&mut contents, rows.iter().map(|row| row.1))?;
        Ok(contents)
    }

    fn refuse_without_rings(&self) -> Result<()> {
        if let Some(line) = self.features.iter().flat_map(Feature::open_lines).next() {
            fail!(
                Format,
                "{}this line is open, and a boundary must end where it starts; close it, or give two open lines as a channel's banks (--banks, or dsm_file_read_banks)",
                on_line(line[0].1)
            );
        }
        if self.features.iter().flat_map(Feature::shapes).any(|shape| !matches!(shape, Shape::Point(_))) {
            fail!(Format, "the geometry is empty; give a polygon with points");
        }
        fail!(Format, "the file has no Polygon, MultiPolygon or closed LineString, and no points with a beta");
    }
}

fn ring(points: &[(Complex64, usize)]) -> Ring {
    Ring::of(points.iter().enumerate().map(|(index, &(point, line))| (point, Place::new(line, index))))
}

/// The start of a message about a line, if the file has lines.
fn on_line(line: usize) -> String {
    if line == 0 { String::new() } else { format!("line {line}: ") }
}

fn list(features: &[(usize, &Feature)]) -> String {
    let entry = |(number, feature): &(usize, &Feature)| match feature.names().first() {
        Some(name) => format!("#{number} {}", quote(name)),
        None => format!("#{number}"),
    };
    let more = (features.len() > LISTED).then(|| "...".to_string());
    features.iter().take(LISTED).map(entry).chain(more).collect::<Vec<_>>().join(", ")
}
