//! Any bytes give finite points or a one-line message, and so does every change to an outline.
#![no_main]

use dsm::{Complex64, Drawing, ErrorKind, Outline, PointReader, Projection, ReadAs, Region, Result};

fn is_plain(text: &str) -> bool {
    !text.contains(char::is_control)
}

fn check(outline: &Outline) {
    assert!(outline.boundaries().len() > 0);
    assert!(outline.boundaries().flatten().all(|z| z.is_finite()));
    assert!(outline.corners().all(|(_, turn)| turn.abs() == 1));
    assert!(is_plain(outline.title()) && is_plain(&outline.describe()));
    assert!(outline.notices().all(|notice| is_plain(&notice)));
}

fn judge<T>(result: Result<T>) -> Option<T> {
    result.inspect_err(|error| assert!(is_plain(&error.to_string()) && error.kind() != ErrorKind::Internal)).ok()
}

fn change(mut outline: Outline) {
    let changes: [fn(&mut Outline) -> Result<()>; 5] = [
        |outline| outline.add_to(&mut Region::new(), ReadAs::Detected),
        Outline::repair,
        |outline| outline.simplify(0.3),
        |outline| outline.keep_part(0),
        |outline| outline.project(&Projection::new(Complex64::new(1.0, 2.0))?),
    ];
    for change in changes {
        check(&outline);
        judge(change(&mut outline));
    }
    check(&outline);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(drawing) = judge(Drawing::parse(bytes)) {
        let outlines = [None, Some("#1")].map(|feature| Outline::from_drawing(drawing.clone(), feature));
        outlines.into_iter().chain([Outline::from_banks(vec![(drawing, None)])]).filter_map(judge).for_each(change);
    }
    let Some(mut reader) = judge(PointReader::new(bytes)) else { return };
    reader.header_with(&["u"]);
    while let Some(Some(rows)) = judge(reader.next_rows()) {
        assert!(rows.iter().all(|row| row.point.is_finite() && reader.row_with(row, &[1.0]).contains('1')));
    }
});
