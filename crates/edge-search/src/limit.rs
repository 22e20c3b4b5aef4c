//! The edge at extreme temperatures, by extrapolation from moderate ones.
//!
//! Next to T_c the correlation length is out of reach, and at very high T the weights nearly
//! cancel. But the edge's x₀ is smooth at both ends, with known powers.

use crate::Error;
use yanglee_dd::Dd;
use ylcft_fit::{Equation, least_squares};

/// Near T_c: τ is analytic, and H² enters m with τ^(11/4), h with τ^(15/4).
pub(crate) const NEAR_CRITICAL: [f64; 9] = [0.0, 1.0, 2.0, 2.75, 3.0, 3.75, 4.0, 4.75, 5.0];
/// At high T, β tan²θ is analytic in β: it starts as the edge of the monomer-dimer model.
pub(crate) const HOT: [f64; 9] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0];

/// x₀ and its error at one value of τ or β.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub at: Dd,
    pub x: Dd,
    pub error: f64,
}

/// The value at `target` of the curve through the nodes, and the error that theirs give it.
fn through(nodes: &[Node], powers: &[f64], target: Dd) -> Result<(Dd, f64), Error> {
    let basis =
        |at: Dd| powers[..nodes.len()].iter().map(|&p| at.powf(p.into())).collect::<Vec<_>>();
    let equation =
        |node: &Node| Equation { basis: basis(node.at), value: node.x, sigma: node.error };
    let fit = least_squares(&nodes.iter().map(equation).collect::<Vec<_>>());
    let fit = fit.map_err(|error| Error::NoEdge(error.to_string()))?;
    let carried = |node: &Node| fit.covariance(&basis(target), &basis(node.at)).abs() / node.error;
    Ok((fit.predict(&basis(target)), nodes.iter().map(carried).sum()))
}

/// The extrapolation from the nearest nodes, as many as give the least error. That error is what
/// the last node changed, or a tenth of what the one before did. `None` for fewer than three nodes.
pub(crate) fn extrapolate(
    nodes: &[Node],
    powers: &[f64],
    target: Dd,
) -> Result<Option<Node>, Error> {
    let mut nodes = nodes.to_vec();
    nodes.sort_by(|a, b| a.at.to_f64().total_cmp(&b.at.to_f64()));
    let orders = (1..=nodes.len()).map(|count| through(&nodes[..count], powers, target));
    let orders = orders.collect::<Result<Vec<_>, _>>()?;
    let estimate = |three: &[(Dd, f64)]| {
        let change = |i: usize| (three[i + 1].0 - three[i].0).to_f64().abs();
        Node { at: target, x: three[2].0, error: three[2].1 + change(1).max(0.1 * change(0)) }
    };
    Ok(orders.windows(3).map(estimate).min_by(|a, b| a.error.total_cmp(&b.error)))
}
