//! The measured lattice corrections that ship with the crate, and their file format.

use crate::{Ansatz, Error, Measurement, Phase, Term};
use ising_series::{Corrections, Lattice};
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

const VERSION: u32 = 1;
const HEADER: &str = "\
// Lattice corrections of the Ising model, fitted to CTMRG free energies. Do not edit: run
// `cargo xtask corrections`. The coefficients are strongly correlated, so all digits are kept.
";

#[derive(Serialize, Deserialize)]
struct File {
    version: u32,
    lattices: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    corrections: Corrections,
    /// The errors of the corrections, as terms of an [`Ansatz`].
    error_terms: Vec<Term>,
    /// The power of ξ and the error of each coefficient that was fitted, above T_c and below.
    universal_errors: [Vec<(usize, f64)>; 2],
}

fn entry(lattice: Lattice) -> Option<&'static Entry> {
    static STORED: LazyLock<File> = LazyLock::new(|| {
        let file: File = ron::from_str(include_str!("../../data/corrections.ron"))
            .expect("the crate's own data file is valid");
        assert_eq!(file.version, VERSION, "the crate's own data file has the current version");
        file
    });
    STORED.lattices.iter().find(|entry| entry.corrections.lattice == lattice)
}

/// The corrections of the triangular or square lattice, measured with [`fit_corrections`].
/// They suit an extrapolation in τ with [`Ansatz::corrected`].
///
/// [`fit_corrections`]: crate::fit_corrections
pub fn measured_corrections(lattice: Lattice) -> Result<Corrections, Error> {
    let mut corrections = single_tau_corrections(lattice)?;
    // An extrapolation removes the whole term, and reads the size of the later ones from it.
    corrections.irrelevant_shape = Default::default();
    Ok(corrections)
}

/// The best corrections for work at one τ: the measured ones, and an approximation to how the
/// first irrelevant term depends on ξ.
pub fn single_tau_corrections(lattice: Lattice) -> Result<Corrections, Error> {
    let entry = entry(lattice).ok_or(ising_series::Error::NoScalingVariables(lattice))?;
    Ok(entry.corrections.clone())
}

impl Ansatz {
    /// What remains after the [`measured_corrections`], their own errors included.
    pub fn corrected(lattice: Lattice) -> Self {
        let mut ansatz = Self::beyond_corrections(lattice);
        ansatz.terms.extend(entry(lattice).iter().flat_map(|entry| &entry.error_terms));
        ansatz
    }
}

/// The error of the coefficient of ξ^`power` in the fit that gave the corrections. They pass it on
/// as an offset that hardly depends on τ, so that no extrapolation can see it.
pub fn inherited_error(lattice: Lattice, phase: Phase, power: usize) -> f64 {
    let errors = entry(lattice).map_or(&[][..], |entry| &entry.universal_errors[phase as usize]);
    errors.iter().find(|error| error.0 == power).map_or(0.0, |error| error.1)
}

/// The text of the crate's data file, `data/corrections.ron`, with these measurements.
pub fn corrections_file(measurements: &[Measurement]) -> String {
    let entry = |found: &Measurement| Entry {
        corrections: found.corrections.clone(),
        error_terms: found.doubts.clone(),
        universal_errors: (found.universal.each_ref())
            .map(|series| series.terms.iter().map(|&(power, _, error)| (power, error)).collect()),
    };
    let file = File { version: VERSION, lattices: measurements.iter().map(entry).collect() };
    let layout = ron::ser::PrettyConfig::new().indentor("  ").depth_limit(5);
    let text = ron::ser::to_string_pretty(&file, layout);
    format!("{HEADER}{}\n", text.expect("lists of numbers can be written"))
}
