//! The search for Z₀, and how its value depends on Δβ, the model and the truncation.

use super::paper;
use super::study::{DELTA_BETAS, MAIN, Study};
use crate::report::{Comparison, Section, short};
use yanglee_plot::{Axis, Plot, Series};
use ylcft_fit::Fit;

pub fn write(study: &Study, section: &mut Section) {
    let Study { rounds, fits, results, .. } = study;
    section.text(format!(
        "As in the paper, 32 points around a guess of Z₀ are fitted by the linear form, and the \
         result is the next guess. The 2000 points, also at {}, are then centred on {:.9}. The main \
         fit takes the 400 nearest, in the form that sums the TT̄ term to all orders.",
        MAIN, study.centre
    ));
    let rows = (1..).zip(rounds).map(|(number, round): (usize, _)| {
        let (z0, error) = (round.z0.value, round.z0.error);
        let step = short((z0 - round.centre).to_f64());
        vec![number.to_string(), format!("{:.11}", round.centre), z0.with_error(error), step]
    });
    section.table("search", "The search.", &["round", "guess", "fitted Z₀", "step"], rows);

    let (last, z0) = (rounds[rounds.len() - 1].z0, results.z0);
    let comparison = Comparison::new("Z₀", paper::Z0, z0.value, z0.error);
    let (published, difference) = (comparison.published, comparison.difference);
    let rows = [
        Comparison::new("Z₀ after the search", paper::Z0_INITIAL, last.value, last.error),
        comparison,
        Comparison::new("ξ₀", paper::XI0, results.xi0.value, results.xi0.error),
    ];
    section.comparisons("edge", "The edge.", rows);
    section.text(format!(
        "Our error of Z₀ is the main fit's {}, which includes the spread over truncation orders, \
         plus {} for the spread over Δβ. Every coefficient below has its error made the same way.",
        short(fits.main.z0_error),
        short(z0.error - fits.main.z0_error),
    ));

    let mut variants = vec![
        ("main fit".to_owned(), &fits.main),
        ("cut after v⁸".into(), &fits.eighth_order),
        ("linear form".into(), &fits.linear),
    ];
    for (corrections, repeats) in [("measured", &study.measured), ("printed", &study.printed)] {
        let named = DELTA_BETAS.map(|at| format!("appendix grid, {at}, {corrections} corrections"));
        variants.extend(named.into_iter().zip(repeats.iter().map(|repeat| &repeat.fit)));
    }
    let row = |(name, fit): &(String, &Fit)| {
        vec![
            name.clone(),
            fit.points.to_string(),
            fit.order.to_string(),
            format!("{} of {}", fit.rank, fit.parameters),
            fit.z0.with_error(fit.z0_error),
            short((fit.z0 - published).to_f64()),
        ]
    };
    let columns = ["fit", "points", "order", "rank", "Z₀", "less the paper's"];
    let caption = "Z₀ from each fit, with the error of that fit alone.";
    section.table("fits", caption, &columns, variants.iter().map(row));

    let caption = "Z₀ against the highest power of v, at the orders that the data do not rule out.";
    section.figure("truncation", caption, &truncation(study));
    section.check("Z₀ is near the paper's 2.4291691718", difference, 5e-9);
    section.check("The error of Z₀, with the spread over Δβ and truncation", z0.error, 2e-9);
    let claim = "The linear and the resummed form give the same Z₀ within their errors";
    let gap = (fits.linear.z0 - fits.main.z0).to_f64();
    section.check(claim, gap, fits.linear.z0_error + fits.main.z0_error);
}

fn truncation(study: &Study) -> Plot {
    let z0 = study.results.z0;
    let series = |label: String, fit: &Fit| {
        let admitted = fit.truncations.iter().filter(|cut| cut.admitted);
        Series::points(label, admitted.map(|cut| (cut.order, (cut.edge - z0.value).to_f64())))
            .joined()
    };
    let repeats = DELTA_BETAS.iter().zip(&study.measured);
    let ours = [(f64::from(study.fits.main.order), 0.0, z0.error)];
    Plot::new(
        "Truncation and Δβ",
        Axis::linear("highest power of v"),
        Axis::linear("Z₀ less our result"),
    )
    .with(series("main fit".into(), &study.fits.main))
    .with_all(repeats.map(|(at, repeat)| series(at.to_string(), &repeat.fit)))
    .with(Series::error_bars("our result", ours).colour(6))
}
