//! What the families share in building their nets and queries.

use tapn_engine::Verdict;
use tapn_engine::net::{Endpoint, Interval, NetBuilder, NetError, PlaceId};
use tapn_engine::query::{Comparison, Predicate, Quantifier, Query};

use super::Instance;

pub(super) const ANY: Interval = Interval::ANY;

/// The most processes, trains or the like: far beyond any engine, and far from overflow.
pub(super) const MOST: u32 = 10_000;

/// Something that takes from `least` to `most` time units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) least: u32,
    pub(super) most: u32,
}

impl Span {
    pub(super) const fn new(least: u32, most: u32) -> Self {
        Self { least, most }
    }

    /// The guard of the arc that ends it.
    pub(super) const fn guard(self) -> Interval {
        Interval::closed(self.least, self.most)
    }

    /// Adds a place that tokens must leave by the end of the span.
    pub(super) fn place(self, net: &mut NetBuilder, name: impl Into<String>, tokens: u32) -> PlaceId {
        net.place(name).tokens(tokens).invariant(Endpoint::closed(self.most)).id()
    }
}

pub(super) fn at_most(place: PlaceId, tokens: u32) -> Predicate {
    Predicate::tokens(place, Comparison::Le, tokens.into())
}

pub(super) fn all_empty(places: impl IntoIterator<Item = PlaceId>) -> Predicate {
    Predicate::And(places.into_iter().map(|place| at_most(place, 0)).collect())
}

pub(super) fn not_both(one: PlaceId, other: PlaceId) -> Predicate {
    Predicate::Or(vec![at_most(one, 0), at_most(other, 0)])
}

/// Asks `AG safe` of a net that gains at most `extra_tokens`. `holds` is what its design implies.
pub(super) fn always(
    net: NetBuilder,
    safe: Predicate,
    extra_tokens: u32,
    holds: bool,
) -> Result<Instance, NetError> {
    let net = net.build()?;
    Ok(Instance {
        k: net.initial_tokens() + extra_tokens,
        net,
        query: Query::new(Quantifier::AG, safe),
        expected: if holds { Verdict::Satisfied } else { Verdict::NotSatisfied },
        file: None,
    })
}
