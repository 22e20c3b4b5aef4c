//! Recovers the edge and the TT̄ coupling from noisy values of a known function.
//! The argument is the number of points.

use ylcft_fit::{Cdd, Dd, Error, Options, Point, fit};

fn main() -> Result<(), Error> {
    let count = std::env::args().nth(1).and_then(|text| text.parse().ok()).unwrap_or(200);
    let mut rng = fastrand::Rng::with_seed(0);
    let point = |n: i64| {
        let v = Cdd::from_polar(Dd::ratio(n, 3 * count), Dd::PI * Dd::ratio(n % 4, 6));
        let (z, bare) = (v + 2.5, (v / (1.0 + v * 0.3)).powf(Dd::ratio(5, 6)) * -0.25);
        let g = 0.1 + v * 0.1 + bare / (1.0 - bare * 1.25);
        let noise = Cdd::new((rng.f64() - 0.5).into(), (rng.f64() - 0.5).into()) * 1e-12;
        Point { z, phi: g * z * z + noise, error: None }
    };
    let found = fit(&(1..=count).map(point).collect::<Vec<_>>(), &Options::default())?;
    println!("Z₀ = {:.13} ± {:.0e} (true: 2.5)", found.z0, found.z0_error);
    println!("α̂₀ = {:.6} ± {:.0e} (true: −1.25)", found.alpha[0], found.alpha_error[0]);
    println!("the data determine {} of {} parameters", found.rank, found.parameters);
    Ok(())
}
