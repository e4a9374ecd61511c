//! What makes a successor one of a superset.

use super::Suspect;
use crate::marking::{Blender, MarkingView, Summariser};
use crate::plan::Plan;
use crate::zone::Entry;

pub(super) struct Widening<E> {
    pub summariser: Summariser<E>,
    blender: Blender<E>,
}

impl<E: Entry> Widening<E> {
    pub fn new(plan: &Plan<'_>) -> Self {
        Self { summariser: Summariser::new(plan), blender: Blender::new() }
    }

    /// `note` hears of each step that widens `marking`, and of the entries that it has read.
    #[inline]
    pub fn apply<'a>(
        &'a mut self,
        plan: &Plan<'_>,
        mut marking: MarkingView<'a, E>,
        mut note: impl FnMut(Suspect, usize),
    ) -> MarkingView<'a, E> {
        if plan.is_superset() && self.summariser.apply(plan, marking) {
            note(Suspect::Overflow, marking.zone.entries.len());
            marking = self.summariser.result.view();
        }
        if plan.blends
            && let Some(blend) = self.blender.apply(marking)
        {
            note(Suspect::Blend, marking.zone.entries.len());
            marking = blend;
        }
        marking
    }
}
