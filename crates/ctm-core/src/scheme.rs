//! All that the driver asks of a scheme. The shape of the network says which one answers.

use crate::linalg::{Cut, Scalar};
use crate::measure::errors::Level;
use crate::measure::pairs::{self, Site};
use crate::measure::{Defects, Eigenvalue, Evaluation};
use crate::model::Shape;
use crate::state::{Context, Environment, Truncation};
use crate::tuning::{Effort, ROUNDING_SHARE, USUAL_ROUNDINGS};
use crate::{Complex64, Error, general, symmetric};

pub(crate) use symmetric::Search;

/// The step that chooses a new basis and size, or `None` if it breaks down.
pub(crate) fn resize<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    truncation: Truncation,
) -> Option<Environment<T>> {
    match context.network.shape {
        Shape::Cell(_) => general::subspace_step(context, now, truncation),
        _ => symmetric::eigen_step(context, now, truncation),
    }
}

/// A step that keeps the basis and size. It writes the next environment, not normalised.
pub(crate) type FastStep<T> = Box<dyn FnMut(&Context, &Environment<T>, &mut Environment<T>)>;

pub(crate) fn fast_step<T: Scalar>(context: &Context, dims: &[usize]) -> FastStep<T> {
    if let Shape::Cell(_) = context.network.shape {
        return Box::new(general::fast_step);
    }
    let mut workspace = symmetric::FastStep::new(&context.network, dims);
    Box::new(move |context, now, next| workspace.apply(context, now, next))
}

pub(crate) fn defects<T: Scalar>(context: &Context, now: &Environment<T>) -> Defects {
    match context.network.shape {
        Shape::Cell(_) => general::defects(context, now),
        _ => symmetric::defects(context, now),
    }
}

/// κ, with a rounding error far below this `error` if that can be had.
pub(crate) fn evaluate<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    error: f64,
) -> Evaluation {
    let with = |cut| match context.network.shape {
        Shape::Cell(_) => general::evaluate(context, now, cut),
        _ => symmetric::evaluate(context, now, cut),
    };
    let [cheap @ .., deepest] = Cut::all(now.bond_dim());
    let is_harmless = |rounding: f64| rounding < ROUNDING_SHARE * error;
    let likely = cheap.into_iter().filter(|cut| is_harmless(USUAL_ROUNDINGS * cut.rounding()));
    likely.map(with).find(|found| is_harmless(found.rounding)).unwrap_or_else(|| with(deepest))
}

/// The correlations of two spins along x: see [`pairs::connected_pairs`].
pub(crate) fn connected_pairs<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    reach: usize,
) -> Result<Vec<Vec<Complex64>>, Error> {
    let network = &*context.network;
    let (sites, marked) = match network.shape {
        Shape::Cell(cell) => {
            let site = |site| {
                let first = network.group(site, 0).start;
                Site { first, ends: general::half_planes(context, now, site, 0) }
            };
            ((0..cell.sites()).map(site).collect(), pairs::marked_rows(context, now))
        }
        _ => {
            let site = Site { first: 0, ends: symmetric::half_planes(context, now) };
            (vec![site], symmetric::marked_rows(context, now))
        }
    };
    pairs::connected_pairs(context, now, &sites, &marked, reach)
}

/// λ₂/λ₁ per site along the axis of slowest decay, or `None` if there is no second eigenvalue.
pub(crate) fn second_eigenvalue<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    effort: Effort,
) -> Result<Option<Eigenvalue>, Error> {
    Ok(second_eigenvalues(context, now, effort)?.pop())
}

/// The same along each axis that may differ, the slowest last.
pub(crate) fn second_eigenvalues<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    effort: Effort,
) -> Result<Vec<Eigenvalue>, Error> {
    let channels = match context.network.shape {
        Shape::Cell(_) => general::channels(context, now),
        _ => vec![symmetric::channel(context, now)],
    };
    let found = channels.iter().map(|channel| channel.second_eigenvalue(effort));
    let mut found = Vec::from_iter(found.collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
    found.sort_by(|x, y| x.value.norm().total_cmp(&y.value.norm()));
    Ok(found)
}

/// The lightest levels of the transfer matrix: see [`symmetric::levels`].
pub(crate) fn levels<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    search: Search,
    decay: f64,
    accuracy: f64,
) -> Result<Vec<Level>, Error> {
    match context.network.shape {
        Shape::Cell(_) => Err(Error::MassesOutOfReach {
            cause: "the state has a unit cell, and they need the symmetric scheme",
        }),
        _ => symmetric::levels(context, now, search, decay, accuracy),
    }
}
