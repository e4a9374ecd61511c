//! Evaluates queries on one marking.

use std::collections::BTreeSet;

use tapn_engine::net::{PlaceId, TransitionId};
use tapn_engine::query::{Comparison, Expression, Predicate, Query};

/// What a query reads. The engine's own lists decide its reductions, so a judge must not rely on them.
#[derive(Default)]
pub(super) struct Atoms {
    pub(super) places: BTreeSet<PlaceId>,
    pub(super) transitions: BTreeSet<TransitionId>,
    pub(super) deadlock: bool,
}

impl Atoms {
    pub(super) fn of(query: &Query) -> Self {
        let mut atoms = Self::default();
        atoms.read(&query.predicate);
        atoms
    }

    fn read(&mut self, predicate: &Predicate) {
        match predicate {
            Predicate::Deadlock => self.deadlock = true,
            Predicate::Fireable(transition) => _ = self.transitions.insert(*transition),
            Predicate::Not(operand) => self.read(operand),
            Predicate::And(operands) | Predicate::Or(operands) => {
                operands.iter().for_each(|it| self.read(it))
            }
            Predicate::Compare(left, _, right) => [left, right].into_iter().for_each(|it| self.count(it)),
            _ => {}
        }
    }

    fn count(&mut self, expression: &Expression) {
        match expression {
            Expression::Tokens(place) => _ = self.places.insert(*place),
            Expression::Negation(operand) => self.count(operand),
            Expression::Sum(terms) | Expression::Product(terms) => terms.iter().for_each(|it| self.count(it)),
            _ => {}
        }
    }
}

/// All that a query can ask of a marking.
pub(super) struct State<'a> {
    pub(super) placement: &'a [u32],
    pub(super) deadlock: bool,
    /// `None` if it is not known.
    pub(super) fireable: &'a dyn Fn(TransitionId) -> Option<bool>,
}

/// Whether a witness of `query` may end in `state`, or for `EG` and `AF` pass through it.
///
/// `None` if the query asks what `state` does not tell, or its arithmetic leaves 128 bits.
pub(super) fn suits(query: &Query, state: &State<'_>) -> Option<bool> {
    Some(holds(&query.predicate, state)? == query.quantifier.is_existential())
}

/// Whether a marking decides an `EF` or an `AG` that asks for no transition. `None` for other queries.
pub(super) fn is_witness(query: &Query, placement: &[u32], deadlock: bool) -> Option<bool> {
    suits(query, &State { placement, deadlock, fireable: &|_| None })
        .filter(|_| !query.quantifier.is_liveness())
}

fn holds(predicate: &Predicate, state: &State<'_>) -> Option<bool> {
    let (holds, placement) = (|operand| holds(operand, state), state.placement);
    match predicate {
        Predicate::Constant(truth) => Some(*truth),
        Predicate::Deadlock => Some(state.deadlock),
        Predicate::Fireable(transition) => (state.fireable)(*transition),
        Predicate::Not(operand) => Some(!holds(operand)?),
        Predicate::And(operands) => operands.iter().try_fold(true, |all, next| Some(all & holds(next)?)),
        Predicate::Or(operands) => operands.iter().try_fold(false, |any, next| Some(any | holds(next)?)),
        Predicate::Compare(left, comparison, right) => {
            let order = value(left, placement)?.cmp(&value(right, placement)?);
            Some(match comparison {
                Comparison::Lt => order.is_lt(),
                Comparison::Le => order.is_le(),
                Comparison::Eq => order.is_eq(),
                Comparison::Ne => order.is_ne(),
                Comparison::Ge => order.is_ge(),
                Comparison::Gt => order.is_gt(),
            })
        }
        _ => None,
    }
}

/// The value of `expression` on `placement`.
pub(crate) fn value(expression: &Expression, placement: &[u32]) -> Option<i128> {
    let value = |operand| value(operand, placement);
    match expression {
        Expression::Constant(constant) => Some((*constant).into()),
        Expression::Tokens(place) => placement.get(place.index()).map(|&tokens| tokens.into()),
        Expression::Negation(operand) => value(operand)?.checked_neg(),
        Expression::Sum(terms) => terms.iter().try_fold(0, |sum, term| value(term)?.checked_add(sum)),
        Expression::Product(factors) => {
            factors.iter().try_fold(1, |product, factor| value(factor)?.checked_mul(product))
        }
        _ => None,
    }
}
