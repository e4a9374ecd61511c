//! One search of one plan, which works in turns.

mod batch;
mod crowding;
mod findings;
mod trail;
mod turn;
mod waiting;
mod worker;

pub(crate) use findings::Findings;
pub(crate) use trail::Suspect;
pub(crate) use turn::{Load, Turn};
use worker::{Work, Worker};

use crate::deadline::{Deadline, Failure};
use crate::plan::Plan;
use crate::successors::{Halt, Move};
use crate::zone::Entry;
use crate::{Options, Reason, Reduction, SearchOrder, Trace};

/// How a search has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Found,
    /// No marking is left to explore.
    Exhausted,
    Limit(Reason),
}

/// Whether entries hold a constant, and how to make a worker with them.
type Width = (fn(i64) -> bool, fn(&Plan<'_>, SearchOrder, &Options) -> Box<dyn Work>);

const fn width<E: Entry>() -> Width {
    (E::holds, |plan, order, options| Box::new(Worker::<E>::new(plan, order, options)))
}

const WIDTHS: &[Width] = &[width::<i8>(), width::<i16>(), width::<i32>(), width::<i64>()];

/// It starts with the narrowest entries that hold twice the largest constant, and starts again with
/// wider ones whenever a bound does not fit. No bound is ever rounded.
pub(crate) struct Search<'a> {
    pub plan: Plan<'a>,
    order: SearchOrder,
    options: &'a Options,
    width: usize,
    worker: Box<dyn Work>,
}

impl<'a> Search<'a> {
    pub fn new(plan: Plan<'a>, order: SearchOrder, options: &'a Options) -> Self {
        let suits =
            |(holds, _): &Width| options.uses(Reduction::NarrowEntries) && holds(2 * plan.largest_constant);
        let width = WIDTHS.iter().position(suits).unwrap_or(WIDTHS.len() - 1);
        Self { worker: WIDTHS[width].1(&plan, order, options), plan, order, options, width }
    }

    /// Works until the turn is over, and returns `None` then.
    pub fn advance(&mut self, turn: &mut Turn<'_>) -> Option<End> {
        loop {
            match self.worker.advance(&self.plan, turn) {
                Ok(()) => return Some(End::Exhausted),
                Err(Halt::Paused) => return None,
                Err(Halt::Found) => return Some(End::Found),
                Err(Halt::Limit(reason)) => return Some(End::Limit(reason)),
                Err(Halt::Overflow) => {
                    let Some((_, wider)) = WIDTHS.get(self.width + 1) else {
                        return Some(End::Limit(Reason::Overflow));
                    };
                    (self.width, self.worker) = (self.width + 1, wider(&self.plan, self.order, self.options));
                }
            }
        }
    }

    /// Frees its memory before another search takes the plan.
    pub fn into_plan(self) -> Plan<'a> {
        self.plan
    }

    pub fn work(&self) -> u64 {
        self.worker.work()
    }

    /// Whether it has cut a firing at k.
    pub fn has_cut(&self) -> bool {
        self.worker.has_cut()
    }

    /// Whether it has left out a marking for one with more tokens, and so with less room below k.
    pub fn has_pruned(&self) -> bool {
        self.plan.skips_losses || self.worker.has_included()
    }

    /// Whether some place has passed its cap.
    pub fn has_summarised(&self) -> bool {
        self.worker.has_summarised()
    }

    /// Hands over what it has seen, after which it must not go on.
    pub fn findings(&mut self) -> Findings {
        let mut findings = self.worker.findings(&self.plan);
        findings.effects.note(Reduction::NarrowEntries, self.width + 1 < WIDTHS.len());
        findings
    }

    /// The run along the `path` of its findings.
    pub fn trace(&self, path: &[Move], deadline: Deadline) -> Result<Trace, Failure> {
        self.worker.trace(&self.plan, path, deadline)
    }
}
