//! The transitions that a goal asks to be fireable, and the ages at which the answer can change.

use super::{Rule, Task};
use crate::net::{PlaceId, TransitionId};
use crate::zone::Bound;

#[derive(Debug, Default)]
pub(crate) struct Atoms {
    /// In the net's order.
    pub transitions: Vec<TransitionId>,
    /// For each place, ascending. Empty if there are no such transitions.
    thresholds: Vec<Vec<i64>>,
}

impl Atoms {
    pub(super) fn new(task: Task<'_>, rules: &[Rule], places: usize) -> Self {
        let transitions = task.goal().map(|goal| goal.transitions()).unwrap_or_default();
        if transitions.is_empty() {
            return Self::default();
        }
        // During a delay, `deadlock` turns true only as a token passes an upper guard.
        let follows_deadlock = task.confinement().is_some_and(|goal| goal.mentions_deadlock);
        let mut thresholds = vec![Vec::new(); places];
        for rule in rules {
            let is_asked = transitions.binary_search(&rule.id).is_ok();
            for take in &rule.takes {
                let own = &mut thresholds[take.place.index()];
                own.extend((is_asked && take.lower < Bound::ZERO).then(|| -take.lower.constant()));
                own.extend(
                    ((is_asked || follows_deadlock) && take.upper.is_finite()).then(|| take.upper.constant()),
                );
            }
        }
        for own in &mut thresholds {
            own.sort_unstable();
            own.dedup();
        }
        Self { transitions, thresholds }
    }

    pub fn thresholds(&self, place: PlaceId) -> &[i64] {
        self.thresholds.get(place.index()).map_or(&[], Vec::as_slice)
    }
}
