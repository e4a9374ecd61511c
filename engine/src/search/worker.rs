//! The search loop: take a waiting marking, store its successors, repeat.

use super::batch::Batch;
use super::budget::Budget;
use super::findings::{Findings, Report};
use super::post::{Mail, Post};
use super::trail::{Link, Node, Trail};
use super::waiting::Waiting;
use crate::marking::{Group, Marking};
use crate::plan::{Plan, Task};
use crate::store::{Offer, Openness, Store};
use crate::successors::{Halt, Successor, Successors};
use crate::zone::Entry;
use crate::{Options, Progress, Reason, SearchOrder};

/// The limits are checked after about this many entries and groups have been written or compared.
const WORK_BETWEEN_CHECKS: usize = 1 << 14;
/// Deferred successors are stored, and mail is read, after this many waiting markings.
const MARKINGS_IN_A_ROUND: usize = 16;
/// A scout gives up for a team only while it has discovered this many markings: before that the
/// search may soon be over, and after that too much would be done twice.
const SCOUTED: std::ops::Range<u64> = 10_000..1_000_000;
/// And only if each worker would have this many waiting markings, and this many buckets.
const SHARE: usize = 16;

/// With this many buckets the table has outgrown the caches, and look-ups are made in batches.
const LARGE_TABLE: usize = 50_000;

pub(super) enum Role<'a, E> {
    Alone,
    /// Alone, but halts with [`Halt::Regroup`] if the search looks worth sharing.
    Scout {
        workers: usize,
    },
    Member(Post<'a, E>),
}

pub(super) struct Worker<'a, E> {
    plan: &'a Plan<'a>,
    role: Role<'a, E>,
    number: usize,
    store: Store<E>,
    /// Successors that wait to be stored together, so that their cache misses overlap.
    deferred: Batch<E>,
    /// Scratch space for packing and unpacking.
    shape: Vec<u8>,
    groups: Vec<Group>,
    waiting: Waiting,
    trail: Trail,
    budget: Budget<'a>,
    work: usize,
    witness: Option<Node>,
    findings: Findings,
}

impl<'a, E: Entry> Worker<'a, E> {
    pub fn new(
        plan: &'a Plan<'a>,
        order: SearchOrder,
        options: &Options,
        budget: Budget<'a>,
        openness: Openness,
        role: Role<'a, E>,
    ) -> Self {
        let mut findings = Findings { place_maxima: vec![0; plan.places.len()], ..Findings::default() };
        findings.statistics.firings = vec![0; plan.net.transitions().len()];
        Self {
            plan,
            number: if let Role::Member(post) = &role { post.worker } else { 0 },
            role,
            store: Store::new(plan, openness),
            deferred: Batch::new(),
            shape: Vec::new(),
            groups: Vec::new(),
            waiting: Waiting::new(order, options),
            trail: Trail::new(options.trace),
            budget,
            work: WORK_BETWEEN_CHECKS,
            witness: None,
            findings,
        }
    }

    pub fn run(mut self) -> Report {
        let mut successors = Successors::new(self.plan);
        let halt = self.search(&mut successors).err().filter(|&halt| halt != Halt::Dismissed);
        let Self { plan, role, store, trail, witness, mut findings, .. } = self;
        drop(role);
        findings.halt = halt;
        findings.effects = plan.effects.with(successors.effects()).with(store.effects());
        let statistics = &mut findings.statistics;
        (statistics.k, statistics.bound_exceeded) = (plan.k, successors.bound_exceeded);
        (statistics.stored, statistics.included) = (store.stored(), store.included());
        Report { findings, trail, witness, openness: store.openness }
    }

    fn search(&mut self, successors: &mut Successors<E>) -> Result<(), Halt> {
        if self.number == 0 {
            successors.initial(self.plan, |initial| self.discover(&initial, None))??;
        }
        let mut marking = Marking::default();
        loop {
            for _ in 0..MARKINGS_IN_A_ROUND {
                let Some((record, node)) = self.waiting.pop() else { break };
                if self.store.take(record, &mut marking) {
                    self.explore(successors, &marking, node)?;
                }
            }
            self.keep_deferred()?;
            if !self.read_mail(self.waiting.len() == 0)? {
                return Ok(());
            }
        }
    }

    /// Stores what other workers have sent. Returns false once the search is over.
    fn read_mail(&mut self, mut is_idle: bool) -> Result<bool, Halt> {
        loop {
            let Role::Member(post) = &mut self.role else { return Ok(!is_idle) };
            let batch = match if std::mem::take(&mut is_idle) { Some(post.wait()) } else { post.poll() } {
                Some(Mail::Batch(batch)) => batch,
                Some(Mail::Stop) => return Ok(false),
                None => {
                    post.flush(false);
                    return Ok(true);
                }
            };
            post.unpack(batch, &mut self.deferred);
            self.keep_deferred()?;
        }
    }

