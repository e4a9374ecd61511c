//! Steps that simplify a query.

use tapn_engine::net::PlaceId;
use tapn_engine::query::{Comparison, Expression, Predicate, Query};

use super::Sketch;
use crate::cross_check::generate::opposite;

/// The number of terms, and the sum of the constants.
pub(super) fn size(predicate: &Predicate) -> (usize, u64) {
    match predicate {
        Predicate::Compare(left, _, right) => above([left, right].into_iter().map(expression_size)),
        Predicate::Not(operand) => above([size(operand)]),
        Predicate::And(operands) | Predicate::Or(operands) => above(operands.iter().map(size)),
        _ => (1, 0),
    }
}

fn expression_size(expression: &Expression) -> (usize, u64) {
    match expression {
        Expression::Constant(value) => (1, value.unsigned_abs()),
        Expression::Negation(operand) => above([expression_size(operand)]),
        Expression::Sum(operands) | Expression::Product(operands) => {
            above(operands.iter().map(expression_size))
        }
        _ => (1, 0),
    }
}

fn above(operands: impl IntoIterator<Item = (usize, u64)>) -> (usize, u64) {
    operands.into_iter().fold((1, 0), |(terms, sum), (more, add)| (terms + more, sum.saturating_add(add)))
}

pub(super) fn simpler_queries(sketch: &Sketch) -> Vec<Sketch> {
    let Query { quantifier, predicate, .. } = &sketch.query;
    let mut queries = Vec::new();
    if !quantifier.is_existential() {
        queries.push(Query::new(quantifier.dual(), opposite(predicate.clone())));
    }
    // No constants: `p0 >= 1` is as short, and every engine reads it.
    let mut predicates = predicates(predicate);
    for place in (0..sketch.net.places.len()).map(PlaceId::new) {
        let tests = [(Comparison::Ge, 0), (Comparison::Ge, 1), (Comparison::Le, 0)];
        predicates.extend(tests.map(|(comparison, tokens)| Predicate::tokens(place, comparison, tokens)));
    }
    queries.extend(predicates.into_iter().map(|predicate| Query::new(*quantifier, predicate)));
    queries.into_iter().map(|query| Sketch { query, ..sketch.clone() }).collect()
}

fn predicates(predicate: &Predicate) -> Vec<Predicate> {
    match predicate {
        Predicate::Not(operand) => {
            let inner = predicates(operand).into_iter().map(|operand| !operand);
            [opposite((**operand).clone()), (**operand).clone()].into_iter().chain(inner).collect()
        }
        Predicate::And(operands) => operations(operands, predicates, Predicate::And),
        Predicate::Or(operands) => operations(operands, predicates, Predicate::Or),
        Predicate::Compare(left, comparison, right) => {
            let lefts = expressions(left).into_iter().map(|left| (left, right.clone()));
            let rights = expressions(right).into_iter().map(|right| (left.clone(), right));
            lefts.chain(rights).map(|(left, right)| Predicate::Compare(left, *comparison, right)).collect()
        }
        _ => Vec::new(),
    }
}

fn expressions(expression: &Expression) -> Vec<Expression> {
    match expression {
        Expression::Constant(value) => {
            [0, value / 2, value - value.signum()].map(Expression::Constant).to_vec()
        }
        Expression::Negation(operand) => {
            let inner =
                expressions(operand).into_iter().map(|operand| Expression::Negation(Box::new(operand)));
            [(**operand).clone()].into_iter().chain(inner).collect()
        }
        Expression::Sum(operands) => operations(operands, expressions, Expression::Sum),
        Expression::Product(operands) => operations(operands, expressions, Expression::Product),
        _ => Vec::new(),
    }
}

/// Each operand alone, the operation without each, and the operation with each made simpler.
fn operations<T: Clone>(operands: &[T], simpler: fn(&T) -> Vec<T>, operation: fn(Vec<T>) -> T) -> Vec<T> {
    let replaced =
        |index: usize, new: &[T]| operation([&operands[..index], new, &operands[index + 1..]].concat());
    let mut results = operands.to_vec();
    if operands.len() > 2 {
        results.extend((0..operands.len()).map(|index| replaced(index, &[])));
    }
    for (index, operand) in operands.iter().enumerate() {
        results.extend(simpler(operand).into_iter().map(|new| replaced(index, &[new])));
    }
    results
}
