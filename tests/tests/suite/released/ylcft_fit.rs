use serde::Serialize;
use std::fmt::{Debug, Display};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use ylcft_fit::{
    Cdd, Dd, EdgeFit, Equation, Error, Estimate, Expansion, ExponentTest, Fit, LinearFit,
    MAX_ORDER, MIN_POINTS, Model, Options, Point, Residual, Sample, Truncation, c_yl,
    exponent_test, f_yl, fit, fit_edge, least_squares,
};

reads! { EdgeFit { location: Estimate, amplitude: Estimate, noise: f64,
truncations: Vec<Truncation> } }
builds! { Equation { basis: Vec<Dd>, value: Dd, sigma: f64 } }
variants! { Error { BadPoint { index: usize, fault: &'static str }, TooFewPoints { found: usize,
needed: usize }, InvalidOptions { 0: String }, NoEdge { 0: String }, Cancelled } _ }
reads! { Estimate { value: Dd, error: f64, noise_error: f64, order_error: f64 } }
reads! { Expansion<f64> { z0: f64, xi0: f64, g: Vec<f64>, lambda: Vec<f64>, alpha: Vec<f64>,
a: Vec<Vec<f64>>, b0: f64, c_beta: Vec<f64>, c_xi_xi: f64, c_delta: Vec<f64>,
g_u: Vec<Vec<f64>>, lambda_u: Vec<f64> } }
reads! { ExponentTest { exponent: f64, exponent_error: f64, slope: f64, intercept: f64,
correction: f64, amplitude: f64, derivatives: Vec<(f64, f64)> } }
reads! { Fit { z0: Dd, z0_error: f64, xi0: Dd, xi0_error: f64, g: Vec<f64>, g_error: Vec<f64>,
lambda: Vec<f64>, lambda_error: Vec<f64>, alpha: Vec<f64>, alpha_error: Vec<f64>,
exponent: Option<Estimate>, model: Model, order: u32, points: usize, parameters: usize,
rank: usize, rms_residual: f64, excess_scatter: Option<f64>, expansion: Expansion<Estimate>,
truncations: Vec<Truncation>, residuals: Vec<Residual> } }
reads! { LinearFit { coefficients: Vec<Dd>, chi_squared: f64, degrees_of_freedom: usize,
dependent: Vec<usize> } }
variants! { Model { Resummed, Linear } _ }
reads! { Options { model: Model, max_distance: Option<f64>, order: Option<u32>, free_exponent: bool,
cancel: Option<Arc<AtomicBool>> } }
builds! { Point { z: Cdd, phi: Cdd, error: Option<f64> } }
reads! { Residual { z: Cdd, distance: f64, residual: Cdd, used: bool } }
builds! { Sample { x: Cdd, y: Cdd, sigma: f64 } }
reads! { Truncation { order: f64, edge: Dd, admitted: bool } }

constants! {
    MAX_ORDER: u32;
    MIN_POINTS: usize;
}

functions! {
    EdgeFit::value(it: &EdgeFit, x: Cdd) -> Option<Cdd>;
    Error::is_bad_input(it: &Error) -> bool;
    [T, U] Expansion::map(it: &Expansion<T>, f: impl FnMut(&T) -> U) -> Expansion<U>;
    Fit::phi(it: &Fit, z: Cdd) -> Option<Cdd>;
    LinearFit::predict(it: &LinearFit, basis: &[Dd]) -> Dd;
    LinearFit::covariance(it: &LinearFit, a: &[Dd], b: &[Dd]) -> f64;
    LinearFit::error(it: &LinearFit, index: usize) -> f64;
    LinearFit::truncated(it: &LinearFit, count: usize) -> Vec<Dd>;
    c_yl() -> Dd;
    exponent_test(points: &[Point], z0: Dd) -> Result<ExponentTest, Error>;
    f_yl() -> Dd;
    fit(points: &[Point], options: &Options) -> Result<Fit, Error>;
    fit_edge(samples: &[Sample]) -> Result<EdgeFit, Error>;
    least_squares(equations: &[Equation]) -> Result<LinearFit, Error>;
}

traits! {
    EdgeFit: Clone, Debug, Send, Serialize, Sync;
    Equation: Clone, Debug, Send, Sync;
    Error: Clone, Debug, Display, PartialEq, Send, Sync, std::error::Error;
    Estimate: Copy, Debug, Default, PartialEq, Send, Serialize, Sync;
    Expansion<f64>: Clone, Debug, Send, Serialize, Sync;
    ExponentTest: Clone, Debug, Send, Serialize, Sync;
    Fit: Clone, Debug, Send, Serialize, Sync;
    LinearFit: Clone, Debug, Send, Sync;
    Model: Copy, Debug, Default, Eq, Send, Serialize, Sync;
    Options: Clone, Debug, Default, Send, Sync;
    Point: Copy, Debug, PartialEq, Send, Sync;
    Residual: Copy, Debug, Send, Serialize, Sync;
    Sample: Copy, Debug, PartialEq, Send, Sync;
    Truncation: Copy, Debug, Send, Serialize, Sync;
}
