#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lamgraph_fuzz::mutate(bytes));
