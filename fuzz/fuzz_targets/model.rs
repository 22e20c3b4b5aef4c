//! Any bytes give a message, or a model whose weights are made or refused.
#![no_main]

use lattice_model::Model;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = yanglee_table::decode_text(bytes) else { return };
    let weights = Model::from_ron(&text).and_then(|model| {
        // The faces of more spin values take the fuzzer's time and reach no other code.
        if model.spins().len() <= 4 { model.weights().map(drop) } else { Ok(()) }
    });
    if let Err(error) = weights {
        assert!(!error.to_string().is_empty());
    }
});
