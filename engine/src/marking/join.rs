//! One marking that holds two with the same counts.
//!
//! Tokens are paired by their position in their place. A pair keeps a row if both tokens have one, as
//! a missing row meets every lower guard, and a column if either has, as a missing column meets no
//! upper guard. Each entry is the looser of those that exist. So the result simulates both markings.

use super::{Group, Layout, Marking, MarkingView, Slot};
use crate::zone::{Column, Entry, Row};

/// Scratch space, and the result.
#[derive(Debug)]
pub(crate) struct Hull<E> {
    pub result: Marking<E>,
    /// Runs of paired tokens: their slot and number, and the group of each side.
    pairs: Vec<(Slot, u32, [Group; 2])>,
    rows: Vec<Row>,
    columns: Vec<(Column, Column)>,
}

impl<E: Entry> Hull<E> {
    pub fn new() -> Self {
        Self { result: Marking::default(), pairs: Vec::new(), rows: Vec::new(), columns: Vec::new() }
    }

    /// If both markings have the same counts, sets the result and returns true.
    pub fn apply(&mut self, sides: [MarkingView<'_, E>; 2]) -> bool {
        if !self.pair(sides[0].groups, sides[1].groups) {
            return false;
        }
        let Self { result, pairs, rows, columns } = self;
        pairs.sort_by_key(|&(slot, ..)| slot);
        pairs.dedup_by(|next, kept| {
            let is_one_count = next.0 == kept.0 && !next.0.has_clock();
            kept.1 += if is_one_count { next.1 } else { 0 };
            is_one_count
        });
        let mut layout = Layout::EMPTY;
        result.groups.clear();
        result.groups.extend(pairs.iter().map(|&(slot, count, _)| layout.group(slot, count)));
        result.total = sides[0].total.max(sides[1].total);
        result.zone.clear_to(layout.rows, layout.columns);
        for (side, marking) in sides.iter().enumerate() {
            rows.clear();
            rows.push(Row::ZERO);
            columns.clear();
            columns.push((Column::ZERO, Column::ZERO));
            for (joined, (.., groups)) in result.groups.iter().zip(pairs.iter()) {
                rows.extend(joined.row.and(groups[side].row));
                columns.extend(joined.column.zip(groups[side].column));
            }
            result.zone.raise_to(marking.zone, rows, columns);
        }
        true
    }

    fn pair(&mut self, first: &[Group], second: &[Group]) -> bool {
        self.pairs.clear();
        let (mut first, mut second) = (first.iter().copied(), second.iter().copied());
        let (mut left, mut right) = (first.next(), second.next());
        while let (Some(a), Some(b)) = (&mut left, &mut right) {
            let place = a.slot.place();
            if place != b.slot.place() {
                return false;
            }
            let slot = Slot::new(place, a.row.and(b.row).is_some(), a.column.or(b.column).is_some());
            let count = a.count.min(b.count);
            self.pairs.push((slot, count, [*a, *b]));
            (a.count, b.count) = (a.count - count, b.count - count);
            left = left.filter(|group| group.count > 0).or_else(|| first.next());
            right = right.filter(|group| group.count > 0).or_else(|| second.next());
        }
        left.is_none() && right.is_none()
    }
}
