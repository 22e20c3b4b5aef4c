//! The TT̄-resummed form G = g + F⁽⁰⁾/(1 + αF⁽⁰⁾) of Eq. (88), Eq. (89) and Eq. (92), as
//! conditions on the series.
//!
//! It says that S = 1/(G − g) = α + 1/F⁽⁰⁾ has only the powers v^(n/6) with n in
//! {−5, 0, 9, 23, 34} + 6ℕ. The absence of n = 14, 20, 26, … defines ĝ₄, ĝ₅, ĝ₆, …, and that of seven
//! more powers ties seven a_{k,l} to the lower ones. In ĝ, λ̂ and α̂ the fit has a curved valley as
//! narrow as the noise, in which Levenberg-Marquardt stalls. In the a_{k,l} that valley is straight.

use crate::model::ansatz::Ansatz;
use crate::model::series::Series;
use yanglee_dd::Dd;

/// G is expanded in t = v^(1/6), up to v⁸.
pub(crate) const TERMS: usize = 49;
/// The powers of t in G whose coefficients follow from the lower ones.
pub(crate) const TIED: [usize; 7] = [15, 20, 21, 26, 27, 32, 38];

/// One function in both forms.
pub(crate) struct Forms {
    /// G, as a series in t.
    pub linear: Series,
    /// g, as a series in v.
    pub regular: Series,
    /// t⁵·S, as a series in t. Its coefficient n − 5 is the first to feel that of tⁿ in G.
    pub inverse: Series,
}

/// A linear equation for the c.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub factors: Vec<Dd>,
    pub value: Dd,
}

impl Forms {
    pub fn new(ansatz: &Ansatz, parameters: &[Dd]) -> Self {
        let mut linear = Series(vec![Dd::ZERO; TERMS]);
        for (power, &c) in ansatz.powers.iter().zip(parameters) {
            if let Some(entry) = linear.0.get_mut(power.sixths() as usize) {
                *entry = c;
            }
        }
        // Invert F/t⁵ term by term. Its integer powers of v are those that leave none in t¹⁰·S.
        let (mut regular, mut singular) = (linear.pick(0, 6, 9), linear.pick(5, 1, TERMS - 5).0);
        let mut inverse = vec![singular[0].recip()];
        for n in 1..singular.len() {
            let known: Dd = (1..n).map(|j| singular[j] * inverse[n - j]).sum();
            if n % 6 == 1 {
                singular[n] = -known * singular[0];
                regular.0[n.div_ceil(6)] -= singular[n];
            }
            inverse.push(-(known + singular[n] * inverse[0]) * inverse[0]);
        }
        Self { linear, regular, inverse: Series(inverse) }
    }

    /// The seven conditions, linearised here. In each, the tied coefficient has the factor 1.
    pub fn conditions(&self, ansatz: &Ansatz) -> Vec<Condition> {
        // δS = −S² (δG − δg), where δg cancels the change of the powers that define it.
        let leading = self.linear.get(5);
        let square = self.inverse.times(&self.inverse).scaled(leading * leading);
        let condition = |tied: usize| {
            let mut by_power = vec![Dd::ZERO; TERMS];
            (5..=tied).for_each(|n| by_power[n] = square.get(tied - n));
            for regular in (6..tied).step_by(6).rev() {
                let share = by_power[regular];
                (5..=regular).for_each(|n| by_power[n] -= share * square.get(regular - n));
            }
            let here: Dd = by_power.iter().zip(&self.linear.0).map(|(&f, &c)| f * c).sum();
            let factor = |index| by_power.get(ansatz.sixths(index) as usize).copied();
            Condition {
                factors: (0..ansatz.edge_index())
                    .map(|index| factor(index).unwrap_or_default())
                    .collect(),
                value: here + self.inverse.get(tied - 5) * leading * leading,
            }
        };
        TIED.into_iter().map(condition).collect()
    }
}
