//! Stubborn sets: while time stands still, only some of the enabled rules need to fire.
//!
//! The set holds a key (see [`Conflicts::new`]) that no rule outside can disable, so no time passes
//! before a member fires. The first member in a run could as well fire at once: no rule outside
//! enables it, and it blocks none of them. A run without members can be preceded by the key.

use super::Counts;
use crate::plan::{Conflicts, Plan, Rule};
use crate::thrift::Thrift;

/// How many keys are tried in one marking.
const TRIED_KEYS: usize = 3;
/// About the work of a firing, and so what leaving one out gains.
const FIRING: usize = 40;
/// And that of adding a rule to a set.
const MEMBER: usize = 5;

#[derive(Debug, Default)]
pub(super) struct Stubborn {
    /// For each rule, the last set that it was put in.
    marks: Vec<u64>,
    set: u64,
    members: Vec<u32>,
    /// The members that may be enabled, and the fewest of any set so far.
    enabled: Vec<u32>,
    fewest: Vec<u32>,
    thrift: Thrift,
}

impl Stubborn {
    /// Narrows `enabled` to a stubborn set, if that pays in a search that has done `work`. Returns its cost.
    pub fn narrow(
        &mut self,
        plan: &Plan<'_>,
        conflicts: &Conflicts,
        counts: &Counts,
        enabled: &mut Vec<u32>,
        work: u64,
    ) -> usize {
        if enabled.len() < 2 || !self.thrift.affords(work) {
            return 0;
        }
        self.marks.resize(plan.rules.len(), 0);
        self.fewest.clone_from(enabled);
        let is_key = |&&rule: &&u32| {
            conflicts.keys[rule as usize] && counts.surely_enables(plan, &plan.rules[rule as usize])
        };
        let mut cost = 0;
        for &key in enabled.iter().filter(is_key).take(TRIED_KEYS) {
            if self.close(plan, conflicts, counts, key) {
                std::mem::swap(&mut self.fewest, &mut self.enabled);
            }
            cost += MEMBER * self.members.len();
            if self.fewest.len() == 1 {
                break;
            }
        }
        self.thrift.book(cost, FIRING * (enabled.len() - self.fewest.len()));
        enabled.clone_from(&self.fewest);
        cost
    }

    /// Builds the set of `key`. Returns whether it may be used, and has the fewest enabled members so far.
    fn close(&mut self, plan: &Plan<'_>, conflicts: &Conflicts, counts: &Counts, key: u32) -> bool {
        self.set += 1;
        self.members.clear();
        self.enabled.clear();
        self.add(&[key]);
        let key = &plan.rules[key as usize];
        key.needs.iter().for_each(|(place, _)| self.add(&conflicts.places[place.index()].consumers));
        key.inhibitors.iter().for_each(|(place, _)| self.add(&conflicts.places[place.index()].producers));
        let mut next = 0;
        while let Some(&member) = self.members.get(next) {
            let rule = &plan.rules[member as usize];
            if let Some(enablers) = self.enablers(plan, conflicts, counts, rule) {
                self.add(enablers);
            } else if let Some(joint) = rule.joint_blockers(&counts.tokens).next() {
                joint.places.iter().for_each(|place| self.add(&conflicts.places[place.index()].consumers));
            } else {
                self.enabled.push(member);
                if self.enabled.len() == self.fewest.len() || !plan.may_advance(rule) {
                    return false;
                }
                self.let_advance(plan, conflicts, counts, rule);
            }
            next += 1;
        }
        true
    }

    /// If the counts disable `rule`: rules of which one must fire before it can, with few that are new.
    fn enablers<'a>(
        &self,
        plan: &Plan<'_>,
        conflicts: &'a Conflicts,
        counts: &Counts,
        rule: &Rule,
    ) -> Option<&'a [u32]> {
        let lacking = rule.needs.iter().filter(|&&need| !counts.may_supply(plan, need));
        let blocking =
            rule.inhibitors.iter().filter(|&&(place, weight)| counts.tokens[place.index()] >= weight);
        let fillers = lacking.map(|(place, _)| &conflicts.places[place.index()].producers[..]);
        let drainers = blocking.map(|(place, _)| &conflicts.places[place.index()].consumers[..]);
        let is_new = |&&rule: &&u32| self.marks[rule as usize] != self.set;
        fillers.chain(drainers).min_by_key(|rules| rules.iter().take(16).filter(is_new).count())
    }

    /// Adds the rules that `rule`, which may be enabled, could not overtake.
    fn let_advance(&mut self, plan: &Plan<'_>, conflicts: &Conflicts, counts: &Counts, rule: &Rule) {
        for &(place, need) in &rule.needs {
            // It must find its tokens now: those that it would take later, or others that are as good.
            let neighbours = &conflicts.places[place.index()];
            let any_will_do = neighbours.is_ageless && i64::from(counts.tokens[place.index()]) >= need;
            self.add(if any_will_do { &neighbours.consumers } else { &neighbours.producers });
        }
        for &(place, _) in rule.inhibitors.iter().filter(|&&(place, _)| counts.has_summary(plan, place)) {
            self.add(&conflicts.places[place.index()].consumers);
        }
        rule.targets().for_each(|place| self.add(&conflicts.places[place.index()].inhibited));
    }

    fn add(&mut self, rules: &[u32]) {
        for &rule in rules {
            if std::mem::replace(&mut self.marks[rule as usize], self.set) != self.set {
                self.members.push(rule);
            }
        }
    }
}
