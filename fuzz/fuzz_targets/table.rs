//! Any bytes give finite points or a message.
#![no_main]

use yanglee_table::{decode_text, parse_points};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match decode_text(bytes).and_then(|text| parse_points(&text)) {
        Ok(points) => {
            assert!(!points.is_empty());
            for point in points {
                assert!(point.z.is_finite() && point.phi.is_finite());
                assert!(point.error.is_none_or(|error| error > 0.0 && error.is_finite()));
            }
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
