//! What a witness must satisfy, on markings that are known only in part.

use tapn_engine::net::{PlaceId, TransitionId};
use tapn_engine::query::{Comparison, Expression, Predicate, Query};

/// The least and the most that a number can be. `±ENDLESS` is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Range(pub i128, pub i128);

pub(super) const ENDLESS: i128 = i128::MAX;

impl Range {
    fn negated(self) -> Self {
        Self(-self.1, -self.0)
    }

    pub fn plus(self, other: Self) -> Self {
        let sum =
            |a: i128, b, end| if a == end || b == end { end } else { a.saturating_add(b).max(-ENDLESS) };
        Self(sum(self.0, other.0, -ENDLESS), sum(self.1, other.1, ENDLESS))
    }

    fn times(self, other: Self) -> Self {
        let corners = [(self.0, other.0), (self.0, other.1), (self.1, other.0), (self.1, other.1)];
        let corners = corners.map(|(a, b)| a.saturating_mul(b).max(-ENDLESS));
        corners.into_iter().fold(Self(ENDLESS, -ENDLESS), |all, it| Self(all.0.min(it), all.1.max(it)))
    }

    fn of(term: &Expression, tokens: &dyn Fn(PlaceId) -> Self) -> Self {
        match term {
            Expression::Constant(value) => Self((*value).into(), (*value).into()),
            Expression::Tokens(place) => tokens(*place),
            Expression::Negation(term) => Self::of(term, tokens).negated(),
            Expression::Sum(terms) => terms.iter().fold(Self(0, 0), |sum, it| sum.plus(Self::of(it, tokens))),
            Expression::Product(terms) => {
                terms.iter().fold(Self(1, 1), |all, it| all.times(Self::of(it, tokens)))
            }
            _ => Self(-ENDLESS, ENDLESS),
        }
    }
}

/// What is known of some markings.
pub(super) struct Facts<'a> {
    pub tokens: &'a dyn Fn(PlaceId) -> Range,
    pub is_deadlock: bool,
    /// `None` if it may be either.
    pub is_fireable: &'a dyn Fn(TransitionId) -> Option<bool>,
}

/// The predicate of `EF` or `EG`, or the negated one of `AG` or `AF`.
pub(super) struct Goal<'a> {
    query: &'a Query,
    pub mentions_deadlock: bool,
    pub transitions: Vec<TransitionId>,
    /// Each mention of a place, and whether more tokens there can only help the goal. This only guides the choice
    /// of inclusion places: a wrong choice could fail a true proof, but not pass a false one.
    pub places: Vec<(PlaceId, bool)>,
}

impl<'a> Goal<'a> {
    pub fn new(query: &'a Query) -> Self {
        let mut goal = Self { query, mentions_deadlock: false, transitions: Vec::new(), places: Vec::new() };
        goal.read(&query.predicate, if query.quantifier.is_existential() { 1 } else { -1 });
        goal.transitions.sort_unstable();
        goal
    }

    /// Whether it must hold throughout a maximal run.
    pub fn is_about_runs(&self) -> bool {
        self.query.quantifier.is_liveness()
    }

    /// It errs only towards true.
    pub fn may_hold(&self, facts: &Facts<'_>) -> bool {
        may_be(&self.query.predicate, self.query.quantifier.is_existential(), facts)
    }

    /// `sign` is 1 if the goal wants it true or large, -1 if false or small, and 0 if that is not known.
    fn read(&mut self, predicate: &Predicate, sign: i8) {
        match predicate {
            Predicate::Deadlock => self.mentions_deadlock = true,
            Predicate::Fireable(transition) => self.transitions.push(*transition),
            Predicate::Not(operand) => self.read(operand, -sign),
            Predicate::And(operands) | Predicate::Or(operands) => {
                operands.iter().for_each(|it| self.read(it, sign))
            }
            Predicate::Compare(left, comparison, right) => {
                let [below, _, above] = accepted(*comparison).map(i8::from);
                self.read_term(left, sign * (above - below));
                self.read_term(right, sign * (below - above));
            }
            _ => {}
        }
    }

    fn read_term(&mut self, term: &Expression, sign: i8) {
        match term {
            Expression::Tokens(place) => self.places.push((*place, sign == 1)),
            Expression::Negation(term) => self.read_term(term, -sign),
            Expression::Sum(terms) => terms.iter().for_each(|term| self.read_term(term, sign)),
            Expression::Product(terms) => {
                let signs =
                    Vec::from_iter(terms.iter().map(|it| match Range::of(it, &|_| Range(0, ENDLESS)) {
                        Range(0.., _) => 1,
                        Range(_, ..=0) => -1,
                        _ => 0,
                    }));
                for (at, term) in terms.iter().enumerate() {
                    self.read_term(term, signs[..at].iter().chain(&signs[at + 1..]).product::<i8>() * sign);
                }
            }
            _ => {}
        }
    }
}

/// Whether it holds if the left side is less, the same, and more.
fn accepted(comparison: Comparison) -> [bool; 3] {
    use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
    [[Lt, Le, Ne], [Le, Eq, Ge], [Gt, Ge, Ne]].map(|these| these.contains(&comparison))
}

fn may_be(predicate: &Predicate, wanted: bool, facts: &Facts<'_>) -> bool {
    match predicate {
        Predicate::Constant(value) => *value == wanted,
        Predicate::Deadlock => facts.is_deadlock == wanted,
        Predicate::Fireable(transition) => (facts.is_fireable)(*transition) != Some(!wanted),
        Predicate::Not(operand) => may_be(operand, !wanted, facts),
        Predicate::And(operands) if wanted => operands.iter().all(|it| may_be(it, wanted, facts)),
        Predicate::Or(operands) if !wanted => operands.iter().all(|it| may_be(it, wanted, facts)),
        Predicate::And(operands) | Predicate::Or(operands) => {
            operands.iter().any(|it| may_be(it, wanted, facts))
        }
        Predicate::Compare(left, comparison, right) => {
            let Range(least, most) =
                Range::of(left, facts.tokens).plus(Range::of(right, facts.tokens).negated());
            let occurs = [least < 0, least <= 0 && most >= 0, most > 0];
            occurs.into_iter().zip(accepted(*comparison)).any(|(occurs, holds)| occurs && holds == wanted)
        }
        _ => true,
    }
}
