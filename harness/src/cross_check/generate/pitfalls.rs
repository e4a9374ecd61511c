//! Shapes of net on which timed verifiers have gone wrong, and random variations of them.

use tapn_engine::net::{Endpoint, Interval};

use super::draft::Draft;
use super::parts::Parts;
use super::{Feature, methods};

const ANY: Interval = Interval::ANY;
const FIRST_UNIT: Interval = Interval { lower: Endpoint::open(0), upper: Some(Endpoint::open(1)) };

/// Each shape is given the places `a` and `b` with a token each, and the empty `c`, `d` and `goal`.
type Shape = fn(&mut Draft, [usize; 5]);

const SHAPES: &[Shape] = &[
    // An invariant on a place without arcs stops time.
    |net, [a, b, _, _, goal]| {
        net.places[a].invariant = Some(Endpoint::closed(2));
        net.transition().takes(b, Interval::at_least(3)).gives(goal);
    },
    // (0,inf) is not [0,inf).
    |net, [a, b, _, _, goal]| {
        let positive = Interval { lower: Endpoint::open(0), upper: None };
        net.transition().takes(a, positive).takes(b, Interval::closed(0, 0)).gives(goal);
    },
    // A firing loses several tokens.
    |net, [a, b, c, _, _]| {
        net.places[c].tokens = 1;
        net.transition().takes(a, ANY).takes(b, ANY);
    },
    // A later zone covers one that is still waiting, and only the larger leads on.
    |net, [a, _, c, d, goal]| {
        net.transition().moves(a, Interval::closed(2, 3), c);
        net.transition().moves(a, Interval::closed(0, 3), c);
        net.transition().takes(c, Interval::closed(0, 1)).gives(d);
        net.transition().takes(d, ANY).gives(goal);
    },
    // The covering marking has no room left to fire.
    |net, [a, _, c, junk, goal]| {
        net.transition().takes(a, ANY).gives(c).gives(junk);
        net.transition().takes(a, ANY).gives(c);
        net.transition().takes(c, ANY).gives(goal).gives(a);
    },
    // Inhibitors with a weight, and from an empty place.
    |net, [a, b, c, _, goal]| net.transition().takes(a, ANY).gives(goal).inhibitors = vec![(b, 2), (c, 1)],
    // Transitions without inputs, without arcs, and with only an inhibitor.
    |net, [_, _, c, _, _]| _ = net.transition().gives(c),
    |net, _| _ = net.transition(),
    |net, [a, _, _, _, _]| {
        net.transition().inhibitors.push((a, 1));
        net.transition().takes(a, Interval::closed(1, 2));
    },
    // The invariant of the last marking decides when an earlier step must happen.
    |net, [a, b, c, d, _]| {
        net.places[d].invariant = Some(Endpoint::closed(1));
        net.transition().takes(a, ANY).gives(c);
        net.transition().takes(b, Interval::closed(5, 5)).moves(c, ANY, d);
    },
    // Of three tokens of different ages two leave, and the survivor's age is tested.
    |net, [a, b, c, d, goal]| {
        net.places[c].tokens = 1;
        net.transition().takes(a, Interval::closed(1, 1)).gives(c);
        net.transition().takes(b, Interval::closed(2, 2)).gives(c);
        net.transition().takes(c, Interval::closed(0, 0)).takes(c, Interval::closed(2, 2)).gives(d);
        net.transition().takes(d, ANY).takes(c, Interval::closed(3, 3)).gives(goal);
    },
    // Delays that need ever finer fractions.
    |net, [a, b, c, d, goal]| {
        net.transition().moves(a, FIRST_UNIT, c).gives(d);
        net.transition().moves(c, FIRST_UNIT, a).takes(d, FIRST_UNIT).gives(goal);
        net.transition().takes(b, FIRST_UNIT).takes(goal, FIRST_UNIT).gives(b);
    },
    // Equally old tokens under different constants: extrapolation leaves a zone that is not closed.
    |net, [a, b, c, d, goal]| {
        net.transition().moves(b, Interval::at_least(5), c);
        net.transition().takes(a, Interval::closed(0, 2)).takes(c, ANY).gives(goal);
        net.transition().takes(a, Interval::at_least(2)).takes(c, Interval::closed(5, 5)).gives(d);
    },
    // A long run on which no placement comes twice.
    |net, [_, _, c, d, _]| {
        net.places[c].tokens = 70;
        net.transition().takes(c, ANY).gives(d);
    },
    // Two zones whose union lacks one point, and only that point leads on.
    |net, [a, b, c, _, goal]| {
        let before = Interval { lower: Endpoint::closed(0), upper: Some(Endpoint::open(1)) };
        let after = Interval { lower: Endpoint::open(1), upper: Some(Endpoint::closed(2)) };
        net.transition().takes(a, before).gives(c);
        net.transition().takes(a, after).gives(c);
        net.transition().takes(b, Interval::closed(3, 3)).takes(c, Interval::closed(2, 2)).gives(goal);
    },
    // A deadlock that only fractional ages reach.
    |net, [a, b, c, _, _]| {
        net.places[a].invariant = Some(Endpoint::closed(1));
        net.places[b].invariant = Some(Endpoint::closed(1));
        net.transition().takes(a, Interval::closed(0, 1)).gives(c);
        for age in [0, 1] {
            net.transition()
                .takes(b, Interval::closed(1, 1))
                .takes(c, Interval::closed(age, age))
                .gives(a)
                .gives(b);
        }
    },
];

