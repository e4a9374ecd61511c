//! The points that each arrow passes.

use std::collections::HashMap;

use super::grid::Grid;
use super::{Point, Route};
use crate::shared::draw::figure::{BAR, Figure, RADIUS, Shape};

/// The room between two arrows at one node, where there is that much.
const PORT_GAP: i64 = 10;
/// The straight end of an arrow, which carries its head.
const NECK: i64 = 8;

pub(super) fn routes(figure: &Figure, grid: &Grid, centres: &[Point]) -> Vec<Route> {
    let ports = ports(grid, centres);
    // The point on a node's outline where the arrow from `slot` ends, and the end of its neck.
    let end = |node: usize, slot: usize| {
        let (Point { x, y }, offset) = (centres[node], ports[&(node, slot)]);
        let towards = (centres[slot].y - y).signum();
        let outline = match figure.nodes[node].shape {
            Shape::Place { .. } => (RADIUS * RADIUS - offset * offset).isqrt(),
            Shape::Transition { .. } => BAR,
        };
        let neck = grid.reach[grid.slots[node].row].max(outline + NECK);
        [outline, neck].map(|depth| Point { x: x + offset, y: y + towards * depth })
    };
    let route = |slots: &[usize]| {
        let last = slots.len() - 1;
        let forwards = (centres[slots[last]].y - centres[slots[0]].y).signum();
        let mut points = end(slots[0], slots[1]).to_vec();
        for &slot in &slots[1..last] {
            let (Point { x, y }, reach) = (centres[slot], grid.reach[grid.slots[slot].row]);
            // A row with nothing to steer round is crossed in one curve.
            if reach > 0 {
                points.extend([-reach, reach].map(|depth| Point { x, y: y + forwards * depth }));
            }
        }
        points.extend(end(slots[last], slots[last - 1]).into_iter().rev());
        points.dedup();
        // A vertical stretch needs only its ends.
        let is_corner = |at: usize| {
            at == 0 || points.get(at - 1..at + 2).is_none_or(|it| it[0].x != it[1].x || it[1].x != it[2].x)
        };
        Vec::from_iter((0..points.len()).filter(|&at| is_corner(at)).map(|at| points[at]))
    };
    grid.chains
        .iter()
        .map(|chain| Route { points: route(&chain.slots), label: centres[chain.label] })
        .collect()
}

/// For each node and linked slot, how far from the node's centre the arrow meets it.
fn ports(grid: &Grid, centres: &[Point]) -> HashMap<(usize, usize), i64> {
    let mut ports = HashMap::new();
    for (node, slot) in grid.slots[..grid.nodes].iter().enumerate() {
        for mut links in slot.links.clone() {
            links.sort_by_key(|&other| centres[other].x);
            let gaps = (links.len() as i64 - 1).max(0);
            let spread = (gaps * PORT_GAP).min(2 * RADIUS - 4);
            for (number, other) in (0..).zip(links) {
                ports.insert((node, other), number * spread / gaps.max(1) - spread / 2);
            }
        }
    }
    ports
}
