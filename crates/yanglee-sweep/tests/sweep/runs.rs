//! Sweeps that compute.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use yanglee_sweep::{Cdd, Error, Record, Results, RunOptions, Shard, Store, Sweep};

const RAYS: &str = "(tau: 0.3, digits: 9,
    rays: [(degrees: [0, 90], radii: Geometric(from: 0.5, to: 0.1, points: 8))])";

fn run(plan: &str) -> Results {
    Sweep::from_ron(plan).unwrap().run(&RunOptions::with_threads(1), |_| ()).unwrap()
}

#[test]
fn stretches_sent_to_other_machines_give_the_serial_result() {
    let serial = run(RAYS);
    let mut gathered = Results::new(serial.sweep());
    for stretch in serial.sweep().stretches() {
        let task = serde_json::to_string(&(serial.sweep(), stretch)).unwrap();
        let (sweep, stretch): (Sweep, _) = serde_json::from_str(&task).unwrap();
        let records = sweep.compute(&stretch, &RunOptions::with_threads(1), |_| ()).unwrap();
        let reply = serde_json::to_string(&records).unwrap();
        for record in serde_json::from_str::<Vec<Record>>(&reply).unwrap() {
            gathered.record(record).unwrap();
        }
    }
    assert_eq!((serial.values().count(), gathered.values().count()), (16, 16));
    for ((_, a), (_, b)) in serial.values().zip(gathered.values()) {
        assert!((a.value - b.value).norm() < 1e-25);
    }
}

#[test]
fn a_cancelled_run_keeps_its_points_and_records_no_failure() {
    let (sweep, folder) = (Sweep::from_ron(RAYS).unwrap(), tempfile::tempdir().unwrap());
    let mut store = Store::open(&folder, &sweep, Shard::WHOLE).unwrap();
    let cancel = Arc::new(AtomicBool::new(false));
    let mut options = RunOptions::with_threads(1);
    options.cancel = Some(cancel.clone());
    let stopped = store.run(&options, |now| cancel.store(now.finished >= 3, Ordering::Relaxed));
    assert!(matches!(stopped, Err(Error::Cancelled)));
    let saved = Results::read(&folder).unwrap();
    assert!(saved.values().count() >= 3 && saved.missing() > 0 && saved.failures().count() == 0);
    assert_eq!(store.run(&RunOptions::default(), |_| ()).unwrap().finished, saved.missing());
}

#[test]
fn rays_go_through_the_cut_only_if_the_plan_says_so() {
    let rays =
        "digits: 6, rays: [(degrees: [179.999, 180, 180.001, -180.001], radii: List([0.5]))]";
    let phis = |results: &Results| Vec::from_iter(results.values().map(|(_, phi)| phi.value));
    let through = run(&format!("(through_cut: true, {rays})"));
    let [above, on, behind, mirrored] = phis(&through)[..] else { panic!("a point failed") };
    assert!((above + behind - on * 2.0).norm() < 2e-6 && on.im.to_f64().abs() > 0.1);
    assert!((mirrored - behind.conj()).norm() < 1e-6);
    let data = through.phi_data().unwrap();
    assert_eq!((data.points.len(), data.behind_cut.len(), data.tau), (1, 3, None));

    let first_sheet = run(&format!("(tau: 0.2, {rays})"));
    let [above, below, _] = phis(&first_sheet)[..] else { panic!("only the cut may fail") };
    assert!((below - above.conj()).norm() < 1e-6);
    assert!(first_sheet.sweep().warning().is_some() && through.sweep().warning().is_none());
}

/// A warm start would carry the magnetization of one side over to the other.
#[test]
fn a_line_across_a_first_order_transition_stays_on_the_stable_state() {
    let results = run(r#"(lattice: Square, digits: 10, set: {"beta": 0.7},
        vary: [(parameter: "field", values: Linear(from: -0.03, to: 0.03, points: 4))])"#);
    assert_eq!(results.values().count(), 4);
    for (at, point) in results.values() {
        let (magnetization, _) = point.magnetization.unwrap();
        assert!(magnetization.re.to_f64() * at[0].re.to_f64().signum() > 0.9);
    }
}

#[test]
fn a_complex_coupling_matches_the_high_temperature_series() {
    let results = run(r#"(lattice: Square, digits: 12,
        vary: [(parameter: "beta", values: List([0.04, "0.03+0.03i"]))])"#);
    assert_eq!(results.values().count(), 2);
    for (at, point) in results.values() {
        let v = at[0].sinh() / at[0].cosh();
        let (v2, cosh) = (v * v, at[0].cosh());
        let loops: Cdd = v2 * v2 * (v2 * (v2 * 4.5 + 2.0) + 1.0);
        assert!((point.value + (cosh * cosh * 2.0).ln() + loops).norm() < 2e-12, "{at:?}");
    }
}
