//! Finds the shards of one run, says which are missing, and merges them.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::ticket::{Ticket, Work};
use crate::benchmark::measure::{self, Outcome};
use crate::cross_check::campaign::Summary;
use crate::shared::files::{self, Diagnostic};

/// Shards of one run: at least one, each once, in order.
#[derive(Debug)]
pub struct Shards(Vec<Ticket>);

/// What the shards found together.
#[derive(Debug)]
pub enum Merged {
    /// They were parts of a benchmark.
    Benchmark(Outcome),
    /// They were parts of a campaign.
    Campaign(Box<Summary>),
}

impl Shards {
    /// The shards that are among `folders` or lie directly in them.
    pub fn find(folders: &[PathBuf]) -> Result<Self, Diagnostic> {
        let mut tickets = Vec::new();
        for folder in folders {
            let inner = fs::read_dir(folder)
                .and_then(|entries| entries.map(|it| Ok(it?.path())).collect::<io::Result<Vec<_>>>());
            for folder in inner
                .map_err(|error| Diagnostic::io(folder, "read this folder", &error))?
                .iter()
                .chain([folder])
            {
                tickets.extend(Ticket::read(folder)?);
            }
        }
        let names = Vec::from_iter(folders.iter().map(|folder| folder.display().to_string())).join(", ");
        Self::new(tickets)?.ok_or_else(|| Diagnostic::new(names, "there is no shard here"))
    }

    /// `None` if there are no `tickets`.
    pub(super) fn new(mut tickets: Vec<Ticket>) -> Result<Option<Self>, Diagnostic> {
        tickets.sort_by_key(|ticket| (ticket.shard.index(), ticket.folder.clone()));
        for (one, other) in tickets.iter().zip(tickets.iter().skip(1)) {
            let cause = if (one.work, &one.run) != (other.work, &other.run) {
                "has other nets, engines, limits or cases than"
            } else if one.shard.count() != other.shard.count() {
                "is one of another number of shards than"
            } else if one.shard == other.shard {
                "is the same shard as"
            } else {
                continue;
            };
            return Err(Diagnostic::new(
                other.folder.display(),
                format_args!("it {cause} {}", one.folder.display()),
            ));
        }
        Ok((!tickets.is_empty()).then_some(Self(tickets)))
    }

    /// Which shards are missing or unfinished, in words, if any are.
    pub fn gaps(&self) -> Option<String> {
        let count = self.0[0].shard.count();
        let (mut missing, mut last) = (Vec::new(), 0);
        for index in self.0.iter().map(|ticket| u64::from(ticket.shard.index())).chain([u64::from(count) + 1])
        {
            match index - last {
                1 => {}
                2 => missing.push((last + 1).to_string()),
                _ => missing.push(format!("{}-{}", last + 1, index - 1)),
            }
            last = index;
        }
        let unfinished =
            self.0.iter().filter(|ticket| !ticket.finished).map(|ticket| ticket.shard.index().to_string());
        let lists = [("missing", missing), ("unfinished", unfinished.collect())].into_iter();
        let gaps = lists
            .filter(|(_, list)| !list.is_empty())
            .map(|(state, list)| format!("{state} shards of {count}: {}", list.join(", ")));
        gaps.reduce(|one, other| format!("{one}; {other}"))
    }

    /// Writes what there is to `results.csv` or `campaign.json` in `out`. Findings stay in their shards.
    pub fn merge(&self, out: &Path) -> Result<Merged, Diagnostic> {
        if Ticket::read(out)?.is_some() {
            return Err(Diagnostic::new(out.display(), "this is a shard's own folder; give another --out"));
        }
        files::create_folder(out)?;
        if self.0[0].work == Work::Bench {
            let folders = Vec::from_iter(self.0.iter().map(|ticket| ticket.folder.clone()));
            return measure::merge(&folders, out).map(Merged::Benchmark);
        }
        let written =
            self.0.iter().filter(|ticket| ticket.finished || ticket.folder.join(Summary::FILE).exists());
        let summaries: Vec<_> =
            written.map(|ticket| Summary::load(&ticket.folder)).collect::<Result<_, _>>()?;
        let summary = summaries.into_iter().reduce(Summary::merged);
        let summary =
            summary.ok_or_else(|| Diagnostic::new(out.display(), "no shard has written its summary"))?;
        summary.save(out).map(|()| Merged::Campaign(Box::new(summary)))
    }
}
