//! One search of one plan, which works in turns.

mod batch;
mod crowding;
mod findings;
mod lasso;
mod ledger;
mod meter;
mod novelty;
mod ranks;
mod scribe;
mod stopwatch;
mod trail;
mod turn;
mod waiting;
mod work;
mod worker;

use std::io::Write;

pub(crate) use findings::Findings;
use lasso::Lasso;
use meter::Shift;
use scribe::Order;
pub(crate) use scribe::Unwritten;
pub(crate) use trail::Suspect;
pub(crate) use turn::{Load, Turn};
use work::Work;
use worker::Worker;

use crate::deadline::{Deadline, Failure};
use crate::plan::{Plan, Task};
use crate::query::Query;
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

/// Is shown a search that has ended without a witness, and may write it as a proof.
pub(crate) type Recorder<'a> = dyn Fn(&Search<'_>) + Sync + 'a;

/// Entries of one size.
struct Width {
    holds: fn(i64) -> bool,
    /// About the largest constant of which they hold twice.
    horizon: i64,
    worker: fn(&Plan<'_>, SearchOrder, &Options) -> Box<dyn Work>,
}

impl Width {
    const fn of<E: Entry>(horizon: i64) -> Self {
        Self {
            holds: E::holds,
            horizon,
            worker: |plan, order, options| match plan.task {
                Task::Maximal(_) => Box::new(Lasso::<E>::new(plan, options)),
                _ => Box::new(Worker::<E>::new(plan, order, options)),
            },
        }
    }

    fn start(&self, plan: &mut Plan<'_>, order: SearchOrder, options: &Options) -> Box<dyn Work> {
        plan.set_horizon(self.horizon);
        (self.worker)(plan, order, options)
    }
}

const WIDTHS: &[Width] = &[
    Width::of::<i8>(31),
    Width::of::<i16>(8191),
    Width::of::<i32>((1 << 29) - 1),
    Width::of::<i64>(1 << 57),
];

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
    pub fn new(mut plan: Plan<'a>, order: SearchOrder, options: &'a Options) -> Self {
        let suits = |width: &Width| {
            options.uses(Reduction::NarrowEntries) && (width.holds)(2 * plan.largest_constant)
        };
        let width = WIDTHS.iter().position(suits).unwrap_or(WIDTHS.len() - 1);
        Self { worker: WIDTHS[width].start(&mut plan, order, options), plan, order, options, width }
    }

    /// Works until the turn is over, and returns `None` then.
    pub fn advance(&mut self, turn: &mut Turn<'_>) -> Option<End> {
        loop {
            let before = self.worker.work();
            let shift = Shift::new(&self.plan, turn, before);
            let halt = match self.worker.advance(&shift) {
                Err(Halt::Paused) => shift.poll(self.worker.load(&self.plan)).and(Err(Halt::Paused)),
                other => other,
            };
            turn.spent += self.worker.work() - before;
            match halt {
                Ok(()) => return Some(End::Exhausted),
                Err(Halt::Paused) => return None,
                Err(Halt::Found) => return Some(End::Found),
                Err(Halt::Limit(reason)) => return Some(End::Limit(reason)),
                Err(Halt::Overflow) if self.width + 1 == WIDTHS.len() => {
                    return Some(End::Limit(Reason::Overflow));
                }
                Err(Halt::Overflow) => self.width += 1,
                Err(Halt::OneSided) => self.plan.make_two_sided(),
            }
            self.worker = WIDTHS[self.width].start(&mut self.plan, self.order, self.options);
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

    /// Writes the markings of a search that is exhausted, as a proof that `query` has no witness.
    pub fn write_proof(
        &self,
        query: &Query,
        deadline: Deadline,
        out: &mut dyn Write,
    ) -> Result<(), Unwritten> {
        let is_within_k = self.has_cut();
        self.worker.write_proof(Order { plan: &self.plan, query, is_within_k, deadline, out })
    }

    /// The run along the `path` of its findings.
    pub fn trace(&self, path: &[Move], deadline: Deadline) -> Result<Trace, Failure> {
        self.worker.trace(&self.plan, path, deadline)
    }
}
