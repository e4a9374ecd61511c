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
    /// The least time of `columns` for the strongest kind of result that `base` has: a time-out took at least its
    /// limit, and so did a search that only passed k where `base` has a verdict.
    pub(super) fn best(&self, columns: &[usize], base: usize) -> Option<Time> {
        let needs_verdict = self.cells[base].medians().is_some_and(|medians| !medians.is_bounded);
        let times = columns.iter().filter_map(|&column| match self.cells[column] {
            Cell::Measured(medians) => {
                Some((medians.seconds.max(SHORTEST), !(medians.is_bounded && needs_verdict)))
            }
            Cell::Timeout { limit, .. } => Some((limit?.max(SHORTEST), false)),
            _ => None,
        });
        times.min_by(|a, b| a.0.total_cmp(&b.0))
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

    /// Whether the baseline, or if that has no result every other column, has only searched up to k.
    pub(super) fn is_bounded(&self, base: usize) -> bool {
        let mut results = self.cells.iter().filter_map(|cell| cell.medians()).peekable();
        self.cells[base]
            .medians()
            .map_or_else(|| results.peek().is_some() && results.all(|it| it.is_bounded), |own| own.is_bounded)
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