    #[inline]
    fn explore(
        &mut self,
        successors: &mut Successors<E>,
        marking: &Marking<E>,
        node: Node,
    ) -> Result<(), Halt> {
        let plan = self.plan;
        self.findings.statistics.explored += 1;
        self.store.openness.note(&marking.groups);
        if let Task::Find(goal) = plan.task
            && goal.mentions_deadlock
        {
            let cost = 16 * marking.zone.view().entries.len();
            let holds = |counts: &[u32], deadlock| goal.holds(counts, deadlock);
            if !successors.witnesses(plan, marking.view(), holds, true, || self.spend(cost))?.is_empty() {
                self.witness = Some(node);
                return Err(Halt::Found);
            }
        }
        let mut link = Link { worker: self.number as u16, parent: node, ordinal: 0 };
        successors.expand(plan, marking.view(), |successor| {
            let Some(successor) = successor else { return self.spend(WORK_BETWEEN_CHECKS) };
            self.findings.statistics.firings[successor.rule.id.index()] += 1;
            self.discover(&successor, Some(link))?;
            link.ordinal = link.ordinal.checked_add(1).ok_or(Halt::Limit(Reason::Markings))?;
            Ok(())
        })?;
        if successors.bound_exceeded {
            self.findings.statistics.bound_exceeded = true;
            self.store.note_cut(plan);
        }
        if !matches!(plan.task, Task::Find(_)) {
            self.observe(marking, successors.counts());
        }
        Ok(())
    }

    fn observe(&mut self, marking: &Marking<E>, counts: &[u32]) {
        for place in marking.groups.iter().map(|group| group.slot.place().index()) {
            self.findings.place_maxima[place] = self.findings.place_maxima[place].max(counts[place]);
        }
        if matches!(self.plan.task, Task::Placements) && !self.findings.placements.contains(counts) {
            self.findings.placements.insert(counts.to_vec());
        }
    }

    #[inline]
    fn discover(&mut self, successor: &Successor<'_, E>, link: Option<Link>) -> Result<(), Halt> {
        let marking = successor.marking.view();
        let statistics = &mut self.findings.statistics;
        if statistics.discovered >= self.budget.max_discovered {
            return Err(Halt::Limit(Reason::Markings));
        }
        statistics.discovered += 1;
        statistics.max_tokens = statistics.max_tokens.max(marking.total);
        if successor.is_goal {
            self.witness = Some(self.trail.add(link));
            return Err(Halt::Found);
        }
        if self.store.review() {
            if matches!(self.role, Role::Member(_)) {
                return Err(Halt::Regroup);
            }
            self.keep_deferred()?;
            self.store.rehash(self.plan)?;
        }
        let mut shape = std::mem::take(&mut self.shape);
        let routed = self.route(self.store.offer(marking, &mut shape), link.filter(|_| self.trail.is_kept()));
        self.shape = shape;
        routed
    }

    /// Stores a successor now or with the next batch, or sends it to its owner.
    #[inline]
    fn route(&mut self, offer: Offer<'_, E>, link: Option<Link>) -> Result<(), Halt> {
        match &mut self.role {
            Role::Member(post) if offer.key.owner(post.workers()) != self.number => {
                post.send(offer.key.owner(post.workers()), offer, link);
                self.spend(offer.marking.zone.entries.len())
            }
            _ if self.store.buckets() < LARGE_TABLE => self.keep(offer, link),
            _ => {
                self.deferred.push(offer, link);
                if self.deferred.is_full() { self.keep_deferred() } else { Ok(()) }
            }
        }
    }

    fn keep_deferred(&mut self) -> Result<(), Halt> {
        let (mut batch, mut groups) =
            (std::mem::replace(&mut self.deferred, Batch::new()), std::mem::take(&mut self.groups));
        self.store.prefetch(batch.keys());
        batch.try_for_each(&mut groups, |offer, link| self.keep(offer, link))?;
        batch.clear();
        (self.deferred, self.groups) = (batch, groups);
        Ok(())
    }

    #[inline]
    fn keep(&mut self, offer: Offer<'_, E>, link: Option<Link>) -> Result<(), Halt> {
        let before = self.store.work();
        if let Some(inserted) = self.store.insert(self.plan, offer)? {
            self.waiting.push(inserted, self.trail.add(link));
        }
        self.spend(
            16 + offer.shape.len() + offer.marking.zone.entries.len() + (self.store.work() - before) as usize,
        )
    }

    #[inline]
    fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.work += work;
        if self.work < WORK_BETWEEN_CHECKS { Ok(()) } else { self.check_limits() }
    }

    #[cold]
    fn check_limits(&mut self) -> Result<(), Halt> {
        self.findings.work += std::mem::take(&mut self.work) as u64;
        let is_futile =
            self.findings.statistics.bound_exceeded && self.findings.work > self.budget.max_work_if_cut;
        if is_futile || self.findings.work > self.budget.max_work {
            return Err(Halt::Limit(Reason::Markings));
        }
        let statistics = &self.findings.statistics;
        let is_over = match &self.role {
            Role::Alone => None,
            Role::Scout { workers } => {
                let is_wide = self.waiting.len().min(self.store.buckets()) >= SHARE * workers;
                (is_wide && SCOUTED.contains(&statistics.discovered)).then_some(Halt::Regroup)
            }
            Role::Member(post) => post.is_stopped().then_some(Halt::Dismissed),
        };
        let placements = self.findings.placements.len() * (4 * self.plan.places.len() + 48);
        let mail = if let Role::Member(post) = &self.role { post.memory() } else { 0 };
        let memory = self.store.memory() + self.waiting.memory() + self.trail.memory() + placements + mail;
        let progress =
            Progress { k: self.plan.k, explored: statistics.explored, stored: self.store.stored(), memory };
        self.budget.check(self.number, progress).map_err(Halt::Limit)?;
        is_over.map_or(Ok(()), Err)
    }
}
