//! The largest constants that a token in each place can still be compared with.

use std::collections::BinaryHeap;

use super::{Rule, TimeUnit, time};
use crate::deadline::{Deadline, Expired};
use crate::net::Net;
use crate::zone::Bound;

/// `None` means that no such guard lies ahead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Constants {
    /// L, of lower guards.
    pub lower: Option<i64>,
    /// U, of upper guards and invariants.
    pub upper: Option<i64>,
    /// L for a token that is older than U, and so can use only arcs without an upper guard.
    pub late_lower: Option<i64>,
}

impl Constants {
    fn all(constant: Option<i64>) -> Self {
        Self { lower: constant, upper: constant, late_lower: constant }
    }

    fn join(self, other: Self) -> Self {
        Self {
            lower: self.lower.max(other.lower),
            upper: self.upper.max(other.upper),
            late_lower: self.late_lower.max(other.late_lower),
        }
    }

    /// One maximum constant for all three, under which simulation is bisimulation.
    pub fn maximum(self) -> Self {
        Self::all(self.lower.max(self.upper))
    }

    /// What these constants of a target ask of a token that comes over an arc up to `limit`.
    /// It arrives no older than that, so larger constants cannot tell two such tokens apart yet.
    fn through(self, limit: Bound) -> Self {
        if !limit.is_finite() {
            return self;
        }
        let limit = Some(limit.constant());
        Self { lower: self.lower.min(limit), upper: limit, late_lower: None }
    }
}

/// Each place's own guards and invariant, and those that its transport arcs lead to. Ages are also told
/// apart up to the `least_upper` constant of each place.
pub(super) fn lower_and_upper(
    rules: &[Rule],
    invariants: &[Bound],
    least_upper: impl Iterator<Item = Option<i64>>,
    deadline: Deadline,
) -> Result<Vec<Constants>, Expired> {
    let own = |(&bound, upper)| {
        Constants::default().through(bound).join(Constants { upper, ..Constants::default() })
    };
    let mut constants: Vec<_> = invariants.iter().zip(least_upper).map(own).collect();
    let mut sources = vec![Vec::new(); invariants.len()];

    for take in rules.iter().flat_map(|rule| &rule.takes) {
        let place = take.place.index();
        let limit = take.upper.min(invariants[place]);
        let lower = (take.lower < Bound::ZERO).then(|| -take.lower.constant());
        constants[place] =
            constants[place].join(Constants { lower, upper: None, late_lower: lower }.through(limit));
        if let Some(target) = take.target {
            sources[target.index()].push((place, limit));
        }
    }
    // Large constants go first, so that a place is seldom raised twice.
    let size = |constants: Constants| {
        [constants.lower, constants.upper, constants.late_lower].iter().flatten().sum::<i64>()
    };
    let targets = (0..sources.len()).filter(|&place| !sources[place].is_empty());
    let mut changed: BinaryHeap<_> = targets.map(|place| (size(constants[place]), place)).collect();
    for step in 0.. {
        let Some((_, target)) = changed.pop() else { break };
        deadline.poll(step)?;
        for &(source, limit) in &sources[target] {
            let joined = constants[source].join(constants[target].through(limit));
            if joined != constants[source] {
                constants[source] = joined;
                changed.push((size(joined), source));
            }
        }
    }
    Ok(constants)
}

/// The paper's `mc`: a place's own largest constant, or the net's where a transport arc leaves it.
pub(super) fn of_the_paper(net: &Net, unit: TimeUnit) -> Vec<Constants> {
    let global = time::constants(net).max().unwrap_or(0);
    let mut maxima: Vec<_> = net.places().iter().map(|place| place.invariant.map(|end| end.value)).collect();
    for arc in net.transitions().iter().flat_map(|transition| &transition.inputs) {
        let own = arc.guard.largest_constant();
        let maximum = &mut maxima[arc.place.index()];
        *maximum = (*maximum).max(arc.target.map_or(own, |_| Some(global)));
    }
    maxima.into_iter().map(|maximum| Constants::all(maximum.map(|value| unit.constant(value)))).collect()
}
