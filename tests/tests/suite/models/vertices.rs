//! Vertex models, whose legs are [left, down, right, up].

use super::*;
use ctm_core::{Cell, Complex64, Weights};

fn vertex(tensor: impl Fn([usize; 4]) -> Cdd) -> Weights {
    Weights::vertex(2, Cell::UNIFORM, |_, legs| tensor(legs)).unwrap()
}

/// With (a, b, c, d) = (1, 2, 8, ½) the arrows order on two sublattices.
fn eight_vertex([left, down, right, up]: [usize; 4]) -> Cdd {
    Cdd::from(match (left == right, down == up, left == down) {
        (true, true, true) => 1.0,
        (true, true, false) => 2.0,
        (false, false, false) => 8.0,
        (false, false, true) => 0.5,
        _ => 0.0,
    })
}

/// At most one dimer ends on a site. `halves` are the factors of its ends, by leg.
fn monomer_dimer(halves: [Cdd; 4]) -> Weights {
    vertex(|legs| match legs.iter().sum() {
        0 => Cdd::ONE,
        1 => halves[legs.iter().position(|&state| state == 1).unwrap()],
        _ => Cdd::ZERO,
    })
}

/// The graphs of the high-temperature expansion.
fn ising_tensor(beta: &str, field: &str) -> impl Fn([usize; 4]) -> Cdd + use<> {
    let [bond, site] = [beta, field].map(number).map(|x| [x.cosh(), x.sinh()]);
    move |legs| {
        let halves: Cdd = legs.iter().map(|&state| bond[state].sqrt()).product();
        site[legs.iter().sum::<usize>() % 2] * halves * 2.0
    }
}

#[test]
fn the_eight_vertex_model_has_baxters_free_energy() {
    let found = solution(&vertex(eight_vertex), 1e-18);
    assert_near(-found.free_energy, number("2.0805088964506473487"), found.error + 5e-20);
    assert_eq!(found.sublattices, 2);
}

/// Kong (2006) has twelve digits. Past those, the two schemes check each other.
#[test]
fn monomers_and_dimers_have_the_published_entropy() {
    let found = solution(&monomer_dimer([Cdd::ONE; 4]), 1e-24);
    assert_near(-found.free_energy, number("0.662798972834"), 5e-13);
    let lopsided = solution(&monomer_dimer([2.0, 0.25, 0.5, 4.0].map(Cdd::from)), 1e-22);
    assert_near(found.free_energy, lopsided.free_energy, found.error + lopsided.error);
}

#[test]
fn monomers_and_dimers_have_an_edge_at_negative_activity() {
    let edge = |halves: fn(Cdd) -> [Cdd; 4], digits| {
        let mut options = edge_search::Options::default();
        options.digits = Some(digits);
        let family = |z| Ok::<_, String>(monomer_dimer(halves(z)));
        edge_search::find_edge(family, number("-0.01"), -Cdd::ONE, &options, |_| ()).unwrap()
    };
    let found = edge(|z| [Cdd::I * (-z).sqrt(); 4], 9);
    let lopsided = edge(|z| [z, z, Cdd::ONE, Cdd::ONE], 5);
    assert_near(found.location, lopsided.location, found.error + lopsided.error);
    // No zero is nearer than those of a tree with four neighbours (Heilmann and Lieb).
    assert!(found.location.re.to_f64() < -1.0 / 12.0);
    for (factor, is_analytic) in [(0.999, true), (1.001, false)] {
        let weights = monomer_dimer([(found.location * factor).sqrt(); 4]);
        let outcome = ctm_core::Solver::new(Options::with_tolerance(1e-10)).solve(&weights);
        assert_eq!(outcome.is_ok(), is_analytic, "{outcome:?}");
    }
}

#[test]
fn a_gauge_on_the_bonds_changes_nothing() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut entry = || Cdd::from(Complex64::new(random.f64() - 0.5, random.f64() - 0.5));
    let tensors: [&dyn Fn([usize; 4]) -> Cdd; 4] = [
        &ising_tensor("0.3", "0.02i"),
        &ising_tensor("0.6", "0.05+0.2i"),
        &ising_tensor("0.6", "0"),
        &eight_vertex,
    ];
    for (tensor, cell) in
        tensors.into_iter().flat_map(|t| [(t, Cell::UNIFORM), (t, Cell::CHECKERBOARD)])
    {
        // For the bonds to the left of and below each site, a matrix and its inverse transposed.
        let mut gauge = || {
            let [a, b, c, d] = [entry() + 1.0, entry() * 2.0, entry() * 2.0, entry() - 1.0];
            let inverse = [[d, -c], [-b, a]].map(|row| row.map(|x| x / (a * d - b * c)));
            ([[a, b], [c, d]], inverse)
        };
        let gauges = Vec::from_iter((0..cell.sites()).map(|_| [gauge(), gauge()]));
        let gauged = Weights::vertex(2, cell, |[x, y], legs| {
            let at = |dx, dy| gauges[cell.index(x as i64 + dx, y as i64 + dy)];
            let matrices = [at(0, 0)[0].0, at(0, 0)[1].0, at(1, 0)[0].1, at(0, 1)[1].1];
            let term = |bits: usize| {
                let inner = [0, 1, 2, 3].map(|leg| bits >> leg & 1);
                (0..4).fold(tensor(inner), |term, leg| term * matrices[leg][legs[leg]][inner[leg]])
            };
            (0..16).map(term).sum()
        });
        let [plain, gauged] = [vertex(tensor), gauged.unwrap()].map(|w| solution(&w, 1e-16));
        let miss = distance(plain.free_energy, gauged.free_energy, 2);
        assert!(miss <= plain.error + gauged.error, "{cell}: {plain:?}, but {gauged:?}");
    }
}
