//! For a proof: which marking has covered each successor, which spares the checker a search.

use std::ops::Range;

use crate::net::TransitionId;
use crate::store::Serial;

/// A successor, by its position among all.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge(u32);

#[derive(Debug, Default)]
pub(super) struct Ledger {
    /// What fired, and what covers the result once that is known.
    edges: Vec<(TransitionId, Option<Serial>)>,
    /// The edges of the start, and then of each serial.
    spans: Vec<Range<u32>>,
    /// The position in `spans` of the marking at hand.
    at_hand: usize,
    settled: u32,
}

impl Ledger {
    pub fn new() -> Self {
        Self { spans: vec![Range::default()], ..Self::default() }
    }

    /// The edges that follow are those of `source`.
    pub fn expand(&mut self, source: Serial) {
        self.at_hand = source.index() + 1;
        self.spans.resize(self.spans.len().max(self.at_hand + 1), 0..0);
        self.spans[self.at_hand] = self.edges.len() as u32..self.edges.len() as u32;
    }

    #[inline]
    pub fn add(&mut self, transition: TransitionId) -> Edge {
        self.edges.push((transition, None));
        self.spans[self.at_hand].end += 1;
        Edge(self.edges.len() as u32 - 1)
    }

    #[inline]
    pub fn settle(&mut self, edge: Edge, cover: Serial) {
        self.edges[edge.0 as usize].1 = Some(cover);
    }

    /// For a search that stores successors in the order in which it finds them.
    #[inline]
    pub fn settle_next(&mut self, cover: Serial) {
        self.settle(Edge(self.settled), cover);
        self.settled += 1;
    }

    /// The settled edges of `source`, or of the start.
    pub fn edges(&self, source: Option<Serial>) -> impl Iterator<Item = (TransitionId, Serial)> + Clone {
        let span = self.spans.get(source.map_or(0, |source| source.index() + 1)).cloned().unwrap_or_default();
        self.edges[span.start as usize..span.end as usize]
            .iter()
            .filter_map(|&(transition, cover)| Some((transition, cover?)))
    }

    /// With more edges than can be numbered, it counts as more memory than there is.
    pub fn memory(&self) -> usize {
        if self.edges.len() > i32::MAX as usize {
            usize::MAX / 16
        } else {
            size_of_val(&self.edges[..]) + size_of_val(&self.spans[..])
        }
    }
}
