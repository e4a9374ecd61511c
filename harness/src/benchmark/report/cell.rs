//! What the repetitions of one run come to.

use crate::benchmark::measure::median;
use crate::benchmark::measure::results::{Row, Stop};
use crate::shared::answer::Verdict;

/// Bytes in the MB of the memory limit.
const MB: f64 = (1 << 20) as f64;

/// There is a time only if every repetition gave the right verdict, or searched all within k.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell {
    Measured(Medians),
    /// `megabytes` is how much it held by then.
    Timeout {
        limit: Option<f64>,
        megabytes: Option<f64>,
    },
    Memory {
        limit: Option<f64>,
    },
    /// An inconclusive verdict; a finding if another was expected.
    Unanswered {
        finding: bool,
    },
    Unsupported,
    Wrong,
    /// No verdict was expected, and the runs gave both.
    Disputed,
    Failed,
    Skipped,
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Medians {
    pub(super) seconds: f64,
    pub(super) megabytes: Option<f64>,
    pub(super) stored: Option<u64>,
    /// The slowest repetition over the fastest, if there were several.
    pub(super) noise: Option<f64>,
    /// Whether it is the time of a search that passed k, and so gave no verdict.
    pub(super) is_bounded: bool,
}

impl Cell {
    /// `disputed` tells whether the runs of all engines on this instance gave both verdicts.
    pub(super) fn new(runs: &[&Row], disputed: bool) -> Self {
        let made: Vec<_> = runs.iter().copied().filter(|run| run.stop != Stop::Skipped).collect();
        let stopped = |stop| made.iter().find(|run| run.stop == stop);
        let unexpected = |run: &Row| run.expected.is_some() && run.verdict != run.expected;
        let decided = || made.iter().filter(|run| run.decision().is_some());
        let megabytes = |run: &Row| run.peak_bytes.map(|bytes| bytes as f64 / MB);
        if made.is_empty() {
            if runs.is_empty() { Self::Missing } else { Self::Skipped }
        } else if decided().any(|run| unexpected(run)) {
            Self::Wrong
        } else if disputed && decided().any(|run| run.expected.is_none()) {
            Self::Disputed
        } else if stopped(Stop::Failed).is_some() {
            Self::Failed
        } else if let Some(run) = stopped(Stop::Timeout) {
            Self::Timeout { limit: run.time_limit_seconds, megabytes: megabytes(run) }
        } else if let Some(run) = stopped(Stop::Memory) {
            Self::Memory { limit: run.memory_limit_mb.map(f64::from) }
        } else if made
            .iter()
            .any(|run| run.stop == Stop::Unsupported || run.verdict == Some(Verdict::Unsupported))
        {
            Self::Unsupported
        } else if let Some(run) =
            made.iter().find(|run| run.decision().is_none() && (!run.is_bounded() || unexpected(run)))
        {
            Self::Unanswered { finding: unexpected(run) }
        } else {
            let times = || made.iter().filter_map(|run| run.wall_seconds);
            let Some(seconds) = median(times(), f64::total_cmp) else { return Self::Missing };
            let (fastest, slowest) = (times().fold(seconds, f64::min), times().fold(seconds, f64::max));
            Self::Measured(Medians {
                seconds,
                megabytes: median(made.iter().filter_map(|run| megabytes(run)), f64::total_cmp),
                stored: median(made.iter().filter_map(|run| run.stored), u64::cmp),
                noise: (times().count() > 1 && fastest > 0.0).then(|| slowest / fastest),
                is_bounded: made.iter().any(|run| run.is_bounded()),
            })
        }
    }

    pub(super) fn medians(self) -> Option<Medians> {
        if let Self::Measured(medians) = self { Some(medians) } else { None }
    }

    /// Whether a limit ended it, or ended an easier instance.
    pub(super) fn met_limit(self) -> bool {
        matches!(self, Self::Timeout { .. } | Self::Memory { .. } | Self::Skipped)
    }

    pub(super) fn is_finding(self) -> bool {
        matches!(self, Self::Wrong | Self::Disputed | Self::Failed | Self::Unanswered { finding: true })
    }

    /// What a table shows in place of a value, and what that means.
    pub(super) fn mark(self) -> (&'static str, &'static str) {
        match self {
            Self::Timeout { .. } => ("time-out", "the time limit was reached"),
            Self::Memory { .. } => ("memory", "the memory limit was reached"),
            Self::Unanswered { .. } => ("no verdict", "the search was inconclusive"),
            Self::Unsupported => ("n/a", "the engine does not take this net or query"),
            Self::Wrong => ("WRONG", "the verdict was not the expected one"),
            Self::Disputed => ("DISPUTED", "the runs gave both verdicts"),
            Self::Failed => ("FAILED", "the engine crashed or gave no answer"),
            Self::Skipped => ("skipped", "not run, as an easier instance met a limit"),
            Self::Measured(_) | Self::Missing => ("–", "not measured"),
        }
    }
}
