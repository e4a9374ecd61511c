//! Symbolic markings, and what their counts alone say.
//!
//! One *represents* a marking of the net whose tokens can be put into its groups so that
//! - each counted group is full, or in an inclusion place at most full, and a summary holds any number;
//! - only old tokens are in a group that is marked old, and only those that their place buries in none;
//! - `high(y) - low(x)` is within the entry of their clocks, for any two tokens or the zero clock.
//!
//! `high` is the age as lower guards see it: at most infinitesimally more than L, and below all numbers if there is
//! no L. `low` is the age as upper guards see it: infinite if the token is old.

use tapn_engine::net::PlaceId;

use super::bound::Bound;
use super::dbm::{Clock, Dbm};
use super::goal::{ENDLESS, Range};
use super::rules::{Rule, Rules};

/// The count of a summary.
pub(super) const ANY: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    pub place: PlaceId,
    pub count: u32,
    pub clock: Clock,
    pub is_old: bool,
}

impl Group {
    /// Marks it old if it must be, where `lower` bounds `0 - low`.
    pub fn aged(self, rules: &Rules<'_>, lower: Bound) -> Self {
        let upper = rules.place(self.place).constants.upper;
        Self { is_old: self.is_old || upper.is_none_or(|upper| lower < Bound::at_most(-upper)), ..self }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Marking {
    /// By place. A place has at most one summary, which is its last group.
    pub groups: Vec<Group>,
    pub zone: Dbm,
}

impl Marking {
    /// The positions of the groups of `place`.
    pub fn span(&self, place: PlaceId) -> std::ops::Range<usize> {
        let start = self.groups.partition_point(|group| group.place < place);
        start..start + self.groups[start..].iter().take_while(|group| group.place == place).count()
    }

    pub fn places(&self) -> impl Iterator<Item = &[Group]> {
        self.groups.chunk_by(|a, b| a.place == b.place)
    }

    /// How many tokens `place` can hold, without those that it buries.
    pub fn tokens(&self, rules: &Rules<'_>, place: PlaceId) -> Range {
        let (counted, has_summary) = count(&self.groups[self.span(place)]);
        let least = if rules.place(place).is_inclusive { 0 } else { counted.into() };
        Range(least, if has_summary { ENDLESS } else { counted.into() })
    }

    /// The rules that the counts may enable: all of them, or only the urgent ones.
    pub fn rules<'r, 'a>(
        &self,
        rules: &'r Rules<'a>,
        only_urgent: bool,
    ) -> impl Iterator<Item = &'r Rule<'a>> {
        let marked = self.places().map(|groups| groups[0].place).filter(|&place| place != rules.watch);
        let lists = marked
            .chain([rules.watch])
            .flat_map(move |place| &rules.place(place).rules[usize::from(only_urgent)..]);
        let listed = lists.flatten().map(|&at| &rules.all[at]);
        listed.filter(|rule| enables(rule, &|place| self.tokens(rules, place), false))
    }

    /// Whether some urgent transition is surely enabled.
    pub fn stops_time(&self, rules: &Rules<'_>) -> bool {
        rules.has_urgency
            && self.rules(rules, true).any(|rule| enables(rule, &|place| self.tokens(rules, place), true))
    }

    /// The invariants of the tokens that are surely there.
    pub fn invariants(&self, rules: &Rules<'_>) -> impl Iterator<Item = (Clock, Bound)> {
        let sure = self.groups.iter().filter(|group| group.count != ANY && !group.is_old);
        sure.map(|group| (group.clock, rules.place(group.place).invariant))
            .filter(|&(_, bound)| bound != Bound::NONE)
    }

    /// Lets time pass for as long as some token of each clock in `limits` is within its bound, and not old.
    /// No `high` grows faster than a `low`, so only the bounds against the zero clock change.
    pub fn delay(&mut self, limits: &[(Clock, Bound)]) {
        for y in self.zone.clocks().skip(1) {
            let through = limits.iter().map(|&(x, bound)| self.zone[(y, x)] + bound);
            self.zone[(y, Clock::ZERO)] = through.min().unwrap_or(Bound::NONE);
        }
    }
}

/// The tokens in the counted ones of `groups`, and whether there is a summary.
pub(super) fn count(groups: &[Group]) -> (u64, bool) {
    let counted = groups.iter().filter(|group| group.count != ANY).map(|group| u64::from(group.count));
    (counted.sum(), groups.iter().any(|group| group.count == ANY))
}

/// Whether `rule` has its tokens and is not inhibited: for all counts in the ranges if `surely`, or else for some.
pub(super) fn enables(rule: &Rule<'_>, tokens: &impl Fn(PlaceId) -> Range, surely: bool) -> bool {
    let supply = |place| if surely { tokens(place).0 } else { tokens(place).1 };
    let blocks = |places: &[PlaceId], weight: u32| {
        let all = places.iter().fold(Range(0, 0), |all, &place| all.plus(tokens(place)));
        (if surely { all.1 } else { all.0 }) >= weight.into()
    };
    let demand =
        |place| rule.takes.iter().filter(move |take| take.place == place).map(|take| i128::from(take.weight));
    rule.takes.iter().all(|take| supply(take.place) >= demand(take.place).sum())
        && !rule.transition.inhibitors.iter().any(|arc| blocks(&[arc.place], arc.weight))
        && !rule.transition.joint_inhibitors.iter().any(|joint| blocks(&joint.places, joint.weight))
}
