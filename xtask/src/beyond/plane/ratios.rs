//! Combinations that do not depend on the units of m and h.

use crate::beyond::budget::Measured;
use crate::report::Section;
use yanglee_dd::Dd;

/// `formula` of the inputs, with their errors added as if they conspired.
fn combined<const N: usize>(inputs: [Measured; N], formula: impl Fn([Dd; N]) -> Dd) -> Measured {
    let values = inputs.map(|input| input.value);
    let mut found = Measured { value: formula(values), parts: [0.0; 4] };
    for (index, input) in inputs.iter().enumerate() {
        for (total, part) in found.parts.iter_mut().zip(input.parts) {
            let mut moved = values;
            moved[index] += part;
            *total += (formula(moved) - found.value).to_f64().abs();
        }
    }
    found
}

/// The series hold G and G̃ by power of ξ.
pub fn write(z0: &Measured, phi0: &Measured, [g, low]: [&[Measured]; 2], section: &mut Section) {
    // χₙ = −n! Gₙ, and the magnetization is −G̃₁ below T_c and −(16/15) Φ₀ h^(1/15) at T_c.
    let sixth = |g2: Dd, g4: Dd, g6: Dd| g6 * g2 / (g4 * g4) * 2.5;
    let edge = combined([*z0, *phi0, g[2]], |[z0, phi0, g2]| {
        z0 * (phi0 * 8.0 / (g2 * 15.0)).powf(Dd::ratio(4, 7))
    });
    let rows = [
        ("Γ⁺/Γ⁻ = G₂/G̃₂", combined([g[2], low[2]], |[high, low]| high / low)),
        ("R_c = −G₂/πG̃₁²", combined([g[2], low[1]], |[g2, s]| -g2 / (Dd::PI * s * s))),
        (
            "R_χ = 2G₂G̃₁¹⁴/(16Φ₀/15)¹⁵",
            combined([g[2], low[1], *phi0], |[g2, s, phi0]| {
                g2 * 2.0 * s.powi(14) / (phi0 * Dd::ratio(16, 15)).powi(15)
            }),
        ),
        (
            "R₄⁺ = −3G₄G̃₁²/G₂³",
            combined([g[2], g[4], low[1]], |[g2, g4, s]| g4 * -3.0 * s * s / g2.powi(3)),
        ),
        (
            "R₃⁻ = −3G̃₃G̃₁/2G̃₂²",
            combined([low[1], low[2], low[3]], |[s, g2, g3]| g3 * s * -1.5 / (g2 * g2)),
        ),
        ("r₆ = 10 − 5G₆G₂/2G₄²", combined([g[2], g[4], g[6]], |[a, b, c]| 10.0 - sixth(a, b, c))),
        (
            "r₈ = 280 − 140G₆G₂/G₄² + 35G₈G₂²/3G₄³",
            combined([g[2], g[4], g[6], g[8]], |[a, b, c, d]| {
                280.0 - sixth(a, b, c) * 56.0 + d * a * a / b.powi(3) * Dd::ratio(35, 3)
            }),
        ),
        (
            "g₄ in units of the mass gap, 6G₄/G₂²",
            combined([g[2], g[4]], |[a, b]| b * 6.0 / (a * a)),
        ),
        ("the edge in universal units, Z₀ (8Φ₀/15G₂)^(4/7)", edge),
    ];
    let rows = rows.map(|(name, ratio)| ratio.row(name));
    section.table("ratios", "From the coefficients above.", &Measured::COLUMNS, rows).comparisons(
        "universal_edge",
        "Beside the value that V. Skokov quotes.",
        [edge.beside("the edge in universal units", "1.32504(2)")],
    );
}
