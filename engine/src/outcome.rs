//! What a search found.

use std::fmt;

use crate::limits::MAX_TOKENS;
use crate::trace::MAX_TRACE_TOKENS;
use crate::{Decimal, Method, Reduction, Trace};

/// The answer to a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// The query holds.
    Satisfied,
    /// The query fails.
    NotSatisfied,
    /// No witness was found, and the search was not complete.
    Inconclusive,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Satisfied => "satisfied",
            Self::NotSatisfied => "not-satisfied",
            Self::Inconclusive => "inconclusive",
        })
    }
}

/// Why a search was not complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// A firing would have passed k. Everything else was searched, or proved to hold no witness.
    BoundExceeded,
    /// [`Options::timeout`](crate::Options::timeout) ran out.
    Timeout,
    /// [`Options::max_memory`](crate::Options::max_memory) ran out.
    Memory,
    /// [`Options::max_discovered`](crate::Options::max_discovered) ran out.
    Markings,
    /// The watcher cancelled it.
    Cancelled,
    /// A zone would have more than 2^24 entries, or its deadlocks too many parts.
    ZoneSize,
    /// A difference of ages does not fit 64 bits.
    Overflow,
    /// There is a witness, but [`Options::timeout`](crate::Options::timeout) ran out before its trace was built.
    TraceTimeout,
    /// The method of [`Options::only`](crate::Options::only) has tried all that it can.
    Undecided,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BoundExceeded => "a firing would pass k",
            Self::Timeout => "the time limit was reached",
            Self::Memory => "the memory limit was reached",
            Self::Markings => "the limit on markings was reached",
            Self::Cancelled => "the search was cancelled",
            Self::ZoneSize => "a marking has too many tokens whose ages matter: about 4,000 at most, and far fewer for `deadlock`",
            Self::Undecided => "this method alone cannot settle it",
            Self::Overflow => "a difference of ages does not fit 64 bits",
            Self::TraceTimeout => {
                "a witness was found, but the time limit was reached before its trace was built"
            }
        })
    }
}

/// The result of [`verify`](crate::verify).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The answer.
    pub verdict: Verdict,
    /// Present exactly when the verdict is inconclusive.
    pub reason: Option<Reason>,
    /// A run to the witness, if there is one and a trace was asked for.
    pub trace: Option<Trace>,
    /// The method that has proved that there is no witness at any k. With a k that the net may pass,
    /// the verdict is inconclusive all the same. The search was then broken off, so its token maximum
    /// need not be the net's.
    pub proof: Option<Method>,
    /// With [`Options::fastest`](crate::Options::fastest): present for a witness of `EF` or `AG`, and
    /// for an `AF` that holds unless only divergent runs count.
    pub timing: Option<Timing>,
    /// What the search met on its way.
    pub statistics: Statistics,
}

/// How soon a goal can be reached, or must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timing {
    /// The greatest lower bound on the time to a witness within k. The trace takes it, or at most
    /// a hundredth more. If the search passed k, more tokens may allow a faster run.
    Earliest {
        /// The bound.
        time: Decimal,
        /// Whether some run takes exactly that long.
        attained: bool,
    },
    /// The least upper bound on the time until the predicate of an `AF` first holds.
    Latest(Decimal),
    /// A limit was reached after the verdict.
    Unknown(Reason),
}

/// The result of [`survey`](crate::survey) and [`placements`](crate::placements).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survey {
    /// `None` if the search was complete: then the net is bounded by `statistics.max_tokens`, and
    /// by nothing smaller.
    pub reason: Option<Reason>,
    /// The most tokens seen in each place.
    pub place_maxima: Vec<u32>,
    /// What the search met on its way.
    pub statistics: Statistics,
}

/// Counters of the search that gave the answer; with an automatic k, at its last k. After a proof, the
/// counts of markings are the proof's, and all else is what the exact search had seen by then.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The bound in force.
    pub k: u32,
    /// Whether an enabled firing was cut because it would pass k.
    pub bound_exceeded: bool,
    /// The most tokens in a marking that was reached, so at most k.
    pub max_tokens: u32,
    /// Markings computed, the initial one included.
    pub discovered: u64,
    /// Markings whose successors were computed.
    pub explored: u64,
    /// Markings in the store at the end.
    pub stored: u64,
    /// Markings dropped for one with more tokens, which only inclusion does.
    pub included: u64,
    /// How many successors each transition gave. Under a reduction, one may have stood for others.
    pub firings: Vec<u64>,
    /// The reductions that took effect.
    pub reductions: Vec<Reduction>,
}

/// Why a search could not be carried out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The initial marking is already above k.
    #[error("k is {k}, but the initial marking holds {tokens} tokens")]
    BoundTooSmall {
        /// The bound asked for.
        k: u32,
        /// The initial tokens.
        tokens: u32,
    },
    /// k is above its limit.
    #[error("k is {0}, above the limit of {MAX_TOKENS}")]
    BoundTooLarge(u32),
    /// The query or the options were made for another net.
    #[error("the query or the options name a place that the net does not have")]
    UnknownPlace,
    /// The query was made for another net.
    #[error("the query names a transition that the net does not have")]
    UnknownTransition,
    /// The query's arithmetic could leave 128 bits.
    #[error("the arithmetic of the query could overflow 128 bits with k = {0}")]
    QueryOverflow(u32),
    /// The run to the witness is too long for the memory limit, or takes too many tokens.
    #[error(
        "a witness was found, but its trace would pass the memory limit or list more than {MAX_TRACE_TOKENS} tokens; ask without a trace"
    )]
    TraceTooLarge,
    /// A fault of the engine, reported instead of a doubtful answer.
    #[error("internal error: the witness that was found has no concrete run")]
    NoConcreteRun,
}
