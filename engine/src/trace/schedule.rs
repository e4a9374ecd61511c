//! Exact times for the steps of a run, from bounds on their differences.

use std::collections::BinaryHeap;

use crate::deadline::{Deadline, Expired};
use crate::zone::Bound;

/// A moment of a run: 0 is its start, and each firing has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment(pub usize);

/// `time(first) - time(second)` is below `constant`, or with `strict` false at most that.
#[derive(Clone, Copy, Debug)]
struct Gap {
    first: Moment,
    second: Moment,
    constant: i128,
    strict: bool,
}

/// A whole part and a number of infinitesimal steps, one for each strict bound.
type Time = (i128, i128);

impl Gap {
    /// If the second moment is too early: by how much, which it is, and its earliest time.
    fn postponement(&self, times: &[Time]) -> Option<(Time, Moment, Time)> {
        let (first, second) = (times[self.first.0], times[self.second.0]);
        let earliest = (first.0 - self.constant, first.1 + i128::from(self.strict));
        (earliest > second).then_some(((earliest.0 - second.0, earliest.1 - second.1), self.second, earliest))
    }
}

/// A system of difference constraints on moments.
#[derive(Clone, Debug)]
pub(super) struct Schedule {
    /// What one unit of a bound is in the units of the solution.
    step: i128,
    gaps: Vec<Gap>,
}

/// The time of each moment, times `10^digits`.
#[derive(Debug)]
pub(super) struct Times {
    pub times: Vec<i128>,
    pub digits: u32,
    /// What one unit of a bound is in these.
    unit: i128,
}

impl Times {
    pub fn units(&self, constant: i64) -> i128 {
        i128::from(constant) * self.unit
    }
}

impl Schedule {
    pub fn new(step: i64) -> Self {
        Self { step: step.into(), gaps: Vec::new() }
    }

    /// Requires `time(first) - time(second) + offset` to be within `bound`.
    pub fn require(&mut self, first: Moment, second: Moment, offset: i64, bound: Bound) {
        if bound.is_finite() {
            let constant = i128::from(bound.constant() - offset) * self.step;
            self.gaps.push(Gap { first, second, constant, strict: bound.is_strict() });
        }
    }

    /// The earliest times for moments up to `last`, with as few digits as that allows. If they must be
    /// `tight`, strict bounds put none off by at most a hundredth.
    pub fn solve(mut self, last: Moment, tight: bool, deadline: Deadline) -> Result<Option<Times>, Expired> {
        // Constraints are added in the order of the run, and each is met by putting off as few
        // moments as it takes. Those are mostly recent, so a long run costs about linear time.
        self.gaps.sort_by_key(|gap| gap.first.max(gap.second));
        let mut times = vec![Time::default(); last.0 + 1];
        let mut added = vec![Vec::new(); times.len()];
        let (mut overdue, mut steps) = (BinaryHeap::new(), 0);
        for gap in &self.gaps {
            added[gap.first.0].push(gap);
            overdue.extend(gap.postponement(&times));
            // With the largest postponement first, no moment is put off twice for one constraint.
            while let Some((_, moment, earliest)) = overdue.pop() {
                steps += 1;
                deadline.poll(steps)?;
                if earliest > times[moment.0] {
                    if moment == gap.first || moment == Moment(0) {
                        return Ok(None);
                    }
                    times[moment.0] = earliest;
                    overdue.extend(added[moment.0].iter().filter_map(|gap| gap.postponement(&times)));
                }
            }
        }
        // A step of 10^-digits is small enough at the latest once all of them sum to less than 1.
        let steps = times.iter().map(|&(_, steps)| steps).max().filter(|_| tight);
        let least = steps.and_then(i128::checked_ilog10).map_or(0, |digits| digits + 3);
        Ok((least..=times.len().ilog10() + 3).find_map(|digits| self.with_step(&times, digits)))
    }

    fn with_step(&self, times: &[Time], digits: u32) -> Option<Times> {
        let scale = 10i128.pow(digits);
        let times: Vec<_> = times.iter().map(|(whole, steps)| whole * scale + steps).collect();
        let holds = |gap: &Gap| {
            times[gap.first.0] - times[gap.second.0] + i128::from(gap.strict) <= gap.constant * scale
        };
        self.gaps.iter().all(holds).then_some(Times { times, digits, unit: self.step * scale })
    }
}
