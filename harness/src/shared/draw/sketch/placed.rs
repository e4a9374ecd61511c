//! The layout of a component whose nodes have positions: the one that the editor shows.

use super::Sheet;
use crate::shared::draw::figure::{Arrow, BAR, Figure, LINE, RADIUS, Shape, text_width};
use crate::shared::draw::layout::{Layout, MARGIN, Point, Route, Style};

impl Sheet {
    pub(super) fn layout(&self, figure: &Figure, nodes: Vec<Point>) -> Layout {
        let routes = Vec::from_iter(figure.arrows.iter().map(|arrow| self.route(figure, &nodes, arrow)));
        let name = |((spot, node), at): ((&super::Spot, &crate::shared::draw::figure::Node), &Point)| {
            at.shifted(
                spot.name_offset.x - RADIUS,
                spot.name_offset.y - RADIUS - LINE * (node.label.len() as i64 - 1) / 2,
            )
        };
        let names = Vec::from_iter(self.spots.iter().zip(&figure.nodes).zip(&nodes).map(name));

        // Names end at their points.
        let around =
            |at: &Point, left: i64, reach: i64| [at.shifted(-left, -reach), at.shifted(RADIUS, reach)];
        let widest = |lines: &[String]| lines.iter().map(|line| text_width(line)).max().unwrap_or(0);
        let mut extent = Vec::from_iter(nodes.iter().flat_map(|at| around(at, RADIUS, RADIUS)));
        for (node, at) in figure.nodes.iter().zip(&names) {
            extent.extend(around(at, widest(&node.label), LINE * node.label.len() as i64 / 2));
        }
        for (arrow, route) in figure.arrows.iter().zip(&routes) {
            let half = text_width(&arrow.label) / 2;
            extent.extend(&route.points);
            extent.extend([route.label.shifted(-half, -LINE / 2), route.label.shifted(half, LINE / 2)]);
        }
        let span = |of: fn(&Point) -> i64| {
            (
                extent.iter().map(of).min().unwrap_or(0) - MARGIN,
                extent.iter().map(of).max().unwrap_or(0) + MARGIN,
            )
        };
        let ((left, right), (top, bottom)) = (span(|at| at.x), span(|at| at.y));
        let angles = self.spots.iter().map(|spot| spot.angle).collect();
        let style = Style::Saved { names, angles, origin: Point { x: left, y: top } };
        Layout { nodes, routes, width: right - left, height: bottom - top, style }
    }

    fn route(&self, figure: &Figure, nodes: &[Point], &Arrow { from, to, .. }: &Arrow) -> Route {
        let stroke = self.strokes.get(&(from, to));
        let mut points = [&[nodes[from]][..], stroke.map_or(&[], |it| &it.bends), &[nodes[to]]].concat();
        if let [start, end] = points[..]
            && self.strokes.get(&(to, from)).is_some_and(|back| back.bends.is_empty())
        {
            points.insert(
                1,
                start
                    .midpoint(end)
                    .shifted((end.y - start.y).signum() * BAR, (start.x - end.x).signum() * BAR),
            );
        }
        let last = points.len() - 1;
        let label = points[last / 2].midpoint(points[last.div_ceil(2)]);
        let offset = stroke.map(|stroke| stroke.name_offset).unwrap_or_default();
        let outline =
            |node: usize, next| outline(figure.nodes[node].shape, self.spots[node].angle, nodes[node], next);
        (points[0], points[last]) = (outline(from, points[1]), outline(to, points[last - 1]));
        Route { points, label: label.shifted(offset.x - 2, offset.y - LINE / 2) }
    }
}

/// Where the line from the `centre` of a node to `next` leaves it. At an `angle` of 0 a transition is upright.
fn outline(shape: Shape, angle: i64, centre: Point, next: Point) -> Point {
    let heading = ((next.y - centre.y) as f64).atan2((next.x - centre.x) as f64);
    let distance = match shape {
        Shape::Place { .. } => RADIUS as f64,
        Shape::Transition { .. } => {
            let (along, across) = (heading - (angle as f64).to_radians()).sin_cos();
            (RADIUS as f64 / along.abs()).min(BAR as f64 / across.abs())
        }
    };
    centre.shifted((distance * heading.cos()).round() as i64, (distance * heading.sin()).round() as i64)
}
