//! The flags of a benchmark, and its run.

use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tapn_harness::cluster::quoted;
use tapn_harness::engines::external::Program;
use tapn_harness::interrupt;
use tapn_harness::measure::{Earlier, Outcome, Plan, Progress};
use tapn_harness::process::{Runner, this_binary};
use tapn_harness::suite::Suite;

use crate::exit::Failure;
use crate::values::seconds;
use crate::{against, console};

// The flags that `bench` and `reproduce` share. A doc comment would replace their lines in the help.
#[derive(clap::Args)]
pub(crate) struct Timing {
    /// Time another program too, such as verifytapn=PROGRAM, or tapn=PROGRAM for another build
    #[arg(long, value_name = "KIND=PROGRAM")]
    against: Vec<String>,
    /// The folder for the results; an unfinished run there is resumed
    #[arg(long, value_name = "DIR", default_value = "tapn-results")]
    pub(crate) out: PathBuf,
    /// The limit on each run [default: that of the suite]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

impl Timing {
    /// The runs on what `paths` name.
    pub(crate) fn plan(&self, paths: &[PathBuf]) -> Result<Plan, Failure> {
        self.plan_of(Suite::open(paths)?, paths)
    }

    /// The runs of `suite`, which `tapn bench` would find at `paths`.
    pub(crate) fn plan_of(&self, mut suite: Suite, paths: &[PathBuf]) -> Result<Plan, Failure> {
        let paths = paths.iter().map(|path| format!(" {}", quoted(&path.to_string_lossy())));
        let against = self.against.iter().map(|text| format!(" --against {}", quoted(text)));
        let timeout = self.timeout.map(|limit| format!(" --timeout {}", limit.as_secs_f64()));
        let command = format!("tapn bench{}", String::from_iter(paths.chain(against).chain(timeout)));
        suite.warnings().for_each(|warning| console::note(format_args!("warning: {warning}")));
        self.timeout.into_iter().for_each(|limit| suite.limit_time(limit));
        let programs = against::programs(&self.against, Some(Program::tapn(&this_binary()?)))?;
        let runner = Runner::through_this_binary()?.interrupted_by(interrupt::catch()?);
        let (plan, absent) =
            (Plan::new(&suite, &programs, runner, &command)?, suite.absent_engines(&programs));
        if !absent.is_empty() {
            console::note(format_args!("Not given with --against, so left out: {}", absent.join(", ")));
        }
        if cfg!(debug_assertions) {
            console::note("warning: this is a debug build; for times worth quoting, build with --release");
        }
        Ok(plan)
    }
}

/// Runs `plan` with a bar on a terminal, and with a line for each result in a log.
pub(crate) fn measure(plan: &Plan, out: &Path, earlier: Earlier) -> Result<Outcome, Failure> {
    let style = ProgressStyle::with_template("{bar:20} {pos}/{len} instances in {elapsed}  {wide_msg}")?;
    let bar = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
    Ok(plan.run(out, earlier, |progress| match progress {
        Progress::Remark(text) => bar.suspend(|| console::note(text)),
        Progress::Starting { label, done, instances, .. } => {
            bar.set_length(instances as u64);
            bar.set_position(done as u64);
            bar.set_message(label);
        }
        Progress::Ended(line) if bar.is_hidden() => {
            console::note(format_args!(
                "[{}/{}] {line}",
                bar.position() + 1,
                bar.length().unwrap_or_default()
            ));
        }
        _ => {}
    })?)
}
