//! The table against exact values, and against itself where its parts meet.

use ising_universal::*;
use std::f64::consts::PI;

// Exact, from J. Kent-Dobias's collection at `github.com/kentdobias/ising_scaling`.
const PHI_0: f64 = -1.197_733_383_797_993_4;
const G_2: f64 = -1.845_228_078_232_838_4;
const LOW_1: f64 = -1.357_838_341_706_595_5;
const LOW_2: f64 = -0.048_953_289_720_274_596;

type Function = fn(Complex64) -> Result<Evaluation, Error>;
const FUNCTIONS: [Function; 6] = [regular, phi, phi_imaginary, g_high, g_low, g_metastable];

fn polar(size: f64, degrees: f64) -> Complex64 {
    Complex64::from_polar(size, degrees.to_radians())
}

/// Points of any angle, with sizes from `least` to `most`.
fn seeded(least: f64, most: f64) -> impl Iterator<Item = Complex64> {
    let mut random = fastrand::Rng::with_seed(7);
    (0..2000).map(move |_| polar(least * (most / least).powf(random.f64()), 360.0 * random.f64()))
}

#[track_caller]
fn assert_near(found: impl Into<Complex64>, truth: impl Into<Complex64>, error: f64) {
    let (found, truth) = (found.into(), truth.into());
    assert!((found - truth).norm() <= error, "{found} is not within {error:.1e} of {truth}");
}

#[test]
fn the_coefficients_at_zero_are_the_exact_and_published_ones() {
    let centre = regular(0.0.into()).unwrap();
    assert_near(centre.value, PHI_0, centre.error);
    assert_near(centre.first, -0.318_810_124_890_61, centre.first_error);
    assert_near(centre.second, 2.0 * 0.110_886_196_683, centre.second_error);
    let (high, low) = (g_high(0.0.into()).unwrap(), g_low(0.0.into()).unwrap());
    assert_near(high.second, 2.0 * G_2, high.second_error);
    assert_near(low.first, LOW_1, low.first_error);
    assert_near(low.second, 2.0 * LOW_2, low.second_error);
}

/// ∫ f dx from 0 to `end` by the tanh-sinh rule.
fn integral(end: f64, f: impl Fn(f64) -> f64) -> f64 {
    let term = |u: f64| {
        let share = 1.0 / (1.0 + (-PI * u.sinh()).exp());
        f(end * share) * end * share * (1.0 - share) * PI * u.cosh()
    };
    (-150..=150).map(|n| 0.02 * term(0.02 * f64::from(n))).sum()
}

#[test]
fn the_discontinuities_give_the_exact_susceptibilities() {
    let above = |z: f64| phi_imaginary(Complex64::new(z, 1e-30)).unwrap().value.im;
    let high = integral(2.429_169_169_31, |z| above(z).abs() * z.powf(0.75));
    assert_near(-3.75 / PI * high, G_2, 1e-11);
    let langer = |eta: f64| g_metastable((-eta.powf(-1.875)).into()).unwrap().value.im;
    assert_near(-1.875 / PI * integral(6.0, |eta| langer(eta) * eta.powf(2.75)), LOW_2, 1e-11);
}

#[test]
fn the_series_join_the_rational_function() {
    for degrees in (0..=96).chain(133..=180).map(f64::from) {
        let [inner, outer] = [-1e-14, 1e-14].map(|gap| regular(polar(6.1 + gap, degrees)).unwrap());
        assert_near(inner.value, outer.value, inner.error + outer.error);
        assert_near(inner.first, outer.first, inner.first_error + outer.first_error);
        assert_near(inner.second, outer.second, inner.second_error + outer.second_error);
    }
}

#[test]
fn the_derivatives_are_those_of_the_values() {
    for (function, x) in FUNCTIONS.iter().flat_map(|f| seeded(0.01, 30.0).map(move |x| (f, x))) {
        // A radial step crosses no cut.
        let step = x * 1e-6;
        if let [Ok(before), Ok(here), Ok(after)] = [x - step, x, x + step].map(function) {
            let scale = here.value.norm() / x.norm() + here.first.norm() + (here.second * x).norm();
            assert_near((after.value - before.value) / step / 2.0, here.first, 1e-6 * scale);
            let change = (after.first - before.first) / step / 2.0;
            assert_near(change * x, here.second * x, 1e-6 * scale);
        }
    }
}

#[test]
fn the_variables_name_one_function() {
    for xi in seeded(1e-3, 1e3).filter(|xi| xi.re > 0.0) {
        for (g, sign) in [(g_low(xi).unwrap(), 1.0), (g_high(xi).unwrap(), -1.0)] {
            let eta = xi.powf(-8.0 / 15.0) * sign;
            let found = phi(eta).unwrap();
            assert_near(found.value / (eta * eta), g.value, g.error + found.error / eta.norm_sqr());
        }
        let z = (Complex64::I * xi).powf(-8.0 / 15.0);
        let (found, g) = (phi_imaginary(z).unwrap(), g_high(xi).unwrap());
        assert_near(found.value / (z * z), g.value, g.error + found.error / z.norm_sqr());
    }
}

#[test]
fn the_stated_error_is_below_the_promise_up_to_the_edge() {
    let edge = polar(2.429_169_169_309_7, 132.0);
    let real = seeded(1e-9, 1e9).map(|x| x.re.into());
    for eta in seeded(1e-3, 6.0).chain(real).chain(seeded(1e-14, 0.1).map(|v| edge + v)) {
        if let Ok(found) = phi(eta) {
            assert!(found.error < 1e-11 * found.value.norm().max(1.0), "{found:?} at {eta}");
        } else {
            assert!((eta - edge).norm() < 1e-11, "{eta} was refused");
        }
    }
}

