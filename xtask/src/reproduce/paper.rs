//! The numbers of the paper, as printed. They are for comparison: no result is computed from them.

use anyhow::Result;
use yanglee_table::DataPoint;

/// Eq. (100).
pub const Z0: &str = "2.4291691718(2)";
/// Eq. (94).
pub const Z0_INITIAL: &str = "2.429169172";
/// Eq. (101).
pub const XI0: &str = "0.18935060551(3)";

/// The symbol, its name in `ising_series::Summary`, the digits printed, and a unit of the last.
pub const CONSTANTS: [(&str, &str, &str, f64); 3] = [
    ("Cl₂(π/3)", "clausen", "1.0149416064096536", 1e-16),
    ("G̃₁", "G_low_1", "-1.357838341706595", 1e-15),
    ("C_H", "C_H", "0.825075494181738", 1e-15),
];

/// Table I: G₂, G₄, … G₁₀.
pub const G_HIGH: [&str; 5] =
    ["-1.84522807823(1)", "8.3337117508(1)", "-95.16897(3)", "1457.62(3)", "-25891(2)"];

/// Table II: the largest error of the fit in each ring Δᵢ.
pub const RING_ERRORS: [f64; 10] =
    [1.1e-10, 4.3e-11, 1.8e-8, 3.0e-7, 1.8e-6, 1.6e-5, 1.2e-4, 6.5e-4, 3.1e-3, 1.3e-2];

/// Table III: ĝₖ from k = 0.
pub const G_HAT: &str = "0.0928378351 0.1035665061 -0.0406336255 -0.1021530341 0.0622170621 \
                         -0.0427391325 0.0367166751 0.0120039152 -0.0179189367";
/// Table III: λ̂ₖ from k = 1.
pub const LAMBDA_HAT: &str = "0.1720881869 -0.0530975348 -0.0432647893 -0.0060926724 \
                              0.0015477546 -0.0026569648 -0.0046983681 -0.0050775498";
/// Table III: α̂ₖ from k = 0.
pub const ALPHA_HAT: &str = "-1.3478038278 0.0845043112 -0.1988535226 0.1096925182 0.0588155481 \
                             -0.0907062356 0.0650203209";

/// Table IV: a_{k,l}, a row for each l from 0, with k from 0 along it.
pub const A_KL: [&str; 9] = [
    "0.0928378351 -0.2326384010 0.0729439864 -0.0228716546 0.0071714285 -0.0201278728",
    "0.1035665061 0.0598168387 -0.0420846767 0.0205105351 -0.0087246739 -0.0105062255",
    "-0.0406336255 0.0502778268 -0.0135928541 0.0012416359 0.0012912732 -0.0151031033",
    "-0.1021530341 0.0095546595 -0.0076813505 0.0222269546 -0.0081326053 -0.036304106",
    "0.0231406896 0.0184911041 -0.0070095153 -0.0314395832 0.0212048796",
    "-0.0183244972 -0.0135214010 0.0173465826 0.0001177947",
    "0.0426269803 0.0054321576 -0.0088442156",
    "0.0237701200 -0.0002697285",
    "0.0032474000",
];
/// Eq. (102).
pub const B0: &str = "0.0623126407";

/// Eq. (103): c_Ξ β(z) by power of v.
pub const C_XI_BETA: &str = "0.01015847 0.0070108 0.009344 0.006279 -0.00058";
/// Eq. (104): c_ΞΞ/c_Ξ².
pub const C_XI_XI: &str = "7.69";
/// Eq. (105): c_Ξ₈ δ(z) by power of v.
pub const C_XI8_DELTA: &str = "-0.00064 -0.00094";

/// Eq. (109): G₀(u) to G₃(u), each by power of u.
pub const G_OF_U: [&str; 4] =
    ["0.09284 1.871 19.8 -371", "-2.5947 -26.154 -172", "9.076 171.35 2091", "-31.75 -878.7"];
/// Eq. (111): λ₁ and λ₂, the coefficients of λ in powers of u.
pub const LAMBDA_OF_U: &str = "3.10916(2) 37.6(8)";

/// ĝ₀, λ₁, λ₂ and α̂₀ of Xu and Zamolodchikov.
pub const FIELD_THEORY: [&str; 4] = ["0.092746", "3.089±0.008", "38.4±1.6", "-1.32±0.05"];

/// The slope, constant and correction of Eq. (98), and the a₁,₀ of Eq. (106).
pub const EXPONENT_FIT: [&str; 4] = ["-0.1650", "-1.204", "0.2197", "-0.236"];
/// 5.010/6, "to within 0.2%".
pub const EXPONENT: &str = "0.8350(17)";

/// The stated errors of the appendix, for k ≤ 50 and for all points.
pub const APPENDIX_ERRORS: [f64; 2] = [1.87e-10, 2e-10];

/// The appendix: Φ at k = 1 to 75, with j = 0 to 3 within each k.
pub fn appendix() -> Result<Vec<DataPoint>> {
    Ok(yanglee_table::parse_points(include_str!("../../../data/appendix.csv"))?)
}
