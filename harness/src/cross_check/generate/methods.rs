//! Nets on which summaries, blending and stubborn sets have work to do.

use tapn_engine::net::{Endpoint, Interval};

use super::Feature;
use super::draft::Transition;
use super::parts::Parts;

/// A process gives tokens in every round. Where they go, their number and their ages decide what
/// else can fire. Returns how many tokens k should allow beyond the initial ones.
pub(super) fn endless(parts: &mut Parts) -> u32 {
    let (places, tokens) = (parts.dice.range(2..=4), parts.dice.range(0..=2));
    parts.scatter(places, tokens);
    let (maker, pile, guard) = (parts.draft.place(1), parts.any_place(), parts.guard());
    if parts.uses(Feature::Invariants, 40) {
        parts.draft.places[maker].invariant = guard.upper.filter(|&end| end != Endpoint::open(0));
    }
    parts.draft.transition().takes(maker, guard).gives(maker).gives(pile);
    // One token at a time, so that some steps need more than a place keeps out of its summary.
    let mut state = parts.draft.place(1);
    for _ in 0..parts.dice.range(1..=3) {
        let (next, pause, age) = (parts.draft.place(0), parts.guard(), parts.guard());
        let mut step = Transition::default();
        step.takes(state, pause).gives(next);
        if parts.uses(Feature::Transport, 40) {
            step.moves(pile, age, parts.dice.index(places as usize));
        } else {
            step.takes(pile, age);
        }
        parts.restrain(&mut step);
        parts.draft.transitions.push(step);
        state = next;
    }
    parts.growth = true;
    parts.add_transitions(0, 2);
    if parts.dice.chance(25) {
        punctuate(parts, maker, pile);
        return 4;
    }
    parts.dice.range(1..=4)
}

/// Makes every guard one age, and lets the tokens in `pile` renew themselves beside the `maker`.
fn punctuate(parts: &mut Parts, maker: usize, pile: usize) {
    let period = parts.dice.range(3..=5);
    parts.draft.transition().takes(pile, Interval::closed(period, period)).gives(pile);
    parts.draft.places[pile].invariant = None;
    for arc in parts.draft.inputs().filter(|arc| arc.guard != Interval::ANY || arc.place == maker) {
        let age = arc.guard.upper.unwrap_or(arc.guard.lower).value.max(1);
        arc.guard = Interval::closed(age, age);
    }
}

/// A process leaves a token in one place at each tick, and then asks for two of them by their exact ages,
/// and for the second once more, in vain. A blend or a summary must keep every age.
pub(super) fn queue(parts: &mut Parts) {
    let (length, tick) = (parts.dice.range(3..=4), Interval::closed(1, 1));
    let [mut state, supply, pile, never] = [1, length, 0, 0].map(|tokens| parts.draft.place(tokens));
    // A guard that is never met keeps both halves of each clock.
    parts.draft.transition().takes(never, Interval::ANY).takes(pile, Interval::closed(9, 9)).gives(state);
    let invariant = parts.uses(Feature::Invariants, 80).then_some(Endpoint::closed(1));
    let mut advance = |parts: &mut Parts, mut step: Transition| {
        let next = parts.draft.place(0);
        parts.draft.places[state].invariant = invariant;
        step.takes(state, tick).gives(next);
        parts.draft.transitions.push(step);
        state = next;
        next
    };
    for _ in 0..length {
        let mut step = Transition::default();
        step.takes(supply, Interval::ANY).gives(pile);
        advance(parts, step);
    }
    // The oldest token may come last, when the others are in a summary already.
    let mut waited = 0;
    if parts.uses(Feature::Transport, 70) {
        let mut step = Transition::default();
        step.moves(parts.draft.place(1), Interval::ANY, pile);
        advance(parts, step);
        waited += 1;
    }
    let second = parts.dice.range(1..=length - 2);
    for (ticks, position) in (waited + 1..).zip([0, second, second]) {
        let mut step = Transition::default();
        step.takes(pile, Interval::closed(position + ticks, position + ticks));
        let next = advance(parts, step);
        // Only the older tokens keep this from stopping time.
        if position == 0 && parts.features.contains(Feature::Inhibitors) && parts.uses(Feature::Urgency, 100)
        {
            let escape = parts.draft.transition().takes(next, Interval::ANY);
            (escape.urgent, escape.inhibitors) = (true, vec![(pile, 1)]);
        }
    }
}

/// Chains of steps that are urgent or leave a place with the invariant `<= 0`. Now and then one
/// touches a common place or another chain, which is what makes their order matter.
pub(super) fn instants(parts: &mut Parts) {
    if parts.features.contains(Feature::Inhibitors) && parts.uses(Feature::Urgency, 75) {
        return if parts.dice.chance(50) { race(parts) } else { queue(parts) };
    }
    let tokens = parts.dice.range(0..=2);
    parts.scatter(2, tokens);
    for _ in 0..parts.dice.range(2..=3) {
        let first = parts.draft.place(1);
        let mut state = first;
        for _ in 0..parts.dice.range(1..=2) {
            let (next, mut step) = (parts.draft.place(0), Transition::default());
            step.takes(state, Interval::ANY).gives(next);
            if parts.uses(Feature::Invariants, 40) {
                parts.draft.places[state].invariant = Some(Endpoint::closed(0));
            } else {
                step.urgent = parts.uses(Feature::Urgency, 90);
            }
            touch(parts, &mut step, state);
            parts.draft.transitions.push(step);
            state = next;
        }
        if parts.dice.chance(50) {
            let guard = parts.guard();
            parts.draft.transition().takes(state, guard).gives(first);
        }
    }
    parts.add_transitions(0, 2);
}

/// Of two urgent steps, the first inhibits the second, and the second leaves a token that stops time.
/// So each order reaches something that the other does not.
fn race(parts: &mut Parts) {
    let [first, second, shield, fuse, late, goal] =
        [1, 1, 0, 0, 0, 0].map(|tokens| parts.draft.place(tokens));
    parts.draft.transition().takes(first, Interval::ANY).gives(shield).urgent = true;
    let inhibited = parts.draft.transition().takes(second, Interval::ANY).gives(fuse);
    (inhibited.urgent, inhibited.inhibitors) = (true, vec![(shield, 1), (late, 1)]);
    parts.draft.places[fuse].invariant = Some(Endpoint::closed(1));
    parts.draft.transition().takes(shield, Interval::at_least(2)).gives(late);
    // Only one order passes k, so a lost one shows whatever the query.
    let (source, ash) = (parts.dice.pick(&[fuse, late]), parts.draft.place(0));
    parts.draft.transition().takes(source, Interval::closed(1, 1)).gives(ash).gives(goal);
    parts.draft.transition().takes(late, Interval::ANY).takes(fuse, Interval::ANY).gives(goal);
}

fn touch(parts: &mut Parts, step: &mut Transition, own: usize) {
    let other = parts.dice.index(own);
    match parts.dice.range(0..=9) {
        0 => _ = step.takes(other, Interval::ANY).gives(parts.any_place()),
        1 => _ = step.takes(other, Interval::ANY).gives(other),
        2 if parts.uses(Feature::Inhibitors, 100) => step.inhibitors.push((other, 1)),
        3 => {
            parts.growth = true;
            step.gives(other);
        }
        _ => {}
    }
}
