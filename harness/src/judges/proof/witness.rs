//! Whether a marking may represent a witness, or the end of a run that is one. Each test errs only towards true.

use std::cell::Cell;
use std::cmp::Ordering::Greater;

use tapn_engine::net::TransitionId;

use super::bound::Bound;
use super::cells::Cut;
use super::goal::{ENDLESS, Facts, Goal, Range};
use super::marking::{ANY, Marking, enables};
use super::rules::{Rule, Rules};

impl Marking {
    /// For `EF` and `AG`.
    pub fn may_satisfy(&self, rules: &Rules<'_>, goal: &Goal<'_>) -> bool {
        goal.mentions_deadlock && self.if_dead(rules, goal) && self.may_deadlock(rules)
            || self.may_satisfy_live(rules, goal)
    }

    fn may_satisfy_live(&self, rules: &Rules<'_>, goal: &Goal<'_>) -> bool {
        match self.if_live(rules, goal) {
            (false, _) => false,
            (true, Some(cut)) => self.split(rules, cut).any(|part| part.may_satisfy_live(rules, goal)),
            (true, None) => !goal.mentions_deadlock || self.may_fire(rules),
        }
    }

    fn may_hold(
        &self,
        rules: &Rules<'_>,
        goal: &Goal<'_>,
        is_deadlock: bool,
        is_fireable: &dyn Fn(TransitionId) -> Option<bool>,
    ) -> bool {
        let tokens =
            |place| if rules.place(place).buries { Range(0, ENDLESS) } else { self.tokens(rules, place) };
        goal.may_hold(&Facts { tokens: &tokens, is_deadlock, is_fireable })
    }

    fn if_dead(&self, rules: &Rules<'_>, goal: &Goal<'_>) -> bool {
        self.may_hold(rules, goal, true, &|_| Some(false))
    }

    /// Whether the goal may hold with `deadlock` taken to be false, and a cut that may tell more.
    pub fn if_live(&self, rules: &Rules<'_>, goal: &Goal<'_>) -> (bool, Option<Cut>) {
        let (doubt, tokens) = (Cell::new(None), |place| self.tokens(rules, place));
        let is_fireable = |id| {
            let rule = rules.all.get(rules.all.partition_point(|rule| !rule.ticks && rule.id < id));
            let is_possible = |rule: &&Rule<'_>| {
                rule.id == id && enables(rule, &tokens, false) && self.has_choice(&rule.takes)
            };
            let Some(rule) = rule.filter(is_possible) else { return Some(false) };
            let groups = || rule.takes.iter().map(|take| self.span(take.place));
            let cuts =
                || groups().flat_map(|span| self.cuts(rules, span)).filter(|&cut| self.side(cut).is_none());
            let is_decided = rule.is_unguarded()
                || cuts().next().is_none() && groups().flatten().all(|at| self.groups[at].count != ANY);
            doubt.set(doubt.get().or_else(|| cuts().find(|&cut| !is_decided && self.can_split(cut))));
            (is_decided && enables(rule, &tokens, true)).then_some(true)
        };
        (self.may_hold(rules, goal, false, &is_fireable), doubt.get())
    }

    /// For `EG` and `AF`, where it lies in one cell and has no summary: how a run that stays in the goal may end in it.
    pub fn ending(
        &self,
        rules: &Rules<'_>,
        goal: &Goal<'_>,
        if_live: bool,
        must_diverge: bool,
    ) -> Option<&'static str> {
        let if_dead = self.if_dead(rules, goal);
        if !if_dead && !if_live {
            return None;
        }
        let patient = Vec::from_iter(
            self.rules(rules, false)
                .filter(|rule| !rule.ticks && rule.takes.iter().all(|take| take.is_patient)),
        );
        let limited = || {
            self.places()
                .map(|groups| groups[0].place)
                .filter(|&place| rules.place(place).invariant != Bound::NONE)
        };
        // Some token meets its invariant first, and a rule that waits for no other can take it by then.
        let has_way_out = |place| {
            patient.iter().any(|rule| {
                let mut guarded = rule.takes.iter().filter(|take| take.lower != Bound::NONE);
                guarded.next().is_none_or(|take| take.place == place && take.weight == 1)
                    && guarded.next().is_none()
            })
        };
        let is_limited = limited().next().is_some();
        let is_live = !patient.is_empty() && limited().all(has_way_out);
        let is_last = || self.cuts(rules, 0..self.groups.len()).all(|cut| self.side(cut) == Some(Greater));
        if !is_limited && if_live && (if_dead || is_live) && !self.stops_time(rules) && is_last() {
            Some("wait for ever")
        } else {
            (if_dead && !is_live && !(is_limited && must_diverge) && self.may_deadlock(rules))
                .then_some("end in a deadlock")
        }
    }
}
