//! A bound on the tokens of a net from a place invariant.
//!
//! If every place has a weight of at least 1 and no transition raises the weighted sum of the
//! tokens, the initial sum bounds their number. Weights are raised until that holds. The search for
//! them may fail where some exist, but what it returns has passed the test for every transition.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Analysis;

/// Each transition may be looked at this many times, on average.
const EFFORT: usize = 16;
const MAX_WEIGHT: i128 = 1 << 40;

pub(crate) fn token_bound(analysis: &Analysis<'_>) -> Option<u32> {
    let (places, rules) = (analysis.net.places(), &analysis.rules);
    let mut producers = vec![Vec::new(); places.len()];
    for (index, rule) in rules.iter().enumerate() {
        for &(place, _) in rule.effects.iter().filter(|&&(_, change)| change > 0) {
            producers[place.index()].push(index);
        }
    }
    let mut weights = vec![1i128; places.len()];
    // Transitions that leave no choice of place go first.
    let choices =
        |rule: usize| (Reverse(rules[rule].effects.iter().filter(|&&(_, change)| change < 0).count()), rule);
    let mut suspects: BinaryHeap<_> = (0..rules.len()).map(choices).collect();
    let mut effort = EFFORT * rules.len();
    while let Some((_, rule)) = suspects.pop() {
        let effects = &rules[rule].effects;
        let gain: i128 =
            effects.iter().map(|&(place, change)| weights[place.index()] * i128::from(change)).sum();
        if gain > 0 {
            // Weight costs nothing in an empty place, and upsets only the transitions that fill it.
            let drained = effects
                .iter()
                .filter(|&&(_, change)| change < 0)
                .map(|&(place, change)| (place.index(), change));
            let (place, change) =
                drained.min_by_key(|&(place, _)| (places[place].tokens, producers[place].len()))?;
            weights[place] += (gain - 1) / i128::from(-change) + 1;
            effort =
                effort.checked_sub(1 + producers[place].len()).filter(|_| weights[place] <= MAX_WEIGHT)?;
            suspects.extend(producers[place].iter().copied().map(choices));
        }
    }
    places
        .iter()
        .zip(weights)
        .map(|(place, weight)| weight * i128::from(place.tokens))
        .sum::<i128>()
        .try_into()
        .ok()
}
