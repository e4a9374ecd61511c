//! Why a trace is not a run.

use tapn_engine::Decimal;
use tapn_engine::net::{Endpoint, Interval};

use super::time::DIGITS;

/// The first step of a trace that the net cannot take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("step {step}: {cause}")]
#[non_exhaustive]
pub struct ReplayError {
    /// The position of the step, counting delays and firings from 1. The ending comes after the last.
    pub step: usize,
    /// What is wrong with it.
    pub cause: Box<ReplayCause>,
}

/// What is wrong with a step. Places and transitions are given by name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the message of each variant says what it and its fields mean")]
pub enum ReplayCause {
    #[error("it names a place or a transition that the net does not have")]
    UnknownNode,
    #[error("{0} is too large, or has more than {DIGITS} digits after the point")]
    OutOfRange(Decimal),
    #[error("no time can pass while the urgent transition `{transition}` is enabled")]
    Urgent { transition: String },
    #[error("a token in `{place}` would reach age {age}, which breaks the invariant {}", bound(*.invariant))]
    Invariant { place: String, age: String, invariant: Endpoint },
    #[error("`{transition}` is inhibited by `{place}`, which holds {tokens} token(s)")]
    Inhibited { transition: String, place: String, tokens: u32 },
    #[error("`{transition}` takes {needed} token(s) from `{place}`, but the step lists {listed}")]
    TokenCount { transition: String, place: String, needed: u64, listed: usize },
    #[error("`{transition}` takes a token of age {age} from `{place}`, which has no such token left")]
    MissingToken { transition: String, place: String, age: Decimal },
    #[error("`{transition}` needs an age in {guard} from `{place}`, but the token has age {age}")]
    Guard { transition: String, place: String, age: Decimal, guard: Interval },
    #[error("`{transition}` moves a token of age {age} to `{place}`, whose invariant is {}", bound(*.invariant))]
    TargetInvariant { transition: String, place: String, age: Decimal, invariant: Endpoint },
    #[error("the tokens listed for `{place}` cannot be shared out among the arcs of `{transition}`")]
    NoAssignment { transition: String, place: String },
    #[error("the marking would hold more than {} tokens", u32::MAX)]
    TooManyTokens,
    #[error("time cannot pass for ever: `{place}` holds a token, and has the invariant {}", bound(*.invariant))]
    BoundedWait { place: String, invariant: Endpoint },
    #[error("the loop fires no transition")]
    EmptyLoop,
    #[error(
        "the loop does not close: `{place}` holds {before} token(s) at its start, and {after} at its end"
    )]
    LoopTokens { place: String, before: u32, after: u32 },
    #[error(
        "the loop does not close: the ages in `{place}` at its end are not in the region of those at its start"
    )]
    LoopAges { place: String },
}

/// Why a trace does not show what it is said to.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WitnessError {
    /// It is not a run.
    #[error(transparent)]
    Step(#[from] ReplayError),
    /// For `EF` and `AG`.
    #[error("every step can be taken, but the last marking is no witness of the query")]
    LastMarking,
    /// For `EG` and `AF`: the first step after or during which the predicate has the wrong value, or 0
    /// for the initial marking.
    #[error("step {0}: the predicate of the query has the wrong value there")]
    Leaves(usize),
    /// It neither loops, nor waits for ever, nor ends in a deadlock.
    #[error("the run is not maximal: it just ends, and something can still fire")]
    NotMaximal,
    /// It was said to let time pass every bound.
    #[error("the run does not show that time passes every bound")]
    NotDivergent,
}

pub(super) fn bound(invariant: Endpoint) -> String {
    format!("{} {}", if invariant.strict { "<" } else { "<=" }, invariant.value)
}
