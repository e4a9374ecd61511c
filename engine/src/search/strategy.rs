//! Which searches are run to settle a task: wider entries, a second look, a larger k.

use super::budget::Budget;
use super::findings::Findings;
use super::team;
use crate::deadline::Failure;
use crate::limits::MAX_TOKENS;
use crate::net::Net;
use crate::plan::{Covering, Plan, Task};
use crate::successors::Halt;
use crate::zone::Entry;
use crate::{Options, Reason, Reduction, SearchOrder, TokenBound, Trace, VerifyError, trace};

/// An automatic k starts this far above the initial tokens, or one firing if that is more.
const FIRST_HEADROOM: i64 = 4;
/// The headroom is doubled at most this many times,
const DOUBLINGS: u32 = 14;
/// and not after a search that did this much work, which takes about a second.
const LARGE_SEARCH: u64 = 1 << 27;
/// A search at a raised k that meets it again is given up after this much.
const FUTILE_SEARCH: u64 = 1 << 29;
/// A second look may do this much work, or a third of the first search's if that is more.
const SECOND_LOOK: u64 = 1 << 19;

/// About what building a trace takes for each of its firings.
const BYTES_PER_FIRING: usize = 500;

/// The last search of a task.
#[derive(Debug)]
pub(super) struct Settled {
    pub findings: Findings,
    pub trace: Option<Trace>,
}

impl Settled {
    pub fn has_witness(&self) -> bool {
        self.findings.halt == Some(Halt::Found)
    }

    /// Why the search did not settle its task.
    pub fn reason(&self) -> Option<Reason> {
        match self.findings.halt {
            None => self.findings.statistics.bound_exceeded.then_some(Reason::BoundExceeded),
            Some(Halt::Found) => None,
            Some(Halt::Overflow) => Some(Reason::Overflow),
            Some(Halt::Limit(reason)) => Some(reason),
            Some(Halt::Regroup | Halt::Dismissed) => unreachable!("a team settles these itself"),
        }
    }
}

pub(super) fn settle(net: &Net, task: Task<'_>, options: &Options) -> Result<Settled, VerifyError> {
    let budget = Budget::new(options);
    let tokens = net.initial_tokens();
    match options.k {
        TokenBound::Fixed(k) if k < tokens => Err(VerifyError::BoundTooSmall { k, tokens }),
        TokenBound::Fixed(k) if k > MAX_TOKENS => Err(VerifyError::BoundTooLarge(k)),
        TokenBound::Fixed(k) => settle_within(net, task, k, options, budget),
        TokenBound::Auto => raise_k(net, task, options, budget),
    }
}

fn raise_k(
    net: &Net,
    task: Task<'_>,
    options: &Options,
    mut budget: Budget<'_>,
) -> Result<Settled, VerifyError> {
    let outputs = net.transitions().iter().map(|transition| &transition.outputs);
    let firings = outputs.map(|arcs| arcs.iter().map(|arc| i64::from(arc.weight)).sum());
    let headroom = firings.fold(FIRST_HEADROOM, i64::max).min(MAX_TOKENS.into());
    let k = |doublings: u32| {
        (i64::from(net.initial_tokens()) + (headroom << doublings)).min(MAX_TOKENS.into()) as u32
    };
    let mut settled = settle_within(net, task, k(0), options, budget)?;
    budget.max_work_if_cut = FUTILE_SEARCH;
    for k in (1..=DOUBLINGS).map(k) {
        let is_worth_it = k > settled.findings.statistics.k && settled.findings.work <= LARGE_SEARCH;
        if !is_worth_it || settled.reason() != Some(Reason::BoundExceeded) {
            break;
        }
        settled = match settle_within(net, task, k, options, budget) {
            // The last k that was searched to its end is the limit then.
            Err(VerifyError::QueryOverflow(_)) => break,
            Ok(larger) if larger.reason() == Some(Reason::Markings) => break,
            larger => larger?,
        };
    }
    Ok(settled)
}

