//! Any bytes give finite points or a one-line message.
#![no_main]

use dsm::{Outline, parse_points};

fn is_plain(text: &str) -> bool {
    !text.contains(char::is_control)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for feature in [None, Some("#1")] {
        match Outline::parse(bytes, feature) {
            Ok(outline) => {
                assert!(outline.boundaries().len() > 0);
                assert!(outline.boundaries().flatten().all(|z| z.is_finite()));
                assert!(outline.corners().all(|(_, turn)| turn.abs() == 1));
                assert!(is_plain(outline.title()) && is_plain(&outline.describe()));
            }
            Err(error) => assert!(is_plain(&error.to_string())),
        }
    }
    if let Ok(points) = parse_points(bytes) {
        assert!(points.iter().all(|z| z.is_finite()));
    }
});
