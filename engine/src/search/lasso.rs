//! The search for a maximal run: depth first, on a stack of its own, until a run ends or loops.
//!
//! Covering can both invent and hide a cycle, so it is used in three ways only. A marking is skipped if
//! one covers it from which no such run exists. A marking that covers one on the stack closes a loop, if
//! a tick lies between them: what led from the small one to the big one can be done again. And between
//! two ticks the search is one for reachability, where any covering holds. Unless time must diverge,
//! every firing is a tick.

use super::crowding::Crowding;
use super::ledger::Edge;
use super::meter::{Meter, STEP, Shift, WORK_BETWEEN_CHECKS};
use super::ranks::Ranks;
use super::scribe::{Order, Unwritten};
use super::work::Work;
use super::{Findings, Load};
use crate::deadline::{Deadline, Failure};
use crate::marking::{Marking, Recolourer};
use crate::plan::Plan;
use crate::store::{Joiner, Keys, Open, Openness, Record, Store};
use crate::successors::{Halt, Holds, Move, Successor, Successors};
use crate::trace::{self, Close};
use crate::zone::Entry;
use crate::{Options, Reduction, Trace};

/// A successor that waits to be entered.
#[derive(Clone, Copy)]
struct Branch {
    record: Record,
    keys: Keys,
    by: Move,
    ticks: bool,
    edge: Edge,
}

/// A marking on the stack.
#[derive(Clone, Copy)]
struct Frame {
    by: Move,
    /// Its position among the visits, and that of the first visit since the last tick.
    visit: u32,
    first_of_round: u32,
    /// How many branches belong to the frames below it.
    branches: u32,
}

pub(super) struct Lasso<E> {
    successors: Successors<E>,
    marking: Marking<E>,
    stack: Stack<E>,
}

struct Stack<E> {
    frames: Vec<Frame>,
    branches: Vec<Branch>,
    open: Open<E>,
    /// Markings from which no maximal run stays in the goal. So none does from a union of them.
    done: Store<E>,
    joiner: Joiner<E, ()>,
    /// Only if a proof is wanted, and then nothing is joined.
    ranks: Option<Ranks>,
    recolourer: Recolourer<E>,
    shape: Vec<u8>,
    crowding: Crowding,
    meter: Meter,
    /// The last move of the witness, and how that goes on.
    witness: Option<(Move, Close)>,
    findings: Findings,
}

impl<E: Entry> Work for Lasso<E> {
    fn advance(&mut self, shift: &Shift<'_, '_>) -> Result<(), Halt> {
        let Self { successors, stack, .. } = self;
        if stack.findings.statistics.discovered == 0 {
            stack.meter.work += (shift.plan.places.len() + shift.plan.rules.len()) as u64;
            successors.initial(shift.plan, |initial| stack.discover(shift, &initial))??;
        }
        while self.stack.meter.work < shift.pause_at {
            let floor = self.stack.frames.last().map_or(0, |frame| frame.branches as usize);
            if self.stack.branches.len() > floor
                && let Some(branch) = self.stack.branches.pop()
            {
                self.enter(shift, branch)?;
            } else if let Some(frame) = self.stack.frames.pop() {
                self.leave(shift, frame)?;
            } else {
                return Ok(());
            }
        }
        Err(Halt::Paused)
    }

    fn load(&self, plan: &Plan<'_>) -> Load {
        self.stack.load(plan)
    }

    fn work(&self) -> u64 {
        self.stack.meter.work
    }

    fn has_cut(&self) -> bool {
        self.successors.bound_exceeded
    }

    fn findings(&mut self, plan: &Plan<'_>) -> Findings {
        let Stack { frames, done, witness, findings, .. } = &mut self.stack;
        let mut findings = std::mem::take(findings);
        findings.effects =
            findings.effects.with(plan.effects).with(self.successors.effects()).with(done.effects());
        // The first move leads to the initial marking.
        findings.path =
            witness.map(|(last, _)| frames.iter().map(|frame| frame.by).chain([last]).skip(1).collect());
        findings.statistics.bound_exceeded = self.successors.bound_exceeded;
        findings.statistics.stored = self.stack.load(plan).stored;
        findings
    }

