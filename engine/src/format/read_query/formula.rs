//! Queries in XML.

use super::{Scope, any_of, sum_of, too_deep, unsupported};
use crate::format::diagnostic::{Quoted, ReadError};
use crate::format::model::QueryProblem;
use crate::format::xml::Element;
use crate::limits::MAX_QUERY_DEPTH;
use crate::query::{Comparison, Expression, Predicate, Quantifier, Query};

type Outcome<T> = Result<T, QueryProblem>;

pub(super) fn parse(formula: Element<'_>, scope: &mut Scope<'_>) -> Outcome<Query> {
    let [top] = operands(formula)?;
    Parser { scope, depth: 0 }.query(top)
}

/// The children of an element that must have exactly `N`.
fn operands<const N: usize>(element: Element<'_>) -> Result<[Element<'_>; N], ReadError> {
    <[Element<'_>; N]>::try_from(element.children().collect::<Vec<_>>()).map_err(|children| {
        element.error(format!("{} has {} operands, but takes {N}", Quoted(element.name()), children.len()))
    })
}

/// The problem with an element that is not `expected`.
fn misplaced(element: Element<'_>, expected: &str) -> QueryProblem {
    match element.name() {
        "exists-path" | "all-paths" | "finally" | "globally" | "next" | "until" => {
            unsupported("nested CTL and LTL queries are")
        }
        "control" => unsupported("control queries are"),
        name @ ("place-bound" | "real-constant") => unsupported(&format!("`{name}` is")),
        name => element.error(format!("expected {expected}, found {}", Quoted(name))).into(),
    }
}

struct Parser<'a, 'b> {
    scope: &'a mut Scope<'b>,
    depth: usize,
}

impl Parser<'_, '_> {
    fn nested<T>(
        &mut self,
        element: Element<'_>,
        inner: fn(&mut Self, Element<'_>) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.depth == MAX_QUERY_DEPTH {
            return Err(element.error(too_deep()).into());
        }
        self.add_terms(element, 1)?;
        self.depth += 1;
        let result = inner(self, element);
        self.depth -= 1;
        result
    }

    fn add_terms(&mut self, element: Element<'_>, terms: usize) -> Result<(), ReadError> {
        self.scope.add_terms(terms).map_err(|cause| element.error(cause))
    }

