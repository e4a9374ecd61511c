//! Queries about whole runs and about enabled transitions, and nets in which runs have to move on.

use tapn_engine::Verdict;
use tapn_engine::net::{Endpoint, Interval, Net, TransitionId};
use tapn_engine::query::{Predicate, Quantifier, Query};

use super::draft::{Draft, Input};
use super::parts::Parts;
use super::query::Queries;
use super::{FIRST_LOOK, Feature, opposite};
use crate::judges::oracle::{Question, decide};

/// How many targets are tried for one that every run comes to.
const TARGETS: u32 = 4;

/// Gives most places an invariant that ends with one of their guards. Without those, a run may wait for
/// ever at the start, and that settles every query.
pub(super) fn hurry(parts: &mut Parts) {
    if parts.features.contains(Feature::OpenBounds) && parts.uses(Feature::Invariants, 8) {
        return drift(parts);
    }
    // Unless the query has `is-fireable`, which waiting can change.
    if parts.uses(Feature::Fireable, 50) {
        return;
    }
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
    if parts.uses(Feature::Invariants, 25) {
        shortcut(parts);
    }
}

/// Replaces the net by two tokens that are renewed in turn, one a little faster than the other. Time
/// diverges, yet their ages never repeat.
fn drift(parts: &mut Parts) {
    let (period, net) = (parts.dice.range(1..=2), &mut parts.draft);
    *net = Draft::default();
    let [slow, fast, first, second, third, goal] = [1, 1, 1, 0, 0, 0].map(|tokens| net.place(tokens));
    net.places[slow].invariant = Some(Endpoint::closed(period));
    net.places[fast].invariant = Some(Endpoint::open(period));
    net.transition().takes(first, Interval::ANY).takes(fast, Interval::ANY).gives(fast).gives(second);
    net.transition()
        .takes(second, Interval::ANY)
        .takes(slow, Interval::at_least(period))
        .gives(slow)
        .gives(third);
    net.transition().takes(third, Interval::ANY).gives(first);
    net.transition().takes(third, Interval::at_least(period)).gives(goal);
}

/// Gives a first step a twin that takes two firings and no time, so that the longest run is not the slowest.
fn shortcut(parts: &mut Parts) {
    let Draft { places, transitions } = &parts.draft;
    let is_ready = |arc: &Input| arc.target.is_none() && places[arc.place].tokens >= arc.weight;
    let first = transitions.iter().find(|step| !step.inputs.is_empty() && step.inputs.iter().all(is_ready));
    let Some(mut twin) = first.cloned() else { return };
    let between = parts.draft.place(0);
    parts.draft.places[between].invariant = Some(Endpoint::closed(0));
    twin.inputs.iter_mut().for_each(|arc| arc.guard = Interval::closed(0, 0));
    let outputs = std::mem::replace(&mut twin.outputs, vec![(between, 1)]);
    parts.draft.transitions.push(twin);
    parts.draft.transition().takes(between, Interval::ANY).outputs = outputs;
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
