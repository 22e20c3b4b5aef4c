//! A user's own array of face weights.

use crate::failure::{Failure, Result};
use ctm_core::{Options, Solver, Weights};
use serde::Deserialize;
use serde_json::{Value, json};
use yanglee_dd::{Cdd, Dd};

/// Weights that a symmetry relates may differ by this share, as those computed in floats do.
const ROUNDING: f64 = 1e-14;

#[derive(Deserialize)]
pub struct FaceWeights {
    /// The value of the spin at each index of the array.
    pub spins: Vec<Dd>,
    /// The axes of the array: 4 for the square lattice, 3 for the triangular.
    corners: usize,
    /// The array, in row-major order.
    values: Vec<Cdd>,
}

impl FaceWeights {
    fn at(&self, face: impl Iterator<Item = usize>) -> Cdd {
        self.values[face.fold(0, |index, spin| index * self.spins.len() + spin)]
    }

    /// The mean over the face's rotations and reflections if they agree to rounding. If not, the
    /// weight as given, for the solver to refuse with its reason.
    fn symmetric<const N: usize>(&self, face: [usize; N]) -> Cdd {
        let turned = |turn: usize| (0..N).map(move |corner| face[(corner + turn) % N]);
        let images =
            || (0..N).flat_map(|turn| [self.at(turned(turn)), self.at(turned(turn).rev())]);
        let given = self.at(turned(0));
        let mean = given + images().map(|image| image - given).sum::<Cdd>() / (2 * N) as f64;
        let agree = images().all(|image| (image - mean).norm() <= ROUNDING * mean.norm());
        if agree { mean } else { given }
    }

    pub fn solve(&self, options: Options) -> Result<Value> {
        let spins = self.spins.len();
        let weights = match self.corners {
            3 if self.values.len() == spins.pow(3) => {
                Weights::triangular(spins, |face| self.symmetric(face))
            }
            4 if self.values.len() == spins.pow(4) => {
                Weights::square(spins, |face| self.symmetric(face))
            }
            _ => return Err(Failure::input("spins must have one value for each index of weights")),
        };
        let solution = Solver::new(options).solve(&weights?)?;
        let found = solution.observables.expect("the options of a point ask for observables");
        let values: Vec<f64> = self.spins.iter().map(|spin| spin.to_f64()).collect();
        let (magnetization, magnetization_error) = found.mean(&values);
        let probabilities: Vec<Cdd> = found.spin_probabilities.iter().map(|&p| p.into()).collect();
        Ok(json!({
            "free_energy": solution.free_energy,
            "error": solution.error,
            "magnetization": Cdd::from(magnetization),
            "magnetization_error": magnetization_error,
            "spin_probabilities": probabilities,
            "probability_error": found.probability_error,
            "correlation_length": found.correlation_length,
            "correlation_length_error": found.correlation_length_error,
            "bond_dim": solution.convergence.bond_dim,
            "iterations": solution.convergence.steps,
        }))
    }
}
