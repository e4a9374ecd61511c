//! A net that the editor can hold, and that behaves as the given one.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

use super::WriteError;
use super::arcs::ends;
use crate::limits::MAX_TOKENS;
use crate::net::{Interval, Net, Transition};

/// `net` with its parallel arcs merged, and a loop on each transition that would be lost without one.
///
/// The editor drops a transition without arcs, and the discrete engine refuses one that moves no
/// token. Either may still stop time or avert a deadlock. The place of the loops starts with `prefix`.
pub(super) fn fit(net: &Net, prefix: &str, is_discrete: bool) -> Result<Net, WriteError> {
    let needs_loop = |transition: &Transition| {
        transition.inputs.is_empty()
            && transition.outputs.is_empty()
            && (is_discrete || transition.inhibitors.is_empty())
    };
    let mut fitted = Net::builder();
    for place in net.places() {
        fitted.place(&place.name).tokens(place.tokens).ages(place.ages.clone()).invariant(place.invariant);
    }
    let idle = net.transitions().iter().find(|transition| needs_loop(transition));
    let always = idle.map(|_| {
        let mut name = format!("{prefix}always");
        while net.find_place(&name).is_some() {
            name.push('_');
        }
        fitted.place(name).tokens(1).id()
    });
    for transition in net.transitions() {
        let transition = merged(transition);
        check_parallel_arcs(net, &transition)?;
        let mut copy = fitted.transition(&transition.name);
        copy.urgent(transition.urgent);
        for arc in &transition.inputs {
            match arc.target {
                Some(target) => copy.transport(arc.place, arc.guard, arc.weight, target),
                None => copy.input(arc.place, arc.guard, arc.weight),
            };
        }
        for arc in &transition.outputs {
            copy.output(arc.place, arc.weight);
        }
        for arc in &transition.inhibitors {
            copy.inhibitor(arc.place, arc.weight);
        }
        if let Some(always) = always.filter(|_| needs_loop(&transition)) {
            copy.input(always, Interval::ANY, 1).output(always, 1);
        }
    }
    // Merging keeps every rule of a net, so only the added place can break one.
    let transition = idle.map(|transition| transition.name.clone()).unwrap_or_default();
    fitted.build().map_err(|_| WriteError::IdleTransition { transition })
}

/// The transition with one arc for all those that differ only in weight.
pub(super) fn merged(transition: &Transition) -> Transition {
    let sum = |a: u32, b: u32| Some(a + b).filter(|&sum| sum <= MAX_TOKENS);
    let least = |a: u32, b: u32| Some(a.min(b));
    let Transition { name, urgent, inputs, outputs, inhibitors, joint_inhibitors } = transition;
    Transition {
        name: name.clone(),
        urgent: *urgent,
        inputs: merge(inputs, |arc| ((arc.place, arc.guard, arc.target), &mut arc.weight), sum),
        outputs: merge(outputs, |arc| (arc.place, &mut arc.weight), sum),
        inhibitors: merge(inhibitors, |arc| (arc.place, &mut arc.weight), least),
        joint_inhibitors: joint_inhibitors.clone(),
    }
}

/// `split` parts an arc's weight from the rest. Arcs whose weights do not `join` stay apart.
fn merge<A: Copy, K: Hash + Eq>(
    arcs: &[A],
    split: fn(&mut A) -> (K, &mut u32),
    join: fn(u32, u32) -> Option<u32>,
) -> Vec<A> {
    let (mut merged, mut first) = (Vec::new(), HashMap::new());
    for mut arc in arcs.iter().copied() {
        let (rest, &mut weight) = split(&mut arc);
        match first.entry(rest) {
            Entry::Vacant(entry) => {
                entry.insert(merged.len());
                merged.push(arc);
            }
            Entry::Occupied(entry) => {
                let (_, total) = split(&mut merged[*entry.get()]);
                match join(*total, weight) {
                    Some(joined) => *total = joined,
                    None => merged.push(arc),
                }
            }
        }
    }
    merged
}

fn check_parallel_arcs(net: &Net, transition: &Transition) -> Result<(), WriteError> {
    for mut places in <[_; 2]>::from(ends(transition)) {
        places.sort_unstable();
        if let Some(pair) = places.windows(2).find(|pair| pair[0] == pair[1]) {
            let place = net.place(pair[0]).name.clone();
            return Err(WriteError::ParallelArcs { place, transition: transition.name.clone() });
        }
    }
    Ok(())
}
