//! The row transfer matrix at zero momentum, in the tangent space of its dominant state.
//!
//! That state is …L L C R R…, where L is the projector V, R its mirror image, and C the corners of
//! a half-plane. An excitation is Σₙ …L L Bₙ R R… with LᵀB = 0, and its squared norm is BᵀB.
//!
//! T B has a term for each distance from B. Those on each side sum to a *tail*: an end that holds B
//! somewhere, and solves X = S X + W B. Here W adds the site with B, and S one more site.

use super::fast_step::FastStep;
use super::layout::Layout;
use super::strip::Strip;
use crate::linalg::{
    Scalar, accumulate, add_scaled, dot, geometric_series, multiply, product, scale, stack,
    sum_products,
};
use crate::model::Shape;
use crate::state::{Context, Environment};
use faer::{Mat, MatRef};

/// B and its two tails, the second of which holds its mirror image.
pub(super) type Excitation<T> = [Mat<T>; 3];

pub(super) struct Tangent<'a, T> {
    layout: Layout<'a>,
    strip: Strip<'a, T>,
    left: Mat<T>,
    right: Mat<T>,
    /// C, by spin value.
    centre: Vec<Mat<T>>,
    /// The end of a row between two states L. It is F, but for the smallest states.
    end: Mat<T>,
    /// That end extended by L, where each tail starts and finishes.
    root: Strip<'a, T>,
    /// The row with R above L.
    mixed: Dominant<T>,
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
        let image = strip.extend(&end, &left).close(&left);
        rough.kappa = dot(&rough.dual, &image);
        let miss = rough.deflated(image);
        let accuracy = (accuracy * end.norm_l2() / miss.norm_l2()).min(1.0);
        let correction = rough.series(context, &mut strip, [&left, &left], miss, accuracy)?;
        add_scaled(&mut end, T::ONE, &correction);

        let mixed = dominant(c_above(&end), &c_above(&end), rough.kappa);
        let whole_row = dot(&layout.flipped(&mixed.end), &mixed.end);
        let unit = dot(&stack(&c), &stack(&c)) * (rough.kappa * whole_row).inverse();
        let mut root = Strip::new(layout.clone());
        root.extend(&end, &left);
        let right = layout.mirrored(&left);
        Some(Self { layout, strip, left, right, centre: c, end, root, mixed, unit })
    }

    /// A random B, in which each state on the right has a part that falls with its size.
    pub fn random_start(&self, now: &Environment<T>) -> Mat<T> {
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

    /// The dominant state after an operator on one spin or bond, which makes light particles above
    /// all. Its entries need only have no symmetry.
    pub fn local_start(&self) -> Mat<T> {
        let network = &*self.layout.context.network;
        let start = self.layout.tensors(|link, mut block| {
            let spins = network.links[link];
            let (siblings, c) = (&network.outgoing[spins.from], self.centre[spins.from].as_ref());
            for &other in siblings.iter().filter(|&&other| network.links[other].to == spins.to) {
                let entry = T::from_real(((link + other - 2 * siblings[0]) as f64).sqrt());
                accumulate(block.as_mut(), false, entry, self.layout.tensor(&self.left, other), c);
            }
        });
        // Nearly all of it may lie along L, and then rounding leaves some of that.
        self.projected(&self.projected(&start))
    }

    /// B with its tails, which are summed to `accuracy`. `None` if that fails.
    pub fn with_tails(&mut self, b: Mat<T>, accuracy: f64) -> Option<Excitation<T>> {
        let [x, y] = [&b, &self.layout.mirrored(&b)].map(|b| {
            let (first, states) =
                (self.mixed.deflated(self.root.close(b)), [&self.right, &self.left]);
            self.mixed.series(self.layout.context, &mut self.strip, states, first, accuracy)
        });
        Some([b, x?, y?])
    }

    /// T B in units of the dominant eigenvalue, as far as the tails are right.
    pub fn image(&mut self, [b, x, y]: &Excitation<T>) -> Mat<T> {
        let mut image = self.root.open(y);
        add_scaled(&mut image, T::ONE, &self.layout.mirrored(&self.root.open(x)));
        // On triangles no site lies straight above another.
        if self.layout.context.network.shape != Shape::Triangle {
            add_scaled(&mut image, T::ONE, &self.strip.extend(&self.end, b).open(&self.end));
        }
        scale(&mut image, self.unit);
        self.projected(&image)
    }

    /// Replaces each tail by S X + W B, which has one more term right. `None` if the user has asked
    /// to stop.
    pub fn lengthen(&mut self, [b, x, y]: &mut Excitation<T>) -> Option<()> {
        for (tail, b) in [(x, &*b), (y, &self.layout.mirrored(b))] {
            let mut longer = self.strip.extend(tail, &self.left).close(&self.right);
            add_scaled(&mut longer, T::ONE, &self.root.close(b));
            *tail = self.mixed.deflated(longer);
        }
        self.layout.context.check_cancel().ok()
    }

    /// Without the parts along the dominant state and the dominant end. Rounding in a long
    /// iteration leaves some. The eigenvalue feels them in first order, and its error does not.
    pub fn cleaned(&self, [b, x, y]: Excitation<T>) -> Excitation<T> {
        [self.projected(&b), self.mixed.without(x), self.mixed.without(y)]
    }

    /// What two tails that meet add to BᵀT B.
    pub fn joined(&self, x: &Mat<T>, y: &Mat<T>) -> T {
        self.tail_weight() * dot(x, &self.layout.flipped(y))
    }

    /// The same for two tails of unit length, at most.
    pub fn tail_weight(&self) -> T {
        self.unit * self.mixed.kappa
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
    /// The sum of the `first` end, which is deflated, and of all that further steps make of it.
    fn series(
        &self,
        context: &Context,
        strip: &mut Strip<T>,
        [upper, lower]: [&Mat<T>; 2],
        first: Mat<T>,
        accuracy: f64,
    ) -> Option<Mat<T>> {
        let step = |end: &Mat<T>| {
            context.check_cancel().ok()?;
            Some(self.deflated(strip.extend(end, lower).close(upper)))
        };
        geometric_series(step, &first, accuracy)
    }

    /// Less its dominant part.
    fn without(&self, mut end: Mat<T>) -> Mat<T> {
        let overlap = dot(&self.dual, &end);
        add_scaled(&mut end, -overlap, &self.end);
        end
    }

    /// The same in units of κ.
    fn deflated(&self, end: Mat<T>) -> Mat<T> {
        let mut end = self.without(end);
        scale(&mut end, self.kappa.inverse());
        end
    }
}