    fn trace(&self, plan: &Plan<'_>, path: &[Move], deadline: Deadline) -> Result<Trace, Failure> {
        trace::concretise::<E>(
            plan,
            path,
            self.stack.witness.map_or(Close::Goal, |(_, close)| close),
            deadline,
        )
    }

    fn write_proof(&self, order: Order<'_>) -> Result<(), Unwritten> {
        self.stack.ranks.as_ref().expect("the plan is recorded").write(order)
    }
}

impl<E: Entry> Lasso<E> {
    pub fn new(plan: &Plan<'_>, options: &Options) -> Self {
        let stack = Stack {
            frames: Vec::new(),
            branches: Vec::new(),
            open: Open::new(),
            done: Store::new(plan, Openness::new(plan)),
            ranks: plan.is_recorded.then(Ranks::new),
            joiner: Joiner::new(options.only.is_some()),
            recolourer: Recolourer::new(plan),
            shape: Vec::new(),
            crowding: Crowding::default(),
            meter: Meter::new(options),
            witness: None,
            findings: Findings::new(plan.net, plan.k),
        };
        Self { successors: Successors::new(plan), marking: Marking::default(), stack }
    }

    fn enter(
        &mut self,
        shift: &Shift<'_, '_>,
        Branch { record, keys, by, ticks, edge }: Branch,
    ) -> Result<(), Halt> {
        let (Self { successors, marking, stack }, plan) = (self, shift.plan);
        let goal = plan.task.confinement().expect("the task is to find a maximal run");
        stack.open.load(record, marking);
        let (marking, visit, before) = (marking.view(), stack.open.visits(), stack.done.work());
        let first_of_round =
            stack.frames.last().filter(|_| !ticks).map_or(visit, |top| top.first_of_round as usize);
        let offer = stack.done.offer(marking, &mut stack.shape);
        let done = stack.done.coverer(plan, offer);
        let in_round = || stack.open.find(plan, (offer, keys), false, |other| other >= first_of_round);
        let visited = (done.is_none() && !ticks).then(in_round).flatten();
        stack.spend(shift, STEP + marking.zone.entries.len() + (stack.done.work() - before) as usize)?;
        if done.is_some() || visited.is_some() {
            if let Some(ranks) = &mut stack.ranks {
                done.into_iter().for_each(|record| ranks.cover_by_done(edge, record));
                visited.into_iter().for_each(|visit| ranks.cover_by_visit(edge, visit));
            }
            stack.open.discard(record);
            return Ok(());
        }

        stack.findings.statistics.explored += 1;
        stack.meter.work += (STEP + successors.enter(plan, marking)) as u64;
        let mut poll = || stack.spend(shift, STEP * marking.zone.entries.len());
        let prospect = successors.prospect(plan, marking, goal, &mut poll)?;
        let close = match prospect.may_end {
            _ if prospect.waits_for_ever => Some(Close::Forever),
            true if !plan.is_two_sided => return Err(Halt::OneSided),
            true => successors
                .by_deadlock(plan, marking, Holds::IF_DEAD, true, &mut poll)?
                .pop()
                .map(|_| Close::Deadlock),
            false => None,
        };
        if let Some(close) = close {
            stack.witness = Some((by, close));
            return Err(Halt::Found);
        }
        if !prospect.goes_on {
            stack.open.discard(record);
            return Ok(());
        }

        stack.open.visit(record, keys)?;
        stack.ranks.iter_mut().for_each(|ranks| ranks.visit(plan, edge, marking));
        stack.crowding.note(marking.groups, stack.findings.statistics.explored);
        let (visit, first_of_round, branches) =
            (visit as u32, first_of_round as u32, stack.branches.len() as u32);
        stack.frames.push(Frame { by, visit, first_of_round, branches });
        successors.expand(plan, marking, |successor| match successor {
            None => stack.spend(shift, WORK_BETWEEN_CHECKS as usize),
            Some(successor) => stack.discover(shift, &successor),
        })
    }

