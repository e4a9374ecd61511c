//! Queries: a predicate on markings, under a quantifier over runs.

mod goal;
mod range;

pub(crate) use goal::{Dependence, Goal};
pub(crate) use range::{Facts, Range};

use crate::net::{PlaceId, TransitionId};

/// `EF p`, `AG p`, `EG p` or `AF p`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Query {
    /// Where the predicate must hold.
    pub quantifier: Quantifier,
    /// The condition on a marking.
    pub predicate: Predicate,
}

impl Query {
    /// Puts a predicate under a quantifier.
    pub fn new(quantifier: Quantifier, predicate: Predicate) -> Self {
        Self { quantifier, predicate }
    }
}

/// How a predicate is read over the runs of a net.
///
/// A run is maximal if it fires for ever, or waits for ever, or ends in a deadlock and waits there as
/// long as it may.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantifier {
    /// Some reachable marking satisfies it.
    EF,
    /// Every reachable marking satisfies it.
    AG,
    /// Some maximal run satisfies it in every marking, during delays too.
    EG,
    /// Every maximal run comes to a marking that satisfies it.
    AF,
}

impl Quantifier {
    /// Whether a witness makes the query hold. For `AG` and `AF` it is a counterexample.
    pub fn is_existential(self) -> bool {
        matches!(self, Self::EF | Self::EG)
    }

    /// Whether a witness is a maximal run, and not just a way to one marking.
    pub fn is_liveness(self) -> bool {
        matches!(self, Self::EG | Self::AF)
    }

    /// The quantifier that holds of `not p` exactly if this one fails of `p`.
    #[must_use]
    pub fn dual(self) -> Self {
        match self {
            Self::EF => Self::AG,
            Self::AG => Self::EF,
            Self::EG => Self::AF,
            Self::AF => Self::EG,
        }
    }
}

/// A condition on one marking.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Predicate {
    /// `true` or `false`.
    Constant(bool),
    /// No transition can fire, now or after any allowed delay. k plays no part.
    Deadlock,
    /// Compares two integers.
    Compare(Expression, Comparison, Expression),
    /// The operand fails.
    Not(Box<Predicate>),
    /// Every operand holds.
    And(Vec<Predicate>),
    /// Some operand holds.
    Or(Vec<Predicate>),
    /// The transition is enabled now. k plays no part.
    Fireable(TransitionId),
}

/// How two integers are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `=`
    Eq,
    /// `!=`
    Ne,
    /// `>=`
    Ge,
    /// `>`
    Gt,
}

/// An integer computed from a marking. `a - b` is the sum of `a` and the negation of `b`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expression {
    /// A literal.
    Constant(i64),
    /// How many tokens a place holds.
    Tokens(PlaceId),
    /// The operand with its sign turned.
    Negation(Box<Expression>),
    /// The sum of the operands.
    Sum(Vec<Expression>),
    /// The product of the operands.
    Product(Vec<Expression>),
}

impl Predicate {
    /// Compares the number of tokens in `place` with a constant.
    pub fn tokens(place: PlaceId, comparison: Comparison, constant: i64) -> Self {
        Self::Compare(Expression::Tokens(place), comparison, Expression::Constant(constant))
    }

    /// Whether `deadlock` occurs in the predicate.
    pub fn mentions_deadlock(&self) -> bool {
        match self {
            Self::Deadlock => true,
            Self::Constant(_) | Self::Compare(..) | Self::Fireable(_) => false,
            Self::Not(operand) => operand.mentions_deadlock(),
            Self::And(operands) | Self::Or(operands) => operands.iter().any(Self::mentions_deadlock),
        }
    }

    /// The places whose tokens it counts, each once and in the net's order.
    pub fn places(&self) -> Vec<PlaceId> {
        let (mut places, mut parts, mut terms) = (Vec::new(), vec![self], Vec::new());
        while let Some(part) = parts.pop() {
            match part {
                Self::Compare(left, _, right) => terms.extend([left, right]),
                Self::Not(operand) => parts.push(operand),
                Self::And(operands) | Self::Or(operands) => parts.extend(operands),
                Self::Constant(_) | Self::Deadlock | Self::Fireable(_) => {}
            }
        }
        while let Some(term) = terms.pop() {
            match term {
                Expression::Tokens(place) => places.push(*place),
                Expression::Negation(operand) => terms.push(operand),
                Expression::Sum(operands) | Expression::Product(operands) => terms.extend(operands),
                Expression::Constant(_) => {}
            }
        }
        places.sort_unstable();
        places.dedup();
        places
    }

    /// The transitions that it asks to be [`Fireable`](Self::Fireable), each once and in the net's order.
    pub fn transitions(&self) -> Vec<TransitionId> {
        let (mut transitions, mut parts) = (Vec::new(), vec![self]);
        while let Some(part) = parts.pop() {
            match part {
                Self::Fireable(transition) => transitions.push(*transition),
                Self::Not(operand) => parts.push(operand),
                Self::And(operands) | Self::Or(operands) => parts.extend(operands),
                Self::Constant(_) | Self::Deadlock | Self::Compare(..) => {}
            }
        }
        transitions.sort_unstable();
        transitions.dedup();
        transitions
    }
}

impl std::ops::Not for Predicate {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(Box::new(self))
    }
}
