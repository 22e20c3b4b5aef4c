//! The store's files, with records that are made up instead of computed.

use crate::plans::random_plan;
use fastrand::Rng;
use std::fs;
use std::path::{Path, PathBuf};
use yanglee_sweep::{Error, Record, Results, RunOptions, Shard, Store, Sweep};

fn made_up(sweep: &Sweep, index: usize, fails: bool) -> Record {
    let outcome = if fails {
        serde_json::json!({"Err": "=odd \"text\" // \n é"})
    } else {
        serde_json::json!({"Ok": {"value": index, "error": 1e-12, "bond_dim": 8, "iterations": 9}})
    };
    let record = serde_json::json!({"index": index, "at": sweep.point(index), "outcome": outcome});
    serde_json::from_value(record).unwrap()
}

fn outcomes(results: &Results) -> Vec<String> {
    results.records().map(|record| format!("{} {:?}", record.index, record.outcome)).collect()
}

/// A random sweep with a few records saved in `folder`, and the bytes of its file.
fn random_store(rng: &mut Rng, folder: &Path) -> (Results, Vec<u8>) {
    let sweep = Sweep::from_ron(&random_plan(rng)).unwrap();
    let mut store = Store::open(folder, &sweep, Shard::WHOLE).unwrap();
    for index in 0..sweep.points().min(5) {
        store.record(made_up(&sweep, index, rng.u8(..4) == 0)).unwrap();
    }
    (store.into_results(), fs::read(folder.join("store.ron")).unwrap())
}

