//! `tapn report`: tables, plots and a web page from results files.

use std::path::{Path, PathBuf};

use tapn_harness::measure::results_at;
use tapn_harness::report::Report;

use crate::console;
use crate::exit::{Failure, Status};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Results of `tapn bench`, or their folders; a campaign.json beside one is shown too
    #[arg(value_name = "RESULTS", required = true)]
    results: Vec<PathBuf>,
    /// The folder for the report; files of an earlier one are replaced [default: that of the first file]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    let results = Vec::from_iter(args.results.iter().map(|path| results_at(path)));
    let report = Report::read_all(&results)?;
    let folder = args.out.as_deref().or(results[0].parent()).unwrap_or(Path::new(""));
    report.write(folder)?;
    console::print(format_args!("{}\nWrote {}", report.times(), folder.join("index.html").display()))?;
    Ok(if report.has_findings() { Status::Finding } else { Status::Success })
}
