//! Conditions on the counters of a network.

use tapn_engine::query::Comparison;

use super::network::LocationId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Condition {
    Compare(Term, Comparison, Term),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Term {
    Constant(i64),
    /// The counter of this location of the tokens.
    Count(LocationId),
    Sum(Vec<Term>),
    Product(Vec<Term>),
}

impl Condition {
    pub(super) const TRUE: Self = Self::All(Vec::new());

    pub(super) fn count(location: LocationId, comparison: Comparison, constant: i64) -> Self {
        Self::Compare(Term::Count(location), comparison, Term::Constant(constant))
    }
}

impl Term {
    /// A bound on the magnitude of the term and of every value on the way to it, if no counter passes `k`.
    pub(super) fn magnitude(&self, k: u32) -> u64 {
        match self {
            Self::Constant(constant) => constant.unsigned_abs(),
            Self::Count(_) => k.into(),
            Self::Sum(terms) => terms.iter().map(|term| term.magnitude(k)).fold(0, u64::saturating_add),
            Self::Product(terms) => {
                terms.iter().map(|term| term.magnitude(k).max(1)).fold(1, u64::saturating_mul)
            }
        }
    }
}
