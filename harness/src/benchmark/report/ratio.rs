//! Ratios between two columns, each taken within one instance and so within one source.

use super::cell::Cell;
use super::grid::Instance;

/// If both runs are shorter than this many seconds, their ratio is about starting processes.
pub(super) const TOO_SHORT: f64 = 0.01;
/// Times are taken as no shorter, since ratios and logarithmic axes have no place for 0.
pub(super) const SHORTEST: f64 = 1e-4;

impl Instance {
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

    /// Whether `column` has a time and `other` met a limit.
    pub(super) fn only(&self, column: usize, other: usize) -> bool {
        self.cells[column].medians().is_some() && self.cells[other].met_limit()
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
