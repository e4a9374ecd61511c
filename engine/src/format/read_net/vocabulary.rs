//! The markup that an element may carry. What is neither read nor known to be harmless is refused.

use super::arcs::is_interval;
use super::dots;
use crate::format::diagnostic::{Quoted, ReadError, slip_distance};
use crate::format::xml::Element;

type Names = &'static [&'static str];

/// The attributes and children of one kind of element.
pub(super) struct Vocabulary {
    /// Data that are read from an attribute, or from a child that holds one value.
    fields: Names,
    /// Other attributes, read or harmless.
    attributes: Names,
    /// Other children that are read.
    children: Names,
}

pub(super) const NET: Vocabulary = Vocabulary { fields: &[], attributes: &["active", "type"], children: &[] };
pub(super) const PAGE: Vocabulary = Vocabulary { fields: &[], attributes: &[], children: &[] };
pub(super) const REFERENCE: Vocabulary = Vocabulary { fields: &[], attributes: &["ref"], children: &[] };
pub(super) const PLACE: Vocabulary = Vocabulary {
    fields: &["initialMarking", "invariant", "capacity"],
    attributes: &["markingOffsetX", "markingOffsetY"],
    children: &["initialMarkingAge", "type", "hlinitialMarking", "colorinvariant"],
};
pub(super) const TRANSITION: Vocabulary = Vocabulary {
    fields: &["urgent", "player", "priority", "timed", "rate", "infiniteServer"],
    // After the first, the editor's settings for stochastic runs, which it saves in any net.
    attributes: &[
        "angle",
        "weight",
        "firingMode",
        "distribution",
        "value",
        "a",
        "b",
        "c",
        "p",
        "mean",
        "stddev",
        "shape",
        "scale",
        "logMean",
        "logStddev",
    ],
    children: &["condition"],
};
pub(super) const ARC: Vocabulary = Vocabulary {
    fields: &["inscription", "weight", "type", "arctype"],
    attributes: &["source", "target", "transition", "transportID"],
    children: &["hlinscription", "colorinterval"],
};

/// Children of which there may be several.
const REPEATABLE: Names = &["initialMarkingAge", "colorinvariant", "colorinterval"];

/// Elements that say nothing about behaviour, wherever they stand.
pub(super) fn is_decoration(name: &str) -> bool {
    matches!(name, "graphics" | "arcpath" | "labels" | "name" | "orientation" | "tagged")
        || matches!(name, "description" | "documentation" | "comment")
}

/// Names and layout, and what belongs to XML itself.
fn is_common(attribute: &str) -> bool {
    matches!(attribute, "id" | "name" | "positionX" | "positionY" | "nameOffsetX" | "nameOffsetY")
        || matches!(attribute, "displayName" | "tagged" | "xmlns")
        || attribute.starts_with("xmlns:")
        || attribute.starts_with("xml:")
}

impl Vocabulary {
    pub(super) fn check(&self, element: Element<'_>) -> Result<(), ReadError> {
        self.check_attributes(element)?;
        if !element.text().is_empty() {
            return Err(unknown(element, "text", element.text(), element, &[]));
        }
        dots::check_labels(element)?;
        let mut seen = Vec::new();
        for child in element.children() {
            let name = child.name();
            if self.fields.contains(&name) {
                check_field(element, child)?;
            } else if !self.children.contains(&name) {
                pass(child, element, &[self.fields, self.children])?;
                continue;
            }
            if seen.contains(&name) {
                return Err(child.error(format!("{} is given twice", Quoted(name))));
            }
            // A `transportArc` is both halves in one, and may have an expression for each.
            let is_first_half =
                (element.name(), name) == ("transportArc", "hlinscription") && !seen.contains(&"half");
            seen.extend(if is_first_half {
                Some("half")
            } else {
                Some(name).filter(|name| !REPEATABLE.contains(name))
            });
        }
        Ok(())
    }

    pub(super) fn check_attributes(&self, element: Element<'_>) -> Result<(), ReadError> {
        let known = [self.fields, self.attributes, &["id", "name"]];
        let is_known = |name: &str| {
            is_common(name) || known.iter().copied().flatten().any(|known| known.eq_ignore_ascii_case(name))
        };
        match element.attribute_names().find(|name| !is_known(name)) {
            Some(name) => Err(unknown(element, "attribute", name, element, &known)),
            None => Ok(()),
        }
    }
}

