//! Rows of slots. Even rows hold the nodes, and odd rows the labels of arrows.

use std::collections::{HashMap, HashSet};

use super::LABEL_GAP;
use crate::shared::draw::figure::{BAR, Figure, LINE, RADIUS, Shape, text_width};

/// The room for a node, or for an arrow on its way through a row.
pub(super) struct Slot {
    pub(super) row: usize,
    /// How far it reaches to either side of its centre.
    pub(super) left: i64,
    pub(super) right: i64,
    /// The slots that it is joined to in the row above and in the row below.
    pub(super) links: [Vec<usize>; 2],
}

pub(super) const ABOVE: usize = 0;
pub(super) const BELOW: usize = 1;

/// The slots of one arrow.
pub(super) struct Chain {
    /// From tail to head, with both nodes.
    pub(super) slots: Vec<usize>,
    pub(super) label: usize,
}

pub(super) struct Grid {
    /// Those of the nodes come first, in the figure's order.
    pub(super) slots: Vec<Slot>,
    pub(super) nodes: usize,
    /// The slots of each row, from left to right.
    pub(super) rows: Vec<Vec<usize>>,
    /// Half the height of each row.
    pub(super) reach: Vec<i64>,
    pub(super) chains: Vec<Chain>,
}

impl Grid {
    /// If it `bundles`, the arrows of one kind at a place share their way for as long as they can.
    pub(super) fn new(figure: &Figure, ranks: &[usize], bundles: bool) -> Self {
        let (mut trunks, mut linked) = (HashMap::new(), HashSet::new());
        let rows = ranks.iter().max().map_or(0, |last| 2 * last + 1);
        let mut grid = Self {
            slots: Vec::new(),
            nodes: figure.nodes.len(),
            rows: vec![Vec::new(); rows],
            reach: vec![0; rows],
            chains: Vec::new(),
        };
        for (node, rank) in figure.nodes.iter().zip(ranks) {
            let text = node.label.iter().map(|line| text_width(line)).max().unwrap_or(0);
            let shape = if matches!(node.shape, Shape::Place { .. }) { RADIUS } else { BAR };
            let reach = shape.max(node.label.len() as i64 * LINE / 2);
            grid.add(2 * rank, RADIUS, RADIUS + LABEL_GAP + text, reach);
        }
        for arrow in &figure.arrows {
            let (from, to) = (2 * ranks[arrow.from], 2 * ranks[arrow.to]);
            // The label is next to the transition, which has the higher number.
            let label_step = if arrow.from > arrow.to { 1 } else { from.abs_diff(to) - 1 };
            let mut slots = vec![arrow.from];
            for step in 1..from.abs_diff(to) {
                let row = if from < to { from + step } else { from - step };
                slots.push(if step == label_step && !arrow.label.is_empty() {
                    grid.add(row, 0, LABEL_GAP + text_width(&arrow.label), LINE / 2)
                } else if bundles && step != label_step {
                    let trunk = (arrow.from.min(arrow.to), arrow.from < arrow.to, arrow.head, row);
                    *trunks.entry(trunk).or_insert_with(|| grid.add(row, 0, 0, 0))
                } else {
                    grid.add(row, 0, 0, 0)
                });
            }
            slots.push(arrow.to);
            for pair in slots.windows(2) {
                let (upper, lower) = if from < to { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
                if !bundles || linked.insert((upper, lower)) {
                    grid.slots[upper].links[BELOW].push(lower);
                    grid.slots[lower].links[ABOVE].push(upper);
                }
            }
            grid.chains.push(Chain { label: slots[label_step], slots });
        }
        grid
    }

    fn add(&mut self, row: usize, left: i64, right: i64, reach: i64) -> usize {
        let slot = self.slots.len();
        self.slots.push(Slot { row, left, right, links: Default::default() });
        self.rows[row].push(slot);
        self.reach[row] = self.reach[row].max(reach);
        slot
    }

    /// How many sweeps to make: the most for any net that a person can take in, and fewer beyond.
    pub(super) fn sweeps(&self, least: usize, most: usize) -> usize {
        const SLOTS_AT_FULL_EFFORT: usize = 20_000;
        (most * SLOTS_AT_FULL_EFFORT / self.slots.len().max(1)).clamp(least, most)
    }

    /// The rows from the top if each looks at the one `ABOVE`, or else from the bottom.
    pub(super) fn sweep(&self, side: usize) -> impl Iterator<Item = usize> + use<> {
        let rows = self.rows.len();
        (0..rows).map(move |row| if side == ABOVE { row } else { rows - 1 - row })
    }
}
