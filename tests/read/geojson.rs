//! GeoJSON geometries, features and collections.

use dsm::{ErrorKind, Outline, Projection};

use crate::{area, assert_refused, c, distance_to, notices, parse, region, rings};

const OUTER: &str = "[[0,0],[4,0,17],[4e0,3.5],[0,0]]";
const HOLE: &str = "[[2,0.5],[3,1],[3,0.5],[2,0.5]]";

fn geometry(kind: &str, coordinates: &str) -> String {
    format!(r#"{{"coordinates": {coordinates}, "type": "{kind}"}}"#)
}

fn feature(name: &str, geometry: &str) -> String {
    format!(r#"{{"type": "Feature", "properties": {{"NAME": "{name}"}}, "geometry": {geometry}}}"#)
}

fn collection(features: &[String]) -> String {
    format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(",\n"))
}

#[test]
fn a_polygon_with_a_hole_is_read_in_every_wrapping() {
    let polygon = geometry("Polygon", &format!("[{OUTER},{HOLE}]"));
    let lines = [OUTER, HOLE].map(|ring| geometry("LineString", ring)).join(",");
    for text in [
        geometry("MultiPolygon", &format!("[[{OUTER},{HOLE}]]")),
        format!(r#"{{"type": "GeometryCollection", "geometries": [{lines}]}}"#),
        feature("Pond", &polygon),
        collection(&[
            feature("Buoy", &geometry("Point", "[1,1]")),
            feature("Lost", "null"),
            feature("Sunk", &geometry("Point", "[null,null]")),
            feature("Pond", &polygon),
        ]),
        collection(&[
            feature("Road", &geometry("LineString", "[[0,0],[9,9]]")),
            feature("Dry", &geometry("Polygon", "[[]]")),
            feature("Pond", &polygon),
        ]),
        polygon,
    ] {
        let outer = vec![c(0.0, 0.0), c(4.0, 0.0), c(4.0, 3.5), c(0.0, 0.0)];
        assert_eq!(rings(text), [outer, vec![c(2.0, 0.5), c(3.0, 1.0), c(3.0, 0.5), c(2.0, 0.5)]]);
    }
}

#[test]
fn one_of_several_features_is_picked_by_name_or_number() {
    let [outer, hole] = [OUTER, HOLE].map(|ring| geometry("Polygon", &format!("[{ring}]")));
    let text = collection(&[feature("Twin", &outer), feature(r"Long\rWater", &hole), feature("Twin", &outer)]);
    assert_refused(&text, ErrorKind::Format, r#"#0 "Twin", #1 "Long Water", #2 "Twin""#);
    let pick = |name| Outline::parse(text.as_bytes(), Some(name));
    for name in ["long water", "#1"] {
        assert_eq!(pick(name).unwrap().title(), "Long Water");
        assert_eq!(pick(name).unwrap().boundaries().next().unwrap()[0], c(2.0, 0.5));
    }
    assert!(pick("Twin").unwrap_err().to_string().contains("several features"));
    assert!(pick("Sea").unwrap_err().to_string().contains("no feature is named \"Sea\""));
}

#[test]
fn points_with_a_beta_are_an_outline_with_corners() {
    let point = |(beta, at): (&str, &str)| {
        format!(r#"{{"type": "Feature", "properties": {{"beta": {beta}}}, "geometry": {}}}"#, geometry("Point", at))
    };
    let points = [("1", "[0,0]"), ("null", "[1,0]"), ("1.0", "[2,0]"), ("\"1\"", "[2,1]"), ("1", "[0,1]")].map(point);
    let outline = parse(collection(&points));
    assert_eq!(outline.boundaries().next().unwrap().len(), 5);
    assert_eq!(
        outline.corners().collect::<Vec<_>>(),
        [c(0.0, 0.0), c(2.0, 0.0), c(2.0, 1.0), c(0.0, 1.0)].map(|z| (z, 1))
    );
    assert_refused(collection(&points).replace("Point", "Punkt"), ErrorKind::Format, "line 1: the type");
    assert_refused(collection(&points).replace("1.0", "0.5"), ErrorKind::Format, "line 3: a fractional beta");
}

#[test]
fn a_polygon_cut_at_the_antimeridian_is_joined() {
    // A hole lies across the cut, and the two sides have other vertices along it.
    let east = "[[[170,40],[180,40],[180,44],[178,44],[178,46],[180,46],[180,48],[180,50],[170,50],[170,40]]]";
    let west = "[[[-180,40],[-180,44],[-178,44],[-178,46],[-180,46],[-180,49],[-170,49],[-170,40],[-180,40]]]";
    let outline = parse(geometry("MultiPolygon", &format!("[{west},{east}]")));
    assert_eq!((outline.boundaries().len(), outline.part_count(), area(&outline)), (2, Ok(1), 182.0));
    assert!(notices(&outline).contains("antimeridian") && region(&outline).is_ok());
}

#[test]
fn projected_edges_stay_straight_in_degrees() {
    for (ring, origin, on_edge) in [
        ("[-110,41],[-102,41],[-102,45],[-110,45],[-110,41]", c(-106.0, 43.0), c(-106.7, 41.0)),
        ("[175,60],[-175,60],[-175,64],[175,60]", c(180.0, 62.0), c(179.3, 60.0)),
        ("[-180,-80],[180,-80],[180,-90],[-180,-90],[-180,-80]", c(0.0, -90.0), c(33.0, -80.0)),
    ] {
        let (mut outline, projection) =
            (parse(geometry("Polygon", &format!("[[{ring}]]"))), Projection::new(origin).unwrap());
        assert!(notices(&outline).contains("--project"));
        outline.project(&projection).unwrap();
        let metres = distance_to(outline.boundaries().next().unwrap(), projection.to_plane(on_edge).unwrap());
        assert!(metres < 60.0 && notices(&outline).is_empty() && region(&outline).is_ok(), "{ring}: {metres}");
    }
}

#[test]
fn faults_name_their_line() {
    assert_refused(
        geometry("Polygon", "[[[0,0],\n[1,null],[1,1]]]"),
        ErrorKind::Format,
        "line 2: GeoJSON needs a position",
    );
    assert_refused(geometry("Polygon", "[[[0,0],\n\n[1,0],]]"), ErrorKind::Format, "line 3");
    assert_refused(geometry("LineString", "[[0,0],[1,0],[1,1]]"), ErrorKind::Format, "must end where it starts");
    assert_refused(geometry("Point", "[0,0]"), ErrorKind::Format, "no Polygon");
    assert_refused(geometry("Polygon", "[]"), ErrorKind::Format, "empty");
    assert_refused(geometry("Polygon", &"[".repeat(100_000)), ErrorKind::Limit, "nested");
}
