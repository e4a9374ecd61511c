//! Drawings of nets in TAPAAL's notation, and of their runs.

mod dot;
mod figure;
mod layout;
mod sketch;
mod straight;
mod svg;
mod timeline;

use std::collections::HashSet;

use tapn_engine::format::{Drawing, Positions};
use tapn_engine::net::Net;

use figure::{Figure, RADIUS};
use layout::{Layout, Point};
#[doc(hidden)]
pub use sketch::Sketch;
pub use timeline::{UndrawableTrace, marked_timeline, timeline};

/// The editor writes a name to the left of its node.
const EDITOR_MARGIN: i64 = 90;
/// Its transitions stand upright unless they are turned.
const FLAT: i32 = 90;

/// The net as an SVG picture that flows from the initial marking downwards.
pub fn svg(net: &Net) -> String {
    let figure = Figure::of(net);
    let layout = Layout::of(&figure);
    svg::picture(&[("", figure, layout)])
}

/// The net as a graph for Graphviz to lay out.
pub fn dot(net: &Net) -> String {
    dot::graph(&Figure::of(net))
}

/// Where the TAPAAL editor should put each node: the positions of [`drawing`].
pub fn positions(net: &Net) -> Positions {
    drawing(net).positions
}

/// How the TAPAAL editor should draw the net: the layout of [`svg()`], mirrored because the editor has its
/// labels on the other side.
pub fn drawing(net: &Net) -> Drawing {
    let (figure, places) = (Figure::of(net), net.places().len());
    let layout = Layout::of(&figure);
    let pixel = |at: Point, inset: i64| -> (i32, i32) {
        [layout.width - at.x + EDITOR_MARGIN, at.y]
            .map(|it| i32::try_from(it - inset).unwrap_or(i32::MAX))
            .into()
    };
    let corners = Vec::from_iter(layout.nodes.iter().map(|&at| pixel(at, RADIUS)));
    let mut drawing = Drawing::from(Positions {
        places: corners[..places].to_vec(),
        transitions: corners[places..].to_vec(),
    });
    drawing.angles = vec![FLAT; net.transitions().len()];
    // The writer parts two straight arcs between the same nodes, unless it is told their bends.
    let ends: HashSet<_> = figure.arrows.iter().map(|arrow| (arrow.from, arrow.to)).collect();
    for (arrow, route) in figure.arrows.iter().zip(&layout.routes) {
        let bends = straight::bends(layout.nodes[arrow.from], &route.points, layout.nodes[arrow.to]);
        let is_two_way = ends.contains(&(arrow.to, arrow.from));
        if !bends.is_empty() || !is_two_way {
            let link = sketch::link(arrow.from, arrow.to, places);
            drawing.bends.insert(link, bends.iter().map(|&at| pixel(at, 0)).collect());
        }
    }
    drawing
}

impl Sketch {
    /// Its components of `net` as an SVG picture, each as it was drawn or else laid out anew.
    pub fn svg(&self, net: &Net) -> String {
        svg::picture(&self.panels(net))
    }

    /// Its first component as a graph for Graphviz.
    pub fn dot(&self, net: &Net) -> String {
        self.panels(net).first().map_or_else(|| dot(net), |(_, figure, _)| dot::graph(figure))
    }
}
