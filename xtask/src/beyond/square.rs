//! The square lattice on its own, and its published edges.

use super::budget::Measured;
use super::sheets::Sheet;
use crate::cache::Cache;
use crate::report::{Comparison, Section, largest, short};
use anyhow::Result;
use edge_search::{Lattice, Options, Temperature, ising_edge};
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{Equation, least_squares};

/// τ and θ, from `docs/yang_lee.md` of github.com/JoeyT1994/TensorNetworkQuantumSimulator.jl.
pub const PUBLISHED: [(&str, &str); 2] = [("0.1", "5.59974871(2)e-3"), ("0.3", "4.04698202(7)e-2")];
/// Its fit reaches in to this (θ_c − θ)/θ_c. How far out it reaches is not stated.
const NEAREST: f64 = 7e-4;
const FARTHEST: [f64; 4] = [0.01, 0.03, 0.1, 0.3];

fn theta(sheet: &Sheet) -> Result<Dd> {
    Ok(-sheet.map.field_at_z(sheet.fit.location.value.into())?.im)
}

/// The relative error of θ_c when the published form, m = a₀ + a₁v + A v^(−1/6) + B v^(2/3) +
/// C v^(5/6), is fitted to our magnetization.
fn five_term_bias(sheet: &Sheet, farthest: f64) -> Result<f64> {
    let edge = theta(sheet)?;
    let free_energy = |v: Dd| {
        let field = Cdd::I * edge * (v - 1.0);
        let z = sheet.map.z(field).re.into();
        sheet.map.free_energy(field, sheet.phi(z) / (z * z)).re
    };
    let equation = |n: i32| {
        let v = Dd::from(NEAREST * (farthest / NEAREST).powf(f64::from(n) / 19.0));
        // The last power is the derivative of the leading one by θ_c.
        let basis = [-1, 0, 4, 5, 6, -7].map(|sixths| v.powf(Dd::ratio(sixths, 6))).to_vec();
        Equation {
            basis,
            value: (free_energy(v + 1e-11) - free_energy(v - 1e-11)) / 2e-11,
            sigma: 1.0,
        }
    };
    let fit = least_squares(&(0..20).map(equation).collect::<Vec<_>>())?;
    Ok(-6.0 * (fit.coefficients[5] / fit.coefficients[0]).to_f64())
}

pub fn write(
    sheets: &[Sheet],
    [own, from_edges]: [Measured; 2],
    triangular: &Measured,
    cache: &Cache,
    section: &mut Section,
) -> Result<()> {
    let caption = "Z₀ from the square lattice and its own measured corrections.";
    let rows = [own.row("Z₀, one fit"), from_edges.row("Z₀, extrapolated lattice edge")];
    section.table("square", caption, &Measured::COLUMNS, rows);
    section.check("The error of Z₀ on the square lattice", own.error(), 1e-12);
    let pull = largest([own.pull(triangular), from_edges.pull(triangular)]);
    section.check("The two lattices differ by this share of their errors", pull, 1.0);

    let mut options = Options::default();
    options.digits = Some(11);
    let mut rows = Vec::new();
    for (tau, printed) in PUBLISHED {
        let (theta, error) = cache.get(
            &format!("theta-{}", tau.replace('.', "_")),
            format!("{options:?}"),
            || {
                let edge =
                    ising_edge(Lattice::Square, Temperature::Tau(tau.parse()?), &options, |_| ())?;
                Ok((edge.theta, edge.error))
            },
        )?;
        rows.push(Comparison::new(format!("θ at τ = {tau}"), printed, theta, error));
    }
    let (top, searched) = (&sheets[0], &rows[1]);
    let claim = "At τ = 0.3 the search and the ladder, which share no point, differ by this share of their errors";
    let errors = searched.error + searched.ours.to_f64() * top.fit.location.error;
    section.check(claim, (theta(top)? - searched.ours).to_f64() / errors, 1.0);
    let offset = -searched.difference / searched.ours.to_f64();
    section.comparisons("theta", "The edge H = iθ from `yanglee edge`.", rows);

    section.text(format!(
        "At τ = 0.3 the published θ lies {} from ours, relatively. It comes from a fit of five terms \
         to the magnetization, which lacks the powers v^(7/6) and v^(3/2) and all higher ones. The \
         same fit to our magnetization errs as follows.",
        short(offset)
    ));
    let row = |farthest: f64| Ok(vec![farthest.to_string(), short(five_term_bias(top, farthest)?)]);
    let rows = FARTHEST.into_iter().map(row).collect::<Result<Vec<_>>>()?;
    let columns = ["farthest (θ_c − θ)/θ_c", "relative error of θ_c"];
    section.table("five_terms", "The bias of the five-term fit at τ = 0.3.", &columns, rows);
    Ok(())
}
