//! Symbolic markings: groups of interchangeable tokens, and a zone over their clocks.

mod blend;
mod cover;
mod join;
mod recolour;
mod shape;
mod summary;

pub(crate) use blend::Blender;
pub(crate) use cover::Embedder;
pub(crate) use join::Hull;
pub(crate) use recolour::Recolourer;
pub(crate) use shape::{decode_shape, encode_shape};
pub(crate) use summary::Summariser;

use crate::net::PlaceId;
use crate::plan::Constants;
use crate::random::mix;
use crate::zone::{Column, Entry, Row, Zone, ZoneView};

/// A place, and which halves of a clock a token there still has.
///
/// A token has a column until it is surely older than its place's U: from then on it fails every
/// upper guard. It has a row until it is older than its L, or may as well be: from then on it
/// meets every lower guard.
/// Slots sort by place, and within a place as a token passes through them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(u32);

impl Slot {
    #[inline]
    pub fn new(place: PlaceId, has_row: bool, has_column: bool) -> Self {
        Self((place.index() as u32) << 2 | u32::from(!has_column) << 1 | u32::from(!has_row))
    }

    #[inline]
    pub fn place(self) -> PlaceId {
        PlaceId::new(self.0 as usize >> 2)
    }

    #[inline]
    pub fn has_row(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub fn has_column(self) -> bool {
        self.0 & 2 == 0
    }

    #[inline]
    pub fn has_clock(self) -> bool {
        self.0 & 3 != 3
    }

    /// The L of a token in this slot, given the constants of its place.
    #[inline]
    pub fn lower_constant(self, constants: &Constants) -> Option<i64> {
        if self.has_column() { constants.lower } else { constants.late_lower }
    }
}

/// Tokens of one place that the zone cannot tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    pub slot: Slot,
    pub count: u32,
    pub row: Option<Row>,
    pub column: Option<Column>,
}

/// Depends only on the number of tokens in each place.
#[inline]
pub(crate) fn placement_hash(groups: &[Group]) -> u64 {
    let terms =
        groups.iter().map(|group| mix(group.slot.place().index() as u64).wrapping_mul(group.count.into()));
    mix(terms.fold(0, u64::wrapping_add))
}

/// Depends only on the slots and counts of the groups.
#[inline]
pub(crate) fn shape_hash(groups: &[Group]) -> u64 {
    groups.iter().fold(0, |hash, group| mix(hash ^ (u64::from(group.slot.0) << 32 | u64::from(group.count))))
}

/// Leaves only the zero clock in both lists.
#[inline]
pub(crate) fn restart(rows: &mut Vec<Row>, columns: &mut Vec<Column>) {
    rows.clear();
    rows.push(Row::ZERO);
    columns.clear();
    columns.push(Column::ZERO);
}

/// Hands out the rows and columns of a zone to groups, in their order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub rows: usize,
    pub columns: usize,
}

impl Layout {
    /// Only the zero clock.
    pub const EMPTY: Self = Self { rows: 1, columns: 1 };

    #[inline]
    pub fn group(&mut self, slot: Slot, count: u32) -> Group {
        let row = slot.has_row().then(|| Row::new(self.rows));
        let column = slot.has_column().then(|| Column::new(self.columns));
        self.rows += usize::from(slot.has_row());
        self.columns += usize::from(slot.has_column());
        Group { slot, count, row, column }
    }
}

/// A set of concrete markings with the same token counts.
#[derive(Clone, Debug)]
pub(crate) struct Marking<E> {
    /// In the order of slots, and within a slot from young to old.
    pub groups: Vec<Group>,
    /// Every token, also the dead ones that are in no group.
    pub total: u32,
    pub zone: Zone<E>,
}

/// A marking that lives elsewhere.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MarkingView<'a, E> {
    pub groups: &'a [Group],
    pub total: u32,
    pub zone: ZoneView<'a, E>,
}

impl<E> MarkingView<'_, E> {
    /// The tokens in its groups.
    pub fn live_tokens(&self) -> u32 {
        self.groups.iter().fold(0, |tokens, group| tokens.saturating_add(group.count))
    }
}

impl<E: Entry> Default for Marking<E> {
    fn default() -> Self {
        Self { groups: Vec::new(), total: 0, zone: Zone::default() }
    }
}

impl<E: Entry> Marking<E> {
    #[inline]
    pub fn view(&self) -> MarkingView<'_, E> {
        MarkingView { groups: &self.groups, total: self.total, zone: self.zone.view() }
    }
}
