//! Finds regressions between two results files.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::Path;

use super::results::{Row, Stop};
use super::{median, read, results_at};
use crate::shared::files::Diagnostic;

/// Starting a process varies by about this much, in seconds, however steady a few repetitions look.
const TIME_FLOOR: f64 = 0.002;
/// Allocators grow in steps of about this many bytes.
const MEMORY_FLOOR: f64 = 4.0 * MEGABYTE;
const MEGABYTE: f64 = (1 << 20) as f64;

/// What changed between two runs of a benchmark, cell by cell.
#[derive(Debug)]
pub struct Comparison {
    changes: Vec<(Change, String)>,
    warnings: Vec<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Change {
    Worse,
    Better,
    Same,
    NotComparable,
}

/// A results file by cell.
struct Side<'a> {
    cells: BTreeMap<(&'a str, u32, &'a str, &'a str), Vec<&'a Row>>,
    /// The median, over the repeated cells, of half the range of times relative to their median.
    noise: Option<f64>,
}

/// Measurements of one thing, in ascending order; at least one.
struct Sample(Vec<f64>);

impl Sample {
    fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let mut values = Vec::from_iter(values);
        values.sort_by(f64::total_cmp);
        (!values.is_empty()).then_some(Self(values))
    }

    /// `None` unless every run gave the expected verdict.
    fn times(rows: &[&Row]) -> Option<Self> {
        Self::of(rows.iter().map_while(|row| row.valid_time())).filter(|times| times.0.len() == rows.len())
    }

    fn median(&self) -> f64 {
        median(self.0.iter().copied(), f64::total_cmp).unwrap_or_default()
    }

    fn relative(&self, spread: f64) -> f64 {
        if spread > 0.0 { spread / self.median() } else { 0.0 }
    }

    /// The median distance from the median, which one disturbed run does not move.
    fn noise(&self) -> f64 {
        let middle = self.median();
        let distances = self.0.iter().map(|value| (value - middle).abs());
        // Of two runs one is the median, and each is only half their distance from what is typical.
        self.relative(median(distances, f64::total_cmp).unwrap_or_default().min(self.half_range()))
    }

    fn half_range(&self) -> f64 {
        (self.0[self.0.len() - 1] - self.0[0]) / 2.0
    }

    /// Whether even its least value is above the median of `other`, by the share `margin` and by `floor`.
    fn exceeds(&self, other: &Self, margin: f64, floor: f64) -> bool {
        self.0[0] > other.median() + floor.max(other.median() * margin)
    }
}

impl<'a> Side<'a> {
    fn of(rows: &'a [Row]) -> Self {
        let mut cells = BTreeMap::<_, Vec<_>>::new();
        rows.iter().for_each(|row| cells.entry(row.cell()).or_default().push(row));
        let repeated =
            cells.values().filter_map(|rows| Sample::times(rows)).filter(|times| times.0.len() > 1);
        let spreads = repeated.map(|times| times.relative(times.half_range()));
        Self { noise: median(spreads, f64::total_cmp), cells }
    }
}

impl Comparison {
    /// Compares two results files, or the folders that hold them. A change counts if it is beyond the
    /// measured noise and the share `threshold`. It fails if they have no cell in common.
    pub fn of(old: &Path, new: &Path, threshold: f64) -> Result<Self, Diagnostic> {
        let rows = |path: &Path| read::read(&results_at(path));
        let comparison = Self::between(&rows(old)?, &rows(new)?, threshold);
        if comparison.count(Change::NotComparable) == comparison.changes.len() {
            let cause = format_args!(
                "it has no run of the same engine and setting on the same net as {}",
                old.display()
            );
            return Err(Diagnostic::new(new.display(), cause));
        }
        Ok(comparison)
    }

