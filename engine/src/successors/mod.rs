//! The successors of a marking: fire one transition, then let time pass.

mod cells;
mod choice;
mod counts;
mod deadlock;
mod ending;
mod firing;
mod initial;
mod stubborn;
mod witness;

use cells::Cells;
pub(crate) use cells::{side_bounds, side_of};
pub(crate) use choice::Pick;
use choice::{Choices, Next};
pub(crate) use counts::{Counts, Outlook};
use firing::Firing;
pub(crate) use firing::{Origin, Piece};
pub(crate) use initial::seeds;
use stubborn::Stubborn;
pub(crate) use witness::{Holds, Poll};

use crate::marking::{Marking, MarkingView};
use crate::plan::{Plan, Rule};
use crate::reduction::Effects;
use crate::zone::{Dbm, Entry, Overflow};
use crate::{Reason, Reduction};

const CUTS_BETWEEN_POLLS: u32 = 256;

/// Why work on a marking ends early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The caller has what it was looking for.
    Found,
    /// The entries are too narrow.
    Overflow,
    /// A deadlock could end a run, and the plan is not two-sided.
    OneSided,
    Limit(Reason),
    /// The search has had its turn, and can go on later.
    Paused,
}

impl From<Overflow> for Halt {
    fn from(_: Overflow) -> Self {
        Self::Overflow
    }
}

/// Names a successor of a marking: a rule of the plan, and the position of a choice of its tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Move {
    pub rule: u32,
    pub choice: u32,
}

impl Move {
    /// In place of a rule: [`Rule::PASS`].
    const PASS: u32 = u32::MAX;

    fn advance(&mut self) -> Result<(), Halt> {
        self.choice = self.choice.checked_add(1).ok_or(Halt::Limit(Reason::Markings))?;
        Ok(())
    }
}

/// One successor, valid until the next is made.
#[derive(Debug)]
pub(crate) struct Successor<'a, E> {
    pub by: Move,
    pub rule: &'a Rule,
    pub picks: &'a [Pick],
    pub pieces: &'a [Piece],
    pub marking: &'a Marking<E>,
    pub outlook: Outlook,
}

/// Computes successors without allocating, once its buffers have grown.
#[derive(Debug)]
pub(crate) struct Successors<E> {
    /// Whether some enabled firing was left out because it would pass k.
    pub bound_exceeded: bool,
    /// Those of the marking that was last entered.
    pub counts: Counts,
    /// The rules that the counts may enable, and that are to be fired.
    enabled: Vec<u32>,
    choices: Choices,
    firing: Firing<E>,
    stubborn: Stubborn,
}

impl<E: Entry> Successors<E> {
    pub fn new(plan: &Plan<'_>) -> Self {
        Self {
            bound_exceeded: false,
            counts: Counts::new(plan),
            enabled: Vec::new(),
            choices: Choices::default(),
            firing: Firing::new(),
            stubborn: Stubborn::default(),
        }
    }

    pub fn effects(&self) -> Effects {
        self.firing.effects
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
        let outlook = self.counts.after(plan, rule, &[]);
        self.firing.fire(plan, seeds.view(), rule, &self.choices, outlook.stopped || plan.walks_cells)?;
        let Firing { pieces, result: marking, .. } = &mut self.firing;
        if plan.walks_cells && !outlook.stopped {
            let mut zone = Dbm::of(marking.zone.view());
            Cells { plan, groups: &marking.groups }.delay(&mut zone);
            zone.write_to(&mut marking.zone)?;
        }
        Ok(visit(Successor { by: Move::default(), rule, picks: &[], pieces, marking, outlook }))
    }

    /// Makes `marking` the one at hand, with all its rules to be fired. Returns the work that took.
    #[inline]
    pub fn enter(&mut self, plan: &Plan<'_>, marking: MarkingView<'_, E>) -> usize {
        self.counts.assign(plan, marking.groups);
        self.choices.reset(marking.groups.len());
        marking.groups.len() + self.counts.list_enabled(plan, &mut self.enabled)
    }

