//! Where a goal that reads ages holds in the marking at hand.

use super::cells::Cells;
use super::{Halt, Next, Successors};
use crate::marking::{Group, MarkingView};
use crate::net::TransitionId;
use crate::plan::Plan;
use crate::query::{Facts, Goal};
use crate::zone::{Dbm, Entry, Zone};

/// Whether a goal may hold in the deadlocks of a zone, and in its other valuations.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Holds {
    pub if_dead: bool,
    pub if_live: bool,
    /// Whether each transition of the goal is enabled throughout the zone or nowhere in it.
    is_exact: bool,
}

impl Holds {
    pub const IF_DEAD: Self = Self { if_dead: true, if_live: false, is_exact: true };
}

/// Is called now and then, and may stop the work.
pub(crate) type Poll<'a> = &'a mut dyn FnMut() -> Result<(), Halt>;

impl<E: Entry> Successors<E> {
    /// What can be said of `goal` in `marking` without splitting it. `is_cell` says that it lies in one cell.
    pub fn holds(
        &mut self,
        plan: &Plan<'_>,
        marking: MarkingView<'_, E>,
        goal: &Goal<'_>,
        is_cell: bool,
        poll: Poll<'_>,
    ) -> Result<Holds, Halt> {
        let atoms = &plan.atoms.transitions;
        let mut values = vec![Some(false); atoms.len()];
        for rule in self.enabled.iter().map(|&rule| &plan.rules[rule as usize]).filter(|rule| !rule.ticks) {
            let Ok(atom) = atoms.binary_search(&rule.id) else { continue };
            let mut next = match self.choices.start(plan, &rule.takes, marking, &self.counts) {
                true => Next::Busy,
                false => Next::Done,
            };
            while next == Next::Busy {
                poll()?;
                next = self.choices.next(&rule.takes, marking);
            }
            if next == Next::Choice {
                let is_sure = is_cell || rule.is_unguarded && self.counts.surely_enables(plan, rule);
                values[atom] = is_sure.then_some(true);
            }
        }
        let fireable =
            |transition: TransitionId| atoms.binary_search(&transition).ok().and_then(|at| values[at]);
        let tokens = |place| self.counts.range(plan, place);
        let may_hold = |deadlock| goal.may_hold(&Facts { tokens: &tokens, deadlock, fireable: &fireable });
        let if_live = may_hold(false);
        // Where something is enabled there is no deadlock, and one answer for both spares the test.
        let if_dead = if values.contains(&Some(true)) { if_live } else { may_hold(true) };
        Ok(Holds { if_dead, if_live, is_exact: !values.contains(&None) })
    }

    /// Whether some valuation of `marking` satisfies `goal`. In a superset, it errs towards true.
    pub fn may_be_witness(
        &mut self,
        plan: &Plan<'_>,
        marking: MarkingView<'_, E>,
        goal: &Goal<'_>,
        poll: Poll<'_>,
    ) -> Result<bool, Halt> {
        let Holds { if_dead, if_live, .. } = self.holds(plan, marking, goal, false, poll)?;
        if !if_live && (!if_dead || self.is_surely_live(plan)) {
            return Ok(false);
        }
        let is_whole = |group: &Group| group.slot.has_row() == group.slot.has_column();
        let is_rough =
            plan.is_untimed() || !self.counts.summarised.is_empty() || !marking.groups.iter().all(is_whole);
        Ok(is_rough || !self.witnesses(plan, marking, goal, true, poll)?.is_empty())
    }

    /// The parts of `marking` that satisfy `goal`: all of them, or with `any_will_do` at least one.
    /// The plan must be two-sided.
    pub fn witnesses(
        &mut self,
        plan: &Plan<'_>,
        marking: MarkingView<'_, E>,
        goal: &Goal<'_>,
        any_will_do: bool,
        poll: Poll<'_>,
    ) -> Result<Vec<Dbm>, Halt> {
        let (mut parts, mut open, mut zone) = (Vec::new(), vec![Dbm::of(marking.zone)], Zone::<E>::default());
        while let Some(part) = open.pop().filter(|_| !any_will_do || parts.is_empty()) {
            poll()?;
            part.write_to(&mut zone)?;
            let (marking, cut) = (
                MarkingView { zone: zone.view(), ..marking },
                Cells { plan, groups: marking.groups }.cut_through(&part),
            );
            let holds = self.holds(plan, marking, goal, cut.is_none(), poll)?;
            match cut.filter(|_| !holds.is_exact && (holds.if_dead || holds.if_live)) {
                Some(cut) => open.extend(cut.split(&part)),
                None => parts.extend(self.by_deadlock(plan, marking, holds, any_will_do, poll)?),
            }
        }
        Ok(parts)
    }
}
