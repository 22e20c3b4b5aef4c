use ising_scaling::{
    Ansatz, BondDim, Boundary, Budget, Cdd, Corrections, Dd, Error, Estimate, GCoefficient,
    Isotherm, Lattice, Limit, MAX_POINT_DIGITS, MAX_SCALING_DIGITS, MIN_EDGE_DISTANCE,
    MeasuredSeries, Measurement, Method, Options, Phase, Point, PointOptions, Rung, Sample,
    ScalingMap, ScalingOptions, Taylor, Temperature, Term, Value, check_z, corrections_file,
    extrapolate, fit_corrections, g, g_coefficients, measured_corrections, phi, phi_along, point,
    single_tau_corrections, survey_taus, weights,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::{Debug, Display};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

reads! { Budget { bond_dim: f64, convergence: f64, extrapolation: f64 } }
variants! { Error { NotFinite { 0: &'static str }, OutOfRange { name: &'static str, value: f64,
range: String }, FieldOnCut { field: f64, start: f64 }, OnCut { name: &'static str,
value: yanglee_dd::Complex64 }, AtEdge { name: &'static str, value: yanglee_dd::Complex64 },
DigitsNotReached { tolerance: f64, error: f64 }, StateLost { tau: f64 }, Fit { 0: String },
Series { 0: ising_series::Error }, Solver { 0: ctm_core::Error } } _ }
reads! { Estimate { value: Cdd, error: f64, budget: Budget, rungs: Vec<Rung> } }
reads! { GCoefficient { power: usize, estimate: Estimate } }
reads! { Limit { value: Cdd, error: f64, data_error: f64, order_error: f64, weights: Vec<f64> } }
reads! { MeasuredSeries { name: &'static str, terms: Vec<(usize, Dd, f64)> } }
reads! { Measurement { corrections: Corrections, series: Vec<MeasuredSeries>,
universal: [MeasuredSeries; 2], doubts: Vec<Term>, misfit: f64 } }
variants! { Phase { High, Low } }
reads! { Point { free_energy: Cdd, error: f64, magnetization: Cdd, magnetization_error: f64,
correlation_length: f64, correlation_length_error: f64, bond_dim: usize, iterations: usize,
beta: Dd } }
reads! { PointOptions { digits: Option<u32>, bond_dim: Option<usize>, method: Method,
boundary: Boundary, threads: usize, cancel: Option<Arc<AtomicBool>> } }
builds! { Rung { tau: Dd, found: Value } }
builds! { Sample { tau: Dd, value: Cdd, error: f64 } }
reads! { ScalingOptions { lattice: Lattice, digits: Option<u32>, tau: Option<Dd>,
corrections: Option<Corrections>, threads: usize, cancel: Option<Arc<AtomicBool>> } }
reads! { Taylor { tau: Dd, coefficients: Vec<Value> } }
variants! { Temperature { Beta { 0: Dd }, Tau { 0: Dd } } }
builds! { Term { power: f64, logs: u8, size: f64 } }
reads! { Value { value: Cdd, error: f64, truncation_error: f64, bond_dim: usize,
iterations: usize } }

constants! {
    MAX_POINT_DIGITS: u32;
    MAX_SCALING_DIGITS: u32;
    MIN_EDGE_DISTANCE: f64;
}

functions! {
    Ansatz::new(terms: Vec<Term>) -> Result<Ansatz, Error>;
    Ansatz::corrected(lattice: Lattice) -> Ansatz;
    Ansatz::uncorrected(lattice: Lattice) -> Ansatz;
    Error::is_bad_input(it: &Error) -> bool;
    Error::is_cancelled(it: &Error) -> bool;
    Estimate::from_rungs(ansatz: &Ansatz, rungs: Vec<Rung>) -> Result<Estimate, Error>;
    Isotherm::new(corrections: &Corrections, tau: Dd, options: Options) -> Result<Isotherm, Error>;
    Isotherm::map(it: &Isotherm) -> &ScalingMap;
    Isotherm::phase(it: &Isotherm) -> Phase;
    Isotherm::phi(it: &mut Isotherm, z: Cdd) -> Result<Value, Error>;
    Isotherm::phi_at(it: &mut Isotherm, coordinate: f64, z: Cdd) -> Result<Value, Error>;
    Isotherm::g(it: &mut Isotherm, xi: Cdd) -> Result<Value, Error>;
    Isotherm::taylor(it: &mut Isotherm) -> Result<Taylor, Error>;
    PointOptions::solver_options(it: &PointOptions) -> Result<Options, Error>;
    Temperature::beta(it: Temperature, lattice: Lattice) -> Result<Dd, Error>;
    check_z(z: Cdd) -> Result<(), Error>;
    corrections_file(measurements: &[Measurement]) -> String;
    extrapolate(ansatz: &Ansatz, samples: &[Sample]) -> Result<Limit, Error>;
    fit_corrections(lattice: Lattice, survey: &[Taylor]) -> Result<Measurement, Error>;
    g(xi: Cdd, phase: Phase, options: &ScalingOptions) -> Result<Estimate, Error>;
    g_coefficients(phase: Phase, options: &ScalingOptions, progress: impl Fn(Dd) + Sync)
        -> Result<Vec<GCoefficient>, Error>;
    measured_corrections(lattice: Lattice) -> Result<Corrections, Error>;
    phi(z: Cdd, options: &ScalingOptions) -> Result<Estimate, Error>;
    phi_along(path: &[Cdd], options: &ScalingOptions, progress: impl Fn(Dd) + Sync)
        -> Result<Vec<Result<Estimate, Error>>, Error>;
    point(lattice: Lattice, temperature: Temperature, field: Cdd, options: &PointOptions)
        -> Result<Point, Error>;
    single_tau_corrections(lattice: Lattice) -> Result<Corrections, Error>;
    survey_taus(smallest: f64, count: usize) -> Vec<Dd>;
    weights(lattice: Lattice, beta: Dd, field: Cdd) -> Result<ctm_core::Weights, Error>;
}

traits! {
    Ansatz: Clone, Debug, PartialEq, Send, Sync;
    Budget: Copy, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    Error: Clone, Debug, Display, From<ctm_core::Error>, From<ising_series::Error>,
        From<ylcft_fit::Error>, PartialEq, Send, Sync, std::error::Error;
    Estimate: Clone, Debug, DeserializeOwned, Send, Serialize, Sync;
    GCoefficient: Clone, Debug, DeserializeOwned, Send, Serialize, Sync;
    Isotherm: Clone, Debug, Send, Sync;
    Limit: Clone, Debug, Send, Serialize, Sync;
    MeasuredSeries: Clone, Debug, Send, Serialize, Sync;
    Measurement: Clone, Debug, Send, Serialize, Sync;
    Phase: Copy, Debug, Default, DeserializeOwned, Eq, Send, Serialize, Sync;
    Point: Clone, Debug, Send, Serialize, Sync;
    PointOptions: Clone, Debug, Default, Send, Sync;
    Rung: Copy, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    Sample: Copy, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    ScalingOptions: Clone, Debug, Default, Send, Sync;
    Taylor: Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    Temperature: Copy, Debug, PartialEq, Send, Sync;
    Term: Copy, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    Value: Copy, Debug, Default, DeserializeOwned, PartialEq, Send, Serialize, Sync;
}
