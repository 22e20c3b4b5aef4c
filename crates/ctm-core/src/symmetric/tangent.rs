//! The row transfer matrix at zero momentum, in the tangent space of its dominant state.
//!
//! That state is …L L C R R…, where L is the projector V, R its mirror image, and C the corners of
//! a half-plane. An excitation is Σₙ …L L Bₙ R R… with LᵀB = 0, and its squared norm is BᵀB.

use super::fast_step::FastStep;
use super::layout::Layout;
use super::strip::Strip;
use crate::linalg::{
    Scalar, accumulate, add_scaled, dot, geometric_series, multiply, product, scale, stack,
    sum_products,
};
use crate::state::{Context, Environment};
use faer::{Mat, MatRef};

pub(super) struct Tangent<'a, T> {
    layout: Layout<'a>,
    strip: Strip<'a, T>,
    left: Mat<T>,
    right: Mat<T>,
    /// The end of a row between two states L. It is F, but for the smallest states.
    end: Mat<T>,
    /// The rows with L above R, and with R above L.
    mixed: [Dominant<T>; 2],
    /// One over the dominant eigenvalue, as the strip gives it.
    unit: T,
}

/// The end that a step only multiplies by κ.
struct Dominant<T> {
    end: Mat<T>,
    /// The end that closes the row from the other side, scaled so that the two give 1.
    dual: Mat<T>,
    kappa: T,
}

impl<'a, T: Scalar> Tangent<'a, T> {
    /// `None` if the end of the row is not found to this `accuracy`.
    pub fn new(context: &'a Context<'a>, now: &Environment<T>, accuracy: f64) -> Option<Self> {
        let (network, layout) = (&*context.network, Layout::new(context, now.dims()));
        let mut left = stack(&FastStep::projector(context, now));
        let states = layout.dims.iter().sum::<usize>() as f64;
        let norm = dot(&left, &left).scaled(states.recip()).square_root();
        scale(&mut left, norm.inverse());

        let half_plane = |a: &Mat<T>| {
            let more = 1..network.shape.corners() / 2;
            more.fold(a.clone(), |c, _| product(c.as_ref(), a.as_ref()))
        };
        let c: Vec<Mat<T>> = now.corners.iter().map(half_plane).collect();
        let c_above = |end: &Mat<T>| {
            layout
                .ends(|l, out| multiply(out, c[network.links[l].from].as_ref(), layout.end(end, l)))
        };
        let c_below = |end: &Mat<T>| layout.flipped(&c_above(&layout.flipped(end)));
        let dominant = |end: Mat<T>, other_end: &Mat<T>, kappa: T| {
            let mut dual = layout.flipped(other_end);
            let whole_row = dot(&dual, &end);
            scale(&mut dual, whole_row.inverse());
            Dominant { end, dual, kappa }
        };

        // The iteration hardly weighs the smallest states, but a particle lives on all alike. So
        // F is corrected until it is the fixed point for this very L.
        let (mut strip, mut end) = (Strip::new(layout.clone()), stack(&now.rows));
        let mut rough = dominant(end.clone(), &c_above(&c_below(&end)), T::ONE);
        let image = strip.step(&left, &end, &left);
        rough.kappa = dot(&rough.dual, &image);
        let accuracy = accuracy * end.norm_l2() / rough.deflated(image.clone()).norm_l2();
        let correction =
            rough.series(context, &mut strip, [&left, &left], image, accuracy.min(1.0))?;
        add_scaled(&mut end, T::ONE, &correction);

        let mixed =
            [c_below(&end), c_above(&end)].map(|end| dominant(end.clone(), &end, rough.kappa));
        let whole_row = dot(&layout.flipped(&mixed[0].end), &mixed[0].end);
        let unit = dot(&stack(&c), &stack(&c)) * (rough.kappa * whole_row).inverse();
        Some(Self { right: layout.mirrored(&left), layout, strip, left, end, mixed, unit })
    }

    /// A random B, in which each state on the right has a part that falls with its size.
    pub fn start(&self, now: &Environment<T>) -> Mat<T> {
        let network = &*self.layout.context.network;
        let sizes = now.sizes(network);
        self.projected(&self.layout.tensors(|link, block| {
            let mut random = fastrand::Rng::with_seed(link as u64);
            for (column, size) in block.col_iter_mut().zip(&sizes[network.links[link].from]) {
                column
                    .iter_mut()
                    .for_each(|x| *x = T::from_real(size * size * (random.f64() - 0.5)));
            }
        }))
    }

    /// The image of B, in units of the dominant eigenvalue. It has a term for each distance from
    /// B, and those on each side form a series, which is summed to `accuracy`. `None` if that fails.
    pub fn apply(&mut self, b: &Mat<T>, accuracy: f64) -> Option<Mat<T>> {
        let Self { layout, strip, left, right, end, mixed, unit } = self;
        let before = strip.step(left, end, b);
        let after = strip.step(&layout.mirrored(b), end, left);
        let before = mixed[0].series(layout.context, strip, [left, right], before, accuracy)?;
        let after = mixed[1].series(layout.context, strip, [right, left], after, accuracy)?;
        let mut image = strip.open(end, b, end);
        add_scaled(&mut image, T::ONE, &strip.open(&before, right, end));
        add_scaled(&mut image, T::ONE, &strip.open(end, left, &after));
        scale(&mut image, *unit);
        Some(self.projected(&image))
    }

    /// B − L LᵀB.
    fn projected(&self, b: &Mat<T>) -> Mat<T> {
        let (layout, network) = (&self.layout, &*self.layout.context.network);
        let left = |link| -> MatRef<T> { layout.tensor(&self.left, link) };
        let overlap = |(links, &size): (&Vec<usize>, &usize)| {
            let mut sum = Mat::zeros(size, size);
            let term = |&link: &usize| (T::ONE, left(link).transpose(), layout.tensor(b, link));
            sum_products(&mut sum, links.iter().map(term));
            sum
        };
        let overlaps: Vec<Mat<T>> =
            network.outgoing.iter().zip(&layout.dims).map(overlap).collect();
        layout.tensors(|link, mut block| {
            block.copy_from(layout.tensor(b, link));
            accumulate(
                block,
                false,
                -T::ONE,
                left(link),
                overlaps[network.links[link].from].as_ref(),
            );
        })
    }
}

impl<T: Scalar> Dominant<T> {
    /// The sum of the `first` end and of all that further steps make of it, less their dominant
    /// parts, and in units of κ.
    fn series(
        &self,
        context: &Context,
        strip: &mut Strip<T>,
        [upper, lower]: [&Mat<T>; 2],
        first: Mat<T>,
        accuracy: f64,
    ) -> Option<Mat<T>> {
        let step = |end: &Mat<T>| {
            context.check_cancel().ok().map(|()| self.deflated(strip.step(upper, end, lower)))
        };
        geometric_series(step, &self.deflated(first), accuracy)
    }

    fn deflated(&self, mut end: Mat<T>) -> Mat<T> {
        let overlap = dot(&self.dual, &end);
        add_scaled(&mut end, -overlap, &self.end);
        scale(&mut end, self.kappa.inverse());
        end
    }
}
