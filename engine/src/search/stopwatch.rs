//! Reads the times that a search is after off its zones.

use crate::Timing;
use crate::marking::{Group, MarkingView};
use crate::plan::Plan;
use crate::query::Goal;
use crate::successors::{Halt, Poll, Successors};
use crate::zone::{Bound, Column, Entry, Row};

fn watch<'a, E>(plan: &Plan<'_>, marking: MarkingView<'a, E>) -> &'a Group {
    marking.groups.iter().rfind(|group| group.slot.place() == plan.watch()).expect("the stopwatch runs")
}

/// Orders lower bounds on the time: `2t` stands for "at t", and `2t + 1` for "after t".
fn rank(lower: Bound) -> u64 {
    Bound::ZERO.above(lower)
}

/// The rank of the earliest time in `marking`, or the greatest if that is beyond the horizon.
pub(super) fn soonest<E: Entry>(plan: &Plan<'_>, marking: MarkingView<'_, E>) -> u64 {
    watch(plan, marking).column.map_or(u64::MAX, |column| rank(marking.zone.get(Row::ZERO, column)))
}

/// The rank of the earliest time at which `goal` holds in `marking`, which must be at hand.
pub(super) fn soonest_witness<E: Entry>(
    successors: &mut Successors<E>,
    plan: &Plan<'_>,
    marking: MarkingView<'_, E>,
    goal: &Goal<'_>,
    poll: Poll<'_>,
) -> Result<Option<u64>, Halt> {
    let clock = watch(plan, marking).column.ok_or(Halt::Overflow)?.index();
    let soonest = if goal.reads_ages {
        successors
            .witnesses(plan, marking, goal, false, poll)?
            .iter()
            .map(|part| rank(part.get(0, clock)))
            .min()
    } else {
        goal.holds(&successors.counts.tokens).then(|| soonest(plan, marking))
    };
    let horizon = plan.place(plan.watch()).constants.upper.unwrap_or(0);
    if soonest > Some(rank(Bound::at_most(-horizon))) { Err(Halt::Overflow) } else { Ok(soonest) }
}

pub(super) fn earliest(plan: &Plan<'_>, rank: u64) -> Timing {
    Timing::Earliest { time: plan.unit.time((rank / 2) as i64), attained: rank.is_multiple_of(2) }
}

/// The least upper bound on the times at which `goal` holds in `marking`, which must be at hand and lie in it.
pub(super) fn latest<E: Entry>(
    successors: &mut Successors<E>,
    plan: &Plan<'_>,
    marking: MarkingView<'_, E>,
    goal: &Goal<'_>,
    poll: Poll<'_>,
) -> Result<Option<i64>, Halt> {
    let row = watch(plan, marking).row;
    let upper = if goal.mentions_deadlock && !plan.is_superset() {
        let parts = successors.witnesses(plan, marking, goal, false, poll)?;
        parts.iter().map(|part| row.map_or(Bound::INFINITY, |row| part.get(row.index(), 0))).max()
    } else {
        Some(row.map_or(Bound::INFINITY, |row| marking.zone.get(row, Column::ZERO)))
    };
    let horizon = plan.place(plan.watch()).constants.lower.unwrap_or(0);
    if upper >= Some(Bound::below(horizon)) { Err(Halt::Overflow) } else { Ok(upper.map(Bound::constant)) }
}
