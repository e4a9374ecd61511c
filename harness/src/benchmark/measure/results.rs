//! `results.csv`: one row for each run, with all that a report needs.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::slice;

use serde::{Deserialize, Serialize};

pub(crate) use super::text::Text;
use crate::shared::answer::Verdict;
use crate::shared::files::Diagnostic;

/// Raised when a column changes its meaning. Columns are found by name, so adding one is no change.
pub(crate) const FORMAT: u32 = 1;

/// The `detail` of a search that has finished, and found no witness within k.
pub(crate) const PASSES_K: &str = "the net passes k";

/// One run, or without an `engine` a net that was left out. An empty cell means that the value was not measured or does not apply.
///
/// A family's sizes come in the order of its suite, from easy to hard, which need not be ascending.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Row {
    pub(crate) format: u32,
    pub(crate) family: Text,
    pub(crate) parameter: Text,
    pub(crate) size: u32,
    pub(crate) engine: Text,
    pub(crate) setting: Text,
    pub(crate) repetition: u32,
    pub(crate) stop: Stop,
    pub(crate) verdict: Option<Verdict>,
    pub(crate) expected: Option<Verdict>,
    pub(crate) wall_seconds: Option<f64>,
    pub(crate) cpu_seconds: Option<f64>,
    pub(crate) peak_bytes: Option<u64>,
    pub(crate) discovered: Option<u64>,
    pub(crate) explored: Option<u64>,
    pub(crate) stored: Option<u64>,
    pub(crate) k: Option<u32>,
    pub(crate) time_limit_seconds: Option<f64>,
    pub(crate) memory_limit_mb: Option<u32>,
    pub(crate) flags: Text,
    pub(crate) engine_version: Text,
    pub(crate) model_sha256: String,
    pub(crate) machine: Text,
    /// Which part of a divided benchmark the run belongs to, from 1, and of how many.
    pub(crate) shard: Option<u32>,
    pub(crate) shards: Option<u32>,
    /// Seconds since 1970.
    pub(crate) started: Option<u64>,
    /// Why there is no conclusive verdict.
    pub(crate) detail: Text,
    pub(crate) description: Text,
    /// What makes the same runs again.
    #[serde(default)]
    pub(crate) command: Text,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Stop {
    Finished,
    Timeout,
    Memory,
    /// A crash, or output that is no answer.
    Failed,
    /// Not started, as the engine does not take this kind of net or query. So says `verdict` too.
    Unsupported,
    /// Not started, as an easier instance met a limit.
    #[default]
    Skipped,
}

impl Row {
    /// What tells its instance from others.
    pub(super) fn instance(&self) -> (&str, u32) {
        (&self.family, self.size)
    }

    /// What its repetitions have in common.
    pub(super) fn cell(&self) -> (&str, u32, &str, &str) {
        (&self.family, self.size, &self.engine, &self.setting)
    }

    /// Its cell in words.
    pub(super) fn label(&self) -> String {
        let (family, size, engine, setting) = self.cell();
        let size = if self.parameter.is_empty() { String::new() } else { format!(" {size}") };
        if self.is_left_out() { family.to_owned() } else { format!("{family}{size}, {engine} {setting}") }
    }

    /// Its wall time, if it decided the query or searched all within k, and not wrongly.
    pub(super) fn valid_time(&self) -> Option<f64> {
        self.wall_seconds.filter(|_| (self.decision().is_some() || self.is_bounded()) && !self.is_finding())
    }

    /// Whether it has finished a search that passed k.
    pub(crate) fn is_bounded(&self) -> bool {
        self.stop == Stop::Finished
            && self.verdict == Some(Verdict::Inconclusive)
            && *self.detail == *PASSES_K
    }

    pub(crate) fn is_left_out(&self) -> bool {
        self.engine.is_empty() && self.stop == Stop::Unsupported
    }

    /// Its verdict, if that is a yes or a no.
    pub(crate) fn decision(&self) -> Option<Verdict> {
        self.verdict.filter(|verdict| self.stop == Stop::Finished && verdict.is_conclusive())
    }

    /// Whether the engine failed, or ended with another verdict than the expected one.
    pub(super) fn is_finding(&self) -> bool {
        let is_unexpected = self.expected.is_some() && self.verdict != self.expected;
        self.stop == Stop::Failed || (self.stop == Stop::Finished && is_unexpected)
    }

    /// How it ended, in a few words.
    pub(super) fn ending(&self) -> String {
        match (self.stop, self.valid_time(), self.decision()) {
            (_, Some(seconds), None) => format!("{seconds:.4} s, and {PASSES_K}"),
            (_, Some(seconds), _) => format!("{seconds:.4} s"),
            (_, _, Some(verdict)) if self.is_finding() => format!("WRONG verdict `{verdict}`"),
            (Stop::Finished, ..) => format!("no verdict: {}", &*self.detail),
            (Stop::Timeout, ..) => "out of time".to_owned(),
            (Stop::Memory, ..) => "out of memory".to_owned(),
            (Stop::Failed, ..) => format!("FAILED: {}", &*self.detail),
            (Stop::Unsupported, ..) if self.is_left_out() => format!("left out: {}", &*self.detail),
            (Stop::Unsupported, ..) => "unsupported".to_owned(),
            (Stop::Skipped, ..) => "skipped".to_owned(),
        }
    }
}

/// The header line, and the lines of `rows`.
pub(super) fn encode(rows: &[Row]) -> io::Result<(Vec<u8>, Vec<u8>)> {
    let lines = |rows: &[Row], header| {
        let mut writer = csv::WriterBuilder::new().has_headers(header).from_writer(Vec::new());
        rows.iter().try_for_each(|row| writer.serialize(row))?;
        writer.into_inner().map_err(csv::IntoInnerError::into_error)
    };
    let blank = lines(&[Row::default()], true)?;
    let header = blank.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
    Ok((header.to_vec(), lines(rows, false)?))
}

/// A results file that is being written.
pub(crate) struct ResultsFile {
    path: PathBuf,
    file: File,
}

impl ResultsFile {
    /// Replaces the file with one that has no rows.
    #[cfg(test)]
    pub(crate) fn create(path: &Path) -> Result<Self, Diagnostic> {
        crate::shared::files::write(path, encode(&[]).unwrap().0)?;
        Self::open(path)
    }

    /// Goes on with a file that has our header and ends with a whole row.
    pub(super) fn open(path: &Path) -> Result<Self, Diagnostic> {
        let file = File::options().append(true).open(path);
        Ok(Self {
            path: path.to_owned(),
            file: file.map_err(|error| Diagnostic::io(path, "write it", &error))?,
        })
    }

    /// Puts the row on the disk at once, so that a kill does not lose it. If it does not fit, no part of it stays.
    pub(crate) fn append(&mut self, row: &Row) -> Result<(), Diagnostic> {
        let mut append = || {
            let (length, (_, line)) = (self.file.metadata()?.len(), encode(slice::from_ref(row))?);
            self.file.write_all(&line).inspect_err(|_| drop(self.file.set_len(length)))?;
            self.file.sync_data()
        };
        append().map_err(|error| Diagnostic::io(&self.path, "write it", &error))
    }
}
