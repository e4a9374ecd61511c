//! What a drawing shows, whatever its format: shapes, arrows and their text.

use tapn_engine::net::{Net, Place, PlaceId};

/// Half the width of a node in pixels, as in the editor.
pub(super) const RADIUS: i64 = 15;
/// Half the height of a transition.
pub(super) const BAR: i64 = 6;
/// The height of a line of text.
pub(super) const LINE: i64 = 14;

/// The places and then the transitions, with the arrows between them.
pub(super) struct Figure {
    pub(super) nodes: Vec<Node>,
    pub(super) arrows: Vec<Arrow>,
}

pub(super) struct Node {
    pub(super) shape: Shape,
    /// The name, then the invariant and the initial ages if there are any.
    pub(super) label: Vec<String>,
    /// Whether other components have it too.
    pub(super) is_shared: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    Place { tokens: u32 },
    Transition { urgent: bool },
}

/// An arc, or one half of a transport arc.
pub(super) struct Arrow {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) head: Head,
    pub(super) label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Plain,
    Transport,
    Inhibitor,
}

impl Figure {
    pub(super) fn of(net: &Net) -> Self {
        let mut nodes: Vec<_> = net.places().iter().map(place_node).collect();
        let mut arrows = Vec::new();
        for transition in net.transitions() {
            let here = nodes.len();
            let shape = Shape::Transition { urgent: transition.urgent };
            nodes.push(Node { shape, label: vec![printable(&transition.name)], is_shared: false });
            let entering = |place: PlaceId, head, label| Arrow { from: place.index(), to: here, head, label };
            let leaving = |place: PlaceId, head, label| Arrow { from: here, to: place.index(), head, label };
            let mut transports = 0;
            for arc in &transition.inputs {
                let guard = times(arc.weight as usize, arc.guard);
                if let Some(target) = arc.target {
                    transports += 1;
                    let label = format!("{guard}:{transports}");
                    arrows.push(entering(arc.place, Head::Transport, label.clone()));
                    arrows.push(leaving(target, Head::Transport, label));
                } else {
                    arrows.push(entering(arc.place, Head::Plain, guard));
                }
            }
            for arc in &transition.outputs {
                arrows.push(leaving(arc.place, Head::Plain, times(arc.weight as usize, "")));
            }
            for arc in &transition.inhibitors {
                arrows.push(entering(arc.place, Head::Inhibitor, times(arc.weight as usize, "")));
            }
        }
        Self { nodes, arrows }
    }
}

impl Shape {
    /// What is written inside a place.
    pub(super) fn marking(self) -> Option<String> {
        match self {
            Self::Place { tokens: 0 } | Self::Transition { .. } => None,
            Self::Place { tokens: 1 } => Some("●".to_owned()),
            Self::Place { tokens } => Some(format!("#{tokens}")),
        }
    }
}

fn place_node(place: &Place) -> Node {
    let mut label = vec![printable(&place.name)];
    if let Some(bound) = place.invariant {
        label.push(format!("Inv: {} {}", if bound.strict { '<' } else { '≤' }, bound.value));
    }
    if !place.ages.is_empty() {
        let newborn = (place.tokens as usize).saturating_sub(place.ages.len());
        let older = place.ages.chunk_by(|a, b| a == b).map(|run| times(run.len(), run[0]));
        let ages: Vec<_> = (newborn > 0).then(|| times(newborn, 0)).into_iter().chain(older).collect();
        label.push(format!("Age: {}", ages.join(", ")));
    }
    Node { shape: Shape::Place { tokens: place.tokens }, label, is_shared: false }
}

pub(super) fn times(count: usize, what: impl std::fmt::Display) -> String {
    if count == 1 { what.to_string() } else { format!("{count}×{what}") }
}

/// Spells out the characters that XML forbids or that would break a line.
pub(super) fn printable(name: &str) -> String {
    let is_unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    name.chars().map(|c| if is_unfit(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

/// An upper estimate of the pixels that `text` takes in a monospace font of size 11.
pub(super) fn text_width(text: &str) -> i64 {
    text.chars().map(|c| if c < '\u{1100}' { 7 } else { 13 }).sum()
}
