//! Sweeps of Φ(z): at one temperature, or through the cut in the limit τ → 0.

use crate::options::RunOptions;
use crate::plan::edge_guess;
use crate::record::Evaluator;
use crate::stretch::{self, Waypoint};
use crate::values::{check_count, is_moderate, without_dust};
use crate::{CorrectionSet, Error, Lattice, Plan, Rays, Stretch, Value, Values};
use ctm_core::tolerance_of_digits;
use ising_scaling::{BondDim, Corrections, Isotherm, Options, ScalingMap, ScalingOptions};
use ising_scaling::{check_z, phi, phi_behind_cut, single_tau_corrections};
use ising_series::MAX_TAU;
use yanglee_dd::{Cdd, Dd};

pub(crate) const DEFAULT_DIGITS: u32 = 12;

#[derive(Debug)]
pub(crate) struct PhiPoints {
    method: Method,
    /// Each group of rays, with the index of its first point.
    rays: Vec<(usize, Rays)>,
    on_rays: usize,
    listed: Vec<Cdd>,
}

#[derive(Debug)]
enum Method {
    /// One temperature, with warm starts.
    AtTau { corrections: Box<Corrections>, map: Box<ScalingMap>, options: Box<Options> },
    /// Each point by itself, extrapolated to τ = 0.
    ThroughCut { lattice: Lattice, digits: u32 },
}

impl PhiPoints {
    pub(crate) fn new(plan: &Plan) -> Result<Self, Error> {
        let (mut rays, mut on_rays) = (Vec::new(), 0usize);
        for group in &plan.rays {
            check_rays(group, plan.through_cut)?;
            rays.push((on_rays, group.clone()));
            on_rays =
                on_rays.saturating_add(group.degrees.len().saturating_mul(group.radii.count()));
            check_count("rays", on_rays)?;
        }
        check_count("z", on_rays + plan.z.len())?;
        if !plan.z.iter().all(|z| is_moderate(*z)) {
            return Err(Error::plan("z", "a `z` is NaN, infinite or huge", "remove it"));
        }

        let lattice = plan.lattice.unwrap_or_default();
        let corrections = corrections(lattice, plan.corrections.unwrap_or_default())?;
        let (digits, listed) = (plan.digits.unwrap_or(DEFAULT_DIGITS), plan.z.clone());
        if plan.through_cut {
            return Ok(Self {
                method: Method::ThroughCut { lattice, digits },
                rays,
                on_rays,
                listed,
            });
        }
        let map = ScalingMap::new(&corrections, tau(plan, lattice)?)
            .map_err(|error| Error::plan("tau", error.to_string(), "use another temperature"))?;
        let mut options = Options::with_tolerance(tolerance_of_digits(digits));
        match (plan.bond_dim, plan.max_bond_dim) {
            (Some(_), Some(_)) => {
                return Err(Error::plan(
                    "max_bond_dim",
                    "N is also fixed by `bond_dim`",
                    "keep one",
                ));
            }
            (Some(n), None) => options.bond_dim = BondDim::Fixed(n),
            (None, Some(n)) => options.bond_dim = BondDim::UpTo(n),
            (None, None) => {}
        }
        let method = Method::AtTau {
            corrections: corrections.into(),
            map: map.into(),
            options: options.into(),
        };
        Ok(Self { method, rays, on_rays, listed })
    }

    pub(crate) fn count(&self) -> usize {
        self.on_rays + self.listed.len()
    }

    /// The temperature and the corrections, unless the points are in the limit.
    pub(crate) fn at_tau(&self) -> Option<(Dd, &Corrections)> {
        let Method::AtTau { corrections, map, .. } = &self.method else { return None };
        Some((map.tau(), corrections))
    }

    /// ξ and the regular part of G at a field of the size of the edge's. Both feel every correction.
    /// The limit depends on none.
    pub(crate) fn corrections_check(&self) -> Option<String> {
        let Method::AtTau { map, .. } = &self.method else { return None };
        let field = Cdd::from(map.tau().powf(Dd::ratio(15, 8)).ldexp(-1));
        let g = map.scaling_function(field, Cdd::ZERO);
        Some(format!("{:.20e} {:.20e}", map.xi(field).re, g.re))
    }

