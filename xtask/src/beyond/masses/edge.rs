//! The edge and its couplings from the mass alone, beside those from the free energy.

use super::edge_fit::{Point, fit};
use super::limits::limits;
use crate::cache::Cache;
use crate::report::{Comparison, Section, largest};
use crate::reproduce::paper;
use anyhow::Result;
use ising_scaling::MassAt;
use yanglee_dd::{Cdd, Dd};
use yanglee_plot::{Axis, Plot, Series};

/// The paper's starting guess, on which the rings are centred.
const CENTRE: f64 = 2.4295;
/// Nearer to the cut a point costs far more.
const DEGREES: [f64; 4] = [0.0, 60.0, 110.0, 145.0];
/// The innermost rings set the error of Z₀, and take most of the time.
const RINGS: usize = 7;
const DIGITS: u32 = 8;
const POINTS: usize = RINGS * DEGREES.len();

/// Z₀, λ̂₁ and α̂₀ as the fit of the free energy gives them, in the first section of the report.
const FROM_FREE_ENERGY: [&str; 3] =
    ["2.429169169309733(7)", "0.1720895937716(11)", "-1.337659619(13)"];

fn at(index: usize) -> Cdd {
    let radius = Dd::ratio(3, 4) * Dd::ratio(3, 5).powi((index / DEGREES.len()) as i32);
    Cdd::from_polar(radius, Dd::PI * DEGREES[index % DEGREES.len()] / 180.0) + CENTRE
}

pub fn write(cache: &Cache, section: &mut Section) -> Result<()> {
    let requests = Vec::from_iter((0..POINTS).map(|index| (MassAt::Z(at(index)), 1, DIGITS)));
    let found = limits("edge", &requests, cache)?;
    let point = |index: usize| {
        let (z, found) = (at(index), &found[index]);
        Point { z, mass: found.value / z, error: found.error / z.norm() }
    };
    let points: Vec<Point> = (0..POINTS).map(point).collect();
    let (main, free) = (fit(&points, false)?, fit(&points, true)?);

    let ours = [("Z₀", main.z0), ("λ̂₁", main.lambda), ("α̂₀", main.alpha)];
    let beside = |printed: [&str; 3]| {
        let pairs = ours.iter().zip(printed);
        Vec::from_iter(
            pairs.map(|(&(name, (x, error)), printed)| Comparison::new(name, printed, x, error)),
        )
    };
    let mut rows = beside(FROM_FREE_ENERGY);
    let (exponent, error) = free.exponent;
    rows.push(Comparison::new("exponent, left free", "0.416666666666667", exponent, error));
    for (row, limit) in rows.iter().zip([1e-8, 1e-5, 1e-3, 1e-4]) {
        section.check(format!("{}, from the mass: its error", row.quantity), row.error, limit);
    }
    let pulls = rows.iter().map(|row| row.difference / (row.error + row.published_error));
    let first = |list: &'static str| list.split_whitespace().next().unwrap_or_default();
    let (amplitude, error) = main.amplitude;
    section
        .check("Mass and free energy differ by this share of their errors", largest(pulls), 1.0)
        .check("The fit of the mass misses a point by this share of its error", main.misfit, 1.0)
        .text(format!(
            "At the edge M₁/|m| → {} (z − Z₀)^(5/12), by a fit to {POINTS} points. It uses no free \
             energy, and no starting value.",
            amplitude.with_error(error)
        ))
        .comparisons("mass_edge", "From the mass, beside our fit of the free energy.", rows)
        .comparisons(
            "mass_paper",
            "From the mass, beside the paper's fit of the free energy.",
            beside([paper::Z0, first(paper::LAMBDA_HAT), first(paper::ALPHA_HAT)]),
        );

    let distance = |z: Cdd| (z - main.z0.0).norm();
    let ray = |(ray, degrees): (usize, &f64)| {
        let points = points.iter().skip(ray).step_by(DEGREES.len());
        let data = points.map(|point| (distance(point.z), point.mass.norm()));
        Series::points(format!("arg v = {degrees}°"), data).joined()
    };
    let ends = [0, POINTS - 1].map(|index| distance(at(index)));
    let leading = ends.map(|v| (v, amplitude.to_f64() * v.powf(5.0 / 12.0)));
    let plot = Plot::new("The mass at the edge", Axis::log("|v| = |z − Z₀|"), Axis::log("|M₁/m|"))
        .with_all(DEGREES.iter().enumerate().map(ray))
        .with(Series::line("M_YL", leading).dashed());
    section.figure("mass_edge", "M_YL = C_YL (λ̂₁v)^(5/12) is the mass as v → 0.", &plot);
    Ok(())
}
