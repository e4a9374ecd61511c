//! Colour markup in nets with `dot` as their only colour, which is how the editor saves uncoloured ones too.

use std::collections::HashSet;

use crate::format::diagnostic::{Quoted, ReadError};
use crate::format::number::number;
use crate::format::xml::Element;
use crate::limits::MAX_TOKENS;

/// The first transition with a guard, place or arc that names another sort than `dot`, or arc that comes to no dots.
pub(super) fn first_coloured<'a>(
    declarations: &[Element<'a>],
    mut places: impl Iterator<Item = Element<'a>>,
    mut transitions: impl Iterator<Item = Element<'a>>,
    mut arcs: impl Iterator<Item = Element<'a>>,
) -> Option<Element<'a>> {
    let dot_sorts: HashSet<&str> = (declarations.iter().flat_map(|declaration| declaration.descendants()))
        .filter(|sort| sort.name() == "namedsort" && sort.child("dot").is_some())
        .filter_map(|sort| sort.attribute("id"))
        .collect();
    let is_dot = |sort: Element<'_>| match sort.attribute("declaration") {
        Some(id) => dot_sorts.contains(id) || dot_sorts.is_empty() && id == "dot",
        None => sort.name() == "dot",
    };
    let is_foreign = |declared: &Element<'_>| match declared.name() {
        "feconstant" | "partitionelement" => declared.attribute("id") != Some("dot"),
        name => name == "variabledecl" && !declared.children().all(is_dot),
    };
    let declared = declarations.iter().flat_map(|declaration| declaration.descendants());
    let foreign: HashSet<&str> = declared.filter(is_foreign).filter_map(|it| it.attribute("id")).collect();
    let has_colours = |node: Element<'a>, label| {
        node.child(label).into_iter().flat_map(Element::descendants).any(|part| match part.name() {
            "all" => !part.children().all(is_dot),
            "useroperator" => part.attribute("declaration").is_some_and(|id| foreign.contains(id)),
            _ => part.attribute("refvariable").is_some_and(|id| foreign.contains(id)),
        })
    };
    let is_sorted = |place| content(place, "type").is_some_and(|sort| !is_dot(sort));
    let is_void = |arc| content(arc, "hlinscription").is_some_and(|term| dots(term) == Ok(0));
    (places.find(|&place| is_sorted(place) || has_colours(place, "hlinitialMarking")))
        .or_else(|| transitions.find(|&transition| content(transition, "condition").is_some()))
        .or_else(|| arcs.find(|&arc| is_void(arc) || has_colours(arc, "hlinscription")))
}

/// The term inside the `structure` of a child.
fn content<'a>(element: Element<'a>, child: &str) -> Option<Element<'a>> {
    element.child(child)?.child("structure")?.children().next()
}

/// Fails for a colour label that has only its text for display, which we do not parse.
pub(super) fn check_labels(element: Element<'_>) -> Result<(), ReadError> {
    let labels: &[&str] = match element.name() {
        "place" | "shared-place" => &["type", "hlinitialMarking"],
        "transition" | "shared-transition" => &["condition"],
        _ => &["hlinscription"],
    };
    for &name in labels.iter().filter(|name| content(element, name).is_none()) {
        let text = element.nested_field(name);
        if let Some(text) =
            text.filter(|&text| !matches!((name, text), ("type", "dot") | ("hlinscription", "1'dot")))
        {
            return Err(
                element.error(format!("`{name}` says {}, but has no `structure` to read", Quoted(text)))
            );
        }
    }
    Ok(())
}

/// What a file says of its own colours, which decides between a plain number and an expression.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Mode {
    Coloured,
    Plain,
    #[default]
    Unstated,
    /// It has more than dots. Its plain numbers are only the defaults of the reader of coloured nets.
    Sorted,
}

