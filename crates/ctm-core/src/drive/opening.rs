//! The first steps, from a bare boundary to the first N.
//!
//! With complex weights a sharp boundary can shed a domain wall, or ring for many steps. So it is
//! made soft: the links that it lacks are damped, and less so at each step. That is a field which
//! favours its pattern and fades toward the bulk.

use crate::linalg::{Scalar, scale};
use crate::model::{Seed, Shape, States};
use crate::state::{Context, Environment, Truncation};
use crate::tuning::growth::{OPENING_STEPS, Opening, SHARP};
use crate::{Error, scheme};

/// The boundary is fixed to `seed` or free, and the steps end at the truncation `first`.
pub(super) fn open<T: Scalar>(
    context: &Context,
    seed: Option<&Seed>,
    opening: Opening,
    first: Truncation,
) -> Result<Environment<T>, Error> {
    let Opening { soft, sharp, narrow } = if context.is_delicate() { opening } else { SHARP };
    // In an arbitrary gauge the four sides may favour different phases. One state settles that.
    let gauged = context.weights.states == States::OnBonds
        && matches!(context.network.shape, Shape::Cell(_));
    let single = if gauged { OPENING_STEPS } else { 0 };
    let boundary = Environment::<T>::boundary(context.weights, &context.network, seed)?;
    let mut environment = boundary.clone();
    for step in 0..single + soft + sharp {
        let truncation = if step < single + narrow {
            let n = 1 + (first.least.max(1) - 1) * step.saturating_sub(single) / narrow.max(1);
            Truncation::between(n, n)
        } else {
            first
        };
        context.count_step()?;
        environment = scheme::resize(context, &environment, truncation).ok_or_else(|| {
            Error::InvalidWeights("the partition function is zero with this boundary".into())
        })?;
        let field = (soft.saturating_sub(step) as f64 / (soft + 1) as f64).powi(2);
        let rows = environment.rows.iter_mut().zip(&boundary.rows);
        for (row, _) in rows.filter(|(_, bare)| bare[(0, 0)] == T::ZERO) {
            scale(row, T::from_real(1.0 - field));
        }
    }
    Ok(environment)
}
