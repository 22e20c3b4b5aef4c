//! Formulas in the spins and parameters, evaluated in complex double-double.

use ctm_core::{Cdd, Dd};

pub(crate) type Function = fn(Cdd) -> Cdd;

/// The functions of one argument. Each takes its principal branch.
pub(crate) const FUNCTIONS: [(&str, Function); 11] = [
    ("exp", Cdd::exp),
    ("ln", Cdd::ln),
    ("log", Cdd::ln),
    ("sqrt", Cdd::sqrt),
    ("sin", |x| (x * Cdd::I).sinh() * -Cdd::I),
    ("cos", |x| (x * Cdd::I).cosh()),
    ("tan", |x| tanh(x * Cdd::I) * -Cdd::I),
    ("sinh", Cdd::sinh),
    ("cosh", Cdd::cosh),
    ("tanh", tanh),
    ("abs", |x| x.abs().into()),
];

pub(crate) const CONSTANTS: [(&str, Cdd); 2] = [("pi", Cdd::new(Dd::PI, Dd::ZERO)), ("i", Cdd::I)];

/// Kronecker's delta, of two or more arguments.
pub(crate) const DELTA: &str = "delta";

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Number(Cdd),
    Spin(usize),
    Parameter(usize),
    Unary(Function),
    Binary(fn(Cdd, Cdd) -> Cdd),
    Delta(usize),
}

/// A formula in postfix order, so that a long one needs no recursion.
#[derive(Clone, Debug)]
pub(crate) struct Expression(pub Vec<Operation>);

impl Expression {
    pub fn value(&self, spins: &[Dd], parameters: &[Cdd]) -> Cdd {
        let mut stack: Vec<Cdd> = Vec::new();
        for operation in &self.0 {
            let top = stack.len();
            let (taken, value) = match *operation {
                Operation::Number(number) => (0, number),
                Operation::Spin(corner) => (0, spins[corner].into()),
                Operation::Parameter(index) => (0, parameters[index]),
                Operation::Unary(function) => (1, function(stack[top - 1])),
                Operation::Binary(operator) => (2, operator(stack[top - 2], stack[top - 1])),
                Operation::Delta(count) => {
                    let equal = stack[top - count..].windows(2).all(|x| coincide(x[0], x[1]));
                    (count, f64::from(u8::from(equal)).into())
                }
            };
            stack.truncate(top - taken);
            stack.push(value);
        }
        stack[0]
    }
}

/// Equal but for rounding, so that 0.1 + 0.2 is 0.3.
pub(crate) fn coincide(a: Cdd, b: Cdd) -> bool {
    (a - b).norm() <= 1e-28 * a.norm().max(1.0)
}

/// Integer powers are products, so they have no branch, and 0⁰ = 1.
pub(crate) fn power(base: Cdd, exponent: Cdd) -> Cdd {
    let whole = exponent.re.to_f64() as i32;
    if exponent == f64::from(whole).into() {
        base.powi(whole)
    } else if base == Cdd::ZERO && exponent.re > Dd::ZERO {
        Cdd::ZERO
    } else {
        (base.ln() * exponent).exp()
    }
}

fn tanh(x: Cdd) -> Cdd {
    let re = x.re.to_f64();
    if re.abs() > 50.0 { re.signum().into() } else { x.sinh() / x.cosh() }
}
