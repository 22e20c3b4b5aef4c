//! The peak of the heap at one N, from a count of the N × N matrices that are alive together.
//!
//! `tests/memory.rs` holds it to the allocator. It is high where some spin values keep fewer
//! states than N, where momentum spares the history of the mixing, and where κ needs no slices.

use crate::model::{Cell, Face, Network, Shape, Tiling};
use crate::tuning::masses::{LEVEL_BASIS, LEVEL_VECTORS};
use crate::tuning::memory::{CACHE_LINE, CHANNEL_VECTORS, EIGEN_WORKSPACE, HEADROOM};
use crate::tuning::observables::LENGTH_SEARCH;
use crate::tuning::{DEPTH, ROUGH_LENGTH};
use crate::{Complex64, Method, Options};

/// The bytes that it takes to reach, settle and measure a stage of this N, with entries of type `T`.
pub(crate) fn peak<T>(network: &Network, options: &Options, n: usize) -> usize {
    let (spins, links, group) = (network.spins(), network.links.len(), network.group_size());
    // Two links in a row. The enlarged corners have a block for each such pair.
    let pairs: usize = network.links.iter().map(|link| network.outgoing[link.to].len()).sum();
    let environment = spins + links;

    let face_pairs = network.classes.len() * (network.shape.sides() / 2);
    // What the fast step keeps; the most that a step or its defects add; the sliced matrices of κ.
    let (workspace, step, sliced) = match network.shape {
        Shape::Square => (3 * environment + pairs, pairs + 3 * links, face_pairs.min(pairs)),
        Shape::Triangle => (3 * environment, pairs + 4 * links, face_pairs.min(pairs)),
        Shape::Cell(_) => (
            0,
            (2 * pairs + links).max(pairs + 5 * links + 5 * spins),
            links + face_pairs.min(pairs / 2),
        ),
    };
    let kappa = 5 * (environment + sliced) + links;
    let resize = match network.shape {
        Shape::Cell(_) => 2 * pairs + 6 * links + 3 * environment,
        _ => {
            let eigen = EIGEN_WORKSPACE * pairs / spins * options.threads.min(spins);
            2 * pairs + links + eigen.max(pairs + 3 * links + environment)
        }
    };

    // Anderson's history, seven more copies, and two and a half tables of real numbers.
    let mixing = (DEPTH + 7) * environment + 20 * environment / size_of::<T>() + workspace;
    let is_plain = options.method == Method::Plain && !matches!(network.shape, Shape::Cell(_));
    let (kept, step) = if is_plain { (0, resize) } else { (mixing, step) };
    let bytes = |blocks: usize, basis: usize| {
        blocks as f64 * (n * column::<T>(n)) as f64
            + (basis * basis * size_of::<Complex64>()) as f64
    };
    let channel = |basis: usize| (basis + CHANNEL_VECTORS) * group;
    let (rough, fine) = (ROUGH_LENGTH.max_size, LENGTH_SEARCH.max_size);
    let copies = environment * if options.observables { 4 } else { 2 };
    // The observables and the masses are read once the mixing has been dropped.
    let phases = [
        (true, bytes(copies + kept + step.max(channel(rough)), rough)),
        (true, bytes(environment + kappa.max(resize), rough)),
        (options.observables, bytes(copies + kappa.max(channel(fine)), fine)),
        (
            options.wanted_masses() > 0,
            bytes(copies + (LEVEL_BASIS + LEVEL_VECTORS) * links + 2 * pairs, LEVEL_BASIS),
        ),
    ];
    let reached = phases.into_iter().filter_map(|(occurs, bytes)| occurs.then_some(bytes));
    (HEADROOM * reached.fold(0.0, f64::max)) as usize
}

/// The bytes of a column of so many `rows`, which faer pads.
pub(crate) fn column<T>(rows: usize) -> usize {
    (rows * size_of::<T>()).next_multiple_of(CACHE_LINE)
}

/// The bytes of the network on this `cell`, which lists each face in four turns and as a class.
pub(crate) fn network(tiling: &Tiling, cell: Cell) -> usize {
    let faces = tiling.faces.iter().map(Vec::len).max().unwrap_or(0) * cell.sites();
    (HEADROOM * (faces * (4 * size_of::<Face>() + size_of::<(Face, usize)>())) as f64) as usize
}
