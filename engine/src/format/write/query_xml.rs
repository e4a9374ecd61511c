//! Queries as XML, the form in which the editor hands them to an engine.

use super::markup::escape;
use super::names::flat_names;
use crate::net::Net;
use crate::query::{Comparison, Expression, Predicate, Quantifier, Query};

/// A property set with one query, for the net that [`write_flat`](super::write_flat) writes.
///
/// Panics if the query names a place that the net lacks.
pub fn write_query_xml(net: &Net, query: &Query, name: &str) -> String {
    // The engines refuse an empty id.
    let name = escape(if name.trim().is_empty() { "query" } else { name });
    let (places, transitions) = flat_names(net);
    let mut printer = Printer { out: String::new(), places, transitions };
    let (paths, time) = match query.quantifier {
        Quantifier::EF => ("exists-path", "finally"),
        Quantifier::AG => ("all-paths", "globally"),
        Quantifier::EG => ("exists-path", "globally"),
        Quantifier::AF => ("all-paths", "finally"),
    };
    printer.element(paths, |printer| printer.element(time, |printer| printer.predicate(&query.predicate)));
    let formula = printer.out;
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<property-set xmlns="http://tapaal.net/">
  <property>
    <id>{name}</id>
    <description>{name}</description>
    <formula>{formula}</formula>
  </property>
</property-set>
"#
    )
}

struct Printer {
    out: String,
    places: Vec<String>,
    transitions: Vec<String>,
}

impl Printer {
    fn element(&mut self, tag: &str, content: impl FnOnce(&mut Self)) {
        put!(self.out, "<{tag}>");
        content(self);
        put!(self.out, "</{tag}>");
    }

    /// The engines want at least two operands.
    fn operation<T>(&mut self, tag: &str, operands: &[T], neutral: T, print: fn(&mut Self, &T)) {
        match operands {
            [] => print(self, &neutral),
            [only] => print(self, only),
            _ => self.element(tag, |printer| operands.iter().for_each(|operand| print(printer, operand))),
        }
    }

    fn predicate(&mut self, predicate: &Predicate) {
        match predicate {
            Predicate::Constant(value) => put!(self.out, "<{value}/>"),
            Predicate::Deadlock => self.out.push_str("<deadlock/>"),
            Predicate::Fireable(id) => {
                put!(
                    self.out,
                    "<is-fireable><transition>{}</transition></is-fireable>",
                    self.transitions[id.index()]
                )
            }
            Predicate::Compare(left, comparison, right) => self.element(tag(*comparison), |printer| {
                printer.expression(left);
                printer.expression(right);
            }),
            Predicate::Not(operand) => self.element("negation", |printer| printer.predicate(operand)),
            Predicate::And(operands) => {
                self.operation("conjunction", operands, Predicate::Constant(true), Self::predicate)
            }
            Predicate::Or(operands) => {
                self.operation("disjunction", operands, Predicate::Constant(false), Self::predicate)
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Constant(value) => put!(self.out, "<integer-constant>{value}</integer-constant>"),
            Expression::Tokens(place) => {
                put!(self.out, "<tokens-count><place>{}</place></tokens-count>", self.places[place.index()]);
            }
            Expression::Negation(operand) => self.element("integer-difference", |printer| {
                printer.expression(&Expression::Constant(0));
                printer.expression(operand);
            }),
            Expression::Sum(operands) => {
                self.operation("integer-sum", operands, Expression::Constant(0), Self::expression)
            }
            Expression::Product(operands) => {
                self.operation("integer-product", operands, Expression::Constant(1), Self::expression)
            }
        }
    }
}

fn tag(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Lt => "integer-lt",
        Comparison::Le => "integer-le",
        Comparison::Eq => "integer-eq",
        Comparison::Ne => "integer-ne",
        Comparison::Ge => "integer-ge",
        Comparison::Gt => "integer-gt",
    }
}
