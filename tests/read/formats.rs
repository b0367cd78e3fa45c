//! G-EQDSK, and the formats that are refused by name.

use dsm::{Complex64, ErrorKind, FileLayout, Outline};

use crate::{assert_refused, c};

const SEPARATRIX: [Complex64; 4] =
    [Complex64::new(1.5, -1.0), Complex64::new(2.25, 0.0), Complex64::new(1.5, 0.75), Complex64::new(1.25, 0.0)];
const WALL: [Complex64; 3] = [Complex64::new(1.0, -3.0), Complex64::new(3.0, 0.0), Complex64::new(1.0, 3.0)];

/// An equilibrium on 3 × 4 nodes in the format 5e16.9, where a minus sign takes the space before it.
fn equilibrium(wall: &[Complex64]) -> String {
    let spelt = |x: &f64| format!("{:>12.9}E+01", x / 10.0);
    let block = |values: &[f64]| {
        values.chunks(5).map(|line| line.iter().map(spelt).collect::<String>() + "\n").collect::<String>()
    };
    let curve = |points: &[Complex64]| block(&points.iter().flat_map(|z| [z.re, z.im]).collect::<Vec<_>>());
    let mut scalars = [1.0; 20];
    (scalars[5], scalars[6]) = (1.75, -0.125);
    let profile = block(&[-1.0; 3]);
    let grids = [block(&scalars), profile.repeat(4), block(&[-2.0; 12]), profile].concat();
    format!("{:48}   0   3   4\n{grids}    4{:5}\n{}{}", "  TEST 01/02 #7", wall.len(), curve(&SEPARATRIX), curve(wall))
}

#[test]
fn an_equilibrium_gives_its_separatrix_its_wall_and_its_axis() {
    let text = equilibrium(&WALL);
    for text in [
        text.clone(),
        text.replace("E+", "D+"),
        text.replace("E+01", "+001"),
        format!("A remark\n{text}   0\n &OUT1\n"),
    ] {
        for (name, points) in [("separatrix", &SEPARATRIX[..]), ("Wall", &WALL), ("limiter", &WALL)] {
            let outline = Outline::parse(text.as_bytes(), Some(name)).unwrap();
            assert!(outline.boundaries().eq([points]), "{text}");
            assert_eq!((outline.layout(), outline.centre()), (FileLayout::Geqdsk, Some(c(1.75, -0.125))));
        }
    }
    assert_eq!(Outline::parse(equilibrium(&[]).as_bytes(), None).unwrap().title(), "TEST 01/02 #7 separatrix");
    assert_refused(&text, ErrorKind::Format, r#"#0 "separatrix", #1 "wall""#);
    assert_refused(&text[..text.len() - 17], ErrorKind::Format, "ends before the end of its wall");
    assert_refused(text.replace("   3   4\n", "   3   3\n"), ErrorKind::Format, "line 13: G-EQDSK needs a count");
}

#[test]
fn other_formats_are_refused_by_name() {
    for (bytes, name) in [
        (&b"999\nmade by hand\n  0\nSECTION\n  2\nENTITIES\n"[..], "DXF"),
        (b"<?xml version=\"1.0\"?>\n<svg><path d=\"M 0 0 L 1 0 L 1 1 Z\"/></svg>", "SVG"),
        (b"# a box\n4 2 0 1\n1 0 0 1\n2 1 0 1\n3 1 1 1\n4 0 1 1\n", "Triangle"),
        (b"3 2 0 0\n0 0 0\n1 1 0\n2 0 1\n3 0\n0 0 1\n1 1 2\n2 2 0\n0\n", "Triangle"),
        (b"CDF\x01\0\0\0\0", "netCDF"),
        (b"\x89HDF\r\n\x1a\n", "netCDF"),
        (b"SQLite format 3\0", "GeoPackage"),
        (b"{\"type\":\"Topology\",\"arcs\":[]}", "TopoJSON"),
        (b"<kml></kml>", "KML; only the dsm command"),
        (b"POLYGON ((0 0, 1 0, 1 1, 0 0))", "WKT); only the dsm command"),
        (b"\0\0\x27\x0a\0\0\0\0", "shapefile; only the dsm command"),
    ] {
        assert_refused(bytes, ErrorKind::Format, name);
    }
}
