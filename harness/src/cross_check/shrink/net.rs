//! Steps that take nodes, arcs and tokens from a net.

use tapn_engine::net::{Interval, PlaceId};
use tapn_engine::query::Expression;

use super::{Sketch, lower};
use crate::cross_check::generate::{Draft, Features, conform, replace_places};

/// Without all transitions, half of them, a quarter, and so on down to one.
pub(super) fn fewer_transitions(sketch: &Sketch) -> Vec<Sketch> {
    let count = sketch.net.transitions.len();
    let lengths =
        std::iter::successors(Some(count), |length| Some(length / 2)).take_while(|&length| length > 0);
    let runs =
        lengths.flat_map(|length| (0..count).step_by(length).map(move |at| at..count.min(at + length)));
    runs.map(|run| sketch.with(|sketch| drop(sketch.net.transitions.drain(run)))).collect()
}

/// Without all places that have no arcs, then without each place.
pub(super) fn fewer_places(sketch: &Sketch) -> Vec<Sketch> {
    let places = 0..sketch.net.places.len();
    let mut unused = Vec::from_iter(places.clone());
    sketch.net.clone().arc_ends().for_each(|end| unused.retain(|place| place != end));
    let mut sketches = vec![sketch.with_same_room(|sketch| {
        unused.iter().rev().for_each(|&place| remove_place(sketch, place, None));
    })];
    for place in places {
        sketches.push(sketch.with_same_room(|sketch| remove_place(sketch, place, None)));
        sketches.push(sketch.with(|sketch| remove_place(sketch, place, None)));
    }
    sketches
}

pub(super) fn fewer_features(sketch: &Sketch) -> Vec<Sketch> {
    let without = |feature| sketch.with(|sketch| conform(&mut sketch.net, Features::ALL.without(feature)));
    Features::UNCOLOURED.iter().map(without).collect()
}

/// With a place of its own for an inhibitor arc, or as the input of a transition that has none. A
/// feature less is worth a place more, since more engines then read the case.
pub(super) fn plainer_arcs(sketch: &Sketch) -> Vec<Sketch> {
    let mut sketches = Vec::new();
    for (index, transition) in sketch.net.transitions.iter().enumerate() {
        for (arc, &(place, _)) in transition.inhibitors.iter().enumerate() {
            sketches.push(sketch.with_same_room(|Sketch { net, .. }| {
                net.transitions[index].inhibitors[arc].0 = net.place(net.places[place].tokens);
            }));
        }
        sketches.push(sketch.with_same_room(|Sketch { net, .. }| {
            let source = net.place(1);
            net.transitions[index].takes(source, Interval::ANY).gives(source);
        }));
    }
    sketches
}

/// Without a transition that only leads up to the fault: it has fired already, or the places on
/// its two sides are one. Then with any two places as one.
pub(super) fn shortcuts(sketch: &Sketch) -> Vec<Sketch> {
    let mut sketches = Vec::new();
    for (index, transition) in sketch.net.transitions.iter().enumerate() {
        let carried = transition.inputs.iter().filter_map(|arc| Some((arc.target?, arc.weight)));
        let given = Vec::from_iter(carried.chain(transition.outputs.iter().copied()));
        let without = sketch.with(|sketch| drop(sketch.net.transitions.remove(index)));
        sketches.push(without.with(|Sketch { net, .. }| {
            for arc in &transition.inputs {
                net.places[arc.place].tokens = net.places[arc.place].tokens.saturating_sub(arc.weight);
            }
            for &(place, weight) in &given {
                net.places[place].tokens = net.places[place].tokens.saturating_add(weight);
            }
        }));
        for from in transition.inputs.iter().map(|arc| arc.place) {
            for to in given.iter().map(|&(to, _)| to).filter(|&to| to != from) {
                sketches.push(without.with(|sketch| remove_place(sketch, from, Some(to))));
            }
        }
    }
    // Pairs are many, and a net that is still large has better steps left.
    if let places @ ..=6 = sketch.net.places.len() {
        let pairs = (0..places).flat_map(|place| (0..place).map(move |heir| (place, heir)));
        sketches
            .extend(pairs.map(|(place, heir)| sketch.with(|sketch| remove_place(sketch, place, Some(heir)))));
    }
    sketches
}