    fn between(old_rows: &[Row], new_rows: &[Row], threshold: f64) -> Self {
        let (old, new) = (Side::of(old_rows), Side::of(new_rows));
        let noise = [old.noise, new.noise].map(|own| own.or(old.noise).or(new.noise).unwrap_or(0.0));
        let mut changes = Vec::new();
        for (cell, before) in &old.cells {
            let (change, words) = match new.cells.get(cell) {
                Some(after) => judge(before, after, noise, threshold),
                None => (Change::NotComparable, "only in the old file".to_owned()),
            };
            changes.push((change, format!("{}: {words}", before[0].label())));
        }
        for (_, after) in new.cells.iter().filter(|(cell, _)| !old.cells.contains_key(*cell)) {
            let (change, words) = match after.iter().find(|row| row.is_finding()) {
                Some(row) => (Change::Worse, row.ending()),
                None => (Change::NotComparable, "only in the new file".to_owned()),
            };
            changes.push((change, format!("{}: {words}", after[0].label())));
        }
        let machines = |rows: &[Row]| BTreeSet::from_iter(rows.iter().map(|row| row.machine.to_string()));
        let warnings = [
            (machines(old_rows) != machines(new_rows), "the files were measured on different machines"),
            (old.noise.or(new.noise).is_none(), "no run was repeated, so the noise is unknown"),
        ];
        Self { changes, warnings: warnings.iter().filter_map(|&(due, text)| due.then_some(text)).collect() }
    }

    /// Whether something got worse.
    pub fn has_regressions(&self) -> bool {
        self.count(Change::Worse) > 0
    }

    /// Reasons to doubt it.
    pub fn warnings(&self) -> &[&str] {
        &self.warnings
    }

    fn count(&self, wanted: Change) -> usize {
        self.changes.iter().filter(|(change, _)| *change == wanted).count()
    }
}

/// `noise` is what is typical of the old file and of the new.
fn judge(old: &[&Row], new: &[&Row], noise: [f64; 2], threshold: f64) -> (Change, String) {
    let (before, after) = (telling(old), telling(new));
    let endings = format!("{} -> {}", before.ending(), after.ending());
    if after.is_finding() && !before.is_finding() {
        return (Change::Worse, endings);
    }
    if (&before.model_sha256, before.k) != (&after.model_sha256, after.k) {
        return (Change::NotComparable, "the net, the query or k has changed".to_owned());
    }
    if let Some((was, is)) = before.decision().zip(after.decision())
        && was != is
        && after.expected.is_none()
    {
        return (Change::Worse, format!("{was} -> {is}"));
    }
    if before.decision().is_some() && after.is_bounded() {
        return (Change::Worse, endings);
    } else if before.is_bounded() && after.decision().is_some() && !after.is_finding() {
        return (Change::Better, endings);
    }
    let margin = |own: [f64; 2]| threshold.max(own[0].max(noise[0]) + own[1].max(noise[1]));
    let change = match (Sample::times(old), Sample::times(new)) {
        (Some(before), Some(after)) => {
            let margin = margin([before.noise(), after.noise()]);
            let time = shift(&before, &after, margin, TIME_FLOOR);
            let peaks =
                |rows: &[&Row]| Sample::of(rows.iter().filter_map(|row| Some(row.peak_bytes? as f64)));
            if let Some((before, after)) = peaks(old).zip(peaks(new)).filter(|_| time != Change::Worse)
                && after.exceeds(&before, threshold.max(before.noise() + after.noise()), MEMORY_FLOOR)
            {
                let [before, after] = [before, after].map(|peak| peak.median() / MEGABYTE);
                return (Change::Worse, format!("{before:.1} MB -> {after:.1} MB"));
            }
            let (before, after) = (before.median(), after.median());
            let ratio = after / before;
            return (
                time,
                format!("{before:.4} s -> {after:.4} s, {ratio:.2} times (margin {:.0}%)", 100.0 * margin),
            );
        }
        (Some(times), None) if falls_short(after, before, &times, margin([times.noise(), 0.0])) => {
            Change::Worse
        }
        (None, Some(times)) if falls_short(before, after, &times, margin([0.0, times.noise()])) => {
            Change::Better
        }
        (None, None) if before.stop == after.stop => Change::Same,
        _ => Change::NotComparable,
    };
    (change, endings)
}

fn shift(before: &Sample, after: &Sample, margin: f64, floor: f64) -> Change {
    match (after.exceeds(before, margin, floor), before.exceeds(after, margin, floor)) {
        (true, _) => Change::Worse,
        (_, true) => Change::Better,
        _ => Change::Same,
    }
}

/// The run that decides what a cell shows.
fn telling<'a>(rows: &[&'a Row]) -> &'a Row {
    let finding = rows.iter().find(|row| row.is_finding());
    finding.or_else(|| rows.iter().find(|row| row.valid_time().is_none())).unwrap_or(&rows[0])
}

