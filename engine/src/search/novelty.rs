//! Tells which markings take the directed search somewhere new, as in best-first width search
//! (Lipovetzky and Geffner, AAAI 2017). It only orders markings and shares work.

use crate::marking::Group;

/// Beyond this many for each place, records only count tokens up, and are no sign of progress.
const PER_PLACE: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Novelty {
    /// For each place, the least distance to the goal at which it was marked, and its most tokens there.
    records: Vec<(u64, u32)>,
    novelties: usize,
    /// The work of the search when it last found a novel marking.
    pub novel_at: u64,
}

impl Novelty {
    /// The order in which to explore a marking at `distance`: before the others there, if it sets a record.
    pub fn rank(&mut self, groups: &[Group], distance: u64, work: u64) -> u64 {
        let mut is_novel = false;
        for groups in groups.chunk_by(|a, b| a.slot.place() == b.slot.place()) {
            let (place, tokens) =
                (groups[0].slot.place().index(), groups.iter().map(|group| group.count).sum());
            self.records.resize(self.records.len().max(place + 1), (u64::MAX, 0));
            let record = &mut self.records[place];
            if distance < record.0 || distance == record.0 && tokens > record.1 {
                (*record, is_novel) = ((distance, tokens), true);
            }
        }
        self.novelties += usize::from(is_novel);
        if is_novel && self.novelties <= PER_PLACE * self.records.len() {
            self.novel_at = work;
        }
        2 * distance + u64::from(!is_novel)
    }
}
