//! What the author of a model file drew: its components, and where their nodes and arcs lie.
//!
//! The net says what there is, and the sketch only where. So whatever cannot be read here is just laid out anew.

mod placed;
mod sheet;

use std::collections::{HashMap, HashSet};

use roxmltree::{Document, Node, ParsingOptions};
use tapn_engine::format::decode;

pub(super) use sheet::link;

use super::figure::{Head, RADIUS};
use super::layout::Point;

/// No editor saves a larger coordinate, and sums of them must not overflow.
const FAR: f64 = 1e7;

/// The drawing in a model file.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    pub(super) sheets: Vec<Sheet>,
}

/// One active component.
#[derive(Clone, Debug)]
pub(super) struct Sheet {
    pub(super) name: String,
    spots: Vec<Spot>,
    /// By the positions of their ends among the spots.
    strokes: HashMap<(usize, usize), Stroke>,
}

/// A node.
#[derive(Clone, Debug)]
struct Spot {
    id: String,
    name: String,
    is_place: bool,
    is_shared: bool,
    centre: Option<Point>,
    name_offset: Point,
    angle: i64,
    /// Its sort or its guard, as the editor spells it.
    note: Option<String>,
}

/// An arc.
#[derive(Clone, Debug)]
struct Stroke {
    bends: Vec<Point>,
    name_offset: Point,
    /// These two serve a coloured net, whose arcs are not those of its unfolding.
    head: Head,
    label: String,
}

impl Sketch {
    /// `None` if the bytes are no XML that can be read.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let text = decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes));
        let document =
            Document::parse_with_options(&text, ParsingOptions { allow_dtd: true, ..Default::default() })
                .ok()?;
        let shared = HashSet::from_iter(document.descendants().filter_map(|node| {
            let kind = node.tag_name().name().strip_prefix("shared-")?;
            Some((kind == "place", node.attribute("name")?))
        }));
        let nets = (1..).zip(named(document.root(), "net"));
        let active = nets.filter(|(_, net)| net.attribute("active").is_none_or(|flag| flag == "true"));
        Some(Self { sheets: active.map(|(number, net)| Sheet::read(net, number, &shared)).collect() })
    }

    /// The names of its active components.
    pub fn components(&self) -> impl Iterator<Item = &str> {
        self.sheets.iter().map(|sheet| sheet.name.as_str())
    }

    /// Leaves only the component `name`. Returns whether there is one.
    pub fn keep_only(&mut self, name: &str) -> bool {
        let exists = self.components().any(|other| other == name);
        self.sheets.retain(|sheet| !exists || sheet.name == name);
        exists
    }

    /// Drops the positions, so that each component is laid out anew.
    pub fn forget_positions(&mut self) {
        self.sheets.iter_mut().flat_map(|sheet| &mut sheet.spots).for_each(|spot| spot.centre = None);
    }

    /// Whether every component has positions to draw it by.
    pub fn has_positions(&self) -> bool {
        self.sheets.iter().any(|sheet| !sheet.spots.is_empty())
            && self.sheets.iter().all(|sheet| sheet.centres().is_some())
    }
}

