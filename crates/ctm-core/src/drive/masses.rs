//! Tells particles from the levels of a continuum, by how they move between two N.

use crate::linalg::Scalar;
use crate::measure::errors::{Level, Reading};
use crate::model::Shape;
use crate::scheme::Search;
use crate::state::{Context, Environment};
use crate::tuning::growth::EXACT;
use crate::tuning::masses::{LEAST_SPACING_KEPT, LEVEL_ACCURACY, STEADY};
use crate::{Error, Mass, Observables, scheme};

/// Adds the masses to `observables`, whose correlation length is still that of the channel. One
/// `step` of the channel is so many bond lengths.
pub(super) fn add_masses<T: Scalar>(
    context: &Context,
    observables: &mut Observables,
    fine: &(Reading, Environment<T>),
    coarse: Option<&(Reading, Environment<T>)>,
    step: f64,
) -> Result<(), Error> {
    let row = if context.network.shape == Shape::Triangle { step * 0.75f64.sqrt() } else { step };
    let Observables { correlation_length: length, correlation_length_error: margin, .. } =
        observables;
    let masses = observables.masses.insert(Vec::new());
    // Without a gap, no correlation reaches the next site.
    let Some((gap, _)) = fine.0.gap else { return Ok(()) };
    let coarse = match coarse {
        Some(coarse) => coarse,
        // A frozen state has no more states above rounding, so no level can be shown to stay put.
        None if fine.0.discarded < EXACT.1 => return Ok(()),
        None => {
            let cause = "their errors take a second N, and none has a fixed point";
            return Err(Error::MassesOutOfReach { cause });
        }
    };
    let decay = row / (*length + *margin);
    let levels = |(reading, environment): &(Reading, Environment<T>), search| {
        // The level is no nearer to its limit than the state is.
        let accuracy = reading.progress.distance().clamp(LEVEL_ACCURACY[0], LEVEL_ACCURACY[1]);
        scheme::levels(context, environment, search, decay, accuracy)
    };
    let [found, rough] = at_both(context, gap, |how| levels(fine, how), |how| levels(coarse, how))?;
    for level in &found {
        let distance = |other: &&Level| (other.ratio - level.ratio).norm();
        let partner = rough.iter().min_by(|x, y| distance(x).total_cmp(&distance(y)));
        let binding = (level.ratio.norm() / found[0].ratio.norm_sqr()).ln();
        let is_resolved = |partner: &&Level| {
            binding > partner.spacing || level.spacing > LEAST_SPACING_KEPT * partner.spacing
        };
        let partner = partner.filter(|x| masses.is_empty() || binding > 0.0 && is_resolved(x));
        let error = partner.and_then(|partner| fine.0.level_error(level, &coarse.0, partner));
        let Some([truncation_error, rest]) = error.map(|parts| parts.map(|x| x / row)) else {
            break;
        };
        let mass = Mass {
            value: level.ratio.inv().ln() / row,
            error: truncation_error + rest,
            truncation_error,
        };
        let (decay, least) = (mass.value.re.recip(), mass.value.re - mass.error);
        // The slowest decay is at another momentum if the level alternates in sign, or if it is
        // above the channel's gap, which a finite N only raises.
        let is_slowest = masses.is_empty() && level.ratio.re > 0.0 && least * row < gap;
        if is_slowest && least > 0.0 && (decay - *length).abs() <= *margin {
            (*length, *margin) = (decay, least.recip() - decay);
        }
        // Two of the lightest particles start a continuum.
        if (mass.value.re + mass.error) * (*length + *margin) >= 2.0 {
            break;
        }
        masses.push(mass);
    }
    Ok(())
}

/// The levels at the `fine` N and at the `coarse` one. If there is only one, and it is plainly a
/// particle, it is only followed to the fine N. `gap` is that of the channel.
fn at_both(
    context: &Context,
    gap: f64,
    fine: impl Fn(Search) -> Result<Vec<Level>, Error>,
    coarse: impl Fn(Search) -> Result<Vec<Level>, Error>,
) -> Result<[Vec<Level>; 2], Error> {
    let count = context.options.masses;
    // The channel sees every symmetry, so it shows that no much lighter level was missed.
    let is_slowest = |level: &Level| -level.ratio.norm().ln() < gap;
    // More spin values can have a multiplet, and only a full search sees a weak field split it.
    let is_simple = count == 1 && context.weights.spins() == 2;
    let mut rough = if is_simple { coarse(Search::Prominent)? } else { Vec::new() };
    if !rough.iter().any(is_slowest) {
        rough = coarse(Search::Lightest(count))?;
    }
    if let [partner] = rough[..]
        && is_slowest(&partner)
    {
        let found = fine(Search::Near(partner))?;
        let shift = |level: &Level| (level.ratio / partner.ratio - 1.0).norm();
        if found.iter().any(|level| shift(level) < STEADY * partner.spacing) {
            return Ok([found, rough]);
        }
    }
    Ok([fine(Search::Lightest(rough.len()))?, rough])
}
