//! Divides a benchmark or a campaign into shards, runs them under Slurm, and merges what they wrote.

mod array_limit;
mod merge;
mod slurm;
mod task;
mod ticket;

pub use crate::shared::shard::Shard;
pub use merge::{Merged, Shards};
pub use slurm::{JobArray, quoted};
pub use task::Task;
pub use ticket::Ticket;
