//! Iterates an environment toward the fixed point at one N.

use crate::anderson::Anderson;
use crate::context::Context;
use crate::coordinates::Coordinates;
use crate::eigen_step::eigen_step;
use crate::environment::Environment;
use crate::fast_step::FastStep;
use crate::scalar::Scalar;
use crate::truncation::Cut;
use crate::{Error, Method};

/// Rounding keeps the residual from falling much below this.
const RESIDUAL_FLOOR: f64 = 2e-15;

/// How far the iteration is from its fixed point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    /// The change in one step, each entry weighted as it counts in κ.
    pub residual: f64,
    /// The distance to the fixed point per unit of residual, 1/(1 − rate) for the slowest mode
    /// seen. It grows with the correlation length.
    pub stiffness: f64,
}

impl Progress {
    /// A bound on the error in ln κ that is left to iterate away.
    pub fn iteration_error(self) -> f64 {
        4.0 * self.stiffness * self.residual * self.residual
    }
}

/// The iteration at one N. It can be run in several stretches, toward ever smaller residuals.
pub(crate) struct Relaxation<T> {
    pub progress: Progress,
    /// The residual has stopped falling.
    pub stalled: bool,
    /// The last image: the best estimate of the fixed point.
    pub environment: Environment<T>,
    method: Stepper<T>,
    /// The residual when it last halved, and the steps since.
    milestone: (f64, usize),
}

enum Stepper<T> {
    Fast(Box<Accelerated<T>>),
    Plain(Cut),
}

impl<T: Scalar> Relaxation<T> {
    pub fn new(context: &Context, environment: Environment<T>, stiffness: f64) -> Self {
        let method = match context.options.method {
            Method::Fast => Stepper::Fast(Box::new(Accelerated::new(context, &environment))),
            Method::Plain => {
                let n = environment.bond_dim();
                Stepper::Plain(Cut { least: n, most: n, negligible: 0.0 })
            }
        };
        let progress = Progress { residual: f64::INFINITY, stiffness };
        Self { progress, stalled: false, environment, method, milestone: (f64::INFINITY, 0) }
    }

    /// Takes at least one step, and goes on until `enough` holds or the iteration stalls.
    pub fn run(
        &mut self,
        context: &Context,
        mut enough: impl FnMut(Progress) -> bool,
    ) -> Result<(), Error> {
        loop {
            context.count_step()?;
            let (environment, progress) = (&mut self.environment, &mut self.progress);
            let alive = match &mut self.method {
                Stepper::Fast(fast) => fast.advance(context, environment, progress),
                Stepper::Plain(cut) => advance_plain(context, *cut, environment, progress),
            };
            let Progress { residual, stiffness } = self.progress;
            self.milestone.1 += 1;
            if residual < 0.5 * self.milestone.0 {
                self.milestone = (residual, 0);
            }
            let patience = match self.method {
                Stepper::Fast(_) => (30.0 + 4.0 * stiffness.sqrt()).min(400.0),
                Stepper::Plain(_) => (100.0 + 3.0 * stiffness).min(5000.0),
            };
            self.stalled = !alive
                || residual < RESIDUAL_FLOOR
                || self.milestone.1 as f64 > patience
                || context.out_of_steps();
            if self.stalled || enough(self.progress) {
                return Ok(());
            }
        }
    }
}

/// One step of the paper's method. Its residual is the change of the corner spectrum, because
/// the eigensolver chooses the basis anew each time. Returns false if the step broke down.
fn advance_plain<T: Scalar>(
    context: &Context,
    cut: Cut,
    environment: &mut Environment<T>,
    progress: &mut Progress,
) -> bool {
    let Some(next) = eigen_step(context, environment, cut) else { return false };
    let corners = context.network.shape.corners();
    let (old, new) = (environment.sizes(corners), next.sizes(corners));
    let pairs = old.iter().zip(&new).flat_map(|(old, new)| old.iter().zip(new));
    let change = pairs.map(|(x, y)| (x.powi(corners / 2) - y.powi(corners / 2)).powi(2));
    // The spectrum shows only a part of the change, and can pass through a turning point.
    let residual = (4.0 * change.sum::<f64>().sqrt()).max(0.7 * progress.residual.min(1.0));
    let rate = residual / progress.residual;
    if rate < 1.0 {
        progress.stiffness += 0.1 * ((1.0 - rate).recip().min(1e4) - progress.stiffness);
    }
    (*environment, progress.residual) = (next, residual);
    true
}

