use ising_series::{
    Coefficient, Constant, Corrections, Error, Lattice, MAX_FIELD, MAX_ORDER, MAX_TAU, NamedSeries,
    ScalingFields, ScalingMap, Summary, constants, modulus, published, tau_from_modulus, xi_from_z,
    z_from_xi,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;
use yanglee_dd::{Cdd, Dd};

reads! { Coefficient { power: usize, value: Dd, exact: Option<String> } }
reads! { Constant { name: &'static str, description: &'static str, value: Dd } }
reads! { Corrections { lattice: Lattice, mass: Vec<Dd>, mass_quartic: Vec<Dd>, field: Vec<Dd>,
regular: Vec<Dd>, regular_quartic: Vec<Dd>, irrelevant: Vec<Dd>, irrelevant_low: Vec<Dd>,
irrelevant_shape: [Dd; 3], log_squared: Vec<Dd>, log_cubed: Vec<Dd>, resum_ttbar: bool } }
variants! { Error { UnknownLattice { 0: String }, NoScalingVariables { 0: Lattice },
TauOutOfRange { 0: f64 }, FieldOutOfRange { xi: f64, tau: f64 }, OrderTooHigh { 0: usize } } _ }
variants! { Lattice { Triangular, Square, Honeycomb } }
reads! { NamedSeries { name: &'static str, description: &'static str,
coefficients: Vec<Coefficient> } }
builds! { ScalingFields { m: Cdd, h: Cdd } }
reads! { Summary { lattice: Lattice, order: usize, constants: Vec<Constant>,
series: Vec<NamedSeries> } }
reads! { published::Published { power: usize, value: Dd, error: f64 } }

constants! {
    Lattice::ALL: [Lattice; 3];
    MAX_FIELD: f64;
    MAX_ORDER: usize;
    MAX_TAU: f64;
}

functions! {
    Corrections::none(lattice: Lattice) -> Corrections;
    Corrections::paper() -> Corrections;
    Error::is_bad_input(it: &Error) -> bool;
    Lattice::c_tau(it: Lattice) -> Result<Dd, Error>;
    Lattice::c_h(it: Lattice) -> Result<Dd, Error>;
    Lattice::critical_free_energy(it: Lattice) -> Dd;
    Lattice::free_energy(it: Lattice, beta: Dd) -> Dd;
    Lattice::name(it: Lattice) -> &'static str;
    Lattice::neighbours(it: Lattice) -> usize;
    Lattice::critical_beta(it: Lattice) -> Dd;
    Lattice::beta(it: Lattice, tau: Dd) -> Dd;
    Lattice::tau(it: Lattice, beta: Dd) -> Dd;
    Lattice::spontaneous_magnetization(it: Lattice, beta: Dd) -> Dd;
    ScalingMap::new(corrections: &Corrections, tau: Dd) -> Result<ScalingMap, Error>;
    ScalingMap::lattice(it: &ScalingMap) -> Lattice;
    ScalingMap::tau(it: &ScalingMap) -> Dd;
    ScalingMap::beta(it: &ScalingMap) -> Dd;
    ScalingMap::fields(it: &ScalingMap, field: Cdd) -> ScalingFields;
    ScalingMap::xi(it: &ScalingMap, field: Cdd) -> Cdd;
    ScalingMap::z(it: &ScalingMap, field: Cdd) -> Cdd;
    ScalingMap::field_at_xi(it: &ScalingMap, xi: Cdd) -> Result<Cdd, Error>;
    ScalingMap::field_at_z(it: &ScalingMap, z: Cdd) -> Result<Cdd, Error>;
    ScalingMap::scaling_function(it: &ScalingMap, field: Cdd, free_energy: Cdd) -> Cdd;
    ScalingMap::free_energy(it: &ScalingMap, field: Cdd, g: Cdd) -> Cdd;
    ScalingMap::susceptibility(it: &ScalingMap, g2: Dd) -> Dd;
    Summary::new(corrections: &Corrections, order: usize) -> Result<Summary, Error>;
    Summary::constant(it: &Summary, name: &str) -> Option<Dd>;
    ['a] Summary::coefficient(it: &'a Summary, name: &str, power: usize) -> Option<&'a Coefficient>;
    constants::catalan() -> Dd;
    constants::clausen() -> Dd;
    constants::g_low_1() -> Dd;
    constants::glaisher() -> Dd;
    modulus(tau: Dd) -> Dd;
    published::g_high() -> Vec<published::Published>;
    published::g_high_series(xi: Cdd) -> Cdd;
    published::g_low() -> Vec<published::Published>;
    published::reduced_delta_f() -> Vec<Dd>;
    published::susceptibility_amplitude(lattice: Lattice) -> Result<Dd, Error>;
    tau_from_modulus(k: Dd) -> Dd;
    xi_from_z(z: Cdd) -> Cdd;
    z_from_xi(xi: Cdd) -> Cdd;
}

traits! {
    Coefficient: Clone, Debug, Send, Serialize, Sync;
    Constant: Clone, Debug, Send, Serialize, Sync;
    Corrections: Clone, Debug, Default, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    Error: Clone, Debug, Display, PartialEq, Send, Sync, std::error::Error;
    Lattice: Copy, Debug, Default, DeserializeOwned, Display, Eq, FromStr, Hash, Send, Serialize,
        Sync;
    NamedSeries: Clone, Debug, Send, Serialize, Sync;
    ScalingFields: Copy, Debug, PartialEq, Send, Sync;
    ScalingMap: Clone, Debug, Send, Sync;
    Summary: Clone, Debug, Send, Serialize, Sync;
    published::Published: Copy, Debug, PartialEq, Send, Sync;
}
