//! The successors of a marking: fire one transition, then let time pass.

mod choice;
mod deadlock;
mod firing;
mod initial;

pub(crate) use choice::Pick;
use choice::{Choices, Next};
use firing::Firing;
pub(crate) use firing::{Origin, Piece};
pub(crate) use initial::seeds;

use crate::Reason;
use crate::marking::{Marking, MarkingView};
use crate::net::PlaceId;
use crate::options::Effects;
use crate::plan::{Plan, Rule, Task};
use crate::zone::{Entry, Overflow};

/// Why work on a marking ends early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The caller has what it was looking for.
    Found,
    /// The entries are too narrow.
    Overflow,
    Limit(Reason),
    /// The search is to start again with another number of workers.
    Regroup,
    /// Another worker has ended the search, and has the reason.
    Dismissed,
}

impl From<Overflow> for Halt {
    fn from(_: Overflow) -> Self {
        Self::Overflow
    }
}

/// One successor, valid until the next is made.
#[derive(Debug)]
pub(crate) struct Successor<'a, E> {
    pub rule: &'a Rule,
    pub picks: &'a [Pick],
    pub pieces: &'a [Piece],
    pub marking: &'a Marking<E>,
    /// Whether an urgent transition is enabled in it.
    pub stopped: bool,
    /// Whether it satisfies a goal without `deadlock` that its source does not satisfy.
    pub is_goal: bool,
}

/// Computes successors without allocating, once its buffers have grown.
#[derive(Debug)]
pub(crate) struct Successors<E> {
    /// Whether some enabled firing was left out because it would pass k.
    pub bound_exceeded: bool,
    /// The tokens in each place of the marking at hand, dead ones aside.
    counts: Vec<u32>,
    marked: Vec<PlaceId>,
    /// For each marked place, where its groups start.
    first_group: Vec<u32>,
    /// The rules that the counts enable.
    enabled: Vec<u32>,
    choices: Choices,
    firing: Firing<E>,
}

impl<E: Entry> Successors<E> {
    pub fn new(plan: &Plan<'_>) -> Self {
        Self {
            bound_exceeded: false,
            counts: vec![0; plan.places.len()],
            marked: Vec::new(),
            first_group: vec![0; plan.places.len()],
            enabled: Vec::new(),
            choices: Choices::default(),
            firing: Firing::new(),
        }
    }

    pub fn effects(&self) -> Effects {
        self.firing.effects
    }

    /// The counts of the marking that was last expanded.
    pub fn counts(&self) -> &[u32] {
        &self.counts
    }

    /// The initial marking, as the successor of [`Rule::START`] from one group for each seed.
    pub fn initial<R>(
        &mut self,
        plan: &Plan<'_>,
        visit: impl FnOnce(Successor<'_, E>) -> R,
    ) -> Result<R, Halt> {
        let seeds = initial::marking::<E>(plan)?;
        self.enter(plan, seeds.view());
        let rule = &Rule::START;
        let (stopped, is_goal) = look_ahead(plan, rule, &mut self.counts, &self.marked);
        self.firing.fire(plan, seeds.view(), rule, &self.choices, stopped)?;
        Ok(visit(Successor {
            rule,
            picks: &[],
            pieces: &self.firing.pieces,
            marking: &self.firing.result,
            stopped,
            is_goal,
        }))
    }

    /// Visits each successor within k, always in the same order. `visit` also gets `None` now and
    /// then while there is none for long, so that it can stop the work.
    #[inline]
    pub fn expand(
        &mut self,
        plan: &Plan<'_>,
        source: MarkingView<'_, E>,
        mut visit: impl FnMut(Option<Successor<'_, E>>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        self.enter(plan, source);
        for &rule in &self.enabled {
            let rule = &plan.rules[rule as usize];
            let is_cut = i64::from(source.total) + rule.growth > i64::from(plan.k);
            if is_cut && self.bound_exceeded || !self.choices.start(&rule.takes, source, &self.first_group) {
                continue;
            }
            let mut ahead = None;
            loop {
                match self.choices.next(&rule.takes, source) {
                    Next::Done => break,
                    Next::Busy => visit(None)?,
                    Next::Choice if is_cut => {
                        self.bound_exceeded = true;
                        break;
                    }
                    Next::Choice => {
                        let (stopped, is_goal) = *ahead
                            .get_or_insert_with(|| look_ahead(plan, rule, &mut self.counts, &self.marked));
                        self.firing.fire(plan, source, rule, &self.choices, stopped)?;
                        let Firing { pieces, result: marking, .. } = &self.firing;
                        visit(Some(Successor {
                            rule,
                            picks: self.choices.picks(),
                            pieces,
                            marking,
                            stopped,
                            is_goal,
                        }))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Makes `marking` the one at hand, in time that does not depend on its empty places.
    #[inline]
    fn enter(&mut self, plan: &Plan<'_>, marking: MarkingView<'_, E>) {
        for place in self.marked.drain(..) {
            self.counts[place.index()] = 0;
        }
        for (index, group) in (0..).zip(marking.groups) {
            let place = group.slot.place();
            if self.counts[place.index()] == 0 {
                self.marked.push(place);
                self.first_group[place.index()] = index;
            }
            self.counts[place.index()] += group.count;
        }
        self.choices.reset(marking.groups.len());
        self.enabled.clear();
        let triggered = self.marked.iter().map(|place| &plan.triggers[place.index()]);
        for rules in triggered.chain([&plan.sources]) {
            for &rule in rules {
                if plan.rules[rule as usize].has_tokens(&self.counts) {
                    self.enabled.push(rule);
                }
            }
        }
    }
}

/// Whether time is stopped after `rule`, and whether the goal holds. Both depend on counts alone.
#[inline]
fn look_ahead(plan: &Plan<'_>, rule: &Rule, counts: &mut [u32], marked: &[PlaceId]) -> (bool, bool) {
    let goal = match &plan.task {
        Task::Find(goal) if rule.affects_goal && !goal.mentions_deadlock => Some(goal),
        _ => None,
    };
    if goal.is_none() && !plan.has_urgency() {
        return (false, false);
    }
    let shift = |counts: &mut [u32], sign: i64| {
        for &(place, change) in &rule.effects {
            counts[place.index()] = (i64::from(counts[place.index()]) + sign * change) as u32;
        }
    };
    shift(counts, 1);
    let marked = marked.iter().copied().chain(rule.effects.iter().map(|&(place, _)| place));
    let ahead = (plan.stops_time(counts, marked), goal.is_some_and(|goal| goal.holds(counts, false)));
    shift(counts, -1);
    ahead
}
