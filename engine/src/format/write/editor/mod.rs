//! The file that the TAPAAL editor opens.

mod arcs;
mod drawing;
mod engines;
mod fit;
mod queries;

pub use drawing::{Drawing, Link, Positions};
use engines::Engine;
pub use engines::{EditorObstacle, editor_obstacle};

use super::markup::{escape, put_place};
use super::names::{is_valid, node_names, valid_names};
use crate::limits::MAX_TOKENS;
use crate::net::{Net, PlaceId, TransitionId};
use crate::query::Query;

/// Why a net cannot be written as an editor file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The editor holds one arc in each direction between a place and a transition, and no one arc
    /// does the work of these two.
    #[error("the editor cannot hold two arcs in one direction between `{place}` and `{transition}`")]
    #[non_exhaustive]
    ParallelArcs {
        /// The name of the place.
        place: String,
        /// The name of the transition.
        transition: String,
    },
    /// The editor saves k as the number of extra tokens, which cannot be negative.
    #[error("the query `{query}` has k = {k}, below the {tokens} initial tokens")]
    #[non_exhaustive]
    BoundTooSmall {
        /// The name of the query.
        query: String,
        /// Its k.
        k: u32,
        /// How many tokens the net starts with.
        tokens: u32,
    },
    /// The positions are for another net.
    #[error("there must be one position for each place and each transition")]
    WrongPositions,
    /// The editor's integers have 32 bits.
    #[error("the editor cannot hold the number {number} of the query `{query}`")]
    #[non_exhaustive]
    NumberTooLarge {
        /// The name of the query.
        query: String,
        /// The number.
        number: i64,
    },
    /// The editor knows `is-fireable` only for untimed nets.
    #[error("the editor has no `is-fireable` for timed nets, which the query `{query}` uses")]
    #[non_exhaustive]
    Fireable {
        /// The name of the query.
        query: String,
    },
    /// A transition that moves no token needs one more place and token, and the net is at a limit.
    #[error(
        "the editor cannot hold `{transition}`, which moves no token, and the net has no room to give it one"
    )]
    #[non_exhaustive]
    IdleTransition {
        /// The name of the transition.
        transition: String,
    },
}

/// The net as an editor file of one component, with each query's name, formula and k.
///
/// What the editor cannot hold is written in a form with the same verdicts, where there is one.
/// Parallel arcs that differ only in weight become one. Transitions without arcs get a loop through
/// one added place, which is the last and holds one token, so that every k grows by one. So do those
/// with only inhibitor arcs, if a query is for the discrete engine. A net that needs
/// [counters](Net::with_counters) gets them, and room for their tokens in every k.
///
/// A query with an [`editor_obstacle`] is saved too, and a note in the file names the obstacle.
pub fn write_tapn(
    net: &Net,
    queries: &[(String, Query, u32)],
    positions: &Positions,
) -> Result<String, WriteError> {
    write_drawn_tapn(net, queries, &positions.clone().into())
}

/// As [`write_tapn`], with arcs that bend.
pub fn write_drawn_tapn(
    net: &Net,
    queries: &[(String, Query, u32)],
    Drawing { positions, angles, bends }: &Drawing,
) -> Result<String, WriteError> {
    if positions.places.len() != net.places().len() || positions.transitions.len() != net.transitions().len()
    {
        return Err(WriteError::WrongPositions);
    }
    let (tokens, counted) = (net.initial_tokens(), net.with_counters());
    let (has_counters, net) = (counted.places().len() > net.places().len(), &*counted);
    let own = own_component(net);
    let component = own.unwrap_or("Net");
    let prefix = own.map(|name| format!("{name}.")).unwrap_or_default();
    let needs = engines::Needs::of(net);
    let is_discrete = queries.iter().any(|(_, query, _)| needs.engine(query) == Engine::Discrete);
    let net = &fit::fit(net, &prefix, is_discrete)?;
    // Names that differ in letter case alone are kept apart, in case the editor confuses them.
    let (places, transitions) = valid_names(net, &prefix, str::to_lowercase);
    let bottom = positions.places.iter().chain(&positions.transitions).map(|&(_, y)| y).max().unwrap_or(0);
    let row = |number: i32| (MARGIN, bottom.saturating_add(number * ROW));
    let place_at = |place: usize| positions.places.get(place).copied().unwrap_or(row(1));

    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n");
    out.push_str("<pnml xmlns=\"http://www.informatik.hu-berlin.de/top/pnml/ptNetb\">\n");
    put!(out, "  <net active=\"true\" id=\"{component}\" type=\"P/T net\">\n");
    let obstacles = queries
        .iter()
        .filter_map(|(name, query, _)| Some(format!("Query \"{name}\": {}.", needs.obstacle(query)?)));
    put_note(&mut out, &Vec::from_iter(obstacles).join(" "), row(2));
    for (index, (place, name)) in net.places().iter().zip(&places).enumerate() {
        put_place(&mut out, name, place, &layout(place_at(index)));
    }
    let drawn = || net.transitions().iter().zip(&transitions).zip(&positions.transitions).enumerate();
    for (index, ((transition, name), &position)) in drawn() {
        let angle = angles.get(index).unwrap_or(&0);
        put!(out, r#"    <transition id="{name}" name="{name}" urgent="{}" player="0""#, transition.urgent);
        put!(out, "{} angle=\"{angle}\" infiniteServer=\"false\" priority=\"0\"/>\n", layout(position));
    }
    for (index, ((transition, name), &position)) in drawn() {
        let place = |id: PlaceId| (places[id.index()].as_str(), place_at(id.index()));
        arcs::put_arcs(&mut out, (TransitionId::new(index), transition), (name, position), place, bends);
    }
    out.push_str("  </net>\n");

    let qualified: Vec<_> = places.iter().map(|place| format!("{component}.{place}")).collect();
    for (name, query, k) in queries {
        let too_small = || WriteError::BoundTooSmall { query: name.clone(), k: *k, tokens };
        let capacity = k.checked_sub(tokens).ok_or_else(too_small)?;
        let capacity = if has_counters { capacity.saturating_add(*k).min(MAX_TOKENS) } else { capacity };
        queries::put_query(&mut out, name, query, &qualified, capacity, needs.engine(query))?;
    }
    Ok(out + "  <feature isColored=\"false\" isGame=\"false\" isTimed=\"true\"/>\n</pnml>\n")
}

/// What is added to the drawing goes below it, in rows that start at this margin.
const MARGIN: i32 = 30;
const ROW: i32 = 75;

/// The component that every node is in, if there is one and the editor accepts its name.
fn own_component(net: &Net) -> Option<&str> {
    let component = |name| str::split_once(name, '.').map(|(component, _)| component);
    let first = component(node_names(net).next()?)?;
    let is_common = node_names(net).all(|name| component(name) == Some(first));
    (is_common && is_valid(first) && !first.starts_with('_')).then_some(first)
}

fn layout((x, y): (i32, i32)) -> String {
    format!(r#" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="{x}" positionY="{y}""#)
}

fn put_note(out: &mut String, text: &str, (x, y): (i32, i32)) {
    if !text.is_empty() {
        put!(out, r#"    <labels border="true" height="{ROW}" width="600" positionX="{x}" positionY="{y}">"#);
        put!(out, "{}</labels>\n", escape(text));
    }
}
