//! tapn in the place of verifytapn, the TAPAAL editor's continuous engine.

fn main() -> std::process::ExitCode {
    tapn_harness::stand_in::continuous()
}
