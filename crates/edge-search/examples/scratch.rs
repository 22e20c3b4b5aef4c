#![allow(missing_docs)]
use ctm_core::Weights;
use edge_search::*;
fn main() {
    let a: Vec<String> = std::env::args().collect();
    let mut o = Options::default();
    o.digits = a.get(3).map(|d| d.parse().unwrap());
    if a[1] == "hs" || a[1] == "hh" {
        let sq = a[1] == "hs";
        let f = |z: Cdd| {
            if sq {
                let s = z.sqrt().sqrt();
                Weights::square(2, |p| {
                    if (0..4).any(|i| p[i] * p[(i + 1) % 4] == 1) {
                        Cdd::ZERO
                    } else {
                        s.powi(p.iter().sum::<usize>() as i32)
                    }
                })
            } else {
                let b = [Cdd::ONE, z.powf(Dd::ratio(1, 6)), Cdd::ZERO, Cdd::ZERO];
                Weights::triangular(2, |s| b[s.iter().sum::<usize>()])
            }
        };
        let (x, y) = a[2].split_once(',').unwrap();
        println!("{:?}", find_edge(f, x.parse().unwrap(), y.parse().unwrap(), &o, |_| ()));
    } else {
        println!(
            "{:?}",
            ising_edge(a[1].parse().unwrap(), Temperature::Tau(a[2].parse().unwrap()), &o, |_| ())
        );
    }
}
