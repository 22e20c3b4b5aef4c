//! The appendix's 300 values of Φ, at each of the three Δβ.

use super::paper;
use super::rays::RAYS;
use super::study::{DELTA_BETAS, Repeat, Study};
use crate::report::{Comparison, Section, largest, short};
use anyhow::{Result, ensure};
use std::ops::Range;
use yanglee_dd::{Cdd, Dd};
use yanglee_plot::{Axis, Plot, Series};
use ylcft_fit::Point;

/// The points with k ≤ 50 (Table V), and those with k > 50 (Table VI).
const PARTS: [Range<usize>; 2] = [0..200, 200..300];
const LIMIT: f64 = 4e-10;

/// How far each value lies from the published one.
fn distances(points: &[Point], published: &[Cdd]) -> Vec<f64> {
    points.iter().zip(published).map(|(ours, &phi)| (ours.phi - phi).norm()).collect()
}

/// The largest difference among the temperatures, at each point.
fn spreads(grids: &[&[Point]]) -> Vec<f64> {
    let pairs = || grids.iter().flat_map(|a| grids.iter().map(move |b| (a, b)));
    (0..PARTS[1].end).map(|i| largest(pairs().map(|(a, b)| (a[i].phi - b[i].phi).norm()))).collect()
}

fn grids(repeats: &[Repeat]) -> Vec<&[Point]> {
    repeats.iter().map(|repeat| &repeat.points[..]).collect()
}

fn by_part(values: &[f64]) -> [f64; 2] {
    PARTS.map(|part| largest(values[part].iter().copied()))
}

pub fn write(study: &Study, section: &mut Section) -> Result<()> {
    let (appendix, ours) = (paper::appendix()?, &study.measured[0].points);
    let same_grid = appendix.iter().zip(ours).all(|(a, b)| (a.z - b.z).norm() < 1e-14);
    ensure!(
        same_grid && appendix.len() == ours.len(),
        "data/appendix.csv is not on the paper's grid"
    );
    let published: Vec<Cdd> = appendix.iter().map(|point| point.phi).collect();

    section.text(
        "The appendix lists Φ at z = 2.4291691718 + (0.0001 + 0.004k) e^(iπj/6) to ten decimals. \
         Φ is universal, so it must not depend on Δβ. Each set of free energies is analysed \
         in three ways. The measured series in τ and H, with the rest of the τ⁶ term measured at \
         two higher temperatures, give all our results. Beside them stand those series alone, and \
         the ones that the paper prints, after mending the misprints in f_sub.",
    );
    let columns = ["corrections", "difference", "k ≤ 50", "k > 50"];
    let mut rows = Vec::new();
    let treatments = [
        ("measured", grids(&study.measured)),
        ("measured series alone", study.series_only.iter().map(Vec::as_slice).collect()),
        ("printed", grids(&study.printed)),
    ];
    for (corrections, grids) in treatments {
        let mut row = |name: String, values: &[f64]| {
            let [near, far] = by_part(values).map(short);
            rows.push(vec![corrections.into(), name, near, far]);
        };
        for (delta_beta, points) in DELTA_BETAS.iter().zip(&grids) {
            row(format!("{delta_beta} from the appendix"), &distances(points, &published));
        }
        row("among the three Δβ".into(), &spreads(&grids));
    }
    section.table("appendix_differences", "The largest differences in Φ.", &columns, rows);

    let (mut series, spreads) = (Vec::new(), spreads(&grids(&study.measured)));
    let by_k = |values: &[f64]| -> Vec<(f64, f64)> {
        let worst = values.chunks(RAYS.len()).map(|ring| largest(ring.iter().copied()));
        (1..).map(f64::from).zip(worst).collect()
    };
    for (delta_beta, repeat) in DELTA_BETAS.iter().zip(&study.measured) {
        let distances = distances(&repeat.points, &published);
        let claim = format!("Φ at {delta_beta} matches the appendix for k ≤ 50");
        section.check(claim, by_part(&distances)[0], LIMIT);
        series.push(Series::points(delta_beta.to_string(), by_k(&distances)));
    }
    section.check("The three Δβ agree with each other for k ≤ 50", by_part(&spreads)[0], LIMIT);
    let stated = [(1.0, paper::APPENDIX_ERRORS[0]), (50.0, paper::APPENDIX_ERRORS[0])];
    let plot = Plot::new("Our Φ against the appendix", Axis::linear("k"), Axis::log("difference"))
        .with_all(series)
        .with(Series::line("among our three Δβ", by_k(&spreads)))
        .with(Series::line("the paper's error", stated).dashed().colour(6));
    section.figure("appendix", "The largest difference over the four rays, at each k.", &plot);

    let tables = [("table_5", "Table V: Φ for k ≤ 50"), ("table_6", "Table VI: Φ for k > 50")];
    for (((name, title), part), stated) in tables.into_iter().zip(PARTS).zip(paper::APPENDIX_ERRORS)
    {
        let mut rows = Vec::new();
        for i in part {
            let (k, j) = (i / RAYS.len() + 1, i % RAYS.len());
            let error = ours[i].error.unwrap_or(0.0) + spreads[i];
            let mut row = |part: &str, printed: Dd, ours: Dd| {
                let (name, printed) =
                    (format!("k = {k}, j = {j}, {part}"), format!("{printed:.10}±{stated:e}"));
                rows.push(Comparison::new(name, &printed, ours, error));
            };
            row("Re", published[i].re, ours[i].phi.re);
            if j > 0 {
                row("Im", published[i].im, ours[i].phi.im);
            }
        }
        let caption =
            format!("{title}, at {}, with the spread over Δβ in our error.", DELTA_BETAS[0]);
        section.comparisons(name, &caption, rows);
    }
    Ok(())
}
