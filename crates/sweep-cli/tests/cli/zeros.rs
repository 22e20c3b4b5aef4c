//! `zeros`.

use crate::support::{Folder, real};

#[test]
fn the_density_has_its_keys_and_bad_input_is_refused() {
    let folder = Folder::new();
    let found = folder.json("zeros --lattice square --beta 100 --theta -pi/8");
    let miss = real(&found["density"]).to_f64() - std::f64::consts::FRAC_1_PI;
    assert!(miss.abs() <= found["error"].as_f64().unwrap());
    assert!((real(&found["fraction"]).to_f64() - 0.25).abs() < 1e-15);
    assert!(folder.text("zeros --lattice square --tau 0.001 --theta 1e-7").contains("in the gap"));
    folder.fails("zeros --lattice square --theta 1", 2, "--beta");
    folder.fails("zeros --lattice square --beta 0.3 --theta 1i", 2, "a real number");
    folder.fails("zeros --lattice square --beta -0.3 --theta 1", 2, "β > 0");
    folder.fails("zeros --lattice square --beta 0.2 --theta pi/2 --digits 12", 1, "limited to");
}
