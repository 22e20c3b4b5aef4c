//! Published numbers that have no closed form.
//!
//! They come from the paper, which takes the susceptibility from Chan, Guttmann, Nickel and Perk
//! (CGNP), and from J. Kent-Dobias's collection at `github.com/kentdobias/ising_scaling`.

use crate::series::Series;
use crate::{Corrections, Lattice};
use yanglee_dd::{Cdd, Dd};

/// A published coefficient of a scaling function.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Published {
    /// The power of ξ.
    pub power: usize,
    /// The value.
    pub value: Dd,
    /// The stated error, or the rounding of the value.
    pub error: f64,
}

fn decimal(text: &str) -> Dd {
    text.parse().expect("a decimal literal")
}

fn decimals(text: &str) -> Vec<Dd> {
    text.split_whitespace().map(decimal).collect()
}

fn table(rows: &[(usize, &str, f64)]) -> Vec<Published> {
    rows.iter()
        .map(|&(power, text, error)| Published { power, value: decimal(text), error })
        .collect()
}

/// G₂ to G₁₀ in G_high = G₂ξ² + G₄ξ⁴ + …, Eq. (15) and Table I.
///
/// G₈ and G₁₀ are off by more than their stated errors: by 0.09 and by 22.
pub fn g_high() -> Vec<Published> {
    table(&[
        (2, "-1.8452280782328383543224451111407266", 1e-30),
        (4, "8.3337117508", 1e-10),
        (6, "-95.16897", 3e-5),
        (8, "1457.62", 0.03),
        (10, "-25891", 2.0),
    ])
}

/// G̃₁ to G̃₄ in G_low = G̃₁ξ + G̃₂ξ² + …, Eq. (16).
pub fn g_low() -> Vec<Published> {
    table(&[
        (1, "-1.3578383417065954955689404918115757", 1e-30),
        (2, "-0.048953289720274595831520781527700934", 1e-30),
        (3, "0.038863932", 3e-9),
        (4, "-0.068362119", 2e-9),
    ])
}

/// G_high(ξ) from [`g_high`]. The first omitted term is about 5·10⁵ ξ¹².
pub fn g_high_series(xi: Cdd) -> Cdd {
    g_high().iter().map(|term| xi.powi(term.power as i32) * term.value).sum()
}

/// C₀ = −2 C_H² G₂/C_τ^(7/4), the amplitude in χ ≈ C₀ τ^(−7/4), Eq. (47).
pub fn susceptibility_amplitude(lattice: Lattice) -> Result<Dd, crate::Error> {
    let scale = lattice.c_h()?.powi(2) / lattice.c_tau()?.powf(Dd::ratio(7, 4));
    Ok(-scale * g_high()[0].value * 2.0)
}

/// CGNP's ΔF/k^(1/4) = c₆τ⁶ + c₈τ⁸ + c₁₀τ¹⁰ on the triangular lattice, from τ⁰ on:
/// Eq. (51) and Eq. (52).
pub fn reduced_delta_f() -> Vec<Dd> {
    let mut terms = vec![Dd::ZERO; 11];
    terms[6] = decimal("-0.1774838832948664");
    terms[8] = -Dd::ratio(1, 102400) - Dd::ratio(403, 400) * terms[6];
    terms[10] = decimal("-0.1488704025260859");
    terms
}

impl Corrections {
    /// The paper's values for the triangular lattice: Eqs. (53) to (58), with the first term of
    /// Eq. (56) rebuilt from ΔF. They limit Φ to about 5·10⁻¹¹ at τ = 0.024 and 10⁻⁹ at τ = 0.048.
    pub fn paper() -> Self {
        let lattice = Lattice::Triangular;
        let times = |factor: Dd, terms: &[Dd]| terms.iter().map(|&term| term * factor).collect();
        // The paper keeps f_sub's first term through τ^(17/4 + 2), that is ΔF through τ⁸.
        let root = Series::<Dd>::from_whole(&[1, 0, 1], 9).pow(1, 2);
        let fourth_root_of_k = (&root + &Series::from_whole(&[0, 1], 9)).pow(1, 2);
        let delta_f = &fourth_root_of_k * &Series(reduced_delta_f());
        let c0 = susceptibility_amplitude(lattice).expect("the triangular lattice has C_τ and C_H");
        let b = decimals("1 0.5 0.122460779 9.228424771 -4.710909908 6.54812548");
        Self {
            mass: times(decimal("-0.01047478006"), &b),
            field: decimals("0.00129"),
            regular: decimals(
                "0.02478055826 0.02444328450 0.01102511536 -0.001283871801 -0.07567570347 -0.03469707085",
            ),
            irrelevant: times(-c0.ldexp(-1), &delta_f.0),
            log_squared: times(decimal("-0.0041507859"), &decimals("0 0 0 0 1 0.5 -0.8222691101")),
            ..Self::none(lattice)
        }
    }
}
