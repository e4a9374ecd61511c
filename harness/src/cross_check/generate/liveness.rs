//! Queries about whole runs and about enabled transitions, and nets in which runs have to move on.

use tapn_engine::Verdict;
use tapn_engine::net::{Net, TransitionId};
use tapn_engine::query::{Predicate, Quantifier, Query};

use super::parts::Parts;
use super::query::Queries;
use super::{FIRST_LOOK, Feature, opposite};
use crate::judges::oracle::{Question, decide};

/// How many targets are tried for one that every run comes to.
const TARGETS: u32 = 4;

/// Gives most places an invariant that ends with one of their guards. Without those, a run may wait for
/// ever at the start, and that settles every query.
pub(super) fn hurry(parts: &mut Parts) {
    for place in 0..parts.draft.places.len() {
        let guards =
            Vec::from_iter(parts.draft.inputs().filter(|arc| arc.place == place).map(|arc| arc.guard));
        if !guards.is_empty()
            && parts.draft.places[place].invariant.is_none()
            && parts.uses(Feature::Invariants, 70)
        {
            let (guard, slack) = (parts.dice.pick(&guards), parts.dice.range(1..=2));
            parts.draft.places[place].invariant =
                guard.upper.or_else(|| Some(parts.end(guard.lower.value + slack)));
        }
    }
}

impl Queries<'_, '_, '_> {
    /// `AF` of some target, or `EG` of its opposite.
    pub(super) fn liveness(&mut self, net: &Net, k: u32) -> Query {
        let mut target = if self.dice.chance(30) { self.goal() } else { self.reachable_goal() };
        for _ in 0..if self.dice.chance(50) { TARGETS } else { 0 } {
            let query = Query::new(Quantifier::AF, target.clone());
            if decide(net, k, &query, Question::Verdict, FIRST_LOOK).verdict != Some(Verdict::NotSatisfied) {
                break;
            }
            let other = self.reachable_goal();
            target = if self.dice.chance(50) { Predicate::Or(vec![target, other]) } else { other };
        }
        let (quantifier, mut predicate) =
            match (self.features.contains(Feature::Always), self.features.contains(Feature::Negation)) {
                (true, false) => (Quantifier::AF, target),
                (true, true) => (Quantifier::AF, !opposite(target)),
                (false, false) => (Quantifier::EG, opposite(target)),
                (false, true) => (Quantifier::EG, !target),
            };
        if self.features.contains(Feature::Deadlock) {
            predicate = self.join(predicate, Predicate::Deadlock);
        }
        Query::new(quantifier, predicate)
    }

    /// `predicate`, joined with `is-fireable` of one or two of so many `transitions`.
    pub(super) fn with_fireable(&mut self, mut predicate: Predicate, transitions: usize) -> Predicate {
        for _ in 0..self.dice.range(1..=2).min(transitions as u32) {
            let atom = Predicate::Fireable(TransitionId::new(self.dice.index(transitions)));
            predicate = self.join(predicate, atom);
        }
        predicate
    }

    fn join(&mut self, predicate: Predicate, atom: Predicate) -> Predicate {
        let atom =
            if self.features.contains(Feature::Negation) && self.dice.chance(50) { !atom } else { atom };
        let is_spare = !predicate.mentions_deadlock();
        match self.dice.range(0..=4) {
            0 if is_spare => atom,
            0..=2 => Predicate::And(vec![predicate, atom]),
            _ => Predicate::Or(vec![predicate, atom]),
        }
    }
}
