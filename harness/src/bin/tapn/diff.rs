//! `tapn diff`: cross-check the engine on random nets.

use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tapn_harness::campaign::{Campaign, Finding, Summary};
use tapn_harness::cluster::{Ticket, quoted};
use tapn_harness::generate::Features;
use tapn_harness::interrupt;
use tapn_harness::process::Runner;

use crate::against::Against;
use crate::cases::Cases;
use crate::cluster::Cluster;
use crate::exit::{Failure, Status};
use crate::values::seconds;
use crate::{conclude, console};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The seed of the random cases
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// How many cases to check
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u64).range(1..))]
    cases: u64,
    /// Check cases for this long instead
    #[arg(long, value_name = "T", value_parser = seconds, conflicts_with = "cases")]
    seconds: Option<Duration>,
    /// The number of the first case
    #[arg(long, value_name = "I", default_value_t = 0)]
    first: u64,
    /// The folder for findings; it is created when there is one
    #[arg(long, value_name = "DIR", default_value = "tapn-findings")]
    out: PathBuf,
    /// Check the finding saved in this folder again, instead of random cases
    #[arg(long, value_name = "FOLDER", allow_hyphen_values = true, conflicts_with_all = ["seed", "cases", "seconds", "first", "out", "shard", "slurm"])]
    recheck: Option<PathBuf>,
    /// Stop at the first finding
    #[arg(long)]
    fail_fast: bool,
    /// Judge answers only by their traces and proofs, without the explorer or each other
    #[arg(long, conflicts_with = "against")]
    proofs_only: bool,
    /// Save findings as they were drawn
    #[arg(long)]
    no_shrink: bool,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    kind: Cases,
    #[command(flatten)]
    against: Against,
    #[command(flatten)]
    cluster: Cluster,
}

pub(crate) fn run(mut args: Args) -> Result<Status, Failure> {
    let mut campaign = Campaign::new(args.seed, if args.seconds.is_some() { u64::MAX } else { args.cases });
    campaign.first = args.first;
    campaign.generator = args.kind.generator(Features::ALL)?;
    campaign.time_limit = args.seconds;
    campaign.stop_at_first = args.fail_fast;
    campaign.shrink = !args.no_shrink;
    campaign.proofs_only = args.proofs_only;
    if args.kind.is_vast() {
        if !args.against.flags().is_empty() {
            return Err(Failure::new("vast cases are judged by proofs, which other programs do not write"));
        }
        campaign.allow_vast_cases();
    }
    args.against.join(&mut campaign, &Runner::through_this_binary()?.interrupted_by(interrupt::catch()?))?;
    if let Some(folder) = &args.recheck {
        return recheck(campaign, folder, args.json);
    }
    if let Some(count) = args.cluster.shards().filter(|&count| u64::from(count) > campaign.cases) {
        return Err(Failure::new(format_args!("{count} shards need at least as many cases")));
    }
    if args.cluster.submits() {
        return args.cluster.submit(&args.out, args.json);
    }
    let mut ticket = None;
    if let Some(task) = args.cluster.task(&args.out) {
        args.out = task.folder().to_owned();
        if let Some(summary) =
            ticket.insert(Ticket::for_campaign(&mut campaign, &task)?).finished_summary()?
        {
            conclude::print_summary(&summary, args.json)?;
            return Ok(status(&summary, summary.passed()));
        }
    }

    let style = ProgressStyle::with_template("{spinner} {human_pos} cases in {elapsed}{msg}")?;
    let progress = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
    let summary = campaign.run_with(|summary, findings| {
        for finding in findings {
            finding
                .save(&args.out, &(reproduction(finding, &args.out, &args.kind) + &args.against.flags()))?;
        }
        ticket.iter_mut().try_for_each(|ticket| ticket.checkpoint(summary))?;
        if !summary.findings().is_empty() {
            progress.set_message(format!(", {}", console::count(summary.findings().len(), "finding")));
        }
        progress.set_position(summary.cases());
        Ok::<_, Failure>(())
    })?;
    drop(progress);

    if let Some(ticket) = ticket {
        summary.save(&args.out)?;
        if !summary.was_interrupted() {
            ticket.finish()?;
        }
    }
    conclude::print_summary(&summary, args.json)?;
    args.kind.warn_of_missing(&summary);
    if !summary.findings().is_empty() {
        let findings = console::count(summary.findings().len(), "finding");
        console::note(format_args!("Saved {findings} under {}", args.out.display()));
    }
    Ok(status(&summary, summary.passed()))
}

fn status(summary: &Summary, passed: bool) -> Status {
    match (summary.was_interrupted() && summary.findings().is_empty(), passed) {
        (true, _) => Status::Interrupted,
        (false, true) => Status::Success,
        (false, false) => Status::Finding,
    }
}

fn recheck(campaign: Campaign, folder: &Path, json: bool) -> Result<Status, Failure> {
    let (case, blamed) = Finding::load(folder)?;
    let summary = campaign.recheck(case);
    let faults = summary.findings().first().map_or(&[][..], |finding| &finding.faults);
    let unanswered = faults.is_empty() && !summary.was_interrupted() && !summary.compared(&blamed);
    if unanswered && !summary.excused(&blamed) {
        return Err(Failure::new(format_args!(
            "{}: `{blamed}` was at fault, and is not among the engines that answered; see `reproduce` in finding.json",
            folder.display()
        )));
    }
    if json {
        console::print(serde_json::to_string(&summary)?)?;
    } else if !faults.is_empty() {
        faults.iter().try_for_each(|fault| console::print(format_args!("{}: {fault}", fault.kind)))?;
    } else if unanswered {
        console::print(format_args!("Not comparable: `{blamed}` met a limit, which size may explain."))?;
    } else if !summary.was_interrupted() {
        console::print("Passed: the fault is gone.")?;
    }
    Ok(if unanswered { Status::Unanswered } else { status(&summary, faults.is_empty()) })
}

/// The command that shows `finding` again, but for the flags of other engines.
fn reproduction(finding: &Finding, out: &Path, kind: &Cases) -> String {
    if finding.survives_saving() && !kind.is_vast() {
        format!("tapn diff --recheck {}", quoted(&out.join(&finding.name).to_string_lossy()))
    } else {
        format!("tapn diff --seed {} --first {} --cases 1{}", finding.seed, finding.index, kind.flags())
    }
}
