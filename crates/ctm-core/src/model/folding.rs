//! Symmetries that move every spin value, under which one value can stand for several.
//!
//! A free boundary keeps them, and the matrices of values that they exchange are then equal. A
//! symmetry that leaves a value in place mixes the states of its corner, and is not used.

use super::network::{Face, Link, Network};
use num_complex::Complex64;
use std::sync::Arc;

/// A network in which each spin value and link stands for its images too.
#[derive(Clone, Debug)]
pub(crate) struct Folding {
    pub network: Arc<Network>,
    /// For each spin value and each link of the whole network, the one that stands for it.
    pub spins: Vec<usize>,
    pub links: Vec<usize>,
}

/// The image of each spin value.
type Permutation = Vec<usize>;

impl Folding {
    /// By the shifts, reflections and flips of bits that are a `symmetry`, as far as they generate
    /// a group in which none leaves a value in place. `None` if there is no such symmetry.
    pub fn new(
        whole: &Network,
        symmetry: impl Fn(&dyn Fn(usize) -> usize) -> bool,
    ) -> Option<Self> {
        let q = whole.spins();
        let moves: [fn(usize, usize, usize) -> usize; 3] =
            [|a, k, q| (a + k) % q, |a, k, q| (k + q - a) % q, |a, k, _| a ^ k];
        let mut group = vec![Permutation::from_iter(0..q)];
        for (rule, k) in moves.iter().flat_map(|rule| (1..q).map(move |k| (rule, k))) {
            let image = Permutation::from_iter((0..q).map(|a| rule(a, k, q)));
            if image.iter().all(|&a| a < q)
                && !group.contains(&image)
                && let Some(larger) = generated(&group, &image)
                && symmetry(&|a| image[a])
            {
                group = larger;
            }
        }
        (group.len() > 1).then(|| Self::by_group(whole, &group))
    }

    /// Each of these `values` by spin, replaced by the mean over the spins that are folded together.
    pub fn shared(&self, values: &[Complex64]) -> Vec<Complex64> {
        let copies = (self.spins.len() / self.network.spins()) as f64;
        let mean = |own: &usize| {
            let alike = values.iter().zip(&self.spins).filter(|(_, other)| *other == own);
            alike.map(|(value, _)| value).sum::<Complex64>() / copies
        };
        self.spins.iter().map(mean).collect()
    }

    fn by_group(whole: &Network, group: &[Permutation]) -> Self {
        let lowering = |a: usize| group.iter().min_by_key(|image| image[a]).unwrap_or(&group[0]);
        let is_lowest = |a: usize| lowering(a)[a] == a;
        let place = |a: usize| (0..lowering(a)[a]).filter(|&b| is_lowest(b)).count();
        let spins = Vec::from_iter((0..whole.spins()).map(place));
        let kept = whole.links.iter().zip(&whole.faces).filter(|(link, _)| is_lowest(link.from));
        let kept = Vec::from_iter(kept);
        let links = Vec::from_iter(whole.links.iter().map(|link| {
            let image = lowering(link.from);
            let ends = (image[link.from], image[link.to]);
            kept.partition_point(|(other, _)| (other.from, other.to) < ends)
        }));
        let link = |&Link { from, to, reverse }: &Link| Link {
            from: spins[from],
            to: spins[to],
            reverse: links[reverse],
        };
        let face = |face: &Face| Face { links: face.links.map(|link| links[link]), ..*face };
        let network = Network::new(
            whole.shape,
            whole.spins() / group.len(),
            kept.iter().map(|(own, _)| link(own)).collect(),
            kept.iter().flat_map(|(_, faces)| *faces).map(face).collect(),
            whole.ln_scale,
        );
        Self { network: network.into(), spins, links }
    }
}

/// The group that `image` generates with `group`, unless one of its members leaves a value in place.
fn generated(group: &[Permutation], image: &Permutation) -> Option<Vec<Permutation>> {
    let (mut members, mut next) = (group.to_vec(), 0);
    while next < members.len() {
        for factor in group.iter().chain([image]) {
            let product = Permutation::from_iter(members[next].iter().map(|&a| factor[a]));
            if !members.contains(&product) {
                if product.iter().enumerate().any(|(a, &b)| a == b) {
                    return None;
                }
                members.push(product);
            }
        }
        next += 1;
    }
    Some(members)
}
