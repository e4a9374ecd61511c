//! The passed and waiting markings, none of which is known to cover another.
//!
//! Markings that may cover each other hash to one bucket. A bucket is a list while it is short and
//! an [`Index`] after that. The covering test is complete in itself, so a collision is harmless.

mod arena;
mod compare;
mod index;
mod joiner;
mod lineage;
mod open;
mod openness;
mod signature;
mod table;

pub(crate) use arena::Record;
use arena::{Arena, State};
use compare::{Comparer, Winner};
use index::Index;
pub(crate) use joiner::Joiner;
pub(crate) use lineage::{Lineage, Serial};
pub(crate) use open::{Keys, Open};
pub(crate) use openness::Openness;
use signature::Signer;
pub(crate) use table::Key;
use table::Table;

use crate::marking::{Group, Marking, MarkingView, encode_shape};
use crate::plan::{Plan, Scope};
use crate::random::mix;
use crate::reduction::Effects;
use crate::successors::Halt;
use crate::zone::Entry;
use crate::{Reason, Reduction};

/// A list of this many markings becomes an index.
const LONG_LIST: usize = 8;
/// A bucket is the first record of a list, or this bit and the number of an index.
const INDEXED: u32 = 1 << 31;
const FULL: Halt = Halt::Limit(Reason::Memory);

/// A marking as the store takes it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offer<'a, E> {
    pub key: Key,
    /// Its groups, encoded.
    pub shape: &'a [u8],
    pub marking: MarkingView<'a, E>,
}

/// A marking that nothing covered.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inserted {
    pub record: Record,
    /// How many explored markings it replaced.
    pub replaced: u32,
}

#[derive(Debug)]
pub(crate) struct Store<E> {
    pub openness: Openness,
    /// Only if a proof is wanted of its markings.
    pub lineage: Option<Lineage>,
    /// For each place, what a token without a clock adds to the key, and one with a clock.
    weights: Vec<[u64; 2]>,
    buckets: Table,
    indexes: Vec<Index>,
    arena: Arena<E>,
    comparer: Comparer<E>,
    signer: Signer,
    covered: Vec<Record>,
    stored: u64,
    /// Those that are stored or have been.
    inserted: u64,
    indexed: usize,
}

fn weights(plan: &Plan<'_>, open: &[bool]) -> Vec<[u64; 2]> {
    let weights = (0..).zip(plan.places.iter()).zip(open).map(|((index, place), &is_open)| {
        let token = if is_open { 0 } else { mix(2 * index) };
        [token, if place.split { mix(2 * index + 1) } else { token }]
    });
    weights.collect()
}

impl<E: Entry> Store<E> {
    pub fn new(plan: &Plan<'_>, openness: Openness) -> Self {
        let open = openness.open_places();
        Self {
            openness,
            lineage: None,
            weights: weights(plan, &open),
            buckets: Table::default(),
            indexes: Vec::new(),
            arena: Arena::new(),
            comparer: Comparer::new(plan),
            signer: Signer::new(plan, &open),
            covered: Vec::new(),
            stored: 0,
            inserted: 0,
            indexed: 0,
        }
    }

    pub fn stored(&self) -> u64 {
        self.stored
    }

    /// How much comparing has been done in vain so far, in units of one signature.
    #[inline]
    pub fn work(&self) -> u64 {
        self.comparer.work
    }

    pub fn buckets(&self) -> usize {
        self.buckets.len()
    }

    /// How many markings were dropped for one with other token counts.
    pub fn included(&self) -> u64 {
        self.comparer.included
    }

    /// Dead tokens are compared only so that no cut is missed. After the first, they need not be.
    pub fn note_cut(&mut self, plan: &Plan<'_>) {
        self.comparer.ignores_totals = plan.scope == Scope::Exact;
    }

    pub fn effects(&self) -> Effects {
        let mut effects = self.comparer.effects;
        effects.note(Reduction::Points, self.signer.has_seen_points);
        effects
    }

    pub fn memory(&self) -> usize {
        self.arena.memory()
            + self.buckets.memory()
            + size_of_val(&self.indexes[..])
            + self.indexed * index::BYTES_PER_ITEM
            + self.lineage.as_ref().map_or(0, Lineage::memory)
    }

    /// Encodes `marking` into `shape`, and hashes the counts on which another must agree with it to
    /// be tried against it.
    #[inline]
    pub fn offer<'a>(&self, marking: MarkingView<'a, E>, shape: &'a mut Vec<u8>) -> Offer<'a, E> {
        encode_shape(marking.groups, shape);
        Offer { key: key(&self.weights, marking.groups), shape, marking }
    }

