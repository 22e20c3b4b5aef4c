//! One row of faces between two half-planes, of which only the boundary states are kept.

use super::layout::Layout;
use crate::linalg::{Scalar, accumulate, add_scaled, sum_products};
use crate::model::Shape;
use faer::{Mat, MatRef};

pub(super) struct Strip<'a, T> {
    layout: Layout<'a>,
    partials: Vec<Partial<T>>,
    panels: Vec<Panel<T>>,
}

/// Σ weight × end × lower tensor, by the links of the two. Several faces share it.
struct Partial<T> {
    terms: Vec<(T, usize, usize)>,
    sum: Mat<T>,
}

/// Σ weight × partial sum: an end with one more lower tensor and face, open at two links.
struct Panel<T> {
    end: usize,
    upper: usize,
    terms: Vec<(T, usize)>,
    sum: Mat<T>,
}

impl<'a, T: Scalar> Strip<'a, T> {
    /// The faces enter as in the step of the half-rows, Eq. (67).
    pub fn new(layout: Layout<'a>) -> Self {
        let (context, network) = (layout.context, &*layout.context.network);
        let zeros =
            |rows: usize, columns: usize| Mat::zeros(layout.dims[rows], layout.dims[columns]);
        let triangles = network.shape == Shape::Triangle;
        let (mut partials, mut panels, mut first) = (Vec::new(), Vec::new(), Vec::new());
        for (index, link) in network.links.iter().enumerate() {
            first.push(partials.len());
            if triangles {
                let term = |(t, [_, bc, ca, _]): (T, [usize; 4])| (t, bc, network.reverse(ca));
                let terms = context.faces(index).map(term).collect();
                partials.push(Partial { terms, sum: zeros(link.to, link.from) });
            } else {
                partials.extend(network.outgoing[link.to].iter().map(|&cd| Partial {
                    terms: vec![(T::ONE, network.reverse(cd), index)],
                    sum: zeros(network.links[cd].to, link.from),
                }));
            }
        }
        let term = |&(weight, [_, bc, cd, _]): &(T, [usize; 4])| {
            let place = cd - network.outgoing[network.links[cd].from][0];
            (weight, first[bc] + if triangles { 0 } else { place })
        };
        let last = network.shape.sides() - 1;
        for (end, link) in network.links.iter().enumerate() {
            let faces: Vec<(T, [usize; 4])> = context.faces(end).collect();
            for faces in faces.chunk_by(|x, y| x.1[last] == y.1[last]) {
                let upper = network.reverse(faces[0].1[last]);
                let sum = if faces.len() > 1 {
                    zeros(network.links[upper].to, link.to)
                } else {
                    Mat::new()
                };
                panels.push(Panel { end, upper, terms: faces.iter().map(term).collect(), sum });
            }
        }
        Self { layout, partials, panels }
    }

    /// The end that was extended, one site longer.
    pub fn close(&self, upper: &Mat<T>) -> Mat<T> {
        self.layout.ends(|link, mut block| {
            for panel in self.panels.iter().filter(|panel| panel.end == link) {
                let (weight, sum) = panel.value(&self.partials);
                let upper = self.layout.tensor(upper, panel.upper).transpose();
                accumulate(block.as_mut(), false, weight, upper, sum);
            }
        })
    }

    /// The tensor that the row makes in place of the upper one, with this end on its `right`.
    pub fn open(&self, right: &Mat<T>) -> Mat<T> {
        self.layout.tensors(|link, mut block| {
            for panel in self.panels.iter().filter(|panel| panel.upper == link) {
                let (weight, sum) = panel.value(&self.partials);
                let right = self.layout.end(right, self.layout.context.network.reverse(panel.end));
                accumulate(block.as_mut(), false, weight, sum, right);
            }
        })
    }

    /// Adds the `lower` tensor and a face to the `end`.
    pub fn extend(&mut self, end: &Mat<T>, lower: &Mat<T>) -> &Self {
        let Self { layout, partials, panels } = self;
        layout.context.for_each(layout.bond_dim, partials, |_, Partial { terms, sum }| {
            let term = |&(w, e, l): &(T, _, _)| (w, layout.end(end, e), layout.tensor(lower, l));
            sum_products(sum, terms.iter().map(term));
        });
        layout.context.for_each(layout.bond_dim, panels, |_, Panel { terms, sum, .. }| {
            if terms.len() > 1 {
                sum.fill(T::ZERO);
                terms.iter().for_each(|&(weight, at)| add_scaled(sum, weight, &partials[at].sum));
            }
        });
        self
    }
}

impl<T: Scalar> Panel<T> {
    /// A factor and a matrix. One term alone, as on triangles, needs no copy.
    fn value<'a>(&'a self, partials: &'a [Partial<T>]) -> (T, MatRef<'a, T>) {
        match self.terms[..] {
            [(weight, at)] => (weight, partials[at].sum.as_ref()),
            _ => (T::ONE, self.sum.as_ref()),
        }
    }
}
