//! Arithmetic operators on [`Dd`] and [`Cdd`], also mixed with each other and with `f64`.

use crate::{Cdd, Dd};
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

macro_rules! binary {
    ($($op:ident $method:ident ($a:ident: $left:ty, $b:ident: $right:ty) -> $out:ty $body:block)*) => {$(
        impl $op<$right> for $left {
            type Output = $out;
            #[inline]
            fn $method(self, $b: $right) -> $out {
                let $a = self;
                $body
            }
        }
    )*};
}

binary! {
    Add add(a: Dd, b: Dd) -> Dd { Dd::from_quad(a.quad().add_accurate(b.quad())) }
    Sub sub(a: Dd, b: Dd) -> Dd { Dd::from_quad(a.quad().sub_accurate(b.quad())) }
    Mul mul(a: Dd, b: Dd) -> Dd { Dd::from_quad(a.quad() * b.quad()) }
    Div div(a: Dd, b: Dd) -> Dd { long_division(a, b) }
    Add add(a: Cdd, b: Cdd) -> Cdd { Cdd::new(a.re + b.re, a.im + b.im) }
    Sub sub(a: Cdd, b: Cdd) -> Cdd { Cdd::new(a.re - b.re, a.im - b.im) }
    Mul mul(a: Cdd, b: Cdd) -> Cdd { Cdd::new(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re) }
    Div div(a: Cdd, b: Cdd) -> Cdd { scaled_division(a, b) }
}

#[inline]
fn long_division(a: Dd, b: Dd) -> Dd {
    let first = a.to_f64() / b.to_f64();
    let rest = a - b * first;
    let second = rest.to_f64() / b.to_f64();
    let rest = rest - b * second;
    Dd::from_sum(first, second) + rest.to_f64() / b.to_f64()
}

/// Smith's division, which does not square the denominator and so cannot overflow early.
fn scaled_division(a: Cdd, b: Cdd) -> Cdd {
    if b.re.abs() >= b.im.abs() {
        let slope = b.im / b.re;
        Cdd::new(a.re + a.im * slope, a.im - a.re * slope) / (b.re + b.im * slope)
    } else {
        let slope = b.re / b.im;
        Cdd::new(a.re * slope + a.im, a.im * slope - a.re) / (b.re * slope + b.im)
    }
}

macro_rules! real_with_f64 {
    ($($op:ident $method:ident),*) => {binary! {$(
        $op $method(a: Dd, b: f64) -> Dd { a.$method(Dd::from(b)) }
        $op $method(a: f64, b: Dd) -> Dd { Dd::from(a).$method(b) }
    )*}};
}
real_with_f64!(Add add, Sub sub, Mul mul, Div div);

macro_rules! complex_with {
    ($($real:ty),*) => {binary! {$(
        Add add(a: Cdd, b: $real) -> Cdd { Cdd::new(a.re + b, a.im) }
        Sub sub(a: Cdd, b: $real) -> Cdd { Cdd::new(a.re - b, a.im) }
        Mul mul(a: Cdd, b: $real) -> Cdd { Cdd::new(a.re * b, a.im * b) }
        Div div(a: Cdd, b: $real) -> Cdd { Cdd::new(a.re / b, a.im / b) }
        Add add(a: $real, b: Cdd) -> Cdd { b + a }
        Sub sub(a: $real, b: Cdd) -> Cdd { Cdd::new(a - b.re, -b.im) }
        Mul mul(a: $real, b: Cdd) -> Cdd { b * a }
        Div div(a: $real, b: Cdd) -> Cdd { Cdd::from(a) / b }
    )*}};
}
complex_with!(Dd, f64);

macro_rules! assigning {
    ($number:ty: $($assign:ident $method:ident $op:ident $plain:ident),*) => {$(
        impl<T> $assign<T> for $number
        where
            $number: $op<T, Output = $number>,
        {
            #[inline]
            fn $method(&mut self, other: T) {
                *self = $op::$plain(*self, other);
            }
        }
    )*};
}

macro_rules! derived {
    ($($number:ty),*) => {$(
        assigning!($number: AddAssign add_assign Add add, SubAssign sub_assign Sub sub,
            MulAssign mul_assign Mul mul, DivAssign div_assign Div div);

        impl Sum for $number {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self::ZERO, |total, term| total + term)
            }
        }

        impl Product for $number {
            fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
                factors.fold(Self::ONE, |total, factor| total * factor)
            }
        }

        impl $number {
            /// An integer power, by repeated squaring.
            pub fn powi(self, n: i32) -> Self {
                let mut power = Self::ONE;
                for bit in (0..32 - n.unsigned_abs().leading_zeros()).rev() {
                    power *= power;
                    if n.unsigned_abs() >> bit & 1 == 1 {
                        power *= self;
                    }
                }
                if n < 0 { power.recip() } else { power }
            }
        }
    )*};
}
derived!(Dd, Cdd);

impl Neg for Dd {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::from_quad(-self.quad())
    }
}

impl Neg for Cdd {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.re, -self.im)
    }
}
