//! Any bytes give a message, or results that can be listed and drawn.
#![no_main]

use yanglee_sweep::Results;

/// The fuzzer cannot guess a checksum, so without this it would never reach the entries.
fn with_right_checksums(bytes: &[u8]) -> String {
    let sealed = |line: &str| match line.rsplit_once(" // ") {
        Some((entry, _)) => format!("{entry} // {:08x}\n", crc32fast::hash(entry.as_bytes())),
        None => format!("{line}\n"),
    };
    String::from_utf8_lossy(bytes).lines().map(sealed).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for file in [bytes, with_right_checksums(bytes).as_bytes()] {
        match Results::from_reader(file, "store.ron") {
            Ok(results) => {
                assert_eq!(results.records().len() + results.missing(), results.sweep().points());
                assert!(results.values().all(|(_, found)| found.value.is_finite()));
                assert_eq!(results.to_svg().is_none(), results.sweep().is_phi());
            }
            Err(error) => assert!(error.to_string().starts_with("store.ron")),
        }
    }
});
