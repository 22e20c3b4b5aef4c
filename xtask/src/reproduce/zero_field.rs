//! The exact solution at H = 0, the paper's constants, and the series of G_high (its Table I).

use super::paper;
use super::rays::LATTICE;
use super::study::{DELTA_BETAS, FREE_ENERGY_TOLERANCE, Study, ZeroField};
use crate::report::{Comparison, Section, short, subscript};
use anyhow::{Context, Result};
use ising_scaling::GCoefficient;
use ising_series::{Summary, z_from_xi};
use yanglee_dd::{Cdd, Dd};
use yanglee_plot::{Axis, Plot, Series};

/// Taylor coefficients in Table I.
const TERMS: usize = paper::G_HIGH.len();

/// Table I.
pub fn table(study: &Study) -> Vec<Comparison> {
    let row = |(printed, GCoefficient { power, estimate, .. }): (_, &GCoefficient)| {
        Comparison::new(subscript("G", *power), printed, estimate.value.re, estimate.error)
    };
    paper::G_HIGH.into_iter().zip(&study.zero_field.series).map(row).collect()
}

pub fn write(study: &Study, section: &mut Section) -> Result<()> {
    let ZeroField { solutions, series } = &study.zero_field;
    let (mut rows, mut worst) = (Vec::new(), 0.0f64);
    for (delta_beta, solution) in DELTA_BETAS.iter().zip(solutions) {
        let exact = LATTICE.free_energy(delta_beta.beta());
        let difference = (solution.free_energy - exact).norm();
        worst = worst.max(difference);
        rows.push(vec![
            delta_beta.to_string(),
            format!("{:.6}", delta_beta.tau()),
            format!("{exact:.18}"),
            format!("{:.18}", solution.free_energy.re),
            short(solution.error),
            short(difference),
        ]);
    }
    let columns = ["temperature", "τ", "exact", "ours", "our error", "difference"];
    section.table("zero_field", "The free energy at H = 0.", &columns, rows);
    section.check("At H = 0 the free energy matches the exact one", worst, FREE_ENERGY_TOLERANCE);

    let summary = Summary::new(&ising_series::Corrections::none(LATTICE), 0)?;
    let constant = |(symbol, name, printed, unit): (&str, &str, &str, f64)| {
        let ours = summary.constant(name).with_context(|| format!("no constant {name}"))?;
        Ok(Comparison::new(symbol, &format!("{printed}±{unit:e}"), ours, 1e-20))
    };
    let constants = paper::CONSTANTS.into_iter().map(constant).collect::<Result<Vec<_>>>()?;
    section.comparisons("constants", "Constants, from their closed forms.", constants);

    section.text(
        "The paper quotes its Table I from earlier work. Ours comes from Cauchy's integral of G on \
         a small circle of ξ, extrapolated to τ = 0.",
    );
    let rows = table(study);
    section.comparisons("table_1", "Table I: the coefficients of G_high(ξ).", rows);
    section.figure(
        "imaginary_axis",
        "The paper's second plot of results: the two expansions of G along ξ = ix. They meet in \
         the middle, and each fails toward the other's end.",
        &imaginary_axis(study, &series[..TERMS]),
    );
    Ok(())
}

fn imaginary_axis(study: &Study, series: &[GCoefficient]) -> Plot {
    let fit = &study.fits.eighth_order;
    let up_to = |end: f64| (1..=300).map(move |i| end * f64::from(i) / 300.0);
    let xi = |x: f64| Cdd::new(Dd::ZERO, (-x).into());
    let g_high = |x: f64| {
        let terms = series.iter().map(|term| term.estimate.value * xi(x).powi(term.power as i32));
        (x, terms.sum::<Cdd>().re.to_f64())
    };
    let g = |z: Cdd, phi: Cdd| (phi / (z * z)).re.to_f64();
    let g_yl = |x: f64| {
        let z = Cdd::from(z_from_xi(xi(x)).re);
        (x, fit.phi(z).map_or(f64::NAN, |phi| g(z, phi)))
    };
    let real_ray = study.points.iter().filter(|point| point.z.im == Dd::ZERO).step_by(25);
    let computed = real_ray.map(|p| (p.z.re.to_f64().powf(-15.0 / 8.0), g(p.z, p.phi)));
    let axes = (Axis::linear("x").range(0.0, 0.2), Axis::linear("G(ix)").range(0.0, 0.1));
    Plot::new("G_high and G_YL on the imaginary axis", axes.0, axes.1)
        .with(Series::line("G_high, through ξ¹⁰", up_to(0.2).map(g_high)))
        .with(Series::line("G_YL, through v⁸", up_to(fit.xi0.to_f64() - 1e-8).map(g_yl)).dashed())
        .with(Series::points("CTMRG", computed))
}
