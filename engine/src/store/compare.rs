//! Covering tests between a new marking and stored ones.

use super::Offer;
use super::arena::{Arena, Record};
use crate::Reduction;
use crate::marking::{Embedder, Group};
use crate::plan::Plan;
use crate::reduction::Effects;
use crate::zone::{self, Bound, Entry};

/// A covering test costs about as much as comparing this many signatures, or one for each group.
const FAILED_TEST: u64 = 16;

/// Which of two markings covers the other. If both do, the stored one wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Winner {
    Stored,
    New,
}

#[derive(Debug)]
pub(super) struct Comparer<E> {
    /// Comparing done in vain, in units of one signature.
    pub work: u64,
    /// The groups of the stored marking at hand.
    pub groups: Vec<Group>,
    pub effects: Effects,
    /// Coverings that needed a surplus.
    pub included: u64,
    pub ignores_totals: bool,
    /// The new marking's `< L` for each row, or empty until it is needed.
    constants: Vec<E>,
    embedder: Embedder,
}

impl<E: Entry> Comparer<E> {
    pub fn new(plan: &Plan<'_>) -> Self {
        Self {
            work: 0,
            groups: Vec::new(),
            effects: Effects::default(),
            included: 0,
            ignores_totals: false,
            constants: Vec::new(),
            embedder: Embedder::new(plan),
        }
    }

    /// For each place, the coverings that had a surplus there.
    pub fn surpluses(&self) -> &[u64] {
        &self.embedder.surpluses
    }

    /// Must come before the comparisons of each new marking.
    #[inline]
    pub fn prepare(&mut self) {
        self.constants.clear();
    }

    /// The first of `claims` that is true.
    #[inline]
    pub fn compare(
        &mut self,
        plan: &Plan<'_>,
        arena: &Arena<E>,
        record: Record,
        offer: Offer<'_, E>,
        claims: &[Winner],
    ) -> Option<Winner> {
        let winner = self.first_true(plan, arena, record, offer, claims);
        self.work += if winner.is_none() { FAILED_TEST.max(offer.marking.groups.len() as u64) } else { 0 };
        winner
    }

    #[inline]
    fn first_true(
        &mut self,
        plan: &Plan<'_>,
        arena: &Arena<E>,
        record: Record,
        Offer { shape, marking: new, .. }: Offer<'_, E>,
        claims: &[Winner],
    ) -> Option<Winner> {
        fn big_first<T>(winner: Winner, stored: T, new: T) -> (T, T) {
            if winner == Winner::Stored { (stored, new) } else { (new, stored) }
        }
        let total = arena.total(record);
        let ignores_totals = self.ignores_totals;
        let mut claims = claims.iter().copied().filter(|&claim| {
            let (big, small) = big_first(claim, total, new.total);
            ignores_totals || plan.worth(big) >= plan.worth(small)
        });
        if arena.shape(record) == shape {
            let entries = arena.entries(record, new.zone.entries.len());
            let winner = claims.find(|&claim| {
                let (big, small) = big_first(claim, entries, new.zone.entries);
                big.len() == 1
                    || zone::simulates(
                        big,
                        small,
                        new.zone.columns,
                        row_constants(plan, new.groups, &mut self.constants),
                    )
            })?;
            self.included += u64::from(total != new.total);
            return Some(winner);
        }
        let stored = arena.view(record, &mut self.groups);
        let winner = claims.find(|&claim| {
            let (big, small) = big_first(claim, stored, new);
            self.embedder.covers(plan, big, small)
        })?;
        self.included += u64::from(total != new.total || stored.live_tokens() != new.live_tokens());
        self.effects.note(Reduction::Embedding, self.embedder.went_beyond_the_paper());
        Some(winner)
    }
}

/// `< L` for each row of a marking, worked out unless `cache` holds it already.
#[inline]
pub(super) fn row_constants<'a, E: Entry>(
    plan: &Plan<'_>,
    groups: &[Group],
    cache: &'a mut Vec<E>,
) -> &'a [E] {
    if cache.is_empty() {
        let rows = groups.iter().filter(|group| group.slot.has_row());
        let constants =
            rows.filter_map(|group| group.slot.lower_constant(&plan.place(group.slot.place()).constants));
        for constant in std::iter::once(0).chain(constants) {
            cache.push(E::narrow(Bound::below(constant)).expect("entries hold every constant"));
        }
    }
    cache
}
