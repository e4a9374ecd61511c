//! `EG`, `AF`, `is-fireable` and time bounds against the explorer, with every witness replayed.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tapn_fuzz::compare_runs(bytes));
