//! `shard.json`: which part of which run a folder holds, and whether that part is finished.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::{Shard, Task};
use crate::benchmark::measure::Plan;
use crate::cross_check::campaign::{Campaign, Finding, Summary};
use crate::shared::files::{self, Diagnostic};

pub(super) const FILE: &str = "shard.json";
/// The summary of a campaign so far, in the format of `campaign.json`.
const CHECKPOINT: &str = "checkpoint.json";
/// The longest wait for the next checkpoint. Early ones come sooner.
const CHECKPOINT_GAP: Duration = Duration::from_secs(10);
const VERSION: u32 = 1;
/// The distance between the first cases of shards that go by time: more than one can check.
const STRIDE: u64 = 1_000_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Work {
    Bench,
    Diff,
}

/// The record of a shard in its folder.
#[derive(Debug, Serialize, Deserialize)]
pub struct Ticket {
    version: u32,
    pub(super) work: Work,
    /// A hash of what the whole run is to do. Only shards that agree on it are merged.
    pub(super) run: String,
    pub(super) shard: Shard,
    pub(super) finished: bool,
    /// The Slurm job that began it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    job: Option<String>,
    #[serde(skip)]
    pub(super) folder: PathBuf,
    /// When this process was first shown a summary, and how long after that the next checkpoint is due.
    #[serde(skip)]
    pace: Option<(Instant, Duration)>,
}

impl Ticket {
    /// Narrows `plan` to the shard of `task`, and records that it has begun. `prepare` is called
    /// before that, and not again if the task is requeued.
    pub fn for_benchmark(
        plan: &mut Plan,
        task: &Task,
        prepare: impl FnOnce(&Plan) -> Result<(), Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let identity = plan.identity();
        plan.restrict(task.shard);
        Self::begin(Work::Bench, &identity, task, || prepare(plan))
    }

    /// Narrows `campaign` to the shard of `task`, and records that it has begun. If the task was
    /// requeued, the campaign goes on from its last [checkpoint](Self::checkpoint).
    pub fn for_campaign(campaign: &mut Campaign, task: &Task) -> Result<Self, Diagnostic> {
        let Task { shard, folder, .. } = task;
        let Campaign { seed, first, cases, time_limit, generator, .. } = *campaign;
        let engines = Vec::from_iter(campaign.engines.iter().map(|engine| engine.name()));
        let identity = format!(
            "{} {seed} {first} {cases} {time_limit:?} {generator:?} {engines:?}{}",
            env!("CARGO_PKG_VERSION"),
            if campaign.proofs_only { " proofs only" } else { "" },
        );
        let most = time_limit.map_or(u64::MAX, |_| STRIDE.saturating_mul(shard.count().into()));
        let (before, own) = shard.stretch(cases.min(most));
        (campaign.first, campaign.cases) = (first.saturating_add(before), own);
        // A new campaign starts over, so the summaries of an earlier one must not pass for its own.
        let clear =
            || [Summary::FILE, CHECKPOINT].iter().try_for_each(|file| files::remove(&folder.join(file)));
        let (ticket, checkpoint) =
            (Self::begin(Work::Diff, &identity, task, clear)?, folder.join(CHECKPOINT));
        campaign.earlier = checkpoint.exists().then(|| Summary::read(&checkpoint)).transpose()?;
        Ok(ticket)
    }

    fn begin(
        work: Work,
        identity: &str,
        Task { shard, folder, job, may_resume }: &Task,
        prepare: impl FnOnce() -> Result<(), Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let run = files::sha256(identity);
        let earlier = if *may_resume { Self::read(folder)? } else { None };
        if let Some(earlier) = earlier.filter(|earlier| job.is_some() && earlier.job == *job) {
            if (earlier.work, &earlier.run) != (work, &run) {
                let cause = "cannot resume: this job began with other nets, engines, limits or cases; submit it again";
                return Err(Diagnostic::new(folder.display(), cause));
            }
            return Ok(earlier);
        }
        // The ticket comes last: a task that is killed before then must prepare again.
        files::create_folder(folder)?;
        files::remove(&folder.join(FILE))?;
        prepare()?;
        let (shard, job, folder) = (*shard, job.clone(), folder.clone());
        let ticket = Self { version: VERSION, work, run, shard, finished: false, job, folder, pace: None };
        ticket.write().map(|()| ticket)
    }

    /// The summary of a campaign that had finished before its task was requeued.
    pub fn finished_summary(&self) -> Result<Option<Summary>, Diagnostic> {
        self.finished.then(|| Summary::read(&self.folder.join(Summary::FILE))).transpose()
    }

    /// Under Slurm, keeps `summary` now and then for a requeued task to go on from.
    pub fn checkpoint(&mut self, summary: &Summary) -> Result<(), Diagnostic> {
        let (start, due) = self.pace.get_or_insert_with(|| (Instant::now(), Duration::ZERO));
        let (age, is_saved) = (start.elapsed(), |finding: &Finding| self.folder.join(&finding.name).exists());
        if self.job.is_none()
            || age < *due
            || !summary.is_settled()
            || !summary.findings().iter().all(is_saved)
        {
            return Ok(());
        }
        *due = age + age.min(CHECKPOINT_GAP);
        files::write_json(&self.folder.join(CHECKPOINT), summary)
    }

    /// Records that the shard has written all of its results.
    pub fn finish(mut self) -> Result<(), Diagnostic> {
        self.finished = true;
        self.write()?;
        files::remove(&self.folder.join(CHECKPOINT))
    }

    fn write(&self) -> Result<(), Diagnostic> {
        files::write_json(&self.folder.join(FILE), self)
    }

    /// `None` if `folder` holds no shard.
    pub(super) fn read(folder: &Path) -> Result<Option<Self>, Diagnostic> {
        let path = folder.join(FILE);
        let ticket = path.exists().then(|| files::read_json(&path, VERSION)).transpose()?;
        Ok(ticket.map(|ticket| Self { folder: folder.to_owned(), ..ticket }))
    }
}
