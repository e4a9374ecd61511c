//! Divides a benchmark or a campaign into shards, runs them under Slurm, and merges what they wrote.

mod merge;
mod slurm;
mod ticket;

pub use crate::shared::shard::Shard;
pub use merge::{Merged, Shards};
pub use slurm::{JobArray, quoted};
pub use ticket::Ticket;
