//! Φ₀ … Φ₁₂ of Eq. (20), by Cauchy's integral on a circle of η.

use super::{options, solve};
use crate::beyond::budget::Measured;
use crate::beyond::ladder::CENTRE;
use crate::cache::Cache;
use crate::report::{Section, largest, subscript};
use anyhow::Result;
use ising_scaling::{Estimate, Lattice};
use yanglee_dd::{Cdd, Dd};

const LAST: usize = 12;
// So many points on the upper half of this circle keep aliasing below 10⁻¹⁶.
const RADIUS: f64 = 1.5;
const POINTS: usize = 32;
const DIGITS: [(Lattice, u32); 2] = [(Lattice::Triangular, 14), (Lattice::Square, 13)];

/// From J. Kent-Dobias's collection at `github.com/kentdobias/ising_scaling`. The first is exact.
const PUBLISHED: [&str; 9] = [
    "-1.197733383797993394500972",
    "-0.31881012489061",
    "0.110886196683(2)",
    "0.01642689465(2)",
    "-2.639978(1)e-4",
    "-5.140526(1)e-4",
    "2.08865(1)e-4",
    "-4.4819(1)e-5",
    "3.2e-7",
];

fn coefficients((lattice, digits): (Lattice, u32), cache: &Cache) -> Result<Vec<Measured>> {
    let on_circle =
        |k: usize| Cdd::from_polar(RADIUS.into(), Dd::PI * (k as f64 + 0.5) / POINTS as f64);
    let etas = Vec::from_iter((0..POINTS).map(on_circle));
    let found = solve(&format!("circle-{lattice}"), &etas, |_| options(lattice, digits), cache)?;
    let value = |n: usize| {
        let terms = etas.iter().zip(&found).map(|(eta, at)| (at.value / eta.powi(n as i32)).re);
        terms.sum::<Dd>() / POINTS as f64
    };
    let mean = |of: fn(&Estimate) -> f64| found.iter().map(of).sum::<f64>() / POINTS as f64;
    // The terms that fold onto the first ones are smaller than the last that show.
    let last = (POINTS - 4..POINTS).map(|n| value(n).to_f64() * RADIUS.powi(n as i32));
    let parts = [
        mean(|at| at.budget.bond_dim),
        mean(|at| at.budget.convergence),
        largest(last) * (RADIUS / CENTRE).powi(POINTS as i32),
        mean(|at| at.budget.extrapolation),
    ];
    let measured =
        |n| Measured { value: value(n), parts: parts.map(|e| e / RADIUS.powi(n as i32)) };
    Ok((0..=LAST).map(measured).collect())
}

/// Gives Φ₀.
pub fn write(cache: &Cache, section: &mut Section) -> Result<Measured> {
    let (ours, square) = (coefficients(DIGITS[0], cache)?, coefficients(DIGITS[1], cache)?);
    let rows =
        |all: &[Measured]| Vec::from_iter((0..=LAST).map(|n| all[n].row(&subscript("Φ", n))));
    let beside = |(n, printed): (usize, &&str)| ours[n].beside(&subscript("Φ", n), printed);
    let comparisons = Vec::from_iter(PUBLISHED.iter().enumerate().map(beside));
    let gains = comparisons[2..8].iter().map(|row| row.error / row.published_error);
    let pulls = ours.iter().zip(&square).map(|(ours, square)| ours.pull(square));
    let exact = &comparisons[0];
    section
        .text(format!("Φ on the circle |η| = {RADIUS} gives its coefficients at η = 0."))
        .table("phi_series", "On the triangular lattice.", &Measured::COLUMNS, rows(&ours))
        .table("phi_series_square", "On the square lattice.", &Measured::COLUMNS, rows(&square))
        .check("Φ₀: its error", exact.error, 1e-13)
        .check("The exact Φ₀ lies at this share of that error", exact.difference / exact.error, 1.0)
        .check("Φ₂ to Φ₇: our error over the published one", largest(gains), 0.01)
        .check("Φ₀ to Φ₁₂: the lattices differ by this share of their errors", largest(pulls), 1.0)
        .comparisons("phi_series", "Beside the exact and the published values.", comparisons);
    Ok(ours[0])
}
