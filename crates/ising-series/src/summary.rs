//! The constants and series of one lattice, as data for printing.

use crate::expansion::Expansion;
use crate::series::Series;
use crate::{Corrections, Error, Lattice, MAX_ORDER, constants, published};
use num_rational::BigRational;
use serde::Serialize;
use yanglee_dd::Dd;

/// The constants and series of one lattice.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The lattice.
    pub lattice: Lattice,
    /// The highest power in each series.
    pub order: usize,
    /// The constants.
    pub constants: Vec<Constant>,
    /// The series.
    pub series: Vec<NamedSeries>,
}

/// A named number.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Constant {
    /// The paper's symbol, in ASCII.
    pub name: &'static str,
    /// What it is.
    pub description: &'static str,
    /// The value.
    pub value: Dd,
}

/// A named power series.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NamedSeries {
    /// The paper's symbol, in ASCII.
    pub name: &'static str,
    /// What it is.
    pub description: &'static str,
    /// The terms that do not vanish. A series with no closed form ends where knowledge of it does.
    pub coefficients: Vec<Coefficient>,
}

/// One term of a series.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Coefficient {
    /// The power of the variable.
    pub power: usize,
    /// The value.
    pub value: Dd,
    /// The closed form, such as `-11/192`, if there is one.
    pub exact: Option<String>,
}

impl Summary {
    /// The exact series through τ^`order`, and these corrections as far as they are known.
    pub fn new(corrections: &Corrections, order: usize) -> Result<Self, Error> {
        if order > MAX_ORDER {
            return Err(Error::OrderTooHigh(order));
        }
        let lattice = corrections.lattice;
        let mut series = exact_series(lattice, order)?;
        series.extend(numerical_series(corrections));
        for named in &mut series {
            named.coefficients.retain(|term| term.power <= order);
        }
        Ok(Self { lattice, order, constants: list_constants(corrections)?, series })
    }

    /// The constant of this name.
    pub fn constant(&self, name: &str) -> Option<Dd> {
        self.constants.iter().find(|constant| constant.name == name).map(|constant| constant.value)
    }

    /// The term of this power in the series of this name, unless it vanishes.
    pub fn coefficient(&self, name: &str, power: usize) -> Option<&Coefficient> {
        let series = self.series.iter().find(|series| series.name == name)?;
        series.coefficients.iter().find(|term| term.power == power)
    }
}

fn leading(terms: &[Dd]) -> Dd {
    terms.first().copied().unwrap_or_default()
}

fn list_constants(corrections: &Corrections) -> Result<Vec<Constant>, Error> {
    let lattice = corrections.lattice;
    let rows = [
        ("beta_c", "critical inverse temperature", lattice.critical_beta()),
        ("f_c", "free energy at the critical point", lattice.critical_free_energy()),
        ("clausen", "Clausen function Cl₂(π/3)", constants::clausen()),
        ("glaisher", "Glaisher's constant 𝒜", constants::glaisher()),
        ("G_low_1", "G̃₁, the slope of G_low", constants::g_low_1()),
        ("C_tau", "m = −C_τ τ + …", lattice.c_tau()?),
        ("C_H", "h = C_H H + …", lattice.c_h()?),
        ("C_0", "χ = C₀ τ^(−7/4) + …", published::susceptibility_amplitude(lattice)?),
        ("mu_h", "m = … + μ_h H² b(τ)", leading(&corrections.mass)),
        ("e_h", "h = … + e_h H³ d(τ)", leading(&corrections.field)),
    ];
    Ok(rows.map(|(name, description, value)| Constant { name, description, value }).into())
}

fn exact_series(lattice: Lattice, order: usize) -> Result<Vec<NamedSeries>, Error> {
    let exact = Expansion::<BigRational>::new(lattice, order)?;
    let rounded = Expansion::<Dd>::new(lattice, order)?;
    let named = |name, description, values: &[Dd], form: &dyn Fn(usize) -> String| {
        let term = |(power, &value)| Coefficient { power, value, exact: Some(form(power)) };
        let terms = values.iter().enumerate().map(term);
        let coefficients = terms.filter(|term| term.exact.as_deref() != Some("0")).collect();
        NamedSeries { name, description, coefficients }
    };
    let rational = |name, description, values: &Series<Dd>, forms: &Series<BigRational>| {
        named(name, description, &values.0, &|power| forms.0[power].to_string())
    };
    let mut delta_beta = rational("delta_beta", "β_c − β", &rounded.delta_beta, &exact.delta_beta);
    if lattice == Lattice::Square {
        for term in &mut delta_beta.coefficients {
            term.value *= Dd::from(2.0).sqrt();
            term.exact = term.exact.take().map(|fraction| fraction + "*sqrt(2)");
        }
    }
    let regular = rounded.regular_part(lattice)?;
    Ok(vec![
        rational("k", "elliptic modulus", &rounded.k, &exact.k),
        delta_beta,
        rational("a", "m = −C_τ τ a(τ) at H = 0", &rounded.a, &exact.a),
        named("A", "f = m² ln m²/8π + A(τ) at H = 0", &regular, &|n| regular_form(&exact, n)),
        rational("c", "h = C_H c(τ) H + …", &rounded.c, &exact.c),
        rational("F_AF", "c²/a^(7/4), over k^(1/4)", &rounded.reduced_f_af, &exact.reduced_f_af),
    ])
}

/// The closed form of a coefficient of A(τ).
fn regular_form(exact: &Expansion<BigRational>, power: usize) -> String {
    let [elementary, s, rest] = exact.regular.each_ref().map(|part| &part.0[power]);
    match power {
        0 => "f_c".into(),
        _ if power % 2 == 1 => elementary.to_string(),
        _ => {
            format!("{elementary} - C_tau^2/(2*pi)*({s}*ln(4*C_tau) + {rest})").replace("+ -", "- ")
        }
    }
}

fn numerical_series(corrections: &Corrections) -> Vec<NamedSeries> {
    let named = |name, description, values: &[Dd], unit: Dd| {
        let terms = values.iter().enumerate().filter(|(_, value)| **value != Dd::ZERO);
        let term = |(power, &value)| Coefficient { power, value: value / unit, exact: None };
        NamedSeries { name, description, coefficients: terms.map(term).collect() }
    };
    let Corrections { mass, field, irrelevant, log_squared, log_cubed, .. } = corrections;
    let mut g_high = vec![Dd::ZERO; 11];
    published::g_high().iter().for_each(|term| g_high[term.power] = term.value);
    let mut series = vec![
        named("b", "m = … + μ_h H² b(τ)", mass, leading(mass)),
        named("B", "f_reg = A(τ) + H² B(τ)", &corrections.regular, Dd::ONE),
        named("d", "h = … + e_h H³ d(τ)", field, leading(field)),
        named("f_sub", "factor of H² τ^(−7/4) in f_sub", irrelevant, Dd::ONE),
        named("f_sub_log2", "factor of H² ln² τ in f_sub", log_squared, Dd::ONE),
        named("f_sub_log3", "factor of H² ln³ τ in f_sub", log_cubed, Dd::ONE),
        named("G_high", "published scaling function above T_c, in powers of ξ", &g_high, Dd::ONE),
    ];
    if corrections.lattice == Lattice::Triangular {
        let delta_f = published::reduced_delta_f();
        series.push(named("delta_F", "published ΔF, over k^(1/4)", &delta_f, Dd::ONE));
    }
    series.retain(|named| !named.coefficients.is_empty());
    series
}
