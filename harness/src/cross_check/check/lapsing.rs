//! Judges the token count of an engine that forgets the tokens which nothing can use.

use super::answer::Ending;
use super::fault::{FaultKind, Objection};
use crate::Case;
use crate::cross_check::engines::Answer;
use crate::judges::oracle::most_usable_tokens;
use crate::shared::lapsing::lapsing_places;

const BUDGET: u64 = 5000;

pub(super) fn weigh_count(
    Case { net, query, k, .. }: &Case,
    ending: Ending,
    answer: &Answer,
) -> Result<(), Objection> {
    let lapsing = lapsing_places(net, &query.predicate.places());
    let Some(most) = most_usable_tokens(net, &lapsing, *k, BUDGET) else { return Ok(()) };
    // The search for a maximal run stays in its goal.
    let saw_all = ending == Ending::Exhausted && !query.quantifier.is_liveness();
    let passes = most > u64::from(*k);
    if answer.bound_exceeded != passes && (answer.bound_exceeded || saw_all) {
        let detail = format!("the usable tokens pass k: {}, but {passes} according to the explorer", !passes);
        return Err(Objection(FaultKind::Boundedness, detail));
    }
    match answer.max_tokens.map(u64::from) {
        Some(seen) if seen > most || seen < most && saw_all && !answer.proved => Err(Objection(
            FaultKind::TokenMaximum,
            format!("the most usable tokens: {seen}, but {most} according to the explorer"),
        )),
        _ => Ok(()),
    }
}