#[test]
fn a_file_cut_anywhere_keeps_its_whole_lines_and_resumes() {
    for seed in 0..10 {
        let (mut rng, folder) = (Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let (whole, bytes) = random_store(&mut rng, folder.path());
        let ends: Vec<_> = (0..bytes.len()).filter(|&at| bytes[at] == b'\n').collect();
        // The title and the plan are written at once, and the program's version follows.
        let random = (0..10).map(|_| rng.usize(ends[1]..=bytes.len()));
        for length in random.chain(ends[1..].iter().copied()) {
            fs::write(folder.path().join("store.ron"), &bytes[..length]).unwrap();
            let mut store = Store::open(&folder, whole.sweep(), Shard::WHOLE).unwrap();
            let kept = ends[3..].iter().filter(|&&end| end <= length).count();
            assert_eq!(outcomes(store.results()), outcomes(&whole)[..kept], "seed {seed}");
            whole.records().try_for_each(|record| store.record(record.clone())).unwrap();
            assert_eq!(fs::read(folder.path().join("store.ron")).unwrap(), bytes, "seed {seed}");
        }
    }
}

#[test]
fn a_changed_byte_never_gives_a_changed_record() {
    for seed in 0..10 {
        let (mut rng, folder) = (Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let (whole, bytes) = random_store(&mut rng, folder.path());
        for _ in 0..100 {
            let (mut spoilt, at) = (bytes.clone(), rng.usize(..bytes.len()));
            spoilt[at] ^= rng.u8(1..);
            match Results::from_reader(&spoilt[..], "store.ron") {
                // Without its line end the last line looks unfinished.
                Ok(read) if at + 1 == bytes.len() => {
                    assert!(outcomes(&whole).starts_with(&outcomes(&read)))
                }
                Ok(read) => assert_eq!(outcomes(&read), outcomes(&whole), "seed {seed}"),
                Err(Error::Damaged { line, .. }) => {
                    assert_eq!(line, 1 + bytes[..at].iter().filter(|&&byte| byte == b'\n').count());
                }
                Err(error) => assert!(matches!(error, Error::NewerStore { .. }), "{error}"),
            }
        }
    }
}

#[test]
fn shards_divide_the_plan_and_lock_only_their_own_file() {
    for seed in 0..20 {
        let (mut rng, folder) = (Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let (sweep, count) = (Sweep::from_ron(&random_plan(&mut rng)).unwrap(), rng.usize(2..7));
        let open = |number| Store::open(&folder, &sweep, Shard::new(number, count).unwrap());
        let stores: Vec<_> = (0..count).map(|number| open(number).unwrap()).collect();
        let pending = stores.iter().flat_map(|store| store.pending(&RunOptions::default()));
        let mut indices: Vec<_> = pending.flat_map(|stretch| stretch.indices().to_vec()).collect();
        indices.sort_unstable();
        assert!(indices.into_iter().eq(0..sweep.points()), "seed {seed}");
        assert!(matches!(open(count), Err(Error::Locked { .. })));
        assert!(matches!(Store::open(&folder, &sweep, Shard::WHOLE), Err(Error::Locked { .. })));
    }
}

#[test]
fn only_a_value_replaces_a_failure_and_a_foreign_record_is_refused() {
    let [sweep, other] =
        ["3", "4"].map(|z| Sweep::from_ron(&format!("(tau: 0.1, z: [{z}])")).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let mut store = Store::open(&folder, &sweep, Shard::WHOLE).unwrap();
    assert!(store.record(made_up(&other, 0, false)).is_err());
    store.record(made_up(&sweep, 0, true)).unwrap();
    store.write_outputs().unwrap();
    assert!(fs::read_to_string(folder.path().join("failed.csv")).unwrap().contains("3,0,\"'=odd"));
    for fails in [false, true, false] {
        store.record(made_up(&sweep, 0, fails)).unwrap();
    }
    let results = Results::read(&folder).unwrap();
    assert_eq!((results.values().count(), results.failures().count()), (1, 0));
    assert_eq!(
        results.programs().collect::<Vec<_>>(),
        [concat!("yanglee ", env!("CARGO_PKG_VERSION"))]
    );
}

/// Stores as the first release wrote them. They must stay readable for ever: never regenerate them.
fn first_format(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1").join(name)
}

#[test]
fn a_store_of_the_first_format_is_read_and_fitted() {
    let results = Results::read(first_format("phi")).unwrap();
    assert_eq!(results.programs().collect::<Vec<_>>(), ["yanglee 0.1.0"]);
    let data = results.phi_data().unwrap();
    assert_eq!((data.points.len(), data.failed, data.missing), (24, 1, 0));
    let fit = ylcft_fit::fit(&data.points, &Default::default()).unwrap();
    assert!((fit.z0.to_f64() - 2.42917).abs() < 1e-5, "{}", fit.z0);
}

#[test]
fn a_store_of_the_first_format_is_resumed() {
    let (folder, shard) = (tempfile::tempdir().unwrap(), "store-1-of-2.ron");
    fs::copy(first_format("grid").join(shard), folder.path().join(shard)).unwrap();
    let sweep = Sweep::read(first_format("grid.ron")).unwrap();
    let mut store = Store::open(&folder, &sweep, Shard::WHOLE).unwrap();
    assert_eq!(store.run(&RunOptions::default(), |_| ()).unwrap().finished, 2);
    let (_, at_one) = store.results().values().nth(3).unwrap();
    // OEIS A085850
    assert!(((-at_one.value.re).exp().to_f64() - 1.503_048_082_475_332).abs() < 1e-12);
}

#[test]
fn a_store_of_phi_of_the_first_format_is_resumed() {
    let (folder, whole) =
        (tempfile::tempdir().unwrap(), Results::read(first_format("phi")).unwrap());
    let text = fs::read_to_string(first_format("phi/store.ron")).unwrap();
    let begun: String = text.split_inclusive('\n').take(25).collect();
    fs::write(folder.path().join("store.ron"), begun).unwrap();
    let sweep = Sweep::new(whole.sweep().plan().clone()).unwrap();
    let mut store = Store::open(&folder, &sweep, Shard::WHOLE).unwrap();
    assert_eq!(store.run(&RunOptions::default(), |_| ()).unwrap().finished, 3);
    assert_eq!(store.results().values().count(), 24);
    for ((_, new), (_, old)) in store.results().values().zip(whole.values()) {
        assert!((new.value - old.value).norm() <= new.error + old.error);
    }
}

/// With other numbers here, a store that the first release began could not be resumed.
#[test]
fn sweeps_at_one_tau_keep_the_measured_corrections_of_the_first_release() {
    for (lattice, check) in [
        ("Triangular", "1.80203728616019192695e-1 7.87433342092864988565e0"),
        ("Square", "2.34174457760303306195e-1 1.08172784946557992180e1"),
    ] {
        let sweep = Sweep::from_ron(&format!("(lattice: {lattice}, tau: 0.2, z: [3])")).unwrap();
        assert_eq!(serde_json::json!(sweep)["corrections_check"], check);
    }
}
