//! The fit of the paper's appendix, against the edge and couplings from our own free energies.

use ylcft_fit::{Model, Options, Point, fit};

#[test]
fn the_appendix_gives_the_edge_within_an_honest_error_bar() {
    let table = yanglee_table::parse_points(include_str!("../../../data/appendix.csv")).unwrap();
    let points: Vec<_> =
        table.iter().map(|row| Point { z: row.z, phi: row.phi, error: None }).collect();
    for model in [Model::Resummed, Model::Linear] {
        for max_distance in [None, Some(0.2002), Some(0.1)] {
            let mut options = Options::default();
            (options.model, options.max_distance) = (model, max_distance);
            let found = fit(&points, &options).unwrap();
            // The paper's value, and that of `cargo xtask reproduce --beyond`.
            for z0 in [2.429_169_171_8, 2.429_169_169_3] {
                assert!((found.z0 - z0).abs().to_f64() < found.z0_error, "{options:?}");
            }
            assert!(found.z0_error < 5e-8 && found.rms_residual < 1e-10);
            assert!((found.lambda[1] - 0.172_089_59).abs() < found.lambda_error[1]);
            assert!((found.alpha[0] + 1.3377).abs() < found.alpha_error[0]);
        }
    }
}
