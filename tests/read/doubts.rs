//! Tables that could be read in two ways: each is read as its maker meant, and what was assumed is said.

use dsm::{ErrorKind, FileLayout, Map, Options, PointReader, Projection, ReadAs, Region, Target};

use crate::{assert_refused, c, notices, parse, plain, region, rings, rows};

/// A symmetric section from the trailing edge round to it, with a base 0.002 high.
const SECTION: &str = "1 0.001|0.9 0.015|0.6 0.045|0.3 0.06|0.1 0.047|0.02 0.024|0 0|0.02 -0.024|0.1 -0.047|0.3 -0.06|0.6 -0.045|0.9 -0.015|1 -0.001";
const POND: &str = "10.6,50|10.5,50.02|10.4,50.04|10.3,50.05|10.2,50.06|10.1,50.05|10,50|10.1,49.95|10.2,49.94|10.3,49.95|10.4,49.96|10.5,49.98";

#[test]
fn points_on_a_base_leave_the_same_airfoil() {
    for (before, after) in
        [("1 0|", "|1 0"), ("", "|1 0"), ("1 0|", ""), ("1 0|1 0.0005|", "|1 -0.0005|1 0"), ("", "|1 0|1 0.001")]
    {
        let text = rows(&format!("test|{before}{SECTION}{after}"));
        assert_eq!((parse(&text).layout(), rings(&text)), (FileLayout::Selig, rings(rows(SECTION))), "{text}");
    }
}

#[test]
fn x_from_1_to_0_and_back_makes_an_airfoil_of_any_shape() {
    let flatback = "1 0.1|0.8 0.15|0.6 0.2|0.35 0.23|0.15 0.18|0.04 0.1|0 0|0.04 -0.1|0.15 -0.18|0.35 -0.23|0.6 -0.2|0.8 -0.15|1 -0.1";
    let biconvex = "1 0|0.9 0.018|0.7 0.042|0.5 0.05|0.3 0.042|0.1 0.018|0 0|0.1 -0.018|0.3 -0.042|0.5 -0.05|0.7 -0.042|0.9 -0.018|1 0";
    for section in [flatback, biconvex] {
        let [titled, bare, other] = ["DU 7|", "", "ellipse|"].map(|title| parse(rows(&format!("{title}{section}"))));
        assert_eq!(
            [&titled, &bare, &other].map(|outline| outline.layout()),
            [FileLayout::Selig, FileLayout::Selig, FileLayout::Table]
        );
        assert_eq!(notices(&titled), "");
        assert!(notices(&bare).contains("--as polygon"));
    }
}

#[test]
fn the_limits_of_mses_leave_no_doubt_and_a_cove_leaves_some() {
    let moved: Vec<_> = crate::common::naca(0.02, 0.4, 0.12, true, 40).iter().map(|z| 0.5 * z + 1.0).collect();
    assert!(notices(&parse(plain(&moved))).contains("--as polygon"));
    assert_eq!(notices(&parse(format!("30P30N\n-2 3 -3 3\n{}", plain(&moved)))), "");
    let mut coved: Vec<_> = moved.iter().copied().filter(|z| z.re < 1.3 || z.im > 0.0).collect();
    coved.extend([c(1.3, 0.01), moved[0]]);
    assert!(notices(&parse(plain(&coved))).contains("is taken as a polygon, though it could be an airfoil"));
}

#[test]
fn a_pond_is_no_airfoil() {
    for heading in ["lon,lat|", "Easting,Northing|", "R,Z|", "Mill Pond|", ""] {
        let outline = parse(rows(&format!("{heading}{POND}")));
        assert_eq!(outline.layout(), FileLayout::Table, "{heading}");
        assert_eq!(notices(&outline).contains("--as airfoil"), heading.is_empty(), "{heading}");
        assert_eq!(notices(&outline).contains("--project"), heading != "R,Z|", "{heading}");
    }
    let mut at_the_equator = parse(rows(SECTION));
    at_the_equator.project(&Projection::new(c(0.0, 0.0)).unwrap()).unwrap();
    assert_eq!((at_the_equator.layout(), notices(&at_the_equator)), (FileLayout::Table, String::new()));
    let mut region = Region::new();
    at_the_equator.add_to(&mut region, ReadAs::Detected).unwrap();
    assert_eq!(region.outline(0).unwrap().len(), 13);
}