fn settle_within(
    net: &Net,
    task: Task<'_>,
    k: u32,
    options: &Options,
    budget: Budget<'_>,
) -> Result<Settled, VerifyError> {
    let plan = match Plan::new(net, task, k, Covering::Surplus, options, budget.deadline) {
        Ok(plan) => plan,
        Err(Failure::Error(error)) => return Err(error),
        Err(Failure::Expired) => return Ok(Settled { findings: Findings::unstarted(net, k), trace: None }),
    };
    let mut first = with_wide_enough_entries(&plan, options.order, options, budget)?;
    // A marking that covers by its surplus has less room below k, so it may have hidden a witness.
    let may_have_missed = first.reason() == Some(Reason::BoundExceeded)
        && matches!(task, Task::Find(_))
        && (first.findings.statistics.included > 0 || plan.skips_losses);
    if !may_have_missed || !options.uses(Reduction::SecondLook) {
        return Ok(first);
    }
    let mut budget = budget;
    budget.max_work = SECOND_LOOK.max(first.findings.work / 3);
    let Ok(plan) = Plan::new(net, task, k, Covering::Lean, options, budget.deadline) else {
        first.findings.halt = Some(Halt::Limit(Reason::Timeout));
        return Ok(first);
    };
    let statistics = &mut first.findings.statistics;
    let second = with_wide_enough_entries(&plan, SearchOrder::Bfs, options, budget)?;
    statistics.stored = statistics.stored.max(second.findings.statistics.stored);
    first.findings.add_work(&second.findings.statistics);
    if second.has_witness() {
        first.findings.effects.note(Reduction::SecondLook, true);
        (first.findings.halt, first.trace) = (second.findings.halt, second.trace);
    } else if matches!(second.reason(), Some(Reason::Cancelled | Reason::Timeout | Reason::TraceTimeout)) {
        first.findings.halt = second.findings.halt;
    }
    Ok(first)
}

/// Starts with the narrowest entries that hold twice the largest constant, and starts again with
/// wider ones whenever a bound does not fit. No bound is ever rounded.
fn with_wide_enough_entries(
    plan: &Plan<'_>,
    order: SearchOrder,
    options: &Options,
    budget: Budget<'_>,
) -> Result<Settled, VerifyError> {
    if options.uses(Reduction::NarrowEntries) {
        let room = 2 * plan.largest_constant();
        let widths: [(bool, Attempt); 3] = [
            (i8::holds(room), attempt::<i8>),
            (i16::holds(room), attempt::<i16>),
            (i32::holds(room), attempt::<i32>),
        ];
        for (_, attempt) in widths.into_iter().filter(|&(fits, _)| fits) {
            let mut settled = attempt(plan, order, options, budget)?;
            if settled.findings.halt != Some(Halt::Overflow) {
                settled.findings.effects.note(Reduction::NarrowEntries, true);
                return Ok(settled);
            }
        }
    }
    attempt::<i64>(plan, order, options, budget)
}

type Attempt = fn(&Plan<'_>, SearchOrder, &Options, Budget<'_>) -> Result<Settled, VerifyError>;

fn attempt<E: Entry>(
    plan: &Plan<'_>,
    order: SearchOrder,
    options: &Options,
    budget: Budget<'_>,
) -> Result<Settled, VerifyError> {
    let mut findings = team::search::<E>(plan, order, options, budget);
    let needed = findings.path.as_ref().map_or(0, |path| path.len().saturating_mul(BYTES_PER_FIRING));
    if options.max_memory.is_some_and(|limit| needed > limit) {
        return Err(VerifyError::TraceTooLarge);
    }
    let trace = match findings.path.as_ref().map(|path| trace::concretise::<E>(plan, path, budget.deadline)) {
        None => None,
        Some(Ok(trace)) => Some(trace),
        Some(Err(Failure::Error(error))) => return Err(error),
        Some(Err(Failure::Expired)) => {
            findings.halt = Some(Halt::Limit(Reason::TraceTimeout));
            None
        }
    };
    Ok(Settled { findings, trace })
}
