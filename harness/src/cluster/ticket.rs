//! `shard.json`: which part of which run a folder holds, and whether that part is finished.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Shard;
use crate::benchmark::measure::Plan;
use crate::cross_check::campaign::{Campaign, Summary};
use crate::shared::files::{self, Diagnostic};

pub(super) const FILE: &str = "shard.json";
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
    #[serde(skip)]
    pub(super) folder: PathBuf,
}

impl Ticket {
    /// Narrows `plan` to `shard`, and records in `folder` that it has begun.
    pub fn for_benchmark(plan: &mut Plan, shard: Shard, folder: &Path) -> Result<Self, Diagnostic> {
        let identity = plan.identity();
        plan.restrict(shard);
        Self::begin(Work::Bench, &identity, shard, folder)
    }

    /// Narrows `campaign` to `shard`, and records in `folder` that it has begun.
    pub fn for_campaign(campaign: &mut Campaign, shard: Shard, folder: &Path) -> Result<Self, Diagnostic> {
        let Campaign { seed, first, cases, time_limit, generator, .. } = *campaign;
        let engines = Vec::from_iter(campaign.engines.iter().map(|engine| engine.name()));
        let identity = format!(
            "{} {seed} {first} {cases} {time_limit:?} {generator:?} {engines:?}",
            env!("CARGO_PKG_VERSION")
        );
        let most = time_limit.map_or(u64::MAX, |_| STRIDE.saturating_mul(shard.count().into()));
        let (before, own) = shard.stretch(cases.min(most));
        (campaign.first, campaign.cases) = (first.saturating_add(before), own);
        // A campaign starts over, so the summary of an earlier one must not pass for its own.
        files::remove(&folder.join(Summary::FILE))?;
        Self::begin(Work::Diff, &identity, shard, folder)
    }

    fn begin(work: Work, identity: &str, shard: Shard, folder: &Path) -> Result<Self, Diagnostic> {
        files::create_folder(folder)?;
        let (run, folder) = (files::sha256(identity), folder.to_owned());
        let ticket = Self { version: VERSION, work, run, shard, finished: false, folder };
        files::write_json(&ticket.folder.join(FILE), &ticket).map(|()| ticket)
    }

    /// Records that the shard has written all of its results.
    pub fn finish(self) -> Result<(), Diagnostic> {
        files::write_json(&self.folder.join(FILE), &Self { finished: true, ..self })
    }

    /// `None` if `folder` holds no shard.
    pub(super) fn read(folder: &Path) -> Result<Option<Self>, Diagnostic> {
        let path = folder.join(FILE);
        let ticket = path.exists().then(|| files::read_json(&path, VERSION)).transpose()?;
        Ok(ticket.map(|ticket| Self { folder: folder.to_owned(), ..ticket }))
    }
}