    pub(crate) fn is_behind_cut(&self, index: usize) -> bool {
        let is_past = |(_, degrees, _): (_, Dd, _)| degrees.abs() >= 180.0.into();
        self.at_tau().is_none() && self.on_ray(index).is_some_and(is_past)
    }

    /// The group of rays that a point lies on, its angle and its radius.
    fn on_ray(&self, index: usize) -> Option<(&Rays, Dd, Dd)> {
        let group = self.rays.partition_point(|(first, _)| *first <= index).checked_sub(1)?;
        let (first, rays) = &self.rays[group];
        let (place, length) = (index - first, rays.radii.count());
        Some((rays, *rays.degrees.get(place / length)?, rays.radii.at(place % length).re))
    }

    pub(crate) fn z(&self, index: usize) -> Cdd {
        self.on_ray(index).map_or_else(
            || self.listed[index - self.on_rays],
            |(rays, degrees, radius)| {
                let (sin, cos) = (Dd::PI * degrees / 180.0).sin_cos();
                rays.centre + Cdd::new(without_dust(cos, 1.0), without_dust(sin, 1.0)) * radius
            },
        )
    }

    pub(crate) fn stretches(&self) -> Vec<Stretch> {
        match self.method {
            Method::AtTau { .. } => stretch::along(self.paths()),
            Method::ThroughCut { .. } => stretch::scattered(self.count()),
        }
    }

    /// The lines along which a warm start helps. Each leads toward the edge, from the safe side.
    fn paths(&self) -> Vec<Vec<Waypoint>> {
        let edge = edge_guess();
        let point = |index| Waypoint { index, distance: (self.z(index) - edge).abs().to_f64() };
        let mut paths = Vec::new();
        for (first, rays) in &self.rays {
            let length = rays.radii.count();
            let radii: Vec<f64> = (0..length).map(|i| rays.radii.at(i).re.to_f64()).collect();
            let mut inward: Vec<usize> = (0..length).collect();
            inward.sort_by(|&a, &b| radii[b].total_cmp(&radii[a]));
            for ray in 0..rays.degrees.len() {
                paths.push(inward.iter().map(|i| point(first + ray * length + i)).collect());
            }
        }
        let are_neighbours = |a: &Waypoint, b: &Waypoint| {
            let [from, to] = [a, b].map(|point| self.z(point.index));
            let crosses_cut = from.im * to.im < Dd::ZERO && (from.re < edge.re || to.re < edge.re);
            !crosses_cut && (from - to).abs().to_f64() <= 0.95 * a.distance.max(b.distance)
        };
        let listed: Vec<Waypoint> = (self.on_rays..self.count()).map(point).collect();
        paths.extend(listed.chunk_by(are_neighbours).map(<[Waypoint]>::to_vec));
        for path in &mut paths {
            if path[0].distance < path[path.len() - 1].distance {
                path.reverse();
            }
        }
        paths
    }

    pub(crate) fn evaluator(&self, run: &RunOptions) -> Evaluator<'_> {
        match &self.method {
            Method::AtTau { corrections, map, options } => {
                let mut options = Options::clone(options);
                (options.threads, options.memory) = (run.threads, run.memory);
                options.cancel = run.cancel.clone();
                self.along(Isotherm::new(corrections, map.tau(), options))
            }
            &Method::ThroughCut { lattice, digits } => {
                let mut options = ScalingOptions::default();
                (options.lattice, options.digits) = (lattice, Some(digits));
                (options.threads, options.memory) = (run.threads, run.memory);
                options.cancel = run.cancel.clone();
                self.in_limit(options)
            }
        }
    }

    fn in_limit(&self, options: ScalingOptions) -> Evaluator<'_> {
        Box::new(move |index, at| {
            let sheet = if self.is_behind_cut(index) { phi_behind_cut } else { phi };
            let found = sheet(at[0], &options).map_err(|error| error.to_string())?;
            let (bond_dim, iterations) = (found.bond_dim(), found.iterations());
            Ok(Value {
                value: found.value,
                error: found.error,
                bond_dim,
                iterations,
                ..Value::default()
            })
        })
    }

    fn along(&self, mut isotherm: Result<Isotherm, ising_scaling::Error>) -> Evaluator<'_> {
        Box::new(move |index, at| {
            let isotherm = isotherm.as_mut().map_err(|error| error.to_string())?;
            let found = match self.on_ray(index) {
                Some((Rays { radii: Values::Geometric { .. }, .. }, _, radius)) => {
                    isotherm.phi_at(radius.to_f64().ln(), at[0])
                }
                _ => isotherm.phi(at[0]),
            };
            let ising_scaling::Value { value, error, bond_dim, iterations, .. } =
                found.map_err(|error| error.to_string())?;
            Ok(Value { value, error, bond_dim, iterations, ..Value::default() })
        })
    }
}

