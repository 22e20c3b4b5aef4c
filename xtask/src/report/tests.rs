use super::*;
use yanglee_dd::Dd;

#[test]
fn published_numbers_carry_their_stated_error_or_their_rounding() {
    let cases = [
        ("2.4291691718(2)", 2.429_169_171_8, 2e-10),
        ("-25891(2)", -25891.0, 2.0),
        ("5.59974871(2)e-3", 5.599_748_71e-3, 2e-11),
        ("3.089±0.008", 3.089, 0.008),
        ("-0.1650", -0.165, 5e-5),
    ];
    for (text, value, error) in cases {
        let row = Comparison::new("x", text, Dd::ZERO, 0.0);
        assert_eq!(row.published.to_f64(), value);
        assert!((row.published_error / error - 1.0).abs() < 1e-12, "{text}");
    }
}

#[test]
fn the_verdict_follows_the_sum_of_the_errors() {
    let verdict = |ours: f64, error| Comparison::new("x", "1.00(2)", ours.into(), error).verdict;
    assert_eq!(verdict(1.029, 0.01), Verdict::Agrees);
    assert_eq!(verdict(1.031, 0.01), Verdict::Differs);
    assert_eq!(verdict(0.7, 0.8), Verdict::Undetermined);
    assert_eq!(verdict(f64::NAN, 0.01), Verdict::Differs);
}

#[test]
fn a_failed_check_fails_the_run_and_still_leaves_the_report() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    let mut report = Report::new("a < b");
    let row = vec!["=1+1".into(), "-1.5".into(), "a, \"b\"".into()];
    report.section("One").table("cells", "", &["x", "y", "z"], [row]).check("small", -1.0, 1.0);
    report.publish(folder.path()).unwrap();
    assert_eq!(read("cells.csv"), "x,y,z\n'=1+1,-1.5,\"a, \"\"b\"\"\"\n");

    report.section("One").check("a number", f64::NAN, 1.0);
    assert_eq!(report.publish(folder.path()).unwrap_err().to_string(), "1 of 2 checks failed");
    assert!(read("report.html").contains("<h1>a &lt; b</h1>"));
    assert!(read("report.html").contains("1 of 2 checks FAILED"));
    let json: serde_json::Value = serde_json::from_str(&read("report.json")).unwrap();
    assert_eq!(json["passed"], false);
    assert_eq!(json["sections"][0]["blocks"][1]["value"], 1.0);
}
