//! The search loop: take a waiting marking, store its successors, repeat.

mod examine;
mod keep;

use std::collections::HashMap;

use super::batch::Batch;
use super::crowding::Crowding;
use super::ledger::Ledger;
use super::meter::{Meter, STEP, Shift, WORK_BETWEEN_CHECKS};
use super::novelty::Novelty;
use super::scribe::{self, Order, Unwritten};
use super::trail::{Node, Trail};
use super::waiting::Waiting;
use super::work::Work;
use super::{Findings, Load, stopwatch};
use crate::deadline::{Deadline, Failure};
use crate::marking::{Blender, Group, Marking, Recolourer, Summariser};
use crate::plan::{Plan, Task};
use crate::store::{Joiner, Lineage, Openness, Store};
use crate::successors::{Halt, Move, Successors};
use crate::trace::{self, Close};
use crate::zone::Entry;
use crate::{Options, Reduction, SearchOrder, Timing, Trace, varint};

/// Deferred successors are stored after this many waiting markings.
const MARKINGS_IN_A_ROUND: usize = 16;

pub(super) struct Worker<E> {
    successors: Successors<E>,
    widening: Widening<E>,
    /// The marking at hand, and its node until it has been explored.
    marking: Marking<E>,
    unexplored: Option<Node>,
    seen: Seen<E>,
}

/// What makes a successor one of a superset, and the one that stands for those symmetric to it.
struct Widening<E> {
    summariser: Summariser<E>,
    blender: Blender<E>,
    recolourer: Recolourer<E>,
}

/// All that has been discovered.
struct Seen<E> {
    store: Store<E>,
    joiner: Joiner<E, Node>,
    /// For joins.
    blender: Blender<E>,
    /// Successors that wait to be stored together, so that their cache misses overlap.
    deferred: Batch<E>,
    /// Scratch space for packing and unpacking.
    shapes: [Vec<u8>; 2],
    groups: Vec<Group>,
    waiting: Waiting,
    trail: Trail,
    ledger: Option<Ledger>,
    crowding: Crowding,
    novelty: Novelty,
    meter: Meter,
    has_summarised: bool,
    witness: Option<Node>,
    /// The rank of its time, if the task is to find the earliest.
    soonest: Option<u64>,
    latest: i64,
    findings: Findings,
}

impl<E: Entry> Work for Worker<E> {
    fn advance(&mut self, shift: &Shift<'_, '_>) -> Result<(), Halt> {
        self.search(shift)
    }

    fn load(&self, plan: &Plan<'_>) -> Load {
        self.seen.load(plan)
    }

    fn work(&self) -> u64 {
        self.seen.meter.work
    }

    fn has_cut(&self) -> bool {
        self.successors.bound_exceeded
    }

    fn has_included(&self) -> bool {
        self.seen.store.included() > 0
    }

    fn has_summarised(&self) -> bool {
        self.seen.has_summarised
    }

    fn findings(&mut self, plan: &Plan<'_>) -> Findings {
        let Seen { store, trail, witness, soonest, latest, findings, has_summarised, .. } = &mut self.seen;
        let mut findings = std::mem::take(findings);
        findings.effects =
            findings.effects.with(plan.effects).with(self.successors.effects()).with(store.effects());
        findings.effects.note(Reduction::Summaries, *has_summarised);
        findings.path = witness.and_then(|node| trail.path(node));
        findings.suspects = witness.iter().flat_map(|&node| trail.suspects(node)).collect();
        findings.overflowed = std::mem::take(&mut self.widening.summariser.overflowed);
        findings.timing = match plan.task {
            Task::Latest(_) => Some(Timing::Latest(plan.unit.time(*latest))),
            _ => soonest.map(|rank| stopwatch::earliest(plan, rank)),
        };
        let statistics = &mut findings.statistics;
        statistics.bound_exceeded = self.successors.bound_exceeded;
        (statistics.stored, statistics.included) = (store.stored(), store.included());
        findings
    }

    fn trace(&self, plan: &Plan<'_>, path: &[Move], deadline: Deadline) -> Result<Trace, Failure> {
        trace::concretise::<E>(plan, path, Close::Goal, deadline)
    }

    fn write_proof(&self, order: Order<'_>) -> Result<(), Unwritten> {
        let (Seen { store, ledger, .. }, plan, mut groups) = (&self.seen, order.plan, Vec::new());
        let (ledger, lineage) = ledger.as_ref().zip(store.lineage.as_ref()).expect("the plan is recorded");
        scribe::write(order, ledger, &lineage.heirs(), |serial, body| {
            varint::put(body, 0);
            scribe::put_marking(body, plan, store.view(lineage.record(serial), &mut groups));
        })
    }
}

