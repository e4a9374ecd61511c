//! The markings that a depth-first search has found and is not yet done with.
//!
//! Those that it has entered are *visits*. A new marking is held against every visit that is equivalent
//! to it, which ends the search, and against the newest of its shape, which mostly ends it sooner.

use super::arena::{Arena, Record};
use super::compare::row_constants;
use super::table::{Key, Table};
use super::{FULL, Offer};
use crate::marking::{Group, Marking, MarkingView, shape_hash};
use crate::plan::Plan;
use crate::random::mix;
use crate::successors::Halt;
use crate::zone::{self, Entry};

/// How many of the newest visits of its shape a marking is held against.
const NEIGHBOURS: usize = 8;
/// A link is the position of a visit plus this, since a table takes 0 for a free slot.
const FIRST_LINK: u32 = 2;

/// The hashes of a marking's shape, and of all that the aLU test reads of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Keys([Key; 2]);

#[derive(Clone, Copy, Debug)]
struct Visit {
    record: Record,
    keys: Keys,
    /// For each key, the link to the visit before it.
    older: [u32; 2],
}

#[derive(Debug)]
pub(crate) struct Open<E> {
    arena: Arena<E>,
    visits: Vec<Visit>,
    newest: [Table; 2],
    groups: Vec<Group>,
    constants: Vec<E>,
}

impl<E: Entry> Open<E> {
    pub fn new() -> Self {
        Self {
            arena: Arena::new(),
            visits: Vec::new(),
            newest: Default::default(),
            groups: Vec::new(),
            constants: Vec::new(),
        }
    }

    pub fn memory(&self) -> usize {
        self.arena.memory()
            + size_of_val(&self.visits[..])
            + self.newest.iter().map(Table::memory).sum::<usize>()
    }

    pub fn visits(&self) -> usize {
        self.visits.len()
    }

    /// Two markings of one shape that cover each other have equal keys.
    pub fn keys(&mut self, plan: &Plan<'_>, marking: MarkingView<'_, E>) -> Keys {
        self.constants.clear();
        let (shape, zone) = (shape_hash(marking.groups), marking.zone);
        let (mut class, lowers) = (shape, &zone.entries[..zone.columns]);
        let constants = row_constants(plan, marking.groups, &mut self.constants);
        for (row, &constant) in zone.entries.chunks_exact(zone.columns).zip(constants) {
            let read = row.iter().zip(lowers).map(|(&entry, lower)| entry.min(lower.saturation(constant)));
            class =
                mix(read.fold(class, |hash, entry| hash.wrapping_mul(0x1_0001).wrapping_add(entry.code())));
        }
        Keys([Key(shape as u32), Key(class as u32)])
    }

    /// The position of an `eligible` visit that `offer` covers, or without `is_bigger` that covers it.
    pub fn find(
        &mut self,
        plan: &Plan<'_>,
        (Offer { shape, marking, .. }, keys): (Offer<'_, E>, Keys),
        is_bigger: bool,
        eligible: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let Self { arena, visits, newest, constants, .. } = self;
        constants.clear();
        let chain = |which: usize| {
            let position = |link: u32| link.checked_sub(FIRST_LINK).map(|at| at as usize);
            let visits = &*visits;
            std::iter::successors(position(newest[which].get(keys.0[which])), move |&at| {
                position(visits[at].older[which])
            })
        };
        chain(0).take(NEIGHBOURS).chain(chain(1)).find(|&at| {
            let (record, new) = (visits[at].record, marking.zone.entries);
            eligible(at) && arena.shape(record) == shape && {
                let old = arena.entries(record, new.len());
                let (big, small) = if is_bigger { (new, old) } else { (old, new) };
                zone::simulates(
                    big,
                    small,
                    marking.zone.columns,
                    row_constants(plan, marking.groups, constants),
                )
            }
        })
    }

    pub fn add(&mut self, Offer { shape, marking, .. }: Offer<'_, E>) -> Result<Record, Halt> {
        self.arena.add(shape, marking.total, marking.zone.entries).ok_or(FULL)
    }

    pub fn load(&self, record: Record, marking: &mut Marking<E>) {
        self.arena.load(record, marking);
    }

    /// For a record that has not become a visit.
    pub fn discard(&mut self, record: Record) {
        self.arena.release(record, &mut self.groups);
    }

    pub fn visit(&mut self, record: Record, keys: Keys) -> Result<(), Halt> {
        let (link, mut older) = (self.visits.len() as u32 + FIRST_LINK, [0; 2]);
        for ((table, key), older) in self.newest.iter_mut().zip(keys.0).zip(&mut older) {
            *older = std::mem::replace(table.entry(key).ok_or(FULL)?, link);
        }
        self.visits.push(Visit { record, keys, older });
        Ok(())
    }

    /// Moves the newest visit into `marking`.
    pub fn pop(&mut self, marking: &mut Marking<E>) -> Result<(), Halt> {
        let Visit { record, keys, older } = self.visits.pop().expect("the caller counts the visits");
        for ((table, key), older) in self.newest.iter_mut().zip(keys.0).zip(older) {
            *table.entry(key).ok_or(FULL)? = older.max(FIRST_LINK - 1);
        }
        self.load(record, marking);
        self.discard(record);
        Ok(())
    }
}