impl Mode {
    /// The weight of an arc. Outside coloured mode the editor saves an expression, at first `1'dot`,
    /// that it never updates.
    pub(super) fn weight(self, arc: Element<'_>, plain: Option<u32>) -> Result<Option<u32>, ReadError> {
        let Some(term) = content(arc, "hlinscription").filter(|_| self != Self::Sorted) else {
            return Ok(plain);
        };
        match (self, plain) {
            (Self::Plain, Some(_)) => Ok(plain),
            (Self::Unstated, Some(weight)) => match dots(term)? {
                dots if dots == 1 || dots == weight => Ok(plain),
                dots => Err(arc.error(format!(
                    "the weight is {weight}, but `hlinscription` gives {dots}; make them agree, or say \
                     which counts with `isColored` in a `feature`"
                ))),
            },
            _ => dots(term).map(Some),
        }
    }

    /// The initial tokens of a place.
    pub(super) fn tokens(self, place: Element<'_>, plain: Option<u32>) -> Result<Option<u32>, ReadError> {
        let Some(term) = content(place, "hlinitialMarking").filter(|_| self != Self::Sorted) else {
            return Ok(plain);
        };
        match (dots(term)?, plain) {
            (dots, Some(tokens)) if self == Self::Plain && dots != tokens => Err(place.error(format!(
                "the initial marking is {tokens}, but `hlinitialMarking` gives {dots}; make them agree"
            ))),
            (dots, _) => Ok(Some(dots)),
        }
    }

    /// The interval or invariant of an element: that of its first `child` for `dot`, or else `plain`.
    pub(super) fn timing<'a>(
        self,
        element: Element<'a>,
        child: &str,
        plain: Option<&'a str>,
    ) -> Result<Option<&'a str>, ReadError> {
        let is_for_dot = |entry: &Element<'_>| {
            entry
                .descendants()
                .filter(|part| part.name() == "color")
                .all(|colour| colour.attribute("value") == Some("dot"))
        };
        let mut entries = element.children().filter(|entry| entry.name() == child && self != Self::Sorted);
        let Some(entry) = entries.find(is_for_dot) else {
            return Ok(plain);
        };
        let own = entry.child("inscription").unwrap_or(entry).required("inscription")?;
        let differs = |plain: &str| {
            !plain.split_whitespace().flat_map(str::chars).eq(own.split_whitespace().flat_map(str::chars))
        };
        match plain.filter(|plain| self == Self::Plain && differs(plain)) {
            Some(plain) => Err(entry.error(format!(
                "`{child}` gives {} in place of {}, in a net that is not coloured; make them agree",
                Quoted(own),
                Quoted(plain)
            ))),
            None => Ok(Some(own)),
        }
    }
}

/// The size of a multiset of dots. Recurses no deeper than the XML nests, which is limited.
fn dots(term: Element<'_>) -> Result<u32, ReadError> {
    let mut factor = 1;
    let mut total: Option<u64> = None;
    match term.name() {
        "dotconstant" | "useroperator" | "variable" | "all" => return Ok(1),
        "subterm" | "numberof" | "scalarproduct" | "add" | "subtract" | "successor" | "predecessor" => {}
        other => {
            return Err(
                term.error(format!("expected dots, as the place has no other sort, found {}", Quoted(other)))
            );
        }
    }
    for operand in term.children() {
        let operand =
            if operand.name() == "subterm" { operand.children().next().unwrap_or(operand) } else { operand };
        if operand.name() == "numberconstant" {
            factor = number(operand.required("value")?, MAX_TOKENS).map_err(|cause| operand.error(cause))?;
            continue;
        }
        let size = u64::from(dots(operand)?);
        total = Some(match total {
            Some(total) if term.name() == "subtract" => total.saturating_sub(size),
            _ => total.unwrap_or(0) + size,
        });
    }
    let total = total.ok_or_else(|| term.error(format!("{} has no colour", Quoted(term.name()))))?;
    let total = u32::try_from(total.saturating_mul(factor.into())).ok().filter(|&total| total <= MAX_TOKENS);
    total.ok_or_else(|| term.error(format!("the expression is above the limit of {MAX_TOKENS} tokens")))
}
