//! Reading model files: formulas, mistakes and limits.

use ctm_core::{Cdd, Dd};
use lattice_model::{Error, MAX_EXPRESSION_LENGTH, MAX_FILE_BYTES, Mistake, Model};

const VALID: &str = r#"Model(
    version: 1,
    lattice: Square,
    spins: [1, 0, -1], // three values
    parameters: {"beta": 0.4, "field": "0.1i"},
    bond_energy: "-beta * s1 * s2",
    site_energy: "-field * s",
    exclude: [[1, -1]],
)"#;

fn with(fields: &str) -> String {
    format!("(version: 1, lattice: Square, spins: [0, 1], {fields})")
}

fn default_of(written: &str) -> Cdd {
    let model = Model::from_ron(&with(&format!("parameters: {{x: {written}}}"))).unwrap();
    model.parameters().next().unwrap().1
}

fn mistake(text: &str) -> Mistake {
    match Model::from_ron(text) {
        Err(Error::Mistake { mistake, .. }) => *mistake,
        other => panic!("no mistake found in {text}: {other:?}"),
    }
}

fn refusal(fields: &str) -> String {
    let error = Model::from_ron(&with(fields)).unwrap().weights().unwrap_err();
    assert!(error.is_bad_input());
    error.to_string()
}

#[test]
fn formulas_follow_the_usual_rules() {
    for (formula, value) in [
        ("1 + 2*3 - 4/8", "6.5"),
        ("2 - 3 - 4", "-5"),
        ("8/4/2", "1"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2**-1 * 3", "1.5"),
        ("0^0 + 0^0.5", "1"),
        ("(-8)^3", "-512"),
        ("(-4)^0.5 + sqrt(-9)", "5i"),
        ("1e-1+2.5e+1j", "0.1+25i"),
        ("exp(i*pi) + ln(exp(3)) + log(1)", "2"),
        ("ln(-1)/pi", "1i"),
        ("sin(pi/6) + cos(pi/3) + tan(pi/4)", "2"),
        ("cosh(1+i)^2 - sinh(1+i)^2 + tanh(ln(2)) + tanh(1000)", "2.6"),
        ("abs(3−4i)", "5"),
        ("delta(0.1 + 0.2, 0.3) + 2*delta(1, 1, 2)", "1"),
    ] {
        let found = default_of(&format!("\"{formula}\""));
        assert!((found - value.parse::<Cdd>().unwrap()).norm() < 1e-29, "{formula} = {found}");
    }
}

#[test]
fn a_number_without_quotes_keeps_all_its_digits() {
    let third = default_of("/* one third */ 0.33333333333333333333333333333333 // or so\n");
    assert!((third - Dd::ratio(1, 3)).norm() < 1e-32);
}

#[test]
fn a_formula_is_any_string_or_number_of_ron() {
    for written in [
        "r\"10 + 2*3\"",
        "r##\"16\"##",
        "\"10 + \\\n    2*3\"",
        "\"10\\t+ \\u{36}\"",
        "1_6.0",
        "0x10",
        "/* a /* nested */ version: 2, ] */ 16",
    ] {
        assert_eq!(default_of(written), Cdd::from(16.0), "{written}");
    }
    let found = mistake(&VALID.replace("* s1 * s2", "* \\\n        s1 * s3"));
    assert_eq!((found.line, found.column, &*found.message), (7, 14, "unknown name `s3`"));
    let commented = VALID.replace("    version", "    /* /* */ version: 2, spins: */ version");
    assert_eq!(mistake(&commented.replace("[1, 0, -1]", "[]")).line, 4);
}

#[test]
fn a_mistake_has_its_line_column_and_fix() {
    Model::from_ron(VALID).unwrap();
    let mut wrong = Vec::new();
    for (right, typed, line, column, said) in [
        ("version: 1", "version: 2, colour: 3", 2, 14, "update the program"),
        ("    version: 1,\n", "", 8, 1, "add `version: 1,`"),
        ("lattice:", "latice:", 3, 5, "did you mean `lattice`?"),
        ("lattice:", "lattice =", 3, 13, "with a colon"),
        ("Square", "square", 3, 14, "did you mean `Square`?"),
        ("Square", "\"Square\"", 3, 14, "without quotes"),
        ("Square", "Kagome", 3, 14, "`Square`, `Triangular`, `Honeycomb`"),
        ("Square,", "Square", 4, 5, "add a comma"),
        ("0, -1], //", "0, -1, //", 4, 12, "add the closing `]`"),
        ("[1, 0, -1]", "[1, 0, 1.0]", 4, 19, "repeated"),
        ("[1, 0, -1]", "[]", 4, 5, "1 to 16"),
        ("[1, 0, -1]", "[1, \"2i\", -1]", 4, 17, "must be real"),
        ("// three", "# three", 4, 24, "comments begin with `//`"),
        ("\"0.1i\"", "0.1i", 5, 43, "in quotes"),
        ("\"0.1i\"", "\"1/0\"", 5, 41, "not finite"),
        ("\"field\":", "\"beta\":", 5, 32, "given twice"),
        ("\"field\":", "\"s\":", 5, 32, "choose another name"),
        ("-beta *", "-bta *", 6, 20, "did you mean `beta`?"),
        ("-beta *", "-2beta *", 6, 20, "needs its `*`"),
        ("s1 * s2", "s1 s2", 6, 30, "needs its `*`"),
        ("s1 * s2", "(s1 == s2)", 6, 31, "delta(a, b)"),
        ("s1 * s2", "s1 * s3", 6, 32, "`s1`, `s2`"),
        ("s1 * s2", "(s1 * s2", 6, 35, "add the closing `)`"),
        ("s1 * s2", "coss(s1)", 6, 27, "did you mean `cos`?"),
        ("s2\",", "s2,", 6, 18, "add the closing `\"`"),
        ("\"-field * s\"", "field * s", 7, 24, "in quotes"),
        ("\"-field * s\"", "“-field * s”", 7, 18, "plain double quotes"),
        ("[[1, -1]]", "[[1, 2]]", 8, 19, "use one of [1, 0, -1]"),
        ("[[1, -1]]", "[[1, 1, 1]]", 8, 16, "2 or 4 spin values"),
        ("[[1, -1]]", "[(1, -1)]", 8, 15, "square brackets"),
        ("Square,", "Honeycomb, face_energy: 1,", 3, 38, "no face terms"),
        ("\n)", "\n", 1, 6, "add the closing `)`"),
    ] {
        let found = mistake(&VALID.replacen(right, typed, 1));
        if (found.line, found.column) != (line, column) || !found.to_string().contains(said) {
            wrong.push(format!("{typed:?} gave {found}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn limits_are_named() {
    let nested = format!("site_energy: \"{}1{}\"", "(".repeat(1000), ")".repeat(1000));
    let long = format!("site_energy: \"{}1\"", "1+".repeat(MAX_EXPRESSION_LENGTH));
    let parameters: String = (0..300).map(|n| format!("p{n}: 0, ")).collect();
    for (text, said) in [
        (with(&nested), "nests more than 64"),
        (with(&long), "longer than 4096"),
        (with(&format!("exclude: {}", "[".repeat(100_000))), "nest more than 32"),
        (with(&format!("parameters: {{{parameters}}}")), "at most 256"),
        (VALID.replace("[1, 0, -1]", &format!("{:?}", Vec::from_iter(0..17))), "not 17"),
        (with(&" ".repeat(MAX_FILE_BYTES)), "larger than"),
        (String::new(), "empty"),
    ] {
        assert!(mistake(&text).message.contains(said), "{said}");
    }
}

#[test]
fn the_largest_table_is_read() {
    let entry = |n: usize| format!("{:?}: 0.5,\n", [n >> 12, n >> 8 & 15, n >> 4 & 15, n & 15]);
    let table: String = (0..1 << 16).map(entry).collect();
    let spins = Vec::from_iter(0..16);
    let text = format!("(version: 1, lattice: Square, spins: {spins:?}, face_table: {{{table}}})");
    Model::from_ron(&text).unwrap().weights().unwrap();
}

#[test]
fn unusable_weights_are_refused_with_the_reason() {
    for (fields, said) in [
        (r#"bond_energy: "s1 - 2*s2""#, "spins [0, 1] have 7.389"),
        (r#"face_energy: "s1 * s3""#, "rotated or reflected"),
        ("face_table: {[0, 0, 0, 0]: 1, [1, 0, 0, 0]: 2}", "complete_by_symmetry"),
        ("face_table: {[0,0,0,1]: 1, [1,0,0,0]: 2}, complete_by_symmetry: true", "symmetry"),
        (r#"site_weight: "1/s""#, "`site_weight` is not finite at the spins [0]"),
        (r#"site_weight: "exp(1000*s)""#, "as an energy"),
        (r#"site_energy: "1e30*s""#, "use `exclude`"),
        (r#"site_energy: "-1e4*s""#, "out of range"),
        ("site_weight: 0", "weight 0"),
    ] {
        assert!(refusal(fields).contains(said), "{fields}: {}", refusal(fields));
    }
}

#[test]
fn unknown_parameters_and_spins_are_named() {
    let model = Model::from_ron(VALID).unwrap();
    assert!(model.with("Beta", Cdd::ONE).unwrap_err().to_string().contains("mean `beta`?"));
    assert!(model.with("beta", f64::NAN.into()).unwrap_err().is_bad_input());
    assert_eq!(model.boundary(-Dd::ONE).unwrap(), ctm_core::Boundary::Spin(2));
    assert!(model.boundary(2.0.into()).unwrap_err().to_string().contains("[1, 0, -1]"));
}

#[test]
fn a_mistyped_file_is_read_or_has_a_mistake_within_it() {
    let mut random = fastrand::Rng::with_seed(5);
    let keys: Vec<char> = "()[]{}\"',:.-+*/^\\#\n 019eisrβ−".chars().collect();
    let mut accepted = 0;
    for _ in 0..10_000 {
        let mut typed: Vec<char> = VALID.chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..typed.len() - 3);
            let key = random.choice(keys.iter().copied()).filter(|_| random.bool());
            typed.splice(at..at + random.usize(..3), key);
        }
        let text = String::from_iter(typed);
        match Model::from_ron(&text).and_then(|model| model.weights()) {
            Ok(_) => accepted += 1,
            Err(Error::Mistake { mistake, .. }) => {
                let line = text.split('\n').nth(mistake.line - 1).unwrap();
                assert!(mistake.column <= line.chars().count() + 1, "{mistake}");
            }
            Err(error) => assert!(error.is_bad_input(), "{error}"),
        }
    }
    assert!(accepted > 100);
}