/// The fast step under Anderson mixing.
struct Accelerated<T> {
    coordinates: Coordinates,
    step: FastStep<T>,
    anderson: Anderson<T>,
    scratch: Environment<T>,
    x: Vec<T>,
    image: Vec<T>,
    residual: Vec<T>,
    correction: Vec<T>,
    /// The weighted length of the last move of `x`.
    moved: f64,
    /// The image of least residual so far.
    best: (f64, Vec<T>),
    steps: usize,
}

impl<T: Scalar> Accelerated<T> {
    fn new(context: &Context, start: &Environment<T>) -> Self {
        let coordinates = Coordinates::new(context.network, start);
        let mut x = vec![T::ZERO; coordinates.weights.len()];
        coordinates.pack(start, &mut x);
        Self {
            step: FastStep::new(context.network, &start.dims()),
            anderson: Anderson::new(x.len(), 16),
            scratch: start.clone(),
            image: x.clone(),
            residual: x.clone(),
            correction: x.clone(),
            moved: 0.0,
            best: (f64::INFINITY, x.clone()),
            steps: 0,
            coordinates,
            x,
        }
    }

    /// One step, which leaves its image in `environment`. Returns false if it broke down, and
    /// leaves the best image instead.
    fn advance(
        &mut self,
        context: &Context,
        environment: &mut Environment<T>,
        progress: &mut Progress,
    ) -> bool {
        self.coordinates.unpack(&self.x, &mut self.scratch);
        self.step.apply(context, &self.scratch, environment);
        self.coordinates.pack(environment, &mut self.image);
        let differences = self.image.iter().zip(&self.x).zip(&self.coordinates.weights);
        for (residual, ((&image, &x), &weight)) in self.residual.iter_mut().zip(differences) {
            *residual = (image - x).scaled(weight);
        }
        progress.residual = faer::ColRef::from_slice(&self.residual).squared_norm_l2().sqrt();
        if !(progress.residual < 1e3) {
            self.coordinates.unpack(&self.best.1, environment);
            progress.residual = self.best.0;
            return false;
        }
        if progress.residual < self.best.0 {
            self.best.0 = progress.residual;
            self.best.1.copy_from_slice(&self.image);
        }
        if let Some(change) = self.anderson.record(&self.residual, &self.image) {
            progress.stiffness = progress.stiffness.max(self.moved / (change + RESIDUAL_FLOOR));
        }
        self.steps += 1;
        self.moved = progress.residual;
        if self.steps % 2 == 0 {
            self.extrapolate();
        }
        std::mem::swap(&mut self.x, &mut self.image);
        true
    }

    /// Adds Anderson's correction to the image, as far as it can be trusted.
    fn extrapolate(&mut self) {
        self.anderson.correction(&mut self.correction);
        let (mut along, mut length) = (0.0, 0.0);
        let entries = self.correction.iter().zip(&self.residual).zip(&self.coordinates.weights);
        for ((&correction, &residual), &weight) in entries {
            let weighted = correction.scaled(weight);
            along += (weighted.conjugate() * residual).to_complex().re;
            length += weighted.modulus_squared();
        }
        // A move against the flow of the plain iteration leads to an unstable fixed point.
        if !(along > -0.0 * self.moved * length.sqrt()) {
            return;
        }
        let share = (0.2 / self.coordinates.relative_size(&self.correction)).min(1.0);
        for (image, correction) in self.image.iter_mut().zip(&self.correction) {
            *image += correction.scaled(share);
        }
        self.moved = (self.moved.powi(2) + share * (2.0 * along + share * length)).sqrt();
    }
}