    /// Starts to bring the buckets of `keys` into the cache.
    #[inline]
    pub fn prefetch(&self, keys: impl Iterator<Item = Key>) {
        std::hint::black_box(keys.fold(0, |sum, key| sum ^ self.buckets.touch(key)));
    }

    /// Stores a marking as waiting unless it is covered, and drops what it covers.
    #[inline]
    pub fn insert(&mut self, plan: &Plan<'_>, offer: Offer<'_, E>) -> Result<Option<Inserted>, Halt> {
        let Offer { key, shape, marking } = offer;
        let Self { buckets, indexes, arena, comparer, signer, covered, .. } = self;
        self.openness.count_insertion();
        comparer.prepare();
        let head = buckets.entry(key).ok_or(FULL)?;
        let record;
        if *head & INDEXED == 0 {
            let (length, coverer) = scan(plan, arena, comparer, head, offer, covered);
            if let Some(coverer) = coverer {
                self.give_way(coverer);
                return Ok(None);
            }
            record = arena.add(shape, marking.total, marking.zone.entries).ok_or(FULL)?;
            arena.set_next(record, Record::from_link(std::mem::replace(head, record.0)));
            if length + 1 >= LONG_LIST && plan.indexes {
                let sign = |other| (signer.sign(plan, arena.view(other, &mut comparer.groups)), other);
                *head = indexes.len() as u32 | INDEXED;
                indexes.push(Index::build(&mut arena.list(record).map(sign).collect::<Vec<_>>()));
                self.indexed += length + 1;
                comparer.effects.note(Reduction::Index, true);
            }
        } else {
            let index = &mut indexes[(*head & !INDEXED) as usize];
            let signature = signer.sign(plan, marking);
            let mut wins = |other, claim| comparer.compare(plan, arena, other, offer, &[claim]).is_some();
            let mut work = 0;
            let coverer = index.find_above(&signature, &mut work, &mut |other| wins(other, Winner::Stored));
            if coverer.is_none() {
                index.remove_below(&signature, &mut work, &mut |other| {
                    let is_replaced = wins(other, Winner::New);
                    covered.extend(is_replaced.then_some(other));
                    is_replaced
                });
            }
            comparer.work += work;
            if let Some(coverer) = coverer {
                self.give_way(coverer);
                return Ok(None);
            }
            record = arena.add(shape, marking.total, marking.zone.entries).ok_or(FULL)?;
            index.insert(&signature, record);
            self.indexed = self.indexed + 1 - covered.len();
        }
        (self.stored, self.inserted) = (self.stored + 1, self.inserted + 1);
        self.lineage.iter_mut().for_each(|lineage| lineage.note_new(record));
        Ok(Some(Inserted { record, replaced: self.drop_covered() }))
    }

    /// What an offer has covered is covered by its own `coverer` too.
    #[inline]
    fn give_way(&mut self, coverer: Record) {
        self.lineage.iter_mut().for_each(|lineage| lineage.last = lineage.serial(coverer));
        self.drop_covered();
    }

    /// A stored marking that covers `offer`.
    #[inline]
    pub fn coverer(&mut self, plan: &Plan<'_>, offer: Offer<'_, E>) -> Option<Record> {
        let Self { buckets, indexes, arena, comparer, signer, .. } = self;
        comparer.prepare();
        let (head, mut work) = (buckets.get(offer.key), 0);
        let mut wins = |other| comparer.compare(plan, arena, other, offer, &[Winner::Stored]).is_some();
        let coverer = if head & INDEXED == 0 {
            Record::from_link(head).and_then(|first| arena.list(first).find(|&other| wins(other)))
        } else {
            indexes[(head & !INDEXED) as usize].find_above(
                &signer.sign(plan, offer.marking),
                &mut work,
                &mut wins,
            )
        };
        comparer.work += work;
        coverer
    }

    /// Unpacks the groups into `groups`; the zone stays where it is.
    pub fn view<'a>(&'a self, record: Record, groups: &'a mut Vec<Group>) -> MarkingView<'a, E> {
        self.arena.view(record, groups)
    }

    /// Moves a record from waiting to passed, with no need to load it.
    #[inline]
    pub fn pass(&mut self, record: Record) {
        self.arena.set_state(record, State::Passed);
    }

    /// Returns how many of the covered markings had been explored.
    #[inline]
    fn drop_covered(&mut self) -> u32 {
        let mut passed = 0;
        self.lineage.iter_mut().for_each(|lineage| lineage.note_replaced(&self.covered));
        while let Some(record) = self.covered.pop() {
            self.stored -= 1;
            if self.arena.state(record) == State::Passed {
                self.arena.release(record, &mut self.comparer.groups);
                passed += 1;
            } else {
                self.arena.set_state(record, State::Dropped);
            }
        }
        passed
    }

