//! One run of one engine, as a process of its own.

use std::time::SystemTime;

use super::plan::{Cell, Round, one_line};
use super::results::{PASSES_K, Row, Stop};
use crate::Case;
use crate::cross_check::engines::external::Reading;
use crate::shared::answer::Verdict;
use crate::shared::files::Diagnostic;
use crate::shared::interrupt;
use crate::shared::process::{self, Runner};

/// The row of a run, or `None` if it was interrupted. A run that fails is a row, not an error.
pub(super) fn run(
    runner: &Runner,
    round: &Round,
    case: &Case,
    cell: &Cell,
) -> Result<Option<Row>, Diagnostic> {
    let (program, mode, mut row) = (&cell.column.program, &cell.column.mode, cell.blank.clone());
    let folder = tempfile::Builder::new().prefix("tapn-").tempdir();
    let folder =
        folder.map_err(|error| Diagnostic::io(&std::env::temp_dir(), "create a folder here", &error))?;
    let mut question = program.pose(mode, case, folder.path())?;
    // No count of tokens is checked here, so an engine need not be slowed down to keep one.
    (question.may_forget_tokens, question.memory_mb) = (true, row.memory_limit_mb);

    row.started = SystemTime::UNIX_EPOCH.elapsed().ok().map(|since| since.as_secs());
    let run = runner.run(program.path(), &program.arguments(mode, &question), round.limits);
    // A scheduler signals every process of a job, so the engine may have died of the same request.
    if interrupt::requested() {
        return Ok(None);
    }
    let run = run.map_err(|error| Diagnostic::io(program.path(), "run it", &error))?;
    row.wall_seconds = Some(run.usage.wall.as_micros() as f64 / 1e6);
    row.cpu_seconds = Some(run.usage.cpu.as_micros() as f64 / 1e6);
    row.peak_bytes = Some(run.usage.peak_memory);
    let (stop, detail) = match run.stop {
        process::Stop::Interrupted => return Ok(None),
        process::Stop::Time => (Stop::Timeout, "it passed the time limit".to_owned()),
        process::Stop::Memory => (Stop::Memory, "it passed the memory limit".to_owned()),
        process::Stop::Output => (Stop::Failed, "it passed the limit on output".to_owned()),
        process::Stop::Finished => match program.read(mode, case, &run) {
            Ok(reading) => record(&reading, &mut row),
            Err(failure) => (Stop::Failed, failure.to_string()),
        },
    };
    Ok(Some(Row { stop, detail: one_line(&detail), ..row }))
}

/// Copies the answer into `row`, and says why the run ended.
fn record(reading: &Reading, row: &mut Row) -> (Stop, String) {
    let verdict = reading.verdict.map_or(Verdict::Inconclusive, Verdict::from);
    row.verdict = Some(verdict);
    (row.discovered, row.explored, row.stored) = (reading.discovered, reading.explored, reading.stored);
    let (stop, detail) = match reading.verdict {
        None if reading.out_of_memory => (Stop::Memory, "it gave up at the memory limit"),
        None => (Stop::Finished, "it gave up, or its answer does not settle the query"),
        Some(_) if reading.is_broken_off => (Stop::Finished, "it stopped at the first firing that passes k"),
        Some(_) if !verdict.is_conclusive() => (Stop::Finished, PASSES_K),
        Some(_) if row.expected.is_some_and(|due| due != verdict) => (Stop::Finished, "wrong verdict"),
        Some(_) => (Stop::Finished, ""),
    };
    (stop, detail.to_owned())
}
