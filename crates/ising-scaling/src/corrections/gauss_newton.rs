//! One Gauss-Newton iteration of the fit of the lattice corrections.
//!
//! It has far more unknowns than data. Each is told its expected size, so the errors of the fit
//! include whatever the data cannot resolve.

use crate::corrections::response::{Correction, ExactFields, corrected, fourth_root_of_k};
use crate::lattice::taylor::Circle;
use crate::tuning::{CORRECTION_ORDER, IRRELEVANT_SIZE, LEAST_COEFFICIENT, NEGLIGIBLE, SIGMAS};
use crate::{Ansatz, Error, Phase, Taylor, Term};
use ising_series::{Corrections, Lattice};
use serde::Serialize;
use yanglee_dd::Dd;
use ylcft_fit::{Equation, LinearFit, least_squares_with_priors};

/// The coefficients fitted, by phase and power of ξ. G̃₁ is exact at every τ.
pub(crate) const FITTED: [(Phase, usize); 7] = [
    (Phase::High, 2),
    (Phase::High, 4),
    (Phase::High, 6),
    (Phase::High, 8),
    (Phase::Low, 2),
    (Phase::Low, 3),
    (Phase::Low, 4),
];

/// A fitted power series.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MeasuredSeries {
    /// What it is.
    pub name: &'static str,
    /// The power, coefficient and error of each term. The errors are strongly correlated, so the
    /// free energy is far more accurate than any term.
    pub terms: Vec<(usize, Dd, f64)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Unknown {
    /// The coefficient of this phase and power of ξ, at τ = 0.
    Universal((Phase, usize)),
    /// The term k^(1/4) τⁿ of a correction.
    Lattice(Correction, usize),
    /// A term of one coefficient that the corrections cannot express.
    Beyond((Phase, usize), Term),
}

/// The outcome of one iteration.
pub(crate) struct CorrectionFit {
    lattice: Lattice,
    unknowns: Vec<Unknown>,
    fit: LinearFit,
    pub misfit: f64,
}

impl CorrectionFit {
    /// The iteration after `last`, with the relative `noise` added to the errors of the data.
    pub fn new(
        survey: &[Taylor],
        lattice: Lattice,
        last: Option<&Self>,
        noise: f64,
    ) -> Result<Self, Error> {
        let corrections = last.map_or(Corrections::none(lattice), Self::corrections);
        let found = survey.iter().map(|taylor| corrected(taylor, &corrections));
        let found = found.collect::<Result<Vec<_>, _>>()?;
        // The coefficients nearest to T_c stand in for the universal ones in the derivatives.
        let nearest = |phase| {
            let side =
                survey.iter().zip(&found).filter(|(taylor, _)| Phase::at(taylor.tau) == phase);
            let size = |taylor: &Taylor| taylor.tau.to_f64().abs();
            side.min_by(|a, b| size(a.0).total_cmp(&size(b.0))).map_or(&[][..], |(_, g)| g)
        };
        let size = |(phase, power): (Phase, usize)| {
            nearest(phase)[power].to_f64().abs().max(LEAST_COEFFICIENT)
        };
        let candidates = candidates(lattice, size);

        let mut equations = Vec::new();
        for (taylor, found) in survey.iter().zip(&found) {
            let (exact, phase) = (ExactFields::new(lattice, taylor.tau)?, Phase::at(taylor.tau));
            let log = exact.tau.abs().ln();
            for own in FITTED.into_iter().filter(|fitted| fitted.0 == phase) {
                let responses =
                    Correction::ALL.map(|c| (c, c.response(&exact, own.1, nearest(phase))));
                let derivative = |unknown: &Unknown| match *unknown {
                    Unknown::Universal(of) if of == own => Dd::ONE,
                    Unknown::Beyond(of, term) if of == own => term.at(log),
                    Unknown::Lattice(correction, power) => {
                        let response = responses.iter().find(|(c, _)| *c == correction);
                        response
                            .map_or(Dd::ZERO, |(_, factor)| *factor * exact.tau.powi(power as i32))
                    }
                    _ => Dd::ZERO,
                };
                let applied = last
                    .iter()
                    .flat_map(|last| last.values())
                    .filter(|(unknown, _)| matches!(unknown, Unknown::Lattice(..)));
                let applied: Dd = applied.map(|(unknown, value)| derivative(unknown) * value).sum();
                let error = taylor.coefficients[own.1 / Circle::of(phase).stride - 1].error;
                equations.push(Equation {
                    basis: candidates.iter().map(|(unknown, _)| derivative(unknown)).collect(),
                    value: found[own.1] + applied,
                    sigma: error + noise * size(own),
                });
            }
        }

        let matters = |&j: &usize| {
            equations
                .iter()
                .any(|e| e.basis[j].to_f64().abs() * candidates[j].1 > NEGLIGIBLE * e.sigma)
        };
        let kept: Vec<usize> = (0..candidates.len()).filter(matters).collect();
        for equation in &mut equations {
            equation.basis = kept.iter().map(|&j| equation.basis[j]).collect();
        }
        let (unknowns, sizes): (Vec<_>, Vec<_>) = kept.iter().map(|&j| candidates[j]).unzip();
        let fit = least_squares_with_priors(&equations, &sizes)?;
        let misfit = fit.chi_squared / equations.len() as f64;
        Ok(Self { lattice, unknowns, fit, misfit })
    }

