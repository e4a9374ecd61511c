//! Keeps a zone small however many tokens it has: in each slot, all but the oldest group become one.
//!
//! The row of that group is the entrywise maximum of theirs, and so stands for a clock that is at least as
//! old as each member. Its column stands for one that is at most as old. What a lower guard learns of one
//! member holds for the first, and what an upper guard or an invariant does for the second.

use super::{Layout, Marking, MarkingView};
use crate::zone::{Column, Entry, Row};

/// Scratch space, and the result.
#[derive(Debug)]
pub(crate) struct Blender<E> {
    result: Marking<E>,
    /// Each row of the source after the row of the result that it goes to, and likewise each column.
    rows: Vec<(Row, Row)>,
    columns: Vec<(Column, Column)>,
}

impl<E: Entry> Blender<E> {
    pub fn new() -> Self {
        Self { result: Marking::default(), rows: Vec::new(), columns: Vec::new() }
    }

    /// `None` if no slot of `source` has more than two groups.
    pub fn apply(&mut self, source: MarkingView<'_, E>) -> Option<MarkingView<'_, E>> {
        source.groups.windows(3).find(|groups| groups[0].slot == groups[2].slot)?;
        let (Self { result, rows, columns }, mut layout) = (self, Layout::EMPTY);
        result.groups.clear();
        rows.clear();
        rows.push((Row::ZERO, Row::ZERO));
        columns.clear();
        columns.push((Column::ZERO, Column::ZERO));
        for groups in source.groups.chunk_by(|a, b| a.slot == b.slot) {
            let (younger, oldest) = groups.split_at(groups.len() - 1);
            for members in [younger, oldest].into_iter().filter(|members| !members.is_empty()) {
                let blend = layout.group(members[0].slot, members.iter().map(|group| group.count).sum());
                result.groups.push(blend);
                rows.extend(members.iter().filter_map(|group| blend.row.zip(group.row)));
                columns.extend(members.iter().filter_map(|group| blend.column.zip(group.column)));
            }
        }
        result.total = source.total;
        result.zone.clear_to(layout.rows, layout.columns);
        result.zone.raise_rows(source.zone, rows.iter().copied(), columns);
        Some(result.view())
    }
}
