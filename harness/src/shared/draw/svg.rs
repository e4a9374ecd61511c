//! A laid out figure as SVG.

use super::figure::{Arrow, BAR, Figure, Head, LINE, Node, RADIUS, Shape};
use super::layout::{LABEL_GAP, Layout, Point, Route};
use crate::shared::markup;

/// The length of an arrow's head.
const HEAD: i64 = 9;
/// From the middle of a line of text down to its baseline.
const BASELINE: i64 = 4;

pub(super) const TRANSPORT: &str = "#1558b0";

pub(super) fn picture(figure: &Figure, layout: &Layout) -> String {
    let arrows = figure.arrows.iter().zip(&layout.routes).map(|(shown, route)| arrow(shown, route));
    let nodes = figure.nodes.iter().zip(&layout.nodes).map(|(shown, &centre)| node(shown, centre));
    document(layout.width, layout.height, &arrows.chain(nodes).collect::<String>())
}

pub(super) fn document(width: i64, height: i64, body: &str) -> String {
    let head = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"11\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
    );
    [&head, body, "</svg>\n"].concat()
}

fn node(node: &Node, Point { x, y }: Point) -> String {
    let mut out = match node.shape {
        Shape::Place { .. } => {
            format!(r#"<circle cx="{x}" cy="{y}" r="{RADIUS}" fill="white" stroke="black"/>"#)
        }
        Shape::Transition { .. } => {
            format!(
                r#"<rect x="{}" y="{}" width="{}" height="{}"/>"#,
                x - RADIUS,
                y - BAR,
                2 * RADIUS,
                2 * BAR
            )
        }
    };
    match (node.shape, node.shape.marking()) {
        (Shape::Transition { urgent: true }, _) => {
            out += &format!(r#"<circle cx="{x}" cy="{y}" r="4" fill="white"/>"#);
        }
        (Shape::Place { tokens: 1 }, _) => out += &format!(r#"<circle cx="{x}" cy="{y}" r="4"/>"#),
        (_, Some(marking)) => {
            let size = (44 / marking.len()).min(11);
            out += &text(x, y, &format!(r#" text-anchor="middle" font-size="{size}""#), &marking);
        }
        _ => {}
    }
    let top = y - (node.label.len() as i64 - 1) * LINE / 2;
    for (number, line) in (0..).zip(&node.label) {
        let style = if number == 0 { r#" font-weight="bold""# } else { "" };
        out += &text(x + RADIUS + LABEL_GAP, top + number * LINE, style, line);
    }
    out + "\n"
}

fn arrow(arrow: &Arrow, route: &Route) -> String {
    let [start, .., before, Point { x, y }] = route.points[..] else { return String::new() };
    let colour = match arrow.head {
        Head::Plain => "#333",
        Head::Transport => TRANSPORT,
        Head::Inhibitor => "#b3261e",
    };
    let mut path = format!("M{} {}", start.x, start.y);
    for pair in route.points.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let middle = from.y.midpoint(to.y);
        path += &if from.x == to.x {
            format!("V{}", to.y)
        } else {
            format!("C{} {middle} {} {middle} {} {}", from.x, to.x, to.x, to.y)
        };
    }
    let back = if before.y < y { -HEAD } else { HEAD };
    let half = back / 2;
    let head = match arrow.head {
        Head::Plain => format!(r#"<path d="M{x} {y}l-3.5 {back}h7z" fill="{colour}"/>"#),
        Head::Transport => {
            let half = back * 2 / 3;
            format!(r#"<path d="M{x} {y}l-4 {half} 4 {half} 4 {}z" fill="{colour}"/>"#, -half)
        }
        Head::Inhibitor => {
            format!(r#"<circle cx="{x}" cy="{}" r="4" fill="white" stroke="{colour}"/>"#, y + half)
        }
    };
    let mut out = format!(r#"<path d="{path}" fill="none" stroke="{colour}"/>{head}"#);
    if !arrow.label.is_empty() {
        out += &text(route.label.x + LABEL_GAP, route.label.y, &format!(r#" fill="{colour}""#), &arrow.label);
    }
    out + "\n"
}

pub(super) fn text(x: i64, middle: i64, style: &str, text: &str) -> String {
    format!(r#"<text x="{x}" y="{}"{style}>{}</text>"#, middle + BASELINE, markup::html(text))
}
