//! The paper's coefficients, from the parameters of either model.

use crate::model::ansatz::Ansatz;
use crate::model::resummed::{Forms, TERMS};
use crate::model::series::Series;
use serde::Serialize;
use std::sync::LazyLock;
use yanglee_dd::Dd;

/// The expansion of G(z) = Φ(z)/z² about the edge, in v = z − Z₀ up to v⁸, and in u = ξ² + ξ₀².
/// Each list goes by the power of v or u, from 0.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Expansion<T> {
    /// Z₀, Eq. (100).
    pub z0: T,
    /// ξ₀ = Z₀^(−15/8), Eq. (77).
    pub xi0: T,
    /// ĝ of Eq. (90), the analytic part in G = g + F⁽⁰⁾/(1 + αF⁽⁰⁾): Table III.
    pub g: Vec<T>,
    /// λ̂ of Eq. (84), the coupling in M = C_YL λ^(5/12), Eq. (85). λ̂₀ = 0.
    pub lambda: Vec<T>,
    /// α̂ of Eq. (84), the TT̄ coupling.
    pub alpha: Vec<T>,
    /// `a[k][l]` of G = b₀ v^(19/6) + Σ a_{k,l} v^(5k/6 + l), for k ≤ 5: Table IV.
    pub a: Vec<Vec<T>>,
    /// b₀, Eq. (102).
    pub b0: T,
    /// c_Ξ β(z), Eq. (103), in F⁽⁰⁾ = f_YL M² + c_Ξ β M^(38/5) + c_ΞΞ β² M^(66/5) + c_Ξ₈ δ M^(78/5).
    pub c_beta: Vec<T>,
    /// c_ΞΞ/c_Ξ², Eq. (104).
    pub c_xi_xi: T,
    /// c_Ξ₈ δ(z), Eq. (105).
    pub c_delta: Vec<T>,
    /// `g_u[k]` is G_k(u) of G = Σ G_k(u) u^(5k/6), for k ≤ 3 and up to u³: Eq. (108) and Eq. (109).
    pub g_u: Vec<Vec<T>>,
    /// λ as a series in u: 0, λ₁, λ₂, λ₃ of Eq. (110) and Eq. (111).
    pub lambda_u: Vec<T>,
}

impl<T> Expansion<T> {
    /// Applies `f` to every number, always in the same order.
    pub fn map<U>(&self, mut f: impl FnMut(&T) -> U) -> Expansion<U> {
        Expansion {
            z0: f(&self.z0),
            xi0: f(&self.xi0),
            g: self.g.iter().map(&mut f).collect(),
            lambda: self.lambda.iter().map(&mut f).collect(),
            alpha: self.alpha.iter().map(&mut f).collect(),
            a: self.a.iter().map(|row| row.iter().map(&mut f).collect()).collect(),
            b0: f(&self.b0),
            c_beta: self.c_beta.iter().map(&mut f).collect(),
            c_xi_xi: f(&self.c_xi_xi),
            c_delta: self.c_delta.iter().map(&mut f).collect(),
            g_u: self.g_u.iter().map(|row| row.iter().map(&mut f).collect()).collect(),
            lambda_u: self.lambda_u.iter().map(&mut f).collect(),
        }
    }

    /// Applies `f` to every number and its counterparts in `others`.
    pub fn zip<'a, S: Copy + 'a, U>(
        &self,
        others: impl IntoIterator<Item = &'a Expansion<S>>,
        mut f: impl FnMut(&T, Vec<S>) -> U,
    ) -> Expansion<U> {
        let listed = |other: &Expansion<S>| {
            let mut list = Vec::new();
            other.map(|&number| list.push(number));
            list.into_iter()
        };
        let mut others: Vec<_> = others.into_iter().map(listed).collect();
        self.map(|own| f(own, others.iter_mut().filter_map(Iterator::next).collect()))
    }
}

/// ln Γ(x) − ½ ln 2π, by Stirling's series at x + 100.
fn reduced_ln_gamma(x: Dd) -> Dd {
    const STIRLING: [(i64, i64); 7] =
        [(1, 12), (-1, 360), (1, 1260), (-1, 1680), (1, 1188), (-691, 360_360), (1, 156)];
    let y = x + 100.0;
    let tail: Dd = (0..).zip(STIRLING).map(|(n, (p, q))| Dd::ratio(p, q) / y.powi(2 * n + 1)).sum();
    (y - 0.5) * y.ln() - y + tail - (0..100).map(|n| x + f64::from(n)).product::<Dd>().ln()
}

/// C_YL = 2^(19/12) √π (Γ(3/5) Γ(4/5))^(5/12) / (5^(5/16) Γ(2/3) Γ(5/6)), Eq. (86).
pub fn c_yl() -> Dd {
    static VALUE: LazyLock<Dd> = LazyLock::new(|| {
        let ln_gamma = |p, q| reduced_ln_gamma(Dd::ratio(p, q)) + (Dd::PI * 2.0).ln() * 0.5;
        let above = Dd::LN_2 * Dd::ratio(19, 12)
            + Dd::PI.ln() * 0.5
            + (ln_gamma(3, 5) + ln_gamma(4, 5)) * Dd::ratio(5, 12);
        (above - Dd::from(5.0).ln() * Dd::ratio(5, 16) - ln_gamma(2, 3) - ln_gamma(5, 6)).exp()
    });
    *VALUE
}

/// f_YL = −√3/12, the vacuum energy of the Yang-Lee field theory over M².
pub fn f_yl() -> Dd {
    -Dd::from(3.0).sqrt() / 12.0
}

