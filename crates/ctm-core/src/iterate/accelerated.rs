//! The fast step under Anderson mixing or momentum, with the safeguards that keep it on its branch.

use super::anderson::Anderson;
use super::momentum::Momentum;
use super::retry::Caution;
use crate::linalg::Scalar;
use crate::measure::Progress;
use crate::scheme::{self, FastStep};
use crate::state::{Context, Coordinates, Environment};
use crate::tuning::{
    AGAINST_THE_FLOW, CHANGE_NOISE, DEPTH, MIXING_PERIOD, RESIDUAL_NOISE, RISE_WHILE_WAITING,
    RUNAWAY, SWELLING,
};

pub(crate) struct Accelerated<T> {
    coordinates: Coordinates,
    step: FastStep<T>,
    anderson: Anderson<T>,
    /// Where it takes over, the mixing only tells how the residual moves.
    momentum: Option<Momentum<T>>,
    scratch: Environment<T>,
    x: Vec<T>,
    image: Vec<T>,
    residual: Vec<T>,
    correction: Vec<T>,
    /// The weighted length of the last move of `x`.
    moved: f64,
    best: Best<T>,
    /// Entries of F beyond this mean that a state is running into vᵀv = 0.
    row_limit: f64,
    steps: usize,
    /// Steps from one extrapolation to the next. The plain ones damp what is not linear.
    period: usize,
    /// Steps to take before the first extrapolation.
    plain_steps: usize,
    /// The largest relative change that one extrapolation may make.
    trust: f64,
}

/// The image of least residual so far.
struct Best<T> {
    norm: f64,
    image: Vec<T>,
    squares: [f64; 2],
}

impl<T: Scalar> Accelerated<T> {
    pub fn new(
        context: &Context,
        start: &Environment<T>,
        progress: &Progress,
        caution: Caution,
    ) -> Self {
        let coordinates = Coordinates::new(&context.network, start, progress.length);
        let coordinates =
            if progress.of_averages { coordinates.for_averages() } else { coordinates };
        let x = coordinates.packed(start);
        let momentum = progress.suits_momentum().then(|| Momentum::new(x.clone()));
        let depth = if momentum.is_some() { 1 } else { DEPTH };
        Self {
            step: scheme::fast_step(context, &start.dims()),
            anderson: Anderson::new(x.len(), depth, start.mirrored),
            momentum,
            scratch: start.clone(),
            image: x.clone(),
            residual: x.clone(),
            correction: x.clone(),
            moved: 0.0,
            best: Best { norm: f64::INFINITY, image: x.clone(), squares: progress.squares },
            row_limit: SWELLING.of(context.positive) * coordinates.largest_row_entry(&x),
            steps: 0,
            period: MIXING_PERIOD.of(context.positive),
            plain_steps: caution.plain_steps,
            trust: caution.trust,
            coordinates,
            x,
        }
    }

    /// One step, which leaves its image in `environment`. Returns the size of the residual in the
    /// metric of the mixing, or `None` if the iteration runs away.
    pub fn advance(
        &mut self,
        context: &Context,
        environment: &mut Environment<T>,
        progress: &mut Progress,
    ) -> Option<f64> {
        self.coordinates.unpack(&self.x, &mut self.scratch);
        (self.step)(context, &self.scratch, environment);
        self.coordinates.pack(environment, &mut self.image);
        let differences = self.image.iter().zip(&self.x).zip(&self.coordinates.weights);
        for (residual, ((&image, &x), &weight)) in self.residual.iter_mut().zip(differences) {
            *residual = (image - x).scaled(weight);
        }
        let (norm, squares) = self.coordinates.measure(&self.residual);
        let swollen = self.coordinates.largest_row_entry(&self.image) > self.row_limit;
        if swollen || !norm.is_finite() || norm > RUNAWAY * self.best.norm + RESIDUAL_NOISE {
            return None;
        }
        progress.squares = squares;
        // Plain steps are progress even if the residual has risen on the way.
        let waited = self.steps == self.plain_steps && norm < RISE_WHILE_WAITING * self.best.norm;
        if norm < self.best.norm || waited {
            (self.best.norm, self.best.squares) = (norm, squares);
            self.best.image.copy_from_slice(&self.image);
        }
        let recorded = self.steps + self.period >= self.plain_steps;
        if let Some(change) =
            recorded.then(|| self.anderson.record(&self.residual, &self.image)).flatten()
        {
            progress.stiffness = progress.stiffness.max(self.moved / (change + CHANGE_NOISE));
        }
        self.steps += 1;
        self.moved = norm;
        if let Some(momentum) = &mut self.momentum {
            momentum.correction(&self.image, &mut self.correction);
            self.coast();
        } else if recorded && self.steps.is_multiple_of(self.period) {
            self.extrapolate();
        }
        std::mem::swap(&mut self.x, &mut self.image);
        Some(norm)
    }

    /// The plain steps that were asked for are not over.
    pub fn is_waiting(&self) -> bool {
        self.steps <= self.plain_steps
    }

    /// Goes back to the best image so far.
    pub fn retreat(&self, environment: &mut Environment<T>, progress: &mut Progress) {
        self.coordinates.unpack(&self.best.image, environment);
        progress.squares = self.best.squares;
    }

    /// Adds Anderson's correction to the image, as far as it can be trusted.
    fn extrapolate(&mut self) {
        self.anderson.correction(&mut self.correction);
        let course = self.course();
        // A move against the flow of the plain iteration leads to an unstable fixed point.
        if self.is_with_the_flow(course) {
            let share = self.trust / self.coordinates.relative_size(&self.correction);
            self.correct(share.min(1.0), course);
        }
    }

    /// Adds the correction of the momentum.
    fn coast(&mut self) {
        let course = self.course();
        if !self.is_with_the_flow(course) {
            self.momentum.iter_mut().for_each(Momentum::halt);
        }
        self.correct(1.0, course);
    }

    /// The products of the weighted correction with the residual, and with itself.
    fn course(&self) -> [f64; 2] {
        let (mut along, mut length) = (0.0, 0.0);
        let entries = self.correction.iter().zip(&self.residual).zip(&self.coordinates.weights);
        for ((&correction, &residual), &weight) in entries {
            let weighted = correction.scaled(weight);
            along += (weighted.conjugate() * residual).to_complex().re;
            length += weighted.modulus_squared();
        }
        [along, length]
    }

    fn is_with_the_flow(&self, [along, length]: [f64; 2]) -> bool {
        length.is_finite() && along >= -AGAINST_THE_FLOW * self.moved * length.sqrt()
    }

    fn correct(&mut self, share: f64, [along, length]: [f64; 2]) {
        for (image, correction) in self.image.iter_mut().zip(&self.correction) {
            *image += correction.scaled(share);
        }
        self.moved = (self.moved.powi(2) + share * (2.0 * along + share * length)).sqrt();
    }
}
