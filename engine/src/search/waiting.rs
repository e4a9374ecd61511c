//! The order in which stored markings are explored.

use std::collections::{BTreeMap, VecDeque};

use super::trail::Node;
use crate::SearchOrder;
use crate::random::mix;
use crate::store::{Inserted, Record};

type Queue = VecDeque<(Record, Node)>;

#[derive(Debug)]
pub(super) struct Waiting {
    order: SearchOrder,
    /// The markings at distance 0, which are all unless the plan measures it.
    near: Queue,
    /// The others by their distance, and their number.
    far: BTreeMap<u64, Queue>,
    far_markings: usize,
    /// With [`SearchOrder::Cover`], markings that have replaced an explored one. Their successors
    /// will replace that one's, which are then dropped before they are explored in vain.
    favoured: Vec<(Record, Node)>,
    draws: u64,
}

impl Waiting {
    pub fn new(order: SearchOrder, seed: u64) -> Self {
        let (near, far) = Default::default();
        Self { order, near, far, far_markings: 0, favoured: Vec::new(), draws: mix(seed) }
    }

    pub fn memory(&self) -> usize {
        let queued = self.near.capacity() + 2 * self.far_markings + 8 * self.far.len();
        (queued + self.favoured.capacity()) * size_of::<(Record, Node)>()
    }

    #[inline]
    pub fn push(&mut self, inserted: Inserted, node: Node, distance: u64) {
        if self.order == SearchOrder::Cover && inserted.replaced > 0 {
            self.favoured.push((inserted.record, node));
        } else if distance == 0 {
            self.near.push_back((inserted.record, node));
        } else {
            self.far.entry(distance).or_default().push_back((inserted.record, node));
            self.far_markings += 1;
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(Record, Node)> {
        let mut queue = &mut self.near;
        if queue.is_empty() && self.far_markings > 0 {
            self.far.first_entry().filter(|first| first.get().is_empty()).map(|first| first.remove());
            queue = self.far.values_mut().find(|queue| !queue.is_empty())?;
            self.far_markings -= 1;
        }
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
