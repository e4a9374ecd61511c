//! Looks for faults: generate, ask the engines, check, shrink, and a campaign to do so many times.

pub mod campaign;
pub mod check;
pub mod engines;
pub mod generate;
pub mod shrink;
