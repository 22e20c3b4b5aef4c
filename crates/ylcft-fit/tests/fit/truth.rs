//! A scaling function built forward from couplings, as the paper writes it, and noisy data from it.

use fastrand::Rng;
use ylcft_fit::{Cdd, Dd, Point, c_yl, f_yl};

pub struct Truth {
    pub z0: Dd,
    pub g: Vec<f64>,
    pub lambda: Vec<f64>,
    pub alpha: Vec<f64>,
    pub c_beta: Vec<f64>,
    pub c_xi_xi: f64,
    pub c_delta: Vec<f64>,
    /// M² ∝ λ to this power.
    pub exponent: Dd,
}

pub fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

impl Truth {
    /// Couplings near the physical ones, each with 30 random terms: no fit holds them all.
    pub fn random(rng: &mut Rng) -> Self {
        let z0 = Dd::from(2.0 + rng.f64());
        let mut series = |first: &[f64], size: f64| {
            let tail = (0..30).map(|n| size * normal(rng) * 0.5f64.powi(n));
            first.iter().copied().chain(tail).collect()
        };
        Self {
            z0,
            g: series(&[0.09, 0.1], 0.04),
            lambda: series(&[0.0, 0.17], 0.05),
            alpha: series(&[-1.3], 0.4),
            c_beta: series(&[0.003], 0.002),
            c_xi_xi: 5.0,
            c_delta: series(&[], 1e-4),
            exponent: Dd::ratio(5, 6),
        }
    }

    pub fn g_yl(&self, v: Cdd) -> Cdd {
        self.continued(v, v.ln())
    }

    /// G on the sheet that `ln_v` names.
    fn continued(&self, v: Cdd, ln_v: Cdd) -> Cdd {
        let at = |series: &[f64]| series.iter().rev().fold(Cdd::ZERO, |sum, &c| sum * v + c);
        // M^(2/5) is λ^(1/6) at the true exponent.
        let lambda = v * at(&self.lambda[1..]);
        let squared = (ln_v + at(&self.lambda[1..]).ln()) * self.exponent;
        let mass2 = squared.exp() * c_yl() * c_yl();
        let fifth = lambda / mass2 * c_yl().powf(Dd::ratio(12, 5));
        let (xi, beta) = (mass2.powi(3) / fifth, at(&self.c_beta));
        let factor = f_yl()
            + beta * xi
            + beta * beta * xi * xi * self.c_xi_xi
            + at(&self.c_delta) * xi * xi * mass2 * fifth;
        let bare = mass2 * factor;
        at(&self.g) + bare / (1.0 + at(&self.alpha) * bare)
    }

    pub fn point(&self, v: Cdd, noise: f64, rng: &mut Rng) -> Point {
        let z = v + self.z0;
        let across = if v.im == Dd::ZERO { 0.0 } else { normal(rng) };
        let scatter = Cdd::new(normal(rng).into(), across.into()) * noise;
        Point { z, phi: self.g_yl(v) * z * z + scatter, error: (noise > 0.0).then_some(noise) }
    }

    /// A point at any angle but 0.
    pub fn on_ray(&self, radius: f64, degrees: f64, noise: f64, rng: &mut Rng) -> Point {
        let ln_v = Cdd::new(Dd::from(radius).ln(), Dd::PI * degrees / 180.0);
        let v = if degrees == 180.0 { (-radius).into() } else { ln_v.exp() };
        let (z, scatter) = (v + self.z0, Cdd::new(normal(rng).into(), normal(rng).into()) * noise);
        Point { z, phi: self.continued(v, ln_v) * z * z + scatter, error: Some(noise) }
    }

    /// Rays at 30° to 150° and at 180° to 330°, ring by ring from `reach` down to 0.03.
    pub fn fan(&self, reach: f64, rings: i32, noise: f64, rng: &mut Rng) -> [Vec<Point>; 2] {
        let radius = |ring| reach * (0.03 / reach).powf(f64::from(ring) / f64::from(rings - 1));
        [1..6, 6..12].map(|rays| {
            let places = (0..rings).flat_map(|ring| rays.clone().map(move |ray| (ring, ray)));
            places
                .map(|(ring, ray)| self.on_ray(radius(ring), f64::from(30 * ray), noise, rng))
                .collect()
        })
    }

    /// Four rays from 0° to 90°, with distances in geometric steps from 0.3 down to 0.003.
    pub fn rays(&self, count: usize, noise: f64, rng: &mut Rng) -> Vec<Point> {
        let v = |n: usize| {
            let distance = 0.3 * 0.01f64.powf(n as f64 / count as f64);
            Cdd::from_polar(distance.into(), Dd::PI * Dd::ratio(n as i64 % 4, 6))
        };
        (0..count).map(|n| self.point(v(n), noise, rng)).collect()
    }
}
