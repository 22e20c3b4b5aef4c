//! The scaling function in each of its variables.

use crate::jet::Jet;
use crate::table::{TABLE, inside, series};
use crate::{Error, Evaluation};
use num_complex::Complex64;
use std::f64::consts::PI;

/// The argument of the upper Yang-Lee cut, on which η = z e^(11πi/15).
const CUT: f64 = 11.0 * PI / 15.0;
/// The argument of η on the Langer cut, and the largest argument of z.
const LANGER: f64 = 8.0 * PI / 15.0;
/// A point meant for the Langer cut may miss it by this angle.
const ANGLE_ROUNDING: f64 = 1e-12;
/// The factor of m² ln |m| in the free energy.
pub(crate) const LOGARITHM: Complex64 = Complex64::new(0.25 / PI, 0.0);

fn finite(x: Complex64) -> Result<Complex64, Error> {
    // A negative zero would put the negative axis at −π.
    if x.l1_norm().is_finite() {
        Ok(Complex64::new(x.re, x.im + 0.0))
    } else {
        Err(Error::NotFinite)
    }
}

/// |η|, unless rounding would choose the side of a Yang-Lee cut.
fn off_cut(eta: Complex64) -> Result<f64, Error> {
    let size = finite(eta)?.norm();
    let is_on_cut = size > TABLE.edge[0] && (eta.arg().abs() - CUT).abs() < 4.0 * f64::EPSILON;
    if is_on_cut { Err(Error::OnCutOfEta) } else { Ok(size) }
}

fn principal_power(x: Complex64, p: f64) -> Jet {
    Jet::power(x, p, x.powf(p))
}

/// Φ̃(η) for |η| up to the table's radius.
pub(crate) fn regular_inside(eta: Complex64) -> Jet {
    let back = Complex64::cis(-CUT);
    Jet::reflected(eta, |eta| inside(eta * back).turned(back))
}

/// x²G(ξ) from the series of G, at ξ = `phase`·`base`^(−15/8), where `base` is ±x. The first power
/// of ξ is joined to x², since apart they leave the range of `f64` long before their product does.
fn far_series(coefficients: &[[f64; 2]], x: Complex64, base: Complex64, phase: Complex64) -> Jet {
    let order = coefficients.iter().take_while(|&&term| term == [0.0; 2]).count();
    let power = |p: f64, factor: Complex64| Jet::power(x, p, base.powf(p) * factor);
    let xi = power(-15.0 / 8.0, phase);
    let leading = power(2.0 - 15.0 / 8.0 * order as f64, phase.powu(order as u32));
    series(&coefficients[order..], xi.value()).of(xi) * leading
}

/// η²G past the table's radius, and the ±η whose power is ξ. Then Φ̃ = η²G + η² ln(±η)/4π.
fn outside(eta: Complex64) -> Result<(Jet, Complex64), Error> {
    let (coefficients, sign) = match eta.arg().abs() {
        angle if angle <= LANGER + ANGLE_ROUNDING => (TABLE.low, 1.0),
        angle if angle > CUT => (TABLE.high, -1.0),
        _ => return Err(Error::FarShadow),
    };
    Ok((far_series(coefficients, eta, eta * sign, Complex64::ONE), eta * sign))
}

/// x² ln x/4π, where the logarithm has the value `log`.
fn logarithmic(x: Complex64, log: Complex64) -> Jet {
    Jet::exact([x * x * log, x * (log * 2.0 + 1.0), log * 2.0 + 3.0]) * LOGARITHM
}

/// Φ̃(η) = Φ(η) + η² ln η²/8π = Σ Φₙ ηⁿ, Eq. (20). It is analytic but for the Yang-Lee cuts, which
/// start at |η| = Z₀ and run out at arg η = ±132°.
pub fn regular(eta: Complex64) -> Result<Evaluation, Error> {
    if off_cut(eta)? <= TABLE.radius {
        return regular_inside(eta).finished();
    }
    let (rest, signed) = outside(eta)?;
    (rest + logarithmic(eta, signed.ln())).finished()
}

