//! `tapn merge`: puts the shards of a benchmark or a campaign together.

use std::path::PathBuf;

use tapn_harness::cluster::Shards;

use crate::exit::{Failure, Status};
use crate::{conclude, console};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// What the shards were given as --out, or their own folders
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// The folder for results.csv or campaign.json [default: the first DIR]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Merge what there is although shards are missing or unfinished, and exit with code 3
    #[arg(long)]
    partial: bool,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    let (shards, out) = (Shards::find(&args.folders)?, args.out.as_ref().unwrap_or(&args.folders[0]));
    let Some(gaps) = shards.gaps() else { return conclude::merged(&shards, out, false) };
    if !args.partial {
        return Err(Failure::new(format_args!("{gaps}; run them, or give --partial")));
    }
    let status = conclude::merged(&shards, out, false)?;
    console::note(format_args!("warning: {gaps}"));
    Ok(if status == Status::Success { Status::Unanswered } else { status })
}
