//! The fitted coefficients: the paper's Tables III and IV, and those in its text.

use super::paper;
use super::study::Study;
use crate::report::{Comparison, Section, subscript};
use ylcft_fit::Estimate;

/// The printed coefficients of a series, from the power `first` on, beside ours.
fn series(
    name: impl Fn(usize) -> String,
    first: usize,
    printed: &str,
    ours: &[Estimate],
) -> Vec<Comparison> {
    let row = |(n, printed)| one(&name(n), printed, &ours[n]);
    (first..).zip(printed.split_whitespace()).map(row).collect()
}

fn one(name: &str, printed: &str, ours: &Estimate) -> Comparison {
    Comparison::new(name, printed, ours.value, ours.error)
}

/// The symbol with each subscript.
fn indexed(symbol: &str) -> impl Fn(usize) -> String {
    move |n| subscript(symbol, n)
}

/// ĝ, λ̂ and α̂.
fn couplings(study: &Study) -> [Vec<Comparison>; 3] {
    let ours = &study.results;
    [
        series(indexed("ĝ"), 0, paper::G_HAT, &ours.g),
        series(indexed("λ̂"), 1, paper::LAMBDA_HAT, &ours.lambda),
        series(indexed("α̂"), 0, paper::ALPHA_HAT, &ours.alpha),
    ]
}

/// The edge and the leading couplings.
pub fn headline(study: &Study) -> Vec<Comparison> {
    let (ours, [g, lambda, alpha]) = (&study.results, couplings(study));
    let edge = [one("Z₀", paper::Z0, &ours.z0), one("ξ₀", paper::XI0, &ours.xi0)];
    [&edge, &g[..2], &lambda[..2], &alpha[..1]].concat()
}

pub fn write(study: &Study, section: &mut Section) {
    let ours = &study.results;
    section.text(
        "With v = z − Z₀, G = g + F⁽⁰⁾/(1 + αF⁽⁰⁾) and F⁽⁰⁾ = f_YL C_YL² λ^(5/6) + …, where g, λ \
         and α are series in v. The powers of v lie so close together that quite different \
         coefficients give the same curve to 1e-10. The paper prints ten decimals so that its \
         curve can be evaluated, and warns that its higher coefficients are unreliable.",
    );
    section.comparisons("table_3", "Table III: ĝ, λ̂ and α̂.", couplings(study).concat());

    let a = paper::A_KL.iter().enumerate().flat_map(|(l, printed)| {
        let row = move |(k, printed): (usize, _)| {
            one(&(subscript("a", k) + &subscript(",", l)), printed, &ours.a[k][l])
        };
        printed.split_whitespace().enumerate().map(row)
    });
    let caption = "Table IV and b₀: G = b₀ v^(19/6) + Σ aₖ,ₗ v^(5k/6 + l).";
    section.comparisons("table_4", caption, a.chain([one("b₀", paper::B0, &ours.b0)]));

    let rows = [
        series(|n| format!("c_Ξ β, v^{n}"), 0, paper::C_XI_BETA, &ours.c_beta),
        vec![one("c_ΞΞ/c_Ξ²", paper::C_XI_XI, &ours.c_xi_xi)],
        series(|n| format!("c_Ξ₈ δ, v^{n}"), 0, paper::C_XI8_DELTA, &ours.c_delta),
    ];
    let caption = "The higher irrelevant couplings, which the paper gives as orders of magnitude.";
    section.comparisons("irrelevant", caption, rows.concat());

    let g_of_u =
        paper::G_OF_U.iter().zip(&ours.g_u).enumerate().flat_map(|(k, (printed, ours))| {
            series(|n| format!("{}(u), u^{n}", indexed("G")(k)), 0, printed, ours)
        });
    let lambda = series(indexed("λ"), 1, paper::LAMBDA_OF_U, &ours.lambda_u);
    let caption = "The expansion in u = ξ² + ξ₀²: G = Σ Gₖ(u) u^(5k/6) and λ = λ₁u + λ₂u² + ….";
    section.comparisons("in_u", caption, g_of_u.chain(lambda));

    let [f0, lambda1, lambda2, alpha0] = paper::FIELD_THEORY;
    let rows = [
        one("ĝ₀", f0, &ours.g[0]),
        one("λ₁", lambda1, &ours.lambda_u[1]),
        one("λ₂", lambda2, &ours.lambda_u[2]),
        one("α̂₀", alpha0, &ours.alpha[0]),
    ];
    let caption = "The field theory values of Xu and Zamolodchikov, as the paper quotes them.";
    section.comparisons("field_theory", caption, rows);
}
