//! Tests and measures engines for timed-arc Petri nets.
//!
//! A case from [`generate`] is answered by the [`oracle`] and by [`engines`], [`check`] compares
//! the answers, and [`shrink`] makes a faulty case small. A [`campaign`] does that many times.

mod benchmark;
mod cross_check;
mod judges;
mod shared;

pub use cross_check::{campaign, check, engines, generate, shrink};
pub use judges::oracle;
pub use shared::case::Case;
pub use shared::draw;

// These serve the binaries. Their commands and file formats are stable; their Rust items are no
// part of the API.
#[doc(hidden)]
pub mod cluster;
#[doc(hidden)]
pub mod stand_in;
#[doc(hidden)]
pub use benchmark::{families, measure, report, suite};
#[doc(hidden)]
pub use judges::{automata, proof};
#[doc(hidden)]
pub use shared::{answer, files, interrupt, memory, process};