/// Whether a run without a time did worse than `solved`, which took `times`. A limit says so only if
/// it left room for that run.
fn falls_short(unsolved: &Row, solved: &Row, times: &Sample, margin: f64) -> bool {
    let left_room = |limit: Option<f64>, used: f64| limit.is_none_or(|limit| limit > used * (1.0 + margin));
    match unsolved.stop {
        Stop::Timeout => left_room(unsolved.time_limit_seconds, times.median()),
        Stop::Memory => left_room(
            unsolved.memory_limit_mb.map(f64::from),
            solved.peak_bytes.unwrap_or(0) as f64 / MEGABYTE,
        ),
        Stop::Skipped => false,
        Stop::Finished | Stop::Failed | Stop::Unsupported => true,
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = [
            (Change::NotComparable, "not comparable"),
            (Change::Better, "better"),
            (Change::Worse, "REGRESSION"),
        ];
        for (wanted, title) in listed {
            let mut lines = self.changes.iter().filter(|(change, _)| *change == wanted);
            lines.try_for_each(|(_, line)| writeln!(f, "{title:<16}{line}"))?;
        }
        let [worse, better, same, apart] =
            [Change::Worse, Change::Better, Change::Same, Change::NotComparable]
                .map(|change| self.count(change));
        write!(f, "{worse} worse, {better} better, {same} within the noise, {apart} not comparable.")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::answer::Verdict;

    fn runs(times: &[f64]) -> Vec<Row> {
        let run = |&time| Row {
            stop: Stop::Finished,
            verdict: Some(Verdict::Satisfied),
            expected: Some(Verdict::Satisfied),
            wall_seconds: Some(time),
            peak_bytes: Some(100 << 20),
            ..Row::default()
        };
        times.iter().map(run).collect()
    }

    fn change(old: &[Row], new: &[Row]) -> Change {
        Comparison::between(old, new, 0.1).changes[0].0
    }

    #[test]
    fn a_change_of_time_counts_only_beyond_the_noise() {
        for (old, new, due) in [
            (&[1.0, 1.01, 0.99][..], &[1.3, 1.31, 1.29][..], Change::Worse),
            (&[1.3, 1.31, 1.29], &[1.0, 1.01, 0.99], Change::Better),
            (&[1.0, 1.4, 0.6], &[1.3, 1.31, 1.29], Change::Same),
            (&[1.0, 1.0, 1.0], &[1.05, 1.05, 1.05], Change::Same),
            (&[1.0, 1.0, 1.0], &[1.0, 3.0, 3.0], Change::Same),
            (&[0.8, 1.0], &[1.15, 1.15], Change::Worse),
            (&[0.001], &[0.002], Change::Same),
            (&[1.0], &[2.0], Change::Worse),
        ] {
            assert_eq!(change(&runs(old), &runs(new)), due, "{old:?} -> {new:?}");
        }
    }

    #[test]
    fn other_changes_are_judged_by_their_kind() {
        let old = runs(&[1.0]);
        let timeout = |limit| Row { stop: Stop::Timeout, time_limit_seconds: Some(limit), ..old[0].clone() };
        for (new, due) in [
            (
                Row { verdict: Some(Verdict::NotSatisfied), wall_seconds: Some(0.1), ..old[0].clone() },
                Change::Worse,
            ),
            (Row { verdict: Some(Verdict::Inconclusive), ..old[0].clone() }, Change::Worse),
            (Row { peak_bytes: Some(200 << 20), ..old[0].clone() }, Change::Worse),
            (Row { model_sha256: "other".to_owned(), ..runs(&[9.0]).remove(0) }, Change::NotComparable),
            (Row { verdict: Some(Verdict::NotSatisfied), expected: None, ..old[0].clone() }, Change::Worse),
            (timeout(5.0), Change::Worse),
            (timeout(1.05), Change::NotComparable),
        ] {
            assert_eq!(change(&old, std::slice::from_ref(&new)), due, "{new:?}");
        }
        assert_eq!(change(&[timeout(5.0)], &old), Change::Better);
        let (verdict, detail) = (Some(Verdict::Inconclusive), super::super::results::PASSES_K.into());
        let bounded = [Row { verdict, detail, expected: None, ..old[0].clone() }];
        assert_eq!((change(&old, &bounded), change(&bounded, &old)), (Change::Worse, Change::Better));
    }
}
