//! KML 2.2: each placemark is a feature.

use dsm::{Complex64, Feature, Shape};
use roxmltree::{Document, Node, ParsingOptions};

/// Nodes of the tree: a few for each of the most points that a file may have.
const NODES: u32 = 8_000_000;

/// The placemarks, or nothing if the text is no KML.
pub fn read(text: &str) -> Option<Result<Vec<Feature>, String>> {
    let xml = text.trim_start();
    let is_kml = ["<kml", ":kml", "<Placemark"].iter().any(|tag| xml.contains(tag));
    (xml.starts_with('<') && is_kml).then(|| {
        let options = ParsingOptions { nodes_limit: NODES, ..ParsingOptions::default() };
        let document = Document::parse_with_options(xml, options)
            .map_err(|error| format!("this KML is not valid XML: {error}; correct it, or export the file again"))?;
        let mut lines = Lines { text, base: text.len() - xml.len(), offset: 0, line: 1 };
        let placemarks = named(document.root(), "Placemark").filter(|node| node.ancestors().nth(64).is_none());
        let mut features = Vec::new();
        for placemark in placemarks.filter(|node| !node.ancestors().skip(1).any(|above| is(above, "Placemark"))) {
            features.push(Feature::new(properties(placemark), shapes(placemark, &mut lines)?));
        }
        if features.is_empty() && named(document.root(), "NetworkLink").next().is_some() {
            return Err("this KML only links to another file; give that file".into());
        }
        Ok(features)
    })
}

/// Whatever its namespace, since Google Earth has used several.
fn is(node: Node, name: &str) -> bool {
    node.tag_name().name() == name
}

fn named<'a, 'b>(node: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.descendants().filter(move |&node| is(node, name))
}

fn properties(placemark: Node) -> Vec<(String, String)> {
    let name = placemark.children().find(|&node| is(node, "name")).and_then(|node| Some(("name", node.text()?)));
    let data = placemark.descendants().filter(|&node| is(node, "Data") || is(node, "SimpleData")).filter_map(|node| {
        let value = node.children().find(|&child| is(child, "value")).unwrap_or(node);
        Some((node.attribute("name")?, value.text()?))
    });
    let all = name.into_iter().chain(data).chain(placemark.attribute("id").map(|id| ("id", id)));
    all.map(|(key, value)| (key.to_owned(), value.to_owned())).collect()
}

fn shapes(placemark: Node, lines: &mut Lines) -> Result<Vec<Shape>, String> {
    let (mut shapes, mut last_polygon) = (Vec::new(), None);
    for list in named(placemark, "coordinates") {
        let (points, Some(owner)) = (positions(list, lines)?, list.parent()) else { continue };
        let polygon = owner.ancestors().take(3).find(|&node| is(node, "Polygon"));
        match (owner.tag_name().name(), shapes.last_mut()) {
            ("Point", _) => shapes.extend(points.first().copied().map(Shape::Point)),
            ("LineString", _) => shapes.push(Shape::Line(points)),
            ("LinearRing", Some(Shape::Polygon(rings))) if polygon.is_some() && polygon == last_polygon => {
                rings.push(points)
            }
            ("LinearRing", _) => shapes.push(Shape::Polygon(vec![points])),
            _ => {}
        }
        last_polygon = polygon;
    }
    Ok(shapes)
}

/// Tuples of longitude, latitude and perhaps a height. Spaces part them, though some writers also put one after a comma.
fn positions(list: Node, lines: &mut Lines) -> Result<Vec<(Complex64, usize)>, String> {
    let mut tuples: Vec<(String, usize)> = Vec::new();
    for node in list.children().filter(Node::is_text) {
        for (line, text) in (lines.at(node.range().start)..).zip(node.text().unwrap_or_default().split('\n')) {
            for word in text.split_whitespace() {
                match tuples.last_mut() {
                    Some((tuple, _)) if tuple.ends_with(',') || word.starts_with(',') => tuple.push_str(word),
                    _ => tuples.push((word.to_owned(), line)),
                }
            }
        }
    }
    let position = |(tuple, line): (String, usize)| match tuple
        .split(',')
        .map(str::parse)
        .take(4)
        .collect::<Result<Vec<f64>, _>>()
        .as_deref()
    {
        Ok(&[x, y] | &[x, y, _]) => Ok((Complex64::new(x, y), line)),
        _ => Err(format!(
            "line {line}: KML needs longitude,latitude with decimal points in place of \"{tuple:.60}\"; correct it"
        )),
    };
    tuples.into_iter().map(position).collect()
}

/// The lines of places that come in the order of the text.
struct Lines<'a> {
    text: &'a str,
    /// Where the XML starts.
    base: usize,
    offset: usize,
    line: usize,
}

impl Lines<'_> {
    fn at(&mut self, offset: usize) -> usize {
        self.line += self.text.get(self.offset..self.base + offset).map_or(0, |passed| passed.matches('\n').count());
        self.offset = self.base + offset;
        self.line
    }
}
