//! The derived constants and series against those printed in the paper.

use crate::{assert_close, dd};
use ising_series::{Corrections, Error, Lattice, MAX_ORDER, Summary, published};
use yanglee_dd::Dd;

fn summary() -> Summary {
    Summary::new(&Corrections::paper(), 10).unwrap()
}

#[test]
fn rational_series_are_those_printed() {
    let printed = [
        ("k", "1 2 2 1 0 -1/4 0 1/8 0 -5/64 0"),
        (
            "delta_beta",
            "0 1/4 -1/16 -11/192 7/256 39/1280 -205/12288 -1165/57344 767/65536 8887/589824",
        ),
        ("a", "1 0 -3/16 0 23/256 0 -229/4096 0 25819/655360 0"),
        (
            "c",
            "1 1/4 15/128 -9/512 -1447/32768 649/131072 109293/4194304 -29803/16777216 -194751097/10737418240",
        ),
        ("F_AF", "1 0 1/2 0 -21/256 0 85/2048 0 -8669/327680 0 49507/2621440"),
    ];
    let summary = summary();
    for (name, fractions) in printed {
        for (power, fraction) in fractions.split(' ').enumerate() {
            let term = summary.coefficient(name, power);
            assert_eq!(term.map_or("0", |t| t.exact.as_ref().unwrap()), fraction, "{name} {power}");
            let (numerator, denominator) = fraction.split_once('/').unwrap_or((fraction, "1"));
            assert_close(
                term.map_or(Dd::ZERO, |t| t.value),
                dd(numerator) / dd(denominator),
                1e-30,
            );
        }
    }
}

#[test]
fn the_regular_part_is_that_printed() {
    let (log, unit) = (Dd::from(12.0).ln(), Dd::from(3.0).sqrt() / Dd::PI);
    let printed = [
        Dd::ratio(1, 2),
        (2.0 - unit * 3.0 * (log * 3.0 + 2.0)) / 32.0,
        Dd::ratio(-1, 12),
        (unit * 3.0 * (log * 9.0 + 5.0) - 7.0) / 256.0,
        Dd::ratio(3, 80),
        (Dd::ratio(410, 3) - unit * 9.0 * (log * 55.0 + 28.0)) / 8192.0,
        Dd::ratio(-5, 224),
        (unit * (log * 2682.0 + 1291.0) - 767.0) / 65536.0,
        Dd::ratio(35, 2304),
    ];
    let summary = summary();
    for (power, value) in (1..).zip(printed) {
        assert_close(summary.coefficient("A", power).unwrap().value, value, 1e-30);
    }
}

#[test]
fn constants_are_those_published() {
    let summary = summary();
    for (name, value, tolerance) in [
        ("f_c", "-0.87958538616157151709389602830797284", 1e-30),
        ("clausen", "1.0149416064096536", 1e-16),
        ("glaisher", "1.282427", 1e-6),
        ("G_low_1", "-1.3578383417065954955689404918115757", 1e-29),
        ("C_H", "0.825075494181738", 1e-15),
        ("C_0", "1.089549651052967", 1e-15),
        ("mu_h", "-0.01047478006", 1e-30),
    ] {
        assert_close(summary.constant(name).unwrap(), dd(value), tolerance);
    }
    assert_close(published::reduced_delta_f()[8], dd("0.1788052467945779"), 1e-16);
    let glaisher = summary.constant("glaisher").unwrap();
    let square = (Dd::LN_2 * 5.0 / 48.0 + 0.125 - glaisher.ln() * 1.5).exp();
    assert_close(Lattice::Square.c_h().unwrap(), square, 1e-30);
}

#[test]
fn high_orders_keep_their_digits_and_sum_to_the_exact_function() {
    for lattice in [Lattice::Triangular, Lattice::Square] {
        let summary = Summary::new(&Corrections::none(lattice), 32).unwrap();
        let tau = dd("0.1");
        let terms = (0..=32).filter_map(|power| summary.coefficient("delta_beta", power));
        let sum: Dd = terms.map(|term| term.value * tau.powi(term.power as i32)).sum();
        assert_close(sum, lattice.critical_beta() - lattice.beta(tau), 1e-30);
        let last = summary.coefficient("a", 32).unwrap();
        let (numerator, denominator) = last.exact.as_ref().unwrap().split_once('/').unwrap();
        assert_close(last.value, dd(numerator) / dd(denominator), 1e-29);
    }
}

#[test]
fn requests_out_of_range_are_refused() {
    let refused = Summary::new(&Corrections::paper(), MAX_ORDER + 1).unwrap_err();
    assert_eq!(refused, Error::OrderTooHigh(MAX_ORDER + 1));
    assert!(Summary::new(&Corrections::none(Lattice::Honeycomb), 4).is_err());
    let lowest = Summary::new(&Corrections::paper(), 0).unwrap();
    assert_eq!(lowest.coefficient("a", 0).unwrap().value, Dd::ONE);
}
