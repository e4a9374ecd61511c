//! Estimates how many zones a search stores for each placement of the tokens.

use crate::marking::{Group, placement_hash};

const BITS: usize = 1 << 16;

/// Placements are counted as the bits that their hashes set, until a quarter of those are.
#[derive(Debug, Default)]
pub(super) struct Crowding {
    seen: Vec<u64>,
    placements: u32,
    /// How many markings were stored when the last was counted.
    zones: u64,
}

impl Crowding {
    #[inline]
    pub fn note(&mut self, groups: &[Group], stored: u64) {
        if (self.placements as usize) < BITS / 4 {
            self.seen.resize(BITS / 64, 0);
            let bit = placement_hash(groups) as usize % BITS;
            self.placements += u32::from(self.seen[bit / 64] >> (bit % 64) & 1 == 0);
            self.seen[bit / 64] |= 1 << (bit % 64);
            self.zones = stored;
        }
    }

    pub fn zones_per_placement(&self) -> f64 {
        self.zones as f64 / f64::from(self.placements.max(1))
    }
}
