//! Whether a marking may represent a deadlock. Each test errs only towards true.

use tapn_engine::net::PlaceId;

use super::bound::Bound;
use super::dbm::{Clock, Constraint};
use super::goal::{ENDLESS, Range};
use super::marking::{ANY, Marking, enables};
use super::rules::{Rule, Rules};

/// The most contents of the summaries that are tried.
const MAX_CASES: usize = 1 << 16;
/// The most bounds in the parts of a zone that are not yet known to be live.
const MAX_BOUNDS: usize = 1 << 26;

impl Marking {
    pub fn may_deadlock(&self, rules: &Rules<'_>) -> bool {
        let enabled = Vec::from_iter(self.rules(rules, false).filter(|rule| !rule.ticks));
        !self.is_live_by_counts(rules, &enabled) && !self.is_live_by_ages(rules, &enabled)
    }

    /// Whether some rule may fire after some delay.
    pub fn may_fire(&self, rules: &Rules<'_>) -> bool {
        self.rules(rules, false).any({
            let later = self.delayed(rules);
            move |rule| later.has_choice(&rule.takes)
        })
    }

    fn delayed(&self, rules: &Rules<'_>) -> Self {
        let mut later = self.clone();
        later.delay_in(rules, &[], false);
        later
    }

    /// Whether a rule without guards is enabled, whatever the summaries hold.
    fn is_live_by_counts(&self, rules: &Rules<'_>, enabled: &[&Rule<'_>]) -> bool {
        let unguarded = || enabled.iter().filter(|rule| rule.is_unguarded());
        // From this count on, more tokens make no difference to those rules.
        let plenty = |place: PlaceId| {
            let weights = unguarded().flat_map(|rule| {
                let taken =
                    rule.takes.iter().filter(|take| take.place == place).map(|take| i128::from(take.weight));
                let inhibiting = rule.transition.inhibitors.iter().filter(move |arc| arc.place == place);
                inhibiting.map(|arc| arc.weight.into()).chain([taken.sum()])
            });
            weights.max().unwrap_or(0)
        };
        let summarised = self.groups.iter().filter(|group| group.count == ANY);
        let mut cases =
            vec![Vec::from_iter(summarised.map(|group| (group.place, self.tokens(rules, group.place))))];
        for _ in 0..MAX_CASES {
            let Some(mut case) = cases.pop() else { return true };
            let tokens = |place| {
                case.iter().find(|it| it.0 == place).map_or_else(|| self.tokens(rules, place), |it| it.1)
            };
            if !unguarded().any(|rule| enables(rule, &tokens, true)) {
                let is_open =
                    |&(place, Range(least, most)): &(PlaceId, Range)| least < most && least < plenty(place);
                let Some(at) = case.iter().position(is_open) else { return false };
                let least = case[at].1.0;
                for range in [Range(least + 1, ENDLESS), Range(least, least)] {
                    case[at].1 = range;
                    cases.push(case.clone());
                }
            }
        }
        false
    }

    /// Whether every valuation of the zone has a rule that fires after some delay.
    ///
    /// If constants are two-sided and the zone is canonical, each marking that it represents differs from one of its
    /// valuations only in the ages of old tokens, and so is a deadlock exactly if that is.
    fn is_live_by_ages(&self, rules: &Rules<'_>, enabled: &[&Rule<'_>]) -> bool {
        let young = self.groups.iter().filter(|group| !group.is_old).map(|group| group.clock);
        let clocks = Vec::from_iter([Clock::ZERO].into_iter().chain(young));
        let zone = self.zone.copy(&clocks, |_, _| Bound::NONE);
        let is_exact = |rule: &&Rule<'_>| {
            enables(rule, &|place| self.tokens(rules, place), true)
                && rule.takes.iter().all(|take| !rules.place(take.place).is_inclusive)
        };
        if !rules.is_two_sided || self.groups.iter().any(|group| group.count == ANY) || !zone.is_canonical() {
            return false;
        }
        let renamed =
            |(clock, bound): (Clock, Bound)| Some((Clock(clocks.iter().position(|&it| it == clock)?), bound));
        let (later, mut parts) = (self.delayed(rules), vec![zone]);
        let ended = enabled.iter().copied().filter(is_exact).try_for_each(|rule| {
            later.choices(&rule.takes, &mut |picks| {
                let young = || {
                    picks
                        .iter()
                        .map(|pick| (self.groups[pick.group], pick.take))
                        .filter(|(group, _)| !group.is_old)
                };
                let uppers = || young().filter_map(|(group, take)| renamed((group.clock, take.upper)));
                // No upper guard is passed, and no token passes its limit before another meets its lower guard.
                let mut firing: Vec<Constraint> =
                    uppers().map(|(x, upper)| (x, Clock::ZERO, upper)).collect();
                for (y, lower) in young().filter_map(|(group, take)| renamed((group.clock, take.lower))) {
                    firing.extend(
                        uppers()
                            .chain(self.invariants(rules).filter_map(renamed))
                            .map(|(x, upper)| (x, y, upper + lower)),
                    );
                }
                std::mem::take(&mut parts).into_iter().for_each(|part| part.subtract(&firing, &mut parts));
                if parts.is_empty() || parts.len() * clocks.len().pow(2) > MAX_BOUNDS {
                    Err(parts.is_empty())
                } else {
                    Ok(())
                }
            })
        });
        ended == Err(true)
    }
}
