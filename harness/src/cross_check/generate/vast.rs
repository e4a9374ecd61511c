//! Nets with 10^4 to 10^6 markings: far beyond the explorer, so that only a proof can vouch for an answer.

use tapn_engine::net::{Endpoint, Interval};

use super::Feature;
use super::parts::Parts;

/// The position of the place that the query asks about.
pub(super) const FLAG: usize = 0;
/// How many rings are timed.
const RINGS: usize = 3;

/// Timed rings that meet now and then, beside untimed ones that multiply their markings. A probe marks the flag if
/// two tokens that are born together differ in age, which they never do; now and then it asks for less.
pub(super) fn build(parts: &mut Parts) -> u32 {
    let (flag, lock) = (parts.draft.place(0), parts.draft.place(1));
    let rings = Vec::from_iter((0..RINGS).map(|ring| timed_ring(parts, 1 + u32::from(ring == 0))));
    for steps in rings.iter().filter(|_| parts.dice.chance(50)) {
        parts.draft.transitions[steps[1]].takes(lock, Interval::ANY);
        parts.draft.transitions[steps[2]].gives(lock);
    }
    let (mut placements, enough) = (1, parts.dice.pick(&[30, 30, 100]));
    while placements < enough {
        let (first, states) = (parts.draft.places.len(), parts.dice.range(2..=4) as usize);
        for state in 0..states {
            let place = parts.draft.place(u32::from(state == 0));
            parts.draft.transition().takes(place, Interval::ANY).gives(first + (state + 1) % states);
        }
        placements *= states;
    }

    let ([early, late], age) = ([0, 0].map(|_| parts.draft.place(0)), parts.dice.range(1..=3));
    parts.draft.transitions[rings[1][0]].gives(early).gives(late);
    parts.draft.transitions[rings[1][2]].takes(early, Interval::ANY).takes(late, Interval::ANY);
    let older = if parts.dice.chance(15) { age } else { age + 1 };
    parts
        .draft
        .transition()
        .takes(early, Interval::closed(0, age))
        .takes(late, Interval::at_least(older))
        .gives(flag);
    2
}

/// Returns the positions of its three steps.
fn timed_ring(parts: &mut Parts, tokens: u32) -> [usize; 3] {
    let first = parts.draft.places.len();
    [0, 1, 2].map(|state| {
        let (place, next) = (parts.draft.place(if state == 0 { tokens } else { 0 }), first + (state + 1) % 3);
        let lower = Endpoint { value: parts.dice.range(1..=3), strict: parts.uses(Feature::OpenBounds, 25) };
        let guard = Interval { lower, upper: Some(Endpoint::closed(lower.value + parts.dice.range(1..=3))) };
        parts.draft.places[place].invariant =
            guard.upper.filter(|_| state > 0 && parts.uses(Feature::Invariants, 70));
        if state == 0 && parts.uses(Feature::Transport, 40) {
            parts.draft.transition().moves(place, Interval { upper: None, ..guard }, next);
        } else {
            parts.draft.transition().takes(place, guard).gives(next);
        }
        parts.draft.transitions.len() - 1
    })
}
