//! Packed markings in one block of memory.
//!
//! A record is three 32-bit fields (the next record of its list, its state and the length of its
//! shape, and its total), then its shape, then its zone, padded to whole words.

use std::marker::PhantomData;

use crate::marking::{Group, Marking, MarkingView, decode_shape};
use crate::zone::{Entry, ZoneView};

const HEADER: usize = 12;
/// The space of records up to this many words is used again.
const REUSED_WORDS: usize = 1 << 14;

/// Where a record starts, in words. The top bit is never set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Record(pub(super) u32);

impl Record {
    /// Word 0 is never used, so a link of 0 ends a list.
    #[inline]
    pub(super) fn from_link(link: u32) -> Option<Self> {
        (link != 0).then_some(Self(link))
    }

    /// A small number that no other record has, as each takes at least two words.
    #[inline]
    pub fn number(self) -> usize {
        self.0 as usize / 2
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Waiting,
    Passed,
    /// Covered. If it was waiting then, it is released once the waiting list no longer points to it.
    Dropped,
}

#[derive(Debug)]
pub(super) struct Arena<E> {
    words: Vec<u64>,
    /// For each size in words, the first free record of that size.
    free: Vec<Option<Record>>,
    entry: PhantomData<E>,
}

impl<E: Entry> Arena<E> {
    pub fn new() -> Self {
        Self { words: vec![0], free: Vec::new(), entry: PhantomData }
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.words[..])
    }

    fn zone_start(shape: usize) -> usize {
        (HEADER + shape).next_multiple_of(size_of::<E>())
    }

    fn words(shape: usize, entries: usize) -> usize {
        (Self::zone_start(shape) + entries * size_of::<E>()).div_ceil(size_of::<u64>())
    }

    /// Stores a waiting marking, unless the addresses or the memory have run out.
    #[inline]
    pub fn add(&mut self, shape: &[u8], total: u32, entries: &[E]) -> Option<Record> {
        let words = Self::words(shape.len(), entries.len());
        let record = if let Some(&Some(record)) = self.free.get(words) {
            self.free[words] = self.next(record);
            record
        } else {
            let start = self.words.len();
            i32::try_from(start + words).ok()?;
            if self.words.try_reserve(words).is_err() {
                self.words.try_reserve_exact(words + start / 16).ok()?;
            }
            self.words.resize(start + words, 0);
            Record(start as u32)
        };
        self.fields_mut(record)[..3].copy_from_slice(&[
            0,
            (shape.len() as u32) << 2 | State::Waiting as u32,
            total,
        ]);
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.words[record.0 as usize..]);
        bytes[HEADER..][..shape.len()].copy_from_slice(shape);
        bytes[Self::zone_start(shape.len())..][..size_of_val(entries)]
            .copy_from_slice(bytemuck::cast_slice(entries));
        Some(record)
    }

    pub fn release(&mut self, record: Record, scratch: &mut Vec<Group>) {
        self.set_state(record, State::Dropped);
        let entries = self.view(record, scratch).zone.entries.len();
        let words = Self::words(self.shape(record).len(), entries);
        if words <= REUSED_WORDS {
            if self.free.len() <= words {
                self.free.resize(words + 1, None);
            }
            let next = self.free[words].replace(record);
            self.set_next(record, next);
        }
    }

    #[inline]
    fn fields(&self, record: Record) -> &[u32] {
        bytemuck::cast_slice(&self.words[record.0 as usize..][..2])
    }

    #[inline]
    fn fields_mut(&mut self, record: Record) -> &mut [u32] {
        bytemuck::cast_slice_mut(&mut self.words[record.0 as usize..][..2])
    }

    #[inline]
    pub fn next(&self, record: Record) -> Option<Record> {
        Record::from_link(self.fields(record)[0])
    }

    pub fn list(&self, first: Record) -> impl Iterator<Item = Record> {
        std::iter::successors(Some(first), |&record| self.next(record))
    }

    #[inline]
    pub fn set_next(&mut self, record: Record, next: Option<Record>) {
        self.fields_mut(record)[0] = next.map_or(0, |next| next.0);
    }

    #[inline]
    pub fn state(&self, record: Record) -> State {
        match self.fields(record)[1] & 3 {
            0 => State::Waiting,
            1 => State::Passed,
            _ => State::Dropped,
        }
    }

    #[inline]
    pub fn set_state(&mut self, record: Record, state: State) {
        let field = &mut self.fields_mut(record)[1];
        *field = *field & !3 | state as u32;
    }

    #[inline]
    pub fn total(&self, record: Record) -> u32 {
        self.fields(record)[2]
    }

    #[inline]
    pub fn shape(&self, record: Record) -> &[u8] {
        let bytes: &[u8] = bytemuck::cast_slice(&self.words[record.0 as usize..]);
        &bytes[HEADER..][..self.fields(record)[1] as usize >> 2]
    }

    /// The zone of a record that is known to have `count` entries.
    #[inline]
    pub fn entries(&self, record: Record, count: usize) -> &[E] {
        let entries: &[E] = bytemuck::cast_slice(&self.words[record.0 as usize..]);
        &entries[Self::zone_start(self.shape(record).len()) / size_of::<E>()..][..count]
    }

    /// Unpacks the groups into `groups`; the zone stays where it is.
    #[inline]
    pub fn view<'a>(&'a self, record: Record, groups: &'a mut Vec<Group>) -> MarkingView<'a, E> {
        let zone = self.unpack(record, groups);
        MarkingView { groups, total: self.total(record), zone }
    }

    #[inline]
    pub fn load(&self, record: Record, marking: &mut Marking<E>) {
        marking.zone.assign(self.unpack(record, &mut marking.groups));
        marking.total = self.total(record);
    }

    #[inline]
    fn unpack(&self, record: Record, groups: &mut Vec<Group>) -> ZoneView<'_, E> {
        let layout = decode_shape(self.shape(record), groups);
        ZoneView { columns: layout.columns, entries: self.entries(record, layout.rows * layout.columns) }
    }
}
