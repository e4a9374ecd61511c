//! The DOT language of Graphviz.

use super::figure::{Figure, Head, Shape};

const START: &str = r#"digraph net {
  graph [nodesep=0.5];
  node [fontname="monospace", fontsize=11];
  edge [fontname="monospace", fontsize=11];
"#;

pub(super) fn graph(figure: &Figure) -> String {
    let mut out = String::from(START);
    for (index, node) in figure.nodes.iter().enumerate() {
        // Graphviz keeps room for a label only inside its node, so the shapes grow around their text.
        let (style, last_line) = match node.shape {
            Shape::Place { .. } => ("shape=ellipse", node.shape.marking()),
            Shape::Transition { urgent } => (
                "shape=box, style=filled, fillcolor=black, fontcolor=white, height=0.25",
                urgent.then(|| "●".to_owned()),
            ),
        };
        let lines: Vec<_> = node.label.iter().chain(&last_line).map(|line| escape(line)).collect();
        out += &format!("  n{index} [{style}, label=\"{}\"];\n", lines.join("\\n"));
    }
    for arrow in &figure.arrows {
        let head = match arrow.head {
            Head::Plain => "normal",
            Head::Transport => "diamond",
            Head::Inhibitor => "odot",
        };
        let label = if arrow.label.is_empty() {
            String::new()
        } else {
            format!(", label=\" {}\"", escape(&arrow.label))
        };
        out += &format!("  n{} -> n{} [arrowhead={head}{label}];\n", arrow.from, arrow.to);
    }
    out + "}\n"
}

/// Graphviz expands `\N` and entities such as `&lt;` even between quotes.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
