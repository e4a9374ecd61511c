//! The order in which stored markings are explored.

use std::collections::VecDeque;

use super::trail::Node;
use crate::SearchOrder;
use crate::random::mix;
use crate::store::{Inserted, Record};

/// Distances from this one on are not told apart.
const FAR: usize = 1 << 12;

#[derive(Debug)]
pub(super) struct Waiting {
    order: SearchOrder,
    /// One queue for each distance from the goal, which is 0 unless the plan measures it.
    queues: Vec<VecDeque<(Record, Node)>>,
    /// No queue before this one holds a marking.
    nearest: usize,
    /// With [`SearchOrder::Cover`], markings that have replaced an explored one. Their successors
    /// will replace that one's, which are then dropped before they are explored in vain.
    favoured: Vec<(Record, Node)>,
    draws: u64,
}

impl Waiting {
    pub fn new(order: SearchOrder, seed: u64) -> Self {
        Self { order, queues: vec![VecDeque::new()], nearest: 0, favoured: Vec::new(), draws: mix(seed) }
    }

    pub fn memory(&self) -> usize {
        let queued: usize = self.queues.iter().map(VecDeque::capacity).sum();
        (queued + self.favoured.capacity()) * size_of::<(Record, Node)>()
    }

    #[inline]
    pub fn push(&mut self, inserted: Inserted, node: Node, distance: u32) {
        if self.order == SearchOrder::Cover && inserted.replaced > 0 {
            return self.favoured.push((inserted.record, node));
        }
        let distance = FAR.min(distance as usize);
        if distance >= self.queues.len() {
            self.queues.resize(distance + 1, VecDeque::new());
        }
        self.queues[distance].push_back((inserted.record, node));
        self.nearest = self.nearest.min(distance);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(Record, Node)> {
        while self.queues[self.nearest].is_empty() && self.nearest + 1 < self.queues.len() {
            self.nearest += 1;
        }
        let queue = &mut self.queues[self.nearest];
        match self.order {
            SearchOrder::Bfs => queue.pop_front(),
            SearchOrder::Dfs => queue.pop_back(),
            SearchOrder::Cover => self.favoured.pop().or_else(|| queue.pop_front()),
            SearchOrder::Random => {
                self.draws = self.draws.wrapping_add(1);
                let at = mix(self.draws).checked_rem(queue.len() as u64)?;
                queue.swap_remove_back(at as usize)
            }
        }
    }
}
