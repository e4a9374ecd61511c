//! Ratios of times, each taken within one instance and so within one source.

use super::cell::Cell;
use super::grid::Instance;

/// If both runs are shorter than this many seconds, their ratio is about starting processes.
pub(super) const TOO_SHORT: f64 = 0.01;
/// Times are taken as no shorter, since ratios and logarithmic axes have no place for 0.
pub(super) const SHORTEST: f64 = 1e-4;

/// Seconds, and whether they are exact or a lower bound.
pub(super) type Time = (f64, bool);

impl Instance {
    /// Whether any of `columns` has a verdict.
    fn is_decided_by(&self, columns: &[usize]) -> bool {
        columns.iter().any(|&column| self.cells[column].medians().is_some_and(|it| !it.is_bounded))
    }

    /// Whether neither side has a verdict, and one has searched all within k.
    pub(super) fn is_bounded(&self, one: &[usize], other: &[usize]) -> bool {
        let both = [one, other].concat();
        !self.is_decided_by(&both) && both.iter().any(|&column| self.cells[column].medians().is_some())
    }

    /// The least time of `own` against `other`. A time-out took at least its limit. A search that only passed k is no
    /// answer where either side has a verdict.
    pub(super) fn best(&self, own: &[usize], other: &[usize]) -> Option<Time> {
        let needs_verdict = self.is_decided_by(own) || self.is_decided_by(other);
        let times = own.iter().filter_map(|&column| match self.cells[column] {
            Cell::Measured(medians) if medians.is_bounded && needs_verdict => None,
            Cell::Measured(medians) => Some((medians.seconds.max(SHORTEST), true)),
            Cell::Timeout { limit, .. } => Some((limit?.max(SHORTEST), false)),
            _ => None,
        });
        times.min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Whether `own` has an answer, and `other` was stopped by a limit or by k.
    pub(super) fn is_answered_only_by(&self, own: &[usize], other: &[usize]) -> bool {
        let answers = |own, other| self.best(own, other).is_some_and(|(_, is_exact)| is_exact);
        let was_stopped =
            |&column: &usize| self.cells[column].met_limit() || self.cells[column].medians().is_some();
        answers(own, other) && !answers(other, own) && other.iter().any(was_stopped)
    }

    /// The time of `column` over that of `base`, if both have one and not both are too short.
    pub(super) fn time_ratio(&self, column: usize, base: usize) -> Option<f64> {
        let (time, base) = (self.cells[column].medians()?.seconds, self.cells[base].medians()?.seconds);
        (time.max(base) >= TOO_SHORT).then(|| time.max(SHORTEST) / base.max(SHORTEST))
    }

    /// What that ratio is at least, if `column` timed out and `base` has a time.
    pub(super) fn least_ratio(&self, column: usize, base: usize) -> Option<f64> {
        let Cell::Timeout { limit, .. } = self.cells[column] else { return None };
        Some(limit?.max(SHORTEST) / self.cells[base].medians()?.seconds.max(SHORTEST))
    }

    pub(super) fn stored_ratio(&self, column: usize, base: usize) -> Option<f64> {
        let stored = |column: usize| self.cells[column].medians()?.stored.filter(|&stored| stored > 0);
        Some(stored(column)? as f64 / stored(base)? as f64)
    }
}

/// A geometric mean and the spread around it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spread {
    pub(super) count: usize,
    pub(super) mean: f64,
    pub(super) least: f64,
    pub(super) greatest: f64,
    /// The geometric standard deviation of the sample, which a single ratio lacks.
    pub(super) deviation: Option<f64>,
}

impl Spread {
    pub(super) fn of(ratios: impl Iterator<Item = f64>) -> Option<Self> {
        let mut ratios: Vec<_> = ratios.collect();
        ratios.sort_by(f64::total_cmp);
        let (least, greatest, count) = (*ratios.first()?, *ratios.last()?, ratios.len());
        let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / count as f64;
        let squares: f64 = ratios.iter().map(|ratio| (ratio.ln() - mean).powi(2)).sum();
        let deviation = (count > 1).then(|| (squares / (count - 1) as f64).sqrt().exp());
        Some(Self { count, mean: mean.exp(), least, greatest, deviation })
    }

    pub(super) fn range(&self) -> String {
        format!("{} to {}", factor(self.least), factor(self.greatest))
    }
}

/// At least two significant digits.
pub(super) fn factor(ratio: f64) -> String {
    let steps = [9.95, 0.995, 0.0995, 0.00995, 0.000995, 0.0000995];
    let decimals = steps.iter().take_while(|&&step| ratio < step).count();
    format!("{ratio:.decimals$}")
}
