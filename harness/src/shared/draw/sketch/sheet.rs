//! The part of a net that one component shows.

use std::collections::HashMap;
use std::ops::Range;

use tapn_engine::format::{Drawing, Link};
use tapn_engine::net::{Net, PlaceId, TransitionId};

use super::{Sheet, Sketch, Spot};
use crate::shared::draw::figure::{Arrow, Figure, Node, RADIUS, Shape, printable};
use crate::shared::draw::layout::{Layout, Point};

/// In an editor file: between two components, and between the copies of a coloured node.
const SHEET_GAP: i64 = 120;
const COPY_GAP: i64 = 15;

/// The nodes of a net's [`Figure`] that each name stands for: one, or the copies of a coloured one.
struct Copies<'a>(HashMap<(bool, &'a str), Range<usize>>);

impl<'a> Copies<'a> {
    fn of(net: &'a Net) -> Self {
        let first = net.places().len();
        let places = net.places().iter().map(|place| (true, place.name.as_str()));
        let transitions = net.transitions().iter().map(|transition| (false, transition.name.as_str()));
        let mut copies: HashMap<_, _> = places.chain(transitions).zip((0..).map(|at| at..at + 1)).collect();
        if let Some(colouring) = net.colouring() {
            let after_places = |own: Range<usize>| first + own.start..first + own.end;
            copies.extend(colouring.places().iter().map(|it| ((true, it.name()), it.copies())));
            copies.extend(
                colouring.transitions().iter().map(|it| ((false, it.name()), after_places(it.copies()))),
            );
        }
        Self(copies)
    }

    /// Empty for a transition that is not in the net, as it has no arcs or no binding.
    fn get(&self, sheet: &Sheet, spot: &Spot) -> Range<usize> {
        let own = format!("{}.{}", sheet.name, spot.name);
        let names = if spot.is_shared { [&spot.name; 3] } else { [&own, &spot.id, &spot.name] };
        names
            .into_iter()
            .find_map(|name| self.0.get(&(spot.is_place, name.as_str())).cloned())
            .unwrap_or_default()
    }
}

impl Sketch {
    /// The name, the figure and the layout of each component.
    pub(in crate::shared::draw) fn panels(&self, net: &Net) -> Vec<(&str, Figure, Layout)> {
        let (whole, copies) = (Figure::of(net), Copies::of(net));
        let figures =
            self.sheets.iter().map(|sheet| (sheet, sheet.cut(&whole, &copies, net.colouring().is_some())));
        let lay_out = |sheet: &Sheet, figure: &Figure| match sheet.centres() {
            Some(centres) => sheet.layout(figure, centres),
            None => Layout::of(figure),
        };
        figures
            .map(|(sheet, figure)| (lay_out(sheet, &figure), sheet, figure))
            .map(|(layout, sheet, figure)| (sheet.name.as_str(), figure, layout))
            .collect()
    }

    /// Whether its components hold every node of `net`, and the two ends of every arc together.
    pub fn shows_all_of(&self, net: &Net) -> bool {
        let (whole, copies) = (Figure::of(net), Copies::of(net));
        let mut sheets = vec![Vec::new(); whole.nodes.len()];
        for (index, sheet) in self.sheets.iter().enumerate() {
            sheet
                .spots
                .iter()
                .flat_map(|spot| copies.get(sheet, spot))
                .for_each(|node| sheets[node].push(index));
        }
        let is_drawn =
            |arrow: &Arrow| sheets[arrow.from].iter().any(|sheet| sheets[arrow.to].contains(sheet));
        sheets.iter().all(|own| !own.is_empty()) && whole.arrows.iter().all(is_drawn)
    }

