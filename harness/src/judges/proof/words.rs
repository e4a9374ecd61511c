//! A marking in words, for the message about a gap.

use tapn_engine::Decimal;

use super::Checker;
use super::bound::Bound;
use super::dbm::Clock;
use super::marking::{ANY, Group, Marking};

/// Further groups are left out.
const MAX_GROUPS: usize = 12;

impl Checker<'_> {
    pub(super) fn describe(&self, marking: &Marking) -> String {
        let end = |bound: Bound, sign: i64, [closed, open]: [&str; 2]| {
            let constant = bound.constant().filter(|_| sign > 0 || bound < Bound::ZERO)?;
            let relation = if bound == Bound::at_most(constant) { closed } else { open };
            Some(format!(" {relation} {}", Decimal::new((sign * constant).max(0) as u128, 6)))
        };
        let group = |&Group { place, count, clock, is_old }: &Group| {
            let name = &self.net.places().get(place.index())?.name;
            let count = if count == ANY { "any number".to_owned() } else { count.to_string() };
            let lower = end(marking.zone[(Clock::ZERO, clock)], -1, [">=", ">"]);
            let ends = Vec::from_iter(lower.into_iter().chain(end(
                marking.zone[(clock, Clock::ZERO)],
                1,
                ["<=", "<"],
            )));
            let ages =
                if is_old || ends.is_empty() { String::new() } else { format!(" aged{}", ends.join(" and")) };
            Some(format!("{count} in {name}{ages}"))
        };
        let mut groups = Vec::from_iter(marking.groups.iter().filter_map(group).take(MAX_GROUPS));
        groups.extend((marking.groups.len() > MAX_GROUPS).then(|| "and more".to_owned()));
        if groups.is_empty() { "no tokens".to_owned() } else { groups.join(", ") }
    }
}