fn check_rays(rays: &Rays, through_cut: bool) -> Result<(), Error> {
    if !is_moderate(rays.centre) {
        return Err(Error::plan(
            "centre",
            "`centre` is NaN, infinite or huge",
            "use one near 2.43",
        ));
    }
    if rays.degrees.is_empty() || !rays.degrees.iter().all(|angle| angle.to_f64().abs() <= 360.0) {
        let fix = "list angles from -360 to 360, such as `[0, 30, 60, 90]`";
        return Err(Error::plan("degrees", "`degrees` is empty or out of range", fix));
    }
    // Behind the cut it is the sign of Im z that tells a positive angle from a negative one.
    if through_cut && rays.centre.im != Dd::ZERO {
        let problem = "rays through the cut need a real `centre`";
        return Err(Error::plan("centre", problem, "use one near 2.43"));
    }
    if through_cut
        && rays.degrees.iter().any(|&angle| angle == (-180.0).into() || angle == (-360.0).into())
    {
        let problem = "a store could not tell the rays at -180 and -360 from those at 180 and 360";
        return Err(Error::plan("degrees", problem, "use 180 or 360, where Φ is the conjugate"));
    }
    rays.radii.check("radii")?;
    let is_radius = |r: &Cdd| r.im == Dd::ZERO && r.re > Dd::ZERO;
    if matches!(rays.radii, Values::Plane { .. }) || !rays.radii.given().iter().all(is_radius) {
        let fix = "use real numbers above zero; `degrees` gives the direction";
        return Err(Error::plan("radii", "a radius is not positive", fix));
    }
    let goes_behind = through_cut && rays.degrees.iter().any(|angle| angle.abs() >= 180.0.into());
    let misses_cut = |radius: &Cdd| check_z(rays.centre - *radius).is_ok();
    if goes_behind && rays.radii.given().iter().any(misses_cut) {
        let problem = "a ring about `centre` does not cross the cut, so it has no point behind it";
        return Err(Error::plan(
            "radii",
            problem,
            "use larger radii, or a `centre` nearer the edge",
        ));
    }
    Ok(())
}

fn corrections(lattice: Lattice, set: CorrectionSet) -> Result<Corrections, Error> {
    match set {
        CorrectionSet::Paper if lattice == Lattice::Triangular => Ok(Corrections::paper()),
        CorrectionSet::Paper => {
            let problem = "the paper's corrections are for the triangular lattice only";
            Err(Error::plan("corrections", problem, "remove this field"))
        }
        CorrectionSet::Measured => single_tau_corrections(lattice).map_err(|error| {
            Error::plan("lattice", error.to_string(), "use `Triangular` or `Square`")
        }),
    }
}

fn tau(plan: &Plan, lattice: Lattice) -> Result<Dd, Error> {
    /// Here the correlation length is a million sites.
    const MIN_TAU: f64 = 1e-6;
    let (field, tau) = match (plan.tau, plan.delta_beta) {
        (Some(tau), None) => ("tau", tau),
        (None, Some(delta)) if delta.abs().to_f64() < 1.0 => {
            ("delta_beta", lattice.tau(lattice.critical_beta() - delta))
        }
        (None, Some(_)) => ("delta_beta", f64::NAN.into()),
        (None, None) => {
            let fix = "add `tau: 0.05,` or `delta_beta: 0.012,`";
            return Err(Error::plan("tau", "the plan has no temperature", fix));
        }
        (Some(_), Some(_)) => {
            return Err(Error::plan("delta_beta", "`tau` gives the temperature too", "keep one"));
        }
    };
    if tau.is_finite() && (MIN_TAU..=MAX_TAU).contains(&tau.to_f64()) {
        return Ok(tau);
    }
    let problem = format!("`{field}` is out of range: Φ is defined just above T_c, at τ > 0");
    let fix = format!("use {MIN_TAU:e} ≤ τ ≤ {MAX_TAU}; on the triangular lattice Δβ ≈ τ/4");
    Err(Error::plan(field, problem, fix))
}
