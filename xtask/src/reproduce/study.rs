//! The computation, in the order of the paper's section on numerical results.

use super::rays::{COARSE, DeltaBeta, FINE, Fan, LATTICE, Part, RAYS, Run, geometric};
use anyhow::{Result, bail};
use ctm_core::{Solution, Solver};
use ising_scaling::{GCoefficient, Phase, ScalingOptions, g_coefficients, weights};
use ising_series::{Corrections, ScalingMap};
use rayon::prelude::*;
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{Estimate, Expansion, Fit, Model, Options, Point, fit};

/// The estimate of Fonseca and Zamolodchikov, from which the paper starts: Eq. (77).
const FIRST_GUESS: (i64, i64) = (24_295, 10_000);
const MAX_ROUNDS: usize = 6;
/// The centre of the appendix's grid, Eq. (S1). It places those points, and enters no fit.
const APPENDIX_CENTRE: (i64, i64) = (24_291_691_718, 10_000_000_000);
/// The paper's three temperatures, Eq. (27). The first is the nearest to the scaling limit.
pub const DELTA_BETAS: [DeltaBeta; 3] = [DeltaBeta(6), DeltaBeta(7), DeltaBeta(12)];
/// The temperature of the search and of the 2000 points: the quickest of the three.
pub const MAIN: DeltaBeta = DELTA_BETAS[2];
/// The points of each ring Δᵢ of Eq. (96).
pub const RING: usize = 200;
/// The main fit takes the rings Δ₁ and Δ₂.
pub const FITTED: usize = 2 * RING;
/// The accuracy of the paper's free energies.
pub const FREE_ENERGY_TOLERANCE: f64 = 1e-15;
/// The accuracy of G on the circle of ξ from which its Taylor coefficients come.
const CIRCLE_DIGITS: u32 = 17;

/// One round of the search: where its points were centred, and the edge that they gave.
pub struct Round {
    pub centre: Dd,
    pub z0: Estimate,
}

/// The appendix's 300 points at one temperature, and a fit to them.
pub struct Repeat {
    pub points: Vec<Point>,
    pub fit: Fit,
}

/// The fits to Δ₁ ∪ Δ₂.
pub struct Fits {
    /// The TT̄-resummed form, at the order that the data choose. It gives our results.
    pub main: Fit,
    /// That form, cut after v⁸ as in the paper.
    pub eighth_order: Fit,
    pub linear: Fit,
    pub free_exponent: Fit,
}

pub struct Study {
    pub zero_field: ZeroField,
    pub rounds: Vec<Round>,
    /// The paper's Z₀^init, Eq. (94): the last round's edge, to nine decimals.
    pub centre: Dd,
    /// The 2000 points of Eq. (95), by rising distance from the edge.
    pub points: Vec<Point>,
    pub fits: Fits,
    /// The main fit's coefficients. Each error also includes the spread over Δβ.
    pub results: Expansion<Estimate>,
    /// One for each of [`DELTA_BETAS`].
    pub measured: Vec<Repeat>,
    /// Their points before the τ⁶ term is removed.
    pub series_only: Vec<Vec<Point>>,
    /// The same free energies, analysed with the paper's printed lattice corrections.
    pub printed: Vec<Repeat>,
    /// Points just above the edge, for the test of the exponent.
    pub near_edge: Vec<Point>,
    pub parts: Vec<Part>,
}

impl Study {
    pub fn compute(threads: usize) -> Result<Self> {
        let mut run = Run::new()?;
        let zero_field = ZeroField::compute(&mut run, threads)?;
        let rounds = search(&mut run)?;
        let centre = (rounds[rounds.len() - 1].z0.value * 1e9).round() / 1e9;

        let radii = (1..=500).map(|k| Dd::ratio(2 * k, 1000)).collect();
        let fan = Fan { centre, radii, rays: &RAYS, tolerance: FINE };
        let points = run.phi("the 2000 points", MAIN, &fan)?;
        let points = run.sixth_order("the 2000 points", &fan)?.removed_from(&points, MAIN)?;
        let fits = run.part("the fits to 400 of them", |_| Fits::new(&points[..FITTED]))?;

        let near_edge = above_edge(&mut run, fits.main.z0)?;

        let radii = (1..=75).map(|k| Dd::ratio(1 + 40 * k, 10_000)).collect();
        let fan = Fan {
            centre: Dd::ratio(APPENDIX_CENTRE.0, APPENDIX_CENTRE.1),
            radii,
            rays: &RAYS,
            tolerance: COARSE,
        };
        let grids = run.phi_at_each("the appendix at each Δβ", &DELTA_BETAS, &fan)?;
        let sixth_order = run.sixth_order("the appendix", &fan)?;
        let corrections = run.corrections.clone();
        let (measured, printed): (Vec<_>, _) = run.part("the fits at each Δβ", |_| {
            let both = |(points, delta_beta): (&Vec<Point>, _)| {
                let measured = Repeat::new(sixth_order.removed_from(points, delta_beta)?)?;
                let printed =
                    measured.with_printed_corrections(points, &corrections, delta_beta)?;
                Ok((measured, printed))
            };
            grids.par_iter().zip(DELTA_BETAS).map(both).collect()
        })?;

        let results = with_spread(&fits.main, &measured);
        let parts = run.parts;
        Ok(Self {
            zero_field,
            rounds,
            centre,
            points,
            fits,
            results,
            measured,
            series_only: grids,
            printed,
            near_edge,
            parts,
        })
    }
}

