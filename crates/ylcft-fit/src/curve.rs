//! The fitted function, with what is needed to carry errors into it and out of it.

use crate::model::ansatz::Ansatz;
use crate::model::datum::{Datum, Sheet};
use crate::model::expansion::Expansion;
use crate::search::marquardt::State;
use crate::uncertainty::{Estimate, Uncertainty};
use yanglee_dd::{Cdd, Dd};

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    ansatz: Ansatz,
    parameters: Vec<Dd>,
    samples: Vec<Datum>,
    uncertainty: Uncertainty,
    /// Every coefficient, and its derivatives by the parameters.
    coefficients: Expansion<(Dd, Vec<Dd>)>,
}

impl Curve {
    pub fn new(state: &State, uncertainty: Uncertainty, samples: &[Datum]) -> Self {
        let (ansatz, parameters) = (state.ansatz.clone(), state.problem.parameters.clone());
        // A difference in double-double gives 16-digit derivatives.
        let shift = |index: usize| 1e-16 * parameters[index].to_f64().abs().max(1e-3);
        let moved = |index: usize| {
            let mut moved = parameters.clone();
            moved[index] += shift(index);
            Expansion::new(&ansatz, &moved)
        };
        let moved: Vec<_> = (0..ansatz.len()).map(moved).collect();
        let coefficients = Expansion::new(&ansatz, &parameters).zip(&moved, |&value, moved| {
            (value, (0..moved.len()).map(|index| (moved[index] - value) / shift(index)).collect())
        });
        Self { ansatz, parameters, samples: samples.to_vec(), uncertainty, coefficients }
    }

    /// Every coefficient with its error.
    pub fn estimates(&self) -> Expansion<Estimate> {
        self.coefficients.map(|(value, slopes)| self.uncertainty.estimate(*value, |i| slopes[i]))
    }

    pub fn phi(&self, z: Cdd, sheet: Sheet) -> Option<Cdd> {
        self.ansatz.value(&self.parameters, z, sheet).map(|g| g * z * z)
    }

    pub fn phi_error(&self, z: Cdd, sheet: Sheet) -> Option<f64> {
        let gradient = self.ansatz.gradient(&self.parameters, z, sheet)?;
        let real = self.uncertainty.estimate(Dd::ZERO, |index| gradient[index].re);
        let imaginary = self.uncertainty.estimate(Dd::ZERO, |index| gradient[index].im);
        Some(real.error.hypot(imaginary.error) * z.norm().powi(2))
    }

    /// The linear response of the coefficients to a change of G at each sample.
    pub fn response(&self, change: impl Fn(&Datum) -> Cdd) -> Expansion<f64> {
        let mut force = vec![Dd::ZERO; self.ansatz.len()];
        for sample in &self.samples {
            // The weight is rounded as in the fit: the sum cancels to many digits.
            let weight = sample.sigma.recip();
            let pull = change(sample) * weight * weight;
            let gradient = self.ansatz.gradient(&self.parameters, sample.x, sample.sheet);
            for (force, slope) in force.iter_mut().zip(gradient.unwrap_or_default()) {
                *force += slope.re * pull.re + slope.im * pull.im;
            }
        }
        let moves = self.uncertainty.displacement(&force);
        self.coefficients.map(|(_, slopes)| {
            moves.iter().map(|&(index, change)| slopes[index] * change).sum::<Dd>().to_f64()
        })
    }
}
