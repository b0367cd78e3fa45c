//! Tables of x and y, and gridgen's x, y and beta.

use dsm::{Complex64, ErrorKind, FileLayout, Outline, parse_points};

use crate::{assert_refused, c, lines, parse, plain, rings};

fn shape() -> Vec<Complex64> {
    vec![c(-0.5, -0.25), c(2.125, 0.0), c(2.5, 1.0), c(1.25, 1.5), c(1.0, 2.75), c(-0.75, 2.0)]
}

fn spelt(row: impl Fn(usize, f64, f64) -> String) -> String {
    lines(&shape(), row)
}

#[test]
fn every_spelling_gives_the_clean_points() {
    let clean = plain(&shape());
    let csv = clean.replace(' ', ",");
    let german = clean.replace(' ', ";").replace('.', ",");
    let indexed = spelt(|k, x, y| format!("{} {x} {y}", k + 1));
    let spellings = [
        clean.replace(' ', "\t"),
        clean.replace(' ', ", "),
        clean.replace(' ', " | "),
        clean.replace(' ', "\u{A0}"),
        clean.replace(' ', "\t").replacen('\t', "\t\t", 2),
        clean.replace('.', ","),
        clean.replace(' ', "\t").replace('.', ","),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\r\r\n"),
        clean.replace('\n', ";\n"),
        clean.replace('-', "−").replace('2', "２"),
        clean.replace("0.", "."),
        clean.replacen('\n', "\n\n", 2),
        clean.replace('\n', " # shore\n% note\n! note\n// note\n; note\n"),
        clean.replace('\n', " inlet\n"),
        format!("\u{FEFF}{clean}\x1A"),
        format!("Pond 7, surveyed 2021\n\nx y\n{clean}\nEnd of survey, 6 points\n"),
        format!("```\n{clean}```\n"),
        format!("6\n{clean}"),
        format!("Pond\n6.0\nx y\n{clean}"),
        format!("6.0e+00 0.0e+00\n{clean}"),
        format!("x (m) y (m)\n{clean}"),
        format!("R Z\nm m\n{clean}"),
        format!("6\n{indexed}"),
        format!("i x y\n{indexed}"),
        format!("x y\n{indexed}"),
        format!("sep=;\nX [m];Y [m]\n{german};\n;\n"),
        format!("Exported,2021-03-04\nPoints,6\n,\nx,y\n{csv}Total,7\n"),
        format!("Survey\nchord,1.5\n\n{csv}"),
        format!("{csv}\nNotes: 6 points, 1 loop\n"),
        format!("x,y,\n{}", csv.replace('\n', ",\n")),
        csv.replace('\n', " inlet\n"),
        format!(",x,y\n{}", spelt(|k, x, y| format!("{k},{x},{y}"))),
        format!("Latitude,Longitude,depth\n{}", spelt(|k, x, y| format!("{y},{x},{}", k * k))),
        format!("# y x\n{}", spelt(|_, x, y| format!("{y} {x}"))),
        format!("name,POINT_X,note,POINT_Y\n{}", spelt(|k, x, y| format!("\"Pier, {k}\",{x},,{y}"))),
        spelt(|k, x, y| format!("{} {x} {y}", 10 * k)),
        spelt(|k, x, y| format!("P{k} {x} {y}")),
        spelt(|k, x, y| format!("P{k},{x},{y}")) + "Total,5.625,7\n",
        spelt(|_, x, y| format!(",{x},{y}")),
        spelt(|_, x, y| format!("{x} {y} 0.0")),
        spelt(|k, x, y| format!("{k} {x} {y} 12.5")),
        spelt(|_, x, y| format!("{x:E} {y:e}").replace('E', "D").replace('e', "d")),
        spelt(|_, x, y| format!("{x:8.5}{y:8.5}")),
        spelt(|_, x, y| format!("{x:+} m, {y:+} m")),
        spelt(|_, x, y| format!("[{x}, {y}],")),
        spelt(|_, x, y| format!("\"{x}\",\"{y}\"").replace('.', ",")),
        indexed,
        german,
        csv,
    ];
    for text in spellings {
        assert_eq!(rings(&text), [shape()], "{text}");
    }
}

