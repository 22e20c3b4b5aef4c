//! A point of the η plane, and the turn that makes it the stable state of a lattice.
//!
//! Turning m and h^(8/15) by one angle leaves η alone, but changes which branch is stable, and the
//! phase of the mass. All angles here are in radians.

use crate::tuning::*;
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};
use yanglee_dd::{Cdd, Complex64, Dd};

/// The argument of the upper Yang-Lee cut, on which η = z e^(11πi/15).
fn cut_angle() -> Dd {
    Dd::PI * Dd::ratio(11, 15)
}

/// arg h^(8/15) in an imaginary field.
const IMAGINARY_FIELD: f64 = 4.0 * PI / 15.0;

/// The side from which a point on a cut is approached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// From a larger imaginary part.
    Above,
    /// From a smaller one.
    Below,
    /// From a larger real part.
    Right,
    /// From a smaller one.
    Left,
}

impl Side {
    /// `point`, moved to this side of an axis that it lies on, by too little to show in any value.
    pub fn of(self, Cdd { re, im }: Cdd) -> Cdd {
        let sign = if matches!(self, Self::Above | Self::Right) { 1.0 } else { -1.0 };
        // The step must not underflow.
        let step = |along: Dd| (sign * (along.to_f64().abs() * NUDGE).max(0f64.next_up())).into();
        match (self, re == Dd::ZERO, im == Dd::ZERO) {
            (Self::Above | Self::Below, false, true) => Cdd::new(re, step(re)),
            (Self::Right | Self::Left, true, false) => Cdd::new(step(im), im),
            _ => Cdd::new(re, im),
        }
    }
}

/// A value of η = m/h^(8/15), as its image in the upper half of the plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place {
    pub eta: Cdd,
    /// The value asked for is the conjugate of the one here.
    pub mirrored: bool,
    /// The argument of z − Z₀: up to π on the side of high temperatures, and up to 2π behind the cut.
    angle: f64,
}

/// A value that is wanted, as `factor`·Φ̃ + `offset` at a place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub place: Place,
    pub factor: Cdd,
    pub offset: Cdd,
}

impl Target {
    /// Φ̃(η)
    pub fn regular(eta: Cdd) -> Self {
        Self { place: Place::new(eta), factor: Cdd::ONE, offset: Cdd::ZERO }
    }

    /// G = Φ̃/η² − ln(±η)/4π, with + below T_c, from ln(±η) = −(8/15) ln ξ.
    pub fn g(ln_xi: Cdd, sign: f64) -> Self {
        let log = ln_xi * Dd::ratio(-8, 15);
        let (factor, offset) = ((log * -2.0).exp(), -log / Dd::PI.ldexp(2));
        Self { place: Place::new(log.exp() * sign), factor, offset }
    }

    /// Φ(z) = z² G_high, or its continuation through the cut.
    pub fn phi(z: Cdd, behind: bool) -> Self {
        // On the real axis rounding would choose the sheet.
        let z = if z.im == Dd::ZERO { Side::Below.of(z) } else { z };
        let mirrored = (z.im < Dd::ZERO) != behind;
        let z = if mirrored { z.conj() } else { z };
        let turn = Cdd::from_polar(Dd::ONE, cut_angle());
        let mut place = Place::new(z * turn);
        let log = z.ln() + Cdd::I * (cut_angle() - Dd::PI);
        let (factor, offset) = ((turn * turn).conj(), -z * z * log / Dd::PI.ldexp(2));
        place.mirrored ^= mirrored;
        let image = |x: Cdd| if mirrored { x.conj() } else { x };
        Self { place, factor: image(factor), offset: image(offset) }
    }

    /// The value, from Φ̃ at the place.
    pub fn value(&self, regular: Cdd) -> Cdd {
        self.factor * if self.place.mirrored { regular.conj() } else { regular } + self.offset
    }
}

impl Place {
    fn new(eta: Cdd) -> Self {
        let mirrored = eta.im < Dd::ZERO;
        let eta = if mirrored { eta.conj() } else { eta };
        let v = (eta * Cdd::from_polar(Dd::ONE, -cut_angle()) - ROUGH_Z0).to_c64();
        Self { eta, mirrored, angle: if v.im < 0.0 { v.arg() + TAU } else { v.arg().abs() } }
    }

    /// The sense in which η leaves the cut.
    pub fn sense(&self) -> f64 {
        if self.angle < PI { 1.0 } else { -1.0 }
    }

    /// |z − Z₀|
    pub fn distance(&self) -> f64 {
        (self.eta.to_c64() - Complex64::from_polar(ROUGH_Z0, cut_angle().to_f64())).norm()
    }

    /// A state here is a start for `other`: it is near, and on the same side of the cut.
    pub fn is_beside(&self, other: &Self) -> bool {
        (self.eta - other.eta).norm() < self.distance().max(other.distance())
            && (self.angle - other.angle).abs() < NEAR_ANGLE
    }

    /// arg(M/h^(8/15)) of the lightest particle, to some 10°: M has a power 5/12 at each edge, and
    /// grows as η far from them.
    fn mass_angle(&self) -> f64 {
        let eta = self.eta.to_c64();
        let mirror = Complex64::from_polar(ROUGH_Z0, -cut_angle().to_f64());
        let edges = self.angle - PI + (1.0 - eta / mirror).arg();
        let fading = ((PI - eta.arg()) / IMAGINARY_FIELD).min(1.0);
        edges * 5.0 / 12.0 + fading * (eta + MASS_SCALE).arg() / 6.0
    }

    /// arg h^(8/15). A `shift` from −1 to 1 moves it within the range where this branch is stable.
    ///
    /// The best turn makes the mass real. But the branch of −h takes over below about −48°, where h
    /// is imaginary, and that from across the cut once the mass is nearly imaginary.
    pub fn turn(&self, shift: f64) -> f64 {
        let (size, mass) = (self.eta.norm(), self.mass_angle());
        // Below T_c the tie is that of ±h m^(1/8).
        let ordered = size * size / (size * size + ROUGH_Z0 * ROUGH_Z0);
        let past = if self.angle < PI { 0.0 } else { self.eta.to_c64().arg() - IMAGINARY_FIELD };
        let least = -IMAGINARY_FIELD - ordered * past.max(0.0) / 16.0;
        // At the edge the two sides of the cut tie at 75°, and far from it the two phases at 90°.
        let far = self.distance() / (self.distance() + ROUGH_Z0);
        let most = ((5.0 + far) * PI / 12.0 - mass).min(IMAGINARY_FIELD);
        let margin = TURN_MARGIN.min((most - least) / 2.0);
        let best = match self.eta.im == Dd::ZERO {
            true => 0.0,
            false => (-mass).min(most - margin).max(least + margin),
        };
        best + shift * margin * TURN_PLAY
    }

    /// A real τ above T_c would leave the mass so far from real that a turn saves work.
    pub fn is_worth_turning(&self) -> bool {
        (PI - self.eta.to_c64().arg() - self.turn(0.0)).abs() > WORTH_TURNING
    }
}