impl Sheet {
    fn read(net: Node, number: usize, shared: &HashSet<(bool, &str)>) -> Self {
        // The pages of a PNML net each start at the origin.
        let is_one_page = named(net, "page").count() <= 1;
        // Standard PNML gives the middle of a node, and the editors that have `arcpath` its corner.
        let to_middle = if named(net, "arcpath").next().is_some() { RADIUS } else { 0 };
        let spot = |node: Node| {
            let is_place = node.tag_name().name() == "place";
            let name = node.attribute("name").or_else(|| label(node, "name"));
            let (id, name) = (node.attribute("id").or(name)?, name.or(node.attribute("id"))?);
            let corner = point(node, ["positionX", "positionY"]).map(|corner| corner.shifted(RADIUS, RADIUS));
            let position = || Some(positions(node).next()?.shifted(to_middle, to_middle));
            let note = label(node, if is_place { "type" } else { "condition" });
            Some(Spot {
                id: id.to_owned(),
                name: name.to_owned(),
                is_place,
                is_shared: shared.contains(&(is_place, name)),
                centre: corner.or_else(position).filter(|_| is_one_page),
                name_offset: point(node, ["nameOffsetX", "nameOffsetY"]).unwrap_or_default(),
                angle: coordinate(node, "angle").unwrap_or(0) % 360,
                note: note.filter(|text| *text != "dot").map(str::to_owned),
            })
        };
        // A final marking lists places by `idref`, and those have no id.
        let spots = Vec::from_iter(named(net, "place").chain(named(net, "transition")).filter_map(spot));
        let index: HashMap<_, _> =
            (0..).zip(&spots).map(|(at, spot)| ((spot.is_place, spot.id.as_str()), at)).collect();
        let stroke = |arc: Node| {
            let [source, target] = ["source", "target"].map(|end| arc.attribute(end));
            let ends = |is_input: bool| {
                Some((*index.get(&(is_input, source?))?, *index.get(&(!is_input, target?))?))
            };
            Some((ends(true).or_else(|| ends(false))?, Stroke::read(arc)))
        };
        let arcs =
            ["arc", "inputArc", "outputArc", "inhibitorArc"].into_iter().flat_map(|tag| named(net, tag));
        let strokes = arcs.filter_map(stroke).collect();
        let name = net.attribute("name").or(net.attribute("id"));
        Self { name: name.map_or_else(|| format!("TAPN{number}"), str::to_owned), spots, strokes }
    }

    /// `None` unless each node has one. A program that draws nothing may save them all at one point.
    fn centres(&self) -> Option<Vec<Point>> {
        let centres: Vec<_> = self.spots.iter().map(|spot| spot.centre).collect::<Option<_>>()?;
        (centres.len() < 2 || centres.iter().any(|&centre| centre != centres[0])).then_some(centres)
    }
}

impl Stroke {
    fn read(arc: Node) -> Self {
        let path = Vec::from_iter(
            named(arc, "arcpath")
                .filter_map(|node| point(node, ["xCoord", "yCoord"]).or_else(|| point(node, ["x", "y"]))),
        );
        let bends =
            if let [_, bends @ .., _] = &path[..] { bends.to_vec() } else { positions(arc).collect() };
        let head = match arc.attribute("type").unwrap_or(arc.tag_name().name()) {
            "transport" => Head::Transport,
            "tapnInhibitor" | "inhibitor" | "inhibitorArc" => Head::Inhibitor,
            _ => Head::Plain,
        };
        let interval =
            arc.attribute("inscription").filter(|text| head != Head::Inhibitor && text.contains(','));
        let by_colour = named(arc, "colorinterval").next().map(|_| "or by colour");
        let weight = arc.attribute("weight").filter(|&weight| head == Head::Inhibitor && weight != "1");
        let tokens = label(arc, "hlinscription").filter(|_| head != Head::Inhibitor).or(weight);
        Self {
            bends,
            name_offset: point(arc, ["nameOffsetX", "nameOffsetY"]).unwrap_or_default(),
            head,
            label: Vec::from_iter([tokens, interval, by_colour].into_iter().flatten()).join(" "),
        }
    }
}

fn named<'a>(parent: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.descendants().filter(move |node| node.tag_name().name() == tag)
}

fn children<'a>(parent: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |node| node.tag_name().name() == tag)
}

/// The text of the label `tag`.
fn label<'a>(node: Node<'a, 'a>, tag: &'a str) -> Option<&'a str> {
    let label = children(node, tag).next()?;
    children(label, "text")
        .chain(children(label, "value"))
        .next()?
        .text()
        .map(str::trim)
        .filter(|text| !text.is_empty())
}

fn positions<'a>(node: Node<'a, 'a>) -> impl Iterator<Item = Point> {
    children(node, "graphics").flat_map(|it| children(it, "position")).filter_map(|it| point(it, ["x", "y"]))
}

fn coordinate(node: Node, name: &str) -> Option<i64> {
    node.attribute(name)?
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|value| value.abs() < FAR)
        .map(|value| value.round() as i64)
}

fn point(node: Node, [x, y]: [&str; 2]) -> Option<Point> {
    Some(Point { x: coordinate(node, x)?, y: coordinate(node, y)? })
}