    fn values(&self) -> impl Iterator<Item = (&Unknown, Dd)> {
        self.unknowns.iter().zip(self.fit.coefficients.iter().copied())
    }

    /// The error of Σ `weight`(unknown)·value.
    fn error(&self, weight: impl Fn(&Unknown) -> Dd) -> f64 {
        let weights: Vec<Dd> = self.unknowns.iter().map(weight).collect();
        SIGMAS * (self.fit.covariance(&weights, &weights) * self.misfit.max(1.0)).sqrt()
    }

    fn sum(&self, weight: impl Fn(&Unknown) -> Dd) -> Dd {
        self.values().map(|(unknown, value)| weight(unknown) * value).sum()
    }

    pub fn corrections(&self) -> Corrections {
        let mut corrections = Corrections::none(self.lattice);
        for correction in Correction::ALL {
            let term = |power| self.sum(expanded(correction, power));
            *correction.of(&mut corrections) = (0..=CORRECTION_ORDER).map(term).collect();
        }
        corrections.resum_ttbar = true;
        corrections
    }

    pub fn series(&self, correction: Correction) -> MeasuredSeries {
        let term = |n| (n, self.sum(expanded(correction, n)), self.error(expanded(correction, n)));
        let terms = (0..=CORRECTION_ORDER / 2).map(term).filter(|term| term.2 > 0.0).collect();
        MeasuredSeries { name: correction.name(), terms }
    }

    pub fn universal(&self, name: &'static str, phase: Phase) -> MeasuredSeries {
        let term = |own: (Phase, usize)| {
            let weight = only(Unknown::Universal(own));
            (own.1, self.sum(&weight), self.error(&weight))
        };
        let terms = FITTED.into_iter().filter(|fitted| fitted.0 == phase).map(term).collect();
        MeasuredSeries { name, terms }
    }

    /// The errors of the corrections that change G beyond ξ², up to where other terms hide them.
    /// Near ξ₀ an error δ weighs about as much as `gain`·δ of the first irrelevant term.
    pub fn error_terms(&self) -> Vec<Term> {
        let mut error_terms = Vec::new();
        for (correction, first, logs, gain) in [
            (Correction::Mass, 2.75, 0, 2.0),
            (Correction::Field, 3.75, 0, 4.0),
            (Correction::LogSquared, 1.75, 1, 8.0),
        ] {
            for n in (0..).take_while(|&n| first + (n as f64) < 9.0) {
                let size = gain * self.error(only(Unknown::Lattice(correction, n)));
                error_terms.extend((size > 0.0).then_some(Term {
                    power: first + n as f64,
                    logs,
                    size,
                }));
            }
        }
        error_terms
    }
}

/// Every unknown, with its expected size. `size` gives that of a universal coefficient.
fn candidates(lattice: Lattice, size: impl Fn((Phase, usize)) -> f64) -> Vec<(Unknown, f64)> {
    let mut all: Vec<_> = FITTED.map(|own| (Unknown::Universal(own), f64::INFINITY)).into();
    for correction in Correction::ALL {
        let term = |n| Some((Unknown::Lattice(correction, n), correction.size(lattice, n)?));
        all.extend((0..=CORRECTION_ORDER).filter_map(term));
    }
    // The corrections express all of ξ². A term with H²ᵖ, whose power of τ is 15p/4 modulo 1,
    // starts at ξ²ᵖ.
    let terms = Ansatz::beyond_corrections(lattice).terms;
    for own in FITTED.into_iter().filter(|own| own.1 > 2) {
        let present = |term: &&Term| 2.0 * (-4.0 * term.power).rem_euclid(4.0) <= own.1 as f64;
        let unknown =
            |&term: &Term| (Unknown::Beyond(own, term), IRRELEVANT_SIZE * size(own) * term.size);
        all.extend(terms.iter().filter(present).map(unknown));
    }
    all
}

fn only(wanted: Unknown) -> impl Fn(&Unknown) -> Dd {
    move |unknown| if *unknown == wanted { Dd::ONE } else { Dd::ZERO }
}

/// The weight of each unknown in the coefficient of τ^`power` once k^(1/4) is multiplied out.
fn expanded(wanted: Correction, power: usize) -> impl Fn(&Unknown) -> Dd {
    let root = fourth_root_of_k();
    move |unknown| match *unknown {
        Unknown::Lattice(correction, n) if correction == wanted && n <= power => root[power - n],
        _ => Dd::ZERO,
    }
}
