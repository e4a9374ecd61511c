//! `verifytapn-tapn`: tapn behind the command line and the output of verifytapn, for the TAPAAL editor
//! and for scripts. `docs/editor.md` describes both.

mod arguments;
mod message;
mod search;
mod summary;
mod trace;
mod unfolded;

use std::error::Error;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use clap::error::ErrorKind;
use tapn_engine::format::{Model, QueryProblem, Warning, write_query_xml};
use tapn_engine::query::Query;
use tapn_harness::files::{self, Diagnostic};

use arguments::Arguments;
use summary::Summary;
use trace::{Names, XmlTrace};

/// The editor wants exactly this first line, with 1.3.3 or later.
const VERSION: &str = concat!(
    "VerifyTAPN 1.3.3\nThis is tapn ",
    env!("CARGO_PKG_VERSION"),
    ", another engine that takes the same commands.\n"
);

/// Why there is no verdict. The editor shows it as an error.
type Refusal = Box<dyn Error>;

fn main() -> ExitCode {
    let result = match Arguments::try_parse() {
        Ok(arguments) if arguments.version => emit(io::stdout(), VERSION),
        Ok(arguments) => run(&arguments),
        Err(help) if help.kind() == ErrorKind::DisplayHelp => emit(io::stdout(), help),
        Err(usage) => Err(usage.to_string().trim_start_matches("error: ").trim_end().into()),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(refusal) => {
            message::tell(format_args!("tapn gives no answer: {refusal}"));
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &Arguments) -> Result<(), Refusal> {
    let (model_file, query_file) = arguments.files()?;
    let model = files::load_model(model_file)?;
    warn(model_file, &model.warnings);
    let net = &model.net;
    if let Some(path) = &arguments.write_unfolded_net {
        files::write(path, unfolded::net(net)?)?;
        if query_file.is_none() && arguments.write_unfolded_queries.is_none() {
            return Ok(());
        }
    }
    let query_file = query_file.ok_or("give a query file after the net")?;
    let (name, query) = load_query(&model, query_file, arguments.query_number())?;
    if let Some(path) = &arguments.write_unfolded_queries {
        files::write(path, write_query_xml(net, &query, &name))?;
    }

    let answer = search::answer(net, &query, &arguments.options(&model)?)?;
    if answer.may_be_slow {
        message::tell("warning: the trace need not be the fastest one");
    }
    let counted = arguments.write_unfolded_net.is_some().then(|| net.with_counters());
    let names = counted.as_deref().map_or_else(|| Names::given(net), Names::unfolded);
    // The verdict comes last, so that it never stands beside half a trace.
    if let Some(trace) = &answer.trace {
        let trace = &counted
            .as_deref()
            .map_or_else(|| trace.clone(), |counted| unfolded::with_counters(net, counted, trace));
        emit(io::stderr(), XmlTrace { trace, names: &names })?;
    }
    if arguments.bindings {
        emit(io::stdout(), unfolded::bindings(net, &names))?;
    }
    emit(io::stdout(), Summary { answer: &answer, transitions: &names.transitions })
}

/// The query with this number, counted from 1, and its name.
fn load_query(model: &Model, path: &Path, number: usize) -> Result<(String, Query), Diagnostic> {
    let input = path.display();
    let queries = files::load_queries(model, path)?;
    let count = queries.len();
    let saved = queries.into_iter().nth(number - 1).ok_or_else(|| {
        Diagnostic::new(&input, format_args!("there is no query {number}: the file has {count}"))
    })?;
    warn(path, &saved.warnings);
    match saved.query {
        Ok(query) => Ok((saved.name, query)),
        Err(QueryProblem::Invalid(error)) => Err(Diagnostic::error(input, &error)),
        Err(unsupported) => Err(Diagnostic::new(input, unsupported)),
    }
}

fn warn(path: &Path, warnings: &[Warning]) {
    for warning in warnings {
        message::tell(format_args!("warning: {}", Diagnostic::warning(path.display(), warning)));
    }
}

fn emit(stream: impl Write, text: impl std::fmt::Display) -> Result<(), Refusal> {
    files::print(stream, text).map_err(|error| format!("cannot write the output: {error}").into())
}
