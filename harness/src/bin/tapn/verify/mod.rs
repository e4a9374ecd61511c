//! `tapn verify`: answers queries about one model or many.

mod batch;
mod expect;
mod readable;
mod summary;

use std::path::{Path, PathBuf};
use std::time::Instant;

use tapn_engine::format::{QueryProblem, SavedQuery};
use tapn_engine::net::Net;
use tapn_engine::query::Query;
use tapn_engine::{Options, Outcome, TokenBound, Trace, VerifyError};
use tapn_harness::answer::{Answer, Verdict, printing_cost};
use tapn_harness::draw;
use tapn_harness::files::{self, Diagnostic};

use crate::console::{self, count};
use crate::exit::{Failure, Status};
use crate::progress::ProgressLine;
use crate::searched::json_line;
use crate::selection::{Inputs, Selection};
use crate::settings::Settings;
use crate::source::Constants;
use crate::values::token_bound;
use expect::{Expectation, worst};
use readable::Readable;

#[derive(clap::Args)]
#[command(
    override_usage = "tapn verify [OPTIONS] <MODEL> [QUERY_FILE]\n       tapn verify [OPTIONS] <MODEL>..."
)]
pub(crate) struct Args {
    #[command(flatten)]
    selection: Selection,
    /// The most tokens in a marking, or `any` to ask about the net itself [default: that of a saved query, else auto]
    #[arg(short, value_name = "N|auto|any", value_parser = token_bound)]
    k: Option<TokenBound>,
    #[command(flatten)]
    constants: Constants,
    /// Show a run to the witness, with exact delays
    #[arg(long)]
    trace: bool,
    /// As --trace, and draw the run as an SVG picture; for one query
    #[arg(long, value_name = "FILE")]
    timeline: Option<PathBuf>,
    /// Print one JSON object per query, one per line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    expectation: Expectation,
    /// How many models are verified at once [default: as cores and memory allow]
    #[arg(short, long, value_name = "N")]
    jobs: Option<std::num::NonZeroUsize>,
    #[command(flatten)]
    settings: Settings,
}

/// The engine, with whatever a caller puts around it.
type Searcher<'a> = &'a dyn Fn(&Net, &Query, &Options) -> Result<Outcome, VerifyError>;

/// An answer, and the verdict that was expected of it.
struct Reply {
    answer: Answer,
    expected: Option<Verdict>,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    let inputs = args.selection.inputs()?;
    if let Some(timeline) = &args.timeline {
        if inputs.models.len() > 1 {
            return Err(Failure::new("--timeline draws one run, so it takes one model"));
        }
        args.selection.paths().try_for_each(|input| files::keep_apart(input, timeline))?;
    }
    let [path] = inputs.models else { return batch::run(&args, &inputs) };
    let mut status = Status::Success;
    // One bad query does not keep the others from being answered.
    for reply in args.replies(path, &inputs, &search_with_progress)? {
        let own = match reply {
            Ok(reply) => args.show(path, &reply)?,
            Err(error) => Failure::from(error).report(),
        };
        status = worst(status, own);
    }
    Ok(status)
}

fn search_with_progress(net: &Net, query: &Query, options: &Options) -> Result<Outcome, VerifyError> {
    let (progress, mut options) = (ProgressLine::on_terminal(), options.clone());
    options.watcher = progress.as_ref().map(ProgressLine::watcher);
    tapn_engine::verify(net, query, &options)
}

impl Args {
    /// Reads a model. Each of its queries is answered when the iterator comes to it.
    fn replies(
        &self,
        path: &Path,
        inputs: &Inputs<'_>,
        search: Searcher<'_>,
    ) -> Result<impl Iterator<Item = Result<Reply, Diagnostic>>, Diagnostic> {
        let model = self.constants.load(path)?;
        let mut options = self.settings.options(&model)?;
        options.trace = self.trace || self.timeline.is_some();
        let (input, queries) = self.selection.queries(&model, path, inputs)?;
        if self.timeline.is_some() && queries.len() > 1 {
            let cause = "--timeline draws one run; choose a query with --select";
            return Err(Diagnostic::new(input, cause));
        }
        let expected = self.expectation.of(queries.len()).map_err(|cause| Diagnostic::new(&input, cause))?;
        Ok(queries.into_iter().zip(expected).map(move |(query, expected)| {
            console::warn(&input, &query.warnings);
            options.k = self.k.or(query.k.map(TokenBound::Fixed)).unwrap_or(TokenBound::Auto);
            Ok(Reply { answer: self.answer(&model.net, &query, &input, &options, search)?, expected })
        }))
    }

    fn answer(
        &self,
        net: &Net,
        saved: &SavedQuery,
        input: &str,
        options: &Options,
        search: Searcher<'_>,
    ) -> Result<Answer, Diagnostic> {
        let name = &saved.name;
        let query = match &saved.query {
            Ok(query) => query,
            Err(QueryProblem::Invalid(error)) => return Err(Diagnostic::error(input, error)),
            Err(unsupported) => return Ok(Answer::unsupported(name.clone(), unsupported.to_string())),
        };
        let refuse = |cause: String| Diagnostic::new(input, format_args!("query `{name}`: {cause}"));
        let start = Instant::now();
        let outcome = search(net, query, options).map_err(|error| refuse(error.to_string()))?;
        let elapsed = start.elapsed();
        if let Some(trace) = &outcome.trace
            && options.max_memory.is_some_and(|limit| printing_cost(net, trace) > limit)
        {
            return Err(refuse(format!(
                "it is {}, but its trace of {} passes the memory limit; raise --max-memory or leave out --trace",
                outcome.verdict,
                count(trace.steps.len(), "step"),
            )));
        }
        if let Some(path) = &self.timeline {
            write_timeline(path, net, outcome.trace.as_ref(), &format!("{name}: {}", outcome.verdict))?;
        }
        Ok(Answer::new(name.clone(), net, query, options, &outcome, elapsed))
    }

    fn show(&self, model: &Path, reply: &Reply) -> Result<Status, Failure> {
        if self.json {
            console::print(json_line(model, &reply.answer)?)?;
        } else {
            console::print(Readable(&reply.answer))?;
        }
        Ok(expect::judge(model, reply))
    }
}

fn write_timeline(path: &Path, net: &Net, trace: Option<&Trace>, title: &str) -> Result<(), Diagnostic> {
    let Some(trace) = trace else {
        console::note(format_args!("warning: {}: not written, as there is no witness", path.display()));
        return Ok(());
    };
    let picture =
        draw::timeline(net, trace, title).map_err(|error| Diagnostic::new(path.display(), error))?;
    files::write(path, picture)
}