/// Φ(η) of Eq. (18), with the principal ln η². At η = 0 its second derivative is infinite.
pub fn phi(eta: Complex64) -> Result<Evaluation, Error> {
    let size = off_cut(eta)?;
    if size == 0.0 {
        return Ok(Evaluation { second: f64::INFINITY.into(), ..regular(eta)? });
    }
    // ln η²/2 is the logarithm of whichever of ±η lies on the right, or else above.
    let is_right = eta.re > 0.0 || eta.re == 0.0 && eta.im > 0.0;
    let right = if is_right { eta } else { -eta };
    if size <= TABLE.radius {
        return (regular_inside(eta) + logarithmic(eta, right.ln()) * -Complex64::ONE).finished();
    }
    // The logarithms cancel but for a multiple of iπ, and so must not be rounded.
    let (rest, signed) = outside(eta)?;
    let half_turns = ((signed.arg() - right.arg()) / PI).round();
    (rest + Jet::square(eta, Complex64::new(0.0, half_turns / 4.0))).finished()
}

/// Φ(z) for |z| up to the table's radius.
fn imaginary_inside(z: Complex64) -> Result<Jet, Error> {
    if z.im == 0.0 && z.re < TABLE.edge[0] {
        return Err(Error::OnCut);
    }
    let turn = Complex64::cis(CUT);
    Ok(Jet::reflected(z, |z| {
        // Turning z to η and back would round away the side of the cut.
        let is_above = z.arg() < PI - CUT;
        let regular = if is_above { inside(z) } else { regular_inside(z * turn).turned(turn) };
        let log = z.ln() + Complex64::I * (CUT - PI);
        regular * (turn * turn).conj() + logarithmic(z, log) * -Complex64::ONE
    }))
}

/// Φ(z) = z² G_high(−i z^(−15/8)), the scaling function in an imaginary field: Eq. (75). It is cut
/// along the real axis below the edge Z₀.
pub fn phi_imaginary(z: Complex64) -> Result<Evaluation, Error> {
    if finite(z)? == Complex64::ZERO {
        return Err(Error::BranchPoint);
    }
    if z.arg().abs() >= LANGER {
        return Err(Error::PastFirstSheet);
    }
    if z.norm() <= TABLE.radius {
        return imaginary_inside(z)?.finished();
    }
    far_series(TABLE.high, z, z, -Complex64::I).finished()
}

fn is_small(xi: Complex64) -> bool {
    xi.norm() < TABLE.radius.powf(-15.0 / 8.0)
}

/// G_high(ξ), above T_c. It is even, and cut along the imaginary axis beyond ±iξ₀.
pub fn g_high(xi: Complex64) -> Result<Evaluation, Error> {
    if is_small(finite(xi)?) {
        return series(TABLE.high, xi).finished();
    }
    let turn = if xi.im > 0.0 { -Complex64::I } else { Complex64::I };
    // Derivatives of z⁻² by z would overflow, so it is taken as a power of ξ.
    let [z, scale] = [-8.0 / 15.0, 16.0 / 15.0].map(|p| principal_power(xi * turn, p).turned(turn));
    let g = imaginary_inside(z.value())?.of(z) * scale;
    if xi.im == 0.0 { Jet::reflected(xi, |_| g) } else { g }.finished()
}

fn continued_low(xi: Complex64) -> Jet {
    if is_small(xi) {
        return series(TABLE.low, xi);
    }
    let [eta, scale] = [-8.0 / 15.0, 16.0 / 15.0].map(|p| principal_power(xi, p));
    regular_inside(eta.value()).of(eta) * scale + Jet::log(xi, xi.ln()) * (LOGARITHM * 8.0 / 15.0)
}

/// G_low(ξ) in the stable state below T_c. It is even, and cut along the whole imaginary axis.
/// At ξ = 0 the derivatives are those from ξ > 0.
pub fn g_low(xi: Complex64) -> Result<Evaluation, Error> {
    if finite(xi)?.re == 0.0 && xi.im != 0.0 {
        return Err(Error::OrderedStatesTie);
    }
    let sign = if xi.re < 0.0 { -Complex64::ONE } else { Complex64::ONE };
    continued_low(xi * sign).turned(sign).finished()
}

/// G_low(ξ), continued from ξ > 0 to |arg ξ| ≤ π. Past the imaginary axis the state is metastable.
/// A negative ξ, on the Langer cut, has arg ξ = +π.
pub fn g_metastable(xi: Complex64) -> Result<Evaluation, Error> {
    continued_low(finite(xi)?).finished()
}
