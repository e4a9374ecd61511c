//! Checks the proofs of engines, and the checker itself: it must not accept a proof for a case that has a witness.

use tapn_engine::net::{Endpoint, Interval, PlaceId};
use tapn_engine::query::{Comparison, Predicate};

use super::answer::Ending;
use super::fault::{FaultKind, Objection};
use super::panics::catching;
use crate::Case;
use crate::cross_check::engines::Explorer;
use crate::cross_check::generate::{Dice, Draft};
use crate::judges::oracle::Question;
use crate::judges::proof::{Proof, Rejection};

pub(super) const CHECKER: &str = "the proof checker";
/// A proof of so many markings comes from a search that the explorer cannot follow.
const LARGE: usize = 10_000;
/// How many changed cases are tried, and the explorer's steps for each.
const FORGERIES: (usize, u64) = (4, 1500);

/// The proofs of one case that have passed. Many settings write the same one.
#[derive(Default)]
pub(super) struct Proofs(Vec<Vec<u8>>);

impl Proofs {
    pub fn count(&self) -> u64 {
        self.0.len() as u64
    }

    pub fn has_large(&self) -> bool {
        self.0.iter().any(|bytes| Proof::read(bytes).is_ok_and(|proof| proof.markings() >= LARGE))
    }

    /// Objects unless `bytes` prove that `case` has no witness, or with `divergent` none in which time passes every bound.
    /// Returns the k that they are limited to, if any.
    pub fn check(&mut self, case: &Case, bytes: Vec<u8>, divergent: bool) -> Result<Option<u32>, Objection> {
        let invalid = |words: String| Objection(FaultKind::InvalidProof, format!("its proof fails: {words}"));
        let proof = Proof::read(&bytes).map_err(|damage| invalid(damage.to_string()))?;
        if proof.claim.k.is_some_and(|k| k < case.k) || proof.claim.is_divergent() && !divergent {
            return Err(invalid("it claims too little".to_owned()));
        }
        let k = proof.claim.k;
        if !self.0.contains(&bytes) {
            catching(|| Ok(proof.check(&case.net, &case.query)))?.map_err(|gap| invalid(gap.to_string()))?;
            self.0.push(bytes);
        }
        Ok(k)
    }

    /// Holds each proof, as it is and tampered with, against changed cases in which the explorer finds a witness.
    /// Returns how many such pairs the checker has rejected.
    pub fn falsify(&self, case: &Case, dice: &mut Dice) -> Result<u64, Objection> {
        let proofs = self.0.iter().filter_map(|bytes| Some((bytes, Proof::read(bytes).ok()?)));
        let proofs = Vec::from_iter(proofs.filter(|(_, proof)| proof.markings() < LARGE));
        let mut rejected = 0;
        for _ in 0..if proofs.is_empty() { 0 } else { FORGERIES.0 } {
            let Some(changed) = change(case, dice) else { continue };
            let (explorer, mut witnesses) = (Explorer::with_budget(FORGERIES.1), [None; 2]);
            for (bytes, proof) in &proofs {
                let is_divergent = proof.claim.is_divergent();
                let has_witness = witnesses[usize::from(is_divergent)].get_or_insert_with(|| {
                    let answer = if is_divergent {
                        explorer.decide(&changed, Question::Divergent).into()
                    } else {
                        explorer.judge(&changed)
                    };
                    Ending::of(&answer, &changed) == Ending::Witness
                });
                if *has_witness {
                    for forged in [bytes.to_vec(), tamper(bytes, proof, dice)] {
                        let check = || {
                            Proof::read(&forged).map_err(Rejection::from)?.check(&changed.net, &changed.query)
                        };
                        if catching(|| Ok(check()))?.is_ok() {
                            return Err(Objection(
                                FaultKind::FalseProof,
                                "it accepts a proof for a changed case that has a witness".to_owned(),
                            ));
                        }
                    }
                    rejected += 1;
                }
            }
        }
        Ok(rejected)
    }
}

/// `case` with one small change that may give it a witness within its k.
fn change(case: &Case, dice: &mut Dice) -> Option<Case> {
    let (mut draft, mut query) = (Draft::from(&case.net), case.query.clone());
    let place = dice.index(draft.places.len().max(1));
    let (own, transitions) = (draft.places.get_mut(place)?, draft.transitions.len());
    let transition = draft.transitions.get_mut(dice.index(transitions.max(1)))?;
    let arc = dice.index(transition.inputs.len().max(1));
    let widen = |end: Endpoint, step: i32| {
        Endpoint::closed(end.value.saturating_add_signed(if end.strict { 0 } else { step }))
    };
    match dice.range(0..=11) {
        0 => own.invariant = own.invariant.map(|end| widen(end, 1)).or(Some(Endpoint::closed(1))),
        1 => (own.invariant, transition.urgent) = (None, false),
        2 => transition.inputs.get_mut(arc).map(|arc| arc.guard.lower = widen(arc.guard.lower, -1))?,
        3 => transition
            .inputs
            .get_mut(arc)
            .map(|arc| arc.guard.upper = arc.guard.upper.map(|end| widen(end, 1)))?,
        4 => transition.inputs.get_mut(arc).map(|arc| arc.guard = Interval::closed(1, 1))?,
        5 => transition.inhibitors.pop().map_or_else(|| transition.inhibitors.push((place, 1)), drop),
        6 => _ = transition.gives(place),
        7 => draft.inputs().for_each(|arc| arc.guard.lower = widen(arc.guard.lower, -1)),
        8 => draft.inputs().for_each(|arc| arc.guard.upper = arc.guard.upper.map(|end| widen(end, 1))),
        _ => {
            let tokens = Predicate::tokens(
                PlaceId::new(place),
                dice.pick(&[Comparison::Eq, Comparison::Ge]),
                dice.range(0..=2).into(),
            );
            let more = if dice.chance(25) { Predicate::Deadlock } else { tokens };
            query.predicate = match query.quantifier.is_existential() {
                true => Predicate::Or(vec![query.predicate, more]),
                false => Predicate::And(vec![query.predicate, !more]),
            };
        }
    }
    Some(Case::new(draft.build()?, query, case.k))
}

/// `bytes` without one marking, or with one number of it changed, under a checksum that matches. Most numbers are bounds.
fn tamper(bytes: &[u8], proof: &Proof<'_>, dice: &mut Dice) -> Vec<u8> {
    let mut forged = bytes[..bytes.len() - 4].to_vec();
    let marking = dice.index(proof.markings().max(1));
    if let Some(&[start, end]) = proof.offsets.get(marking..marking + 2) {
        if dice.chance(40) {
            forged.drain(start..end);
        } else {
            let byte = &mut forged[start + 1 + dice.index(end - start - 1)];
            *byte = if *byte == 0 { 2 } else { byte.wrapping_add_signed(dice.pick(&[-1, -4, 1, 4])) };
        }
    }
    forged.extend(crc32fast::hash(&forged).to_le_bytes());
    forged
}
