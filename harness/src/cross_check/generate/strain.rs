//! Nets that are small enough for the explorer, yet reach what an engine keeps for large ones.

use tapn_engine::net::{Endpoint, Interval};

use super::Feature;
use super::draft::Transition;
use super::parts::Parts;

/// One process leaves 8 to 11 tokens of different ages in places of their own, and then collects
/// some under guards close to their ages. Zones are wide, and markings few. Returns the tokens left.
pub(super) fn convoy(parts: &mut Parts) -> u32 {
    let length = parts.dice.pick(&[8, 8, 9, 9, 10, 11]);
    let loose = [parts.dice.range(0..=length), parts.dice.range(length / 2..=2 * length)];
    let mut state = parts.draft.place(1);
    let mut left = Vec::new();
    for born in 0..length {
        let mut guard = Interval::closed(1, 1);
        if loose.contains(&born) {
            guard = window(parts, 1);
        }
        let (next, place) = (parts.draft.place(0), parts.draft.place(0));
        parts.draft.transition().takes(state, guard).gives(next).gives(place);
        force(parts, state, guard, 100);
        left.push((place, length - born - 1));
        state = next;
    }
    parts.dice.shuffle(&mut left);
    // The first steps take a token each, and the last takes all the others, so that every age matters.
    let steps = parts.dice.range(1..=3);
    for step in 1..=steps {
        let (next, pause) = (parts.draft.place(0), window(parts, 1));
        let mut transition = Transition::default();
        transition.takes(state, pause).gives(next);
        for (position, (place, age)) in
            left.split_off(if step == steps { 0 } else { left.len() - 1 }).into_iter().enumerate()
        {
            let wide = Interval::closed((age + step).saturating_sub(2), age + step + 2);
            transition.takes(place, if position < 2 { window(parts, age + step) } else { wide });
        }
        parts.draft.transitions.push(transition);
        force(parts, state, pause, 60);
        state = next;
    }
    length
}

/// Tokens circle with periods of their own, so that many zones share their token counts and none
/// covers another. A last transition asks whether certain ages ever meet.
pub(super) fn orbits(parts: &mut Parts) {
    let (mut meeting, forced) = (Transition::default(), parts.dice.pick(&[0, 50, 100]));
    for orbit in 0..parts.dice.pick(&[2, 3, 3, 3]) {
        let (first, states) = (parts.draft.places.len(), parts.dice.pick(&[1, 1, 2, 2, 3]));
        for state in 0..states {
            let (place, period) = (parts.draft.place(u32::from(state == 0)), parts.dice.range(2..=5));
            let guard =
                if parts.dice.chance(20) { window(parts, period) } else { Interval::closed(period, period) };
            parts.draft.transition().takes(place, guard).gives(first + (state + 1) % states);
            force(parts, place, guard, forced);
            if state == 0 && (orbit < 2 || parts.dice.chance(70)) {
                let age = parts.dice.range(1..=period);
                meeting.takes(place, window(parts, age));
            }
        }
    }
    meeting.gives(parts.draft.place(0));
    parts.draft.transitions.push(meeting);
    if parts.dice.chance(40) {
        parts.growth = true;
        let (extra, step, guard) = (parts.draft.place(0), parts.dice.index(2), parts.guard());
        let mut twin = parts.draft.transitions[step].clone();
        twin.gives(extra);
        if let Some(meeting) = parts.draft.transitions.last_mut() {
            meeting.takes(extra, guard);
        }
        parts.draft.transitions.push(twin);
    }
    if parts.uses(Feature::Weights, 60) {
        pile(parts);
    }
    if parts.dice.chance(40) {
        bystanders(parts);
    }
}

/// Adds a place with more timed tokens than a summary of a marking would tell apart. Most are renewed once.
fn pile(parts: &mut Parts) {
    let renewed = parts.dice.range(7..=9);
    let (pile, once) = (parts.draft.place(renewed + 1), parts.draft.place(1));
    let age = parts.dice.range(1..=3);
    let guard = window(parts, age);
    let renewal = parts.draft.transition().takes(pile, guard).takes(once, Interval::ANY);
    renewal.inputs[0].weight = renewed;
    renewal.outputs.push((pile, renewed));
}

/// Adds empty timed places until there are about as many as a vector or a word has lanes.
fn bystanders(parts: &mut Parts) {
    let places = parts.dice.pick(&[16, 32, 32, 32, 64]) + parts.dice.range(0..=4) - 1;
    let mut idle = Transition::default();
    while parts.draft.places.len() < places as usize {
        let (place, guard) = (parts.draft.place(0), parts.guard());
        idle.takes(place, guard);
    }
    if !idle.inputs.is_empty() {
        idle.gives(0);
        parts.draft.transitions.push(idle);
    }
}

/// A step has a twin that leaves a token more, and a later step needs all the room below k.
/// Returns that room.
pub(super) fn squeeze(parts: &mut Parts) -> u32 {
    let [start, middle, junk, goal] = [1, 0, 0, 0].map(|tokens| parts.draft.place(tokens));
    let (entry, exit, room) = (parts.guard(), parts.guard(), parts.dice.range(1..=2));
    parts.draft.transition().takes(start, entry).gives(middle);
    parts.draft.transition().takes(start, entry).gives(middle).gives(junk);
    let last = parts.draft.transition().takes(middle, exit).gives(goal);
    last.outputs.extend((0..room).map(|more| (goal + 1 + more as usize, 1)));
    (0..room).for_each(|_| _ = parts.draft.place(0));
    if parts.dice.chance(60) {
        let (guard, target) = (parts.guard(), parts.any_place());
        parts.draft.transition().takes(junk, guard).takes(goal, Interval::ANY).gives(target);
    }
    parts.add_transitions(0, 2);
    room
}

/// A guard at most two units wide that holds `age`, which is at least 1, or only just misses it.
fn window(parts: &mut Parts, age: u32) -> Interval {
    let (below, above) = parts.dice.pick(&[(0, 0), (1, 0), (0, 1), (1, 1)]);
    let mut end = |value| Endpoint { value, strict: parts.uses(Feature::OpenBounds, 25) };
    Interval { lower: end(age - below), upper: Some(end(age + above)) }
}

/// Now and then keeps the token in `place` from outgrowing `guard`.
fn force(parts: &mut Parts, place: usize, guard: Interval, percent: u32) {
    if parts.uses(Feature::Invariants, percent) {
        parts.draft.places[place].invariant = guard.upper;
    }
}