#[test]
fn every_encoding_gives_the_clean_points() {
    let text = format!("Étang – côte\r\n{}", plain(&shape()));
    let marked = format!("\u{FEFF}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for bytes in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        [b"\xC9tang \x96 c\xF4te\n", plain(&shape()).as_bytes()].concat(),
    ] {
        assert_eq!(rings(&bytes), [shape()]);
        assert_eq!(parse(&bytes).title(), "Étang – côte");
    }
}

#[test]
fn thousands_marks_are_read_where_the_file_settles_them() {
    let expected = [vec![c(500_000.0, 4_100_000.5), c(501_250.0, 4_100_000.0), c(500_000.25, 4_101_000.0)]];
    assert_eq!(rings("500,000\t4,100,000.5\n501,250\t4,100,000\n500,000.25\t4,101,000\n"), expected);
    assert_eq!(rings("500.000;4.100.000,5\n501.250;4.100.000\n500.000,25;4.101.000\n"), expected);
    assert_eq!(rings("500 000;4 100 000,5\n501 250;4 100 000\n500 000,25;4 101 000\n"), expected);
    assert_refused("1,250\t2,500\n3,750\t2,500\n3,750\t4,125\n", ErrorKind::Format, "line 1: the mark in \"1,250\"");
}

#[test]
fn a_damaged_row_is_never_skipped() {
    for row in 0..6 {
        for damaged in [
            "NaN,1",
            "1,inf",
            "1,",
            ",1.5",
            "#DIV/0!,1",
            "1,n/a",
            "about 1.5,2",
            "1.2.3,4",
            "(1.5),2",
            "1.5-,2",
            "1e999,2",
        ] {
            let text = spelt(|k, x, y| if k == row { damaged.into() } else { format!("{x},{y}") });
            assert_refused(&text, ErrorKind::Format, &format!("line {}", row + 1));
        }
    }
    assert_refused("x,y\nabout 6,1\n0,0\n1,0\n1,1\n", ErrorKind::Format, "line 2");
    assert_refused("about 6\t1\n0\t0\n1\t0\n1\t1\n", ErrorKind::Format, "line 1");
    assert_refused("0 0\n1 0\nsee sketch\n1 1\n0 1\n", ErrorKind::Format, "line 3 is no point");
    assert_refused("0 0\n1 0\n1 1\n0.5", ErrorKind::Format, "line 4");
}

#[test]
fn ambiguous_and_wrong_files_are_refused_by_name() {
    for (text, words) in [
        ("", "empty"),
        ("x,y\n", "no line holds two numbers"),
        ("0 0\n1 1\n", "at least 3 points"),
        ("0,5,0,5\n1,5,0,25\n1,5,2,5\n", "line 1 holds more than two"),
        ("0,0,0,0\n1,0,0,0\n1,0,1,0\n0,0,1,0\n", "holds more than two"),
        ("0 0 7.5\n2 0 3.5\n1 1 9\n", "line 1 holds more than two"),
        ("r,theta\n1,0\n1,2\n1,4\n", "line 1 names a radius and an angle"),
        ("x1,y1,x2,y2\n0,0,1,0\n1,0,1,1\n1,1,0,0\n", "line 1 names several pairs"),
        ("5\n0 0\n1 0\n1 1\n", "line 1 holds only the number 5, but 3 points"),
        ("4 0\n3.5 1\n2.5 1\n2.5 -1\n3.5 -1\n", "line 1: 4 and 0 may be a point or the count"),
        ("0 0\n1 0\n2 0\n3 0\n\n0 1\n1 1\n2 1\n3 1\n", "line 6: it is not clear whether a new boundary"),
        ("PK\x03\x04", "save the table as CSV"),
        ("\x7FELF\x02\x01\x01\0\0\0", "binary"),
    ] {
        assert_refused(text, ErrorKind::Format, words);
    }
}

#[test]
fn a_first_point_is_not_taken_for_a_count() {
    let pentagon = [c(4.0, 0.0), c(4.0, 3.0), c(2.0, 5.0), c(0.0, 3.0), c(0.0, 0.0)];
    let circle: Vec<_> = (0..=20).map(|k| Complex64::from_polar(20.0, f64::from(k) * 0.299)).collect();
    for points in [&pentagon[..], &circle] {
        assert_eq!(rings(plain(points)), [points]);
    }
    assert_refused(format!("300 0\n{}", plain(&circle)), ErrorKind::Format, "cut short");
}

