//! `tapn bound`: the most tokens that a net and each of its places can hold.

use std::fmt::{self, Display, Formatter};
use std::path::PathBuf;
use std::time::Instant;

use tapn_engine::TokenBound;
use tapn_harness::answer::{Bound, Boundedness};
use tapn_harness::files::Diagnostic;

use crate::console::{self, count};
use crate::exit::{Failure, Status};
use crate::progress::ProgressLine;
use crate::searched::{json_line, write_search};
use crate::settings::Settings;
use crate::source::Constants;
use crate::values::token_bound;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A file of the TAPAAL editor, or a net in the flat format of its engines
    model: PathBuf,
    /// The most tokens in a marking
    #[arg(short, value_name = "N|auto", value_parser = token_bound, default_value = "auto")]
    k: TokenBound,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    constants: Constants,
    #[command(flatten)]
    settings: Settings,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    let model = args.constants.load(&args.model)?;
    let mut options = args.settings.options(&model)?;
    options.k = args.k;
    let progress = ProgressLine::on_terminal();
    options.watcher = progress.as_ref().map(ProgressLine::watcher);
    let start = Instant::now();
    let survey = tapn_engine::survey(&model.net, &options)
        .map_err(|error| Diagnostic::new(args.model.display(), error))?;
    let bound = Bound::new(&model.net, &options, &survey, start.elapsed());
    drop(progress);
    if args.json {
        console::print(json_line(&args.model, &bound)?)?;
    } else {
        console::print(Readable(&bound))?;
    }
    Ok(if bound.verdict == Boundedness::Bounded { Status::Success } else { Status::Unanswered })
}

struct Readable<'a>(&'a Bound);

impl Display for Readable<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Bound { verdict, bound, reason, search, places, .. } = self.0;
        match (bound, verdict) {
            (Some(k), _) => write!(f, "bounded: the net holds at most {}", count(k, "token"))?,
            (None, Boundedness::ExceedsK) => write!(f, "exceeds-k: the net is not {}-bounded", search.k)?,
            (None, _) => write!(f, "inconclusive")?,
        }
        if let Some(reason) = reason {
            write!(f, "\n  {reason}")?;
        }
        write_search(f, search)?;
        let so_far = if bound.is_some() { "" } else { " seen so far" };
        write!(f, "\n  the most tokens{so_far} in each place:")?;
        let width = search.max_tokens.to_string().len();
        places.iter().try_for_each(|place| write!(f, "\n    {:>width$}  {}", place.max_tokens, place.place))
    }
}
