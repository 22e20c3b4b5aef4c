//! The sums over one spin of a square face, arranged so that none is made twice.
//!
//! For each link a → b and each d, a step needs Σ w(a,b,c,d) P(b → c, c → d) over c, where P is a
//! product of matrices. If the weight is a product over the bonds, a only scales that sum, so q³
//! terms serve all q⁴ faces. Otherwise each P is made once, and added into many sums.

use crate::tuning::SAME_SUM;
use num_complex::Complex64;
use std::collections::BTreeMap;

/// A weight, and the links b → c and c → d.
pub(crate) type Term = (Complex64, [usize; 2]);

#[derive(Clone, Debug, Default)]
pub(crate) struct Sums {
    /// Sums of products. In a conjugate network each of the second half is the mirror image of one
    /// of the first, in reverse order.
    pub partials: Vec<Vec<Term>>,
    /// By link a → b.
    pub wholes: Vec<Vec<Whole>>,
}

/// The sum for one d.
#[derive(Clone, Debug)]
pub(crate) struct Whole {
    /// The link a → d.
    pub side: usize,
    /// Factors and places in `partials`.
    pub terms: Vec<(Complex64, usize)>,
}

impl Sums {
    /// From the terms that are `wanted`, by link a → b and then with each link a → d. There are so
    /// many `pairs` of links.
    pub fn new(wanted: &[Vec<(usize, Vec<Term>)>], pairs: usize, is_conjugate: bool) -> Self {
        let of_pieces = |longest, most| Self::of_pieces(wanted, is_conjugate, longest, most);
        of_pieces(usize::MAX, pairs).or_else(|| of_pieces(1, usize::MAX)).unwrap_or_default()
    }

    /// With partial sums of up to `longest` terms. `None` if that takes over `most` products.
    fn of_pieces(
        wanted: &[Vec<(usize, Vec<Term>)>],
        is_conjugate: bool,
        longest: usize,
        most: usize,
    ) -> Option<Self> {
        let (mut partials, mut products) = (Vec::<Vec<Term>>::new(), 0);
        let mut known: BTreeMap<Vec<[usize; 2]>, Vec<usize>> = BTreeMap::new();
        let links = |terms: &[Term]| Vec::from_iter(terms.iter().map(|term| term.1));
        let mirrored =
            |&(weight, links): &Term| (weight.conj(), links.map(|link| wanted.len() - 1 - link));
        let mut place = |terms: &[Term]| {
            let mut alike = known.get(&links(terms)).into_iter().flatten();
            if let Some(found) = alike.find_map(|&at| Some((ratio(terms, &partials[at])?, at))) {
                return Some(found);
            }
            let (at, factor) = (partials.len(), if longest == 1 { terms[0].0 } else { 1.0.into() });
            let terms =
                if longest == 1 { vec![(Complex64::ONE, terms[0].1)] } else { terms.to_vec() };
            let image = is_conjugate.then(|| terms.iter().rev().map(mirrored).collect());
            for terms in [terms].into_iter().chain(image) {
                known.entry(links(&terms)).or_default().push(partials.len());
                products += terms.len();
                partials.push(terms);
            }
            (products <= most).then_some((factor, at))
        };
        let mut wholes = Vec::new();
        for sums in wanted {
            let whole = |(side, terms): &(usize, Vec<Term>)| {
                let terms = terms.chunks(longest).map(&mut place).collect::<Option<_>>()?;
                Some(Whole { side: *side, terms })
            };
            wholes.push(sums.iter().map(whole).collect::<Option<Vec<_>>>()?);
        }
        if is_conjugate {
            let last = partials.len().saturating_sub(1);
            let moved = |at: usize| if at.is_multiple_of(2) { at / 2 } else { last - at / 2 };
            let mut sorted = vec![Vec::new(); partials.len()];
            partials.into_iter().enumerate().for_each(|(at, terms)| sorted[moved(at)] = terms);
            let terms = wholes.iter_mut().flatten().flat_map(|whole| &mut whole.terms);
            terms.for_each(|term| term.1 = moved(term.1));
            partials = sorted;
        }
        Some(Self { partials, wholes })
    }
}

/// The factor by which the weights of `terms` exceed those of `other`, if there is one.
fn ratio(terms: &[Term], other: &[Term]) -> Option<Complex64> {
    let ratio = terms[0].0.fdiv(other[0].0);
    let fits = |(x, y): (&Term, &Term)| (x.0 - ratio * y.0).l1_norm() <= SAME_SUM * x.0.l1_norm();
    terms.iter().zip(other).all(fits).then_some(ratio)
}
