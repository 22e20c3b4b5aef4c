//! The edge and the couplings, with their budget.

use super::budget::Measured;
use super::routes::OneFit;
use crate::report::Section;
use crate::reproduce::paper;
use anyhow::{Context, Result};
use yanglee_dd::Dd;
use ylcft_fit::Expansion;

fn word(list: &str, index: usize) -> &str {
    list.split_whitespace().nth(index).unwrap_or_default()
}

/// `edges` is Z₀ by the first route, and `free` the second route with the exponent left free.
pub fn write(edges: &Measured, main: &OneFit, free: &OneFit, section: &mut Section) -> Result<()> {
    let Expansion { z0, xi0, g, lambda, alpha, b0, .. } = main.measured();
    let exponent = free.exponent().context("the exponent was not left free")?;
    let rows = [
        ("Z₀, one fit to the extrapolated Φ", z0, paper::Z0),
        ("Z₀, extrapolated lattice edge", *edges, paper::Z0),
        ("ξ₀", xi0, paper::XI0),
        ("ĝ₀", g[0], word(paper::G_HAT, 0)),
        ("ĝ₁", g[1], word(paper::G_HAT, 1)),
        ("ĝ₂", g[2], word(paper::G_HAT, 2)),
        ("ĝ₃", g[3], word(paper::G_HAT, 3)),
        ("λ̂₁", lambda[1], word(paper::LAMBDA_HAT, 0)),
        ("λ̂₂", lambda[2], word(paper::LAMBDA_HAT, 1)),
        ("λ̂₃", lambda[3], word(paper::LAMBDA_HAT, 2)),
        ("α̂₀", alpha[0], word(paper::ALPHA_HAT, 0)),
        ("α̂₁", alpha[1], word(paper::ALPHA_HAT, 1)),
        ("b₀", b0, paper::B0),
        ("exponent, left free", exponent, paper::EXPONENT),
    ];
    section.text(format!(
        "Two routes lead to Z₀, each from free energies of its own. The first fits the edge at \
         each real τ, with every power that a lattice allows, and extrapolates it. The second \
         extrapolates Φ on both sides of the cut, and fits the TT̄-resummed form once: {} points, \
         powers up to v^{}, {} parameters of which the data determine {}. The couplings come from \
         that fit.",
        main.fit.points, main.fit.order, main.fit.parameters, main.fit.rank
    ));
    let caption = "The error budget. The four sources add up to the error.";
    section.table(
        "budget",
        caption,
        &Measured::COLUMNS,
        rows.iter().map(|(name, ours, _)| ours.row(name)),
    );
    let caption =
        "Beside the paper, which gives its couplings no errors: half a printed digit stands in.";
    section.comparisons(
        "couplings",
        caption,
        rows.iter().map(|(name, ours, printed)| ours.beside(name, printed)),
    );
    section
        .check("The error of Z₀", z0.error(), 1e-14)
        .check("The two routes to Z₀ differ by this share of their errors", z0.pull(edges), 1.0)
        .check("The error of λ̂₁", lambda[1].error(), 2e-12)
        .check("The error of α̂₀", alpha[0].error(), 1e-7)
        .check("The error of b₀", b0.error(), 1e-4)
        .check("The free exponent less 5/6", (exponent.value - Dd::ratio(5, 6)).to_f64(), 1e-6)
        .check("The error of the free exponent", exponent.error(), 1e-6);
    Ok(())
}