    /// Once the first marking after a tick is left, all since then are done: each tick from them led to one that is.
    fn leave(&mut self, shift: &Shift<'_, '_>, frame: Frame) -> Result<(), Halt> {
        let (Self { marking, stack, .. }, plan) = (self, shift.plan);
        while frame.visit == frame.first_of_round && stack.open.visits() > frame.visit as usize {
            stack.open.pop(marking)?;
            let ends_round = stack.open.visits() == frame.visit as usize;
            let Stack { done, joiner, ranks, shape, meter, findings, .. } = stack;
            let (before, entries) = (done.work(), marking.zone.view().entries.len());
            let mut inserted = done.insert(plan, done.offer(marking.view(), shape))?;
            ranks.iter_mut().for_each(|ranks| ranks.leave(inserted.map(|it| it.record), ends_round));
            while let Some(record) = inserted.take().map(|inserted| inserted.record) {
                done.pass(record);
                if joiner.is_worth_trying(plan, done, entries, meter.work)
                    && let Some((joined, ())) = joiner.join(plan, done, (record, ()), &mut meter.work)?
                {
                    findings.effects.note(Reduction::Merging, true);
                    inserted = done.insert(plan, done.offer(joined.view(), shape))?;
                }
            }
            let work = STEP + entries + (done.work() - before) as usize;
            stack.spend(shift, work)?;
        }
        Ok(())
    }
}

impl<E: Entry> Stack<E> {
    fn discover(&mut self, shift: &Shift<'_, '_>, successor: &Successor<'_, E>) -> Result<(), Halt> {
        let (plan, marking, rule) = (shift.plan, successor.marking.view(), successor.rule);
        self.meter.count(plan, marking, &mut self.findings.statistics)?;
        self.findings.note_firing(rule);
        if !successor.outlook.is_outside {
            let ticks = if plan.is_divergent { rule.ticks } else { rule.is_transition() };
            self.meter.work += self.recolourer.work(marking);
            let image = self.recolourer.apply(plan, marking);
            self.findings.effects.note(Reduction::ColourSymmetry, image.is_some());
            let marking = image.unwrap_or(marking);
            let (offer, keys) = (self.done.offer(marking, &mut self.shape), self.open.keys(plan, marking));
            let before_tick =
                self.frames.last().map_or(0, |top| if ticks { top.visit + 1 } else { top.first_of_round });
            let depth =
                |visit: usize| self.frames.binary_search_by_key(&(visit as u32), |frame| frame.visit).ok();
            let is_eligible = |visit: usize| visit < before_tick as usize && depth(visit).is_some();
            if let Some(start) = self.open.find(plan, (offer, keys), true, is_eligible).and_then(depth) {
                self.witness = Some((successor.by, Close::Loop(start)));
                return Err(Halt::Found);
            }
            let edge = self.ranks.as_mut().map_or(Edge::default(), |ranks| ranks.ledger.add(rule.id));
            self.branches.push(Branch { record: self.open.add(offer)?, keys, by: successor.by, ticks, edge });
        }
        self.spend(shift, STEP + marking.groups.len() + 2 * marking.zone.entries.len())
    }

    #[inline]
    fn spend(&mut self, shift: &Shift<'_, '_>, work: usize) -> Result<(), Halt> {
        if self.meter.spend(work) { shift.poll(self.load(shift.plan)) } else { Ok(()) }
    }

    #[cold]
    fn load(&self, plan: &Plan<'_>) -> Load {
        let lists = size_of_val(&self.frames[..])
            + size_of_val(&self.branches[..])
            + self.ranks.as_ref().map_or(0, Ranks::memory);
        Load {
            k: plan.k,
            explored: self.findings.statistics.explored,
            stored: self.done.stored() + self.open.visits() as u64,
            zones_per_placement: self.crowding.zones_per_placement(),
            memory: self.done.memory() + self.joiner.memory() + self.open.memory() + lists,
            ..Load::default()
        }
    }
}
