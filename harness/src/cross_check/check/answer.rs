//! What can be checked in an answer without a second opinion.

use tapn_engine::{Decimal, Timing, Trace, Verdict};

use super::fault::{FaultKind, Objection};
use super::panics::catching;
use super::proofs::Proofs;
use crate::Case;
use crate::cross_check::engines::{Abilities, Answer, Engine};
use crate::judges::oracle::{WitnessError, check_witness};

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
        match answer.verdict {
            None => Self::GaveUp,
            Some(Verdict::Inconclusive) => Self::Cut,
            Some(verdict) if (verdict == Verdict::Satisfied) == case.query.quantifier.is_existential() => {
                Self::Witness
            }
            _ => Self::Exhausted,
        }
    }
}

/// The traces and proofs of a case that have passed, since many settings find the same one.
#[derive(Default)]
pub(super) struct Evidence {
    pub replayed: Vec<Trace>,
    pub proofs: Proofs,
}

/// The answer of `engine`, if it is consistent and its trace or its proof passes. The flag says whether it had one.
pub(super) fn ask(
    engine: &dyn Engine,
    case: &Case,
    Evidence { replayed, proofs }: &mut Evidence,
) -> Result<(Answer, bool), Objection> {
    let mut answer = catching(|| engine.answer(case))?;
    let inconsistent = |detail: &str| Err(Objection(FaultKind::Inconsistent, detail.to_owned()));
    let Abilities { any_k, divergent, lapses, .. } = engine.abilities();
    let k = if any_k || lapses { u32::MAX } else { case.k };
    let proved_k = answer.evidence.take().map(|bytes| proofs.check(case, bytes, divergent)).transpose()?;
    // A proof within k does not bear out an answer for any.
    let has_evidence = proved_k.is_some_and(|k| k.is_none() || !answer.proved) || answer.trace.is_some();
    match (Ending::of(&answer, case), answer.trace.take()) {
        (Ending::Witness, _) if answer.proved => return inconsistent("it has both a witness and a proof"),
        _ if answer.max_tokens > Some(case.k) && !any_k => {
            return inconsistent("it reached more than k tokens");
        }
        (Ending::Exhausted, _) if answer.bound_exceeded && !(any_k && answer.proved) => {
            return inconsistent("it cut a firing and found no witness, yet is conclusive");
        }
        (Ending::Cut, _) if !answer.bound_exceeded => {
            return inconsistent("it is inconclusive, yet cut nothing");
        }
        (Ending::Witness, None) if engine.abilities().traces && !answer.is_untraced => {
            return Err(Objection(
                FaultKind::MissingTrace,
                "it found a witness but gave no trace".to_owned(),
            ));
        }
        (Ending::Witness, Some(trace))
            if any_k || divergent || answer.timing.is_some() || !replayed.contains(&trace) =>
        {
            check_trace(&trace, case, k, divergent, answer.timing)
                .map_err(|detail| Objection(FaultKind::InvalidTrace, detail))?;
            replayed.extend((k == case.k && !replayed.contains(&trace)).then_some(trace));
        }
        (Ending::Witness, _) | (_, None) => {}
        (_, Some(_)) => return inconsistent("it found no witness, yet gave a trace"),
    }
    Ok((answer, has_evidence))
}

fn check_trace(
    trace: &Trace,
    case: &Case,
    k: u32,
    divergent: bool,
    timing: Option<Timing>,
) -> Result<(), String> {
    let end = check_witness(&case.net, trace, &case.query, divergent).map_err(|error| match error {
        WitnessError::Step(error) => format!("its trace fails at {error}"),
        WitnessError::LastMarking => "its trace does not end in a witness".to_owned(),
        other => format!("its trace is no witness: {other}"),
    })?;
    if end.max_tokens() > k {
        return Err(format!("its trace reaches {} tokens, but k is {k}", end.max_tokens()));
    }
    if k < u32::MAX && !end.filled().is_empty() {
        return Err("its loop leaves tokens behind, and so passes k".to_owned());
    }
    match (timing, end.duration()) {
        (Some(Timing::Earliest { time, attained }), Some(taken)) if !is_fastest(taken, time, attained) => {
            Err(format!("its trace takes {taken}, but the earliest time is {time}, attained: {attained}"))
        }
        _ => Ok(()),
    }
}

/// Whether `taken` is `earliest` if that is attained, and otherwise at most a hundredth more.
fn is_fastest(taken: Decimal, earliest: Decimal, attained: bool) -> bool {
    let digits = earliest.digits().max(2);
    let close = earliest.scaled(digits).map(|scaled| Decimal::new(scaled + 10u128.pow(digits - 2), digits));
    if attained { taken == earliest } else { taken > earliest && Some(taken) <= close }
}
