//! What a search has seen.

use std::collections::BTreeSet;

use super::Suspect;
use crate::net::Net;
use crate::plan::Rule;
use crate::reduction::Effects;
use crate::successors::Move;
use crate::{Statistics, Timing};

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    /// Its reductions are in `effects`.
    pub statistics: Statistics,
    pub effects: Effects,
    /// The way to the witness, if there is one, a trace is wanted, and no join lies on it.
    pub path: Option<Vec<Move>>,
    /// In a superset, what lies on the way to the witness.
    pub suspects: Vec<Suspect>,
    /// In a superset, whether each place has passed its cap.
    pub overflowed: Vec<bool>,
    /// The time that the task is about, as far as the search has come.
    pub timing: Option<Timing>,
    pub place_maxima: Vec<u32>,
    pub placements: BTreeSet<Vec<u32>>,
}

impl Findings {
    #[inline]
    pub fn note_firing(&mut self, rule: &Rule) {
        if let Some(firings) = self.statistics.firings.get_mut(rule.id.index()) {
            *firings += 1;
        }
    }

    /// Those of a search at `k` that has seen only the initial marking.
    pub fn new(net: &Net, k: u32) -> Self {
        let (max_tokens, firings) = (net.initial_tokens(), vec![0; net.transitions().len()]);
        Self {
            statistics: Statistics { k, max_tokens, firings, ..Statistics::default() },
            place_maxima: net.places().iter().map(|place| place.tokens).collect(),
            ..Self::default()
        }
    }
}
