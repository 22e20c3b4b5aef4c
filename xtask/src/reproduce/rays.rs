//! Computing Φ on rays around the edge, with a record of the cost.

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use ising_scaling::{Isotherm, Options, Sample, Value, extrapolate_to, measured_corrections};
use ising_series::{Corrections, Lattice};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::time::Instant;
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::Point;

pub const LATTICE: Lattice = Lattice::Triangular;
/// The paper's rays leave the edge at the angles πj/6.
pub const RAYS: [usize; 4] = [0, 1, 2, 3];
/// The error asked of Φ in the main fit: a tenth of the paper's.
pub const FINE: f64 = 2e-11;
/// The error asked elsewhere. True errors are some five times smaller than their estimates.
pub const COARSE: f64 = 2e-10;
/// Two temperatures at which the τ⁶ term is large and the solver is quick.
const HOT: [DeltaBeta; 2] = [DeltaBeta(40), DeltaBeta(50)];

/// Δβ = β_c − β, in thousandths.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct DeltaBeta(pub i64);

impl DeltaBeta {
    pub fn beta(self) -> Dd {
        LATTICE.critical_beta() - Dd::ratio(self.0, 1000)
    }

    pub fn tau(self) -> Dd {
        LATTICE.tau(self.beta())
    }
}

impl std::fmt::Display for DeltaBeta {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Δβ = {}", Dd::ratio(self.0, 1000))
    }
}

/// The points z = `centre` + r e^(iπj/6), for each of the rising `radii` and each j in `rays`.
pub struct Fan<'a> {
    pub centre: Dd,
    pub radii: Vec<Dd>,
    pub rays: &'a [usize],
    /// The error asked of Φ.
    pub tolerance: f64,
}

/// What one part of the run cost.
#[derive(Default)]
pub struct Part {
    pub name: String,
    pub points: usize,
    pub steps: usize,
    pub bond_dim: usize,
    pub seconds: f64,
}

/// The parts of a run, as they are done.
pub struct Run {
    pub corrections: Corrections,
    pub parts: Vec<Part>,
}

impl Run {
    pub fn new() -> Result<Self> {
        Ok(Self { corrections: measured_corrections(LATTICE)?, parts: Vec::new() })
    }

    /// Runs `work` as a named part.
    pub fn part<T>(&mut self, name: &str, work: impl FnOnce(&mut Part) -> Result<T>) -> Result<T> {
        let (mut part, start) = (Part { name: name.into(), ..Part::default() }, Instant::now());
        let outcome = work(&mut part).with_context(|| format!("in the part \"{name}\""))?;
        part.seconds = start.elapsed().as_secs_f64();
        eprintln!("{:6.1} s  {name}", part.seconds);
        self.parts.push(part);
        Ok(outcome)
    }

    /// Φ on the fan, by rising radius and, within a radius, by ray.
    pub fn phi(&mut self, name: &str, delta_beta: DeltaBeta, fan: &Fan) -> Result<Vec<Point>> {
        Ok(self.phi_at_each(&format!("{name} at {delta_beta}"), &[delta_beta], fan)?.remove(0))
    }

    /// [`Run::phi`] at several temperatures. Their rays share the threads, so none waits idle.
    pub fn phi_at_each(
        &mut self,
        name: &str,
        delta_betas: &[DeltaBeta],
        fan: &Fan,
    ) -> Result<Vec<Vec<Point>>> {
        let mut rays = Vec::new();
        for delta_beta in delta_betas {
            let options = Options::with_tolerance(fan.tolerance);
            let cold = Isotherm::new(&self.corrections, delta_beta.tau(), options)?;
            rays.extend(fan.rays.iter().map(|&j| (j, cold.clone())));
        }
        self.part(name, |part| {
            let bar = ProgressBar::new((rays.len() * fan.radii.len()) as u64)
                .with_style(ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}")?)
                .with_message(part.name.clone())
                .with_finish(ProgressFinish::AndClear);
            // A bridge hands the rays out in order, and the dearest come first.
            let queue = rays.into_iter().enumerate().par_bridge();
            let walks = queue.map(|(index, (j, cold))| Ok((index, fan.walk(j, cold, &bar)?)));
            let walks: Vec<_> = walks.collect::<Result<BTreeMap<_, _>>>()?.into_values().collect();
            walks.iter().flatten().for_each(|(_, found)| part.count(1, found));
            let grid = |walks: &[Vec<(Cdd, Value)>]| {
                let found =
                    (0..fan.radii.len()).rev().flat_map(|k| walks.iter().map(move |ray| ray[k]));
                found.map(|(z, found)| found.to_point(z)).collect()
            };
            Ok(walks.chunks(fan.rays.len()).map(grid).collect())
        })
    }

    /// Measures the τ⁶ term at the points of the fan.
    pub fn sixth_order(&mut self, name: &str, fan: &Fan) -> Result<SixthOrder> {
        let fan = Fan { radii: fan.radii.clone(), tolerance: 1e-9, ..*fan };
        let name = format!("the τ⁶ term of {name}");
        let (cooler, hotter) = (self.phi(&name, HOT[0], &fan)?, self.phi(&name, HOT[1], &fan)?);
        Ok(SixthOrder(cooler.iter().zip(hotter).map(|(a, b)| [a.phi, b.phi]).collect()))
    }
}

/// Φ at the [`HOT`] temperatures, which give R(z) of Φ(z, τ) = Φ(z) + τ⁶ R(z) + ….
///
/// The leading irrelevant operator adds τ⁶ times a whole function of ξ, and corrections that are
/// series in H remove only its first terms. R is the rest.
pub struct SixthOrder(Vec<[Cdd; 2]>);

impl SixthOrder {
    pub fn removed_from(&self, points: &[Point], delta_beta: DeltaBeta) -> Result<Vec<Point>> {
        let (taus, own) = (HOT.map(DeltaBeta::tau), delta_beta.tau());
        let point = |(point, hot): (&Point, &[Cdd; 2])| {
            let samples = [0, 1].map(|i| Sample::new(taus[i], hot[i], 0.0));
            let at = |tau| extrapolate_to(tau, &[6.0], &samples).map(|curve| curve.value);
            Ok(Point { phi: point.phi - (at(own)? - at(Dd::ZERO)?), ..*point })
        };
        points.iter().zip(&self.0).map(point).collect()
    }
}

impl Part {
    /// Adds the work behind a value that rests on this many points.
    pub fn count(&mut self, points: usize, found: &Value) {
        self.points += points;
        self.steps += found.iterations;
        self.bond_dim = self.bond_dim.max(found.bond_dim);
    }
}

impl Fan<'_> {
    /// One ray from its far end toward the edge, each point started from those before it.
    fn walk(&self, j: usize, cold: Isotherm, bar: &ProgressBar) -> Result<Vec<(Cdd, Value)>> {
        let angle = Dd::PI * Dd::ratio(j as i64, 6);
        let walk = cold.walk_ray(self.centre, angle, self.radii.iter().rev().copied());
        let named =
            walk.map(|(z, found)| Ok((z, found.with_context(|| format!("at z = {z:.10}"))?)));
        named.inspect(|_| bar.inc(1)).collect()
    }
}

/// `count` radii from `first` to `last`, in a constant ratio.
pub fn geometric(first: f64, last: f64, count: u32) -> Vec<Dd> {
    let share = |i: u32| f64::from(i) / f64::from(count - 1);
    (0..count).map(|i| (first * (last / first).powf(share(i))).into()).collect()
}
