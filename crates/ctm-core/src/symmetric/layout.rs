//! Matrices for all links, held as one column so that Krylov methods can work on them.
//!
//! A *tensor* is one site of the state on a half-plane's boundary. Like the projector V it has a
//! block of N(b) × N(a) for each link a → b, where b comes first. An *end* sums a row of faces up
//! to one bond, and like F has N(a) × N(b). Turned by half a circle, a left end is a right one.

use crate::linalg::Scalar;
use crate::state::Context;
use faer::{Mat, MatMut, MatRef};

#[derive(Clone)]
pub(super) struct Layout<'a> {
    pub context: &'a Context<'a>,
    pub dims: Vec<usize>,
    pub bond_dim: usize,
    /// Where each link's block starts, and where the last ends.
    starts: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(context: &'a Context<'a>, dims: Vec<usize>) -> Self {
        let mut starts = vec![0];
        for (index, link) in context.network.links.iter().enumerate() {
            starts.push(starts[index] + dims[link.from] * dims[link.to]);
        }
        Self { context, bond_dim: dims.iter().copied().max().unwrap_or(0), dims, starts }
    }

    pub fn tensor<'b, T>(&self, column: &'b Mat<T>, link: usize) -> MatRef<'b, T> {
        self.block(column, link, self.context.network.reverse(link))
    }

    pub fn end<'b, T>(&self, column: &'b Mat<T>, link: usize) -> MatRef<'b, T> {
        self.block(column, link, link)
    }

    /// The tensor whose blocks, at first zero, are written by `fill`.
    pub fn tensors<T: Scalar>(&self, fill: impl Fn(usize, MatMut<T>) + Sync) -> Mat<T> {
        self.build(&|link| self.context.network.reverse(link), &fill)
    }

    /// The same for an end.
    pub fn ends<T: Scalar>(&self, fill: impl Fn(usize, MatMut<T>) + Sync) -> Mat<T> {
        self.build(&|link| link, &fill)
    }

    /// The same tensor, read from right to left.
    pub fn mirrored<T: Scalar>(&self, tensor: &Mat<T>) -> Mat<T> {
        let back = |link| self.tensor(tensor, self.context.network.reverse(link));
        self.tensors(|link, mut block| block.copy_from(back(link).transpose()))
    }

    /// The same end, upside down. Its dot product with another end joins the two.
    pub fn flipped<T: Scalar>(&self, end: &Mat<T>) -> Mat<T> {
        let back = |link| self.end(end, self.context.network.reverse(link));
        self.ends(|link, mut block| block.copy_from(back(link).transpose()))
    }

    /// The size of F on this link.
    fn size(&self, link: usize) -> [usize; 2] {
        let link = self.context.network.links[link];
        [self.dims[link.from], self.dims[link.to]]
    }

    fn block<'b, T>(&self, column: &'b Mat<T>, link: usize, like: usize) -> MatRef<'b, T> {
        let entries = &column.col_as_slice(0)[self.starts[link]..self.starts[link + 1]];
        let [rows, columns] = self.size(like);
        MatRef::from_column_major_slice(entries, rows, columns)
    }

    fn build<T: Scalar>(
        &self,
        like: &dyn Fn(usize) -> usize,
        fill: &(dyn Fn(usize, MatMut<T>) + Sync),
    ) -> Mat<T> {
        let links = self.starts.len() - 1;
        let mut column = Mat::zeros(self.starts[links], 1);
        let mut rest = column.col_as_slice_mut(0);
        let mut blocks = Vec::from_iter((0..links).map(|link| {
            let [rows, columns] = self.size(like(link));
            let entries = rest.split_off_mut(..rows * columns).unwrap_or_default();
            MatMut::from_column_major_slice_mut(entries, rows, columns)
        }));
        self.context.for_each(self.bond_dim, &mut blocks, |link, block| fill(link, block.as_mut()));
        column
    }
}