/// Lets a child that is not read go by, if it is harmless. It may be a slip for one of `known`.
pub(super) fn pass(child: Element<'_>, parent: Element<'_>, known: &[Names]) -> Result<(), ReadError> {
    match child.name() {
        "toolspecific" => check_tool(child),
        name if is_decoration(name) => Ok(()),
        name => Err(unknown(child, "element", name, parent, known)),
    }
}

#[cold]
fn unknown(at: Element<'_>, kind: &str, name: &str, owner: Element<'_>, known: &[Names]) -> ReadError {
    let slips = known.iter().copied().flatten().filter(|known| known.len() > 2);
    let advice = match slips.filter_map(|known| Some((slip_distance(name, known)?, known))).min() {
        Some((_, meant)) => format!("did you mean `{meant}`?"),
        None => "it may change what the net does, so remove it if it does not".to_owned(),
    };
    at.error(format!("unknown {kind} {} in {}; {advice}", Quoted(name), Quoted(owner.name())))
}

/// A `feature` must say the same as the `first`.
pub(super) fn check_feature(feature: Element<'_>, first: Element<'_>) -> Result<(), ReadError> {
    const FLAGS: Names = &["isTimed", "isGame", "isColored", "isStochastic"];
    Vocabulary { fields: &[], attributes: FLAGS, children: &[] }.check_attributes(feature)?;
    let differing = FLAGS.iter().find(|flag| feature.attribute(flag) != first.attribute(flag));
    differing.map_or(Ok(()), |flag| {
        Err(feature.error(format!("`feature` is given twice, and differs in `{flag}`")))
    })
}

/// A field must hold one value, where it is looked for.
fn check_field(element: Element<'_>, field: Element<'_>) -> Result<(), ReadError> {
    const HOLDER: Vocabulary = Vocabulary { fields: &[], attributes: &["value"], children: &[] };
    HOLDER.check_attributes(field)?;
    let value = field.label();
    let differs = |other: &str| {
        let (name, value, other) = (Quoted(field.name()), Quoted(value.unwrap_or_default()), Quoted(other));
        Err(field.error(format!("{name} is given twice, as {value} and as {other}")))
    };
    let own = [Some(field.text()).filter(|text| !text.is_empty()), field.attribute("value")];
    own.into_iter().flatten().filter(|&other| Some(other) != value).try_for_each(differs)?;
    for part in field.children() {
        if !matches!(part.name(), "value" | "text") {
            pass(part, field, &[&["value", "text"]])?;
        } else if let Some(inner) = part.children().next() {
            return Err(unknown(inner, "element", inner.name(), field, &[]));
        } else if let Some(other) = part.label().filter(|&other| Some(other) != value) {
            return differs(other);
        }
    }
    // An arc may have its interval in the attribute `inscription`, and its weight in the child.
    let is_rival = |other: &&str| {
        value.is_some_and(|value| value != *other && (field.name() != "inscription" || is_interval(value)))
    };
    element.attribute(field.name()).filter(is_rival).map_or(Ok(()), differs)
}

/// The standard lets readers skip what tools add, yet some tools keep behaviour there.
fn check_tool(section: Element<'_>) -> Result<(), ReadError> {
    const HARMLESS_TOOLS: Names = &["WoPeD", "ProM", "PIPE", "nupn", "org.pnml.tool"];
    const BEHAVIOUR: Names = &[
        "inhibit",
        "reset",
        "readarc",
        "testarc",
        "transport",
        "arctype",
        "capacity",
        "priority",
        "guard",
        "urgent",
        "invariant",
        "interval",
        "delay",
    ];
    let tool = section.attribute("tool").unwrap_or_default();
    if tool == "StochasticPetriNet" {
        return Err(section.error("stochastic nets are not supported"));
    }
    if HARMLESS_TOOLS.iter().any(|known| known.eq_ignore_ascii_case(tool)) {
        return Ok(());
    }
    for part in std::iter::once(section).chain(section.descendants()) {
        let values = [part.label(), part.attribute("key"), part.attribute("type")].into_iter().flatten();
        let single_words = values.filter(|value| value.bytes().all(|byte| byte.is_ascii_alphabetic()));
        for word in part.attribute_names().chain([part.name()]).chain(single_words) {
            let lower = word.to_ascii_lowercase();
            if BEHAVIOUR.iter().any(|stem| lower.starts_with(stem)) {
                let (word, tool) = (Quoted(word), Quoted(tool));
                return Err(part.error(format!(
                    "{word} in the `toolspecific` of {tool} may change what the net does, so remove it if it does not"
                )));
            }
        }
    }
    Ok(())
}
