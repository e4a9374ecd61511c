//! Orders each row so that few arrows cross.

use super::grid::{ABOVE, BELOW, Grid};

/// The least and the most.
const SWEEPS: (usize, usize) = (2, 12);
/// Slots times attempts: a small net gets many attempts, and a large one a single one.
const EFFORT: usize = 6000;
const MAX_ATTEMPTS: usize = 12;
/// Comparing two slots is quadratic in their links, so hubs are left where the mean puts them.
const MAX_PAIRS: usize = 256;

pub(super) fn untangle(grid: &mut Grid) {
    let mut best = (usize::MAX, Vec::new());
    let attempts = (EFFORT / grid.slots.len().max(1)).clamp(1, MAX_ATTEMPTS);
    for attempt in 0..attempts {
        let mut columns = walk(grid, attempt * grid.nodes / attempts);
        for sweep in 0..grid.sweeps(SWEEPS.0, SWEEPS.1) {
            for row in grid.sweep(sweep % 2) {
                sort_by_mean(grid, &mut columns, row, sweep % 2);
            }
            for row in grid.sweep(sweep % 2) {
                swap_neighbours(grid, &mut columns, row);
            }
            let crossings = crossings(grid, &columns);
            if crossings < best.0 {
                best = (crossings, grid.rows.clone());
            }
            if crossings == 0 {
                return;
            }
        }
    }
    grid.rows = best.1;
}

/// Fills the rows depth first from `start`, which keeps unconnected parts apart. Returns the
/// column of each slot.
fn walk(grid: &mut Grid, start: usize) -> Vec<usize> {
    grid.rows.iter_mut().for_each(Vec::clear);
    let mut columns = vec![None; grid.slots.len()];
    let mut stack: Vec<_> = (start..grid.nodes).chain(0..start).rev().collect();
    while let Some(index) = stack.pop() {
        if columns[index].is_none() {
            let slot = &grid.slots[index];
            columns[index] = Some(grid.rows[slot.row].len());
            grid.rows[slot.row].push(index);
            stack.extend(slot.links[ABOVE].iter().chain(slot.links[BELOW].iter().rev()));
        }
    }
    columns.into_iter().flatten().collect()
}

/// Sorts the slots that have links on `side` by the mean column of those. The others stay.
fn sort_by_mean(grid: &mut Grid, columns: &mut [usize], row: usize, side: usize) {
    let (mut free, mut moving) = (Vec::new(), Vec::new());
    for (column, &slot) in grid.rows[row].iter().enumerate() {
        let links = &grid.slots[slot].links[side];
        if !links.is_empty() {
            free.push(column);
            moving.push((
                links.iter().map(|&other| columns[other] as f64).sum::<f64>() / links.len() as f64,
                slot,
            ));
        }
    }
    moving.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (column, (_, slot)) in free.into_iter().zip(moving) {
        grid.rows[row][column] = slot;
        columns[slot] = column;
    }
}

fn swap_neighbours(grid: &mut Grid, columns: &mut [usize], row: usize) {
    for column in 1..grid.rows[row].len() {
        let (left, right) = (grid.rows[row][column - 1], grid.rows[row][column]);
        let sides = || grid.slots[left].links.iter().zip(&grid.slots[right].links);
        if sides().any(|(ours, theirs)| ours.len() * theirs.len() > MAX_PAIRS) {
            continue;
        }
        let pairs = sides()
            .flat_map(|(ours, theirs)| ours.iter().flat_map(move |a| theirs.iter().map(move |b| (a, b))));
        let gain: i32 = pairs.map(|(&a, &b)| columns[a].cmp(&columns[b]) as i32).sum();
        if gain > 0 {
            grid.rows[row].swap(column - 1, column);
            columns.swap(left, right);
        }
    }
}

/// Counts the inversions between each row and the next with a Fenwick tree.
fn crossings(grid: &Grid, columns: &[usize]) -> usize {
    let mut crossings = 0;
    for pair in grid.rows.windows(2) {
        let mut tree = vec![0; pair[1].len() + 1];
        for &slot in &pair[0] {
            // Counted from the right, so that a prefix holds the earlier links that end further right.
            let ends = || grid.slots[slot].links[BELOW].iter().map(|&end| pair[1].len() - columns[end]);
            for end in ends() {
                let mut at = end - 1;
                while at > 0 {
                    crossings += tree[at];
                    at &= at - 1;
                }
            }
            for mut at in ends() {
                while at < tree.len() {
                    tree[at] += 1;
                    at += at & at.wrapping_neg();
                }
            }
        }
    }
    crossings
}
