//! `tapn reproduce`: cross-check, benchmark and report in one go.

use tapn_harness::campaign::Campaign;
use tapn_harness::files;
use tapn_harness::generate::Generator;
use tapn_harness::measure::Earlier;
use tapn_harness::report::Report;
use tapn_harness::suite::Suite;

use crate::exit::{Failure, Status};
use crate::timing::{Timing, measure};
use crate::{conclude, console};

const SEED: u64 = 1;
/// The suite, and the cases of the campaign.
const QUICK: (&str, u64) = ("quick", 1000);
const FULL: (&str, u64) = ("full", 10_000);

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Use sizes at which the slower engines take tens of seconds
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    timing: Timing,
    /// How many random nets to cross-check [default: 1000, or 10000 with --full]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    cases: Option<u64>,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    let (suite, cases) = if args.full { FULL } else { QUICK };
    let (out, cases) = (&args.timing.out, args.cases.unwrap_or(cases));
    let plan = args.timing.plan_of(Suite::built_in(suite)?, &[suite.into()])?;
    files::create_folder(out)?;

    console::note(format_args!("Cross-checking the engine on {}", console::count(cases, "random net")));
    let mut campaign = Campaign::new(SEED, cases);
    campaign.generator = Generator::everything();
    let summary = campaign.run();
    console::print(format_args!("{}\n", summary.to_string().trim_end()))?;
    if !summary.findings().is_empty() {
        console::note(format_args!("`tapn diff --seed {SEED} --cases {cases}` saves the findings"));
    }
    if summary.was_interrupted() {
        return Ok(if summary.findings().is_empty() { Status::Interrupted } else { Status::Finding });
    }
    summary.save(out)?;

    let outcome = measure(&plan, out, Earlier::ResumeUnfinished)?;
    let status = conclude::with_report(&outcome, out, Report::times)?;
    Ok(if summary.passed() { status } else { Status::Finding })
}
