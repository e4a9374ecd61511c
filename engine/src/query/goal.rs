//! The predicate that a search looks for: its value in a marking, and where it is monotone.

use super::range::{self, Facts, Range};
use super::{Comparison, Expression, Predicate, Query};
use crate::VerifyError;
use crate::net::{PlaceId, TransitionId};

/// How a goal depends on a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dependence {
    None,
    /// More tokens never make the goal false.
    Upward,
    /// Fewer tokens never do.
    Downward,
    Arbitrary,
}

impl Dependence {
    /// Whether such a change of the count keeps the goal true.
    pub fn tolerates(self, change: i64) -> bool {
        self == Self::None || self == if change > 0 { Self::Upward } else { Self::Downward }
    }
}

/// The predicate of `EF` or `EG`, or the negated predicate of `AG` or `AF`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal<'a> {
    pub predicate: &'a Predicate,
    negated: bool,
    pub mentions_deadlock: bool,
    /// Whether it mentions `deadlock` or `is-fireable`, so that a delay can change its value.
    pub reads_ages: bool,
}

/// In which direction a term must move for the goal to become truer.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Polarity {
    Up,
    Down,
    Mixed,
}

impl Polarity {
    fn flipped_if(self, flip: bool) -> Self {
        match (self, flip) {
            (Self::Up, true) => Self::Down,
            (Self::Down, true) => Self::Up,
            _ => self,
        }
    }
}

impl<'a> Goal<'a> {
    pub fn new(query: &'a Query) -> Self {
        let (predicate, negated) = (&query.predicate, !query.quantifier.is_existential());
        let mentions_deadlock = predicate.mentions_deadlock();
        let reads_ages = mentions_deadlock || !predicate.transitions().is_empty();
        Self { predicate, negated, mentions_deadlock, reads_ages }
    }

    /// Those that it asks to be fireable.
    pub fn transitions(&self) -> Vec<TransitionId> {
        self.predicate.transitions()
    }

    /// For a goal that reads no ages. Exact for markings of at most k tokens, once
    /// [`check`](Self::check) has accepted k.
    #[inline]
    pub fn holds(&self, counts: &[u32]) -> bool {
        holds(self.predicate, counts) != self.negated
    }

    /// Whether it may hold in markings of which `facts` are known. It errs only towards true.
    pub fn may_hold(&self, facts: &Facts<'_>) -> bool {
        range::may_be(self.predicate, !self.negated, facts)
    }

    /// Whether only a deadlock can satisfy it. It errs only towards false.
    pub fn needs_deadlock(&self) -> bool {
        !self.may_hold(&Facts { tokens: &|_| Range::at_least(0), deadlock: false, fireable: &|_| None })
    }

    /// A guess at how many tokens must come or go before it holds, under the terms of [`holds`](Self::holds).
    pub fn distance(&self, counts: &[u32]) -> u32 {
        distance(self.predicate, !self.negated, counts)
    }

    /// Refuses a k at which the arithmetic could overflow.
    pub fn check(&self, k: u32) -> Result<(), VerifyError> {
        Walk { dependences: None, k }.predicate(self.predicate, Polarity::Up)
    }

    /// How the goal depends on each place, by the comparisons in it. No direction is claimed wrongly.
    pub fn dependences(&self, places: usize) -> Result<Vec<Dependence>, VerifyError> {
        let mut dependences = vec![Dependence::None; places];
        let mut walk = Walk { dependences: Some(&mut dependences), k: 0 };
        walk.predicate(self.predicate, Polarity::Up.flipped_if(self.negated))?;
        Ok(dependences)
    }
}

fn distance(predicate: &Predicate, wanted: bool, counts: &[u32]) -> u32 {
    match predicate {
        Predicate::Constant(value) if *value != wanted => u32::MAX,
        Predicate::Constant(_) | Predicate::Deadlock | Predicate::Fireable(_) => 0,
        Predicate::Not(operand) => distance(operand, !wanted, counts),
        Predicate::And(operands) | Predicate::Or(operands) => {
            let distances = operands.iter().map(|operand| distance(operand, wanted, counts));
            let needs_all = matches!(predicate, Predicate::And(_)) == wanted;
            if needs_all {
                distances.fold(0, u32::saturating_add)
            } else {
                distances.fold(u32::MAX, u32::min)
            }
        }
        Predicate::Compare(left, comparison, right) => {
            let (left, right) = (value(left, counts), value(right, counts));
            let gap = left.abs_diff(right).saturating_add((comparison.holds(0, 0) != wanted).into());
            if comparison.holds(left, right) == wanted { 0 } else { gap.try_into().unwrap_or(u32::MAX) }
        }
    }
}

