//! `tapn bench`: times engines on models and suites.

use std::path::PathBuf;

use tapn_harness::cluster::Ticket;
use tapn_harness::measure::{Earlier, Plan};
use tapn_harness::report::Report;

use crate::cluster::Cluster;
use crate::exit::{Failure, Status};
use crate::timing::{Timing, measure};
use crate::{conclude, console};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Models, folders of them, suites in TOML, or the built-in `quick`, `full`, `hard` or `liveness`
    #[arg(value_name = "PATH", default_value = "quick")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    timing: Timing,
    /// Start again, and keep the earlier results as results.csv.old
    #[arg(long)]
    fresh: bool,
    #[command(flatten)]
    cluster: Cluster,
}

pub(crate) fn run(Args { paths, timing, fresh, cluster }: Args) -> Result<Status, Failure> {
    let mut plan = timing.plan(&paths)?;
    if cluster.submits() {
        return cluster.submit(&timing.out, false);
    }
    let Some(task) = cluster.task(&timing.out) else {
        let outcome = measure(&plan, &timing.out, if fresh { Earlier::SetAside } else { Earlier::Resume })?;
        return conclude::with_report(&outcome, &timing.out, Report::ratios);
    };
    let prepare = |plan: &Plan| if fresh { plan.set_aside(task.folder(), console::note) } else { Ok(()) };
    let ticket = Ticket::for_benchmark(&mut plan, &task, prepare)?;
    let outcome = measure(&plan, task.folder(), Earlier::Resume)?;
    if !outcome.interrupted {
        ticket.finish()?;
    }
    conclude::benchmark(&outcome, task.folder())
}
