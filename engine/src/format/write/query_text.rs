//! Queries as text.

use super::names::flat_names;
use crate::format::read_query::is_reserved;
use crate::net::{Colouring, Folded, Net, PlaceId, TransitionId};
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
    let (colouring, strict) = (net.colouring(), false);
    let copy = |name: &str, folded: Option<&Folded>| {
        let (base, colour) = name.split_at(folded.map_or(name.len(), |folded| folded.name().len()));
        spell(base) + colour
    };
    let name = &|place| copy(&net.place(place).name, colouring.map(|colouring| colouring.of_place(place)));
    let transition =
        &|id| copy(&net.transition(id).name, colouring.map(|colouring| colouring.of_transition(id)));
    Printer { out: String::new(), strict, colouring, name, transition }.query(query)
}

/// The text in the grammar that the editor and the engines have in common.
pub(super) fn strict_text(query: &Query, places: &[String], transitions: &[String]) -> String {
    let name = &|place: PlaceId| places[place.index()].clone();
    let transition = &|id: TransitionId| transitions[id.index()].clone();
    Printer { out: String::new(), strict: true, colouring: None, name, transition }.query(query)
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
    /// If given, all the copies of a node together are written as that node.
    colouring: Option<&'a Colouring>,
    name: &'a dyn Fn(PlaceId) -> String,
    transition: &'a dyn Fn(TransitionId) -> String,
}

impl Printer<'_> {
    fn query(mut self, query: &Query) -> String {
        put!(self.out, "{:?} ", query.quantifier);
        self.predicate(&query.predicate, false);
        self.out
    }

    /// The name of the place whose copies `operands` count.
    fn whole_place(&self, operands: &[Expression]) -> Option<String> {
        let Expression::Tokens(first) = operands.first()? else { return None };
        let folded = self.colouring?.of_place(*first);
        let copies = folded.copies().map(|copy| Expression::Tokens(PlaceId::new(copy)));
        (copies.len() == operands.len() && copies.zip(operands).all(|(copy, operand)| copy == *operand))
            .then(|| spell(folded.name()))
    }

    /// The name of the transition whose copies `operands` ask to be fireable.
    fn whole_transition(&self, operands: &[Predicate]) -> Option<String> {
        let Predicate::Fireable(first) = operands.first()? else { return None };
        let folded = self.colouring?.of_transition(*first);
        let copies = folded.copies().map(|copy| Predicate::Fireable(TransitionId::new(copy)));
        (copies.len() == operands.len() && copies.zip(operands).all(|(copy, operand)| copy == *operand))
            .then(|| spell(folded.name()))
    }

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
                let stands_alone = matches!(
                    **operand,
                    Predicate::Constant(_) | Predicate::Deadlock | Predicate::Fireable(_) | Predicate::Not(_)
                );
                self.group(self.strict || !stands_alone, |printer| printer.predicate(operand, false));
            }
            Predicate::And(operands) => self.connective(operands, " and ", true, nested),
            Predicate::Or(operands) => match self.whole_transition(operands) {
                Some(name) => put!(self.out, "is-fireable({name})"),
                None => self.connective(operands, " or ", false, nested),
            },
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
            Expression::Sum(operands) => match self.whole_place(operands) {
                Some(name) => self.out.push_str(&name),
                None => self.operation(operands, Context::Sum, context),
            },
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