#[test]
fn the_equation_of_state_has_its_three_limits() {
    let ordered = equation_of_state(256.0, 0.0).unwrap();
    assert_near(ordered.magnetization, -2.0 * LOW_1, ordered.magnetization_error);
    let hot = equation_of_state(-16.0, 0.0).unwrap();
    assert_near(hot.susceptibility, -G_2 / 64.0, hot.susceptibility_error);
    let critical = equation_of_state(0.0, -32768.0).unwrap();
    assert_near(critical.magnetization, PHI_0 * 32.0 / 15.0, critical.magnetization_error);
    for point in seeded(0.01, 100.0) {
        let (m, h) = (point.re, point.im);
        let state = equation_of_state(m, h).unwrap();
        let g = if m > 0.0 { g_low } else { g_high }((h / m.abs().powf(1.875)).into()).unwrap();
        let error = state.free_energy_error + m * m * g.error;
        assert_near(state.free_energy, (g.value + m.abs().ln() / 4.0 / PI) * m * m, error);
        let error = state.magnetization_error + m.abs().powf(0.125) * g.first_error;
        assert_near(state.magnetization, -g.first * m.abs().powf(0.125), error);
    }
}

/// The error covers the truth, and is no wider than its size and the range of `f64` call for.
#[track_caller]
fn assert_resolved(found: impl Into<Complex64>, truth: impl Into<Complex64>, error: f64) {
    let truth = truth.into();
    assert_near(found, truth, error);
    assert!(0.0 < error && error < 1e-6 * truth.norm() + 1e-299, "{truth:e} ± {error:e}");
}

#[test]
fn extreme_arguments_follow_the_leading_power() {
    // The function is c(±x)^p, for these powers of ten.
    let laws: [(Function, f64, f64, f64, _); 7] = [
        (phi_imaginary, 1.0, -G_2, -1.75, 20..=307),
        (phi, 1.0, LOW_1, 0.125, 20..=307),
        (phi, -1.0, G_2, -1.75, 20..=307),
        (g_high, 1.0, PHI_0, 16.0 / 15.0, 40..=288),
        (g_low, -1.0, PHI_0, 16.0 / 15.0, 40..=288),
        (g_metastable, 1.0, PHI_0, 16.0 / 15.0, 40..=288),
        (g_high, 1.0, G_2, 2.0, -307..=-20),
    ];
    for (function, sign, c, p, decades) in laws {
        for x in decades.flat_map(|n| [0.0, 30.0].map(|degrees| polar(10f64.powi(n), degrees))) {
            let found = function(x * sign).unwrap();
            assert_resolved(found.value, x.powf(p) * c, found.error);
            assert_resolved(found.first, x.powf(p - 1.0) * c * p * sign, found.first_error);
            assert_resolved(found.second, x.powf(p - 2.0) * c * p * (p - 1.0), found.second_error);
        }
    }
    assert_eq!(regular(1e160.into()), Err(Error::NotFinite));
    assert_eq!(g_high(Complex64::new(f64::MAX, f64::MAX)), Err(Error::NotFinite));
}

#[test]
fn the_equation_of_state_scales_over_the_range_of_doubles() {
    for (m, h) in
        [(2.0, 0.0), (-2.0, 0.0), (8.0, 0.5), (-8.0, 0.5), (1.0, 1.0), (-1.0, 1.0), (0.0, 1.0)]
    {
        let plain = equation_of_state(m, h).unwrap();
        for n in -68..=62 {
            let unit = |power: i32| f64::from(power * n).exp2();
            let far = equation_of_state(m * unit(8), h * unit(15)).unwrap();
            let energy = plain.free_energy + m * m * unit(8).ln() / 4.0 / PI;
            let error = far.free_energy_error + plain.free_energy_error * unit(16);
            assert_resolved(far.free_energy, energy * unit(16), error);
            assert_resolved(
                far.magnetization,
                plain.magnetization * unit(1),
                far.magnetization_error,
            );
            let susceptibility = plain.susceptibility * unit(-14);
            assert_resolved(far.susceptibility, susceptibility, far.susceptibility_error);
        }
    }
    let weak = equation_of_state(-1e100, 1.0).unwrap();
    assert_resolved(weak.magnetization, -2e-175 * G_2, weak.magnetization_error);
}

#[test]
fn what_the_table_lacks_is_refused() {
    assert_eq!(phi(polar(7.0, -120.0)), Err(Error::FarShadow));
    assert_eq!(regular(polar(3.0, 132.0)), Err(Error::OnCutOfEta));
    assert_eq!(phi_imaginary(2.0.into()), Err(Error::OnCut));
    assert_eq!(phi_imaginary((-2.0).into()), Err(Error::PastFirstSheet));
    assert_eq!(g_high(Complex64::I), Err(Error::OnCut));
    assert_eq!(g_low(Complex64::I), Err(Error::OrderedStatesTie));
    assert_eq!(equation_of_state(0.0, 0.0), Err(Error::CriticalPoint));
    for function in FUNCTIONS {
        assert_eq!(function(f64::NAN.into()), Err(Error::NotFinite));
        for found in seeded(1e-150, 1e150).filter_map(|x| function(x * x).ok()) {
            assert!(found.value.is_finite() && found.error.is_finite(), "{found:?}");
        }
    }
}
