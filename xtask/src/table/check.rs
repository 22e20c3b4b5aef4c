//! The stored table beside fresh values of the solver, and two turns of the solver side by side.

use super::nodes::CUT_DEGREES;
use crate::beyond::CENTRE;
use crate::beyond::plane::{options, solve};
use crate::cache::Cache;
use crate::report::{Report, largest};
use anyhow::Result;
use ising_scaling::{Lattice, logarithm};
use yanglee_dd::{Cdd, Complex64};

const SEED: u64 = 1;
const DIGITS: u32 = 12;
// Points in the disc |η| ≤ 6, and how many of them are solved at a second turn.
const IN_DISC: usize = 400;
const TWICE: usize = 200;
const ON_REAL_LINE: usize = 60;
/// These lie from 10⁻³ to 0.1 from the edge, all round it.
const NEAR_EDGE: usize = 40;

fn points() -> Vec<Cdd> {
    let mut random = fastrand::Rng::with_seed(SEED);
    let mut uniform = |from: f64, to: f64| from + (to - from) * random.f64();
    let edge = Complex64::from_polar(CENTRE, CUT_DEGREES.to_radians());
    let mut etas = Vec::new();
    while etas.len() < IN_DISC {
        let (size, degrees) = (6.0 * uniform(0.0, 1.0).sqrt(), uniform(-180.0, 180.0));
        let upper = Complex64::from_polar(size, degrees.abs().to_radians());
        let is_beside_cut = size > CENTRE && (degrees.abs() - CUT_DEGREES).abs() < 2.0;
        if !is_beside_cut && (upper - edge).norm() > 0.01 {
            etas.push(Complex64::from_polar(size, degrees.to_radians()));
        }
    }
    for n in 0..ON_REAL_LINE {
        etas.push((10f64.powf(uniform(-1.0, 1.5)) * (-1f64).powi(n as i32)).into());
    }
    for _ in 0..NEAR_EDGE {
        let v = Complex64::from_polar(
            10f64.powf(uniform(-2.8, -1.0)),
            uniform(10.0, 350.0).to_radians(),
        );
        etas.push(edge + v * edge / CENTRE);
    }
    etas.into_iter().map(Cdd::from).collect()
}

pub fn run(cache: &Cache) -> Result<Report> {
    let etas = points();
    let effort = |turn_shift: f64| {
        let mut options = options(Lattice::Triangular, DIGITS);
        options.turn_shift = turn_shift;
        move |_| options.clone()
    };
    let found = solve("check", &etas, effort(0.0), cache)?;
    let shifted = solve("shifted", &etas[..TWICE], effort(1.0), cache)?;
    let turns =
        found.iter().zip(&shifted).map(|(a, b)| (a.value - b.value).norm() / (a.error + b.error));

    let (mut misses, mut errors, mut pulls) = (Vec::new(), Vec::new(), Vec::new());
    for (&eta, solved) in etas.iter().zip(&found) {
        let (stored, phi) = (ising_universal::phi(eta.to_c64())?, solved.value - logarithm(eta));
        let (miss, scale) = ((phi - Cdd::from(stored.value)).norm(), phi.norm().max(1.0));
        misses.push(miss / scale);
        errors.push(stored.error / scale);
        pulls.push(miss / (stored.error + solved.error));
    }
    let mut report = Report::new("The table of the scaling function, beside the solver");
    report
        .section("Seeded points")
        .check(
            format!("Two turns differ by this share of their errors, at {TWICE} points"),
            largest(turns),
            1.0,
        )
        .check(
            format!("The table misses Φ by this, at {} points", etas.len()),
            largest(misses),
            1e-11,
        )
        .check("It states an error of at most", largest(errors), 1e-11)
        .check("It misses by this share of the errors", largest(pulls), 1.0);
    Ok(report)
}