    fn only<T>(
        &mut self,
        parent: Element<'_>,
        inner: fn(&mut Self, Element<'_>) -> Outcome<T>,
    ) -> Outcome<T> {
        let [operand] = operands(parent)?;
        self.nested(operand, inner)
    }

    /// One or more operands.
    fn all<T>(
        &mut self,
        parent: Element<'_>,
        inner: fn(&mut Self, Element<'_>) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        if parent.children().next().is_none() {
            return Err(parent.error(format!("{} has no operands", Quoted(parent.name()))).into());
        }
        parent.children().map(|operand| self.nested(operand, inner)).collect()
    }

    fn query(&mut self, element: Element<'_>) -> Outcome<Query> {
        let (quantifier, body) = match element.name() {
            "exists-path" | "all-paths" => {
                let [path] = operands(element)?;
                match (element.name(), path.name()) {
                    ("exists-path", "finally") => (Quantifier::EF, path),
                    ("all-paths", "globally") => (Quantifier::AG, path),
                    ("exists-path", "globally") => (Quantifier::EG, path),
                    ("all-paths", "finally") => (Quantifier::AF, path),
                    _ => return Err(unsupported("CTL and LTL queries are")),
                }
            }
            "possibility" => (Quantifier::EF, element),
            "invariant" => (Quantifier::AG, element),
            "impossibility" => return Ok(Query::new(Quantifier::AG, !self.only(element, Self::predicate)?)),
            "negation" => {
                let Query { quantifier, predicate } = self.only(element, Self::query)?;
                return Ok(Query::new(quantifier.dual(), !predicate));
            }
            "k-safe" => return Ok(Query::new(Quantifier::AG, self.k_safe(element)?)),
            _ => {
                self.predicate(element)?;
                return Err(unsupported("a formula without a quantifier is"));
            }
        };
        Ok(Query::new(quantifier, self.only(body, Self::predicate)?))
    }

    fn k_safe(&mut self, element: Element<'_>) -> Outcome<Predicate> {
        let before = self.scope.terms();
        let bound = self.only(element, Self::expression)?;
        let size = self.scope.terms() - before + 2;
        let places = self.scope.places();
        let at_most = |place| {
            self.add_terms(element, size)?;
            Ok(Predicate::Compare(place, Comparison::Le, bound.clone()))
        };
        places.into_iter().map(at_most).collect::<Outcome<_>>().map(Predicate::And)
    }

    fn predicate(&mut self, element: Element<'_>) -> Outcome<Predicate> {
        let comparison = match element.name() {
            "true" => return Ok(Predicate::Constant(true)),
            "false" => return Ok(Predicate::Constant(false)),
            "deadlock" => return Ok(Predicate::Deadlock),
            "negation" => return Ok(!self.only(element, Self::predicate)?),
            "is-fireable" => return self.all(element, Self::transition).map(any_of),
            "conjunction" => return self.all(element, Self::predicate).map(Predicate::And),
            "disjunction" => return self.all(element, Self::predicate).map(Predicate::Or),
            "implication" | "equivalence" | "exclusive-disjunction" => return self.connective(element),
            "integer-lt" => Comparison::Lt,
            "integer-le" => Comparison::Le,
            "integer-eq" => Comparison::Eq,
            "integer-ne" => Comparison::Ne,
            "integer-ge" => Comparison::Ge,
            "integer-gt" => Comparison::Gt,
            "MISSING_OPERATOR" => {
                let message = "the editor failed to export a comparison; write `=` for `==` in its query";
                return Err(element.error(message).into());
            }
            _ => return Err(misplaced(element, "a condition")),
        };
        let [left, right] = operands(element)?;
        Ok(Predicate::Compare(
            self.nested(left, Self::expression)?,
            comparison,
            self.nested(right, Self::expression)?,
        ))
    }

    /// Spells out the connectives that a [`Predicate`] lacks.
    fn connective(&mut self, element: Element<'_>) -> Outcome<Predicate> {
        let before = self.scope.terms();
        let [left, right] = operands(element)?;
        let (left, right) = (self.nested(left, Self::predicate)?, self.nested(right, Self::predicate)?);
        if element.name() == "implication" {
            return Ok(Predicate::Or(vec![!left, right]));
        }
        // The operands are copied, which doubles the size at each level.
        self.add_terms(element, self.scope.terms() - before + 5)?;
        let both = Predicate::And(vec![left.clone(), right.clone()]);
        let same = Predicate::Or(vec![both, Predicate::And(vec![!left, !right])]);
        Ok(if element.name() == "equivalence" { same } else { !same })
    }

    fn expression(&mut self, element: Element<'_>) -> Outcome<Expression> {
        match element.name() {
            "integer-constant" => element.text().parse().map(Expression::Constant).map_err(|_| {
                element
                    .error(format!("{} is not an integer of at most 64 bits", Quoted(element.text())))
                    .into()
            }),
            "place" => self.place(element),
            "tokens-count" => self.all(element, Self::place).map(sum_of),
            "integer-sum" => self.all(element, Self::expression).map(sum_of),
            "integer-product" => self.all(element, Self::expression).map(Expression::Product),
            "integer-difference" => {
                let mut operands = self.all(element, Self::expression)?;
                // A lone operand is negated, as the engines have it.
                let subtracted = operands.split_off(usize::from(operands.len() > 1));
                operands
                    .extend(subtracted.into_iter().map(|operand| Expression::Negation(Box::new(operand))));
                Ok(sum_of(operands))
            }
            _ => Err(misplaced(element, "a number")),
        }
    }

    fn place(&mut self, element: Element<'_>) -> Outcome<Expression> {
        if element.name() != "place" {
            return Err(misplaced(element, "`place`"));
        }
        let mut name = element.text().to_owned();
        for child in element.children() {
            if child.name() != "color-expression" {
                return Err(misplaced(child, "the name of a place"));
            }
            let colours =
                child.descendants().filter(|part| part.name() != "tuple").map(|part| match part.name() {
                    "color" => Ok(part.required("id")?),
                    _ => Err(misplaced(part, "`color` or `tuple`")),
                });
            name = format!("{name}[{}]", colours.collect::<Outcome<Vec<_>>>()?.join(","));
        }
        Ok(self.scope.number(&name).map_err(|cause| element.error(cause))?)
    }

    fn transition(&mut self, element: Element<'_>) -> Outcome<Predicate> {
        if element.name() != "transition" {
            return Err(misplaced(element, "`transition`"));
        }
        Ok(self.scope.fireable(element.text()).map_err(|cause| element.error(cause))?)
    }
}
