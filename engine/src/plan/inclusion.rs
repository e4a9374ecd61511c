//! Where surplus tokens are harmless, and which tokens and transitions then do not matter.

use super::Rule;
use crate::query::Dependence;
use crate::zone::Bound;
use crate::{Inclusion, VerifyError};

/// The chosen places in which a surplus token can neither stop time nor block a transition.
pub(super) fn tolerant(
    choice: &Inclusion,
    rules: &[Rule],
    invariants: &[Bound],
) -> Result<Vec<bool>, VerifyError> {
    let mut places = vec![*choice == Inclusion::On; invariants.len()];
    if let Inclusion::Places(chosen) = choice {
        for place in chosen {
            *places.get_mut(place.index()).ok_or(VerifyError::UnknownPlace)? = true;
        }
    }
    for (place, invariant) in places.iter_mut().zip(invariants) {
        *place &= !invariant.is_finite();
    }
    for rule in rules {
        let urgent = rule.takes.iter().filter(|_| rule.urgent).map(|take| take.place);
        for place in urgent.chain(rule.inhibitors.iter().map(|&(place, _)| place)) {
            places[place.index()] = false;
        }
    }
    Ok(places)
}

/// The inclusion places: those `tolerant` ones where a surplus cannot make the goal false either.
pub(super) fn places(tolerant: &[bool], dependences: &[Dependence]) -> Vec<bool> {
    tolerant
        .iter()
        .zip(dependences)
        .map(|(&tolerant, dependence)| tolerant && dependence.tolerates(1))
        .collect()
}

/// Whether the rule only removes tokens from inclusion places. Its source then covers its result.
pub(super) fn only_loses(rule: &Rule, inclusion: &[bool]) -> bool {
    !rule.takes.is_empty()
        && rule.outputs.is_empty()
        && rule.takes.iter().all(|take| take.target.is_none() && inclusion[take.place.index()])
}

/// For each place: whether a rule that does more than lose tokens takes them however old they are.
pub(super) fn uses_old_tokens(rules: &[Rule], inclusion: &[bool]) -> Vec<bool> {
    let mut used = vec![false; inclusion.len()];
    for take in rules.iter().filter(|rule| !only_loses(rule, inclusion)).flat_map(|rule| &rule.takes) {
        used[take.place.index()] |= !take.upper.is_finite();
    }
    used
}
