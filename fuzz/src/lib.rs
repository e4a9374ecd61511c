//! What the fuzz targets assert. A panic is a finding.

mod engines;
mod proofs;
mod readers;

pub use engines::{
    check_traces, compare_colours, compare_inclusion, compare_methods, compare_runs, compare_settings,
};
pub use proofs::check_proofs;
pub use readers::check_readers;