/// Builds one shape, and changes a few things in it. Now and then it builds a queue instead.
pub(super) fn build(parts: &mut Parts) {
    if parts.dice.chance(25) {
        return methods::queue(parts);
    }
    let places = [1, 1, 0, 0, 0].map(|tokens| parts.draft.place(tokens));
    parts.dice.pick(SHAPES)(&mut parts.draft, places);
    if parts.uses(Feature::ManyTokens, 3) {
        word_of_tokens(parts);
    }
    if parts.uses(Feature::Deadlock, 85) {
        refill(parts, places);
    }
    for _ in 0..parts.dice.range(0..=3) {
        match parts.dice.range(0..=3) {
            0 => parts.add_transitions(1, 1),
            1 => {
                let place = parts.any_place();
                parts.draft.places[place].tokens ^= 1;
            }
            2 => {
                let (skipped, guard) = (parts.dice.index(4), parts.guard());
                parts.draft.inputs().skip(skipped).take(1).for_each(|arc| arc.guard = guard);
            }
            _ => {
                let skipped = parts.dice.index(8);
                parts.draft.ends().skip(skipped).take(1).for_each(|end| end.strict ^= true);
            }
        }
    }
    parts.growth = true;
}

/// Adds a transition that has only an inhibitor arc before it, and that gives a token to a place that
/// has run empty. Where nothing else can fire, it alone stands between the net and a deadlock.
fn refill(parts: &mut Parts, [a, b, c, ..]: [usize; 5]) {
    if parts.features.contains(Feature::Inhibitors) {
        let place = parts.dice.pick(&[a, a, b, c]);
        parts.draft.transition().gives(place).inhibitors.push((place, 1));
        // A token that stayed would mostly make a real deadlock, which hides a false one.
        if parts.dice.chance(70) {
            let guard = parts.guard();
            parts.draft.transition().takes(place, guard);
        }
    }
}

/// Adds a place with about as many tokens as a machine word has bits, or a byte has values. One
/// transition, which fires once, takes from it; the largest piles are untimed.
pub(super) fn word_of_tokens(parts: &mut Parts) {
    let tokens = parts.dice.pick(&[32, 32, 32, 64, 256]) + parts.dice.range(0..=2) - 1;
    let guard = if tokens > 100 { ANY } else { parts.guard() };
    let (target, pile, once) = (parts.any_place(), parts.draft.place(tokens), parts.draft.place(1));
    parts.draft.transition().takes(once, ANY).takes(pile, guard).gives(target);
}