fn holds(predicate: &Predicate, counts: &[u32]) -> bool {
    match predicate {
        Predicate::Constant(value) => *value,
        Predicate::Deadlock | Predicate::Fireable(_) => unreachable!("counts do not decide this"),
        Predicate::Not(operand) => !holds(operand, counts),
        Predicate::And(operands) => operands.iter().all(|operand| holds(operand, counts)),
        Predicate::Or(operands) => operands.iter().any(|operand| holds(operand, counts)),
        Predicate::Compare(left, comparison, right) => {
            comparison.holds(value(left, counts), value(right, counts))
        }
    }
}

#[inline]
fn value(expression: &Expression, counts: &[u32]) -> i128 {
    match expression {
        Expression::Constant(constant) => (*constant).into(),
        Expression::Tokens(place) => counts[place.index()].into(),
        Expression::Negation(operand) => -value(operand, counts),
        Expression::Sum(operands) => operands.iter().map(|operand| value(operand, counts)).sum(),
        Expression::Product(operands) => operands.iter().map(|operand| value(operand, counts)).product(),
    }
}

/// `Some(false)` if the expression is never negative, `Some(true)` if it is never positive.
fn is_negative(expression: &Expression) -> Option<bool> {
    match expression {
        Expression::Constant(constant) => Some(*constant < 0),
        Expression::Tokens(_) => Some(false),
        Expression::Negation(operand) => is_negative(operand).map(|negative| !negative),
        Expression::Sum(operands) => {
            let mut signs = operands.iter().map(is_negative);
            let first = signs.next().unwrap_or(Some(false));
            first.filter(|_| signs.all(|sign| sign == first))
        }
        Expression::Product(operands) => {
            operands.iter().try_fold(false, |negative, operand| Some(negative ^ is_negative(operand)?))
        }
    }
}

struct Walk<'a> {
    dependences: Option<&'a mut [Dependence]>,
    k: u32,
}

impl Walk<'_> {
    fn predicate(&mut self, predicate: &Predicate, polarity: Polarity) -> Result<(), VerifyError> {
        match predicate {
            Predicate::Constant(_) | Predicate::Deadlock | Predicate::Fireable(_) => Ok(()),
            Predicate::Not(operand) => self.predicate(operand, polarity.flipped_if(true)),
            Predicate::And(operands) | Predicate::Or(operands) => {
                operands.iter().try_for_each(|operand| self.predicate(operand, polarity))
            }
            Predicate::Compare(left, comparison, right) => {
                let polarity = match comparison {
                    Comparison::Ge | Comparison::Gt => polarity,
                    Comparison::Le | Comparison::Lt => polarity.flipped_if(true),
                    Comparison::Eq | Comparison::Ne => Polarity::Mixed,
                };
                // Ranges of counts are compared by their difference.
                let (left, right) =
                    (self.expression(left, polarity)?, self.expression(right, polarity.flipped_if(true))?);
                left.checked_add(right).map(drop).ok_or(VerifyError::QueryOverflow(self.k))
            }
        }
    }

    /// Returns a bound on the magnitude of the expression and of every partial result in it.
    fn expression(&mut self, expression: &Expression, polarity: Polarity) -> Result<i128, VerifyError> {
        let overflow = VerifyError::QueryOverflow(self.k);
        match expression {
            Expression::Constant(constant) => Ok(i128::from(*constant).abs()),
            Expression::Tokens(place) => self.place(*place, polarity).map(|()| self.k.into()),
            Expression::Negation(operand) => self.expression(operand, polarity.flipped_if(true)),
            Expression::Sum(operands) => operands.iter().try_fold(0i128, |sum, operand| {
                sum.checked_add(self.expression(operand, polarity)?).ok_or(overflow.clone())
            }),
            Expression::Product(operands) => {
                let signs: Vec<_> = operands.iter().map(is_negative).collect();
                let unknown = signs.iter().filter(|sign| sign.is_none()).count();
                let negative = signs.iter().flatten().fold(false, |negative, sign| negative ^ sign);
                operands.iter().zip(signs).try_fold(1i128, |product, (operand, sign)| {
                    // A factor moves the product in the direction of the sign of the others.
                    let polarity = if unknown > usize::from(sign.is_none()) {
                        Polarity::Mixed
                    } else {
                        polarity.flipped_if(negative ^ sign.unwrap_or(false))
                    };
                    product.checked_mul(self.expression(operand, polarity)?.max(1)).ok_or(overflow.clone())
                })
            }
        }
    }

    fn place(&mut self, place: PlaceId, polarity: Polarity) -> Result<(), VerifyError> {
        let Some(dependences) = &mut self.dependences else { return Ok(()) };
        let known = dependences.get_mut(place.index()).ok_or(VerifyError::UnknownPlace)?;
        *known = match (*known, polarity) {
            (Dependence::None | Dependence::Upward, Polarity::Up) => Dependence::Upward,
            (Dependence::None | Dependence::Downward, Polarity::Down) => Dependence::Downward,
            _ => Dependence::Arbitrary,
        };
        Ok(())
    }
}
