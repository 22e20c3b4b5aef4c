//! Unequal couplings, staggered fields and vertex models, in `point`, `edge` and `sweep`.

use crate::phases::assert_re_f;
use crate::support::{Folder, complex, real};
use ctm_core::{Cdd, Dd};
use yanglee_sweep::Results;

#[test]
fn unequal_couplings_have_their_closed_forms() {
    let folder = Folder::new();
    // With one coupling of 0 the honeycomb falls apart into chains.
    let ln_cosh = |k: &str| k.parse::<Cdd>().unwrap().cosh().ln().re;
    let chains = format!("{:.25}", -Dd::LN_2 - (ln_cosh("0.3") + ln_cosh("-0.5+0.1i")) / 2.0);
    for (arguments, truth) in [
        ("square --couplings 0.2,0.5", "-0.84437255964947224541"),
        ("square --couplings -0.7,0.4", "-1.1169231994895164367"),
        ("triangular --couplings 0.1,0.2,0.3", "-0.78105733798773911389"),
        ("honeycomb --couplings 0.3,0,-0.5+0.1i", &chains),
    ] {
        assert_re_f(&folder.json(&format!("point --lattice {arguments} --digits 12")), truth);
    }
    let wrong = "point --lattice honeycomb --couplings 0.1,0.2";
    folder.fails(wrong, 2, "takes 3, one for each direction");
    folder.fails("point --lattice square --couplings 0.1,0.2 --beta 1", 2, "cannot be used with");
}

/// Flipping the spins of one sublattice changes the sign of β and swaps the two fields.
#[test]
fn a_staggered_field_is_the_antiferromagnets_own() {
    let folder = Folder::new();
    for lattice in ["square", "honeycomb"] {
        let point =
            |arguments| folder.json(&format!("point --lattice {lattice} {arguments} --digits 12"));
        let ferro = point("--beta 0.25 --field 0.1+0.05i");
        let anti = point("--beta -0.25 --staggered-field 0.1+0.05i");
        assert_re_f(&anti, &format!("{:.12}", complex(&ferro["free_energy"]).re));
        let first = &anti["sublattice_probabilities"][0];
        let order = complex(&first[0]) - complex(&first[1]);
        assert!((order - complex(&ferro["magnetization"])).norm() < 1e-6, "{anti}");
    }
    folder.fails(
        "point --lattice triangular --beta 0.1 --staggered-field 1",
        2,
        "no two sublattices",
    );
}

#[test]
fn the_shipped_models_have_their_published_values() {
    let folder = Folder::new();
    for (arguments, truth) in [
        ("baxter-wu.ron", "-0.78266781139203683562"),
        ("eight-vertex.ron --set b=2 --set c=8 --set d=1/2", "-2.0805088964506473487"),
        ("monomer-dimer.ron", "-0.662798972834"),
    ] {
        assert_re_f(&folder.json(&format!("point --model models/{arguments} --digits 13")), truth);
    }
}

/// The triangular lattice without one direction is a square lattice.
#[test]
fn the_edge_follows_the_couplings() {
    let folder = Folder::new();
    let square = folder.json("edge --lattice square --couplings 0.1,0.2 --digits 5");
    let triangular = folder.json("edge --lattice triangular --couplings 0.2,0,0.1 --digits 5");
    let theta = real(&square["theta"]).to_f64();
    assert!((theta - real(&triangular["theta"]).to_f64()).abs() < 1e-5);
    // A stronger coupling narrows the gap.
    let [weak, strong] = [0.1, 0.2].map(|beta| {
        real(&folder.json(&format!("edge --lattice square --beta {beta} --digits 5"))["theta"])
            .to_f64()
    });
    assert!(strong < theta && theta < weak);
    let back = format!("edge --lattice square --couplings 0.1,0 --field {theta}i --along k2");
    let k2 =
        complex(&folder.json(&format!("{back} --from 0.05 --toward 0.3 --digits 4"))["location"]);
    assert!((k2 - 0.2).norm() < 2e-4, "{k2}");
    folder.fails("edge --lattice square --beta 0.1+0.1i", 2, "off the imaginary axis");
}

#[test]
fn a_sweep_keeps_the_state_of_each_point() {
    let folder = Folder::new();
    let sweep =
        "sweep --lattice square --set 'k1=ln(3)' --vary k2=-0.8:0.8:2 --digits 10 --out out";
    folder.text(sweep);
    assert_eq!(folder.json(sweep)["computed"], 0);
    let results = Results::read(folder.path("out")).unwrap();
    let [stripes, uniform] = Vec::from_iter(results.values().map(|(_, value)| value))[..] else {
        panic!("{results:?}")
    };
    assert!((stripes.value - uniform.value).norm() < 1e-10);
    assert_eq!([stripes.sublattices, uniform.sublattices], [Some(2), Some(1)]);
    let table = std::fs::read_to_string(folder.path("out/points.csv")).unwrap();
    assert!(
        table.contains("probability_1_1_im")
            && table.contains(stripes.phase_check.as_ref().unwrap())
    );

    let chosen = "sweep --lattice square --couplings -1,-1 --vary field=0:0:1 --digits 10";
    folder.text(&format!("{chosen} --boundary pattern:10/01 --out chosen"));
    let results = Results::read(folder.path("chosen")).unwrap();
    let (probabilities, _) =
        results.values().next().unwrap().1.sublattice_probabilities.clone().unwrap();
    assert!(probabilities[0][1].re.to_f64() > 0.99);
    folder.fails(&format!("{chosen} --out chosen"), 2, "`start` is pattern:10/01 there");
    folder.fails(
        "sweep --lattice square --vary k1=0:1:2 --out x",
        2,
        "all the couplings `k1`, `k2`",
    );
}

/// Each row of this rectangle of β has an antiferromagnet, a paramagnet and a ferromagnet.
#[test]
fn the_map_gives_each_phase_its_colour() {
    let folder = Folder::new();
    folder.text("sweep --lattice square --vary beta=-1:1+0.1i:3x2 --digits 6 --out map");
    let map = std::fs::read_to_string(folder.path("map/phases.svg")).unwrap();
    let tiles = map.lines().filter(|line| line.contains("crispEdges"));
    let fills = Vec::from_iter(tiles.take(6).map(|tile| tile.split("fill=").nth(1).unwrap()));
    // The uniform states come first, row by row: disordered, ordered.
    let [disordered, ordered, disordered_above, _, neel, neel_above] = fills[..] else { panic!() };
    assert!(disordered == disordered_above && neel == neel_above, "{fills:?}");
    assert!(disordered != ordered && ordered != neel && neel != disordered, "{fills:?}");
    assert!(map.contains("2 sublattices"));
}
