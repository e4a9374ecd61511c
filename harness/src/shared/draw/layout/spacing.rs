//! Coordinates for ordered rows.

use super::MARGIN;
use super::grid::{ABOVE, BELOW, Grid};

/// The least and the most.
const SWEEPS: (usize, usize) = (4, 40);
/// The least room between two slots of a row.
const GAP: i64 = 14;
/// The least and the most room between two rows.
const ROW_GAP: (i64, i64) = (20, 90);

/// The x of each slot: as near to its neighbours as the order of its row allows.
pub(super) fn columns(grid: &Grid) -> Vec<i64> {
    let mut xs = vec![0; grid.slots.len()];
    for sweep in 0..grid.sweeps(SWEEPS.0, SWEEPS.1) {
        // Looking one way carries a shift through all rows at once; looking both ways then settles it.
        let sides = if sweep < 3 { &[sweep % 2][..] } else { &[ABOVE, BELOW] };
        for row in grid.sweep(sweep % 2) {
            settle(grid, &grid.rows[row], sides, &mut xs);
        }
    }
    for side in [BELOW, ABOVE] {
        for row in grid.sweep(side) {
            straighten(grid, &grid.rows[row], side, &mut xs);
        }
    }
    let left = grid.slots.iter().zip(&xs).map(|(slot, x)| x - slot.left).min().unwrap_or(0);
    xs.into_iter().map(|x| x - left + MARGIN).collect()
}

fn distance(grid: &Grid, left: usize, right: usize) -> i64 {
    grid.slots[left].right + GAP + grid.slots[right].left
}

/// A run of slots that touch, with the weighted sum of where each wants the row to start.
struct Block {
    slots: usize,
    weight: i64,
    sum: i64,
}

impl Block {
    fn start(&self) -> i64 {
        (self.sum + self.weight / 2).div_euclid(self.weight)
    }
}

/// The least squares positions of one row, by pooling adjacent violators.
fn settle(grid: &Grid, row: &[usize], sides: &[usize], xs: &mut [i64]) {
    let mut offsets = vec![0; row.len()];
    let mut blocks: Vec<Block> = Vec::new();
    for (column, &slot) in row.iter().enumerate() {
        if column > 0 {
            offsets[column] = offsets[column - 1] + distance(grid, row[column - 1], slot);
        }
        let mut block = Block { slots: 1, weight: 1, sum: xs[slot] - offsets[column] };
        for &other in sides.iter().flat_map(|&side| &grid.slots[slot].links[side]) {
            // Long arrows are the ones that must be straight.
            let weight = if slot.min(other) >= grid.nodes { 64 } else { 16 };
            block.weight += weight;
            block.sum += weight * (xs[other] - offsets[column]);
        }
        while let Some(last) = blocks.pop_if(|last| last.start() > block.start()) {
            block = Block {
                slots: block.slots + last.slots,
                weight: block.weight + last.weight,
                sum: block.sum + last.sum,
            };
        }
        blocks.push(block);
    }
    let starts = blocks.iter().flat_map(|block| std::iter::repeat_n(block.start(), block.slots));
    for ((&slot, offset), start) in row.iter().zip(offsets).zip(starts) {
        xs[slot] = start + offset;
    }
}

/// Lines up each slot with its only link on `side`, where its neighbours leave room.
fn straighten(grid: &Grid, row: &[usize], side: usize, xs: &mut [i64]) {
    for column in (0..row.len()).chain((0..row.len()).rev()) {
        let slot = row[column];
        let [other] = grid.slots[slot].links[side][..] else { continue };
        let x = xs[other];
        let fits_left = column == 0 || xs[row[column - 1]] + distance(grid, row[column - 1], slot) <= x;
        let fits_right = row.get(column + 1).is_none_or(|&next| x + distance(grid, slot, next) <= xs[next]);
        let is_near = (x - xs[slot]).abs() <= GAP;
        if fits_left && fits_right && (is_near || slot.min(other) >= grid.nodes) {
            xs[slot] = x;
        }
    }
}

/// The y of each row, and the height of all. Rows lie further apart where arrows run flat.
pub(super) fn rows(grid: &Grid, xs: &[i64]) -> (Vec<i64>, i64) {
    let (mut ys, mut bottom) = (Vec::new(), 0);
    for (row, reach) in grid.rows.iter().zip(&grid.reach) {
        let shifts = row.iter().flat_map(|&slot| {
            grid.slots[slot].links[ABOVE].iter().map(move |&other| (xs[slot] - xs[other]).abs())
        });
        bottom += (ROW_GAP.0 + shifts.max().unwrap_or(0) / 6).min(ROW_GAP.1) + 2 * reach;
        ys.push(bottom - reach);
    }
    (ys, bottom + MARGIN)
}
