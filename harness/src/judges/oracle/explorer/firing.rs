//! Tries every choice of tokens for the arcs of a transition.

use super::marking::Group;
use super::rules::{Input, Rule};

/// The deepest recursion. A firing that takes from more groups than this exhausts the budget.
const MAX_DEPTH: usize = 1000;

/// Buffers for firing, and the budget of the whole exploration.
pub(super) struct Firing {
    budget: u64,
    /// The marking less the tokens chosen so far.
    left: Vec<Group>,
    /// The tokens chosen so far, in their target places; with a count of 0 if they are consumed.
    moved: Vec<Group>,
    successor: Vec<Group>,
}

/// One transition's search for tokens.
struct Choice<'a, F> {
    rule: &'a Rule,
    cut: bool,
    enabled: bool,
    visit: &'a mut F,
}

impl Firing {
    pub(super) fn new(budget: u64) -> Self {
        Self { budget, left: Vec::new(), moved: Vec::new(), successor: Vec::new() }
    }

    /// Takes a step from the budget, and says whether there was one.
    pub(super) fn spend(&mut self) -> bool {
        self.budget.checked_sub(1).inspect(|&rest| self.budget = rest).is_some()
    }

    /// Says whether `rule` is enabled, and unless it is `cut` visits each successor, not normalised.
    /// Once the budget is spent, some may be missed.
    pub(super) fn for_each_successor<F: FnMut(&mut Vec<Group>)>(
        &mut self,
        rule: &Rule,
        marking: &[Group],
        cut: bool,
        visit: &mut F,
    ) -> bool {
        if !rule.inputs.iter().all(|arc| usable(arc, marking) >= arc.weight) {
            return false;
        }
        self.left.clear();
        self.left.extend_from_slice(marking);
        let mut choice = Choice { rule, cut, enabled: false, visit };
        self.start_arc(&mut choice, 0);
        choice.enabled
    }

    fn start_arc<F: FnMut(&mut Vec<Group>)>(&mut self, choice: &mut Choice<F>, index: usize) {
        if let Some(arc) = choice.rule.inputs.get(index) {
            return self.take(choice, index, 0, arc.weight);
        }
        choice.enabled = true;
        if !choice.cut {
            self.successor.clear();
            for groups in [&self.left, &self.moved, &choice.rule.outputs] {
                self.successor.extend_from_slice(groups);
            }
            (choice.visit)(&mut self.successor);
        }
    }

    /// Takes `missing` more tokens for arc `index` from the groups at `from` and later.
    fn take<F: FnMut(&mut Vec<Group>)>(
        &mut self,
        choice: &mut Choice<F>,
        index: usize,
        from: usize,
        missing: u32,
    ) {
        if missing == 0 {
            return self.start_arc(choice, index + 1);
        }
        if self.moved.len() >= MAX_DEPTH {
            self.budget = 0;
        }
        let arc = &choice.rule.inputs[index];
        let mut later = usable(arc, &self.left[from..]);
        for position in from..self.left.len() {
            let group = self.left[position];
            if !accepts(arc, &group) {
                continue;
            }
            later -= group.count;
            for count in missing.saturating_sub(later).max(1)..=missing.min(group.count) {
                if choice.cut && choice.enabled || !self.spend() {
                    return;
                }
                self.left[position].count -= count;
                self.moved.push(match arc.target {
                    Some(place) => Group { place, count, ..group },
                    None => Group { count: 0, ..group },
                });
                self.take(choice, index, position + 1, missing - count);
                self.moved.pop();
                self.left[position].count += count;
            }
        }
    }
}

fn accepts(arc: &Input, group: &Group) -> bool {
    group.place == arc.place && arc.ages.contains(&group.age)
}

fn usable(arc: &Input, groups: &[Group]) -> u32 {
    groups.iter().filter(|group| accepts(arc, group)).map(|group| group.count).sum()
}
