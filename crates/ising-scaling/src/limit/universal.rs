//! The scaling function in the limit, in each of its variables and on each of its sheets.

use crate::lattice::isotherm::{check_eta, check_xi, wrong_phase};
use crate::lattice::sheet::Target;
use crate::limit::ladder::Ladder;
use crate::limit::stored::beside_edge;
use crate::tuning::NUDGE;
use crate::{Error, Estimate, Isotherm, Phase, ScalingOptions, Side, check_z};
use ising_series::xi_from_z;
use yanglee_dd::{Cdd, Dd};

/// How one value is computed.
enum Route {
    /// Φ(z) at a real τ.
    Phi(Cdd),
    /// G(ξ) at a real τ.
    G(Cdd),
    /// At a complex τ.
    Turned(Target),
}

impl Route {
    /// This route above T_c, or a turn to the same `target` if that saves work. The value at one τ
    /// is that of the real one.
    fn or_turned(self, target: Target, options: &ScalingOptions) -> Self {
        let is_limit = options.tau.is_none() || options.digits.is_some();
        let turns = options.turn_shift != 0.0 || is_limit && target.place.is_worth_turning();
        if turns { Self::Turned(target) } else { self }
    }
}

fn follow(
    routes: Vec<Result<Route, Error>>,
    phase: Phase,
    options: &ScalingOptions,
    progress: impl Fn(Dd) + Sync,
) -> Result<Vec<Result<Estimate, Error>>, Error> {
    let ladder = Ladder::new(options, phase)?;
    let goal = |route: &Route| match route {
        Route::Phi(z) => ladder.goal(xi_from_z(*z), z.norm().powi(2)),
        Route::G(xi) => ladder.goal(*xi, 1.0),
        Route::Turned(target) => ladder.turned_goal(target),
    };
    let goals = routes.iter().map(|route| route.as_ref().map(goal).map_err(Error::clone));
    let evaluate = |isotherm: &mut Isotherm, index: usize| match &routes[index] {
        Ok(Route::Phi(z)) => isotherm.phi(*z),
        Ok(Route::G(xi)) => isotherm.g(*xi),
        Ok(Route::Turned(target)) => isotherm.turned(None, target, options.turn_shift),
        Err(error) => Err(error.clone()),
    };
    ladder.run(goals.collect(), evaluate, progress)
}

fn follow_one(route: Route, phase: Phase, options: &ScalingOptions) -> Result<Estimate, Error> {
    follow(vec![Ok(route)], phase, options, |_| ())?.remove(0)
}

/// Φ(z) = z² G_high(−i z^(−15/8)), the scaling function in an imaginary field: Eq. (75).
/// [`Side`](crate::Side) gives its values on the cut.
pub fn phi(z: Cdd, options: &ScalingOptions) -> Result<Estimate, Error> {
    phi_along(&[z], options, |_| ())?.remove(0)
}

/// Φ at each point of a path, each started from the one before: put the farthest from the edge
/// first. `progress` is told each τ that is finished.
pub fn phi_along(
    path: &[Cdd],
    options: &ScalingOptions,
    progress: impl Fn(Dd) + Sync,
) -> Result<Vec<Result<Estimate, Error>>, Error> {
    if let Some(tau) = options.tau.filter(|&tau| tau <= Dd::ZERO) {
        return Err(wrong_phase(tau));
    }
    let stored = |&z: &Cdd| {
        check_z(z).ok()?;
        beside_edge(ising_universal::phi_imaginary, z, &Target::phi(z, false).place, options)
    };
    let stored = Vec::from_iter(path.iter().map(stored));
    let route = |(&z, _): (&Cdd, _)| {
        check_z(z).map(|()| Route::Phi(z).or_turned(Target::phi(z, false), options))
    };
    let routes = path.iter().zip(&stored).filter(|point| point.1.is_none()).map(route).collect();
    let mut solved = follow(routes, Phase::High, options, progress)?.into_iter();
    Ok(stored.into_iter().filter_map(|stored| stored.map(Ok).or_else(|| solved.next())).collect())
}

/// Φ(z), continued once through the cut: the argument of z − Z₀ is then beyond ±180°. For a real
/// z it is 180° or 360°.
pub fn phi_behind_cut(z: Cdd, options: &ScalingOptions) -> Result<Estimate, Error> {
    check_z(Side::Below.of(z))?;
    follow_one(Route::Turned(Target::phi(z, true)), Phase::High, options)
}

/// Φ̃(η) = Φ(η) + η² ln η²/8π at η = m/h^(8/15), which is positive below T_c: Eq. (20). It is
/// analytic but for the Yang-Lee cuts, which start at |η| = Z₀ and run out at arg η = ±132°.
///
/// Here `options.tau` stands for the larger of |m| and Z₀|h|^(8/15), over C_τ.
///
/// ```
/// use ising_scaling::{Cdd, ScalingOptions, regular};
///
/// let found = regular(Cdd::ZERO, &ScalingOptions::default())?;
/// assert_eq!(format!("{:.9}", found.value.re), "-1.197733384");
/// # Ok::<(), ising_scaling::Error>(())
/// ```
pub fn regular(eta: Cdd, options: &ScalingOptions) -> Result<Estimate, Error> {
    let phase = options.tau.map_or(Phase::High, Phase::at);
    let target = Target::regular(check_eta(eta)?);
    let stored = beside_edge(ising_universal::regular, eta, &target.place, options);
    stored.map_or_else(|| follow_one(Route::Turned(target), phase, options), Ok)
}

/// The scaling function G(ξ) of Eq. (12) in the stable state, which is even. Its cuts are on the
/// imaginary axis: beyond ±iξ₀ above T_c, and all of it below.
pub fn g(xi: Cdd, phase: Phase, options: &ScalingOptions) -> Result<Estimate, Error> {
    let right = if xi.re < Dd::ZERO { -xi } else { xi };
    match phase {
        Phase::Low if xi.re == Dd::ZERO && xi.im.abs() > Dd::ZERO => {
            Err(Error::OrderedStatesTie(xi.to_c64()))
        }
        Phase::Low => g_metastable(right, options),
        Phase::High => {
            check_xi(xi, phase)?;
            if xi.norm() < NUDGE {
                return follow_one(Route::G(xi), phase, options);
            }
            let target = Target::g(right.ln(), -1.0);
            let solve = || follow_one(Route::G(xi).or_turned(target, options), phase, options);
            beside_edge(ising_universal::g_high, xi, &target.place, options).map_or_else(solve, Ok)
        }
    }
}

/// G_low(ξ), continued from ξ > 0 to |arg ξ| ≤ π. Past the imaginary axis the state is metastable.
/// A negative ξ, on the Langer cut, has arg ξ = +π.
pub fn g_metastable(xi: Cdd, options: &ScalingOptions) -> Result<Estimate, Error> {
    Error::unless_finite("ξ", xi.is_finite())?;
    check_xi(xi.abs().into(), Phase::Low)?;
    let is_stable = xi.im == Dd::ZERO && xi.re > Dd::ZERO && options.turn_shift == 0.0;
    let route = match is_stable || xi.norm() < NUDGE {
        true => Route::G(xi.re.into()),
        false => Route::Turned(Target::g(xi.ln(), 1.0)),
    };
    follow_one(route, Phase::Low, options)
}
