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
pub(super) const MARGIN: i64 = 20;
/// A wider figure has its rows wrapped.
const COMFORTABLE_WIDTH: i64 = 3000;

/// In pixels from the top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Point {
    pub(super) x: i64,
    pub(super) y: i64,
}

impl Point {
    pub(super) fn shifted(self, right: i64, down: i64) -> Self {
        Self { x: self.x + right, y: self.y + down }
    }

    pub(super) fn midpoint(self, other: Self) -> Self {
        Self { x: self.x.midpoint(other.x), y: self.y.midpoint(other.y) }
    }
}

pub(super) enum Style {
    /// Transitions lie flat, lines are vertical at each of their points, and labels stand to the right.
    Layered,
    /// As in the editor: lines are straight, and names end at their points.
    Saved {
        names: Vec<Point>,
        /// How far each transition is turned from upright.
        angles: Vec<i64>,
        /// The top left corner.
        origin: Point,
    },
}

/// The way of one arrow.
pub(super) struct Route {
    /// From tail to head.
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
    pub(super) style: Style,
}

impl Layout {
    pub(super) fn of(figure: &Figure) -> Self {
        let ranks = rank::ranks(figure);
        let plain = Self::on(figure, Grid::new(figure, &ranks, false));
        let wrapped = (plain.width > COMFORTABLE_WIDTH).then(|| rank::wrapped(figure, &ranks)).flatten();
        let wrapped = wrapped.map(|ranks| Self::on(figure, Grid::new(figure, &ranks, true)));
        wrapped.filter(|wrapped| wrapped.width < plain.width).unwrap_or(plain)
    }

    fn on(figure: &Figure, mut grid: Grid) -> Self {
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
            style: Style::Layered,
        }
    }
}
