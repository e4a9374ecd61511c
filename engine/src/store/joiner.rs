//! Finds a stored marking to join a new one with.
//!
//! Both stay in the store until their join, which covers them, is inserted like any other marking.

use super::arena::{Record, State};
use super::compare::row_constants;
use super::table::{Key, Table};
use super::{FULL, Store};
use crate::marking::{Group, Hull, Marking, placement_hash, shape_hash};
use crate::plan::{Joining, Plan};
use crate::successors::Halt;
use crate::thrift::Thrift;
use crate::zone::{Entry, Union};

/// How many of the newest markings of its shape one is tried against.
const PARTNERS: usize = 48;
/// With fewer markings than this, merging has little to gain, and a trace would need a second search.
const SMALL_STORE: u64 = 32;
/// The work of a look-up in the table.
const LOOK_UP: usize = 24;
/// A merge is taken to save the work of this many markings, if markings stay in the store. Where they
/// are soon covered anyway it saves little.
const GAIN: u64 = 16;

/// A marking that may still be stored. Its record may also have been used again, which does no harm,
/// as any stored marking may be joined.
#[derive(Clone, Copy, Debug)]
struct Candidate<T> {
    record: Record,
    tag: T,
    /// The position of the next older one, counted from 1.
    next: u32,
}

/// Remembers a `T` for each marking.
#[derive(Debug)]
pub(crate) struct Joiner<E, T> {
    least_stored: u64,
    newest: Table,
    candidates: Vec<Candidate<T>>,
    groups: [Vec<Group>; 2],
    constants: Vec<E>,
    hull: Hull<E>,
    union: Union,
    thrift: Thrift,
}

impl<E: Entry, T: Copy> Joiner<E, T> {
    /// Unless it `is_eager`, it leaves a small store alone.
    pub fn new(is_eager: bool) -> Self {
        Self {
            least_stored: if is_eager { 0 } else { SMALL_STORE },
            newest: Table::default(),
            candidates: Vec::new(),
            groups: Default::default(),
            constants: Vec::new(),
            hull: Hull::new(),
            union: Union::default(),
            thrift: Thrift::default(),
        }
    }

    pub fn memory(&self) -> usize {
        self.newest.memory() + size_of_val(&self.candidates[..])
    }

    /// Whether to look for a partner for a zone of so many `entries`, in a search that has done `work`.
    #[inline]
    pub fn is_worth_trying(&self, plan: &Plan<'_>, store: &Store<E>, entries: usize, work: u64) -> bool {
        match plan.joining {
            Joining::Never => false,
            Joining::Convex => entries > 1 && store.stored >= self.least_stored && self.thrift.affords(work),
            _ => plan.has_clocks,
        }
    }

    /// The join of the stored `record` with an earlier one, and the tag of that. If there is none,
    /// `record` waits for a later one. Adds its cost to `work`, which is that of the search so far.
    pub fn join(
        &mut self,
        plan: &Plan<'_>,
        store: &Store<E>,
        (record, tag): (Record, T),
        work: &mut u64,
    ) -> Result<Option<(&Marking<E>, T)>, Halt> {
        let (arena, [groups, other_groups]) = (&store.arena, &mut self.groups);
        let new = arena.view(record, groups);
        self.constants.clear();
        let head = self.newest.entry(key(plan, new.groups)).ok_or(FULL)?;
        let (mut next, mut previous, mut cost, mut partner) = (*head, None, LOOK_UP, None);
        for _ in 0..PARTNERS {
            let Some(at) = (next as usize).checked_sub(1).filter(|_| partner.is_none()) else { break };
            let Candidate { record: other, tag, next: older } = self.candidates[at];
            let is_gone = other == record || arena.state(other) == State::Dropped;
            let is_suitable = !is_gone
                && match plan.joining {
                    Joining::ByPlacement => true,
                    _ if arena.shape(other) != arena.shape(record) => false,
                    Joining::ByShape => true,
                    // The join takes the larger total, which would leave the other zone less room.
                    _ => {
                        let zones = [new.zone.entries, arena.entries(other, new.zone.entries.len())];
                        let constants = row_constants(plan, new.groups, &mut self.constants);
                        arena.total(other) == new.total && self.union.is_convex(zones, constants, &mut cost)
                    }
                };
            if is_suitable && self.hull.apply([arena.view(other, other_groups), new]) {
                partner = Some(tag);
                cost += 2 * new.zone.entries.len();
            }
            match previous {
                _ if !is_gone && partner.is_none() => previous = Some(at),
                Some(previous) => self.candidates[previous].next = older,
                None => *head = older,
            }
            (next, cost) = (older, cost + 4);
        }
        // The table takes 0 for a free slot, so an empty list keeps `record`, which is about to be gone.
        if partner.is_none() || *head == 0 {
            self.candidates.push(Candidate { record, tag, next: *head });
            *head = u32::try_from(self.candidates.len()).or(Err(FULL))?;
        }
        self.thrift.book(
            cost,
            partner.map_or(0, |_| GAIN * (*work / store.inserted) * store.stored / store.inserted) as usize,
        );
        *work += cost as u64;
        Ok(partner.map(|tag| (&self.hull.result, tag)))
    }
}

fn key(plan: &Plan<'_>, groups: &[Group]) -> Key {
    Key(if plan.joining == Joining::ByPlacement { placement_hash(groups) } else { shape_hash(groups) } as u32)
}
