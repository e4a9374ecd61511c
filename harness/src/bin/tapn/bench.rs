//! `tapn bench`: times engines on a suite of nets.

use std::path::PathBuf;

use tapn_harness::cluster::Ticket;
use tapn_harness::measure::Earlier;
use tapn_harness::suite::Suite;

use crate::cluster::Cluster;
use crate::conclude;
use crate::exit::{Failure, Status};
use crate::timing::{Timing, measure};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A suite in TOML, or the built-in `quick` or `full`
    #[arg(default_value = "quick")]
    suite: PathBuf,
    #[command(flatten)]
    timing: Timing,
    /// Start again, and keep the earlier results as results.csv.old
    #[arg(long)]
    fresh: bool,
    #[command(flatten)]
    cluster: Cluster,
}

pub(crate) fn run(Args { suite, timing, fresh, cluster }: Args) -> Result<Status, Failure> {
    let mut plan = timing.plan(Suite::open(&suite)?)?;
    if cluster.submits() {
        return cluster.submit(&timing.out, false);
    }
    let out = cluster.shard().map_or(timing.out.clone(), |shard| shard.folder(&timing.out));
    let ticket = cluster.shard().map(|shard| Ticket::for_benchmark(&mut plan, shard, &out)).transpose()?;
    let outcome = measure(&plan, &out, if fresh { Earlier::SetAside } else { Earlier::Resume })?;
    ticket.filter(|_| !outcome.interrupted).map(Ticket::finish).transpose()?;
    conclude::benchmark(&outcome, &out)
}
