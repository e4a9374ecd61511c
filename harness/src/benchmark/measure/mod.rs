//! Times engines on the nets of a suite. Measuring writes a CSV file and nothing else.

mod compare;
mod journal;
mod machine;
mod median;
mod merge;
mod plan;
pub(crate) mod read;
pub(crate) mod results;
mod run;
mod schedule;
mod text;

pub use compare::Comparison;
pub use journal::Earlier;
pub(crate) use median::median;
pub(crate) use merge::merge;
pub use plan::Plan;
pub use schedule::{Outcome, Progress};

/// The results file that `path` is, or that it holds if it is a folder.
pub fn results_at(path: &std::path::Path) -> std::path::PathBuf {
    if path.is_dir() { path.join(RESULTS) } else { path.to_owned() }
}

/// The name of the results file in a run's folder.
pub const RESULTS: &str = "results.csv";