impl<E: Entry> Worker<E> {
    pub fn new(plan: &Plan<'_>, order: SearchOrder, options: &Options) -> Self {
        let mut store = Store::new(plan, Openness::new(plan));
        store.lineage = plan.is_recorded.then(Lineage::default);
        let seen = Seen {
            store,
            ledger: plan.is_recorded.then(Ledger::new),
            joiner: Joiner::new(options.only.is_some()),
            blender: Blender::new(),
            deferred: Batch::new(),
            shapes: Default::default(),
            groups: Vec::new(),
            waiting: Waiting::new(order, options.seed),
            trail: match (plan.is_superset(), options.trace) {
                (true, _) => Trail::Suspects(Vec::new(), HashMap::new()),
                (false, true) => Trail::Moves(Vec::new()),
                (false, false) => Trail::Forgotten,
            },
            crowding: Crowding::default(),
            novelty: Novelty::default(),
            meter: Meter::new(options),
            has_summarised: false,
            witness: None,
            soonest: None,
            latest: 0,
            findings: Findings::new(plan.net, plan.k),
        };
        let widening = Widening {
            summariser: Summariser::new(plan),
            blender: Blender::new(),
            recolourer: Recolourer::new(plan),
        };
        Self {
            successors: Successors::new(plan),
            widening,
            marking: Marking::default(),
            unexplored: None,
            seen,
        }
    }

    fn search(&mut self, shift: &Shift<'_, '_>) -> Result<(), Halt> {
        if self.seen.findings.statistics.discovered == 0 {
            let Self { successors, widening, seen, .. } = self;
            seen.meter.work += (shift.plan.places.len() + shift.plan.rules.len()) as u64;
            successors
                .initial(shift.plan, |initial| seen.discover(shift, widening, &initial, Node::START))??;
        }
        loop {
            let mut is_idle = true;
            for _ in 0..MARKINGS_IN_A_ROUND {
                if self.seen.meter.work >= shift.pause_at {
                    return Err(Halt::Paused);
                }
                if self.unexplored.is_none() {
                    let Some((record, node)) = self.seen.waiting.pop() else { break };
                    self.unexplored = self.seen.store.take(record, &mut self.marking).then_some(node);
                    self.seen.findings.statistics.explored += u64::from(self.unexplored.is_some());
                    if let (Some(ledger), Some(lineage), Some(_)) =
                        (&mut self.seen.ledger, &self.seen.store.lineage, self.unexplored)
                    {
                        ledger.expand(lineage.serial(record));
                    }
                }
                if let Some(node) = self.unexplored {
                    self.explore(shift, node)?;
                }
                (self.unexplored, is_idle) = (None, false);
            }
            if is_idle && self.seen.deferred.is_empty() {
                return if self.seen.soonest.is_some() { Err(Halt::Found) } else { Ok(()) };
            }
            self.seen.keep_deferred(shift)?;
        }
    }

    #[inline]
    fn explore(&mut self, shift: &Shift<'_, '_>, node: Node) -> Result<(), Halt> {
        let Self { successors, widening, marking, seen, .. } = self;
        let (plan, marking) = (shift.plan, marking.view());
        seen.store.openness.note(marking.groups);
        seen.meter.work += (STEP + successors.enter(plan, marking)) as u64;
        if !seen.examine(shift, successors, marking, node)? {
            return Ok(());
        }
        seen.meter.work += successors.narrow(plan, seen.meter.work) as u64;
        let expanded = successors.expand(plan, marking, |successor| match successor {
            None => seen.spend_patiently(shift, WORK_BETWEEN_CHECKS as usize),
            Some(successor) => {
                seen.findings.note_firing(successor.rule);
                seen.discover(shift, widening, &successor, node)?;
                if seen.meter.work >= shift.interrupt_at { Err(Halt::Paused) } else { Ok(()) }
            }
        });
        if successors.bound_exceeded {
            seen.store.note_cut(plan);
            if plan.is_superset() {
                return Err(seen.found(plan, marking, node));
            }
        }
        if matches!(plan.task, Task::Maxima | Task::Placements) {
            seen.observe(plan, marking, &successors.counts);
        }
        expanded
    }
}

impl<E: Entry> Seen<E> {
    #[inline]
    fn spend(&mut self, shift: &Shift<'_, '_>, work: usize) -> Result<(), Halt> {
        if self.meter.spend(work) { shift.poll(self.load(shift.plan)) } else { Ok(()) }
    }

    /// As [`spend`](Self::spend), at a point where the marking at hand can be put off.
    fn spend_patiently(&mut self, shift: &Shift<'_, '_>, work: usize) -> Result<(), Halt> {
        self.spend(shift, work)?;
        if self.meter.work >= shift.interrupt_at { Err(Halt::Paused) } else { Ok(()) }
    }

    #[cold]
    fn load(&self, plan: &Plan<'_>) -> Load {
        let placements = self.findings.placements.len() * (4 * plan.places.len() + 48);
        let memory = self.store.memory() + self.joiner.memory() + self.waiting.memory() + self.trail.memory();
        Load {
            k: plan.k,
            explored: self.findings.statistics.explored,
            stored: self.store.stored(),
            zones_per_placement: self.crowding.zones_per_placement(),
            memory: memory + placements + self.ledger.as_ref().map_or(0, Ledger::memory),
            novel_at: plan.has_clocks.then_some(self.novelty.novel_at),
        }
    }
}
