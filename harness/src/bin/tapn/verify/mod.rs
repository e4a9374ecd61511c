//! `tapn verify`: answers queries about one model or many.

mod batch;
mod expect;
mod proof;
mod readable;
mod summary;
mod turns;

use std::path::{Path, PathBuf};
use std::time::Instant;

use tapn_engine::format::{QueryProblem, SavedQuery};
use tapn_engine::net::Net;
use tapn_engine::query::Query;
use tapn_engine::{Options, Outcome, TokenBound, Trace, VerifyError};
use tapn_harness::answer::{Answer, Verdict, printing_cost};
use tapn_harness::files::{self, Diagnostic};
use tapn_harness::{draw, oracle};

use crate::console::{self, count};
use crate::exit::{Failure, Status};
use crate::progress::ProgressLine;
use crate::searched::json_line;
use crate::selection::{Inputs, Selection};
use crate::settings::Settings;
use crate::source::{self, Constants};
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
    /// If there is no witness, write a proof of that for `tapn check-proof`; for one query
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Find the earliest time of a witness of EF or AG with a run that takes it, or the latest time of an AF that holds
    #[arg(long, conflicts_with = "divergent")]
    fastest: bool,
    /// For EG and AF, count only runs in which time passes every bound
    #[arg(long)]
    divergent: bool,
    /// Print one JSON object per query, one per line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    expectation: Expectation,
    /// How many models, or values of --set, are verified at once [default: as cores and memory allow]
    #[arg(short, long, value_name = "N")]
    jobs: Option<std::num::NonZeroUsize>,
    #[command(flatten)]
    settings: Settings,
}

/// The engine, with whatever a caller puts around it.
type Searcher<'a> = &'a dyn Fn(&Net, &Query, &Options) -> Result<Outcome, VerifyError>;

/// A model with one choice of values for its constants.
#[derive(Clone, Copy)]
struct Job<'a> {
    model: &'a Path,
    constants: &'a [(String, u32)],
    /// Whether it is the first choice, which passes on the warnings for all.
    is_first: bool,
}

/// An answer, and the verdict that was expected of it.
struct Reply {
    answer: Answer,
    expected: Option<Verdict>,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    let inputs = args.selection.inputs()?;
    let choices = args.constants.choices()?;
    let jobs = Vec::from_iter(inputs.models.iter().flat_map(|model| {
        choices.iter().enumerate().map(move |(index, constants)| Job {
            model,
            constants,
            is_first: index == 0,
        })
    }));
    for (purpose, output) in args.outputs() {
        if jobs.len() > 1 {
            return Err(Failure::new(format_args!(
                "{purpose}, so it takes one model and no range of values"
            )));
        }
        args.selection.paths().try_for_each(|input| files::keep_apart(input, output))?;
    }
    let [job] = jobs[..] else { return batch::run(&args, &inputs, &jobs) };
    let mut status = Status::Success;
    // One bad query does not keep the others from being answered.
    for reply in args.replies(job, &inputs, &search_with_progress)? {
        let own = match reply {
            Ok(reply) => args.show(job, &reply)?,
            Err(error) => Failure::from(error).report(),
        };
        status = worst(status, own);
    }
    Ok(status)
}

fn search_with_progress(net: &Net, query: &Query, options: &Options) -> Result<Outcome, VerifyError> {
    ProgressLine::around(options, |options| tapn_engine::verify(net, query, options))
}

impl Args {
    /// The files that hold something about one answer, and what for.
    fn outputs(&self) -> impl Iterator<Item = (&'static str, &PathBuf)> {
        let timeline = self.timeline.iter().map(|path| ("--timeline draws one run", path));
        timeline.chain(self.proof.iter().map(|path| ("--proof writes one proof", path)))
    }

    /// Reads a model. Each of its queries is answered when the iterator comes to it.
    fn replies(
        &self,
        Job { model: path, constants, is_first }: Job<'_>,
        inputs: &Inputs<'_>,
        search: Searcher<'_>,
    ) -> Result<impl Iterator<Item = Result<Reply, Diagnostic>>, Diagnostic> {
        let model = source::parse(path, &inputs.bytes(path)?, constants, is_first)?;
        let mut options = self.settings.options(&model)?;
        options.trace = self.trace || self.timeline.is_some() || self.fastest;
        (options.fastest, options.divergent) = (self.fastest, self.divergent);
        let (input, queries) = self.selection.queries(&model, path, inputs)?;
        if let Some((purpose, _)) = self.outputs().next().filter(|_| queries.len() > 1) {
            return Err(Diagnostic::new(input, format_args!("{purpose}; choose a query with --select")));
        }
        let expected = self.expectation.of(queries.len()).map_err(|cause| Diagnostic::new(&input, cause))?;
        Ok(queries.into_iter().zip(expected).map(move |(query, expected)| {
            console::warn(&input, if is_first { &query.warnings } else { &[] });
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
        let (outcome, proof_file) = match &self.proof {
            Some(path) => proof::search(path, (net, query), options, refuse)?,
            None => (search(net, query, options).map_err(|error| refuse(error.to_string()))?, None),
        };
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
        let mut answer = Answer::new(name.clone(), net, query, options, &outcome, elapsed);
        answer.proof_file = proof_file;
        let end = outcome.trace.as_ref().map(|trace| oracle::describe(net, trace, query));
        answer.end =
            end.transpose().map_err(|error| refuse(format!("internal error: its trace fails at {error}")))?;
        if let Some(path) = &self.timeline {
            write_timeline(path, net, outcome.trace.as_ref(), &answer)?;
        }
        Ok(answer)
    }

    fn show(&self, Job { model, constants, .. }: Job<'_>, reply: &Reply) -> Result<Status, Failure> {
        if self.json {
            console::print(json_line(model, constants, &reply.answer)?)?;
        } else {
            console::print(Readable(&reply.answer))?;
        }
        Ok(expect::judge(model, reply))
    }
}

fn write_timeline(path: &Path, net: &Net, trace: Option<&Trace>, answer: &Answer) -> Result<(), Diagnostic> {
    let Some(trace) = trace else {
        console::note(format_args!("warning: {}: not written, as there is no witness", path.display()));
        return Ok(());
    };
    let title = format!("{}: {}", answer.query, answer.verdict);
    let is_deadlock = answer.end.as_ref().is_some_and(|end| end.deadlock.is_some());
    let picture = draw::marked_timeline(net, trace, &title, is_deadlock)
        .map_err(|error| Diagnostic::new(path.display(), error))?;
    files::write(path, picture)
}
