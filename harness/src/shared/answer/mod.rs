//! The JSON that `tapn verify` and `tapn bound` print. Fields are only ever added.

mod bound;
mod end;
mod trace;

pub use bound::{Bound, Boundedness, PlaceBound, Repetition};
pub use end::{Blocked, Deadlock, End, Round, Tokens};
pub(crate) use trace::resolve_trace_among;
pub use trace::{BadStep, NamedStep, NamedToken, NamedTokens, name_trace, printing_cost, resolve_trace};

use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tapn_engine::format::query_text;
use tapn_engine::limits::MAX_TOKENS;
use tapn_engine::net::Net;
use tapn_engine::query::Query;
use tapn_engine::{Inclusion, Options, Outcome, Reason, Statistics, Timing, TokenBound};

/// How a stand-in says that no k would change its verdict.
pub(crate) const PROVED: &str = "It is proved for any number of tokens";

/// The answer to one query.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// The query's name.
    pub query: String,
    /// Whether it holds.
    pub verdict: Verdict,
    /// Why the verdict is inconclusive or unsupported, and what may help.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The limit that made it inconclusive.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// Absent for an unsupported query.
    #[serde(flatten)]
    pub search: Option<Search>,
    /// The method that has proved that there is no witness, however many tokens there are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<String>,
    /// The proof that was written, if one was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof_file: Option<ProofFile>,
    /// Whether the question was about the net itself, with no bound on its tokens.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub any_k: bool,
    /// Whether only runs counted in which time passes every bound.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub divergent: bool,
    /// What `--fastest` has found.
    #[serde(flatten)]
    pub times: Times,
    /// The query as text; absent for an unsupported one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    /// The run to the witness, if there is one and it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Vec<NamedStep>>,
    /// Where that ends. It takes a replay, which is left to the caller.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end: Option<End>,
}

/// A file that `tapn check-proof` takes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProofFile {
    /// Where it lies.
    pub path: String,
    /// Null, unless it is only about the runs that stay within so many tokens.
    pub k: Option<u32>,
}

/// A [`Timing`], with exact decimals.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Times {
    /// The greatest lower bound on the time to a witness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub earliest: Option<String>,
    /// Whether some run takes exactly that long.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attained: Option<bool>,
    /// The least upper bound on the time until the predicate of an `AF` holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latest: Option<String>,
    /// Why neither was found, and what may help.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_unknown: Option<String>,
}

impl Times {
    fn new(timing: Option<Timing>, k: u32, asked: TokenBound) -> Self {
        match timing {
            Some(Timing::Earliest { time, attained }) => {
                Self { earliest: Some(time.to_string()), attained: Some(attained), ..Self::default() }
            }
            Some(Timing::Latest(time)) => Self { latest: Some(time.to_string()), ..Self::default() },
            Some(Timing::Unknown(reason)) => {
                Self { time_unknown: Some(advise(reason, k, asked).1), ..Self::default() }
            }
            _ => Self::default(),
        }
    }
}

/// The engine's verdicts, and one for queries that it cannot take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The query holds.
    Satisfied,
    /// The query fails.
    NotSatisfied,
    /// No witness was found, and the search was not complete.
    Inconclusive,
    /// The query is of a kind that the engine does not answer.
    Unsupported,
}

/// A limit that a user can raise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Limit {
    /// The bound on tokens.
    K,
    /// The time limit.
    Time,
    /// The memory limit.
    Memory,
}

/// The counters of [`tapn_engine::Statistics`], and the time taken.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Search {
    /// The bound in force.
    pub k: u32,
    /// Whether an enabled firing was cut because it would pass k.
    pub bound_exceeded: bool,
    /// The most tokens in a marking that was reached.
    pub max_tokens: u32,
    /// Markings computed.
    pub discovered: u64,
    /// Markings whose successors were computed.
    pub explored: u64,
    /// Markings in the store at the end.
    pub stored: u64,
    /// Wall time of the search and the trace, without reading the model.
    pub seconds: f64,
}

