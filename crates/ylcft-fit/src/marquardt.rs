//! Levenberg-Marquardt with the linear parameters projected out (variable projection).

use crate::Error;
use crate::ansatz::{Ansatz, Sample, columns};
use crate::damping::{Damping, Linearised};
use crate::qr::Qr;
use std::sync::atomic::{AtomicBool, Ordering};
use yanglee_dd::Dd;

const MAX_STEPS: usize = 60;
/// The iteration ends when a full step would lower χ² by less than this.
const SETTLED: f64 = 0.01;

/// The samples of a fit.
#[derive(Clone, Copy)]
pub(crate) struct Data<'a> {
    pub samples: &'a [Sample],
    pub cancel: Option<&'a AtomicBool>,
}

/// A fit at one truncation order.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub ansatz: Ansatz,
    pub damping: Damping,
    pub problem: Linearised,
    /// χ² at `problem.parameters`, with the damping terms.
    pub chi_squared: f64,
}

impl State {
    /// Solves for the c at the other `parameters` and linearises there. `None` if a sample is then
    /// on the cut, or the numbers overflow.
    pub fn at(data: Data, ansatz: &Ansatz, damping: Damping, parameters: Vec<Dd>) -> Option<Self> {
        let samples = data.samples;
        let bases: Vec<_> =
            samples.iter().map(|s| ansatz.basis(&parameters, s.x)).collect::<Option<_>>()?;
        let pairs = || samples.iter().zip(&bases);
        let rows = samples.iter().map(Sample::rows).sum();
        let mut linear =
            columns(samples, pairs().map(|(s, b)| ansatz.linear_row(&parameters, s, b)))
                .into_iter();
        let mut qr = Qr::new(rows, linear.next()?);
        for column in linear {
            qr.push(column);
        }
        let mut problem =
            Linearised { parameters, triangle: qr.triangle().clone(), misfit: qr.misfit(), rows };
        let unknowns: Vec<usize> = (0..ansatz.edge()).collect();
        let solved = problem.solve(ansatz, &unknowns, &damping.stiffness(ansatz), &[]);
        problem.parameters =
            problem.moved(ansatz, &unknowns, &solved.triangle.solve(ansatz.edge()));
        let slopes = pairs().map(|(s, b)| ansatz.nonlinear_row(&problem.parameters, s, b));
        for column in columns(samples, slopes) {
            qr.push(column);
        }
        (problem.triangle, problem.misfit) = (qr.triangle().clone(), qr.misfit());
        let chi_squared = solved.chi_squared;
        (chi_squared + problem.misfit).is_finite().then(|| Self {
            ansatz: ansatz.clone(),
            damping,
            problem,
            chi_squared,
        })
    }

    pub fn edge(&self) -> Dd {
        self.problem.parameters[self.ansatz.edge()]
    }

    /// The same x₀, ĝ and σ in another ansatz, or for other data. New ĝ start at 0.
    pub fn carried(&self, data: Data, ansatz: &Ansatz, damping: Damping) -> Result<Self, Error> {
        let (old, mut parameters) = (&self.problem.parameters, vec![Dd::ZERO; ansatz.edge()]);
        parameters.push(self.edge());
        parameters.extend(self.ansatz.regular_part(old));
        parameters.resize(ansatz.edge() + 1 + ansatz.regular, Dd::ZERO);
        parameters.extend(ansatz.free_exponent.then(|| self.ansatz.exponent(old)));
        Self::at(data, ansatz, damping, parameters)
            .ok_or_else(|| Error::NoEdge("a point lies at the edge or on the cut".into()))
    }

    /// Minimises χ² at fixed damping.
    pub fn minimised(mut self, data: Data) -> Result<Self, Error> {
        let (ansatz, stiffness) = (self.ansatz.clone(), self.damping.stiffness(&self.ansatz));
        let all: Vec<usize> = (0..ansatz.len()).collect();
        let mut strength: f64 = 0.0;
        for _ in 0..MAX_STEPS {
            if data.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                return Err(Error::Cancelled);
            }
            let mut step = self.problem.solve(&ansatz, &all, &stiffness, &[]);
            let settled = SETTLED * step.noise * step.noise;
            if self.chi_squared - step.chi_squared < settled {
                break;
            }
            if strength > 0.0 {
                // Braking each parameter in units of its own error slows the step along the curved
                // valley and leaves it free across.
                let brake = |index| strength / step.triangle.deviation(index);
                let brake: Vec<f64> = (ansatz.edge()..ansatz.len()).map(brake).collect();
                step = self.problem.solve(&ansatz, &all, &stiffness, &brake);
                if self.chi_squared - step.chi_squared < settled {
                    break;
                }
            }
            let parameters = self.problem.moved(&ansatz, &all, &step.triangle.solve(all.len()));
            match Self::at(data, &ansatz, self.damping, parameters) {
                Some(trial) if trial.chi_squared < self.chi_squared => {
                    self = trial;
                    strength = if strength > 0.1 { strength / 2.5 } else { 0.0 };
                }
                _ => strength = (3.0 * strength).max(0.5),
            }
        }
        Ok(self)
    }
}
