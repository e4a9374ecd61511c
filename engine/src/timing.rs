//! How soon a goal can be reached, and by when it must be: a second search, with a stopwatch.

use crate::deadline::Deadline;
use crate::net::Net;
use crate::plan::Task;
use crate::query::{Goal, Quantifier, Query};
use crate::schedule::{MILLISECOND, Settled, settle, values_of_k};
use crate::{Inclusion, Options, Reason, Timing, TokenBound, VerifyError};

/// A k that rises is raised this many more times for a faster run, with this much work for each.
const RAISES: usize = 3;
const WORK_OF_A_RAISE: u64 = 200 * MILLISECOND;

/// The timing that goes with the `verdict`, if there is one. A fastest run takes the place of its trace.
pub(crate) fn time(
    net: &Net,
    query: &Query,
    options: &Options,
    deadline: Deadline,
    verdict: &mut Settled,
) -> Result<Option<Timing>, VerifyError> {
    let (goal, k) = (Goal::new(query), verdict.findings.statistics.k);
    let is_fixed = matches!(options.k, TokenBound::Fixed(_));
    match query.quantifier {
        Quantifier::EF | Quantifier::AG if verdict.has_witness => {
            let mut fastest = earliest(net, goal, options, k, deadline, u64::MAX)?;
            let ks = values_of_k(net, Task::Earliest(goal), options.k)?;
            for k in ks.into_iter().filter(|&larger| larger > k).take(RAISES) {
                if !(fastest.has_witness && fastest.findings.statistics.bound_exceeded) {
                    break;
                }
                match earliest(net, goal, options, k, deadline, WORK_OF_A_RAISE)? {
                    faster if faster.has_witness => fastest = faster,
                    _ => break,
                }
            }
            if fastest.has_witness {
                let (own, all) = (&fastest.findings.statistics, &mut verdict.findings.statistics);
                (all.k, all.bound_exceeded) = (own.k, own.bound_exceeded);
                all.max_tokens = all.max_tokens.max(own.max_tokens);
                verdict.trace = fastest.trace.take();
            }
            Ok(Some(timing(&fastest)))
        }
        Quantifier::AF if !verdict.has_witness && verdict.reason.is_none() && !options.divergent => {
            let k = if is_fixed { options.k } else { TokenBound::Auto };
            let options = Options { k, trace: false, ..options.clone() };
            Ok(Some(timing(&settle(net, Task::Latest(goal), &options, deadline, u64::MAX)?)))
        }
        _ => Ok(None),
    }
}

fn timing(settled: &Settled) -> Timing {
    let found = settled.findings.timing.filter(|_| settled.reason.is_none());
    found.unwrap_or(Timing::Unknown(settled.reason.unwrap_or(Reason::Undecided)))
}

/// Where a firing is cut, inclusion may have hidden the fastest run, so the search is repeated without it.
fn earliest(
    net: &Net,
    goal: Goal<'_>,
    options: &Options,
    k: u32,
    deadline: Deadline,
    work: u64,
) -> Result<Settled, VerifyError> {
    let mut options = Options { k: TokenBound::Fixed(k), ..options.clone() };
    let settled = settle(net, Task::Earliest(goal), &options, deadline, work)?;
    if !settled.findings.statistics.bound_exceeded || options.inclusion == Inclusion::Off {
        return Ok(settled);
    }
    options.inclusion = Inclusion::Off;
    settle(net, Task::Earliest(goal), &options, deadline, work)
}
