//! Drawings of nets in TAPAAL's notation, and of their runs.

mod dot;
mod figure;
mod layout;
mod svg;
mod timeline;

use tapn_engine::format::Positions;
use tapn_engine::net::Net;

use figure::{Figure, RADIUS};
use layout::Layout;
pub use timeline::{UndrawableTrace, marked_timeline, timeline};

/// The editor writes a name to the left of its node.
const EDITOR_MARGIN: i64 = 90;

/// The net as an SVG picture that flows from the initial marking downwards.
pub fn svg(net: &Net) -> String {
    let figure = Figure::of(net);
    svg::picture(&figure, &Layout::of(&figure))
}

/// The net as a graph for Graphviz to lay out.
pub fn dot(net: &Net) -> String {
    dot::graph(&Figure::of(net))
}

/// Where the TAPAAL editor should put each node: the layout of [`svg()`], mirrored because the
/// editor has its labels on the other side.
pub fn positions(net: &Net) -> Positions {
    let layout = Layout::of(&Figure::of(net));
    let pixel = |centre: i64| i32::try_from(centre - RADIUS).unwrap_or(i32::MAX);
    let corners = layout.nodes.iter().map(|at| (pixel(layout.width - at.x + EDITOR_MARGIN), pixel(at.y)));
    let mut places: Vec<_> = corners.collect();
    let transitions = places.split_off(net.places().len());
    Positions { places, transitions }
}
