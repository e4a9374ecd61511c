//! What an explorer saw.

use std::collections::BTreeMap;

use tapn_engine::Verdict;
use tapn_engine::query::{Quantifier, Query};

use super::predicate::is_witness;

/// The reachable markings of a net, as far as a query can tell them apart. A placement is the
/// number of tokens in each place.
#[derive(Clone, Debug, Default)]
pub struct Exploration {
    pub(super) fates: BTreeMap<Vec<u32>, Fates>,
    pub(super) bound_exceeded: bool,
    pub(super) complete: bool,
}

/// Which kinds of marking were seen with one placement.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fates {
    pub(super) live: bool,
    pub(super) deadlocked: bool,
}

impl Exploration {
    /// Whether every marking within k was seen. If not, what was seen is still reachable.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Whether an enabled firing was cut because it would pass k.
    pub fn bound_exceeded(&self) -> bool {
        self.bound_exceeded
    }

    /// The placements that were reached, in lexicographic order.
    pub fn placements(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.fates.keys().map(Vec::as_slice)
    }

    /// The most tokens in a marking.
    pub fn max_tokens(&self) -> u32 {
        self.placements().map(|placement| placement.iter().sum()).max().unwrap_or(0)
    }

    /// The most tokens in each place.
    pub fn place_maxima(&self) -> Vec<u32> {
        let places = self.placements().next().map_or(0, <[u32]>::len);
        let most = |place: usize| self.placements().map(|placement| placement[place]).max().unwrap_or(0);
        (0..places).map(most).collect()
    }

    /// The verdict on `query`. `None` if the explorer gave up before it met a witness, or the query
    /// cannot be evaluated on this net in 128 bits, or it is an `EG`, an `AF` or about `is-fireable`.
    pub fn verdict(&self, query: &Query) -> Option<Verdict> {
        let (with_witness, without) = match query.quantifier {
            Quantifier::EF => (Verdict::Satisfied, Verdict::NotSatisfied),
            _ => (Verdict::NotSatisfied, Verdict::Satisfied),
        };
        for (placement, fates) in &self.fates {
            let if_live = is_witness(query, placement, false)?;
            let if_deadlocked = is_witness(query, placement, true)?;
            if if_live && (fates.live || if_deadlocked) || if_deadlocked && fates.deadlocked {
                return Some(with_witness);
            }
        }
        self.complete.then_some(if self.bound_exceeded { Verdict::Inconclusive } else { without })
    }

    pub(crate) fn reaches(&self, placement: &[u32]) -> bool {
        self.fates.contains_key(placement)
    }

    pub(super) fn record(&mut self, placement: &[u32], seen: Fates) {
        if let Some(fates) = self.fates.get_mut(placement) {
            fates.live |= seen.live;
            fates.deadlocked |= seen.deadlocked;
        } else {
            self.fates.insert(placement.to_vec(), seen);
        }
    }
}
