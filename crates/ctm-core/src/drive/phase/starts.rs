//! The boundaries from which candidates start, rank by rank.

use crate::memory::{self, Lease};
use crate::model::{Cell, Network, Seed, Shape, States, Theorem, Tiling};
use crate::tuning::SAME_FORM;
use crate::tuning::phase::{MOST_PATTERNS, STARTS_PER_SIZE};
use crate::{Boundary, Error, Weights};
use num_complex::Complex64;
use std::sync::Arc;

/// A network, and a boundary that is fixed or free.
pub(super) type Start = (Arc<Network>, Option<Seed>);

/// The network of the fastest scheme for states that repeat as the weights do.
pub(crate) fn own_network(weights: &Weights, boundary: Boundary) -> Result<Arc<Network>, Error> {
    match (&weights.symmetric, boundary) {
        (_, Boundary::Pattern(pattern)) => weights.network(pattern.seed().smallest_cell()),
        (None, _) => weights.network(weights.cell),
        // A free boundary keeps the symmetry of the weights.
        (Some(form), Boundary::Free) => {
            Ok(form.folding.as_ref().map_or(&form.network, |folding| &folding.network).clone())
        }
        (Some(form), _) => Ok(form.network.clone()),
    }
}

/// The boundary whose only start is this one.
pub(super) fn boundary(network: &Network, seed: Option<&Seed>) -> Boundary {
    seed.map_or(Boundary::Free, |seed| match network.shape {
        Shape::Cell(_) => Boundary::Pattern(seed.pattern()),
        _ => Boundary::Spin(seed.states[0][0]),
    })
}

/// Rank 0 keeps the period of the weights, but for a pattern that a theorem names. Each later rank
/// adds the next most promising patterns of each size.
pub(super) fn of_rank(
    weights: &Weights,
    boundary: Boundary,
    rank: usize,
    lease: &Lease,
) -> Result<Vec<Start>, Error> {
    let own = || own_network(weights, boundary);
    let within = match boundary {
        Boundary::Free => return Ok(vec![(own()?, None)]),
        Boundary::Spin(spin) => return Ok(vec![(own()?, Some(Seed::uniform(spin)))]),
        Boundary::Pattern(pattern) => return Ok(vec![(own()?, Some(pattern.seed()))]),
        Boundary::Cell(cell) => Some(cell.common(weights.cell)?),
        Boundary::Best => None,
    };
    let ordered = |seed: Seed| {
        lease.hold(memory::network(weights.tiling()?, seed.cell))?;
        Ok::<Start, Error>((weights.network(seed.cell)?, Some(seed)))
    };
    if rank == 0 {
        let seeds: Vec<Seed> = match &weights.symmetric {
            Some(form) => form.distinct_spins.iter().copied().map(Seed::uniform).collect(),
            None => ranked(weights.tiling()?, [weights.cell]).take(weights.spins()).collect(),
        };
        let own = own()?;
        let mut starts = Vec::from_iter(seeds.into_iter().map(|seed| (own.clone(), Some(seed))));
        let free =
            if weights.symmetric.is_some() { own_network(weights, Boundary::Free)? } else { own };
        starts.push((free, None));
        if let (Some(Theorem::Ordered(seed)), None) = (&weights.theorem, within) {
            starts.push(ordered(seed.clone())?);
        }
        return Ok(starts);
    }
    let (tiling, mut starts) = (weights.tiling()?, Vec::new());
    let largest = within.map_or(STARTS_PER_SIZE.len(), |cell| cell.sites() / weights.cell.sites());
    for multiple in 1..=largest {
        let cells = Cell::all(multiple * weights.cell.sites()).filter(|&cell| {
            cell.holds(weights.cell) && within.is_none_or(|within| within.holds(cell))
        });
        let count = STARTS_PER_SIZE[multiple.min(STARTS_PER_SIZE.len()) - 1];
        let tried = if multiple == 1 && weights.symmetric.is_none() { weights.spins() } else { 0 };
        // The ranking is large, so it is dropped before any network is built.
        let seeds =
            Vec::from_iter(ranked(tiling, cells).skip(tried + (rank - 1) * count).take(count));
        for seed in seeds {
            starts.push(ordered(seed)?);
        }
    }
    Ok(starts)
}

