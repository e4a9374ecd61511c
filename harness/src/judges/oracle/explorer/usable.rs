//! The most tokens in a marking, if those that have lapsed do not count.

use tapn_engine::net::{Net, PlaceId};

use super::firing::Firing;
use super::marking::{Clock, Group};
use super::rules::Rules;
use super::visited::Visited;

/// The most tokens in a marking of `net`, where those in the `lapsing` places go once they are older than
/// every arc from there allows. It stops at the first count above `k`. `None` if the `budget` runs out.
pub(crate) fn most_usable_tokens(net: &Net, lapsing: &[PlaceId], k: u32, budget: u64) -> Option<u64> {
    let mut rules = Rules::new(net);
    let ends = rules.ends_of_life(net, lapsing);
    let (mut visited, mut clock, mut firing) = (Visited::default(), Clock::new(&rules), Firing::new(budget));
    let (mut marking, mut most) = (rules.initial.clone(), u64::from(net.initial_tokens()));
    let mut visit = |marking: &mut Vec<Group>, clock: &mut Clock<'_>, visited: &mut Visited| {
        marking.retain(|group| ends[group.place as usize].is_none_or(|end| group.age < end));
        most = most.max(marking.iter().map(|group| u64::from(group.count)).sum());
        if most <= k.into() {
            clock.normalise(marking);
            visited.insert(marking);
        }
    };
    visit(&mut marking, &mut clock, &mut visited);
    let mut placement = vec![0; net.places().len()];
    while visited.next_waiting(&mut marking) {
        placement.fill(0);
        marking.iter().for_each(|group| placement[group.place as usize] += group.count);
        let mut is_urgent = false;
        for rule in rules.transitions.iter().filter(|rule| rule.has_tokens(&placement)) {
            let visit = &mut |successor: &mut Vec<Group>| visit(successor, &mut clock, &mut visited);
            is_urgent |= firing.for_each_successor(rule, &marking, false, visit) && rule.urgent;
        }
        firing.spend().then_some(())?;
        if !is_urgent && clock.delay(&mut marking, false) {
            visit(&mut marking, &mut clock, &mut visited);
        }
    }
    Some(most)
}
