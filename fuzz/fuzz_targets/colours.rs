//! The unfolding and the symmetry of colours against the explorer of coloured nets.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tapn_fuzz::compare_colours(bytes));
