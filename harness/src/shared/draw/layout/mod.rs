//! A layered layout: nodes get rows, each row gets an order, and then coordinates.
//!
//! Every label has a slot of its own in a row, and arrows move sideways only between rows, so
//! nothing is drawn over a node or a label.

mod grid;
mod order;
mod rank;
mod route;
mod spacing;
#[cfg(test)]
mod tests;

use super::figure::Figure;
use grid::Grid;

/// Between a label and what it belongs to, which is on its left.
pub(super) const LABEL_GAP: i64 = 4;
const MARGIN: i64 = 20;

/// In pixels from the top left corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Point {
    pub(super) x: i64,
    pub(super) y: i64,
}

/// The way of one arrow.
pub(super) struct Route {
    /// From tail to head. The line is vertical at each of them.
    pub(super) points: Vec<Point>,
    /// The point of the line that the label stands beside.
    pub(super) label: Point,
}

pub(super) struct Layout {
    /// The centre of each node.
    pub(super) nodes: Vec<Point>,
    pub(super) routes: Vec<Route>,
    pub(super) width: i64,
    pub(super) height: i64,
}

impl Layout {
    pub(super) fn of(figure: &Figure) -> Self {
        let mut grid = Grid::new(figure, &rank::ranks(figure));
        order::untangle(&mut grid);
        let xs = spacing::columns(&grid);
        let (ys, height) = spacing::rows(&grid, &xs);
        let centres: Vec<_> =
            grid.slots.iter().zip(&xs).map(|(slot, &x)| Point { x, y: ys[slot.row] }).collect();
        let right = grid.slots.iter().zip(&xs).map(|(slot, x)| x + slot.right).max().unwrap_or(MARGIN);
        Self {
            nodes: centres[..figure.nodes.len()].to_vec(),
            routes: route::routes(figure, &grid, &centres),
            width: right + MARGIN,
            height,
        }
    }
}
