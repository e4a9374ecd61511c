//! The markings seen so far. In the order of their arrival they are also the queue.

use std::ops::Range;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::marking::Group;

#[derive(Default)]
pub(super) struct Visited {
    groups: Vec<Group>,
    markings: Vec<(u64, Range<usize>)>,
    table: HashTable<usize>,
    explored: usize,
}

impl Visited {
    /// Queues `marking` unless it was seen before. Returns its position in the queue.
    pub(super) fn insert(&mut self, marking: &[Group]) -> usize {
        let Self { groups, markings, table, .. } = self;
        let hash = marking.iter().fold(0, |hash, group| {
            mix(mix(hash ^ group.age) ^ (u64::from(group.place) << 32 | u64::from(group.count)))
        });
        let same = |&index: &usize| groups[markings[index].1.clone()] == *marking;
        match table.entry(hash, same, |&index| markings[index].0) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                entry.insert(markings.len());
                markings.push((hash, groups.len()..groups.len() + marking.len()));
                groups.extend_from_slice(marking);
                markings.len() - 1
            }
        }
    }

    /// Copies the next queued marking to `marking`, and says whether there was one.
    pub(super) fn next_waiting(&mut self, marking: &mut Vec<Group>) -> bool {
        let Some((_, range)) = self.markings.get(self.explored) else { return false };
        marking.clear();
        marking.extend_from_slice(&self.groups[range.clone()]);
        self.explored += 1;
        true
    }
}

fn mix(word: u64) -> u64 {
    let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}
