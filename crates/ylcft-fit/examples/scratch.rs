#![allow(missing_docs)]
use ylcft_fit::*;
fn main() {
    let t = std::fs::read_to_string("data/appendix.csv").unwrap();
    let p: Vec<Point> = t
        .lines()
        .skip(1)
        .map(|l| {
            let f: Vec<Dd> = l.split(',').map(|x| x.parse().unwrap()).collect();
            Point { z: Cdd::new(f[2], f[3]), phi: Cdd::new(f[4], f[5]), error: None }
        })
        .collect();
    for model in [Model::Resummed, Model::Linear] {
        for (d, free) in
            [(None, false), (Some(0.2002), false), (Some(0.1), false), (Some(0.05), false)]
        {
            let mut o = Options::default();
            o.model = model;
            o.max_distance = d;
            o.free_exponent = free;
            let s = std::time::Instant::now();
            match fit(&p, &o) {
                Ok(f) => {
                    println!(
                        "{model:?} {d:?} dz {:.2e} ± {:.1e} ({:.1e}) a0 {:.5} ± {:.1e} l1 {:.9} {:.1e} b0 {:.4} {:.1e} order {} rank {}/{} rms {:.1e} {:?} {:?}",
                        (f.z0 - 2.4291691718).to_f64(),
                        f.z0_error,
                        f.expansion.z0.noise_error,
                        f.alpha[0],
                        f.alpha_error[0],
                        f.lambda[1],
                        f.lambda_error[1],
                        f.expansion.b0.value,
                        f.expansion.b0.error,
                        f.order,
                        f.rank,
                        f.parameters,
                        f.rms_residual,
                        f.exponent.map(|e| (e.value.to_f64(), e.error)),
                        s.elapsed()
                    );
                    if d.is_none() && !free && model == Model::Resummed {
                        let mut u = vec![vec![String::new(); 4]; 76];
                        for (l, r) in t.lines().skip(1).zip(&f.residuals) {
                            let k: Vec<usize> =
                                l.split(',').take(2).map(|x| x.parse().unwrap()).collect();
                            u[k[0]][k[1]] = format!(
                                "{:4.0} {:4.0}",
                                r.residual.re.to_f64() * 1e11,
                                r.residual.im.to_f64() * 1e11
                            );
                        }
                        for r in u.iter().take(30) {
                            println!("{}", r.join(" | "));
                        }
                    }
                }
                Err(e) => println!("{e}"),
            }
        }
    }
}
