//! The engine's entry points.

use std::collections::BTreeSet;

use crate::deadline::Deadline;
use crate::net::Net;
use crate::plan::Task;
use crate::query::{Goal, Query};
use crate::schedule::{Settled, settle};
use crate::search::Findings;
use crate::timing::time;
use crate::{Options, Outcome, Reduction, Survey, Verdict, VerifyError};

/// Answers `query` for the markings of `net` that hold at most k tokens, or with
/// [`TokenBound::Any`](crate::TokenBound::Any) for all of them.
///
/// The verdict is inconclusive if no witness was found and either a firing was cut at k or a limit
/// was reached. With inclusion on, a net that passes k can hide a witness within k in that way.
pub fn verify(net: &Net, query: &Query, options: &Options) -> Result<Outcome, VerifyError> {
    let deadline = Deadline::after(options.timeout);
    let answer = |options: &Options| {
        outcome(net, query, options, deadline, settle(net, task_of(query), options, deadline, u64::MAX)?)
    };
    let may_recolour = net.colouring().is_some() && options.uses(Reduction::ColourSymmetry);
    match answer(options) {
        // A cycle that permutes colours closes only after the order of that permutation, which can be too many rounds.
        Err(VerifyError::TraceTooLarge) if may_recolour && query.quantifier.is_liveness() => {
            answer(&Options {
                disabled: [&options.disabled[..], &[Reduction::ColourSymmetry]].concat(),
                ..options.clone()
            })
        }
        answer => answer,
    }
}

pub(crate) fn task_of(query: &Query) -> Task<'_> {
    let goal = Goal::new(query);
    if query.quantifier.is_liveness() { Task::Maximal(goal) } else { Task::Find(goal) }
}

/// The answer to `query`, whose task is `settled`.
pub(crate) fn outcome(
    net: &Net,
    query: &Query,
    options: &Options,
    deadline: Deadline,
    mut settled: Settled,
) -> Result<Outcome, VerifyError> {
    let timing = if options.fastest { time(net, query, options, deadline, &mut settled)? } else { None };
    let Settled { has_witness, trace, reason, proof, findings, .. } = settled;
    let verdict = match reason {
        Some(_) => Verdict::Inconclusive,
        None if has_witness == query.quantifier.is_existential() => Verdict::Satisfied,
        None => Verdict::NotSatisfied,
    };
    Ok(Outcome { verdict, reason, trace, proof, timing, statistics: findings.statistics })
}

/// Finds whether `net` stays within k tokens, and if so the most that it and each place can hold.
pub fn survey(net: &Net, options: &Options) -> Result<Survey, VerifyError> {
    Ok(run(net, Task::Maxima, options)?.into_survey().0)
}

/// As [`survey`], with every vector of token counts that is reachable within k. Inclusion is not
/// used, as it would skip some.
pub fn placements(net: &Net, options: &Options) -> Result<(Survey, BTreeSet<Vec<u32>>), VerifyError> {
    Ok(run(net, Task::Placements, options)?.into_survey())
}

fn run(net: &Net, task: Task<'_>, options: &Options) -> Result<Settled, VerifyError> {
    settle(net, task, options, Deadline::after(options.timeout), u64::MAX)
}

impl Settled {
    pub(crate) fn into_survey(self) -> (Survey, BTreeSet<Vec<u32>>) {
        let Findings { statistics, place_maxima, placements, .. } = self.findings;
        (Survey { reason: self.reason, place_maxima, statistics }, placements)
    }
}
