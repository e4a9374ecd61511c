//! The proof checker, on proofs that have been tampered with.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tapn_fuzz::check_proofs(bytes));
