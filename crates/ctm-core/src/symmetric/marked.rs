//! The half-rows, split by the value of one spin.

use super::enlarged::half_corners;
use crate::linalg::{Scalar, inverse, product, sum_products};
use crate::measure::pairs::{self, Marked};
use crate::state::{Context, Environment};
use faer::Mat;

/// On the honeycomb lattice the spin lies in the triangle next to the link. The clipped corner
/// Ã = A F shows that triangle, so it is split there.
pub(crate) fn marked_rows<T: Scalar>(context: &Context, now: &Environment<T>) -> Marked<T> {
    let (network, weights) = (&*context.network, context.weights);
    let Some(form) = weights.symmetric.as_ref().filter(|_| weights.spins_per_site() == 2) else {
        return pairs::marked_rows(context, now);
    };
    let (m, undo) = (half_corners(context, now), inverse(&now.corners[0]));
    let part = |value: usize, link: usize| {
        let terms = network.faces[link].iter().map(|face| {
            let share = T::from_complex(form.share(face, value).to_c64());
            (share, now.rows[face.links[2]].as_ref(), m[face.links[1]].as_ref())
        });
        let mut clipped = Mat::zeros(undo.nrows(), undo.ncols());
        sum_products(&mut clipped, terms);
        (link, product(undo.as_ref(), clipped.as_ref()))
    };
    let parts = |value| (0..m.len()).map(|link| part(value, link)).collect();
    (0..weights.spins()).map(parts).collect()
}
