//! A plain explorer in integer time, which checks the dense one.
//!
//! It repeats the semantics on purpose, with none of that explorer's economies: one entry for each
//! token, one cap on all ages, and delays of 1.

use std::collections::BTreeSet;

use tapn_engine::net::{Endpoint, InputArc, Net, PlaceId, Transition};

use super::exploration::{Exploration, Fates};

/// Places and ages, sorted.
type Marking = Vec<(PlaceId, u32)>;

/// The most tokens that it takes on.
const MAX_TOKENS: u32 = 12;

/// The placements of `net`, and whether it passes `k`. Deadlocks are left out, as some lie between
/// integers. `None` where integer time is not exact, which is with open bounds or fractional initial
/// ages, or if `budget` steps are not enough.
pub(crate) fn explore_integer_time(net: &Net, k: u32, mut budget: usize) -> Option<Exploration> {
    let guards = net.transitions().iter().flat_map(|transition| &transition.inputs).map(|arc| arc.guard);
    let invariants = net.places().iter().map(|place| place.invariant);
    let ends = guards.flat_map(|guard| [Some(guard.lower), guard.upper]).chain(invariants).flatten();
    let cap =
        ends.map(|end| (!end.strict).then_some(end.value)).try_fold(0, |cap, end| Some(end?.max(cap)))? + 1;
    if k.max(net.initial_tokens()) > MAX_TOKENS {
        return None;
    }
    let mut found = Exploration { complete: true, ..Exploration::default() };
    let mut seen = BTreeSet::new();
    let mut waiting = vec![initial_marking(net)?];
    while let Some(mut marking) = waiting.pop() {
        budget = budget.checked_sub(1)?;
        marking.sort_unstable();
        if seen.contains(&marking) {
            continue;
        }
        let mut placement = vec![0; net.places().len()];
        marking.iter().for_each(|(place, _)| placement[place.index()] += 1);
        found.record(&placement, Fates::default());
        let mut urgent = false;
        for transition in net.transitions() {
            if transition.inhibitors.iter().any(|arc| placement[arc.place.index()] >= arc.weight)
                || transition
                    .joint_inhibitors
                    .iter()
                    .any(|joint| super::tokens_of(joint, &placement) >= joint.weight)
            {
                continue;
            }
            let produced: u64 = transition.outputs.iter().map(|arc| u64::from(arc.weight)).sum();
            for mut next in take_inputs(net, transition, &marking, &mut budget)? {
                urgent |= transition.urgent;
                if next.len() as u64 + produced > k.into() {
                    found.bound_exceeded = true;
                    continue;
                }
                next.extend(
                    transition.outputs.iter().flat_map(|arc| (0..arc.weight).map(|_| (arc.place, 0))),
                );
                waiting.push(next);
            }
        }
        if !urgent && marking.iter().all(|&(place, age)| within(age + 1, net.place(place).invariant)) {
            waiting.push(marking.iter().map(|&(place, age)| (place, cap.min(age + 1))).collect());
        }
        seen.insert(marking);
    }
    Some(found)
}

fn initial_marking(net: &Net) -> Option<Marking> {
    let mut marking = Vec::new();
    for (index, place) in net.places().iter().enumerate() {
        for token in 0..place.tokens as usize {
            let age = place.ages.get(token).map_or(Some(0), |age| age.scaled(0))?;
            marking.push((PlaceId::new(index), age as u32));
        }
    }
    Some(marking)
}

/// What each choice of tokens leaves of `marking`, with the transported ones in their new places.
fn take_inputs(
    net: &Net,
    transition: &Transition,
    marking: &Marking,
    budget: &mut usize,
) -> Option<Vec<Marking>> {
    let can_start = |arc: &InputArc| marking.iter().any(|&token| fits(net, arc, token));
    if !transition.inputs.iter().all(can_start) {
        return Some(Vec::new());
    }
    let mut choices = vec![(marking.clone(), Marking::new())];
    for arc in &transition.inputs {
        for _ in 0..arc.weight.min(MAX_TOKENS + 1) {
            let mut extended = Vec::new();
            for (left, moved) in &choices {
                for (index, &token) in left.iter().enumerate() {
                    if fits(net, arc, token) && !left[..index].contains(&token) {
                        let (mut left, mut moved) = (left.clone(), moved.clone());
                        left.remove(index);
                        moved.extend(arc.target.map(|target| (target, token.1)));
                        extended.push((left, moved));
                    }
                }
            }
            *budget = budget.checked_sub(extended.len())?;
            choices = extended;
        }
    }
    Some(choices.into_iter().map(|(left, moved)| [left, moved].concat()).collect())
}

fn fits(net: &Net, arc: &InputArc, (place, age): (PlaceId, u32)) -> bool {
    place == arc.place
        && age >= arc.guard.lower.value
        && within(age, arc.guard.upper)
        && arc.target.is_none_or(|target| within(age, net.place(target).invariant))
}

fn within(age: u32, bound: Option<Endpoint>) -> bool {
    bound.is_none_or(|bound| age <= bound.value)
}
