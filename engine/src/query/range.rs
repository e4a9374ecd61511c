//! A predicate on markings that are known only in part: by a summary, or by a zone.

use super::{Comparison, Expression, Predicate};
use crate::net::{PlaceId, TransitionId};

/// The integers between two ends. An absent end is no limit, and also stands for one that overflowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    least: Option<i128>,
    most: Option<i128>,
}

impl Range {
    const ANY: Self = Self { least: None, most: None };

    pub fn exactly(value: impl Into<i128>) -> Self {
        let value = Some(value.into());
        Self { least: value, most: value }
    }

    pub fn at_least(value: u32) -> Self {
        Self { least: Some(value.into()), most: None }
    }

    fn negated(self) -> Self {
        Self { least: self.most.and_then(i128::checked_neg), most: self.least.and_then(i128::checked_neg) }
    }

    fn ends(self, other: Self, combine: fn(i128, i128) -> Option<i128>) -> Self {
        Self {
            least: self.least.zip(other.least).and_then(|(a, b)| combine(a, b)),
            most: self.most.zip(other.most).and_then(|(a, b)| combine(a, b)),
        }
    }

    fn plus(self, other: Self) -> Self {
        self.ends(other, i128::checked_add)
    }

    fn times(self, other: Self) -> Self {
        let is_natural = |range: Self| range.least >= Some(0);
        if self == Self::exactly(0) || other == Self::exactly(0) {
            Self::exactly(0)
        } else if is_natural(self) && is_natural(other) {
            self.ends(other, i128::checked_mul)
        } else if !is_natural(self) && is_natural(self.negated()) {
            self.negated().times(other).negated()
        } else if !is_natural(other) && is_natural(other.negated()) {
            self.times(other.negated()).negated()
        } else {
            Self::ANY
        }
    }
}

/// What is known of some markings.
#[derive(Clone, Copy)]
pub(crate) struct Facts<'a> {
    pub tokens: &'a dyn Fn(PlaceId) -> Range,
    pub deadlock: bool,
    /// `None` where they may differ.
    pub fireable: &'a dyn Fn(TransitionId) -> Option<bool>,
}

/// Whether `predicate` may have the value `wanted`. It errs only towards true, and not at all on exact facts.
pub(super) fn may_be(predicate: &Predicate, wanted: bool, facts: &Facts<'_>) -> bool {
    let (operand, Facts { tokens, deadlock, fireable }) = (|operand| may_be(operand, wanted, facts), *facts);
    match predicate {
        Predicate::Constant(value) => *value == wanted,
        Predicate::Deadlock => deadlock == wanted,
        Predicate::Fireable(_) if deadlock => !wanted,
        Predicate::Fireable(transition) => fireable(*transition) != Some(!wanted),
        Predicate::Not(operand) => may_be(operand, !wanted, facts),
        Predicate::And(operands) | Predicate::Or(operands) => {
            let needs_all = matches!(predicate, Predicate::And(_)) == wanted;
            if needs_all { operands.iter().all(operand) } else { operands.iter().any(operand) }
        }
        Predicate::Compare(left, comparison, right) => {
            let Range { least, most } = range(left, tokens).plus(range(right, tokens).negated());
            let (least, most) = (least.unwrap_or(-1), most.unwrap_or(1));
            let signs = [(-1, least < 0), (0, least <= 0 && most >= 0), (1, most > 0)];
            signs.into_iter().any(|(sign, occurs)| occurs && comparison.holds(sign, 0) == wanted)
        }
    }
}

fn range(expression: &Expression, tokens: &dyn Fn(PlaceId) -> Range) -> Range {
    let operand = |operand| range(operand, tokens);
    match expression {
        Expression::Constant(constant) => Range::exactly(*constant),
        Expression::Tokens(place) => tokens(*place),
        Expression::Negation(negated) => operand(negated).negated(),
        Expression::Sum(operands) => operands.iter().map(operand).fold(Range::exactly(0), Range::plus),
        Expression::Product(operands) => operands.iter().map(operand).fold(Range::exactly(1), Range::times),
    }
}

impl Comparison {
    #[inline]
    pub(crate) fn holds(self, left: i128, right: i128) -> bool {
        match self {
            Self::Lt => left < right,
            Self::Le => left <= right,
            Self::Eq => left == right,
            Self::Ne => left != right,
            Self::Ge => left >= right,
            Self::Gt => left > right,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_products_hold_every_value_of_their_operands() {
        let ends = || [None, Some(-2), Some(-1), Some(0), Some(1), Some(3)];
        let ranges = ends().into_iter().flat_map(|least| ends().map(|most| Range { least, most }));
        let holds = |range: Range, value| {
            range.least.is_none_or(|least| least <= value) && range.most.is_none_or(|most| value <= most)
        };
        let members =
            ranges.flat_map(|range| (-5..=5).filter(move |&v| holds(range, v)).map(move |v| (range, v)));
        let members: Vec<_> = members.collect();
        for &(a, x) in &members {
            for &(b, y) in &members {
                assert!(holds(a.plus(b), x + y) && holds(a.times(b), x * y), "{x} of {a:?}, {y} of {b:?}");
            }
        }
    }
}
