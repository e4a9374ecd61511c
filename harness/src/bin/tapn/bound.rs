//! `tapn bound`: the most tokens that a net and each of its places can hold.

use std::fmt::{self, Display, Formatter};
use std::path::PathBuf;
use std::time::Instant;

use tapn_engine::TokenBound;
use tapn_harness::answer::{Bound, Boundedness, NamedStep, PlaceBound, Repetition};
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
    #[arg(short, value_name = "N|auto|any", value_parser = token_bound, default_value = "auto")]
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
    let bounds = tapn_engine::bounds(&model.net, &options)
        .map_err(|error| Diagnostic::new(args.model.display(), error))?;
    let bound = Bound::new(&model.net, &options, &bounds, start.elapsed());
    drop(progress);
    if args.json {
        console::print(json_line(&args.model, &args.constants.values()?, &bound)?)?;
    } else {
        console::print(Readable(&bound))?;
    }
    Ok(if bound.verdict == Boundedness::Bounded { Status::Success } else { Status::Unanswered })
}

struct Readable<'a>(&'a Bound);

impl Display for Readable<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Bound { verdict, bound, reason, search, places, repetitions, never_fire, never_marked, .. } =
            self.0;
        match (bound, verdict) {
            (Some(k), _) => write!(f, "bounded: the net holds at most {}", count(k, "token"))?,
            (None, Boundedness::ExceedsK) => write!(f, "exceeds-k: the net is not {}-bounded", search.k)?,
            (None, Boundedness::Unbounded) => write!(f, "unbounded: the net makes tokens without end")?,
            (None, _) => write!(f, "inconclusive")?,
        }
        if let Some(reason) = reason {
            write!(f, "\n  {reason}")?;
        }
        repetitions.iter().try_for_each(|repetition| write_repetition(f, repetition))?;
        write_search(f, search)?;
        let is_any_proved = places.iter().any(|place| place.bound.is_some() || place.unbounded);
        let so_far = if bound.is_some() || is_any_proved { "" } else { " seen so far" };
        write!(f, "\n  the most tokens{so_far} in each place:")?;
        let most = |place: &PlaceBound| match place.bound {
            None if place.unbounded => "unbounded".to_owned(),
            None if is_any_proved => format!("at least {}", place.max_tokens),
            _ => place.max_tokens.to_string(),
        };
        let width = places
            .iter()
            .map(|place| most(place).len())
            .fold(search.max_tokens.to_string().len(), usize::max);
        places.iter().try_for_each(|place| write!(f, "\n    {:>width$}  {}", most(place), place.place))?;
        for (title, names) in
            [("transitions that can never fire", never_fire), ("places that are never marked", never_marked)]
        {
            if !names.is_empty() {
                write!(f, "\n  {title}:")?;
                names.iter().try_for_each(|name| write!(f, "\n    {name}"))?;
            }
        }
        Ok(())
    }
}

fn write_repetition(
    f: &mut Formatter<'_>,
    Repetition { fills, trace, start, .. }: &Repetition,
) -> fmt::Result {
    let word = |step: &NamedStep| match step {
        NamedStep::Delay { delay } => Some(format!("delay {delay}")),
        NamedStep::Fire { fire, .. } => Some(fire.clone()),
        NamedStep::Loop | NamedStep::Forever => None,
    };
    let round = Vec::from_iter(trace[*start..].iter().filter_map(word)).join(", ");
    let after =
        if *start == 0 { "from the start".to_owned() } else { format!("after {}", count(start, "step")) };
    write!(f, "\n  {after}, this can be repeated for ever and fills {}: {round}", fills.join(", "))
}
