//! Leads libFuzzer through fastnbt's reader and writer. It asserts nothing: assay judges the corpus.

#![no_main]

use fastnbt::Value;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Ok(root) = fastnbt::from_bytes::<Value>(input) {
        let _ = fastnbt::to_bytes(&root);
    }
});
