//! `tapn replay`: checks stored traces in exact arithmetic, with none of the engine's code.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use tapn_engine::net::Net;
use tapn_engine::query::Query;
use tapn_engine::{Ending, Trace};
use tapn_harness::answer::{NamedStep, resolve_trace};
use tapn_harness::files::{self, Diagnostic};
use tapn_harness::oracle;

use crate::console::{self, count};
use crate::exit::{Failure, Status};
use crate::source::{self, Constants, parse_query};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The model that the trace is a run of
    model: PathBuf,
    /// A file with lines of `verify --json --trace` or a bare array of steps; - is standard input
    trace_json: PathBuf,
    /// The query whose witness the run must end in [default: the formula in the line, if any]
    #[arg(long, value_name = "TEXT")]
    query: Option<String>,
    /// A witness of EG or AF must let time pass every bound [default: as the line says]
    #[arg(long)]
    divergent: bool,
    #[command(flatten)]
    constants: Constants,
}

/// What can be checked of an answer. All of it is optional, so that other tools can write it too.
#[derive(Default, Deserialize)]
#[serde(expecting = "a line of `tapn verify --json --trace`")]
struct Claim {
    query: Option<String>,
    k: Option<u32>,
    formula: Option<String>,
    #[serde(default)]
    divergent: bool,
    #[serde(default)]
    constants: BTreeMap<String, u32>,
    trace: Option<Vec<NamedStep>>,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    let given = args.constants.values()?;
    let (mut model, mut values) = (args.constants.load(&args.model)?, given.clone());
    let (input, bytes) = read(&args.trace_json)?;
    let text = files::text_of(&input, &bytes)?;
    let claims = parse(&text).map_err(|error| Diagnostic::new(&input, files::explain_json(&text, &error)))?;
    if claims.is_empty() {
        let cause = "it holds no trace; `verify --json --trace` prints one when it finds a witness";
        return Err(Diagnostic::new(input, cause).into());
    }

    let mut status = Status::Success;
    for claim in &claims {
        let Some(steps) = &claim.trace else { continue };
        let claimed =
            claim.constants.clone().into_iter().filter(|(name, _)| given.iter().all(|(own, _)| own != name));
        let wanted = Vec::from_iter(given.iter().cloned().chain(claimed));
        if wanted != values {
            (model, values) = (source::load(&args.model, &wanted, false)?, wanted);
        }
        let trace = resolve_trace(&model.net, steps).map_err(|error| Diagnostic::new(&input, error))?;
        let query = match (&args.query, &claim.formula) {
            (Some(text), _) => Some(parse_query(&model, text, "--query")?),
            (None, Some(text)) => Some(parse_query(&model, text, &format!("{input}: formula"))?),
            (None, None) => None,
        };
        let name = claim.query.as_ref().map_or(String::new(), |name| format!("{name}: "));
        match check(&model.net, &trace, claim.k, query.as_ref(), args.divergent || claim.divergent) {
            Ok(summary) => console::print(format_args!("{name}valid: {summary}"))?,
            Err(cause) => {
                console::print(format_args!("{name}invalid: {cause}"))?;
                status = Status::Finding;
            }
        }
    }
    Ok(status)
}

/// The name of the input, and its bytes.
fn read(path: &Path) -> Result<(String, Vec<u8>), Diagnostic> {
    if path != Path::new("-") {
        return Ok((path.display().to_string(), files::read_input(path)?));
    }
    let input = "standard input";
    Ok((input.to_owned(), files::read_stream(input, io::stdin())?))
}

fn parse(text: &str) -> serde_json::Result<Vec<Claim>> {
    if text.trim_ascii_start().starts_with('[') {
        // `jq -s` and PowerShell gather the lines into an array.
        let mut gathered: Vec<Claim> = serde_json::from_str(text).unwrap_or_default();
        gathered.retain(|claim| claim.trace.is_some());
        if !gathered.is_empty() {
            return Ok(gathered);
        }
        return Ok(vec![Claim { trace: Some(serde_json::from_str(text)?), ..Claim::default() }]);
    }
    let claims = serde_json::Deserializer::from_str(text).into_iter::<Claim>();
    claims.filter(|claim| !matches!(claim, Ok(Claim { trace: None, .. }))).collect()
}

/// A summary of the run, or what is wrong with it.
fn check(
    net: &Net,
    trace: &Trace,
    k: Option<u32>,
    query: Option<&Query>,
    divergent: bool,
) -> Result<String, String> {
    let replay = match query {
        Some(query) => {
            oracle::check_witness(net, trace, query, divergent).map_err(|error| error.to_string())?
        }
        None => oracle::replay(net, trace).map_err(|error| error.to_string())?,
    };
    let tokens = count(replay.max_tokens(), "token");
    if let Some(k) = k.filter(|&k| replay.max_tokens() > k) {
        return Err(format!("the run holds {tokens}, but k is {k}"));
    }
    if let (Some(k), Some(&place)) = (k, replay.filled().first()) {
        return Err(format!(
            "each round of the loop leaves tokens in {}, but k is {k}",
            net.place(place).name
        ));
    }
    let is_liveness = query.is_some_and(|query| query.quantifier.is_liveness());
    let ending = match trace.ending {
        Ending::Loop(_) => ", ending in a loop that can be repeated for ever",
        Ending::Forever => ", and then waiting for ever",
        _ if is_liveness => ", ending in a deadlock",
        _ if query.is_some() => ", ending in a witness",
        _ => "",
    };
    let ending = ending.to_owned() + if is_liveness { "; the run is a witness" } else { "" };
    Ok(format!("{} with at most {tokens}{ending}", count(trace.steps.len(), "step")))
}
