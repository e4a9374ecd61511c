//! Explores concrete markings in dense time, one for each region.

mod firing;
mod graph;
mod marking;
mod rules;
mod runs;
mod usable;
mod visited;

pub(crate) use rules::gcd;
pub(crate) use runs::{Decision, Question, decide};
pub(crate) use usable::most_usable_tokens;

use tapn_engine::net::Net;

use super::exploration::{Exploration, Fates};
use firing::Firing;
use marking::Clock;
use rules::Rules;
use visited::Visited;

/// Explores the markings of `net` that hold at most `k` tokens, breadth first.
///
/// It gives up after `budget` steps, each a delay or a choice of tokens, so the result is the same
/// on every machine.
pub fn explore(net: &Net, k: u32, budget: u64) -> Exploration {
    let rules = Rules::new(net);
    let mut found = Exploration::default();
    let mut visited = Visited::default();
    let mut clock = Clock::new(&rules);
    let mut firing = Firing::new(budget);
    let mut marking = rules.initial.clone();
    let mut placement = vec![0; net.places().len()];
    clock.normalise(&mut marking);
    visited.insert(&marking);
    while visited.next_waiting(&mut marking) {
        placement.fill(0);
        marking.iter().for_each(|group| placement[group.place as usize] += group.count);
        let tokens: u64 = marking.iter().map(|group| u64::from(group.count)).sum();
        let (mut live, mut urgent) = (false, false);
        for rule in rules.transitions.iter().filter(|rule| rule.has_tokens(&placement)) {
            let cut = tokens + rule.produced > u64::from(k) + rule.consumed;
            let enabled = firing.for_each_successor(rule, &marking, cut, &mut |successor| {
                clock.normalise(successor);
                visited.insert(successor);
            });
            found.bound_exceeded |= enabled && cut;
            live |= enabled;
            urgent |= enabled && rule.urgent;
        }
        if !firing.spend() {
            found.record(&placement, Fates { live, deadlocked: false });
            return found;
        }
        let delayed = !urgent && clock.delay(&mut marking, !live);
        if delayed {
            visited.insert(&marking);
        }
        // Delays keep the placement. So it has a live marking exactly if it has one that enables
        // something, and a deadlock exactly if it has one that can neither fire nor wait.
        found.record(&placement, Fates { live, deadlocked: !live && !delayed });
    }
    found.complete = true;
    found
}