impl Expansion<Dd> {
    pub(crate) fn new(ansatz: &Ansatz, parameters: &[Dd]) -> Self {
        let Forms { linear: in_t, regular: g, inverse: s } = Forms::new(ansatz, parameters);
        let (z0, f, c) = (parameters[ansatz.edge_index()], f_yl(), c_yl());
        let c_to = |fifths| c.powf(Dd::ratio(fifths, 5));
        // F⁽⁰⁾ = 1/(S − α) = f M² + c_Ξ β M^(38/5) + X M^(66/5), X = c_ΞΞ β² + c_Ξ₈ δ M^(12/5).
        let bare =
            Series::from_fn(s.0.len(), |n| if n % 6 == 5 { Dd::ZERO } else { s.get(n) }).recip();
        let slope = bare.pick(0, 6, 8).scaled((f * c * c).recip()).pow(6, 5);
        let c_beta = bare.pick(14, 6, 5).times(&slope.pow(-19, 6)).scaled(c_to(-38));
        let squared = c_beta.times(&c_beta);
        let x = bare.pick(28, 6, 3).times(&slope.pow(-11, 2)).scaled(c_to(-66));
        let c_xi_xi = x.get(0) / squared.get(0);
        let c_delta = x.minus(&squared.scaled(c_xi_xi)).pick(1, 1, 2).times(&slope.recip());
        let lambda = Series([vec![Dd::ZERO], slope.0].concat());

        // z = (ξ₀² − u)^(−4/15), Eq. (79)
        let xi0 = z0.powf(Dd::ratio(-15, 8));
        let v = Series(vec![xi0 * xi0, -Dd::ONE]).pick(0, 1, 5).pow(-4, 15).pick(1, 1, 4);
        let in_u = |of_v: &Series| of_v.pick(0, 1, 4).of(&Series([&[Dd::ZERO], &v.0[..]].concat()));
        let a: Vec<_> = (0..6).map(|k| in_t.pick(5 * k, 6, (TERMS - 5 * k).div_ceil(6))).collect();
        Self {
            z0,
            xi0,
            g: g.0,
            alpha: s.pick(5, 6, 7).0,
            g_u: (0..4).zip(&a).map(|(k, row)| in_u(row).times(&v.pow(5 * k, 6)).0).collect(),
            a: a.into_iter().map(|row| row.0).collect(),
            b0: in_t.get(19),
            c_beta: c_beta.0,
            c_xi_xi,
            c_delta: c_delta.scaled(c_to(-12)).0,
            lambda_u: in_u(&lambda).0,
            lambda: lambda.0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::ansatz::ISOTROPIC;

    /// The paper's table of a_{k,l}, a row for each k. b₀ starts the last.
    const PRINTED: [&str; 6] = [
        "0.0928378351 0.1035665061 -0.0406336255 -0.1021530341 0.0231406896 -0.0183244972 \
         0.0426269803 0.0237701200 0.0032474000",
        "-0.2326384010 0.0598168387 0.0502778268 0.0095546595 0.0184911041 -0.0135214010 \
         0.0054321576 -0.0002697285",
        "0.0729439864 -0.0420846767 -0.0135928541 -0.0076813505 -0.0070095153 0.0173465826 -0.0088442156",
        "-0.0228716546 0.0205105351 0.0012416359 0.0222269546 -0.0314395832 0.0001177947",
        "0.0071714285 -0.0087246739 0.0012912732 -0.0081326053 0.0212048796",
        "0.0623126407 -0.0201278728 -0.0105062255 -0.0151031033 -0.036304106",
    ];

    #[test]
    fn the_papers_table_of_powers_gives_its_other_tables() {
        let ansatz = Ansatz::new(ISOTROPIC, 48);
        let mut rows = PRINTED.map(str::split_whitespace);
        let printed = ansatz.powers.iter().map(|power| rows[power.k as usize].next().unwrap());
        let parameters: Vec<Dd> =
            printed.chain(["2.4291691718"]).map(|c| c.parse().unwrap()).collect();
        let found = Expansion::new(&ansatz, &parameters);
        let agree = |ours: &[Dd], printed: &[f64], tolerance: f64| {
            for (ours, printed) in ours.iter().zip(printed) {
                assert!((ours.to_f64() - printed).abs() < tolerance, "{ours} against {printed}");
            }
        };
        agree(&found.g[4..], &[0.0622170621, -0.0427391325, 0.0367166751, 0.0120039152], 1e-9);
        agree(&found.lambda[1..], &[0.1720881869, -0.0530975348, -0.0432647893], 1e-9);
        agree(&found.lambda[7..], &[-0.0046983681, -0.0050775498], 1e-8);
        agree(&found.alpha, &[-1.3478038278, 0.0845043112, -0.1988535226, 0.1096925182], 3e-9);
        agree(&found.c_beta, &[0.01015847, 0.0070108, 0.009344, 0.006279, -0.00058], 2e-6);
        agree(&[found.c_xi_xi], &[7.69], 5e-3);
        agree(&found.c_delta, &[-0.00064, -0.00094], 5e-6);
        agree(&found.lambda_u, &[0.0, 3.10916], 2e-5);
        agree(&[found.xi0], &[0.18935060551], 1e-11);
        let inverse = Forms::new(&ansatz, &parameters).inverse;
        agree(&crate::model::resummed::TIED.map(|n| inverse.get(n - 5)), &[0.0; 7], 2e-9);
    }
}