#[test]
fn a_count_or_a_gap_mark_is_no_vertex() {
    let square = |low: f64, high: f64| vec![c(low, low), c(high, low), c(high, high), c(low, high)];
    let (far, near) = (square(100.0, 200.0), square(0.0, 10.0));
    let with_height: String = far.iter().map(|z| format!("{} {} {} pier\n", z.re, z.im, z.re - 1.0)).collect();
    for (text, layout, expected) in [
        (format!("L1\n4 2\n{}", plain(&far)), FileLayout::Delft3d, vec![far.clone()]),
        (format!("* column 3 = z\n1\n4 3\n{with_height}"), FileLayout::Delft3d, vec![far.clone()]),
        (
            format!("L1\n4 2\n{}L2\n4 2\n{}", plain(&near), plain(&far)),
            FileLayout::Delft3d,
            vec![near.clone(), far.clone()],
        ),
        (
            format!("L1\n9 2\n{}999.999 999.999\n{}", plain(&near), plain(&far)),
            FileLayout::Delft3d,
            vec![near.clone(), far.clone()],
        ),
        (rows("4,1|10,10|20,10|20,20|10,20"), FileLayout::Surfer, vec![square(10.0, 20.0)]),
        (rows("4,0 \"Pond\"|0,0|10,0|10,10|0,10|1,0|5,5"), FileLayout::Surfer, vec![near.clone()]),
        (format!("4 2\n{}", plain(&far)), FileLayout::Table, vec![far.clone()]),
        (plain(&near) + "-999 -999\n", FileLayout::Table, vec![near.clone()]),
        (plain(&far) + "999.999 999.999\n", FileLayout::Table, vec![far.clone()]),
        (plain(&square(0.0, 4000.0)) + "-999 -999\n", FileLayout::Table, vec![square(0.0, 4000.0)]),
        (plain(&near).replace('\n', " 7\n") + "999.999 999.999 999.999\n", FileLayout::Table, vec![near.clone()]),
        (format!("L1\n4 2 1\n{}", plain(&far)), FileLayout::Delft3d, vec![far.clone()]),
        (format!("Polygon (4 points)\n{}", plain(&far).replace(' ', ",")), FileLayout::Table, vec![far.clone()]),
        (plain(&square(0.0, 999.0)), FileLayout::Table, vec![square(0.0, 999.0)]),
    ] {
        assert_eq!((parse(&text).layout(), rings(&text)), (layout, expected), "{text}");
    }
    for points in ["3 0|3 1|2 1|2 2|1 1|0 0", "x y|4 2|0 2|0 0|2 -1|4 0", "4 0 inlet|4 3|2 5|0 3|0 0"] {
        assert_eq!(rings(rows(points))[0].len(), points.split('|').filter(|row| *row != "x y").count(), "{points}");
    }
    let unsure = parse(format!("L1\n4 2\n{}", plain(&near)));
    assert!(unsure.boundaries().eq([&near[..]]) && notices(&unsure).contains("line 2 is taken as the count"));
    assert_refused(format!("L1\n5 2\n{}", plain(&far)), ErrorKind::Format, "line 2 counts 5 points, but only 4 follow");
}

#[test]
fn north_may_come_first() {
    let body = "54.0,10.0|54.0,11.0|54.5,11.0|54.5,10.0";
    for header in [
        "N,E",
        "decimalLatitude,decimalLongitude",
        "Breite,Länge",
        "zlim,rlim",
        "Hochwert,Rechtswert",
        "LATDD,LONDD",
        "YP,XP",
    ] {
        assert_eq!(rings(rows(&format!("{header}|{body}")))[0][1], c(11.0, 54.0), "{header}");
    }
    assert!(notices(&parse(rows(&format!("up,across|{body}")))).contains("names on line 1 are not known"));
}

#[test]
fn betas_of_the_other_sign_are_four_corners() {
    let outline = parse(rows("0 0 -1|0 1 -1|4 1 -1|4 0 -1"));
    assert_eq!(
        outline.corners().collect::<Vec<_>>(),
        [c(0.0, 0.0), c(4.0, 0.0), c(4.0, 1.0), c(0.0, 1.0)].map(|z| (z, 1))
    );
    assert!(notices(&outline).contains("add up to -4"));
}

#[test]
fn a_corner_that_is_marked_twice_names_both_lines() {
    let region = region(&parse(rows("0 0 1|2 0 1|2 0 1|2 1 0|0 1 1"))).unwrap();
    let error = Map::forward(&region, Target::Rectangle, &Options::new()).unwrap_err();
    assert!(error.to_string().contains("lines 2 and 3 mark the same point"), "{error}");
}

#[test]
fn notes_and_the_marks_of_a_printed_table_are_no_points() {
    let notes = rows(&format!("noted|{SECTION}||changes made|0.3 0.061 was too high|0.6 0.046 was too high"));
    let printed = SECTION.replace("1 0.001", "1 ....|1 (0.001)").replace("1 -0.001", "1 (-0.001)|1 0");
    for (text, words) in [(notes, "from line 17 on stand among notes"), (rows(&printed), "line 1 has dots")] {
        assert_eq!(rings(&text), rings(rows(SECTION)));
        assert!(notices(&parse(&text)).contains(words), "{text}");
    }
    // In an account, brackets are minus signs.
    assert_refused(rows("0 0|2 0|2 1|(1.5) 1"), ErrorKind::Format, "line 4");
}

#[test]
fn a_long_list_of_points_is_read_in_blocks_and_keeps_its_columns() {
    let body: String = (0..60_000).map(|k| format!("\"P;{k}\";{k},5;2;deep\r\n")).collect();
    let text: Vec<u8> = format!("name;x;y;note\r\n{body}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let (mut reader, mut blocks) = (PointReader::new(&text[..]).unwrap(), Vec::new());
    blocks.extend(std::iter::from_fn(|| reader.next_rows().unwrap()));
    let all = blocks.concat();
    assert!(blocks.len() > 2 && all.len() == 60_000);
    assert!(all.iter().enumerate().all(|(k, row)| (row.point, row.line) == (c(k as f64 + 0.5, 2.0), k + 2)));
    assert_eq!(reader.header_with(&["u"]).unwrap(), "name;x;y;u;note");
    assert_eq!(reader.row_with(&all[59_999], &[0.25]), "\"P;59999\";59999,5;2;0,25;deep");
}
