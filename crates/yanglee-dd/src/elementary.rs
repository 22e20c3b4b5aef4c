//! Elementary functions of a real argument. Outside their domain they return NaN, as `f64` does.

use crate::Dd;

/// Σₖ xᵏ·first·p!/(p + k·stride)!, the shape of the series of exp, sin and cos.
fn taylor(first: Dd, x: Dd, mut p: u32, stride: u32) -> Dd {
    let (mut term, mut sum) = (first, first);
    while term.to_f64().abs() > 0.01 * Dd::EPSILON * sum.to_f64().abs() {
        term = term * x / f64::from((p + 1..=p + stride).product::<u32>());
        sum += term;
        p += stride;
    }
    sum
}

impl Dd {
    /// √x
    pub fn sqrt(self) -> Self {
        let root = self.to_f64().sqrt();
        if root == 0.0 || !root.is_finite() {
            return root.into();
        }
        let root = Self::from(root);
        root + (self - root * root) / root.ldexp(1)
    }

    /// eˣ
    pub fn exp(self) -> Self {
        if !(-745.0..709.7).contains(&self.to_f64()) {
            return self.to_f64().exp().into();
        }
        let twos = (self.to_f64() / std::f64::consts::LN_2).round();
        ((self - Self::LN_2 * twos).exp_m1() + 1.0).ldexp(twos as i32)
    }

    /// eˣ − 1, accurate for small x.
    pub fn exp_m1(self) -> Self {
        if self.to_f64().abs() < 0.5 { taylor(self, self, 1, 1) } else { self.exp() - 1.0 }
    }

    /// ln x
    pub fn ln(self) -> Self {
        let guess = self.to_f64().ln();
        if !guess.is_finite() {
            return guess.into();
        }
        let twos = (guess / std::f64::consts::LN_2).round();
        let excess = self.ldexp(-twos as i32) - 1.0;
        let guess = Self::from(excess.to_f64().ln_1p());
        let reached = guess.exp_m1();
        guess + (excess - reached) / (reached + 1.0) + Self::LN_2 * twos
    }

    /// xʸ for x ≥ 0.
    pub fn powf(self, exponent: Self) -> Self {
        if self == Self::ZERO {
            return 0f64.powf(exponent.to_f64()).into();
        }
        (self.ln() * exponent).exp()
    }

    /// (sin x, cos x). The absolute error grows as |x|·10⁻³².
    pub fn sin_cos(self) -> (Self, Self) {
        let right_angle = Self::PI.ldexp(-1);
        let turns = (self / right_angle).round();
        let x = self - turns * right_angle;
        if !x.is_finite() || turns.to_f64().abs() > 1e15 {
            return (f64::NAN.into(), f64::NAN.into());
        }
        let (sin, cos) = (taylor(x, -x * x, 1, 2), taylor(Self::ONE, -x * x, 0, 2));
        match (turns.to_f64() as i64).rem_euclid(4) {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        }
    }

    /// sin x
    pub fn sin(self) -> Self {
        self.sin_cos().0
    }

    /// cos x
    pub fn cos(self) -> Self {
        self.sin_cos().1
    }

    /// The angle of the point (x, `self`), in (−π, π].
    pub fn atan2(self, x: Self) -> Self {
        if self == Self::ZERO {
            return if x < Self::ZERO { Self::PI } else { Self::ZERO };
        }
        let guess = Self::from(self.to_f64().atan2(x.to_f64()));
        let (sin, cos) = guess.sin_cos();
        guess + (self * cos - x * sin) / (x * cos + self * sin)
    }

    /// sinh x
    pub fn sinh(self) -> Self {
        (self.exp_m1() - (-self).exp_m1()).ldexp(-1)
    }

    /// cosh x
    pub fn cosh(self) -> Self {
        (self.exp() + (-self).exp()).ldexp(-1)
    }

    /// tanh x
    pub fn tanh(self) -> Self {
        let decay = (-self.abs().ldexp(1)).exp_m1();
        -decay / (decay + 2.0) * self.to_f64().signum()
    }
}
