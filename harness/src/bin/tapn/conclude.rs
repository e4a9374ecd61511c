//! The last words of a benchmark or a campaign, whole or merged from shards.

use std::path::Path;

use tapn_harness::campaign::Summary;
use tapn_harness::cluster::{Merged, Shards};
use tapn_harness::measure::{Outcome, RESULTS};
use tapn_harness::report::Report;

use crate::console;
use crate::exit::{Failure, Status};

/// Says what went wrong and where the rows are.
pub(crate) fn benchmark(outcome: &Outcome, out: &Path) -> Result<Status, Failure> {
    outcome.unanswered.iter().chain(&outcome.findings).try_for_each(console::print)?;
    console::print(format_args!(
        "{} in {}",
        console::count(outcome.rows, "row"),
        out.join(RESULTS).display()
    ))?;
    if let Some(old) = &outcome.set_aside {
        console::note(format_args!("Kept the earlier file as {}", old.display()));
    }
    if outcome.interrupted {
        console::note("Interrupted: the same command goes on from here.");
    }
    Ok(match outcome {
        Outcome { findings, .. } if !findings.is_empty() => Status::Finding,
        Outcome { interrupted: true, .. } => Status::Interrupted,
        Outcome { unanswered, .. } if !unanswered.is_empty() => Status::Unanswered,
        _ => Status::Success,
    })
}

/// The same, and unless it was interrupted, writes the report and prints its `gist`.
pub(crate) fn with_report(
    outcome: &Outcome,
    out: &Path,
    gist: fn(&Report) -> String,
) -> Result<Status, Failure> {
    let status = benchmark(outcome, out)?;
    if !outcome.interrupted && outcome.rows > 0 {
        let report = Report::read(&out.join(RESULTS))?;
        report.write(out)?;
        console::print(format_args!("\n{}Wrote {}", gist(&report), out.join("index.html").display()))?;
    }
    Ok(status)
}

pub(crate) fn print_summary(summary: &Summary, json: bool) -> Result<(), Failure> {
    console::print(if json { serde_json::to_string(summary)? } else { summary.to_string() })
}

/// Merges, and ends as the undivided command would have.
pub(crate) fn merged(shards: &Shards, out: &Path, json: bool) -> Result<Status, Failure> {
    match shards.merge(out)? {
        Merged::Benchmark(outcome) => with_report(&outcome, out, Report::ratios),
        Merged::Campaign(summary) => {
            print_summary(&summary, json)?;
            Ok(if summary.passed() { Status::Success } else { Status::Finding })
        }
    }
}
