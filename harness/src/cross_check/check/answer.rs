//! What can be checked in an answer without a second opinion.

use tapn_engine::query::Quantifier;
use tapn_engine::{Trace, Verdict};

use super::fault::{FaultKind, Objection};
use super::panics::catching;
use crate::Case;
use crate::cross_check::engines::{Answer, Engine};
use crate::judges::oracle::replay;

/// How a search ended, whichever the quantifier. The better evidence comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Ending {
    Witness,
    /// No witness, and nothing was cut.
    Exhausted,
    /// No witness, and a firing was cut.
    Cut,
    GaveUp,
}

impl Ending {
    pub(super) fn of(answer: &Answer, case: &Case) -> Self {
        match (answer.verdict, case.query.quantifier) {
            (None, _) => Self::GaveUp,
            (Some(Verdict::Inconclusive), _) => Self::Cut,
            (Some(Verdict::Satisfied), Quantifier::EF) | (Some(Verdict::NotSatisfied), Quantifier::AG) => {
                Self::Witness
            }
            _ => Self::Exhausted,
        }
    }
}

/// The answer of `engine`, if it is consistent and its trace replays. `replayed` holds the traces of
/// this case that have passed, since many settings find the same one.
pub(super) fn ask(engine: &dyn Engine, case: &Case, replayed: &mut Vec<Trace>) -> Result<Answer, Objection> {
    let mut answer = catching(|| engine.answer(case))?;
    let inconsistent = |detail: &str| Err(Objection(FaultKind::Inconsistent, detail.to_owned()));
    let any_k = engine.abilities().any_k;
    let k = if any_k { u32::MAX } else { case.k };
    match (Ending::of(&answer, case), answer.trace.take()) {
        (Ending::Witness, _) if answer.proved => return inconsistent("it has both a witness and a proof"),
        _ if answer.max_tokens > Some(k) => return inconsistent("it reached more than k tokens"),
        (Ending::Exhausted, _) if answer.bound_exceeded && !(any_k && answer.proved) => {
            return inconsistent("it cut a firing and found no witness, yet is conclusive");
        }
        (Ending::Cut, _) if !answer.bound_exceeded => {
            return inconsistent("it is inconclusive, yet cut nothing");
        }
        (Ending::Witness, None) if engine.abilities().traces => {
            return Err(Objection(
                FaultKind::MissingTrace,
                "it found a witness but gave no trace".to_owned(),
            ));
        }
        (Ending::Witness, Some(trace)) if any_k || !replayed.contains(&trace) => {
            check_trace(&trace, case, k).map_err(|detail| Objection(FaultKind::InvalidTrace, detail))?;
            replayed.extend((!any_k).then_some(trace));
        }
        (Ending::Witness, _) | (_, None) => {}
        (_, Some(_)) => return inconsistent("it found no witness, yet gave a trace"),
    }
    Ok(answer)
}

fn check_trace(trace: &Trace, case: &Case, k: u32) -> Result<(), String> {
    let end = replay(&case.net, trace).map_err(|error| format!("its trace fails at {error}"))?;
    if end.max_tokens() > k {
        return Err(format!("its trace reaches {} tokens, but k is {k}", end.max_tokens()));
    }
    if !end.witnesses(&case.query) {
        return Err("its trace does not end in a witness".to_owned());
    }
    Ok(())
}
