//! Which run is next. That follows from the rows so far, so a resumed run goes on as the first would have.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::journal::{Earlier, Journal};
use super::plan::{Cell, Plan, Round};
use super::results::{Row, Stop};
use super::run::run;
use crate::shared::answer::Verdict;
use crate::shared::files::Diagnostic;

/// What a benchmark is doing.
#[derive(Debug)]
#[non_exhaustive]
pub enum Progress {
    /// Something that the user should know about the results file.
    Remark(String),
    /// A run begins.
    #[non_exhaustive]
    Starting {
        /// The instance, the engine and the setting.
        label: String,
        /// How many instances are done.
        done: usize,
        /// How many there are.
        instances: usize,
    },
    /// The first run of an engine on an instance has ended, as this line tells.
    Ended(String),
}

/// How the runs of a benchmark ended, those from before it was resumed too.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// How many rows there are.
    pub rows: usize,
    /// A line for each failure, each verdict that is not the expected one, and each disagreement.
    pub findings: Vec<String>,
    /// A line for each run that ended within its limits with neither a verdict nor a finished search, where no verdict was expected.
    pub unanswered: Vec<String>,
    /// Whether Ctrl-C ended it.
    pub interrupted: bool,
    /// Where a merge has kept the rows that were in its way.
    pub set_aside: Option<PathBuf>,
}

impl Outcome {
    pub(super) fn of<'a>(rows: impl Iterator<Item = &'a Row>) -> Self {
        let (mut outcome, mut first_to_decide) = (Self::default(), HashMap::new());
        for row in rows {
            outcome.rows += 1;
            if row.is_finding() {
                outcome.findings.push(format!("{}: {}", row.label(), row.ending()));
            } else if let Some(verdict) = row.decision() {
                let (label, first) = first_to_decide.entry(row.instance()).or_insert((row.label(), verdict));
                if verdict != *first {
                    outcome.findings.push(format!(
                        "{}: DISPUTED verdict `{verdict}`, against `{first}` for {label}",
                        row.label()
                    ));
                }
            } else if row.stop == Stop::Finished && !row.is_bounded() {
                outcome.unanswered.push(format!("{}: {}", row.label(), row.ending()));
            }
        }
        outcome
    }
}

impl Plan {
    /// Makes the runs that `results.csv` in `folder` lacks, and adds each row as it finishes.
    pub fn run(
        &self,
        folder: &Path,
        earlier: Earlier,
        mut observe: impl FnMut(Progress),
    ) -> Result<Outcome, Diagnostic> {
        let mut journal = Journal::open(folder, self, earlier, |remark| observe(Progress::Remark(remark)))?;
        let finished = self.complete(&mut journal, &mut observe)?;
        let rows = self.cells().flat_map(|cell| journal.rows(&cell.blank));
        Ok(Outcome { interrupted: !finished, ..Outcome::of(rows) })
    }

    /// Keeps the results in `folder` as `results.csv.old`, so that a run there resumes from no rows.
    pub fn set_aside(&self, folder: &Path, remark: impl FnMut(String)) -> Result<(), Diagnostic> {
        Journal::open(folder, self, Earlier::SetAside, remark).map(drop)
    }

    /// False if it was interrupted.
    fn complete(
        &self,
        journal: &mut Journal,
        observe: &mut impl FnMut(Progress),
    ) -> Result<bool, Diagnostic> {
        let mut at_limit = HashSet::new();
        for (done, round) in self.rounds.iter().enumerate() {
            let repetitions = round.cells.iter().map(|cell| cell.column.repetitions).max().unwrap_or(0);
            // Engines take turns, so that a drift in the machine's speed touches them all alike.
            for repetition in 1..=repetitions {
                for cell @ Cell { column, blank } in &round.cells {
                    if !round.is_due(cell, repetition, journal.rows(blank)) {
                        continue;
                    }
                    let Some(case) = &round.case else {
                        observe(Progress::Remark(format!("warning: {}: {}", blank.label(), blank.ending())));
                        journal.append(Row { repetition, ..blank.clone() })?;
                        continue;
                    };
                    let row = if !column.program.supports_at_any_scale(&column.mode, case) {
                        let detail = "the engine does not take this kind of net or query".into();
                        Row {
                            stop: Stop::Unsupported,
                            verdict: Some(Verdict::Unsupported),
                            detail,
                            ..blank.clone()
                        }
                    } else if repetition == 1 && at_limit.contains(&series(blank)) {
                        Row {
                            stop: Stop::Skipped,
                            detail: "an easier instance met a limit".into(),
                            ..blank.clone()
                        }
                    } else {
                        observe(Progress::Starting {
                            label: blank.label(),
                            done,
                            instances: self.rounds.len(),
                        });
                        let Some(row) = run(&self.runner, round, case, cell)? else { return Ok(false) };
                        if repetition == 1 {
                            observe(Progress::Ended(format!("{}: {}", row.label(), row.ending())));
                        }
                        row
                    };
                    journal.append(Row { repetition, ..row })?;
                }
            }
            let met_limit = |row: &Row| matches!(row.stop, Stop::Timeout | Stop::Memory);
            let blanks = round.cells.iter().map(|cell| &cell.blank);
            at_limit.extend(blanks.filter(|blank| journal.rows(blank).iter().any(met_limit)).map(series));
        }
        Ok(true)
    }
}

impl Round {
    /// Whether `cell`, which has `rows`, is yet to get this repetition. Only short, right runs are repeated.
    pub(super) fn is_due(&self, cell: &Cell, repetition: u32, rows: &[Row]) -> bool {
        let is_short = |row: &Row| row.valid_time().is_some_and(|time| time < self.repeat_below);
        let goes_on = rows.iter().all(|row| row.repetition != repetition && row.valid_time().is_some());
        repetition <= cell.column.repetitions && goes_on && rows.first().is_none_or(is_short)
    }
}

/// What the rows of one column of one table have in common.
fn series(row: &Row) -> (&str, &str, &str) {
    (&row.family, &row.engine, &row.setting)
}
