use tapn_engine::net::{Interval, Net};

use super::*;
use crate::cross_check::generate::Generator;
use crate::shared::draw::figure::{BAR, LINE, RADIUS, Shape, text_width};

/// The top left and the bottom right corner.
type Area = [Point; 2];

fn area(left: i64, right: i64, middle: i64, reach: i64) -> Area {
    [Point { x: left, y: middle - reach }, Point { x: right, y: middle + reach }]
}

fn overlap(a: &Area, b: &Area) -> bool {
    a[0].x < b[1].x && b[0].x < a[1].x && a[0].y < b[1].y && b[0].y < a[1].y
}

/// The shape of each node, and then every label.
fn areas(figure: &Figure, layout: &Layout) -> Vec<Area> {
    let (mut shapes, mut labels) = (Vec::new(), Vec::new());
    for (node, at) in figure.nodes.iter().zip(&layout.nodes) {
        let reach = if matches!(node.shape, Shape::Place { .. }) { RADIUS } else { BAR };
        shapes.push(area(at.x - RADIUS, at.x + RADIUS, at.y, reach));
        let left = at.x + RADIUS + LABEL_GAP;
        let width = node.label.iter().map(|line| text_width(line)).max().unwrap();
        labels.push(area(left, left + width, at.y, node.label.len() as i64 * LINE / 2));
    }
    for (arrow, route) in
        figure.arrows.iter().zip(&layout.routes).filter(|(arrow, _)| !arrow.label.is_empty())
    {
        let left = route.label.x + LABEL_GAP;
        labels.push(area(left, left + text_width(&arrow.label), route.label.y, LINE / 2));
    }
    [shapes, labels].concat()
}

#[test]
fn nothing_is_drawn_over_a_node_or_a_label() {
    for index in 0..200 {
        let figure = Figure::of(&Generator::default().case(1, index).net);
        let layout = Layout::of(&figure);
        let areas = areas(&figure, &layout);
        for (number, area) in areas.iter().enumerate() {
            let is_inside =
                area[0].x > 0 && area[0].y > 0 && area[1].x < layout.width && area[1].y < layout.height;
            assert!(is_inside && !areas[..number].iter().any(|other| overlap(area, other)), "case {index}");
            let foreign = figure.arrows.iter().zip(&layout.routes);
            let foreign = foreign.filter(|(arrow, _)| arrow.from != number && arrow.to != number);
            for pair in foreign.flat_map(|(_, route)| route.points.windows(2)) {
                let corner = |pick: fn(i64, i64) -> i64| Point {
                    x: pick(pair[0].x, pair[1].x),
                    y: pick(pair[0].y, pair[1].y),
                };
                assert!(!overlap(area, &[corner(i64::min), corner(i64::max)]), "case {index}");
            }
        }
    }
}

#[test]
fn a_shuffled_zigzag_is_drawn_without_crossings() {
    let mut net = Net::builder();
    let places: Vec<_> = (0..7).map(|index| net.place(format!("p{index}")).tokens(1).id()).collect();
    let path = [3, 0, 5, 1, 6, 2, 4];
    for step in [4, 1, 5, 0, 3, 2] {
        let (left, right) = (places[path[step]], places[path[step + 1]]);
        net.transition(format!("t{step}")).input(left, Interval::ANY, 1).input(right, Interval::ANY, 1);
    }
    let layout = Layout::of(&Figure::of(&net.build().unwrap()));
    let xs = path.map(|place| layout.nodes[place].x);
    assert!(xs.is_sorted() || xs.iter().rev().is_sorted(), "{xs:?}");
}

#[test]
fn a_long_chain_with_one_lock_stays_linear_in_size() {
    let mut net = Net::builder();
    let (lock, mut last) = (net.place("lock").tokens(1).id(), net.place("start").tokens(1).id());
    for step in 0..1000 {
        let next = net.place(format!("p{step}")).id();
        net.transition(format!("t{step}")).input(last, Interval::ANY, 1).inhibitor(lock, 2).output(next, 1);
        last = next;
    }
    let layout = Layout::of(&Figure::of(&net.build().unwrap()));
    let points: usize = layout.routes.iter().map(|route| route.points.len()).sum();
    assert!(points <= 20 * layout.routes.len(), "{points}");
}