    /// `net` as one component of the editor, with the sheets below each other. A shared node lies where it
    /// is first drawn. `None` if some node has no position.
    pub fn drawing(&self, net: &Net) -> Option<Drawing> {
        let (copies, first) = (Copies::of(net), net.places().len());
        let (mut nodes, mut drawing) = (vec![None; first + net.transitions().len()], Drawing::default());
        let (mut top, pixel) =
            (0, |Point { x, y }| [x, y].map(|value| i32::try_from(value).unwrap_or(i32::MAX)).into());
        for sheet in &self.sheets {
            let (mut bottom, mut own) = (top, Vec::new());
            for (spot, centre) in sheet.spots.iter().zip(sheet.centres()?) {
                let all = copies.get(sheet, spot);
                own.push(Some(all.start).filter(|&node| all.len() == 1 && nodes[node].is_none()));
                for (copy, node) in (0..).zip(all) {
                    let corner = centre.shifted(-RADIUS, top - RADIUS + copy * COPY_GAP);
                    nodes[node].get_or_insert((pixel(corner), spot.angle as i32));
                    bottom = bottom.max(corner.y);
                }
            }
            for (&(from, to), stroke) in sheet.strokes.iter().filter(|(_, stroke)| !stroke.bends.is_empty()) {
                if let (Some(from), Some(to)) = (own[from], own[to]) {
                    drawing.bends.insert(
                        link(from, to, first),
                        stroke.bends.iter().map(|it| pixel(it.shifted(0, top))).collect(),
                    );
                }
            }
            top = bottom + SHEET_GAP;
        }
        let (corners, angles): (Vec<_>, Vec<_>) = nodes.into_iter().collect::<Option<_>>()?;
        (drawing.positions.places, drawing.positions.transitions) =
            (corners[..first].to_vec(), corners[first..].to_vec());
        drawing.angles = angles[first..].to_vec();
        Some(drawing)
    }
}

/// The arc between two nodes of a figure that has so many `places`.
pub(in crate::shared::draw) fn link(from: usize, to: usize, places: usize) -> Link {
    match from < places {
        true => Link::Into(PlaceId::new(from), TransitionId::new(to - places)),
        false => Link::OutOf(TransitionId::new(from - places), PlaceId::new(to)),
    }
}

impl Sheet {
    /// A node for each spot. A coloured net stays folded, with the inscriptions of its file.
    fn cut(&self, whole: &Figure, copies: &Copies<'_>, is_coloured: bool) -> Figure {
        let ranges = Vec::from_iter(self.spots.iter().map(|spot| copies.get(self, spot)));
        let nodes = self
            .spots
            .iter()
            .zip(&ranges)
            .map(|(spot, range)| spot.node(&whole.nodes[range.clone()], is_coloured));
        let arrows = if is_coloured {
            let mut strokes = Vec::from_iter(&self.strokes);
            strokes.sort_unstable_by_key(|&(ends, _)| ends);
            strokes
                .into_iter()
                .map(|(&(from, to), it)| Arrow { from, to, head: it.head, label: printable(&it.label) })
                .collect()
        } else {
            let spots: HashMap<_, _> = ranges
                .iter()
                .enumerate()
                .flat_map(|(spot, own)| own.clone().map(move |node| (node, spot)))
                .collect();
            let arrow = |arrow: &Arrow| {
                let (from, to) = (*spots.get(&arrow.from)?, *spots.get(&arrow.to)?);
                // Between two shared nodes, the arc may belong to another component.
                let is_here = !(self.spots[from].is_shared && self.spots[to].is_shared)
                    || self.strokes.contains_key(&(from, to));
                is_here.then(|| Arrow { from, to, head: arrow.head, label: arrow.label.clone() })
            };
            whole.arrows.iter().filter_map(arrow).collect()
        };
        Figure { nodes: nodes.collect(), arrows }
    }
}

impl Spot {
    fn node(&self, copies: &[Node], is_coloured: bool) -> Node {
        let add = |sum: Shape, copy: &Node| match (sum, copy.shape) {
            (Shape::Place { tokens: sum }, Shape::Place { tokens }) => Shape::Place { tokens: sum + tokens },
            (_, shape) => shape,
        };
        let empty =
            if self.is_place { Shape::Place { tokens: 0 } } else { Shape::Transition { urgent: false } };
        let mut label = vec![printable(&self.name)];
        label.extend(self.note.iter().filter(|_| is_coloured).map(|note| printable(note)));
        match copies {
            [first, others @ ..] if others.iter().all(|other| other.label[1..] == first.label[1..]) => {
                label.extend_from_slice(&first.label[1..])
            }
            [] => {}
            _ => label.push("Inv and ages by colour".to_owned()),
        }
        Node { shape: copies.iter().fold(empty, add), label, is_shared: self.is_shared }
    }
}
