//! The measured lattice corrections that ship with the crate, and their file format.

use crate::{Error, Measurement, Term};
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
    /// The errors of the corrections, as terms of an [`Ansatz`](crate::Ansatz).
    doubts: Vec<Term>,
}

fn entry(lattice: Lattice) -> Option<&'static Entry> {
    static STORED: LazyLock<File> = LazyLock::new(|| {
        let file: File = ron::from_str(include_str!("../data/corrections.ron"))
            .expect("the crate's own data file is valid");
        assert_eq!(file.version, VERSION, "the crate's own data file has the current version");
        file
    });
    STORED.lattices.iter().find(|entry| entry.corrections.lattice == lattice)
}

/// The corrections of the triangular or square lattice, measured with [`fit_corrections`].
///
/// [`fit_corrections`]: crate::fit_corrections
pub fn measured_corrections(lattice: Lattice) -> Result<Corrections, Error> {
    let entry = entry(lattice).ok_or(ising_series::Error::NoScalingVariables(lattice))?;
    Ok(entry.corrections.clone())
}

pub(crate) fn doubts(lattice: Lattice) -> &'static [Term] {
    entry(lattice).map_or(&[], |entry| &entry.doubts)
}

/// The text of the crate's data file, `data/corrections.ron`, with these measurements.
pub fn corrections_file(measurements: &[Measurement]) -> String {
    let entry = |found: &Measurement| Entry {
        corrections: found.corrections.clone(),
        doubts: found.doubts.clone(),
    };
    let file = File { version: VERSION, lattices: measurements.iter().map(entry).collect() };
    let layout = ron::ser::PrettyConfig::new().indentor("  ").depth_limit(5);
    let text = ron::ser::to_string_pretty(&file, layout);
    format!("{HEADER}{}\n", text.expect("lists of numbers can be written"))
}
