//! Successors on their way to a store.

use super::trail::{Link, Node};
use crate::marking::{Group, MarkingView, decode_shape};
use crate::store::{Key, Offer};
use crate::successors::Move;
use crate::zone::{Entry, ZoneView};

/// A batch is full with this many markings, or this many entries.
const FULL_MARKINGS: usize = 512;
const FULL_ENTRIES: usize = 1 << 16;

#[derive(Clone, Copy, Debug)]
struct Label {
    key: Key,
    total: u32,
    shape: u32,
}

/// Packed markings.
#[derive(Debug)]
pub(super) struct Batch<E> {
    labels: Vec<Label>,
    shapes: Vec<u8>,
    entries: Vec<E>,
    /// Empty unless a trail is kept.
    links: Vec<Link>,
}

impl<E: Entry> Batch<E> {
    pub fn new() -> Self {
        Self { labels: Vec::new(), shapes: Vec::new(), entries: Vec::new(), links: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.labels.is_empty()
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.labels.len() >= FULL_MARKINGS || self.entries.len() >= FULL_ENTRIES
    }

    pub fn clear(&mut self) {
        self.labels.clear();
        self.shapes.clear();
        self.entries.clear();
        self.links.clear();
    }

    #[inline]
    pub fn push(&mut self, Offer { key, shape, marking }: Offer<'_, E>, link: Option<Link>) {
        self.links.extend(link);
        self.labels.push(Label { key, total: marking.total, shape: shape.len() as u32 });
        self.shapes.extend_from_slice(shape);
        self.entries.extend_from_slice(marking.zone.entries);
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.labels.iter().map(|label| label.key)
    }

    /// Unpacks each marking in turn, with `groups` as scratch space.
    #[inline]
    pub fn try_for_each<Error>(
        &self,
        groups: &mut Vec<Group>,
        mut visit: impl FnMut(Offer<'_, E>, Link) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut other_shapes, mut other_entries) = (&self.shapes[..], &self.entries[..]);
        for (index, &Label { key, total, shape: length }) in self.labels.iter().enumerate() {
            let (shape, entries);
            (shape, other_shapes) = other_shapes.split_at(length as usize);
            let layout = decode_shape(shape, groups);
            (entries, other_entries) = other_entries.split_at(layout.rows * layout.columns);
            let marking = MarkingView { groups, total, zone: ZoneView { columns: layout.columns, entries } };
            let link =
                self.links.get(index).copied().unwrap_or(Link { parent: Node::START, by: Move::default() });
            visit(Offer { key, shape, marking }, link)?;
        }
        Ok(())
    }
}
