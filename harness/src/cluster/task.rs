//! A shard as one process meets it: for the first time, or again after Slurm has requeued it.

use std::env;
use std::path::{Path, PathBuf};

use super::Shard;

/// Stands for the job of a [`JobArray`](super::JobArray). That needs no id, since submitting it
/// removes the tickets of earlier ones.
const ARRAY: &str = "array";

/// The shard that this process is to do.
#[derive(Debug)]
pub struct Task {
    pub(super) shard: Shard,
    pub(super) folder: PathBuf,
    /// The Slurm job that it is part of.
    pub(super) job: Option<String>,
    /// Whether a ticket of that job is from an earlier start of this very command.
    pub(super) may_resume: bool,
}

impl Task {
    /// A task of a [`JobArray`](super::JobArray) that writes to `out`.
    pub fn of_array(shard: Shard, out: &Path) -> Self {
        Self { shard, folder: shard.folder(out), job: Some(ARRAY.to_owned()), may_resume: true }
    }

    /// A shard that the user started, perhaps in a job script of their own.
    pub fn by_hand(shard: Shard, out: &Path) -> Self {
        let may_resume = env::var("SLURM_RESTART_COUNT")
            .is_ok_and(|count| count.parse().is_ok_and(|count: u32| count > 0));
        Self { shard, folder: shard.folder(out), job: env::var("SLURM_JOB_ID").ok(), may_resume }
    }

    /// Where it writes.
    pub fn folder(&self) -> &Path {
        &self.folder
    }
}
