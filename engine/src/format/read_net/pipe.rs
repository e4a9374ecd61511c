//! What PIPE adds to a place/transition net: token classes, capacities, priorities and rates.

use super::arcs::Arcs;
use super::outline::{Dialect, Outline};
use crate::format::diagnostic::{Quoted, ReadError};
use crate::format::number::number;
use crate::format::xml::Element;
use crate::limits::MAX_TOKENS;
use crate::net::PlaceId;
use std::collections::{BTreeMap, HashMap};

/// The classes with tokens in a list such as `Default,2,Red,0`, each with its count.
/// `None` if the text is no such list.
fn classes(text: &str) -> Option<Vec<(&str, &str)>> {
    if !text.contains(',') || !text.starts_with(char::is_alphabetic) {
        return None;
    }
    let parts: Vec<_> = text.split(',').map(str::trim).collect();
    let pairs = parts.chunks(2).map(|pair| Some((pair[0], *pair.get(1)?)));
    pairs.filter(|pair| !matches!(pair, Some((_, "0")))).collect()
}

/// A marking or weight without its token class. [`check`] sees to it that there is only one.
pub(super) fn count(text: &str) -> &str {
    match classes(text).as_deref() {
        Some([]) => "0",
        Some(&[(_, count)]) => count,
        _ => text,
    }
}

/// Fails if token classes, priorities or rates make the net more than a place/transition net.
pub(super) fn check(outline: &Outline<'_>) -> Result<(), ReadError> {
    check_classes(outline)?;
    // The first TAPAAL editor grew out of PIPE, and saved its labels without using them.
    if outline.dialect == Dialect::Legacy { Ok(()) } else { check_firing(outline) }
}

fn check_classes(outline: &Outline<'_>) -> Result<(), ReadError> {
    let arcs = outline.active().flat_map(|component| &component.arcs);
    let amounts = (outline.places().map(|place| (place, place.field("initialMarking"))))
        .chain(arcs.flat_map(|&arc| [(arc, arc.nested_field("inscription")), (arc, arc.field("weight"))]));
    let mut only = None;
    for (element, text) in amounts {
        let Some(text) = text else { continue };
        let plain = || number(text, MAX_TOKENS).is_ok_and(|count| count > 0).then_some(("Default", text));
        for (class, _) in classes(text).unwrap_or_else(|| Vec::from_iter(plain())) {
            let first = *only.get_or_insert(class);
            if first != class {
                let (first, class) = (Quoted(first), Quoted(class));
                return Err(element.error(format!(
                    "only one class of tokens is supported: this net uses the token classes {first} and {class}"
                )));
            }
        }
    }
    for class in outline.token_classes.iter().filter(|class| only.is_some() && class.attribute("id") == only)
    {
        if class.flag("enabled")? == Some(false) {
            return Err(class.error("the token class that the net uses is not `enabled`"));
        }
    }
    Ok(())
}

/// In PIPE an immediate transition goes before a timed one, and a higher priority before a lower.
/// Among equals, any with a positive rate may fire.
fn check_firing(outline: &Outline<'_>) -> Result<(), ReadError> {
    let named_rates: HashMap<_, _> = outline
        .rates
        .iter()
        .filter_map(|rate| rate.attribute("id").zip(rate.attribute("expression")))
        .collect();
    let mut first = None;
    for transition in outline.transitions() {
        // TAPAAL's own attribute `priority` has no effect there.
        let attribute = |name| transition.attribute(name).filter(|_| outline.dialect == Dialect::Pnml);
        let label = |name, default| transition.nested_field(name).or(attribute(name)).unwrap_or(default);
        let own = [("timed", label("timed", "false")), ("priority", label("priority", "1"))];
        let mut pairs = own.into_iter().zip(*first.get_or_insert(own));
        if let Some(((name, here), (_, there))) =
            pairs.find(|(own, first)| !own.1.eq_ignore_ascii_case(first.1))
        {
            let (here, there) = (Quoted(here), Quoted(there));
            return Err(transition.error(format!(
                "priorities are not supported: `{name}` is {here} here and {there} in the first transition, \
                 so one goes before the other"
            )));
        }
        let rate = label("rate", "1");
        if !named_rates.get(rate).unwrap_or(&rate).parse().is_ok_and(|rate: f64| rate > 0.0) {
            return Err(transition.error(format!(
                "the `rate` {} is not supported: unless it is a positive number, it may keep the transition from firing",
                Quoted(rate)
            )));
        }
    }
    Ok(())
}

/// The most tokens that a place may hold, if it has a limit. It starts with `tokens`.
pub(super) fn capacity(place: Element<'_>, dialect: Dialect, tokens: u32) -> Result<Option<u32>, String> {
    let Some(text) = place.field("capacity").filter(|_| dialect != Dialect::Legacy) else { return Ok(None) };
    match number(text, MAX_TOKENS).map_err(|cause| format!("the capacity {cause}"))? {
        0 => Ok(None),
        capacity if dialect != Dialect::Pnml => {
            Err(format!("a `capacity` of {capacity} is not supported in a TAPAAL net; use an inhibitor arc"))
        }
        capacity if capacity < tokens => {
            Err(format!("its {tokens} tokens are above its capacity of {capacity}"))
        }
        capacity => Ok(Some(capacity)),
    }
}

/// Adds the inhibitor arcs that keep a transition from leaving a place above its capacity.
/// Fails with a place that it would overfill even from empty.
pub(super) fn respect(capacities: &HashMap<PlaceId, u32>, arcs: &mut Arcs<'_>) -> Result<(), PlaceId> {
    let taken = arcs.inputs.iter().map(|arc| (arc.place, -i64::from(arc.weight)));
    let moved = arcs.inputs.iter().filter_map(|arc| Some((arc.target?, arc.weight)));
    let given = moved.chain(arcs.outputs.iter().copied()).map(|(place, weight)| (place, i64::from(weight)));
    let mut gains = BTreeMap::new();
    for (place, change) in taken.chain(given).filter(|(place, _)| capacities.contains_key(place)) {
        *gains.entry(place).or_insert(0) += change;
    }
    for (place, gain) in gains.into_iter().filter(|&(_, gain)| gain > 0) {
        let room = u32::try_from(i64::from(capacities[&place]) - gain).map_err(|_| place)?;
        arcs.inhibitors.push((place, room + 1));
    }
    Ok(())
}
