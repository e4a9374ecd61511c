//! The arcs of an editor file.

use std::collections::{HashMap, HashSet};

use super::Link;
use crate::net::{Interval, PlaceId, Transition, TransitionId};

/// The places with an arc to `transition`, and those with an arc from it, once for each arc.
pub(super) fn ends(transition: &Transition) -> (Vec<PlaceId>, Vec<PlaceId>) {
    let inputs = transition.inputs.iter();
    let sources =
        inputs.clone().map(|arc| arc.place).chain(transition.inhibitors.iter().map(|arc| arc.place));
    let targets = inputs.filter_map(|arc| arc.target).chain(transition.outputs.iter().map(|arc| arc.place));
    (sources.collect(), targets.collect())
}

/// The name and position of a node.
type End<'a> = (&'a str, (i32, i32));

/// How far the middle of a node is from its position.
const NODE_RADIUS: i32 = 15;

/// A point to one side of the middle of an arc, which parts it from the arc that runs back.
fn bend(from: (i32, i32), to: (i32, i32)) -> (i32, i32) {
    let (x, y) = (from.0.midpoint(to.0), from.1.midpoint(to.1));
    let aside = |a: i32, b: i32| a.cmp(&b) as i32 * NODE_RADIUS;
    (x.saturating_add(aside(to.1, from.1)), y.saturating_add(aside(from.0, to.0)))
}

pub(super) fn put_arcs<'a>(
    out: &mut String,
    (id, transition): (TransitionId, &Transition),
    here: End<'a>,
    place: impl Fn(PlaceId) -> End<'a>,
    bends: &HashMap<Link, Vec<(i32, i32)>>,
) {
    let (sources, targets) = ends(transition);
    let sources: HashSet<_> = sources.into_iter().collect();
    let two_way: HashSet<_> = targets.into_iter().filter(|id| sources.contains(id)).collect();
    let mut put_arc = |kind: &str, link: Link, inscription: &str, weight: u32| {
        let (other, (source, from), (target, to)) = match link {
            Link::Into(other, _) => (other, place(other), here),
            Link::OutOf(_, other) => (other, here, place(other)),
        };
        put!(out, r#"    <arc id="{source} to {target}" source="{source}" target="{target}" type="{kind}""#);
        put!(
            out,
            " inscription=\"{inscription}\" weight=\"{weight}\" nameOffsetX=\"0\" nameOffsetY=\"0\">\n"
        );
        if kind == "transport" && weight > 1 {
            put_dots(out, weight);
        }
        let middle = |(x, y): (i32, i32)| (x.saturating_add(NODE_RADIUS), y.saturating_add(NODE_RADIUS));
        let aside = Vec::from_iter(two_way.contains(&other).then(|| middle(bend(from, to))));
        let points = [&[middle(from)][..], bends.get(&link).unwrap_or(&aside), &[middle(to)]].concat();
        for (id, (x, y)) in points.into_iter().enumerate() {
            put!(out, "      <arcpath arcPointType=\"false\" id=\"{id}\" xCoord=\"{x}\" yCoord=\"{y}\"/>\n");
        }
        out.push_str("    </arc>\n");
    };
    let mut transports = 0;
    for arc in &transition.inputs {
        if let Some(target) = arc.target {
            transports += 1;
            let inscription = format!("{}:{transports}", arc.guard);
            put_arc("transport", Link::Into(arc.place, id), &inscription, arc.weight);
            put_arc("transport", Link::OutOf(id, target), &inscription, arc.weight);
        } else {
            put_arc("timed", Link::Into(arc.place, id), &arc.guard.to_string(), arc.weight);
        }
    }
    for arc in &transition.outputs {
        put_arc("normal", Link::OutOf(id, arc.place), "1", arc.weight);
    }
    for arc in &transition.inhibitors {
        put_arc("tapnInhibitor", Link::Into(arc.place, id), &Interval::ANY.to_string(), arc.weight);
    }
}

/// A weight as a colour expression. The editor resets a transport arc to weight 1 unless both halves have one.
fn put_dots(out: &mut String, weight: u32) {
    put!(out, r#"      <hlinscription><structure><numberof><subterm><numberconstant value="{weight}">"#);
    out.push_str("<positive/></numberconstant></subterm><subterm><dotconstant/></subterm>");
    out.push_str("</numberof></structure></hlinscription>\n");
}
