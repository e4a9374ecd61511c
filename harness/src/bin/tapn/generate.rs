//! `tapn generate`: random cases with their verdicts.

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressFinish};
use tapn_harness::campaign::TestSuite;

use tapn_harness::generate::Features;
use tapn_harness::interrupt;

use crate::cases::Cases;
use crate::console;
use crate::exit::{Failure, Status};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The seed of the random cases
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// How many cases to write
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    cases: u64,
    /// The folder for the suite; files of an earlier one are replaced
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    kind: Cases,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    if args.kind.is_vast() {
        return Err(Failure::new("vast cases are beyond the explorer, which gives a suite its verdicts"));
    }
    let mut suite = TestSuite::new(args.seed, args.cases);
    suite.generator = args.kind.generator(Features::REACHABILITY)?;
    interrupt::catch()?;
    let progress = ProgressBar::new(args.cases).with_finish(ProgressFinish::AndClear);
    let written = suite.write(&args.out, |written| progress.set_position(written.cases))?;
    drop(progress);

    console::print(format_args!(
        "Wrote {} to {}, and left out {} beyond the explorer",
        console::count(written.cases, "case"),
        args.out.join("expected.csv").display(),
        written.too_large
    ))?;
    for index in &written.disputed {
        console::note(format_args!(
            "error: left out case {index}: the engine and the explorer disagree on it"
        ));
    }
    Ok(match (written.disputed.is_empty(), written.cases == args.cases) {
        (false, _) => Status::Finding,
        (true, false) => Status::Interrupted,
        (true, true) => Status::Success,
    })
}
