//! The tokens in each place of the marking at hand, and what they alone decide.

use super::Pick;
use crate::marking::Group;
use crate::net::PlaceId;
use crate::plan::{Plan, Rule, Task};
use crate::query::{Facts, Goal, Range};

/// What the counts after a firing say.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outlook {
    /// Whether no time passes: an urgent transition is surely enabled, or the goal that the search
    /// must not leave holds only if the firing leads straight into a deadlock.
    pub stopped: bool,
    /// Whether a goal that reads no ages may have turned true.
    pub is_goal: bool,
    /// Whether the goal that the search must not leave is false.
    pub is_outside: bool,
    /// How far the goal is, if the plan measures that.
    pub distance: u32,
}

#[derive(Debug)]
pub(crate) struct Counts {
    /// Dead tokens and those in a summary are left out.
    pub tokens: Vec<u32>,
    /// For each marked place, where its groups start.
    pub first_group: Vec<u32>,
    marked: Vec<PlaceId>,
    /// The places that have a summary.
    pub summarised: Vec<PlaceId>,
}

impl Counts {
    pub fn new(plan: &Plan<'_>) -> Self {
        let zeros = vec![0; plan.places.len()];
        Self { tokens: zeros.clone(), first_group: zeros, marked: Vec::new(), summarised: Vec::new() }
    }

    /// Takes those of `groups`, in time that does not depend on the empty places.
    #[inline]
    pub fn assign(&mut self, plan: &Plan<'_>, groups: &[Group]) {
        for place in self.marked.drain(..) {
            self.tokens[place.index()] = 0;
        }
        for (index, group) in (0..).zip(groups) {
            let place = group.slot.place();
            if self.tokens[place.index()] == 0 {
                self.marked.push(place);
                self.first_group[place.index()] = index;
            }
            self.tokens[place.index()] += group.count;
        }
        self.summarised.clear();
        self.summarised.extend(self.marked.iter().rev().map_while(|&place| plan.summarised_in(place)));
    }

    #[inline]
    pub fn has_summary(&self, plan: &Plan<'_>, place: PlaceId) -> bool {
        !self.summarised.is_empty() && self.tokens[plan.summary_of(place).index()] > 0
    }

    /// Lists the rules that the counts may enable. Returns how many rules it looked at.
    #[inline]
    pub fn list_enabled(&self, plan: &Plan<'_>, enabled: &mut Vec<u32>) -> usize {
        enabled.clear();
        let only_summarised = self.summarised.iter().filter(|place| self.tokens[place.index()] == 0);
        let mut looked_at = 0;
        for rules in plan.triggers.lists(self.marked.iter().chain(only_summarised).copied()) {
            looked_at += rules.len();
            enabled.extend(rules.iter().filter(|&&rule| self.may_enable(plan, &plan.rules[rule as usize])));
        }
        looked_at
    }

    /// Whether `rule` has its tokens and is not inhibited, for some content of the summaries.
    #[inline]
    pub fn may_enable(&self, plan: &Plan<'_>, rule: &Rule) -> bool {
        rule.needs.iter().all(|&need| self.may_supply(plan, need)) && !rule.is_inhibited(&self.tokens)
    }

    #[inline]
    pub fn may_supply(&self, plan: &Plan<'_>, (place, need): (PlaceId, i64)) -> bool {
        i64::from(self.tokens[place.index()]) >= need || self.has_summary(plan, place)
    }

    /// The same, for every content of the summaries.
    #[inline]
    pub fn surely_enables(&self, plan: &Plan<'_>, rule: &Rule) -> bool {
        rule.has_tokens(&self.tokens)
            && !rule.inhibitors.iter().any(|&(place, _)| self.has_summary(plan, place))
    }

    /// The tokens of `place`, with those that its summary may hold.
    pub fn range(&self, plan: &Plan<'_>, place: PlaceId) -> Range {
        let tokens = self.tokens[place.index()];
        if self.has_summary(plan, place) { Range::at_least(tokens) } else { Range::exactly(tokens) }
    }

    /// Whether `goal` holds for some content of the summaries, and some ages.
    #[inline]
    pub fn may_satisfy(&self, plan: &Plan<'_>, goal: &Goal<'_>, deadlock: bool) -> bool {
        if !plan.is_superset() && !goal.reads_ages {
            return goal.holds(&self.tokens);
        }
        goal.may_hold(&Facts { tokens: &|place| self.range(plan, place), deadlock, fireable: &|_| None })
    }

    /// Looks at the counts after `rule` has fired. `picks` matter only if there are summaries.
    #[inline]
    pub fn after(&mut self, plan: &Plan<'_>, rule: &Rule, picks: &[Pick]) -> Outlook {
        let goal = match &plan.task {
            Task::Find(goal) if !goal.reads_ages && (rule.affects_goal || plan.measures_distance) => {
                Some(goal)
            }
            _ => None,
        };
        let confinement = plan.task.confinement().filter(|_| rule.affects_goal);
        if goal.is_none() && confinement.is_none() && plan.urgent.is_empty() {
            return Outlook::default();
        }
        self.shift(rule, picks, 1);
        let must_end = confinement.filter(|goal| !self.may_satisfy(plan, goal, false));
        let outlook = Outlook {
            stopped: must_end.is_some() || !plan.urgent.is_empty() && self.stop_time(plan, rule),
            is_goal: goal.is_some_and(|goal| self.may_satisfy(plan, goal, false)),
            is_outside: must_end.is_some_and(|goal| !goal.reads_ages || !self.may_satisfy(plan, goal, true)),
            distance: goal.filter(|_| plan.measures_distance).map_or(0, |goal| goal.distance(&self.tokens)),
        };
        self.shift(rule, picks, -1);
        outlook
    }

    /// Counts wrap around between the two loops, where a summary makes up for missing tokens.
    #[inline]
    fn shift(&mut self, rule: &Rule, picks: &[Pick], sign: i64) {
        let mut add = |place: PlaceId, change: i64| {
            let tokens = &mut self.tokens[place.index()];
            *tokens = (i64::from(*tokens) + sign * change) as u32;
        };
        rule.effects.iter().for_each(|&(place, change)| add(place, change));
        for pick in picks.iter().filter(|pick| pick.is_summary) {
            add(rule.takes[pick.take].place, pick.count.into());
        }
    }

    /// The counts must be those after `fired`.
    #[inline]
    fn stop_time(&self, plan: &Plan<'_>, fired: &Rule) -> bool {
        let places = self.marked.iter().copied().chain(fired.targets());
        let mut lists = plan.urgent.lists(places.filter(|place| self.tokens[place.index()] > 0));
        lists.any(|rules| rules.iter().any(|&rule| self.surely_enables(plan, &plan.rules[rule as usize])))
    }
}
