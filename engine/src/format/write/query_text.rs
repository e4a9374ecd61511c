//! Queries as text.

use super::names::flat_names;
use crate::format::read_query::is_reserved;
use crate::net::{Net, PlaceId, TransitionId};
use crate::query::{Comparison, Expression, Predicate, Query};

/// A text query for the net that [`write_flat`](super::write_flat) writes.
///
/// It leaves nothing to precedence, so TAPAAL's engines read it as we do. Panics if the query names
/// a place that the net lacks.
pub fn write_query(net: &Net, query: &Query) -> String {
    let (places, transitions) = flat_names(net);
    strict_text(query, &places, &transitions)
}

/// A query for people, which [`Model::parse_query`](crate::format::Model::parse_query) reads back.
///
/// Panics if the query names a place that the net lacks.
pub fn query_text(net: &Net, query: &Query) -> String {
    print(query, false, &|place| spell(&net.place(place).name), &|id| spell(&net.transition(id).name))
}

/// The text in the grammar that the editor and the engines have in common.
pub(super) fn strict_text(query: &Query, places: &[String], transitions: &[String]) -> String {
    print(query, true, &|place| places[place.index()].clone(), &|id| transitions[id.index()].clone())
}

fn print(
    query: &Query,
    strict: bool,
    name: &dyn Fn(PlaceId) -> String,
    transition: &dyn Fn(TransitionId) -> String,
) -> String {
    let mut printer = Printer { out: format!("{:?} ", query.quantifier), strict, name, transition };
    printer.predicate(&query.predicate, false);
    printer.out
}

/// A name, in quotes unless it is one plain word.
fn spell(name: &str) -> String {
    let is_plain = name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(|character| character.is_alphanumeric() || matches!(character, '_' | '.'))
        && !is_reserved(name);
    if is_plain {
        return name.to_owned();
    }
    let mut quoted = String::from('"');
    for character in name.chars() {
        quoted.extend(matches!(character, '"' | '“' | '”' | '\\').then_some('\\'));
        quoted.push(character);
    }
    quoted + "\""
}

/// What an expression is an operand of, from the loosest binding to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Context {
    Comparison,
    Sum,
    Product,
}

struct Printer<'a> {
    out: String,
    /// Parenthesise every nested operator, and do without unary minus.
    strict: bool,
    name: &'a dyn Fn(PlaceId) -> String,
    transition: &'a dyn Fn(TransitionId) -> String,
}

impl Printer<'_> {
    fn group(&mut self, parenthesise: bool, inner: impl FnOnce(&mut Self)) {
        self.out.extend(parenthesise.then_some('('));
        inner(self);
        self.out.extend(parenthesise.then_some(')'));
    }

    /// `nested` says that the predicate is an operand of `and` or `or`.
    fn predicate(&mut self, predicate: &Predicate, nested: bool) {
        match predicate {
            Predicate::Constant(value) => put!(self.out, "{value}"),
            Predicate::Deadlock => self.out.push_str("deadlock"),
            Predicate::Fireable(id) => put!(self.out, "is-fireable({})", (self.transition)(*id)),
            Predicate::Compare(left, comparison, right) => {
                self.expression(left, Context::Comparison);
                put!(self.out, " {} ", symbol(*comparison));
                self.expression(right, Context::Comparison);
            }
            Predicate::Not(operand) => {
                self.out.push_str("not ");
                let is_word = matches!(
                    **operand,
                    Predicate::Constant(_) | Predicate::Deadlock | Predicate::Fireable(_)
                );
                self.group(self.strict || !is_word, |printer| printer.predicate(operand, false));
            }
            Predicate::And(operands) => self.connective(operands, " and ", true, nested),
            Predicate::Or(operands) => self.connective(operands, " or ", false, nested),
        }
    }

    fn connective(&mut self, operands: &[Predicate], word: &str, neutral: bool, nested: bool) {
        match operands {
            [] => put!(self.out, "{neutral}"),
            [only] => self.predicate(only, nested),
            _ => self.group(nested, |printer| {
                for (index, operand) in operands.iter().enumerate() {
                    printer.out.push_str(if index > 0 { word } else { "" });
                    printer.predicate(operand, true);
                }
            }),
        }
    }

    fn expression(&mut self, expression: &Expression, context: Context) {
        match expression {
            Expression::Constant(value) if *value < 0 && self.strict => {
                put!(self.out, "(0 - {})", value.unsigned_abs())
            }
            Expression::Constant(value) => put!(self.out, "{value}"),
            Expression::Tokens(place) => self.out.push_str(&(self.name)(*place)),
            Expression::Negation(operand) if self.strict => self.group(true, |printer| {
                printer.out.push_str("0 - ");
                printer.expression(operand, Context::Sum);
            }),
            Expression::Negation(operand) => {
                self.out.push('-');
                let is_place = matches!(**operand, Expression::Tokens(_));
                self.group(!is_place, |printer| printer.expression(operand, Context::Comparison));
            }
            Expression::Sum(operands) => self.operation(operands, Context::Sum, context),
            Expression::Product(operands) => self.operation(operands, Context::Product, context),
        }
    }

    fn operation(&mut self, operands: &[Expression], own: Context, context: Context) {
        let parenthesise = context >= own || self.strict && context != Context::Comparison;
        match operands {
            [] => self.out.push(if own == Context::Sum { '0' } else { '1' }),
            [only] => self.expression(only, context),
            [first, others @ ..] => self.group(parenthesise, |printer| {
                printer.expression(first, own);
                for operand in others {
                    let (operator, operand) = match operand {
                        _ if own == Context::Product => (" * ", operand),
                        Expression::Negation(subtracted) => (" - ", &**subtracted),
                        _ => (" + ", operand),
                    };
                    printer.out.push_str(operator);
                    printer.expression(operand, own);
                }
            }),
        }
    }
}

fn symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Lt => "<",
        Comparison::Le => "<=",
        Comparison::Eq => "=",
        Comparison::Ne => "!=",
        Comparison::Ge => ">=",
        Comparison::Gt => ">",
    }
}
