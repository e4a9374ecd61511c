//! A laid out figure as SVG.

use super::figure::{Arrow, BAR, Figure, Head, LINE, Node, RADIUS, Shape, printable, text_width};
use super::layout::{LABEL_GAP, Layout, MARGIN, Point, Route, Style};
use crate::shared::markup;

/// The length of an arrow's head.
const HEAD: i64 = 9;
/// From the middle of a line of text down to its baseline.
const BASELINE: i64 = 4;

const END: &str = r#" text-anchor="end""#;
const ON_A_LINE: &str = r#" text-anchor="middle" stroke="white" stroke-width="3" paint-order="stroke""#;

pub(super) const TRANSPORT: &str = "#1558b0";

/// The figures below each other. Where there are several, each has its name above it.
pub(super) fn picture(panels: &[(&str, Figure, Layout)]) -> String {
    let (mut body, mut width, mut height) = (String::new(), 0, 0);
    for (name, figure, layout) in panels {
        if panels.len() > 1 {
            body += &text(MARGIN, height + MARGIN, r#" font-size="14" font-weight="bold""#, &printable(name));
            (width, height) = (width.max(2 * (MARGIN + text_width(name))), height + MARGIN + LINE);
        }
        let origin = if let Style::Saved { origin, .. } = layout.style { origin } else { Point::default() };
        body += &format!("<g transform=\"translate({} {})\">\n", -origin.x, height - origin.y);
        body.extend(
            figure.arrows.iter().zip(&layout.routes).map(|(shown, route)| arrow(shown, route, &layout.style)),
        );
        body.extend(figure.nodes.iter().enumerate().map(|(index, shown)| node(shown, index, layout)));
        body += "</g>\n";
        (width, height) = (width.max(layout.width), height + layout.height);
    }
    document(width, height, &body)
}

pub(super) fn document(width: i64, height: i64, body: &str) -> String {
    let head = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"11\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
    );
    [&head, body, "</svg>\n"].concat()
}

fn node(node: &Node, index: usize, layout: &Layout) -> String {
    let centre @ Point { x, y } = layout.nodes[index];
    let (name, anchor, turn) = match &layout.style {
        Style::Layered => (centre.shifted(RADIUS + LABEL_GAP, 0), "", 0),
        Style::Saved { names, angles, .. } => (names[index], END, angles[index] - 90),
    };
    let turn = if turn == 0 { String::new() } else { format!(r#" transform="rotate({turn} {x} {y})""#) };
    let mut out = match node.shape {
        Shape::Place { .. } => {
            format!(r#"<circle cx="{x}" cy="{y}" r="{RADIUS}" fill="white" stroke="black"/>"#)
        }
        Shape::Transition { .. } => {
            format!(
                r#"<rect x="{}" y="{}" width="{}" height="{}"{turn}/>"#,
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
    if node.is_shared {
        out += &format!(
            r#"<circle cx="{x}" cy="{y}" r="{}" fill="none" stroke="black" stroke-dasharray="3"/>"#,
            RADIUS + 4
        );
    }
    let top = name.y - (node.label.len() as i64 - 1) * LINE / 2;
    for (number, line) in (0..).zip(&node.label) {
        let style = if number == 0 { r#" font-weight="bold""# } else { "" };
        out += &text(name.x, top + number * LINE, &[style, anchor].concat(), line);
    }
    out + "\n"
}

fn arrow(arrow: &Arrow, route: &Route, style: &Style) -> String {
    let ([start, ..], [.., before, Point { x, y }]) = (&route.points[..], &route.points[..]) else {
        return String::new();
    };
    let is_saved = matches!(style, Style::Saved { .. });
    let colour = match arrow.head {
        Head::Plain => "#333",
        Head::Transport => TRANSPORT,
        Head::Inhibitor => "#b3261e",
    };
    let mut path = format!("M{} {}", start.x, start.y);
    for pair in route.points.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let middle = from.y.midpoint(to.y);
        path += &if is_saved {
            format!("L{} {}", to.x, to.y)
        } else if from.x == to.x {
            format!("V{}", to.y)
        } else {
            format!("C{} {middle} {} {middle} {} {}", from.x, to.x, to.x, to.y)
        };
    }
    // Each head is drawn as if it came from above.
    let head = match arrow.head {
        Head::Plain => format!(r#"<path d="M{x} {y}l-3.5 -{HEAD}h7z" fill="{colour}""#),
        Head::Transport => {
            format!(r#"<path d="M{x} {y}l-4 -{0} 4 -{0} 4 {0}z" fill="{colour}""#, HEAD * 2 / 3)
        }
        Head::Inhibitor => {
            format!(r#"<circle cx="{x}" cy="{}" r="4" fill="white" stroke="{colour}""#, y - HEAD / 2)
        }
    };
    let turn = ((if is_saved { before.x - x } else { 0 }) as f64).atan2((y - before.y) as f64).to_degrees();
    let mut out = format!(
        r#"<path d="{path}" fill="none" stroke="{colour}"/>{head} transform="rotate({turn:.0} {x} {y})"/>"#
    );
    if !arrow.label.is_empty() {
        let (gap, anchor) = if is_saved { (0, ON_A_LINE) } else { (LABEL_GAP, "") };
        out +=
            &text(route.label.x + gap, route.label.y, &format!(r#" fill="{colour}"{anchor}"#), &arrow.label);
    }
    out + "\n"
}

pub(super) fn text(x: i64, middle: i64, style: &str, text: &str) -> String {
    format!(r#"<text x="{x}" y="{}"{style}>{}</text>"#, middle + BASELINE, markup::html(text))
}
