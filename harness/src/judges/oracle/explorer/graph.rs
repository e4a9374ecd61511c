//! Paths and cycles in a graph whose edges may tick.

use std::collections::VecDeque;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) target: usize,
    pub(super) ticks: bool,
}

/// The edges that leave each node. Node 0 reaches all.
pub(super) struct Graph(pub(super) Vec<Vec<Edge>>);

impl Graph {
    /// For each node, the edges that enter it, turned round.
    fn reversed(&self) -> Vec<Vec<Edge>> {
        let mut sources = vec![Vec::new(); self.0.len()];
        for (source, edges) in self.0.iter().enumerate() {
            edges.iter().for_each(|edge| sources[edge.target].push(Edge { target: source, ..*edge }));
        }
        sources
    }

    /// The nodes from which every path ends, each after all that it leads to.
    fn finite(&self) -> Vec<usize> {
        let (sources, mut exits) = (self.reversed(), Vec::from_iter(self.0.iter().map(Vec::len)));
        let mut order = Vec::from_iter((0..exits.len()).filter(|&node| exits[node] == 0));
        for next in 0.. {
            let Some(&node) = order.get(next) else { break };
            for edge in &sources[node] {
                exits[edge.target] -= 1;
                order.extend((exits[edge.target] == 0).then_some(edge.target));
            }
        }
        order
    }

    pub(super) fn has_cycle(&self) -> bool {
        self.finite().len() < self.0.len()
    }

    /// Whether some path ticks without end. Nodes that lead to no tick into a node that is left are removed.
    pub(super) fn ticks_for_ever(&self) -> bool {
        let (sources, mut left) = (self.reversed(), vec![true; self.0.len()]);
        self.finite().into_iter().for_each(|node| left[node] = false);
        loop {
            let ticks = |&node: &usize| self.0[node].iter().any(|edge| edge.ticks && left[edge.target]);
            let (mut open, mut kept) =
                (Vec::from_iter((0..left.len()).filter(ticks)), vec![false; left.len()]);
            while let Some(node) = open.pop() {
                if !std::mem::replace(&mut kept[node], true) {
                    open.extend(sources[node].iter().map(|edge| edge.target));
                }
            }
            if kept == left {
                return left.contains(&true);
            }
            left = kept;
        }
    }

    /// For each node, the fewest ticks on a path to it.
    pub(super) fn fewest_ticks(&self) -> Vec<u64> {
        let (mut fewest, mut open) = (vec![u64::MAX; self.0.len()], VecDeque::from([(0, 0)]));
        while let Some((node, ticks)) = open.pop_front() {
            if ticks < fewest[node] {
                fewest[node] = ticks;
                for edge in &self.0[node] {
                    if edge.ticks {
                        open.push_back((edge.target, ticks + 1))
                    } else {
                        open.push_front((edge.target, ticks))
                    }
                }
            }
        }
        fewest
    }

    /// The same for the most ticks, in a graph without cycles.
    pub(super) fn most_ticks(&self) -> Vec<u64> {
        let mut most = vec![0; self.0.len()];
        for node in self.finite().into_iter().rev() {
            for edge in &self.0[node] {
                most[edge.target] = most[edge.target].max(most[node] + u64::from(edge.ticks));
            }
        }
        most
    }
}
