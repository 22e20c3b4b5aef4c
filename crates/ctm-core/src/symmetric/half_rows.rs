//! Adds one face to each half-row and projects it: F' = Vᵀ (w F) V, Eq. (67).
//!
//! The projector V(a) is held as one block per link a → c, of N(c) rows and N'(a) columns.

use crate::linalg::Scalar;
use crate::linalg::{accumulate, add_scaled, sum_products};
use crate::model::{Network, Shape, Term};
use crate::state::{Context, Environment};
use faer::Mat;

/// The workspace of the update, for fixed sizes before and after it.
pub(crate) struct RowUpdate<T> {
    /// Triangles: F after one triangle, transposed, by link. Squares: the partial sums of w F V.
    partial: Vec<Mat<T>>,
    /// Squares: room for a whole sum, by link.
    sums: Vec<Mat<T>>,
}

impl<T: Scalar> RowUpdate<T> {
    pub fn new(network: &Network, old: &[usize], new: &[usize]) -> Self {
        let links = &network.links;
        if network.shape == Shape::Triangle {
            let partial = links.iter().map(|l| Mat::zeros(old[l.to], new[l.from])).collect();
            return Self { partial, sums: Vec::new() };
        }
        let partial = network.sums().partials.iter().map(|terms| {
            let [bc, cd] = terms[0].1;
            Mat::zeros(old[links[cd].to], new[links[bc].from])
        });
        let height = old.iter().copied().max().unwrap_or(0);
        let sums = network.sums().wholes.iter().zip(links).map(|(wholes, link)| {
            let is_needed = wholes.iter().any(|whole| whole.terms.len() > 1);
            Mat::zeros(if is_needed { height } else { 0 }, new[link.to])
        });
        Self { partial: partial.collect(), sums: sums.collect() }
    }

    pub fn apply(
        &mut self,
        context: &Context,
        now: &Environment<T>,
        v: &[Mat<T>],
        out: &mut [Mat<T>],
    ) {
        match context.network.shape {
            Shape::Triangle => self.add_two_triangles(context, now, v, out),
            _ => self.add_square(context, now, v, out),
        }
    }

    /// F'(a,b) = Σ t(a,b,c) V(a)ᵀ[c] F(b,c)ᵀ, twice: the paper's face is two triangles.
    fn add_two_triangles(
        &mut self,
        context: &Context,
        now: &Environment<T>,
        v: &[Mat<T>],
        out: &mut [Mat<T>],
    ) {
        let back = |link| v[context.network.reverse(link)].as_ref();
        context.write(now, &mut self.partial, |link, half| {
            let term = |(t, [_, bc, ca, _]): (T, [usize; 4])| (t, now.rows[bc].as_ref(), back(ca));
            sum_products(half, context.faces(link).map(term));
        });
        context.write(now, out, |link, row| {
            let term = |(t, [_, bc, ca, _]): (T, [usize; 4])| {
                (t, back(ca).transpose(), self.partial[bc].as_ref())
            };
            sum_products(row, context.faces(link).map(term));
        });
    }

    /// F'(a,b) = Σ w(a,b,c,d) V(a)ᵀ[d] F(d,c) V(b)[c].
    fn add_square(
        &mut self,
        context: &Context,
        now: &Environment<T>,
        v: &[Mat<T>],
        out: &mut [Mat<T>],
    ) {
        let (network, plan) = (&*context.network, context.network.sums());
        context.write(now, &mut self.partial, |index, partial| {
            let term = |&(weight, [bc, cd]): &Term| {
                (T::from_complex(weight), now.rows[network.reverse(cd)].as_ref(), v[bc].as_ref())
            };
            sum_products(partial, plan.partials[index].iter().map(term));
        });
        let (upper, own) = (|link: usize| link <= network.reverse(link), now.own(out.len()));
        let mut tasks: Vec<_> = out[..own].iter_mut().zip(&mut self.sums).collect();
        context.for_each(now.bond_dim(), &mut tasks, |link, (row, sum)| {
            if !upper(link) {
                return;
            }
            if plan.wholes[link].is_empty() {
                row.fill(T::ZERO);
            }
            for (index, whole) in plan.wholes[link].iter().enumerate() {
                let projector = &v[whole.side];
                let (factor, sum) = if let [(factor, at)] = whole.terms[..] {
                    (T::from_complex(factor), self.partial[at].as_ref())
                } else {
                    sum.fill(T::ZERO);
                    for &(factor, at) in &whole.terms {
                        add_scaled(sum, T::from_complex(factor), &self.partial[at]);
                    }
                    (T::ONE, sum.subrows(0, projector.nrows()))
                };
                accumulate(row.as_mut(), index == 0, factor, projector.transpose(), sum);
            }
        });
        for link in (0..own).filter(|&link| !upper(link)) {
            let (done, rest) = out.split_at_mut(link);
            rest[0].copy_from(done[network.reverse(link)].transpose());
        }
        now.reflect(out);
    }
}
