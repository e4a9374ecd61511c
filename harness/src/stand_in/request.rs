//! The files of one call: what is read, what is written back, and the answer in their names.

use std::io;
use std::path::Path;

use tapn_engine::format::{Model, QueryProblem, Warning, read_model, write_query_xml};
use tapn_engine::query::Query;

use super::arguments::Common;
use super::search::Answer;
use super::summary::Summary;
use super::trace::{Names, XmlTrace};
use super::{Refusal, emit, message, unfolded};
use crate::shared::draw::Sketch;
use crate::shared::files::{self, Diagnostic};

pub(super) struct Request<'a> {
    arguments: &'a Common,
    pub model: Model,
    /// `None` if the net is only to be unfolded.
    pub query: Option<Query>,
}

impl<'a> Request<'a> {
    /// Writes the unfolded net and query, if they are wanted. Nothing is printed or written before both
    /// files are understood, as the real engine may have to take over.
    pub fn read(arguments: &'a Common) -> Result<Self, Refusal> {
        let (model_file, query_file) = arguments.files()?;
        let bytes = files::read_input(model_file)?;
        let refuse = |error| Refusal::beyond_us(Diagnostic::error(model_file.display(), &error));
        let model = read_model(&bytes).map_err(refuse)?;
        let only_unfolds =
            arguments.write_unfolded_net.is_some() && arguments.write_unfolded_queries.is_none();
        let query = match query_file {
            Some(path) => Some(load_query(&model, path, arguments.query_number())?),
            None if only_unfolds => None,
            None => return Err(Refusal::new("give a query file after the net")),
        };
        warn(model_file, &model.warnings);
        if let Some(path) = &arguments.write_unfolded_net {
            files::write(path, unfolded::net(&model.net, &Sketch::read(&bytes).unwrap_or_default())?)?;
        }
        if let (Some(path), Some((name, query))) = (&arguments.write_unfolded_queries, &query) {
            files::write(path, write_query_xml(&model.net, query, name))?;
        }
        Ok(Self { arguments, model, query: query.map(|(_, query)| query) })
    }

    pub fn report_bindings(&self) -> Result<(), Refusal> {
        let net = &self.model.net;
        match self.arguments.bindings {
            true => emit(io::stdout(), unfolded::bindings(net, &Names::unfolded(&net.with_counters()))),
            false => Ok(()),
        }
    }

    pub fn report(&self, answer: &Answer) -> Result<(), Refusal> {
        let net = &self.model.net;
        if answer.may_be_slow {
            message::tell("warning: the trace need not be the fastest one");
        }
        let counted = self.arguments.write_unfolded_net.is_some().then(|| net.with_counters());
        let names = counted.as_deref().map_or_else(|| Names::given(net), Names::unfolded);
        // The verdict comes last, so that it never stands beside half a trace.
        if let Some(trace) = &answer.trace {
            let counted = counted.as_deref().map(|counted| unfolded::with_counters(net, counted, trace));
            let is_maximal = self.query.as_ref().is_some_and(|query| query.quantifier.is_liveness());
            emit(
                io::stderr(),
                XmlTrace { trace: counted.as_ref().unwrap_or(trace), is_maximal, names: &names },
            )?;
        }
        self.report_bindings()?;
        emit(io::stdout(), Summary { answer, names: &names })
    }
}

/// The query with this number, counted from 1, and its name.
fn load_query(model: &Model, path: &Path, number: usize) -> Result<(String, Query), Refusal> {
    let input = path.display();
    let queries = model.read_queries(&files::read_input(path)?);
    let queries = queries.map_err(|error| Refusal::beyond_us(Diagnostic::error(&input, &error)))?;
    let count = queries.len();
    let saved = queries.into_iter().nth(number - 1).ok_or_else(|| {
        Diagnostic::new(&input, format_args!("there is no query {number}: the file has {count}"))
    })?;
    let query = saved.query.map_err(|problem| match problem {
        QueryProblem::Invalid(error) => Refusal::beyond_us(Diagnostic::error(input, &error)),
        unsupported => Refusal::beyond_us(Diagnostic::new(input, unsupported)),
    })?;
    warn(path, &saved.warnings);
    Ok((saved.name, query))
}

fn warn(path: &Path, warnings: &[Warning]) {
    for warning in warnings {
        message::tell(format_args!("warning: {}", Diagnostic::warning(path.display(), warning)));
    }
}
