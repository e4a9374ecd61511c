//! A k-d tree over signatures, which finds the markings that may cover, or be covered by, another.
//!
//! Each node knows the least and greatest value of every lane below it. Queries trust only those
//! boxes, so the splits may be drawn anywhere. A subtree that grows lopsided is built anew.

use super::Record;
use super::signature::{LANES, Signature};

const LEAF: usize = 16;

pub(super) type Item = (Signature, Record);

/// What an item costs, with its share of nodes and of spare room in its leaf.
pub(super) const BYTES_PER_ITEM: usize = 2 * size_of::<Item>();

#[derive(Debug)]
pub(super) struct Index {
    least: Signature,
    greatest: Signature,
    size: usize,
    node: Node,
}

#[derive(Debug)]
enum Node {
    Leaf(Vec<Item>),
    /// New items go to the second child if their `lane` is above `pivot`.
    Split {
        lane: usize,
        pivot: i16,
        children: Box<[Index; 2]>,
    },
}

impl Default for Index {
    fn default() -> Self {
        Self { least: Signature::GREATEST, greatest: Signature::LEAST, size: 0, node: Node::Leaf(Vec::new()) }
    }
}

impl Index {
    pub fn build(items: &mut [Item]) -> Self {
        let mut index = Self::default();
        items.iter().for_each(|(signature, _)| index.count(signature));
        index.node = if items.len() <= LEAF {
            Node::Leaf(items.to_vec())
        } else {
            let (lane, middle) = choose_split(items);
            let (low, high) = items.split_at_mut(middle);
            let pivot = low.iter().map(|(signature, _)| signature.lane(lane)).max().unwrap_or(0);
            Node::Split { lane, pivot, children: Box::new([Self::build(low), Self::build(high)]) }
        };
        index
    }

    #[inline]
    fn count(&mut self, signature: &Signature) {
        self.least.lower_to(signature);
        self.greatest.raise_to(signature);
        self.size += 1;
    }

    pub fn drain(self, visit: &mut impl FnMut(Item)) {
        match self.node {
            Node::Leaf(own) => own.into_iter().for_each(visit),
            Node::Split { children, .. } => children.into_iter().for_each(|child| child.drain(visit)),
        }
    }

    pub fn insert(&mut self, signature: &Signature, record: Record) {
        self.count(signature);
        match &mut self.node {
            Node::Leaf(items) if items.len() < LEAF => return items.push((*signature, record)),
            Node::Split { lane, pivot, children } => {
                let child = &mut children[usize::from(signature.lane(*lane) > *pivot)];
                if child.size * 10 <= self.size * 9 {
                    return child.insert(signature, record);
                }
            }
            Node::Leaf(_) => {}
        }
        let mut items = Vec::with_capacity(self.size);
        std::mem::take(self).drain(&mut |item| items.push(item));
        items.push((*signature, record));
        *self = Self::build(&mut items);
    }

    /// A record that `test` accepts, among those whose signature is at least `signature`. `work` counts the
    /// signatures compared.
    pub fn find_above(
        &self,
        signature: &Signature,
        work: &mut u64,
        test: &mut impl FnMut(Record) -> bool,
    ) -> Option<Record> {
        *work += 1;
        if !signature.is_within(&self.greatest) {
            return None;
        }
        match &self.node {
            Node::Leaf(items) => {
                *work += items.len() as u64;
                let found =
                    items.iter().rev().find(|(other, record)| signature.is_within(other) && test(*record));
                found.map(|&(_, record)| record)
            }
            Node::Split { lane, pivot, children } => {
                // Most markings are covered by one much like them.
                let near = usize::from(signature.lane(*lane) > *pivot);
                children[near]
                    .find_above(signature, work, test)
                    .or_else(|| children[1 - near].find_above(signature, work, test))
            }
        }
    }

    /// Removes the records that `test` accepts among those whose signature is at most `signature`.
    pub fn remove_below(
        &mut self,
        signature: &Signature,
        work: &mut u64,
        test: &mut impl FnMut(Record) -> bool,
    ) {
        *work += 1;
        if !self.least.is_within(signature) {
            return;
        }
        match &mut self.node {
            Node::Leaf(items) => {
                *work += items.len() as u64;
                items.retain(|(other, record)| !(other.is_within(signature) && test(*record)));
                if items.len() < self.size {
                    let items = std::mem::take(items);
                    *self = Self::default();
                    items.iter().for_each(|(signature, _)| self.count(signature));
                    self.node = Node::Leaf(items);
                }
            }
            Node::Split { children, .. } => {
                children.iter_mut().for_each(|child| child.remove_below(signature, work, test));
                let [low, high] = &mut **children;
                if low.size == 0 || high.size == 0 {
                    *self = std::mem::take(if low.size == 0 { high } else { low });
                } else if low.size + high.size < self.size {
                    self.size = low.size + high.size;
                    (self.least, self.greatest) = (low.least, low.greatest);
                    self.least.lower_to(&high.least);
                    self.greatest.raise_to(&high.greatest);
                }
            }
        }
    }
}

/// Reorders `items` so that they split at the returned position by the returned lane: the one in
/// which a sample varies most.
fn choose_split(items: &mut [Item]) -> (usize, usize) {
    let (mut sums, mut squares, mut count) = ([0f32; LANES], [0f32; LANES], 0f32);
    let origin = items[0].0;
    for (signature, _) in items.iter().step_by(items.len().div_ceil(64)) {
        for lane in 0..LANES {
            let value = f32::from(signature.lane(lane)) - f32::from(origin.lane(lane));
            sums[lane] += value;
            squares[lane] += value * value;
        }
        count += 1.0;
    }
    let spread = |lane: usize| squares[lane] - sums[lane] * sums[lane] / count;
    let lane = (0..LANES).max_by(|&a, &b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
    let middle = items.len() / 2;
    let median =
        items.select_nth_unstable_by_key(middle, |(signature, _)| signature.lane(lane)).1.0.lane(lane);
    // Equal values stay on one side if that leaves the sides even enough: their boxes are then apart.
    let is_below = |item: &Item| item.0.lane(lane) < median;
    let below = items[..middle].iter().filter(|item| is_below(item)).count();
    let through = middle + items[middle..].iter().filter(|item| item.0.lane(lane) == median).count();
    let cut = if middle - below <= through - middle { below } else { through };
    if cut.min(items.len() - cut) * 5 < items.len() {
        return (lane, middle);
    }
    items.select_nth_unstable_by_key(cut, |(signature, _)| signature.lane(lane));
    (lane, cut)
}
