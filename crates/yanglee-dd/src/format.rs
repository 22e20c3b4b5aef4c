//! Writing numbers as decimal text.
//!
//! `{}` gives up to 31 significant digits without trailing zeros, `{:.N}` gives N decimal places
//! and `{:.Ne}` gives scientific notation.

use crate::{Cdd, Dd};
use std::fmt::{self, Debug, Display, Formatter, LowerExp};

const SIGNIFICANT: usize = 31;
/// The last bit of any `f64` is at least 2 to the minus this.
const LOWEST_BIT: i32 = 1074;

/// The exact decimal expansion of |x|.
struct Decimal {
    digits: Vec<u8>,
    /// How many of the digits stand before the point.
    whole: usize,
}

impl Decimal {
    fn of(x: Dd) -> Self {
        let x = x.abs();
        // A multiple of 2⁻ⁿ has n decimal places. One more allows for the rounding of the logarithm.
        let places_of = |part: f64| match part == 0.0 {
            true => 0,
            false => (f64::MANTISSA_DIGITS as i32 - part.abs().log2().floor() as i32)
                .clamp(0, LOWEST_BIT),
        };
        let places = places_of(x.to_f64()).max(places_of(x.low())) as usize;
        let digits_of = |part: f64| -> Vec<u8> {
            let text = format!("{:.places$}", part.abs());
            text.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect()
        };
        // A leading zero takes any carry.
        let mut digits = [vec![0], digits_of(x.to_f64())].concat();
        let mut low = digits_of(x.low());
        let sign = if x.low() < 0.0 { -1 } else { 1 };
        let mut carry = 0;
        for digit in digits.iter_mut().rev() {
            let sum = *digit as i8 + sign * low.pop().unwrap_or(0) as i8 + carry;
            (*digit, carry) = (sum.rem_euclid(10) as u8, sum.div_euclid(10));
        }
        Self { whole: digits.len() - places, digits }
    }

    fn first_nonzero(&self) -> usize {
        self.digits.iter().position(|&digit| digit != 0).unwrap_or(self.whole - 1)
    }

    fn round_to(&mut self, length: usize) {
        let mut carry = self.digits.get(length).is_some_and(|&digit| digit >= 5);
        self.digits.resize(length, 0);
        for digit in self.digits.iter_mut().rev() {
            *digit += u8::from(carry);
            carry = *digit == 10;
            *digit %= 10;
        }
    }

    fn text(&self, from: usize, point: usize, to: usize) -> String {
        let run = |range: std::ops::Range<usize>| self.digits.get(range).unwrap_or_default().iter();
        let text =
            |range| run(range).map(|digit: &u8| char::from(b'0' + digit)).collect::<String>();
        let fraction = text(point..to);
        text(from..point) + if fraction.is_empty() { "" } else { "." } + &fraction
    }

    fn fixed(mut self, places: usize) -> String {
        self.round_to(self.whole + places);
        self.text(self.first_nonzero().min(self.whole - 1), self.whole, self.whole + places)
    }

    fn scientific(mut self, places: usize) -> (String, isize) {
        self.round_to(self.first_nonzero() + 1 + places);
        let first = self.first_nonzero();
        (self.text(first, first + 1, first + 1 + places), self.whole as isize - 1 - first as isize)
    }
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

impl Display for Dd {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.is_finite() {
            return Display::fmt(&(self.to_f64() + self.low()), f);
        }
        let decimal = Decimal::of(*self);
        let exponent = decimal.whole as isize - 1 - decimal.first_nonzero() as isize;
        let text = match f.precision() {
            Some(places) => decimal.fixed(places),
            None if (-5..16).contains(&exponent) => {
                let places = SIGNIFICANT as isize - 1 - exponent;
                without_trailing_zeros(&decimal.fixed(places as usize)).to_owned()
            }
            None => return LowerExp::fmt(self, f),
        };
        f.pad_integral(self.to_f64() >= 0.0, "", &text)
    }
}

impl LowerExp for Dd {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.is_finite() {
            return Display::fmt(self, f);
        }
        let places = f.precision();
        let (digits, exponent) = Decimal::of(*self).scientific(places.unwrap_or(SIGNIFICANT - 1));
        let digits = if places.is_some() { &digits } else { without_trailing_zeros(&digits) };
        f.pad_integral(self.to_f64() >= 0.0, "", &format!("{digits}e{exponent}"))
    }
}

impl Display for Cdd {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { re, im } = *self;
        match f.precision() {
            _ if im == Dd::ZERO => Display::fmt(&re, f),
            _ if re == Dd::ZERO => Display::fmt(&im, f).and_then(|()| f.write_str("i")),
            Some(places) => write!(f, "{re:.places$}{im:+.places$}i"),
            None => write!(f, "{re}{im:+}i"),
        }
    }
}

impl Debug for Dd {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Debug for Cdd {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Dd {
    /// The value with its error in units of the last digits, as in `2.42916917(2)`.
    ///
    /// The error is rounded up, to two digits when it begins with 1 and to one otherwise.
    pub fn with_error(self, error: f64) -> String {
        if !(error > 1e-300 && error.is_finite() && self.is_finite()) {
            return if error == 0.0 { self.to_string() } else { format!("{self} ± {error:e}") };
        }
        let in_units = |places: i32| (error * 10f64.powi(places) * (1.0 - 1e-12)).ceil();
        let places = -(error.log10() + 1e-12).floor() as i32;
        let places = (places + i32::from(error * 10f64.powi(places) < 1.95)).max(0);
        format!("{self:.*}({})", places as usize, in_units(places))
    }
}

impl Cdd {
    /// The value with its error in units of the last digits: `0.51(3) - 0.20(3)i`.
    ///
    /// A part that is zero within the error is left out if the other is not.
    pub fn with_error(self, error: f64) -> String {
        let Self { re, im } = self;
        let vanishes = |part: Dd| part.to_f64().abs() <= error;
        if error.is_infinite() {
            format!("{:.1e}, with no bound on the error", re.to_f64())
        } else if vanishes(im) {
            let text = re.with_error(error);
            let rounds_to_zero = text.trim_start_matches(['-', '0', '.']).starts_with('(');
            if rounds_to_zero { text.replace('-', "") } else { text }
        } else if vanishes(re) {
            im.with_error(error) + "i"
        } else {
            let sign = if im < Dd::ZERO { '-' } else { '+' };
            format!("{} {sign} {}i", re.with_error(error), im.abs().with_error(error))
        }
    }
}
