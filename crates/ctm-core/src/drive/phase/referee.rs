//! Holds a free energy against exact cylinders.
//!
//! On a cylinder of width W, the dominant state is off by about exp(−W/ℓ)/W². If a better state
//! exists, the difference does not fall with W.

use super::cylinder::{self, Spectrum};
use crate::memory::Lease;
use crate::model::{Cell, Tiling};
use crate::tuning::phase::*;
use crate::{Error, Weights, trace};
use std::collections::BTreeMap;

/// What a candidate claims, per site of the tiling.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub ln_kappa: f64,
    pub error: f64,
    pub length: f64,
    pub cell: Cell,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ruling {
    /// No cylinder up to this `width` objects.
    Upheld { width: usize, room: Room },
    /// The cylinder's ln |κ| is larger by `excess`: a better state exists. If that is negative,
    /// the claim is of no state at all.
    Rejected { width: usize, excess: f64 },
    /// No cylinder is affordable.
    Abstained,
}

/// The room that the cylinders leave for other states.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Room {
    /// No other state comes near.
    None,
    /// Another may tie, or nearly.
    ForEqual,
    /// Even the widest cylinder is too narrow to confirm the claim.
    ForBetter,
}

pub(super) struct Referee<'a> {
    weights: &'a Weights,
    tiling: &'a Tiling,
    spectra: BTreeMap<usize, Option<Spectrum>>,
}

impl<'a> Referee<'a> {
    pub fn new(weights: &'a Weights) -> Result<Self, Error> {
        Ok(Self { weights, tiling: weights.tiling()?, spectra: BTreeMap::new() })
    }

    pub fn judge(&mut self, claim: Claim, lease: &Lease) -> Result<Ruling, Error> {
        let (mut widest, mut room) = (None, Room::ForBetter);
        for period in PERIODS {
            let fits = |width: &usize| width.is_multiple_of(self.tiling.cell.width());
            let Some(step) = (period..=WIDEST).step_by(period).find(fits) else { continue };
            let mut last = None;
            for width in (step..=WIDEST).step_by(step) {
                if !self.spectra.contains_key(&width) && cylinder::is_affordable(self.tiling, width)
                {
                    lease.cover(cylinder::bytes(self.tiling, width))?;
                }
                let Some((excess, spectrum)) = self.excess(claim, width) else { continue };
                let decay = (-(width as f64) / (SLOWEST_DECAY * claim.length)).exp();
                let plausible = FINITE_SIZE * decay / (width * width) as f64;
                last = Some((width, excess, plausible));
                let alone = spectrum.gap > CLEAR_GAP
                    && excess.abs() < WELL_INSIDE * spectrum.gap / width as f64;
                if period == PERIODS[0] {
                    room = match () {
                        () if width == step && alone => Room::None,
                        () if excess.abs() <= RESOLUTION => Room::ForEqual,
                        () => Room::ForBetter,
                    };
                }
                let thorough = period == PERIODS[0] && room != Room::None;
                if excess.abs() <= if thorough { plausible.min(RESOLUTION) } else { plausible } {
                    break;
                }
            }
            let Some((width, excess, plausible)) = last else { continue };
            if excess.abs() > plausible && !self.is_falling(claim, width, excess) {
                return Ok(Ruling::Rejected { width, excess });
            }
            widest = widest.max(Some(width));
        }
        Ok(widest.map_or(Ruling::Abstained, |width| Ruling::Upheld { width, room }))
    }

    /// Whether the `excess` at this `width` is well below that on a cylinder of about half of it.
    fn is_falling(&mut self, claim: Claim, width: usize, excess: f64) -> bool {
        (width.div_ceil(3)..=width.div_ceil(2))
            .filter_map(|narrow| self.excess(claim, narrow))
            .any(|(before, _)| excess.abs() < FALLING * before.abs())
    }

    /// By how much ln |κ| of the cylinder exceeds the claim, beyond the errors of both.
    fn excess(&mut self, claim: Claim, width: usize) -> Option<(f64, Spectrum)> {
        let Self { weights, tiling, .. } = *self;
        let spectrum = (*self.spectra.entry(width).or_insert_with(|| {
            let possible =
                width.is_multiple_of(tiling.cell.width()) && cylinder::is_affordable(tiling, width);
            let spectrum = possible.then(|| cylinder::spectrum(tiling, width))??;
            let per_spin = spectrum.ln_kappa / weights.spins_per_site() as f64;
            let free_energy = -(weights.ln_factor.0 + per_spin);
            let news = format_args!("Re f = {free_energy:.10}, gap {:.3}", spectrum.gap);
            trace::phase(format_args!("cylinder of width {width}"), news);
            Some(spectrum)
        }))?;
        let (excess, error) = (spectrum.ln_kappa - claim.ln_kappa, claim.error + spectrum.error);
        let error = error + CYLINDER_ACCURACY * claim.ln_kappa.abs().max(1.0);
        // A state that does not fit around the cylinder is penalised there.
        let deficit = if width.is_multiple_of(claim.cell.width()) && width.is_multiple_of(2) {
            error
        } else {
            f64::INFINITY
        };
        Some((excess - excess.clamp(-deficit, error), spectrum))
    }
}
