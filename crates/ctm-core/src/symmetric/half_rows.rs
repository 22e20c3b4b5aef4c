//! Adds one face to each half-row and projects it: F' = Vᵀ (w F) V, Eq. (67).
//!
//! The projector V(a) is held as one block per link a → c, of N(c) rows and N'(a) columns.

use crate::linalg::Scalar;
use crate::linalg::{accumulate, add_scaled, multiply, sum_products};
use crate::model::{Network, Shape};
use crate::state::Context;
use faer::Mat;

/// The workspace of the update, for fixed sizes before and after it.
pub(crate) struct RowUpdate<T> {
    /// Triangles: F after one triangle, transposed, by link. Squares: F V by pair of links.
    partial: Vec<Mat<T>>,
    /// Squares: where the pairs that start with each link begin in `partial`.
    first_pair: Vec<usize>,
    /// Squares: the links (b → c, c → d) of each pair.
    pairs: Vec<(usize, usize)>,
    /// Squares: room for Σ w F V, by link.
    sums: Vec<Mat<T>>,
    bond_dim: usize,
}

impl<T: Scalar> RowUpdate<T> {
    pub fn new(network: &Network, old: &[usize], new: &[usize]) -> Self {
        let bond_dim = new.iter().copied().max().unwrap_or(0);
        let links = &network.links;
        let mut update =
            Self { partial: vec![], first_pair: vec![], pairs: vec![], sums: vec![], bond_dim };
        if network.shape == Shape::Triangle {
            update.partial = links.iter().map(|l| Mat::zeros(old[l.to], new[l.from])).collect();
            return update;
        }
        let height = old.iter().copied().max().unwrap_or(0);
        for (index, link) in links.iter().enumerate() {
            update.first_pair.push(update.pairs.len());
            update.sums.push(Mat::zeros(height, new[link.to]));
            for &next in &network.outgoing[link.to] {
                update.pairs.push((index, next));
                update.partial.push(Mat::zeros(old[links[next].to], new[link.from]));
            }
        }
        update
    }

    pub fn apply(&mut self, context: &Context, rows: &[Mat<T>], v: &[Mat<T>], out: &mut [Mat<T>]) {
        match context.network.shape {
            Shape::Triangle => self.add_two_triangles(context, rows, v, out),
            _ => self.add_square(context, rows, v, out),
        }
    }

    /// F'(a,b) = Σ t(a,b,c) V(a)ᵀ[c] F(b,c)ᵀ, twice: the paper's face is two triangles.
    fn add_two_triangles(
        &mut self,
        context: &Context,
        rows: &[Mat<T>],
        v: &[Mat<T>],
        out: &mut [Mat<T>],
    ) {
        let back = |link| v[context.network.reverse(link)].as_ref();
        context.for_each(self.bond_dim, &mut self.partial, |link, half| {
            let term = |(t, [_, bc, ca, _]): (T, [usize; 4])| (t, rows[bc].as_ref(), back(ca));
            sum_products(half, context.faces(link).map(term));
        });
        context.for_each(self.bond_dim, out, |link, row| {
            let term = |(t, [_, bc, ca, _]): (T, [usize; 4])| {
                (t, back(ca).transpose(), self.partial[bc].as_ref())
            };
            sum_products(row, context.faces(link).map(term));
        });
    }

    /// F'(a,b) = Σ w(a,b,c,d) V(a)ᵀ[d] F(d,c) V(b)[c].
    fn add_square(&mut self, context: &Context, rows: &[Mat<T>], v: &[Mat<T>], out: &mut [Mat<T>]) {
        let network = &*context.network;
        context.for_each(self.bond_dim, &mut self.partial, |pair, partial| {
            let (bc, cd) = self.pairs[pair];
            multiply(partial.as_mut(), rows[network.reverse(cd)].as_ref(), v[bc].as_ref());
        });
        let pair = |bc: usize, cd: usize| {
            self.first_pair[bc] + cd - network.outgoing[network.links[cd].from][0]
        };
        let upper = |link: usize| link <= network.reverse(link);
        let mut tasks: Vec<_> = out.iter_mut().zip(&mut self.sums).collect();
        context.for_each(self.bond_dim, &mut tasks, |link, (row, sum)| {
            if !upper(link) {
                return;
            }
            row.fill(T::ZERO);
            for faces in network.faces[link].chunk_by(|x, y| x.links[3] == y.links[3]) {
                let projector = &v[network.reverse(faces[0].links[3])];
                sum.fill(T::ZERO);
                for face in faces {
                    let partial = &self.partial[pair(face.links[1], face.links[2])];
                    add_scaled(sum, T::from_complex(face.weight.to_c64()), partial);
                }
                let sum = sum.subrows(0, projector.nrows());
                accumulate(row.as_mut(), false, T::ONE, projector.transpose(), sum);
            }
        });
        for link in (0..out.len()).filter(|&link| !upper(link)) {
            let (done, rest) = out.split_at_mut(link);
            rest[0].copy_from(done[network.reverse(link)].transpose());
        }
    }
}
