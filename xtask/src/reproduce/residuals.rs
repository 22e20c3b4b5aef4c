//! How far the fit holds: the paper's Table II, by Eq. (99), and every one of the 2000 points.

use super::paper;
use super::rays::{FINE, RAYS};
use super::study::{FITTED, RING, Study};
use crate::report::{Section, largest, short};
use yanglee_plot::{Axis, Plot, Series};
use ylcft_fit::{Fit, Point};

fn residual(fit: &Fit, point: &Point) -> f64 {
    fit.phi(point.z).map_or(f64::NAN, |phi| (phi - point.phi).norm())
}

pub fn write(study: &Study, section: &mut Section) {
    let Study { points, fits, .. } = study;
    let worst = |fit, points: &[Point]| largest(points.iter().map(|point| residual(fit, point)));
    section.text(format!(
        "The ring Δᵢ holds the 200 points with 0.1(i − 1) < |z − Z₀| ≤ 0.1i. Only Δ₁ and Δ₂ were \
         fitted, so the other rings show how far a truncated series carries. The paper stops at \
         v⁸. Our points are computed to {}, and the main fit chooses the order {}.",
        short(FINE),
        fits.main.order
    ));
    let rings = (1..).zip(points.chunks(RING)).zip(paper::RING_ERRORS);
    let rows = rings.map(|((i, ring), published): ((usize, _), _)| {
        let (same_order, main) = (worst(&fits.eighth_order, ring), worst(&fits.main, ring));
        let verdict = match same_order / published {
            ratio if ratio < 1.0 / 3.0 => "smaller",
            ratio if ratio <= 3.0 => "within a factor 3",
            _ => "larger",
        };
        vec![i.to_string(), short(published), short(same_order), verdict.into(), short(main)]
    });
    let columns = ["i", "published", "ours through v⁸", "verdict", "our main fit"];
    section.table("table_2", "Table II: the largest residual Σᵢ in each ring.", &columns, rows);

    let distance = |point: &Point| (point.z - fits.main.z0).norm();
    let ray = |j: usize| {
        let along = points.iter().skip(j).step_by(RAYS.len());
        Series::points(format!("j = {j}"), along.map(|p| (distance(p), residual(&fits.main, p))))
    };
    let rings = (1..).zip(paper::RING_ERRORS).map(|(i, error)| (0.1 * f64::from(i), error));
    let plot =
        Plot::new("Residuals of the main fit", Axis::log("|z − Z₀|"), Axis::log("|Φ − fit|"))
            .with_all(RAYS.map(ray))
            .with(Series::points("the paper's Σᵢ", rings).joined().dashed().colour(6));
    section.figure(
        "residuals",
        "All 2000 points, on the rays at πj/6. The fit ends at 0.2.",
        &plot,
    );
    let claim = "The main fit meets its 400 points as closely as the paper's does";
    section.check(claim, worst(&fits.main, &points[..FITTED]), paper::RING_ERRORS[0]);

    let row = |point: &Point| {
        let Point { z, phi, error } = *point;
        let parts = [z.re, z.im, phi.re, phi.im].map(|part| format!("{part:.18}"));
        let errors = [error.unwrap_or(0.0), residual(&fits.main, point)].map(short);
        parts.into_iter().chain(errors).collect()
    };
    let columns = ["z_re", "z_im", "phi_re", "phi_im", "error", "residual"];
    let caption = "The 2000 points. `yanglee fit` reads them from points.csv.";
    section.table("points", caption, &columns, points.iter().map(row));
}
