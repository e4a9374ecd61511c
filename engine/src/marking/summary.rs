//! Keeps a marking small by putting the oldest tokens of a crowded place into its summary.
//!
//! A summary stands for any number of tokens, none too, each at least as old as its clock. That
//! clock is the youngest of all that went in, so its column is the entrywise maximum of theirs.

use super::{Group, Layout, Marking, MarkingView, Slot};
use crate::net::PlaceId;
use crate::plan::Plan;
use crate::zone::{Column, Entry, Row};

/// Scratch space, and the result.
#[derive(Debug)]
pub(crate) struct Summariser<E> {
    pub result: Marking<E>,
    /// For each place of the net, whether it has ever passed its cap.
    pub overflowed: Vec<bool>,
    /// What goes into each summary: its place, and a column unless the tokens are past every upper guard.
    surplus: Vec<(PlaceId, Option<Column>)>,
    rows: Vec<Row>,
    /// Each column of the source that is kept, after the column of the result that it goes to.
    columns: Vec<(Column, Column)>,
}

impl<E: Entry> Summariser<E> {
    pub fn new(plan: &Plan<'_>) -> Self {
        Self {
            result: Marking::default(),
            overflowed: vec![false; plan.caps.len()],
            surplus: Vec::new(),
            rows: Vec::new(),
            columns: Vec::new(),
        }
    }

    /// If some place of `source` is above its cap, sets the result and returns true.
    pub fn apply(&mut self, plan: &Plan<'_>, source: MarkingView<'_, E>) -> bool {
        let places = || source.groups.chunk_by(|a, b| a.slot.place() == b.slot.place());
        let cap = |groups: &[Group]| plan.caps.get(groups[0].slot.place().index()).copied();
        let tokens = |groups: &[Group]| groups.iter().map(|group| group.count).sum::<u32>();
        if places().all(|groups| cap(groups).is_none_or(|cap| tokens(groups) <= cap)) {
            return false;
        }
        let Self { result, overflowed, surplus, rows, columns } = self;
        result.groups.clear();
        surplus.clear();
        rows.clear();
        rows.push(Row::ZERO);
        columns.clear();
        columns.push((Column::ZERO, Column::ZERO));
        let mut layout = Layout::EMPTY;
        for groups in places() {
            let place = groups[0].slot.place();
            let Some(mut room) = cap(groups) else {
                surplus.push((place, groups[0].column));
                continue;
            };
            for group in groups {
                let count = group.count.min(room);
                room -= count;
                if count > 0 {
                    let kept = layout.group(group.slot, count);
                    result.groups.push(kept);
                    rows.extend(group.row);
                    columns.extend(kept.column.zip(group.column));
                }
                if count < group.count {
                    overflowed[place.index()] = true;
                    surplus.push((plan.summary_of(place), group.column));
                }
            }
        }
        surplus.sort_by_key(|&(place, _)| place);
        for parts in surplus.chunk_by(|a, b| a.0 == b.0) {
            let sources = || parts.iter().filter_map(|&(_, column)| column);
            let summary = layout.group(Slot::new(parts[0].0, false, sources().next().is_some()), 1);
            result.groups.push(summary);
            columns.extend(sources().filter_map(|source| Some((summary.column?, source))));
        }
        result.total = source.total;
        result.zone.clear_to(layout.rows, layout.columns);
        result.zone.raise_to(source.zone, rows, columns);
        true
    }
}
