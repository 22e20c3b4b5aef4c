//! The data of the table: Φ̃ on the rim of the upper half of its circle, slit along the cut.
//!
//! With z = η e^(−11πi/15) and t⁶ = z − Z₀, that region is a piece of a sector of t.

use crate::beyond::plane::{options, solve};
use crate::cache::Cache;
use anyhow::{Context, Result};
use ising_scaling::{Lattice, ScalingOptions};
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::Fit;

/// Past this |η| the series in ξ reach 10⁻¹², and the solver grows slow beside the cut.
pub const RADIUS: f64 = 6.1;
/// Within this distance of the edge the data come from the fit there.
const NEAR_EDGE: f64 = 0.3;
const EDGE_RINGS: i32 = 24;
/// Far behind the cut that fit extrapolates, and a value with a larger error is left out.
const TRUSTED: f64 = 1e-12;
pub const CUT_DEGREES: f64 = 132.0;
/// The nodes on each part of the rim. Behind the cut Φ̃ oscillates, as e^(−π/2sξ).
const COUNTS: [usize; 6] = [14, 12, 48, 30, 20, 28];
/// So many points on each part show every turn of a rational function.
const RIM_POINTS: usize = 2000;
/// An angle that puts a point on one lip of the cut.
const LIP: f64 = 1e-20;

/// (Φ̃ − Φ̃(edge))/t⁵ at t, with the error of Φ̃.
#[derive(Clone, Copy)]
pub struct Node {
    pub t: Cdd,
    pub value: Cdd,
    pub error: f64,
}

fn polar(radius: f64, degrees: Dd) -> Cdd {
    Cdd::from_polar(radius.into(), Dd::PI * degrees / 180.0)
}

/// η at a share of each part of the rim, in turn: out along the cut from |η| = `start`, round to
/// −R, along the real axis, round to the Langer cut, on to the Yang-Lee cut, and in along it.
fn on_rim(part: usize, share: f64, start: f64) -> Cdd {
    let between = |from: f64, to: f64| from + share * (to - from);
    match part {
        0 => polar(between(start, RADIUS), Dd::from(CUT_DEGREES) + LIP),
        1 => polar(RADIUS, Dd::from(between(CUT_DEGREES, 180.0)) + LIP),
        2 => between(-RADIUS, RADIUS).into(),
        3 => polar(RADIUS, between(0.0, 96.0).into()),
        4 => polar(RADIUS, between(96.0, CUT_DEGREES).into()),
        _ => polar(between(RADIUS, start), Dd::from(CUT_DEGREES) - LIP),
    }
}

fn along_rim(counts: [usize; 6], start: f64) -> Vec<Cdd> {
    let part = |part: usize| {
        (0..counts[part]).map(move |n| on_rim(part, n as f64 / counts[part] as f64, start))
    };
    (0..counts.len()).flat_map(part).collect()
}

fn sixth_root(eta: Cdd, edge: Dd) -> Cdd {
    let v = eta * polar(1.0, (-CUT_DEGREES).into()) - edge;
    let turns = if v.im < Dd::ZERO { Cdd::I * Dd::PI.ldexp(1) } else { Cdd::ZERO };
    ((v.ln() + turns) / 6.0).exp()
}

/// The closed rim in t, finely.
pub fn rim(edge: f64) -> Vec<Cdd> {
    let etas = along_rim([RIM_POINTS; 6], edge + NEAR_EDGE);
    let far = Vec::from_iter(etas.into_iter().map(|eta| sixth_root(eta, edge.into())));
    let spoke = |end: Cdd| (0..RIM_POINTS).map(move |n| end * (n as f64 / RIM_POINTS as f64));
    spoke(far[0]).chain(far.iter().copied()).chain(spoke(far[far.len() - 1]).rev()).collect()
}

/// Points far behind the cut cost minutes at more digits.
fn effort(eta: Cdd) -> ScalingOptions {
    let degrees = eta.to_c64().arg().to_degrees();
    let is_costly = eta.norm() > 4.0 && eta.arg() < Dd::PI * CUT_DEGREES / 180.0 && degrees > 110.0;
    options(Lattice::Triangular, if is_costly { 12 } else { 13 })
}

/// Φ̃ at the edge, and the nodes.
pub fn all(fit: &Fit, cache: &Cache) -> Result<(Cdd, Vec<Node>)> {
    let turn = polar(1.0, CUT_DEGREES.into());
    let regular = |z: Cdd, phi: Cdd| {
        let log = z.ln() + Cdd::I * Dd::PI * (CUT_DEGREES - 180.0) / 180.0;
        turn * turn * (phi + z * z * log / Dd::PI.ldexp(2))
    };
    let at_edge = regular(fit.z0.into(), (fit.z0 * fit.z0 * fit.expansion.g[0].value).into());
    let node = |eta: Cdd, value: Cdd, error: f64| {
        let t = sixth_root(eta, fit.z0);
        Node { t, value: (value - at_edge) / t.powi(5), error }
    };
    // The paper's guess places the points, so that the cache outlives a change of the fit.
    let etas = along_rim(COUNTS, crate::beyond::CENTRE + NEAR_EDGE);
    let found = solve("rim", &etas, effort, cache)?;
    let mut nodes =
        Vec::from_iter(etas.iter().zip(found).map(|(&eta, at)| node(eta, at.value, at.error)));
    for ring in 1..=EDGE_RINGS {
        let distance = NEAR_EDGE * (f64::from(ring) / f64::from(EDGE_RINGS)).powi(6);
        for degrees in [1e-6, 90.0, 179.0, 270.0, 360.0 - 1e-6] {
            let z = polar(distance, degrees.into()) + fit.z0;
            let found = match degrees < 180.0 {
                true => fit.phi(z).zip(fit.phi_error(z)),
                false => fit.phi_behind_cut(z).zip(fit.phi_error_behind_cut(z)),
            };
            let (phi, error) = found.context("the fit has no value beside the edge")?;
            nodes.extend((error < TRUSTED).then(|| node(z * turn, regular(z, phi), error)));
        }
    }
    Ok((at_edge, nodes))
}
