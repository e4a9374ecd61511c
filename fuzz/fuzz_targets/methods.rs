//! Each method alone against the explorer, proofs at larger k too.

#![no_main]

libfuzzer_sys::fuzz_target!(|case: tapn_harness::Case| tapn_fuzz::compare_methods(&case));
