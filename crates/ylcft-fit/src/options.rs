//! The input of a fit of the scaling function.

use crate::{Error, MAX_ORDER};
use serde::Serialize;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use yanglee_dd::Cdd;

/// One value of the scaling function Φ(z) = z² G(z), Eq. (75).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// z.
    pub z: Cdd,
    /// Φ(z).
    pub phi: Cdd,
    /// The error of Φ. Give it for all points or for none. Without it, or if the points scatter
    /// more than it says, the scatter sets the error bars.
    pub error: Option<f64>,
}

/// The form that is fitted, with v = z − Z₀, Eq. (78).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Model {
    /// G = g + F⁽⁰⁾/(1 + αF⁽⁰⁾), with the TT̄ term summed to all orders: Eqs. (88) and (89).
    #[default]
    Resummed,
    /// G = b₀ v^(19/6) + Σ a_{k,l} v^(5k/6 + l), with independent coefficients: Eq. (93).
    Linear,
}

/// Options of [`fit`](crate::fit). Start from `Options::default()` and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The form that is fitted.
    pub model: Model,
    /// Use only the points with |z − Z₀| up to this. The default is Z₀/2, or less if there are
    /// points behind the cut and the series does not reach that far at their precision.
    pub max_distance: Option<f64>,
    /// The highest power of v, from 8 (the paper's) to [`MAX_ORDER`]. By default the data decide.
    pub order: Option<u32>,
    /// Fit the exponent 5/6 too. Every other power moves with it, as scaling demands.
    pub free_exponent: bool,
    /// Set this flag, from any thread, to stop with [`Error::Cancelled`].
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Options {
    pub(crate) fn check(&self) -> Result<(), Error> {
        let fault = match (self.max_distance, self.order) {
            (Some(distance), _) if distance.is_nan() || distance <= 0.0 => {
                format!("the largest distance from the edge must be positive, not {distance}")
            }
            (_, Some(order)) if !(8..=MAX_ORDER).contains(&order) => {
                format!("the order of the fit must be from 8 to {MAX_ORDER}, not {order}")
            }
            _ => return Ok(()),
        };
        Err(Error::InvalidOptions(fault))
    }
}
