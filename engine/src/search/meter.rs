//! Counts the work of a search, and holds it to its turn and its limits.

use super::{Load, Turn};
use crate::marking::MarkingView;
use crate::plan::Plan;
use crate::successors::Halt;
use crate::{Options, Reason, Statistics};

/// The limits are checked after about this much work.
pub(super) const WORK_BETWEEN_CHECKS: u64 = 1 << 14;
/// What any step costs, however small its marking.
pub(super) const STEP: usize = 16;

/// A turn, in terms of the work that the search has done in all.
pub(super) struct Shift<'a, 'b> {
    pub plan: &'a Plan<'a>,
    turn: &'a Turn<'b>,
    /// The search's work at which its allowance ends, and its patience.
    pub pause_at: u64,
    pub interrupt_at: u64,
}

impl<'a, 'b> Shift<'a, 'b> {
    pub fn new(plan: &'a Plan<'a>, turn: &'a Turn<'b>, work: u64) -> Self {
        let at = |limit: u64| work.saturating_add(limit.saturating_sub(turn.spent));
        Self { plan, turn, pause_at: at(turn.allowance), interrupt_at: at(turn.patience) }
    }

    pub fn poll(&self, load: Load) -> Result<(), Halt> {
        (self.turn.poll)(load).map_err(Halt::Limit)
    }
}

pub(super) struct Meter {
    pub work: u64,
    next_check: u64,
    max_discovered: u64,
}

impl Meter {
    pub fn new(options: &Options) -> Self {
        Self { work: 0, next_check: 0, max_discovered: options.max_discovered.unwrap_or(u64::MAX) }
    }

    /// Returns whether the limits are due to be checked.
    #[inline]
    pub fn spend(&mut self, work: usize) -> bool {
        self.work += work as u64;
        let is_due = self.work >= self.next_check;
        if is_due {
            self.next_check = self.work + WORK_BETWEEN_CHECKS;
        }
        is_due
    }

    /// Counts a discovered marking.
    #[inline]
    pub fn count<E>(
        &self,
        plan: &Plan<'_>,
        marking: MarkingView<'_, E>,
        statistics: &mut Statistics,
    ) -> Result<(), Halt> {
        if statistics.discovered >= self.max_discovered {
            return Err(Halt::Limit(Reason::Markings));
        }
        statistics.discovered += 1;
        statistics.max_tokens =
            statistics.max_tokens.max(if plan.counts_total { marking.total } else { marking.live_tokens() });
        Ok(())
    }
}
