//! The measured lattice corrections.

use crate::{assert_covers, dd};
use ising_scaling::{
    Corrections, Dd, Isotherm, Lattice, Options, ScalingMap, Taylor, fit_corrections,
    measured_corrections, survey_taus,
};
use ising_series::published;

fn taylor(corrections: &Corrections, tau: Dd, tolerance: f64) -> Taylor {
    Isotherm::new(corrections, tau, Options::with_tolerance(tolerance)).unwrap().taylor().unwrap()
}

#[test]
fn the_stored_corrections_give_the_exact_g2_at_new_temperatures() {
    for lattice in [Lattice::Triangular, Lattice::Square] {
        let corrections = measured_corrections(lattice).unwrap();
        let high = taylor(&corrections, dd("0.1717"), 1e-18).coefficients[0];
        assert_covers(high.value, high.error + 1e-13, published::g_high()[0].value, 2e-13);
        let low = taylor(&corrections, dd("-0.1717"), 1e-18).coefficients[1];
        assert_covers(low.value, low.error + 1e-13, published::g_low()[1].value, 3e-13);
    }
}

#[test]
fn the_stored_corrections_match_the_published_susceptibility() {
    let (ours, paper) = (measured_corrections(Lattice::Triangular).unwrap(), Corrections::paper());
    for (found, printed, tolerance) in [
        (ours.mass[0], paper.mass[0], 2e-9),
        (ours.regular[0], paper.regular[0], 2e-11),
        (ours.regular[1], paper.regular[1], 2e-9),
        (ours.log_squared[4], paper.log_squared[4], 1e-4),
        (ours.irrelevant[6], paper.irrelevant[6], 5e-3),
    ] {
        assert_covers(found.into(), tolerance, printed, tolerance);
    }
    let chi =
        ScalingMap::new(&ours, dd("0.05")).unwrap().susceptibility(published::g_high()[0].value);
    assert_covers(chi.into(), 1e-9, dd("211.513908168"), 1e-9);
}

#[test]
fn the_paper_misprints_the_sign_of_b3_and_the_unit_of_e_h() {
    let lattice = Lattice::Triangular;
    let (ours, paper) = (measured_corrections(lattice).unwrap(), Corrections::paper());
    assert_covers(ours.mass[3].into(), 3e-3, -paper.mass[3], 3e-3);
    assert_covers((ours.field[0] / lattice.c_h().unwrap()).into(), 1e-5, paper.field[0], 1e-5);
}

#[test]
fn a_small_survey_finds_the_stored_corrections_and_the_exact_g2() {
    let lattice = Lattice::Triangular;
    let at = |tau| taylor(&Corrections::none(lattice), tau, 1e-16);
    let survey: Vec<Taylor> = survey_taus(0.1, 5).into_iter().map(at).collect();
    let found = fit_corrections(lattice, &survey).unwrap();
    assert!(found.misfit < 1.0, "{}", found.misfit);
    let (_, g2, error) = found.universal[0].terms[0];
    assert_covers(g2.into(), error, published::g_high()[0].value, 1e-7);
    let stored = measured_corrections(lattice).unwrap();
    for (series, stored) in found.series.iter().zip([stored.mass, stored.regular, stored.field]) {
        let (_, value, error) = series.terms[0];
        assert_covers(value.into(), error, stored[0], 1e-3);
    }
    assert!(fit_corrections(lattice, &survey[..6]).unwrap_err().is_bad_input());
}
