//! Tells particles from the levels of a continuum, by how they move between two N.

use crate::linalg::Scalar;
use crate::measure::errors::{Level, Reading};
use crate::model::Shape;
use crate::state::{Context, Environment};
use crate::tuning::masses::{LEVEL_ACCURACY, SPURIOUS_SHARE};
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
    let bound = (-SPURIOUS_SHARE * row / (*length + *margin)).exp();
    let levels = |(reading, environment): &(Reading, Environment<T>), count| {
        // The level is no nearer to its limit than the state is.
        let accuracy = reading.progress.distance().clamp(LEVEL_ACCURACY[0], LEVEL_ACCURACY[1]);
        scheme::levels(context, environment, count, bound, accuracy)
    };
    let masses = observables.masses.insert(Vec::new());
    // Without a gap, no correlation reaches the next site.
    let Some((gap, _)) = fine.0.gap else { return Ok(()) };
    let found = levels(fine, context.options.masses)?;
    let cause = "their errors take a second N, but the state is too nearly frozen, or too near a \
                 singularity, to have one";
    let coarse = coarse.ok_or(Error::MassesOutOfReach { cause })?;
    let rough = levels(coarse, found.len())?;
    for level in found {
        let distance = |other: &&Level| (other.ratio - level.ratio).norm();
        let partner = rough.iter().min_by(|x, y| distance(x).total_cmp(&distance(y)));
        let error = partner.and_then(|partner| fine.0.level_error(&level, &coarse.0, partner));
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
