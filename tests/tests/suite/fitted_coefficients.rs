//! The whole chain, from Boltzmann weights to the fitted couplings, on a small sweep.
//!
//! The snapshots are of the lattice at τ = 0.2, whose edge lies 3e-7 below the scaling limit's.

use std::sync::LazyLock;
use yanglee_sweep::{RunOptions, Sweep};
use ylcft_fit::{Estimate, Model, Options, Point, fit};

const PLAN: &str = "(
    version: 1,
    tau: 0.2,
    digits: 13,
    rays: [(degrees: [0, 45, 90, 120], radii: Geometric(from: 0.3, to: 0.003, points: 14))],
)";

static POINTS: LazyLock<Vec<Point>> = LazyLock::new(|| {
    let results = Sweep::from_ron(PLAN).unwrap().run(&RunOptions::default(), |_| ()).unwrap();
    assert_eq!(results.failures().collect::<Vec<_>>(), []);
    results.phi_data().unwrap().points
});

/// The value to this many decimal places, all of which its error bar must support.
fn line((name, estimate, places): (&str, Estimate, usize)) -> String {
    let Estimate { value, error, .. } = estimate;
    assert!(error < 0.5 * 0.1f64.powi(places as i32), "{name} = {value} ± {error:e}");
    format!("{name:<9}{value:+.places$}")
}

#[test]
fn the_resummed_fit() {
    let found = fit(&POINTS, &Options::default()).unwrap().expansion;
    let lines = [
        ("z0", found.z0, 10),
        ("xi0", found.xi0, 10),
        ("g0", found.g[0], 10),
        ("g1", found.g[1], 6),
        ("g2", found.g[2], 2),
        ("lambda1", found.lambda[1], 6),
        ("lambda2", found.lambda[2], 3),
        ("alpha0", found.alpha[0], 3),
    ];
    insta::assert_snapshot!(lines.map(line).join("\n"), @r"
    z0       +2.4291688662
    xi0      +0.1893506502
    g0       +0.0928379058
    g1       +0.103572
    g2       -0.04
    lambda1  +0.172090
    lambda2  -0.055
    alpha0   -1.338
    ");
}

#[test]
fn the_linear_fit() {
    let mut options = Options::default();
    options.model = Model::Linear;
    let found = fit(&POINTS, &options).unwrap().expansion;
    let lines = [
        ("z0", found.z0, 10),
        ("a00", found.a[0][0], 10),
        ("a10", found.a[1][0], 7),
        ("a01", found.a[0][1], 6),
        ("a20", found.a[2][0], 3),
    ];
    insta::assert_snapshot!(lines.map(line).join("\n"), @r"
    z0       +2.4291688662
    a00      +0.0928379058
    a10      -0.2326404
    a01      +0.103572
    a20      +0.072
    ");
}