    /// Leaves only a stubborn set to be fired, if that pays in a search that has done `work`.
    /// Returns the work that took.
    #[inline]
    pub fn narrow(&mut self, plan: &Plan<'_>, work: u64) -> usize {
        let Some(conflicts) = &plan.conflicts else { return 0 };
        let before = self.enabled.len();
        let cost = self.stubborn.narrow(plan, conflicts, &self.counts, &mut self.enabled, work);
        self.firing.effects.note(Reduction::StubbornSets, self.enabled.len() < before);
        cost
    }

    /// Whether an urgent transition is enabled in the marking at hand.
    fn is_stopped(&self, plan: &Plan<'_>) -> bool {
        self.enabled.iter().any(|&rule| plan.rules[rule as usize].urgent)
    }

    /// Leaves only `rule` to be fired.
    pub fn narrow_to(&mut self, rule: u32) {
        self.enabled.retain(|&enabled| enabled == rule);
    }

    /// Visits each successor within k of `source`, which must be at hand. `visit` also gets `None` now
    /// and then while there is none for long, so that it can stop the work.
    #[inline]
    pub fn expand(
        &mut self,
        plan: &Plan<'_>,
        source: MarkingView<'_, E>,
        mut visit: impl FnMut(Option<Successor<'_, E>>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        for &index in &self.enabled {
            let rule = &plan.rules[index as usize];
            let is_cut = plan.surely_cuts(rule, source.total);
            if is_cut && self.bound_exceeded || !self.choices.start(plan, &rule.takes, source, &self.counts) {
                continue;
            }
            let (mut by, mut outlook) = (Move { rule: index, choice: 0 }, Outlook::default());
            loop {
                match self.choices.next(&rule.takes, source) {
                    Next::Done => break,
                    Next::Busy => visit(None)?,
                    Next::Choice if is_cut => {
                        self.bound_exceeded = true;
                        break;
                    }
                    Next::Choice => {
                        let picks = self.choices.picks();
                        // Without summaries, every choice leaves the same counts.
                        if by.choice == 0 || !self.counts.summarised.is_empty() {
                            outlook = self.counts.after(plan, rule, picks);
                        }
                        self.firing.fire(
                            plan,
                            source,
                            rule,
                            &self.choices,
                            outlook.stopped || plan.walks_cells,
                        )?;
                        let Firing { pieces, result: marking, .. } = &mut self.firing;
                        if marking.total > plan.k {
                            self.bound_exceeded = true;
                            by.advance()?;
                            if by.choice.is_multiple_of(CUTS_BETWEEN_POLLS) {
                                visit(None)?;
                            }
                            continue;
                        }
                        if !plan.walks_cells {
                            visit(Some(Successor { by, rule, picks, pieces, marking, outlook }))?;
                            by.advance()?;
                            continue;
                        }
                        let mut open = vec![Dbm::of(marking.zone.view())];
                        while let Some(mut zone) = (Cells { plan, groups: &marking.groups }).next(&mut open) {
                            if !outlook.stopped {
                                Cells { plan, groups: &marking.groups }.delay(&mut zone);
                            }
                            zone.write_to(&mut marking.zone)?;
                            visit(Some(Successor { by, rule, picks, pieces, marking, outlook }))?;
                            by.advance()?;
                        }
                    }
                }
            }
        }
        if plan.walks_cells && !self.is_stopped(plan) { self.pass(plan, source, visit) } else { Ok(()) }
    }

    /// Visits the cells that time takes `source` into next.
    #[cold]
    fn pass(
        &mut self,
        plan: &Plan<'_>,
        source: MarkingView<'_, E>,
        mut visit: impl FnMut(Option<Successor<'_, E>>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let (rule, outlook, mut by) = (&Rule::PASS, Outlook::default(), Move { rule: Move::PASS, choice: 0 });
        self.choices.reset(source.groups.len());
        self.firing.fire(plan, source, rule, &self.choices, true)?;
        let Firing { pieces, result: marking, .. } = &mut self.firing;
        let groups = marking.groups.clone();
        for zone in (Cells { plan, groups: &groups }).beyond(Dbm::of(marking.zone.view())) {
            zone.write_to(&mut marking.zone)?;
            visit(Some(Successor { by, rule, picks: &[], pieces, marking, outlook }))?;
            by.advance()?;
        }
        Ok(())
    }
}
