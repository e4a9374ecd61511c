//! Makes any draft a well-formed net within given features, so that profiles need not care.

use tapn_engine::Decimal;
use tapn_engine::net::{Endpoint, Interval};

use super::draft::{Draft, Transition};
use super::features::FEW_TOKENS;
use super::{Feature, Features};

/// Strips `draft` of what `features` lacks, and mends what a net may not have.
pub(crate) fn conform(draft: &mut Draft, features: Features) {
    let lacks = |feature| !features.contains(feature);
    if lacks(Feature::OpenBounds) {
        draft.ends().for_each(|end| end.strict = false);
    }
    let too_many =
        lacks(Feature::ManyTokens) && draft.places.iter().map(|place| place.tokens).sum::<u32>() > FEW_TOKENS;
    for place in &mut draft.places {
        place.invariant.take_if(|bound| lacks(Feature::Invariants) || *bound == Endpoint::open(0));
        if too_many {
            place.tokens = place.tokens.min(1);
        }
        place.ages.truncate(if lacks(Feature::InitialAges) { 0 } else { place.tokens as usize });
        if let Some(Endpoint { value, strict }) = place.invariant {
            place.ages.retain(|&age| age < Decimal::from(value) || age == Decimal::from(value) && !strict);
        }
    }
    draft.transitions.retain(|transition| !(lacks(Feature::EmptyPresets) && transition.inputs.is_empty()));
    for transition in &mut draft.transitions {
        strip_arcs(transition, features);
        let into_invariant = |target: usize| draft.places[target].invariant.is_some();
        transition.urgent &= !lacks(Feature::Urgency)
            && !transition.inputs.iter().filter_map(|arc| arc.target).any(into_invariant);
        for arc in &mut transition.inputs {
            if transition.urgent {
                arc.guard = Interval::ANY;
            } else if arc.guard.upper.is_some_and(|upper| upper.value <= arc.guard.lower.value) {
                arc.guard = Interval::closed(arc.guard.lower.value, arc.guard.lower.value);
            }
        }
    }
    // TAPAAL leaves out transitions without arcs, so a saved case must not depend on one.
    let deadlock = features.contains(Feature::Deadlock) || features.contains(Feature::Liveness);
    draft.transitions.retain(|transition| !(transition.has_no_arcs() && (deadlock || transition.urgent)));
}

fn strip_arcs(Transition { inputs, outputs, inhibitors, .. }: &mut Transition, features: Features) {
    if !features.contains(Feature::Transport) {
        outputs.extend(inputs.iter_mut().filter_map(|arc| Some((arc.target.take()?, arc.weight))));
    }
    if !features.contains(Feature::Inhibitors) {
        inhibitors.clear();
    }
    if !features.contains(Feature::Weights) {
        inputs.iter_mut().for_each(|arc| arc.weight = 1);
        outputs.iter_mut().chain(&mut *inhibitors).for_each(|(_, weight)| *weight = 1);
    }
    if !features.contains(Feature::ParallelArcs) {
        let (mut preset, mut postset) = (Vec::new(), Vec::new());
        inputs.retain(|arc| is_new(&mut preset, arc.place));
        inhibitors.retain(|&(place, _)| is_new(&mut preset, place));
        inputs
            .iter_mut()
            .for_each(|arc| arc.target = arc.target.filter(|&target| is_new(&mut postset, target)));
        outputs.retain(|&(place, _)| is_new(&mut postset, place));
    }
}

fn is_new(seen: &mut Vec<usize>, place: usize) -> bool {
    let new = !seen.contains(&place);
    seen.push(place);
    new
}