impl Answer {
    /// What a search for `query` with `options` found in the time `elapsed`.
    pub fn new(
        name: String,
        net: &Net,
        query: &Query,
        options: &Options,
        outcome: &Outcome,
        elapsed: Duration,
    ) -> Self {
        let search = Search::new(&outcome.statistics, elapsed);
        let (limit, mut reason) = outcome.reason.map(|reason| advise(reason, search.k, options.k)).unzip();
        match (limit, &mut reason) {
            (_, Some(reason)) if outcome.proof.is_some() => {
                let cause = outcome.reason.filter(|&cause| cause != Reason::BoundExceeded);
                let cause =
                    cause.map_or(format!("a firing would pass k = {}", search.k), |cause| cause.to_string());
                *reason = format!("{cause}, but there is no witness at any k; -k any gives the verdict");
            }
            (Some(Some(Limit::K)), Some(reason)) => {
                reason.push_str(match options.inclusion {
                    Inclusion::Off => ", as no witness lies within k",
                    _ if query.quantifier.is_liveness() => ", as no witness lies within k",
                    _ => ", or --inclusion off, which finds every witness within k",
                });
                if options.k != TokenBound::Any && !query.quantifier.is_liveness() {
                    reason.push_str("; -k any asks about any number of tokens");
                }
            }
            _ => {}
        }
        Self {
            query: name,
            verdict: outcome.verdict.into(),
            reason,
            limit: limit.flatten(),
            proof: outcome.proof.map(|method| method.name().to_owned()),
            proof_file: None,
            any_k: options.k == TokenBound::Any,
            search: Some(search),
            divergent: options.divergent && query.quantifier.is_liveness(),
            times: Times::new(outcome.timing, search.k, options.k),
            end: None,
            formula: Some(query_text(net, query)),
            trace: outcome.trace.as_ref().map(|trace| name_trace(net, trace)),
        }
    }

    /// The answer to a query that was not searched for.
    pub fn unsupported(name: String, reason: String) -> Self {
        Self {
            query: name,
            verdict: Verdict::Unsupported,
            reason: Some(reason),
            limit: None,
            proof: None,
            proof_file: None,
            any_k: false,
            search: None,
            divergent: false,
            times: Times::default(),
            end: None,
            formula: None,
            trace: None,
        }
    }
}

impl Search {
    fn new(statistics: &Statistics, elapsed: Duration) -> Self {
        let &Statistics { k, bound_exceeded, max_tokens, discovered, explored, stored, .. } = statistics;
        let seconds = elapsed.as_micros() as f64 / 1e6;
        Self { k, bound_exceeded, max_tokens, discovered, explored, stored, seconds }
    }
}

/// The limit that ended a search at `k`, and the reason in words with the way out.
fn advise(reason: Reason, k: u32, asked: TokenBound) -> (Option<Limit>, String) {
    match reason {
        Reason::BoundExceeded if k == MAX_TOKENS => {
            (Some(Limit::K), format!("{reason} = {k}, the largest k there is; try a net with fewer tokens"))
        }
        Reason::BoundExceeded if asked == TokenBound::Any => (
            Some(Limit::K),
            format!(
                "no proof was found, and no witness up to k = {k}, which the net passes; try a larger -k"
            ),
        ),
        Reason::BoundExceeded if asked == TokenBound::Auto => (
            Some(Limit::K),
            format!(
                "{reason} = {k}, where the automatic k reached its limit; the net may be unbounded; \
                 try a larger -k"
            ),
        ),
        Reason::BoundExceeded => (Some(Limit::K), format!("{reason} = {k}; try a larger -k")),
        Reason::Timeout => (Some(Limit::Time), format!("{reason}; try a longer --timeout")),
        Reason::TraceTimeout => {
            (Some(Limit::Time), format!("{reason}; try a longer --timeout, or leave out --trace"))
        }
        Reason::Memory => (Some(Limit::Memory), format!("{reason}; try a larger --max-memory")),
        _ => (None, reason.to_string()),
    }
}

impl Verdict {
    /// Whether the query was decided.
    pub fn is_conclusive(self) -> bool {
        matches!(self, Self::Satisfied | Self::NotSatisfied)
    }
}

impl From<tapn_engine::Verdict> for Verdict {
    fn from(verdict: tapn_engine::Verdict) -> Self {
        match verdict {
            tapn_engine::Verdict::Satisfied => Self::Satisfied,
            tapn_engine::Verdict::NotSatisfied => Self::NotSatisfied,
            tapn_engine::Verdict::Inconclusive => Self::Inconclusive,
        }
    }
}

/// As in JSON.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