#[test]
fn gaps_between_loops_separate_boundaries() {
    let square = |at: f64, side: f64| vec![c(at, at), c(at + side, at), c(at + side, at + side), c(at, at + side)];
    let closed = |open: &[Complex64]| [open, &open[..1]].concat();
    let (outer, inner, apart) = (square(0.0, 9.0), square(2.0, 1.0), square(20.0, 2.0));
    for pair in [
        [closed(&outer), closed(&inner)],
        [outer.clone(), inner.clone()],
        [inner.clone(), apart],
        [outer.clone(), closed(&inner)],
    ] {
        let numbered = [0, 1].map(|ring| lines(&pair[ring], |_, x, y| format!("{ring},{x},{y}"))).concat();
        assert_eq!(rings(format!("ring,x,y\n{numbered}")), pair);
        assert_eq!(rings(numbered), pair);
        for gap in ["\n", "\n \n\n", "> island\n", "NaN NaN\n"] {
            assert_eq!(rings(plain(&pair[0]) + gap + &plain(&pair[1])), pair);
        }
        assert_eq!(rings(pair.each_ref().map(|ring| format!("{}\n{}", ring.len(), plain(ring))).concat()), pair);
    }
    assert_eq!(rings(plain(&closed(&outer)) + &plain(&closed(&inner))), [closed(&outer), closed(&inner)]);
    assert_eq!(
        rings(format!("5,1\n{}5,1\n{}", plain(&closed(&outer)), plain(&closed(&inner))).replace(' ', ",")).len(),
        2
    );
}

#[test]
fn the_starred_corner_is_upper_left_in_either_orientation() {
    let expected =
        [(c(0.0, 0.0), 1), (c(2.0, 0.0), 1), (c(2.0, 1.0), 1), (c(1.0, 1.0), -1), (c(1.0, 2.0), 1), (c(0.0, 2.0), 1)];
    let rows = ["2 0 1", "2 1 1", "1 1 -1", "1 1.5", "1 2 1", "0 2 1*", "0 0 1"];
    let backwards: Vec<_> = rows.iter().rev().copied().collect();
    let closed = format!("{}\n{}", rows.join("\n"), rows[0]);
    let headed = format!("x y b ul\n{}", rows.join("\n").replace('*', " 1"));
    for text in [rows.join("\n"), backwards.join("\n"), closed, headed] {
        let outline = parse(&text);
        assert_eq!(outline.layout(), FileLayout::Gridgen);
        assert_eq!(outline.corners().collect::<Vec<_>>(), expected, "{text}");
    }
    assert_eq!(parse("0 0 1\n0 1 1\n5 1 1\n5 0 1\n").corners().nth(1), Some((c(5.0, 0.0), 1)));
}

#[test]
fn unsupported_betas_are_refused_by_name() {
    assert_refused("0 0 1\n2 0 1\n2 1 0.5\n1 2 0.5\n0 2 1\n", ErrorKind::Format, "line 3: a fractional beta of 0.5");
    assert_refused("x,y,beta\n0,0,1\n2,0,2\n0,2,1\n", ErrorKind::Format, "line 3: a beta of 2");
    assert_refused("0 0 1*\n2 0 1\n2 1 1*\n0 1 1\n", ErrorKind::Format, "line 3: a second point has the *");
}

#[test]
fn sizes_past_the_limits_are_refused() {
    assert_refused(vec![b' '; (64 << 20) + 1], ErrorKind::Limit, "64 MiB");
    assert_refused("0 0\n1 0\n0 1\n0 0\n\n".repeat(10_001), ErrorKind::Limit, "10000 boundaries");
    assert_refused("0 0\n".repeat(2_000_001), ErrorKind::Limit, "2000000 points");
    assert_eq!(Outline::read("no/such/file", None).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn a_list_of_points_keeps_every_row() {
    assert_eq!(parse_points(b"0.5 1").unwrap(), [c(0.5, 1.0)]);
    assert_eq!(parse_points(b"y;x\n1;0,5\n\n1;0,5\n").unwrap(), [c(0.5, 1.0); 2]);
    assert!(parse_points(b"0 1\nnan nan\n2 3\n").unwrap_err().to_string().contains("line 2"));
}
