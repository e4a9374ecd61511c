//! Reading queries: saved in a model, typed as text, or listed in a property set.

mod copies;
mod formula;
mod lexer;
mod names;
mod scope;
mod text;

pub(super) use lexer::is_reserved;
pub(super) use scope::Scope;

use super::diagnostic::{Locator, Quoted, ReadError, Warning, Warnings};
use super::encoding::is_blank;
use super::model::{Model, QueryProblem, SavedQuery};
use super::number::number;
use super::xml::Element;
use crate::limits::{MAX_QUERIES, MAX_QUERY_DEPTH, MAX_TOKENS};
use crate::query::{Expression, Predicate, Query};

const UNTIMED_LIVENESS: &str = "this query is saved for the editor's untimed engine, where a run fires as long as it \
    can; here the net is timed, and a run may wait for ever unless an invariant or urgency forbids it";

fn unsupported(what: &str) -> QueryProblem {
    QueryProblem::Unsupported(format!(
        "{what} not supported; a query is one of EF, AG, EG and AF before a condition on a marking"
    ))
}

fn any_of(mut operands: Vec<Predicate>) -> Predicate {
    if operands.len() == 1 { operands.remove(0) } else { Predicate::Or(operands) }
}

fn sum_of(mut operands: Vec<Expression>) -> Expression {
    if operands.len() == 1 { operands.remove(0) } else { Expression::Sum(operands) }
}

fn too_deep() -> String {
    format!("the query nests deeper than the limit of {MAX_QUERY_DEPTH}")
}

fn standalone(name: String, query: Result<Query, QueryProblem>) -> SavedQuery {
    SavedQuery { name, active: true, k: None, query, warnings: Vec::new() }
}

fn check_count(queries: &[Element<'_>]) -> Result<(), ReadError> {
    match queries.get(MAX_QUERIES) {
        Some(element) => Err(element.error(format!("the file is above the limit of {MAX_QUERIES} queries"))),
        None => Ok(()),
    }
}

/// One text query. `warnings` is given for a file, which TAPAAL's engines might read otherwise.
pub(super) fn from_text(
    text: &str,
    model: &Model,
    warnings: Option<&mut Warnings>,
) -> Result<SavedQuery, ReadError> {
    let locator = Locator::new(text);
    let query = match text::parse(text, &mut Scope::new(model), &|offset| locator.position(offset)) {
        Ok(parsed) => {
            if let (Some(warnings), Some((offset, message))) = (warnings, parsed.read_otherwise) {
                warnings.add(|| Warning::new(locator.position(offset), message));
            }
            Ok(parsed.query)
        }
        Err(QueryProblem::Invalid(error)) => return Err(error),
        Err(problem) => Err(problem),
    };
    let mut name = String::new();
    for word in text.split(is_blank).filter(|word| !word.is_empty()) {
        name.extend([if name.is_empty() { "" } else { " " }, word]);
    }
    Ok(standalone(name, query))
}

pub(super) fn from_property_set(root: Element<'_>, model: &Model) -> Result<Vec<SavedQuery>, ReadError> {
    match root.name() {
        "property-set" => {}
        "pnml" => return Err(root.error("this is a model, not a query file")),
        other => return Err(root.error(format!("the root element is {}, not `property-set`", Quoted(other)))),
    }
    let properties: Vec<_> = root.children().collect();
    check_count(&properties)?;
    if properties.is_empty() {
        return Err(root.error("the file has no `property`"));
    }
    let mut scope = Scope::new(model);
    let read = |property: Element<'_>| {
        if property.name() != "property" {
            return Err(property.error(format!("expected `property`, found {}", Quoted(property.name()))));
        }
        let name = property.field("id").or_else(|| property.field("description")).unwrap_or_default();
        let query = match property.child("formula") {
            Some(formula) => formula::parse(formula, &mut scope),
            None => Err(property.error("the property has no `formula`").into()),
        };
        Ok(standalone(name.to_owned(), query))
    };
    properties.into_iter().map(read).collect()
}

pub(super) fn from_model(elements: &[Element<'_>], model: &Model) -> Result<Vec<SavedQuery>, ReadError> {
    check_count(elements)?;
    let (mut scope, tokens) = (Scope::new(model), model.net.initial_tokens());
    let read = |&element: &Element<'_>| {
        let name = element.field("name").unwrap_or_default().to_owned();
        let (active, k) = (element.flag("active"), token_bound(element, tokens));
        let query = match active.as_ref().err().or(k.as_ref().err()) {
            Some(error) => Err(error.clone().into()),
            None => saved(element, &mut scope),
        };
        let is_untimed = element.attribute("reductionOption") == Some("VerifyPN");
        let may_differ = is_untimed && query.as_ref().is_ok_and(|query| query.quantifier.is_liveness());
        let warnings = Vec::from_iter(may_differ.then(|| element.warning(UNTIMED_LIVENESS)));
        SavedQuery {
            active: active != Ok(Some(false)),
            k: k.ok().flatten(),
            warnings,
            ..standalone(name, query)
        }
    };
    Ok(elements.iter().map(read).collect())
}

fn token_bound(query: Element<'_>, initial_tokens: u32) -> Result<Option<u32>, ReadError> {
    let Some(capacity) = query.field("capacity") else { return Ok(None) };
    match number(capacity, MAX_TOKENS - initial_tokens) {
        Ok(capacity) => Ok(Some(capacity + initial_tokens)),
        Err(cause) => Err(query.error(format!("the capacity {cause}"))),
    }
}

fn saved(element: Element<'_>, scope: &mut Scope<'_>) -> Result<Query, QueryProblem> {
    let kind = if element.child("smc").is_some() { Some("SMC") } else { element.attribute("type") };
    // An LTL formula with one operator, such as `A F p`, is the same as its CTL twin.
    let is_textual_ltl = kind == Some("LTL") && element.child("formula").is_none();
    if let Some(kind) = kind.filter(|&kind| is_textual_ltl || matches!(kind, "HyperLTL" | "SMC")) {
        return Err(unsupported(&format!("{kind} queries are")));
    }
    if let Some(formula) = element.child("formula") {
        return formula::parse(formula, scope);
    }
    let text = element.field("query").ok_or_else(|| element.error("the query has no formula"))?;
    Ok(text::parse(text, scope, &|_| element.position())?.query)
}