    /// Moves a record from waiting to passed and loads it. Returns false if it was covered meanwhile.
    #[inline]
    pub fn take(&mut self, record: Record, marking: &mut Marking<E>) -> bool {
        if self.arena.state(record) == State::Dropped {
            self.arena.release(record, &mut self.comparer.groups);
            return false;
        }
        self.arena.set_state(record, State::Passed);
        self.arena.load(record, marking);
        true
    }

    /// Lets [`Openness`] change its mind. If it does, keys are outdated until [`rehash`](Self::rehash).
    #[inline]
    pub fn review(&mut self) -> bool {
        let Comparer { work, included, .. } = self.comparer;
        self.openness.open(self.stored) | self.openness.close(work, included, self.comparer.surpluses())
    }

    /// Puts every marking into the bucket that it has with the places that are open now.
    #[cold]
    pub fn rehash(&mut self, plan: &Plan<'_>) -> Result<(), Halt> {
        let mut records = Vec::new();
        for head in std::mem::take(&mut self.buckets).values().filter(|head| head & INDEXED == 0) {
            records.extend(self.arena.list(Record(head)));
        }
        for index in self.indexes.drain(..) {
            index.drain(&mut |(_, record)| records.push(record));
        }
        let open = self.openness.open_places();
        (self.weights, self.signer, self.indexed) = (weights(plan, &open), Signer::new(plan, &open), 0);
        self.comparer.effects.note(Reduction::ClosedPlaces, true);
        for record in records {
            let key = key(&self.weights, self.arena.view(record, &mut self.comparer.groups).groups);
            let head = self.buckets.entry(key).ok_or(FULL)?;
            self.arena.set_next(record, Record::from_link(std::mem::replace(head, record.0)));
        }
        Ok(())
    }
}

#[inline]
fn key(weights: &[[u64; 2]], groups: &[Group]) -> Key {
    let weight = |group: &Group| weights[group.slot.place().index()][usize::from(group.slot.has_clock())];
    let sum = groups
        .iter()
        .fold(0u64, |sum, group| sum.wrapping_add(weight(group).wrapping_mul(group.count.into())));
    Key(mix(sum) as u32)
}

/// Compares `offer` with the list at `head`, and moves the records that it covers to `covered`.
/// Returns how many it passed over, and the next one if that covers it.
#[inline]
fn scan<E: Entry>(
    plan: &Plan<'_>,
    arena: &mut Arena<E>,
    comparer: &mut Comparer<E>,
    head: &mut u32,
    offer: Offer<'_, E>,
    covered: &mut Vec<Record>,
) -> (usize, Option<Record>) {
    let (mut next, mut previous, mut length) = (Record::from_link(*head), None, 0);
    while let Some(other) = next {
        next = arena.next(other);
        match comparer.compare(plan, arena, other, offer, &[Winner::Stored, Winner::New]) {
            None => (previous, length) = (Some(other), length + 1),
            Some(Winner::Stored) => return (length, Some(other)),
            Some(Winner::New) => {
                covered.push(other);
                match previous {
                    Some(previous) => arena.set_next(previous, next),
                    None => *head = next.map_or(0, |next| next.0),
                }
            }
        }
    }
    (length, None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::deadline::Deadline;
    use crate::net::{Interval, Net};
    use crate::plan::{Analysis, Task};
    use crate::successors::Successors;

    /// The comparisons that are wasted on the successors of a hub, where no invariant closes a place.
    fn waste(branches: usize) -> u64 {
        let mut net = Net::builder();
        let hub = net.place("hub").tokens(1).id();
        for branch in 0..branches {
            let place = net.place(format!("p{branch}")).id();
            net.transition(format!("t{branch}")).input(hub, Interval::ANY, 1).output(place, 1);
        }
        let net = net.build().unwrap();
        let options = Options { disabled: vec![Reduction::ExactPlaces], ..Options::default() };
        let plan = Plan::new(
            &Analysis::new(&net, Task::Maxima, &options, Deadline::default()).unwrap(),
            Scope::Exact,
        )
        .unwrap();
        let (mut store, mut successors) =
            (Store::<i8>::new(&plan, Openness::new(&plan)), Successors::new(&plan));
        let initial = successors.initial(&plan, |initial| initial.marking.clone()).unwrap();
        successors.enter(&plan, initial.view());
        let expanded = successors.expand(&plan, initial.view(), |successor| {
            if store.review() {
                store.rehash(&plan)?;
            }
            store.insert(&plan, store.offer(successor.unwrap().marking.view(), &mut Vec::new())).map(drop)
        });
        assert_eq!((expanded, store.stored()), (Ok(()), branches as u64));
        store.work()
    }

    #[test]
    fn the_branches_of_a_hub_are_not_all_compared_with_each_other() {
        assert!(waste(20_000) < 2 * waste(5000));
    }
}
