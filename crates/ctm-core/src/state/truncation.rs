//! Where the corner spectrum is truncated.

use crate::tuning::SPECTRUM_NOISE;

/// One threshold across the spectra of all spin values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Truncation {
    /// The threshold goes in the widest gap that gives an N in this range.
    pub least: usize,
    pub most: usize,
    /// States of less weight are dropped, whatever N that gives.
    pub negligible: f64,
}

impl Truncation {
    /// To an N from `least` to `most`, however little the last states weigh.
    pub fn between(least: usize, most: usize) -> Self {
        Self { least, most, negligible: 0.0 }
    }

    /// N(a) for spectra given as falling moduli. The weight of a state is modulus^`corners`.
    pub fn dims(self, spectra: &[&[f64]], corners: i32) -> Vec<usize> {
        let mut all: Vec<f64> = spectra.concat();
        all.sort_by(|a, b| b.total_cmp(a));
        let largest = all.first().copied().unwrap_or(0.0);
        let floor = largest * self.negligible.powf(1.0 / f64::from(corners)).max(SPECTRUM_NOISE);
        let at =
            |index: usize| spectra.iter().filter_map(|s| s.get(index)).fold(0.0, |a, &b| b.max(a));
        // The first eigenvalue dropped lies between these two.
        let (highest, lowest) = (at(self.least).max(floor), at(self.most).max(floor));
        let first = all.partition_point(|&value| value > highest).max(1);
        let last = all.partition_point(|&value| value > lowest).max(first);
        let gap = |count: &usize| all[count - 1] / all.get(*count).copied().unwrap_or(0.0);
        let count = (first..=last).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(first);
        let smallest = all[count - 1];
        spectra
            .iter()
            .map(|s| s.partition_point(|&value| value >= smallest).min(self.most))
            .collect()
    }
}
