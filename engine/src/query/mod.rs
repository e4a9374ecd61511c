//! Reachability queries over token counts.

mod goal;
mod range;

pub(crate) use goal::{Dependence, Goal};
pub(crate) use range::Range;

use crate::net::PlaceId;

/// `EF p` or `AG p`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Query {
    /// Whether some or every reachable marking must satisfy the predicate.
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

/// How a predicate is read over the reachable markings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantifier {
    /// Some reachable marking satisfies it.
    EF,
    /// Every reachable marking satisfies it.
    AG,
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
            Self::Constant(_) | Self::Compare(..) => false,
            Self::Not(operand) => operand.mentions_deadlock(),
            Self::And(operands) | Self::Or(operands) => operands.iter().any(Self::mentions_deadlock),
        }
    }
}

impl std::ops::Not for Predicate {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(Box::new(self))
    }
}
