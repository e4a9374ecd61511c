//! What each task asks of a marking that is explored.

use super::Seen;
use crate::marking::MarkingView;
use crate::plan::{Plan, Task};
use crate::search::meter::{STEP, Shift};
use crate::search::trail::Node;
use crate::search::{Suspect, stopwatch};
use crate::successors::{Counts, Halt, Successors};
use crate::zone::Entry;

/// A superset is taken to stay in the goal for ever once it has for this many times the largest constant.
const LONG_STAY: i64 = 64;

impl<E: Entry> Seen<E> {
    /// Looks in the zone of `marking`, which is at hand, for what its counts do not tell. Returns
    /// whether its successors matter.
    #[inline]
    pub(super) fn examine(
        &mut self,
        shift: &Shift<'_, '_>,
        successors: &mut Successors<E>,
        marking: MarkingView<'_, E>,
        node: Node,
    ) -> Result<bool, Halt> {
        let (plan, best) = (shift.plan, self.soonest);
        let poll = &mut || self.spend_patiently(shift, STEP * marking.zone.entries.len());
        match &plan.task {
            Task::Find(goal)
                if goal.reads_ages && successors.may_be_witness(plan, marking, goal, poll)? =>
            {
                Err(self.found(plan, marking, node))
            }
            // No run may have come to what a summary adds, but a proof must not hold a goal at all.
            Task::Find(goal)
                if plan.is_recorded
                    && !goal.reads_ages
                    && plan.is_superset()
                    && successors.counts.may_satisfy(plan, goal, false) =>
            {
                Err(self.found(plan, marking, node))
            }
            // Markings come in the order of their earliest times.
            Task::Earliest(_) if best.is_some_and(|best| best <= stopwatch::soonest(plan, marking)) => {
                Err(Halt::Found)
            }
            Task::Earliest(goal) => {
                let own = stopwatch::soonest_witness(successors, plan, marking, goal, poll)?;
                if own.is_some_and(|own| best.is_none_or(|best| own < best)) {
                    (self.soonest, self.witness) = (own, Some(node));
                }
                if own == Some(stopwatch::soonest(plan, marking)) { Err(Halt::Found) } else { Ok(true) }
            }
            Task::Latest(goal) => {
                let prospect = successors.prospect(plan, marking, goal, poll)?;
                if plan.is_superset() && (prospect.waits_for_ever || prospect.may_end) {
                    return Err(Halt::Found);
                }
                if prospect.goes_on {
                    let own = stopwatch::latest(successors, plan, marking, goal, poll)?;
                    self.latest = self.latest.max(own.unwrap_or(0));
                }
                let is_endless = plan.is_superset() && self.latest / LONG_STAY > plan.largest_constant;
                if is_endless { Err(Halt::Found) } else { Ok(prospect.goes_on) }
            }
            _ => Ok(true),
        }
    }

    /// Ends the search at `marking`.
    #[cold]
    pub(super) fn found(&mut self, plan: &Plan<'_>, marking: MarkingView<'_, E>, node: Node) -> Halt {
        let summarised = marking.groups.iter().filter_map(|group| plan.summarised_in(group.slot.place()));
        let counted = summarised.filter(|&place| plan.place(place).is_asked);
        self.witness =
            Some(counted.fold(node, |node, place| self.trail.suspect(node, Suspect::Summary(place))));
        Halt::Found
    }

    pub(super) fn observe(
        &mut self,
        plan: &Plan<'_>,
        marking: MarkingView<'_, E>,
        Counts { tokens, .. }: &Counts,
    ) {
        for place in marking.groups.iter().map(|group| group.slot.place().index()) {
            self.findings.place_maxima[place] = self.findings.place_maxima[place].max(tokens[place]);
        }
        let tokens = &tokens[..plan.net.places().len()];
        if matches!(plan.task, Task::Placements) && !self.findings.placements.contains(tokens) {
            self.findings.placements.insert(tokens.to_vec());
        }
    }
}
