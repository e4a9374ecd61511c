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

/// The name of the results file in a run's folder.
pub const RESULTS: &str = "results.csv";
