//! The search loop: take a waiting marking, store its successors, repeat.

use std::collections::HashMap;

use super::batch::Batch;
use super::crowding::Crowding;
use super::ledger::Ledger;
use super::meter::{Meter, STEP, Shift, WORK_BETWEEN_CHECKS};
use super::novelty::Novelty;
use super::scribe::{self, Order, Unwritten};
use super::trail::{Link, Node, Trail};
use super::waiting::Waiting;
use super::work::Work;
use super::{Findings, Load, Suspect, stopwatch};
use crate::deadline::{Deadline, Failure};
use crate::marking::{Blender, Group, Marking, MarkingView, Recolourer, Summariser};
use crate::plan::{Joining, Plan, Scope, Task};
use crate::store::{Joiner, Lineage, Offer, Openness, Record, Store};
use crate::successors::{Counts, Halt, Move, Successor, Successors};
use crate::trace::{self, Close};
use crate::zone::Entry;
use crate::{Options, Reduction, SearchOrder, Timing, Trace};

/// Deferred successors are stored after this many waiting markings.
const MARKINGS_IN_A_ROUND: usize = 16;
/// A superset is taken to stay in the goal for ever once it has for this many times the largest constant.
const LONG_STAY: i64 = 64;
/// With this many buckets the table has outgrown the caches, and look-ups are made in batches.
const LARGE_TABLE: usize = 50_000;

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
            scribe::put(body, 0);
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
    /// Looks in the zone of `marking`, which is at hand, for what its counts do not tell. Returns
    /// whether its successors matter.
    #[inline]
    fn examine(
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
    fn found(&mut self, plan: &Plan<'_>, marking: MarkingView<'_, E>, node: Node) -> Halt {
        let summarised = marking.groups.iter().filter_map(|group| plan.summarised_in(group.slot.place()));
        let counted = summarised.filter(|&place| plan.place(place).is_asked);
        self.witness =
            Some(counted.fold(node, |node, place| self.trail.suspect(node, Suspect::Summary(place))));
        Halt::Found
    }

    fn observe(&mut self, plan: &Plan<'_>, marking: MarkingView<'_, E>, Counts { tokens, .. }: &Counts) {
        for place in marking.groups.iter().map(|group| group.slot.place().index()) {
            self.findings.place_maxima[place] = self.findings.place_maxima[place].max(tokens[place]);
        }
        let tokens = &tokens[..plan.net.places().len()];
        if matches!(plan.task, Task::Placements) && !self.findings.placements.contains(tokens) {
            self.findings.placements.insert(tokens.to_vec());
        }
    }

    #[inline]
    fn discover(
        &mut self,
        shift: &Shift<'_, '_>,
        Widening { summariser, blender, recolourer }: &mut Widening<E>,
        successor: &Successor<'_, E>,
        mut parent: Node,
    ) -> Result<(), Halt> {
        let (plan, mut marking) = (shift.plan, successor.marking.view());
        self.meter.count(plan, marking, &mut self.findings.statistics)?;
        if successor.outlook.is_outside {
            return self.spend(shift, STEP + marking.zone.entries.len());
        }
        for pick in successor.picks.iter().filter(|pick| pick.is_summary) {
            parent = self.trail.suspect(parent, Suspect::Summary(successor.rule.takes[pick.take].place));
        }
        if successor.outlook.is_goal {
            let node = self.trail.add(Link { parent, by: successor.by });
            return Err(self.found(plan, marking, node));
        }
        if plan.is_superset() && summariser.apply(plan, marking) {
            self.meter.work += (STEP + marking.zone.entries.len()) as u64;
            (marking, self.has_summarised) = (summariser.result.view(), true);
            parent = self.trail.suspect(parent, Suspect::Overflow);
        }
        if plan.blends
            && let Some(blend) = blender.apply(marking)
        {
            self.meter.work += (STEP + marking.zone.entries.len()) as u64;
            self.findings.effects.note(Reduction::Blending, true);
            (marking, parent) = (blend, self.trail.suspect(parent, Suspect::Blend));
        }
        self.meter.work += recolourer.work(marking);
        if let Some(image) = recolourer.apply(plan, marking) {
            self.findings.effects.note(Reduction::ColourSymmetry, true);
            marking = image;
        }
        if self.store.review() {
            self.keep_deferred(shift)?;
            self.store.rehash(plan)?;
            self.meter.work += STEP as u64 * self.store.stored();
        }
        self.ledger.iter_mut().for_each(|ledger| _ = ledger.add(successor.rule.id));
        let mut shape = std::mem::take(&mut self.shapes[0]);
        let (offer, link) = (self.store.offer(marking, &mut shape), Link { parent, by: successor.by });
        let kept = if self.store.buckets() < LARGE_TABLE || plan.measures_distance {
            let distance = match plan.task {
                Task::Earliest(_) => stopwatch::soonest(plan, marking),
                _ => successor.outlook.distance.into(),
            };
            self.keep(shift, offer, link, distance)
        } else {
            self.deferred.push(offer, self.trail.is_kept().then_some(link));
            if self.deferred.is_full() { self.keep_deferred(shift) } else { Ok(()) }
        };
        self.shapes[0] = shape;
        kept
    }

    fn keep_deferred(&mut self, shift: &Shift<'_, '_>) -> Result<(), Halt> {
        if self.deferred.is_empty() {
            return Ok(());
        }
        let (mut batch, mut groups) =
            (std::mem::replace(&mut self.deferred, Batch::new()), std::mem::take(&mut self.groups));
        self.store.prefetch(batch.keys());
        batch.try_for_each(&mut groups, |offer, link| self.keep(shift, offer, link, 0))?;
        batch.clear();
        (self.deferred, self.groups) = (batch, groups);
        Ok(())
    }

    #[inline]
    fn keep(
        &mut self,
        shift: &Shift<'_, '_>,
        offer: Offer<'_, E>,
        link: Link,
        distance: u64,
    ) -> Result<(), Halt> {
        let (before, entries) = (self.store.work(), offer.marking.zone.entries.len());
        let inserted = self.store.insert(shift.plan, offer)?;
        if let (Some(ledger), Some(lineage)) = (&mut self.ledger, &self.store.lineage) {
            ledger.settle_next(lineage.last);
        }
        if let Some(inserted) = inserted {
            let node = self.trail.add(link);
            let is_directed = shift.plan.measures_distance && shift.plan.scope == Scope::Lean;
            let rank = if is_directed {
                self.novelty.rank(offer.marking.groups, distance, self.meter.work)
            } else {
                distance
            };
            self.waiting.push(inserted, node, rank);
            if shift.plan.has_clocks && shift.plan.scope == Scope::Exact {
                self.crowding.note(offer.marking.groups, self.store.stored());
            }
            if self.joiner.is_worth_trying(shift.plan, &self.store, entries, self.meter.work) {
                self.join(shift.plan, inserted.record, node)?;
            }
        }
        self.spend(shift, STEP + offer.shape.len() + entries + (self.store.work() - before) as usize)
    }

    /// Replaces a new marking by its join with another, for as long as there is one.
    fn join(&mut self, plan: &Plan<'_>, mut record: Record, mut node: Node) -> Result<(), Halt> {
        while let Some((joined, partner)) =
            self.joiner.join(plan, &self.store, (record, node), &mut self.meter.work)?
        {
            let is_hull = plan.joining != Joining::Convex;
            self.findings.effects.note(if is_hull { Reduction::Hulls } else { Reduction::Merging }, true);
            let blend = plan.blends.then(|| self.blender.apply(joined.view())).flatten();
            let offer = self.store.offer(blend.unwrap_or(joined.view()), &mut self.shapes[1]);
            let Some(inserted) = self.store.insert(plan, offer)? else { break };
            (record, node) = (inserted.record, self.trail.join(node, partner));
            if is_hull {
                node = self.trail.suspect(node, Suspect::Hull);
            }
            if blend.is_some() {
                node = self.trail.suspect(node, Suspect::Blend);
            }
            self.waiting.push(inserted, node, 0);
        }
        Ok(())
    }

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
