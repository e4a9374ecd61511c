//! Which rules can enable or disable which, and which can be the key of a stubborn set.

use super::{Plan, Rule, Task};
use crate::net::PlaceId;
use crate::query::Dependence;
use crate::zone::Bound;

/// The rules at one place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Neighbours {
    pub producers: Vec<u32>,
    pub consumers: Vec<u32>,
    pub inhibited: Vec<u32>,
    /// Whether all its tokens are alike, whatever their past.
    pub is_ageless: bool,
}

#[derive(Debug)]
pub(crate) struct Conflicts {
    pub places: Vec<Neighbours>,
    /// For each rule, whether it can be a key.
    pub keys: Vec<bool>,
}

impl Conflicts {
    /// `None` if no rule can be a key.
    ///
    /// A key is enabled by counts alone, and no delay matters while it is. If the goal is a deadlock,
    /// that is all, for no witness leaves the key enabled. Otherwise the key may be fired ahead of a
    /// run that does without it. So it must keep the goal true, and lower a rank, lest that go on for ever.
    pub(crate) fn new(plan: &Plan<'_>, dependences: &[Dependence]) -> Option<Self> {
        let needs_deadlock = match plan.task {
            Task::Find(goal) if goal.reads_ages => goal.needs_deadlock().then_some(true)?,
            Task::Find(_) | Task::StayWithin => false,
            _ => return None,
        };
        let is_instant = |place: PlaceId| plan.place(place).invariant == Bound::ZERO;
        let stops_time = |rule: &Rule| rule.urgent || rule.takes.iter().any(|take| is_instant(take.place));
        let keeps_goal = |rule: &Rule| {
            rule.effects.iter().all(|&(place, change)| dependences[place.index()].tolerates(change))
        };
        let can_be_key = |rule: &Rule| {
            let is_sure = rule.is_unguarded || !plan.has_clocks && !needs_deadlock;
            is_sure && (!plan.has_clocks || stops_time(rule)) && (needs_deadlock || keeps_goal(rule))
        };
        let mut keys: Vec<_> =
            plan.rules.iter().map(|rule| can_be_key(rule) && plan.may_advance(rule)).collect();
        if keys.contains(&true) && (!needs_deadlock || plan.counts_total) {
            keys = ranked(plan, &keys);
        }
        if !keys.contains(&true) {
            return None;
        }
        let mut places = vec![Neighbours::default(); plan.places.len()];
        for (index, place) in places.iter_mut().enumerate() {
            let id = PlaceId::new(index);
            place.is_ageless = is_instant(id) || plan.place(id).constants.maximum().upper.is_none();
        }
        for (index, rule) in (0..).zip(plan.rules.iter()) {
            rule.targets().for_each(|place| places[place.index()].producers.push(index));
            rule.needs.iter().for_each(|(place, _)| places[place.index()].consumers.push(index));
            rule.inhibitors.iter().for_each(|(place, _)| places[place.index()].inhibited.push(index));
        }
        Some(Self { places, keys })
    }
}

/// Those `candidates` that lower the counts of some places, read in one lexicographic order. A
/// covering keeps those counts, so no endless sequence of coverings and such rules exists.
pub(crate) fn ranked(plan: &Plan<'_>, candidates: &[bool]) -> Vec<bool> {
    let (mut fillers, mut drainers) = (vec![0u32; plan.places.len()], vec![Vec::new(); plan.places.len()]);
    for (index, rule) in plan.rules.iter().enumerate().filter(|&(index, _)| candidates[index]) {
        for &(place, change) in &rule.effects {
            if change > 0 {
                fillers[place.index()] += 1;
            } else if !plan.place(place).surplus {
                drainers[place.index()].push(index);
            }
        }
    }
    let mut ranked = vec![false; candidates.len()];
    let mut unfilled: Vec<_> = (0..fillers.len()).filter(|&place| fillers[place] == 0).collect();
    while let Some(place) = unfilled.pop() {
        for &rule in &drainers[place] {
            if !std::mem::replace(&mut ranked[rule], true) {
                for (filled, _) in plan.rules[rule].effects.iter().filter(|&&(_, change)| change > 0) {
                    fillers[filled.index()] -= 1;
                    unfilled.extend((fillers[filled.index()] == 0).then_some(filled.index()));
                }
            }
        }
    }
    ranked
}
