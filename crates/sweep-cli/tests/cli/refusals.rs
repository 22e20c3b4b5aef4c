//! Each failure names its cause and has the right exit status.

use crate::support::Folder;

#[test]
fn points_without_a_value_are_refused() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("point --lattice triangular --tau 0.1 --field 0.1i", "Yang-Lee cut"),
        ("point --lattice square --beta 0.6 --field -0.001i --json", "Yang-Lee cut"),
        ("edge --lattice square --tau -0.1", "above T_c"),
        ("phi --z 2", "Yang-Lee cut"),
        ("phi --z 0", "branch point"),
        ("phi --z -0 --side above --table", "branch point"),
        ("mass --z 0", "branch point"),
        ("phi --z 1e-9", "|z| = 1e-9 is out of range"),
        ("phi --z 2.4291691718", "Yang-Lee edge"),
        ("g --xi 0.3i", "Yang-Lee cut"),
        ("g --xi 0.1i --phase low", "choose a side"),
        ("mass --z 2", "Yang-Lee cut"),
        ("mass --xi 0.1i --phase low", "real"),
        ("mass --eta 1e9", "η"),
        ("mass --eta 0 --lattice honeycomb", "honeycomb"),
        ("phi --z 3 --tau 0", "τ"),
        ("phi --z 3 --tau -0.1", "τ"),
        ("phi --z nan", "not a finite number"),
        ("point --lattice square --beta NaN", "not a finite number"),
        ("point --lattice square --beta 0.3 --field -inf", "not a finite number"),
        ("point --model models/potts3.ron --set beta=nan", "not a finite number"),
    ] {
        folder.fails(arguments, 2, cause);
    }
}

#[test]
fn a_fit_to_too_few_points_is_refused() {
    let folder = Folder::new();
    folder.write("few.csv", "z_re,z_im,phi_re,phi_im\n2.5,0,0.5,0\n2.6,0,0.4,0\n");
    folder.fails("fit few.csv", 2, "points");
}

#[test]
fn mistaken_arguments_are_named() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("", "Usage"),
        ("piont", "'point'"),
        ("point --lattice square", "--beta"),
        ("point --lattice kagome --beta 1", "honeycomb"),
        ("point --lattice square --beta 1 --tau 1", "cannot be used with"),
        ("point --lattice square --beta 0,3", "not a real number"),
        ("point --lattice square --beta 1 --set z=1", "cannot be used with"),
        ("point --lattice square --beta 1 --boundary 0", "use 1 or -1"),
        ("point --model models/potts3.ron --beta 1", "cannot be used with"),
        ("point --model models/potts3.ron --field 1", "cannot be used with"),
        ("point --model models/potts3.ron --set beta", "NAME=VALUE"),
        ("point --model models/potts3.ron --set feild=1", "did you mean `field`?"),
        ("point --model models/potts3.ron --set beta=1 --set beta=2", "set twice"),
        ("point --model models/potts3.ron --boundary -1", "[0, 1, 2]"),
        ("edge --model models/potts3.ron --along field", "--toward"),
        ("edge --model models/potts3.ron --along h --from 0 --toward 1i", "`beta`, `field`"),
        ("edge --model models/potts3.ron --along beta --from 0 --toward 0", "different"),
        ("edge --model models/potts3.ron --set beta=1 --along beta --from 0 --toward 1", "both"),
        ("edge --lattice square --tau 1 --along beta", "cannot be used with"),
        ("point --model missing.ron", "missing.ron"),
        ("point --model models", "models"),
    ] {
        folder.fails(arguments, 2, cause);
    }
}

#[test]
fn limits_are_named() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge.ron")).unwrap().set_len(1 << 26).unwrap();
    for (arguments, cause) in [
        ("point --lattice square --beta 0.3 --digits 1000", "1 to 27"),
        ("point --lattice square --beta 0.3 --digits -1", "1 to 27"),
        ("point --lattice square --beta 0.3 --bond-dim 1000000", "1 to 1024"),
        ("point --lattice square --beta 0.3 --threads 0", "1 to 1024"),
        ("phi --z 3 --digits 30", "1 to 18"),
        ("series --order 100000", "the limit is 60"),
        ("point --model huge.ron", "4 MiB"),
    ] {
        folder.fails(arguments, 2, cause);
    }
}

#[test]
fn a_mistake_in_a_model_has_its_file_line_column_and_fix() {
    let folder = Folder::new();
    folder.write("m.ron", "(\nversion: 1, lattice: Square, spins: [0, 1],\n  site_wieght: 2)");
    folder.fails("point --model m.ron", 2, "m.ron: line 3, column 3");
    folder.fails("point --model m.ron", 2, "did you mean `site_weight`?");
}

#[test]
fn what_cannot_be_computed_has_status_1() {
    let folder = Folder::new();
    folder.fails("point --model models/hard-squares.ron --set z=-0.2", 1, "cut");
    let uniform = "point --model models/hard-squares.ron --set z=10 --boundary free";
    folder.fails(uniform, 1, "translation symmetry");
    let path = "--along z --from 0 --toward -0.01";
    folder.fails(&format!("edge --model models/hard-squares.ron {path}"), 1, "no Yang-Lee edge");
}
