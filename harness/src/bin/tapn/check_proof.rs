//! `tapn check-proof`: checks a proof that a query has no witness, with none of the engine's search.

use std::path::PathBuf;
use std::time::Instant;

use serde::Serialize;
use tapn_engine::TokenBound;
use tapn_engine::query::Query;
use tapn_harness::files::{self, Diagnostic};
use tapn_harness::proof::{Claim, Proof, Rejection};

use crate::console::{self, count};
use crate::exit::{Failure, Status};
use crate::source::{Constants, parse_query};
use crate::values::token_bound;

/// The checker recurses once for each group of a marking. Only the part that it reaches takes memory.
const STACK: usize = 128 << 20;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The model that the proof is about
    model: PathBuf,
    /// A file that `verify --proof` wrote
    file: PathBuf,
    /// The query that it must prove [default: the one in the file]
    #[arg(long, value_name = "TEXT")]
    query: Option<String>,
    /// It must cover the runs within so many tokens [default: `any` with --query, else what the file says]
    #[arg(short, value_name = "N|any", value_parser = token_bound)]
    k: Option<TokenBound>,
    /// With --query or -k, it need only cover the runs in which time passes every bound
    #[arg(long)]
    divergent: bool,
    #[command(flatten)]
    constants: Constants,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Checked<'a> {
    valid: bool,
    formula: &'a str,
    /// What follows from a valid proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// Null if it is about any number of tokens.
    k: Option<u32>,
    divergent: bool,
    markings: usize,
    seconds: f64,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    let (model, input) = (args.constants.load(&args.model)?, args.file.display());
    let (start, bytes) = (Instant::now(), files::read_up_to(&args.file, Proof::MAX_BYTES)?);
    let proof = Proof::read(&bytes).map_err(|damage| Diagnostic::new(&input, damage))?;
    let formula = args.query.as_deref().unwrap_or(proof.claim.query);
    let result =
        match parse_query(&model, formula, if args.query.is_some() { "--query" } else { "its query" }) {
            Ok(query) => {
                let threads = rayon::ThreadPoolBuilder::new().stack_size(STACK).build()?;
                let check = || threads.install(|| proof.check(&model.net, &query));
                args.accept(&proof.claim, &query).and_then(|()| check()).map(|()| query.quantifier)
            }
            Err(error) if args.query.is_some() => return Err(error.into()),
            Err(error) => Err(Rejection::Invalid(format!("it is not about this model: {error}"))),
        };
    if let Err(Rejection::Damaged(damage)) = result {
        return Err(Diagnostic::new(input, damage).into());
    }
    let checked = Checked {
        valid: result.is_ok(),
        formula,
        verdict: result
            .as_ref()
            .ok()
            .map(|it| if it.is_existential() { "not-satisfied" } else { "satisfied" }),
        divergent: proof.claim.is_divergent() && result.as_ref().is_ok_and(|it| it.is_liveness()),
        reason: result.err().map(|gap| gap.to_string()),
        k: proof.claim.k,
        markings: proof.markings(),
        seconds: start.elapsed().as_micros() as f64 / 1e6,
    };
    console::print(if args.json { serde_json::to_string(&checked)? } else { words(&checked, &proof.claim) })?;
    Ok(if checked.valid { Status::Success } else { Status::Finding })
}

impl Args {
    /// Whoever states the claim must not be given a weaker one.
    fn accept(&self, claim: &Claim<'_>, query: &Query) -> Result<(), Rejection> {
        let lack = match (claim.k, self.k) {
            _ if self.query.is_none() && self.k.is_none() => return Ok(()),
            (Some(k), asked) if !matches!(asked, Some(TokenBound::Fixed(asked)) if asked <= k) => {
                format!("that stay within k = {k}; -k {k} accepts that")
            }
            _ if claim.is_divergent() && query.quantifier.is_liveness() && !self.divergent => {
                "in which time passes every bound; --divergent accepts that".to_owned()
            }
            _ => return Ok(()),
        };
        Err(Rejection::Invalid(format!("it is only about the runs {lack}")))
    }
}

fn words(
    Checked { formula, verdict, reason, divergent, markings, .. }: &Checked<'_>,
    claim: &Claim<'_>,
) -> String {
    let Some(verdict) = verdict else {
        return format!("invalid: {}", reason.as_deref().unwrap_or_default());
    };
    let tokens = claim
        .k
        .map_or("for any number of tokens".to_owned(), |k| format!("on the runs that stay within k = {k}"));
    let time = if *divergent { ", where time passes every bound" } else { "" };
    format!("valid: {formula} is {verdict} {tokens}{time} ({})", count(markings, "marking"))
}
