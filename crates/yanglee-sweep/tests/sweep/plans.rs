//! Reading plans, and the points and stretches that they stand for.

use fastrand::Rng;
use yanglee_sweep::{Cdd, Error, Plan, Sweep, Values};

fn points(plan: &str) -> Vec<String> {
    let sweep = Sweep::from_ron(plan).unwrap();
    let show =
        |index| sweep.point(index).unwrap().iter().map(|x| format!("{x:.2}")).collect::<Vec<_>>();
    (0..sweep.points()).map(|index| show(index).join(" ")).collect()
}

#[test]
fn points_are_in_the_order_of_the_plan() {
    let rays = "(centre: 2, degrees: [90, 180], radii: Geometric(from: 0.04, to: 1, points: 3))";
    assert_eq!(
        points(&format!("(tau: 0.1, rays: [{rays}], z: [\"3-1i\"])")),
        ["2.00+0.04i", "2.00+0.20i", "2.00+1.00i", "1.96", "1.80", "1.00", "3.00-1.00i"]
    );
    let vary = "(parameter: \"beta\", values: List([0.1, 0.2])),
        (parameter: \"field\", values: Plane(from: -0.1, to: \"0.2+1i\", points: (4, 2)))";
    let grid = points(&format!("(vary: [{vary}])"));
    assert_eq!(
        grid[4..9],
        ["0.10 -0.10+1.00i", "0.10 1.00i", "0.10 0.10+1.00i", "0.10 0.20+1.00i", "0.20 -0.10"]
    );
}

#[test]
fn numbers_keep_all_their_digits_without_quotes() {
    let z = "2.5000000000000000000000001";
    let sweep = Sweep::from_ron(&format!("(tau: 0.1, // \"\n z: [{z}, \"{z}\", 2.6])")).unwrap();
    assert_eq!(sweep.plan().z, [z, z, "2.6"].map(|z| z.parse::<Cdd>().unwrap()));
}

#[test]
fn every_spelling_of_a_number_and_a_comment_is_read_as_ron_reads_it() {
    let exact: Cdd = "0.1234567890123456789012345".parse().unwrap();
    for written in [
        "1234567890123456789012345e-25",
        "0.123_456_789_012_345_678_901_234_5",
        "/* /* */ \" */ 0.1234567890123456789012345",
        "/* /* */ // */ +.1234567890123456789012345",
        "r#\"0.1234567890123456789012345\"#",
        "(re: 0.1234567890123456789012345, im: 0)",
    ] {
        let plan = Plan::from_ron(&format!(
            "Plan(/* /* */ version: 2, */ z: [{written}], set: {{\"\\u{{3b2}}\": {written}}},
                vary: [(parameter: r\"\\\", values: List([3, {written}]))])"
        ));
        let plan = plan.unwrap();
        assert_eq!((plan.z[0], plan.set["β"]), (exact, exact), "{written}");
        assert_eq!(plan.vary[0].values, Values::List(vec![3.0.into(), exact]), "{written}");
    }
    let tau = Plan::from_ron("(tau: Some(0.1234567890123456789012345))").unwrap().tau;
    assert_eq!(tau, Some(exact.re));
    let refusal = Sweep::from_ron("(/* tau: 1 */ z: [3],\n tau /* ! */ : -1)").unwrap_err();
    assert!(refusal.to_string().starts_with("line 2, column 2"), "{refusal}");
}

#[test]
fn a_mistake_has_its_line_column_and_fix() {
    let line = |values| format!("vary: [(parameter: \"beta\", values: {values})]");
    for (fields, place, advice) in [
        ("tua: 0.1, z: [3]".into(), (2, 1), "did you mean `tau`?"),
        ("z: [3],\n tau: -0.1".into(), (3, 2), "at τ > 0"),
        ("z: [3], delta_beta: 0".into(), (2, 9), "at τ > 0"),
        ("z: [3]".into(), (1, 1), "add `tau: 0.05,`"),
        ("tau: 0.1, z: [3+1i]".into(), (2, 15), "in quotes"),
        ("tau: 0.1, z: [3], digits: 99".into(), (2, 19), "limit of 27"),
        ("tau: 0.1, z: [3], bond_dim: 100000".into(), (2, 19), "limit of 1024"),
        ("tau: 0.1, z: [3], lattice: Honeycomb".into(), (2, 19), "`Triangular` or `Square`"),
        ("tau: 0.1, rays: [(degrees: [0], radii: List([0]))]".into(), (2, 33), "above zero"),
        ("tau: 0.1, z: [3], through_cut: true".into(), (2, 1), "extrapolates each Φ"),
        ("digits: 19, z: [3], through_cut: true".into(), (2, 1), "limit of 18"),
        (
            "through_cut: true, rays: [(degrees: [-180], radii: List([1]))]".into(),
            (2, 28),
            "use 180",
        ),
        (
            "through_cut: true, rays: [(degrees: [200], radii: List([1]), centre: 3.5)]".into(),
            (2, 44),
            "does not cross the cut",
        ),
        ("tau: 0.1".into(), (1, 1), "add `rays` or `z`"),
        (line("Linear(from: 0, to: 1, points: 1000000000000)"), (2, 1), "limit of 1000000 points"),
        (line("Geometric(from: -1, to: 1, points: 3)"), (2, 28), "use `Linear`"),
        (line("List([1]), ), (parameter: \"feild\", values: List([1])"), (2, 1), "mean `field`?"),
        (line("List([1])") + ", set: {\"tau\": 1}", (2, 49), "either `beta` or `tau`"),
        (line("List([1])") + ", model: \"absent.ron\"", (2, 49), "the plan's folder"),
    ] {
        let Err(Error::Mistake { mistake, .. }) =
            Sweep::from_ron(&format!("(version: 1,\n{fields})"))
        else {
            panic!("{fields} has no mistake");
        };
        assert_eq!((mistake.line, mistake.column), place, "{mistake}");
        assert!(mistake.to_string().contains(advice), "{mistake}");
    }
    let message = |text: &str| Sweep::from_ron(text).unwrap_err().to_string();
    assert!(message("(version: 2, novelty: 1)").contains("format version 2"));
    assert!(message("(set: {\"beta\": 1, \"beta\": 2})").contains("set twice"));
    assert!(message(&"[".repeat(100_000)).contains("nest"));
}

pub fn random_plan(rng: &mut Rng) -> String {
    let values = |rng: &mut Rng| {
        let (from, to, points) = (rng.f64() + 0.001, rng.f64() + 0.001, rng.usize(1..40));
        match rng.u8(..3) {
            0 => format!("List([{from}, {to}])"),
            1 => format!("Linear(from: {from}, to: {to}, points: {points})"),
            _ => format!("Geometric(from: {from}, to: {to}, points: {points})"),
        }
    };
    if rng.bool() {
        let z: Vec<_> =
            (0..rng.usize(..20)).map(|_| format!("\"2.4{:+}i\"", rng.f64() - 0.5)).collect();
        let rays = format!("[(degrees: [0, {}], radii: {})]", rng.i16(-180..180), values(rng));
        format!("(version: 1, tau: 0.1, corrections: Paper, rays: {rays}, z: [{}])", z.join(", "))
    } else {
        let vary =
            ["beta", "field"].map(|name| format!("(parameter: {name:?}, values: {})", values(rng)));
        format!("(version: 1, lattice: Square, vary: [{}])", vary.join(",\n"))
    }
}

#[test]
fn stretches_hold_every_point_once() {
    for seed in 0..100 {
        let sweep = Sweep::from_ron(&random_plan(&mut Rng::with_seed(seed))).unwrap();
        let stretches = sweep.stretches();
        let mut indices: Vec<_> = stretches.iter().flat_map(|s| s.indices()).copied().collect();
        indices.sort_unstable();
        assert!(indices.into_iter().eq(0..sweep.points()), "seed {seed}");

        let sent: Sweep = serde_json::from_str(&serde_json::to_string(&sweep).unwrap()).unwrap();
        assert_eq!(sent.stretches(), stretches, "seed {seed}");
    }
}

#[test]
fn a_ray_is_walked_toward_the_edge() {
    let plan =
        "(tau: 0.1, rays: [(degrees: [0, 90], radii: Linear(from: 0.01, to: 1, points: 200))])";
    for stretch in Sweep::from_ron(plan).unwrap().stretches() {
        assert!(stretch.indices().windows(2).all(|pair| pair[0] == pair[1] + 1));
        assert!(stretch.indices().iter().all(|index| index / 200 == stretch.indices()[0] / 200));
    }
}

#[test]
fn a_mistyped_plan_is_read_or_has_a_mistake_within_it() {
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let mut text: Vec<char> = random_plan(&mut rng).chars().collect();
        let (at, typo) =
            (rng.usize(..text.len()), rng.choice("(),:[]\"-e.9/é\n".chars().collect::<Vec<_>>()));
        text.splice(at..at + rng.usize(..2), typo.filter(|_| rng.u8(..4) > 0));
        let text: String = text.into_iter().collect();
        match Sweep::from_ron(&text) {
            Ok(sweep) => assert!(sweep.point(sweep.points() - 1).unwrap()[0].is_finite()),
            Err(Error::Mistake { mistake, .. }) => {
                assert!(mistake.line <= text.lines().count() + 1)
            }
            Err(other) => panic!("seed {seed}: {other}"),
        }
    }
}
