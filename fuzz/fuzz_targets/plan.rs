//! Any bytes give a message, or a sweep whose stretches hold each of its finite points once.
#![no_main]

use yanglee_sweep::{Plan, Sweep};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = yanglee_table::decode_text(bytes) else { return };
    // The fuzzer must not choose files to open.
    if Plan::from_ron(&text).is_ok_and(|plan| plan.model.is_some()) {
        return;
    }
    match Sweep::from_ron(&text) {
        Ok(sweep) => {
            for index in [0, sweep.points() / 2, sweep.points() - 1] {
                assert!(sweep.point(index).unwrap().iter().all(|value| value.is_finite()));
            }
            if sweep.points() <= 200 {
                let stretches = sweep.stretches();
                let mut indices: Vec<_> = stretches.iter().flat_map(|s| s.indices()).collect();
                indices.sort();
                assert!(indices.into_iter().copied().eq(0..sweep.points()));
            }
        }
        Err(error) => assert!(error.to_string().starts_with("line ")),
    }
});
