//! Nesterov's momentum: each image is carried further along its last change.
//!
//! Near a critical point the times of the slow modes fill many decades, which a short history cannot
//! resolve, and Anderson mixing stalls. If no mode oscillates, k steps with momentum do as much as
//! about k² plain ones, with no history at all.

use crate::linalg::Scalar;
use crate::tuning::{FRICTION, LEAST_STEPS};

pub(crate) struct Momentum<T> {
    last_image: Vec<T>,
    steps: usize,
    /// Steps since it was last at rest.
    run: f64,
}

impl<T: Scalar> Momentum<T> {
    pub fn new(start: Vec<T>) -> Self {
        Self { last_image: start, steps: 0, run: 0.0 }
    }

    /// Writes what to add to this `image` to get the next iterate.
    pub fn correction(&mut self, image: &[T], out: &mut [T]) {
        self.steps += 1;
        // New states jump to their size, and must not be carried beyond it.
        let share = if self.steps < LEAST_STEPS { 0.0 } else { self.run / (self.run + FRICTION) };
        for ((out, last), &image) in out.iter_mut().zip(&mut self.last_image).zip(image) {
            *out = (image - std::mem::replace(last, image)).scaled(share);
        }
        self.run += 1.0;
    }

    /// It has overshot.
    pub fn halt(&mut self) {
        self.run = 0.0;
    }
}