pub(super) fn fewer_arcs(sketch: &Sketch) -> Vec<Sketch> {
    let mut sketches = Vec::new();
    for (index, transition) in sketch.net.transitions.iter().enumerate() {
        for arc in 0..transition.inputs.len() {
            sketches.push(sketch.with(|sketch| _ = sketch.net.transitions[index].inputs.remove(arc)));
            sketches.push(sketch.with(|sketch| sketch.net.transitions[index].inputs[arc].target = None));
        }
        for arc in 0..transition.outputs.len() {
            sketches.push(sketch.with(|sketch| _ = sketch.net.transitions[index].outputs.remove(arc)));
        }
        for arc in 0..transition.inhibitors.len() {
            sketches.push(sketch.with(|sketch| _ = sketch.net.transitions[index].inhibitors.remove(arc)));
        }
    }
    sketches
}

/// With fewer tokens in a place, or on an arc.
pub(super) fn fewer_tokens(sketch: &Sketch) -> Vec<Sketch> {
    let mut sketches = Vec::new();
    for (index, place) in sketch.net.places.iter().enumerate() {
        for tokens in lower(0, place.tokens) {
            sketches.push(sketch.with_same_room(|sketch| sketch.net.places[index].tokens = tokens));
            sketches.push(sketch.with(|sketch| sketch.net.places[index].tokens = tokens));
        }
    }
    for (index, &mut weight) in weights(&mut sketch.net.clone()).enumerate() {
        sketches.extend(lower(1, weight).map(|weight| {
            sketch.with(|sketch| weights(&mut sketch.net).skip(index).take(1).for_each(|old| *old = weight))
        }));
    }
    sketches
}

pub(super) fn smaller_bounds(sketch: &Sketch) -> Vec<Sketch> {
    let tokens = sketch.net.places.iter().map(|place| place.tokens).sum();
    lower(tokens, sketch.k).map(|k| sketch.with(|sketch| sketch.k = k)).collect()
}

/// The weight of every arc.
pub(super) fn weights(net: &mut Draft) -> impl Iterator<Item = &mut u32> {
    net.transitions.iter_mut().flat_map(|transition| {
        let others = transition.outputs.iter_mut().chain(&mut transition.inhibitors);
        transition.inputs.iter_mut().map(|arc| &mut arc.weight).chain(others.map(|(_, weight)| weight))
    })
}

/// The `heir` gets the tokens, the arcs and the mentions of `place`. Without one the arcs go, and
/// the query reads the initial tokens instead.
fn remove_place(Sketch { net, query, .. }: &mut Sketch, place: usize, heir: Option<usize>) {
    let tokens = net.places[place].tokens;
    if let Some(heir) = heir {
        let invariant = net.places[place].invariant;
        let heir = &mut net.places[heir];
        (heir.tokens, heir.invariant) = (heir.tokens.saturating_add(tokens), heir.invariant.or(invariant));
    } else {
        for transition in &mut net.transitions {
            transition.inputs.retain(|arc| arc.place != place);
            transition.inputs.iter_mut().for_each(|arc| arc.target = arc.target.filter(|&to| to != place));
            transition.outputs.retain(|&(to, _)| to != place);
            transition.inhibitors.retain(|&(from, _)| from != place);
        }
    }
    net.places.remove(place);
    let moved =
        |old: usize| if old == place { heir } else { Some(old) }.map(|at| at - usize::from(at > place));
    net.arc_ends().for_each(|end| *end = moved(*end).unwrap_or(*end));
    replace_places(&mut query.predicate, &|old| match moved(old) {
        Some(new) => Expression::Tokens(PlaceId::new(new)),
        None => Expression::Constant(tokens.into()),
    });
}
