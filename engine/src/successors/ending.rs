//! Whether a run that must stay in the goal can end in the marking at hand.

use super::cells::Cells;
use super::{Halt, Holds, Poll, Successors};
use crate::marking::MarkingView;
use crate::plan::{Plan, Rule, Take};
use crate::query::Goal;
use crate::zone::{Bound, Dbm, Entry};

/// What a run can do from a marking without leaving the goal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prospect {
    /// Whether the goal holds where something can fire, so that the successors count.
    pub goes_on: bool,
    pub waits_for_ever: bool,
    /// Whether any deadlock of the zone would end a run that counts. The counts leave open whether there is one.
    pub may_end: bool,
}

impl<E: Entry> Successors<E> {
    /// Outside cells it reads only the counts, so it is the same for all that `marking` covers.
    pub fn prospect(
        &mut self,
        plan: &Plan<'_>,
        marking: MarkingView<'_, E>,
        goal: &Goal<'_>,
        poll: Poll<'_>,
    ) -> Result<Prospect, Halt> {
        let [if_dead, if_live] = if goal.reads_ages {
            let Holds { if_dead, if_live, .. } = self.holds(plan, marking, goal, true, poll)?;
            [if_dead, if_live]
        } else {
            // Markings outside such a goal are dropped as they are discovered.
            [true; 2]
        };
        let places = marking.groups.chunk_by(|a, b| a.slot.place() == b.slot.place());
        let mut limited = places
            .map(|groups| groups[0].slot.place())
            .filter(|&it| plan.place(it).invariant.is_finite())
            .peekable();
        let is_limited = limited.peek().is_some();
        let rules = || self.enabled.iter().map(|&rule| &plan.rules[rule as usize]);
        let is_patient = |rule: &&Rule| rule.takes.iter().all(|take| !take.upper.is_finite());
        // Some token meets its invariant first, and a rule that waits for nothing else can take it then.
        let has_way_out = |place| {
            rules().filter(is_patient).any(|rule| {
                let mut guarded = rule.takes.iter().filter(|take| take.lower < Bound::ZERO);
                let is_own = |take: &Take| take.place == place && take.weight == 1;
                guarded.next().is_none_or(is_own) && guarded.next().is_none()
            })
        };
        let is_live =
            if is_limited { limited.all(has_way_out) } else { rules().any(|rule| is_patient(&rule)) };
        let is_last =
            || !plan.walks_cells || Cells { plan, groups: marking.groups }.is_last(&Dbm::of(marking.zone));
        let may_wait = !is_limited && !self.is_stopped(plan);
        Ok(Prospect {
            goes_on: if_live,
            waits_for_ever: may_wait && if_live && (if_dead || is_live) && is_last(),
            may_end: if_dead && !is_live && !(is_limited && plan.is_divergent),
        })
    }
}
