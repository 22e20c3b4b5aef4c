use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::{Debug, Display, LowerExp};
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;
use yanglee_dd::{Cdd, Complex64, Dd, ParseError};

builds! { Cdd { re: Dd, im: Dd } }
variants! { ParseError { NotReal { 0: String }, NotComplex { 0: String },
NotFinite { 0: String } } _ }

constants! {
    Cdd::ZERO: Cdd;
    Cdd::ONE: Cdd;
    Cdd::I: Cdd;
    Dd::ZERO: Dd;
    Dd::ONE: Dd;
    Dd::PI: Dd;
    Dd::LN_2: Dd;
    Dd::EPSILON: f64;
}

functions! {
    Cdd::new(re: Dd, im: Dd) -> Cdd;
    Cdd::from_polar(r: Dd, theta: Dd) -> Cdd;
    Cdd::to_c64(it: Cdd) -> Complex64;
    Cdd::is_finite(it: Cdd) -> bool;
    Cdd::conj(it: Cdd) -> Cdd;
    Cdd::norm_sqr(it: Cdd) -> Dd;
    Cdd::norm(it: Cdd) -> f64;
    Cdd::abs(it: Cdd) -> Dd;
    Cdd::arg(it: Cdd) -> Dd;
    Cdd::recip(it: Cdd) -> Cdd;
    Cdd::sqrt(it: Cdd) -> Cdd;
    Cdd::exp(it: Cdd) -> Cdd;
    Cdd::ln(it: Cdd) -> Cdd;
    Cdd::powf(it: Cdd, exponent: Dd) -> Cdd;
    Cdd::sinh(it: Cdd) -> Cdd;
    Cdd::cosh(it: Cdd) -> Cdd;
    Cdd::powi(it: Cdd, n: i32) -> Cdd;
    Dd::sqrt(it: Dd) -> Dd;
    Dd::exp(it: Dd) -> Dd;
    Dd::exp_m1(it: Dd) -> Dd;
    Dd::ln(it: Dd) -> Dd;
    Dd::powf(it: Dd, exponent: Dd) -> Dd;
    Dd::sin_cos(it: Dd) -> (Dd, Dd);
    Dd::sin(it: Dd) -> Dd;
    Dd::cos(it: Dd) -> Dd;
    Dd::atan2(it: Dd, x: Dd) -> Dd;
    Dd::sinh(it: Dd) -> Dd;
    Dd::cosh(it: Dd) -> Dd;
    Dd::tanh(it: Dd) -> Dd;
    Dd::with_error(it: Dd, error: f64) -> String;
    Dd::powi(it: Dd, n: i32) -> Dd;
    Dd::from_f64(x: f64) -> Dd;
    Dd::from_sum(a: f64, b: f64) -> Dd;
    Dd::ratio(numerator: i64, denominator: i64) -> Dd;
    Dd::to_f64(it: Dd) -> f64;
    Dd::low(it: Dd) -> f64;
    Dd::is_finite(it: Dd) -> bool;
    Dd::abs(it: Dd) -> Dd;
    Dd::recip(it: Dd) -> Dd;
    Dd::floor(it: Dd) -> Dd;
    Dd::round(it: Dd) -> Dd;
    Dd::ldexp(it: Dd, n: i32) -> Dd;
}

traits! {
    Dd: Add, Add<Cdd>, Add<f64>, AddAssign<Dd>, AddAssign<f64>, Copy, Debug, Default,
        DeserializeOwned, Display, Div, Div<Cdd>, Div<f64>, DivAssign<Dd>, DivAssign<f64>,
        From<f64>, FromStr, LowerExp, Mul, Mul<Cdd>, Mul<f64>, MulAssign<Dd>, MulAssign<f64>, Neg,
        PartialEq, PartialOrd, Product, Send, Serialize, Sub, Sub<Cdd>, Sub<f64>, SubAssign<Dd>,
        SubAssign<f64>, Sum, Sync;
    f64: Add<Cdd>, Add<Dd>, Div<Cdd>, Div<Dd>, Mul<Cdd>, Mul<Dd>, Sub<Cdd>, Sub<Dd>;
    Cdd: Add, Add<Dd>, Add<f64>, AddAssign<Cdd>, AddAssign<Dd>, AddAssign<f64>, Copy, Debug,
        Default, DeserializeOwned, Display, Div, Div<Dd>, Div<f64>, DivAssign<Cdd>, DivAssign<Dd>,
        DivAssign<f64>, From<Dd>, From<f64>, From<yanglee_dd::Complex64>, FromStr, Mul, Mul<Dd>,
        Mul<f64>, MulAssign<Cdd>, MulAssign<Dd>, MulAssign<f64>, Neg, PartialEq, Product, Send,
        Serialize, Sub, Sub<Dd>, Sub<f64>, SubAssign<Cdd>, SubAssign<Dd>, SubAssign<f64>, Sum, Sync;
    ParseError: Clone, Debug, Display, Eq, Send, Sync, std::error::Error;
}