/// The patterns that need all of one of the `cells`, the heaviest first, and only one of those
/// that a symmetry relates.
fn ranked(tiling: &Tiling, cells: impl IntoIterator<Item = Cell>) -> impl Iterator<Item = Seed> {
    let (q, slots) = (tiling.values, if tiling.states == States::OnSites { 1 } else { 2 });
    let mut found: Vec<(Merit, Seed)> = Vec::new();
    for cell in cells {
        let count = q.checked_pow((slots * cell.sites()) as u32).filter(|&n| n <= MOST_PATTERNS);
        let every = (0..count.unwrap_or(0)).map(|number| {
            let digit = |place: usize| number / q.pow(place as u32) % q;
            (0..cell.sites())
                .map(|site| [digit(slots * site), digit(slots * (site + 1) - 1)])
                .collect()
        });
        let uniform = (0..q).map(|spin| vec![[spin; 2]; cell.sites()]);
        for states in every.chain(uniform) {
            let seed = Seed { cell, states };
            let whole = seed.smallest_cell().common(tiling.cell) == Ok(cell);
            found.extend(
                whole.then(|| Merit::of(tiling, &seed, slots)).flatten().map(|merit| (merit, seed)),
            );
        }
    }
    // Rounding must not decide between equals: the first of them is the one that is reported.
    found.sort_by_key(|(merit, _)| -(merit.ln_weight / SAME_FORM.sqrt()).round() as i64);
    let mut seen: Vec<Merit> = Vec::new();
    found.into_iter().filter_map(move |(merit, seed)| {
        let new = !seen.iter().any(|other| other.equals(merit));
        seen.extend(new.then_some(merit));
        new.then_some(seed)
    })
}

/// The weight of a pattern per site, with that of its neighbours at one changed state.
#[derive(Clone, Copy)]
struct Merit {
    ln_weight: f64,
    /// Tells apart patterns that are conjugate, or tie by chance.
    fingerprint: Complex64,
}

impl Merit {
    /// `None` if the pattern is forbidden.
    fn of(tiling: &Tiling, seed: &Seed, slots: usize) -> Option<Self> {
        let (mut ln_weight, mut phase, mut changes) = (0.0, 0.0, Complex64::ZERO);
        for site in 0..seed.cell.sites() {
            let [x, y] = seed.cell.position(site).map(|x| x as i64);
            let weight = |at| tiling.weight(at, tiling.states_at(at, |x, y| seed.at(x, y)));
            let own = Some(weight([x, y])).filter(|weight| weight.norm() > 0.0)?;
            (ln_weight, phase) = (ln_weight + own.norm().ln(), phase + own.arg());
            for slot in 0..slots {
                let ratios = (0..tiling.values).map(|value| {
                    let changed = |i, j| {
                        let mut states = seed.at(i, j);
                        states[slot] = if (i, j) == (x, y) { value } else { states[slot] };
                        states
                    };
                    let around = [[x, y], [x - 1, y], [x, y - 1], [x - 1, y - 1]];
                    let ratio =
                        |at| tiling.weight(at, tiling.states_at(at, changed)).fdiv(weight(at));
                    // A change that gains weight leads to another pattern, and earns this one no more.
                    let ratio: Complex64 = around.map(ratio).iter().product();
                    ratio / ratio.norm().max(1.0)
                });
                let (moduli, sum) =
                    ratios.fold((0.0, Complex64::ZERO), |(m, s), r| (m + r.norm(), s + r));
                (ln_weight, changes) = (ln_weight + moduli.ln(), changes + sum);
            }
        }
        let fingerprint = changes + Complex64::cis(phase);
        ln_weight
            .is_finite()
            .then_some(Self { ln_weight: ln_weight / seed.cell.sites() as f64, fingerprint })
    }

    fn equals(self, other: Self) -> bool {
        (self.ln_weight - other.ln_weight).abs() + (self.fingerprint - other.fingerprint).norm()
            < SAME_FORM
    }
}
