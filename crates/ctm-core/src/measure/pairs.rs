//! How the values of two spins on one lattice axis depend on each other.
//!
//! The channel carries each value of one spin along the axis, to meet each value of the other.

use crate::Error;
use crate::linalg::{Scalar, accumulate, add_scaled, entries, product, scale};
use crate::model::{Shape, States};
use crate::state::{Context, Environment};
use faer::Mat;
use num_complex::Complex64;

/// For each value of the spin at a link: the links that it allows, with that part of their F.
pub(crate) type Marked<T> = Vec<Vec<(usize, Mat<T>)>>;

/// One site, as the channel along x sees it.
pub(crate) struct Site<T> {
    /// The first of its spins in the network.
    pub first: usize,
    /// By spin: the corners behind and ahead of it.
    pub ends: [Vec<Mat<T>>; 2],
}

/// The half-rows by the value at the site that their link leaves, or on the bond that it crosses.
pub(crate) fn marked_rows<T: Scalar>(context: &Context, now: &Environment<T>) -> Marked<T> {
    let (network, mut marked) = (&*context.network, vec![Vec::new(); context.weights.spins()]);
    for (link, ends) in network.links.iter().enumerate() {
        let value = match (context.weights.states, network.shape) {
            (States::OnSites, _) => Some(ends.from % network.group_size()),
            // A link along x is the bottom of a face, whose legs are left, down, right and up.
            (States::OnBonds, Shape::Cell(_)) => network.faces[link].first().map(|f| f.states[1]),
            (States::OnBonds, _) => Some(link),
        };
        marked[value.unwrap_or(0)].push((link, now.rows[link].clone()));
    }
    marked
}

/// By distance up to `reach`, the table of p(a, b) − p(a) p(b), as a mean over the cell.
pub(crate) fn connected_pairs<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    sites: &[Site<T>],
    marked: &Marked<T>,
    reach: usize,
) -> Result<Vec<Vec<Complex64>>, Error> {
    let (network, values) = (&*context.network, marked.len());
    // X(a) → Σ F(a,b) X(b) F(b,a) onto `site`, for each value there.
    let step = |site: &Site<T>, x: &[Mat<T>]| {
        context.map(now.bond_dim(), values, |value| {
            let mut image = Vec::from_iter(site.ends[0].iter().map(zeros_like));
            for (link, row) in &marked[value] {
                let (from, to) = (network.links[*link].from, network.links[*link].to);
                let Some(block) = image.get_mut(from.wrapping_sub(site.first)) else { continue };
                let back = match network.shape {
                    Shape::Cell(_) => now.rows[network.reverse(*link)].as_ref(),
                    _ => now.rows[*link].transpose(),
                };
                let half = product(row.as_ref(), x[to % x.len()].as_ref());
                accumulate(block.as_mut(), false, T::ONE, half.as_ref(), back);
            }
            image
        })
    };
    let mut tables = vec![vec![Complex64::ZERO; values * values]; reach + 1];
    let cell = network.shape.cell();
    for origin in 0..sites.len() {
        let mut carried = step(&sites[origin], &sites[cell.moved(origin, [1, 0])].ends[1]);
        for (distance, table) in tables.iter_mut().enumerate() {
            context.check_cancel()?;
            let site = &sites[cell.moved(origin, [-(distance as i64), 0])];
            let mut joint = vec![T::ZERO; values * values];
            for (b, x) in carried.iter_mut().enumerate() {
                if distance == 0 {
                    joint[b * values + b] = overlap(&site.ends[0], x);
                    continue;
                }
                let parts = step(site, x);
                *x = site.ends[0].iter().map(zeros_like).collect();
                for (a, part) in parts.iter().enumerate() {
                    joint[a * values + b] = overlap(&site.ends[0], part);
                    x.iter_mut().zip(part).for_each(|(sum, term)| add_scaled(sum, T::ONE, term));
                }
            }
            let unit = joint.iter().fold(T::ZERO, |sum, &x| sum + x).inverse();
            carried.iter_mut().flatten().for_each(|block| scale(block, unit));
            // The means of the same chain cancel its errors where the spins are far apart.
            let p = |a: usize, b: usize| (joint[a * values + b] * unit).to_complex();
            let [near, far]: [Vec<Complex64>; 2] = [
                (0..values).map(|a| (0..values).map(|b| p(a, b)).sum()).collect(),
                (0..values).map(|b| (0..values).map(|a| p(a, b)).sum()).collect(),
            ];
            for (index, entry) in table.iter_mut().enumerate() {
                let (a, b) = (index / values, index % values);
                *entry += (p(a, b) - near[a] * far[b]) / sites.len() as f64;
            }
        }
    }
    Ok(tables)
}

fn zeros_like<T: Scalar>(block: &Mat<T>) -> Mat<T> {
    Mat::zeros(block.nrows(), block.ncols())
}

fn overlap<T: Scalar>(left: &[Mat<T>], right: &[Mat<T>]) -> T {
    let pairs = left.iter().flat_map(entries).zip(right.iter().flat_map(entries));
    pairs.fold(T::ZERO, |sum, (x, y)| sum + x * y)
}
