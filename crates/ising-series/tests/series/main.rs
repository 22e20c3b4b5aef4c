//! Tests against the paper's printed coefficients and against independent calculations.

mod errata;
mod exact;
mod map;
mod printed;

use yanglee_dd::Dd;

fn dd(text: &str) -> Dd {
    text.parse().unwrap()
}

#[track_caller]
fn assert_close(found: Dd, expected: Dd, tolerance: f64) {
    let difference = (found - expected).to_f64().abs();
    assert!(difference <= tolerance, "{found} is {difference:.1e} from {expected}");
}