pub struct ZeroField {
    /// One for each of [`DELTA_BETAS`].
    pub solutions: Vec<Solution>,
    pub series: Vec<GCoefficient>,
}

impl ZeroField {
    fn compute(run: &mut Run, threads: usize) -> Result<Self> {
        let solutions = run.part("the free energy at H = 0", |part| {
            let solutions = DELTA_BETAS.par_iter().map(|delta_beta| {
                let mut options = ctm_core::Options::with_tolerance(FREE_ENERGY_TOLERANCE);
                options.boundary = ctm_core::Boundary::Free;
                Ok(Solver::new(options).solve(&weights(LATTICE, delta_beta.beta(), Cdd::ZERO)?)?)
            });
            let solutions = solutions.collect::<Result<Vec<Solution>>>()?;
            let records = || solutions.iter().map(|solution| &solution.convergence);
            (part.points, part.steps) = (solutions.len(), records().map(|r| r.steps).sum());
            part.bond_dim = records().map(|record| record.bond_dim).max().unwrap_or(0);
            Ok(solutions)
        })?;
        let series = run.part("the series of G_high", |_| {
            let mut options = ScalingOptions::default();
            (options.digits, options.threads) = (Some(CIRCLE_DIGITS), threads);
            Ok(g_coefficients(Phase::High, &options, |_| ())?)
        })?;
        Ok(Self { solutions, series })
    }
}

fn fit_with(points: &[Point], adjust: impl FnOnce(&mut Options)) -> Result<Fit> {
    let mut options = Options::default();
    adjust(&mut options);
    Ok(fit(points, &options)?)
}

/// Computes 32 points around a guess of Z₀, fits them, and repeats until the guess stays put.
fn search(run: &mut Run) -> Result<Vec<Round>> {
    let (mut centre, mut rounds) = (Dd::ratio(FIRST_GUESS.0, FIRST_GUESS.1), Vec::new());
    while rounds.len() < MAX_ROUNDS {
        let fan = Fan { centre, radii: geometric(0.01, 0.2, 8), rays: &RAYS, tolerance: COARSE };
        let name = format!("round {} of the search", rounds.len() + 1);
        let points = run.phi(&name, MAIN, &fan)?;
        let z0 = fit_with(&points, |options| options.model = Model::Linear)?.expansion.z0;
        rounds.push(Round { centre, z0 });
        if (z0.value - centre).abs().to_f64() <= z0.error && z0.error < 1e-6 {
            return Ok(rounds);
        }
        centre = z0.value;
    }
    bail!("the search for Z₀ has not settled after {MAX_ROUNDS} rounds; it stands at {centre:.10}")
}

/// Points Z₀ + iε whose derivatives span the paper's range, 0.0025 ≤ ε ≤ 0.0045.
fn above_edge(run: &mut Run, z0: Dd) -> Result<Vec<Point>> {
    // The difference formula loses two of the 15 points at each end.
    let margin = (4.5f64 / 2.5).powf(0.2);
    let wanted = geometric(2.5e-3 / margin, 4.5e-3 * margin, 15);
    let way_in = geometric(0.007, 0.1, 6);
    let fan =
        Fan { centre: z0, radii: [&wanted[..], &way_in].concat(), rays: &[3], tolerance: COARSE };
    let mut points = run.phi("the test of the exponent", MAIN, &fan)?;
    points.truncate(wanted.len());
    Ok(points)
}

impl Fits {
    fn new(points: &[Point]) -> Result<Self> {
        let variants: [fn(&mut Options); 4] = [
            |_| (),
            |options| options.order = Some(8),
            |options| options.model = Model::Linear,
            |options| options.free_exponent = true,
        ];
        let fits: Vec<_> = variants.par_iter().map(|adjust| fit_with(points, adjust)).collect();
        let mut fits = fits.into_iter();
        let mut next = || fits.next().expect("one fit for each variant");
        Ok(Self { main: next()?, eighth_order: next()?, linear: next()?, free_exponent: next()? })
    }
}

impl Repeat {
    fn new(points: Vec<Point>) -> Result<Self> {
        Ok(Self { fit: fit_with(&points, |_| ())?, points })
    }

    /// Other corrections assign another z to the same field. That z is a little off the grid, so
    /// the value is carried back to the grid along the fitted curve.
    fn with_printed_corrections(
        &self,
        points: &[Point],
        measured: &Corrections,
        delta_beta: DeltaBeta,
    ) -> Result<Self> {
        let ours = ScalingMap::new(measured, delta_beta.tau())?;
        let theirs = ScalingMap::new(&Corrections::paper(), delta_beta.tau())?;
        let convert = |&Point { z, phi, error }: &Point| {
            let (moved, phi) = ours.convert(&theirs, z, phi)?;
            let (Some(here), Some(there)) = (self.fit.phi(z), self.fit.phi(moved)) else {
                bail!("z = {z:.10} lies on the fitted cut");
            };
            Ok(Point { z, phi: phi + (here - there), error })
        };
        Self::new(points.iter().map(convert).collect::<Result<_>>()?)
    }
}

/// Adds to each error of the main fit the range of that coefficient over the fits at each Δβ.
fn with_spread(main: &Fit, repeats: &[Repeat]) -> Expansion<Estimate> {
    main.expansion.zip(repeats.iter().map(|repeat| &repeat.fit.expansion), |&estimate, repeats| {
        let shifts = || repeats.iter().map(|other| (other.value - estimate.value).to_f64());
        let mut widened = estimate;
        widened.error += shifts().fold(0.0, f64::max) - shifts().fold(0.0, f64::min);
        widened
    })
}
