//! A summary as `campaign.json`, and the sum of the summaries of shards.

use std::path::Path;

use serde::Deserialize;

use super::{Counts, Summary, Tally, VERSION};
use crate::cross_check::campaign::Finding;
use crate::cross_check::check::Fault;
use crate::shared::files::{self, Diagnostic};

#[derive(Deserialize)]
struct Listing {
    findings: Vec<Listed>,
}

/// A finding without its case, which lies in its folder.
#[derive(Deserialize)]
struct Listed {
    name: String,
    seed: u64,
    index: u64,
    shrunk: bool,
    cases: u64,
    faults: Vec<Fault>,
}

impl Summary {
    pub(crate) const FILE: &str = "campaign.json";

    /// Writes `campaign.json` into `folder`.
    pub fn save(&self, folder: &Path) -> Result<(), Diagnostic> {
        files::write_json(&folder.join(Self::FILE), self)
    }

    /// Reads the summary in a shard's folder. Its findings are named by the paths of their folders.
    pub(crate) fn load(folder: &Path) -> Result<Self, Diagnostic> {
        let mut summary = Self::read(&folder.join(Self::FILE))?;
        for Finding { name, .. } in &mut summary.findings {
            *name = folder.join(&*name).display().to_string();
        }
        Ok(summary)
    }

    /// Reads a summary as it was written, with the cases of its findings from the folders beside it.
    pub(crate) fn read(path: &Path) -> Result<Self, Diagnostic> {
        let mut summary: Self = files::read_json(path, VERSION)?;
        let Listing { findings } = files::read_json(path, VERSION)?;
        for Listed { name, seed, index, shrunk, cases, faults } in findings {
            if faults.is_empty() {
                return Err(Diagnostic::new(path.display(), format_args!("`{name}` lists no fault")));
            }
            let (case, _) = Finding::load(&path.with_file_name(&name))?;
            summary.findings.push(Finding { name, seed, index, shrunk, cases, faults, case });
        }
        Ok(summary)
    }

    /// The summary of two shards that ran side by side with the same engines.
    pub(crate) fn merged(mut self, other: Self) -> Self {
        for (sum, more) in self.engines.iter_mut().zip(other.engines) {
            sum.tally = sum.tally.plus(more.tally);
            sum.excused += more.excused;
            sum.unasked += more.unasked;
        }
        self.findings.extend(other.findings);
        Self {
            version: self.version,
            seed: self.seed,
            first: self.first.min(other.first),
            cases: self.cases + other.cases,
            seconds: self.seconds.max(other.seconds),
            interrupted: self.interrupted || other.interrupted,
            tally: self.tally.plus(other.tally),
            decided_by_explorer: self.decided_by_explorer + other.decided_by_explorer,
            checked_in_integer_time: self.checked_in_integer_time + other.checked_in_integer_time,
            decided_by_time: self.decided_by_time + other.decided_by_time,
            pruned_by_inclusion: self.pruned_by_inclusion + other.pruned_by_inclusion,
            witness_hidden_by_inclusion: self.witness_hidden_by_inclusion + other.witness_hidden_by_inclusion,
            proved_beyond_k: self.proved_beyond_k + other.proved_beyond_k,
            times_compared: self.times_compared + other.times_compared,
            judged_in_colour: self.judged_in_colour + other.judged_in_colour,
            with_large_proof: self.with_large_proof + other.with_large_proof,
            proofs_checked: self.proofs_checked + other.proofs_checked,
            falsified_pairs: self.falsified_pairs + other.falsified_pairs,
            traces_replayed: self.traces_replayed + other.traces_replayed,
            variants_compared: self.variants_compared + other.variants_compared,
            verdicts: self.verdicts.plus(other.verdicts),
            profiles: self.profiles.plus(other.profiles),
            features: self.features.plus(other.features),
            reductions: self.reductions.plus(other.reductions),
            engines: self.engines,
            findings: self.findings,
            settled: false,
        }
    }
}

impl Tally {
    fn plus(self, other: Self) -> Self {
        Self {
            agreed: self.agreed + other.agreed,
            disagreed: self.disagreed + other.disagreed,
            not_comparable: self.not_comparable + other.not_comparable,
        }
    }
}

impl Counts {
    fn plus(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(name, count)| *self.0.entry(name).or_default() += count);
        self
    }
}
