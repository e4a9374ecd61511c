//! The one source of every choice that the generator makes.

use std::ops::RangeInclusive;

use arbitrary::Unstructured;

/// Draws from a seed or from a fuzzer's bytes. A draw of 0 always makes the simplest choice, so that
/// fewer and smaller bytes give smaller cases.
pub(crate) enum Dice<'a, 'data> {
    /// SplitMix64, written out here because stored seeds must outlive any dependency's version.
    Seeded(u64),
    Bytes(&'a mut Unstructured<'data>),
}

impl Dice<'_, '_> {
    /// The stream numbered `index` of `seed`.
    pub(crate) fn seeded(seed: u64, index: u64) -> Self {
        Self::Seeded(scramble(scramble(seed).wrapping_add(index)))
    }

    pub(crate) fn range(&mut self, range: RangeInclusive<u32>) -> u32 {
        match self {
            Self::Seeded(state) => {
                *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
                range.start() + (scramble(*state) % (u64::from(range.end() - range.start()) + 1)) as u32
            }
            Self::Bytes(bytes) => bytes.int_in_range(range.clone()).unwrap_or(*range.start()),
        }
    }

    /// A position in a list of `len` items, of which there is at least one.
    pub(crate) fn index(&mut self, len: usize) -> usize {
        self.range(0..=len as u32 - 1) as usize
    }

    pub(crate) fn chance(&mut self, percent: u32) -> bool {
        self.range(0..=99) + percent >= 100
    }

    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.index(items.len())]
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for first in 0..items.len() {
            items.swap(first, first + self.index(items.len() - first));
        }
    }
}

fn scramble(mut word: u64) -> u64 {
    word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}
