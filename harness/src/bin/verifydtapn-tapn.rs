//! tapn in the place of verifydtapn, the TAPAAL editor's discrete engine.

fn main() -> std::process::ExitCode {
    tapn_harness::stand_in::discrete()
}
