//! The flags that divide a benchmark or a campaign among machines.

use std::env;
use std::ffi::OsString;
use std::num::NonZeroU32;
use std::path::Path;

use tapn_harness::cluster::{JobArray, Shard, Task};

use crate::exit::{Failure, Status};
use crate::{conclude, console};

#[derive(clap::Args)]
#[command(next_help_heading = "Several machines")]
pub(crate) struct Cluster {
    /// Do part I of N only, in the folder shard-I-of-N under --out; `tapn merge` joins the parts
    #[arg(long, value_name = "I/N", conflicts_with = "slurm")]
    shard: Option<Shard>,
    /// Run the shards as a Slurm job array, wait for it, and merge them
    #[arg(long)]
    slurm: bool,
    /// How many shards --slurm makes
    #[arg(long, value_name = "N", default_value = "4", requires = "slurm")]
    shards: NonZeroU32,
    /// An option for sbatch, as in --sbatch=--exclusive
    #[arg(long, value_name = "OPTION", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// Set by the job script, which otherwise repeats the user's command word for word
    #[arg(long, hide = true, requires = "slurm")]
    slurm_task: Option<u32>,
}

impl Cluster {
    /// The part that this process is to do, if not all.
    pub(crate) fn task(&self, out: &Path) -> Option<Task> {
        match self.shard {
            Some(shard) => Some(Task::by_hand(shard, out)),
            None => Some(Task::of_array(Shard::new(self.slurm_task?, self.shards)?, out)),
        }
    }

    /// Into how many parts the work is divided, if it is.
    pub(crate) fn shards(&self) -> Option<u32> {
        self.shard.map(Shard::count).or(self.slurm.then_some(self.shards.get()))
    }

    /// Whether this process is to hand the work to Slurm.
    pub(crate) fn submits(&self) -> bool {
        self.slurm && self.slurm_task.is_none()
    }

    /// Runs the command of this process as a job array, and merges its shards in `out`.
    pub(crate) fn submit(&self, out: &Path, json: bool) -> Result<Status, Failure> {
        let (program, given) = (env::current_exe()?, Vec::from_iter(env::args_os().skip(1)));
        let given = Vec::from_iter(given.iter().map(OsString::as_os_str));
        let before = [program.as_os_str(), given[0], "--slurm-task".as_ref()];
        let array = JobArray::write(out, self.shards, &before, &given[1..])?;
        let logs = array.folder();
        let announce = |id: &str| {
            console::note(format_args!("Waiting for Slurm job {id}; its logs are in {}", logs.display()))
        };
        let Some(shards) = array.run(&self.sbatch, announce)? else {
            console::note("Interrupted: the job is cancelled.");
            return Ok(Status::Interrupted);
        };
        if let Some(gaps) = shards.gaps() {
            return Err(Failure::new(format_args!("{gaps}; see the logs in {}", logs.display())));
        }
        conclude::merged(&shards, out, json)
    }
}
