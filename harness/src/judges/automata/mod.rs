//! Translations of a case to a network of timed automata, for UPPAAL and TChecker.
//!
//! Nothing here calls the engine or the oracle, so a checker of the result is a judge of both.

mod condition;
mod network;
#[cfg(test)]
mod tests;
mod translate;
mod write;

pub use network::Network;
pub use translate::{Translation, Untranslatable};
pub(crate) use write::{CUT, WITNESS};
