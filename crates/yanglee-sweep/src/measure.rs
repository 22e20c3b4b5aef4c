//! One point with all that is requested of it.

use crate::derivatives::partial_derivatives;
use crate::refinement::{agree, attempted, refiner};
use crate::tuning::CORRELATOR_TOLERANCE;
use crate::{Error, Estimate, Quantities, Request, System};
use ctm_core::Error::MassesOutOfReach;
use ctm_core::Solver;
use lattice_model::Point;
use std::collections::BTreeMap;
use yanglee_dd::Cdd;

const BETA: &str = "beta";
const FIELD: &str = "field";

impl Request {
    /// The part of [`System::measure`] that needs no parameters, for any weights that `solve`
    /// solves: the point, its correlator and its masses. Masses that are out of reach do not fail
    /// it: see [`Quantities::masses_failure`].
    pub fn observe(
        &self,
        solver: &mut Solver,
        solve: impl Fn(&mut Solver) -> Result<Point, Error>,
    ) -> Result<(Point, Quantities), Error> {
        self.check_counts()?;
        let options = solver.options_mut();
        (options.observables, options.correlator) = (true, self.correlator);
        options.masses = self.masses.unwrap_or(0);
        let (mut point, masses_failure) = match solve(solver) {
            Err(error) if matches!(error.of_solver(), Some(MassesOutOfReach { .. })) => {
                solver.options_mut().masses = 0;
                (solve(solver)?, Some(error.to_string()))
            }
            outcome => (outcome?, None),
        };
        if self.correlator.is_some() {
            let mut refiner = refiner(solver, &point).0;
            let options = refiner.options_mut();
            (options.observables, options.correlator) = (true, self.correlator);
            let tolerance = options.tolerance;
            options.tolerance = tolerance.powi(2).max(CORRELATOR_TOLERANCE).min(tolerance);
            let farthest = |point: &Point| point.correlator_error.as_ref()?.last().copied();
            let finer = attempted(solve(&mut refiner))?;
            if let Some(finer) =
                finer.filter(|x| agree(x, &point) && farthest(x) < farthest(&point))
            {
                (point.correlator, point.correlator_error) =
                    (finer.correlator, finer.correlator_error);
            }
        }
        let quantities = Quantities { masses_failure, ..Quantities::of_point(&point) };
        Ok((point, quantities))
    }
}

impl System {
    /// As [`System::solve`], with the observables and the quantities of the `request`.
    ///
    /// Derivatives are those of the state found, and aim at as many digits as the solver's
    /// tolerance gives f. If ∂f/∂H of the Ising model is among them, it refines the magnetization.
    ///
    /// ```
    /// use ctm_core::{Options, Solver};
    /// use yanglee_sweep::{Lattice, Request, System};
    ///
    /// let ising = System::ising(Lattice::Square).with("beta", 0.5.into())?;
    /// let mut request = Request::default();
    /// request.derivative = vec!["beta".into()];
    /// let (_, found) = ising.measure(&mut Solver::new(Options::default()), &request)?;
    /// let (energy, error) = found.derivatives["beta"];
    /// assert!(format!("{:.12}", energy.re) == "-1.745564575313" && error < 1e-13);
    /// # Ok::<(), yanglee_sweep::Error>(())
    /// ```
    pub fn measure(
        &self,
        solver: &mut Solver,
        request: &Request,
    ) -> Result<(Point, Quantities), Error> {
        request.check(self)?;
        let (mut point, mut quantities) = request.observe(solver, |solver| self.solve(solver))?;

        let mut wanted: Vec<Vec<&str>> = request.derivatives().collect();
        if request.thermodynamics {
            wanted.extend([vec![BETA], vec![BETA; 2], vec![FIELD; 2]]);
            wanted.extend(self.exponents().into_iter().map(|(name, _)| vec![name]));
        }
        // It lies on the same line as the higher orders, so it is free.
        let is_on_field_line = |names: &Vec<&str>| names.iter().all(|&name| name == FIELD);
        if self.ising_model()?.is_some() && wanted.iter().any(is_on_field_line) {
            wanted.push(vec![FIELD]);
        }
        let found = partial_derivatives(self, solver, &point, &wanted)?;
        let found: BTreeMap<&[&str], Estimate> =
            wanted.iter().map(Vec::as_slice).zip(found).collect();

        quantities.derivatives =
            request.derivatives().map(|names| (names.join(","), found[&names[..]])).collect();
        if request.thermodynamics {
            quantities.thermodynamics = self.thermodynamics(&point, |names| found[names]);
        }
        if let (Some(_), Some(&(slope, error))) = (self.ising_model()?, found.get(&[FIELD][..]))
            && Some(error) < point.magnetization_error
        {
            (point.magnetization, point.magnetization_error) = (Some(-slope), Some(error));
        }
        Ok((point, quantities))
    }

    fn thermodynamics<'a>(
        &'a self,
        point: &Point,
        derivative: impl Fn(&[&'a str]) -> Estimate,
    ) -> BTreeMap<String, Estimate> {
        let times = |factor: Cdd, (value, error): Estimate| (factor * value, factor.norm() * error);
        // −Σ p ln p = ln κ − ⟨ln(weight)⟩.
        let terms = self.exponents().into_iter().map(|(name, x)| times(x, derivative(&[name])));
        let entropy = terms.fold((-point.free_energy, point.error), |a, b| (a.0 + b.0, a.1 + b.1));
        let all = [
            ("energy", derivative(&[BETA])),
            ("entropy", entropy),
            ("specific_heat", times(-self.value(BETA).powi(2), derivative(&[BETA; 2]))),
            ("susceptibility", times(-Cdd::ONE, derivative(&[FIELD; 2]))),
        ];
        all.into_iter().map(|(name, found)| (name.into(), found)).collect()
    }
}
