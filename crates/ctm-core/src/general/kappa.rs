//! Eq. (68) without symmetry: κ of the cell is Π Z(site) Z(face) / Z(bond east) Z(bond north).

use crate::linalg::{Cut, Scalar, Sliced, product};
use crate::measure::{Channel, Evaluation, errors, face_traces, sum};
use crate::state::{Context, Environment};
use faer::Mat;
use yanglee_dd::{Cdd, Complex64};

pub(crate) fn evaluate<T: Scalar>(context: &Context, now: &Environment<T>, cut: Cut) -> Evaluation {
    let (network, weights, n) = (&*context.network, context.weights, now.bond_dim());
    let (links, cell) = (&network.links, network.shape.cell());
    let c = context.map(n, network.spins(), |spin| Sliced::new(now.corners[spin].as_ref(), cut));
    let corner = |spin, quarters| &c[network.turned(spin, quarters)];
    // Each half-row with the corner before it, and with the half-plane.
    let x = context.map(n, links.len(), |link| {
        corner(links[link].from, 2).times(&Sliced::new(now.rows[link].as_ref(), cut))
    });
    let y = context.map(n, links.len(), |link| corner(links[link].from, 1).times(&x[link]));
    let traces = face_traces(context, &x, n);

    let (mut ln_kappa, mut cancellation) = (Cdd::ZERO, 0.0);
    let (mut probabilities, mut faces) = (Vec::new(), Vec::new());
    for site in 0..cell.sites() {
        let around = |spin: usize| {
            c[spin].times(corner(spin, 1)).trace_with(&corner(spin, 2).times(corner(spin, 3)))
        };
        let [east, north] = [0, 1].map(|direction| {
            let bonds = network.group(site, direction).flat_map(|spin| &network.outgoing[spin]);
            bonds.map(|&link| y[link].trace_with(&y[network.reverse(link)])).collect()
        });
        let classes = network.classes.iter().zip(&traces);
        let here = classes.filter(|((face, _), _)| network.site(links[face.links[0]].from) == site);
        let (states, terms): (Vec<_>, Vec<_>) =
            here.map(|((face, _), &trace)| (face.states, face.weight * trace)).unzip();
        let parts: [&Vec<Cdd>; 4] =
            [&network.group(site, 0).map(around).collect(), &terms, &east, &north];
        let [z_site, z_face, z_east, z_north] = parts.map(|terms| {
            let (total, loss) = sum(terms);
            cancellation += loss / cell.sites() as f64;
            total
        });
        ln_kappa += (z_site / z_east * (z_face / z_north)).ln();

        let shares: Vec<Complex64> = terms.iter().map(|&term| (term / z_face).to_c64()).collect();
        let own_site = cell.site_in(site, weights.cell);
        for k in 0..weights.spins_per_site() {
            let probability = |spin| {
                let faces = states.iter().zip(&shares);
                faces.map(|(&states, p)| p * weights.share(own_site, states, k, spin)).sum()
            };
            probabilities.push((0..weights.spins()).map(probability).collect());
        }
        faces.push(shares);
    }
    let free_energy = weights.free_energy(network, ln_kappa);
    let rounding =
        errors::rounding(cut.rounding(), cancellation, free_energy) + weights.ln_factor.1;
    Evaluation { free_energy, rounding, probabilities, faces }
}

/// The channels along x and along y: X → Σ T(a → b) X T(b → a), once through the cell.
pub(crate) fn channels<'a, T: Scalar>(
    context: &'a Context,
    now: &'a Environment<T>,
) -> Vec<Channel<'a, T>> {
    let network = &*context.network;
    let along = |direction| {
        let [behind, ahead] = half_planes(context, now, 0, direction);
        let line = network.shape.cell().line(direction);
        let groups = line.into_iter().map(|site| network.group(site, direction)).collect();
        Channel::new(context, now, groups, &behind, &ahead)
    };
    vec![along(0), along(1)]
}

/// By spin, the two corners behind a site and the two ahead of it, as its channel takes them.
pub(crate) fn half_planes<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    site: usize,
    direction: usize,
) -> [Vec<Mat<T>>; 2] {
    let network = &*context.network;
    let corner = |spin, quarters| now.corners[network.turned(spin, quarters)].as_ref();
    let half = |first: usize| {
        let spins = network.group(site, direction);
        spins.map(move |spin| product(corner(spin, first), corner(spin, first + 1)))
    };
    [half(1).map(|half| half.transpose().to_owned()).collect(), half(3).collect()]
}
