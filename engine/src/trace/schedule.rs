//! Exact times for the steps of a run, from bounds on their differences.

use std::collections::BinaryHeap;

use crate::deadline::{Deadline, Expired};
use crate::zone::Bound;

/// A moment of a run: 0 is its start, and each firing has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment(pub usize);

/// The period is raised this often before a periodic schedule is given up.
const PERIODS_TRIED: usize = 64;

/// `time(first) - time(second)` is at most `constant` plus so many `periods` and infinitesimal `steps`.
#[derive(Clone, Copy, Debug)]
struct Gap {
    first: Moment,
    second: Moment,
    constant: i128,
    periods: i8,
    /// It is -1 for a strict bound.
    steps: i32,
}

/// A time, or a difference of two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Time {
    whole: i128,
    /// Infinitesimal steps, one for each strict bound.
    steps: i64,
    /// What it gains with each unit of the period.
    slope: i64,
}

impl Time {
    fn minus(self, other: Self) -> Self {
        Self {
            whole: self.whole - other.whole,
            steps: self.steps - other.steps,
            slope: self.slope - other.slope,
        }
    }

    fn is_after(self, other: Self) -> bool {
        (self.whole, self.steps) > (other.whole, other.steps)
    }
}

impl Gap {
    fn limit(&self, period: i128) -> i128 {
        self.constant + i128::from(self.periods) * period
    }

    /// If the second moment is too early: by how much, which it is, and its earliest time.
    fn postponement(&self, times: &[Time], period: i128) -> Option<(Time, Moment, Time)> {
        let room = Time { whole: self.limit(period), steps: self.steps.into(), slope: self.periods.into() };
        let (earliest, second) = (times[self.first.0].minus(room), times[self.second.0]);
        earliest.is_after(second).then_some((earliest.minus(second), self.second, earliest))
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
            self.gaps.push(Gap { first, second, constant, periods: 0, steps: -i32::from(bound.is_strict()) });
        }
    }

    /// Requires `later` to lie one period after `earlier`, and the time `offset` more. It may be off by
    /// so many infinitesimal `steps`.
    pub fn require_period(&mut self, earlier: Moment, later: Moment, offset: i64, steps: i32) {
        let constant = i128::from(offset) * self.step;
        self.gaps.push(Gap { first: later, second: earlier, constant, periods: 1, steps });
        self.gaps.push(Gap { first: earlier, second: later, constant: -constant, periods: -1, steps });
    }

    /// The earliest times for moments up to `last`, with as few digits as that allows. If they must be
    /// `tight`, strict bounds put none off by more than a hundredth.
    pub fn solve(self, last: Moment, tight: bool, deadline: Deadline) -> Result<Option<Times>, Expired> {
        self.solve_from(0, last, tight, deadline)
    }

    /// The same with the least positive period that has `digits` decimals.
    pub fn solve_periodic(
        mut self,
        digits: u32,
        last: Moment,
        deadline: Deadline,
    ) -> Result<Option<Times>, Expired> {
        let scale = 10i128.pow(digits);
        self.step *= scale;
        self.gaps.iter_mut().for_each(|gap| gap.constant *= scale);
        let tight = self.gaps.iter().any(|gap| gap.steps > 0);
        let times = self.solve_from(1, last, tight, deadline)?;
        Ok(times.map(|times| Times { digits: times.digits + digits, ..times }))
    }

    fn solve_from(
        mut self,
        mut period: i128,
        last: Moment,
        tight: bool,
        deadline: Deadline,
    ) -> Result<Option<Times>, Expired> {
        self.gaps.sort_by_key(|gap| gap.first.max(gap.second));
        for _ in 0..PERIODS_TRIED {
            match self.earliest(period, last, deadline)? {
                Ok(times) => {
                    // A step of 10^-digits is small enough at the latest once all of them sum to less than 1.
                    let steps = times.iter().map(|time| time.steps.abs()).max().filter(|_| tight);
                    let least = steps.and_then(i64::checked_ilog10).map_or(0, |digits| digits + 3);
                    return Ok((least..=least.max(times.len().ilog10() + 3))
                        .find_map(|digits| self.with_step(&times, period, digits)));
                }
                // Every smaller period has this contradiction too.
                Err(Time { whole, steps, slope }) if slope < 0 => {
                    period += (whole + i128::from(steps > 0) - i128::from(slope) - 1) / -i128::from(slope)
                }
                Err(_) => break,
            }
        }
        Ok(None)
    }

    /// The least solution, or by how much a cycle of constraints is too long.
    fn earliest(
        &self,
        period: i128,
        last: Moment,
        deadline: Deadline,
    ) -> Result<Result<Vec<Time>, Time>, Expired> {
        // Constraints are added in the order of the run, and each is met by putting off as few
        // moments as it takes. Those are mostly recent, so a long run costs about linear time.
        let mut times = vec![Time::default(); last.0 + 1];
        let mut added = vec![Vec::new(); times.len()];
        let (mut overdue, mut steps) = (BinaryHeap::new(), 0);
        for gap in &self.gaps {
            added[gap.first.0].push(gap);
            overdue.extend(gap.postponement(&times, period));
            // With the largest postponement first, no moment is put off twice for one constraint.
            while let Some((_, moment, earliest)) = overdue.pop() {
                steps += 1;
                deadline.poll(steps)?;
                if earliest.is_after(times[moment.0]) {
                    if moment == gap.first || moment == Moment(0) {
                        return Ok(Err(earliest.minus(times[moment.0])));
                    }
                    times[moment.0] = earliest;
                    overdue.extend(added[moment.0].iter().filter_map(|gap| gap.postponement(&times, period)));
                }
            }
        }
        Ok(Ok(times))
    }

    fn with_step(&self, times: &[Time], period: i128, digits: u32) -> Option<Times> {
        let scale = 10i128.pow(digits);
        let times: Vec<_> = times.iter().map(|time| time.whole * scale + i128::from(time.steps)).collect();
        let holds = |gap: &Gap| {
            times[gap.first.0] - times[gap.second.0] <= gap.limit(period) * scale + i128::from(gap.steps)
        };
        self.gaps.iter().all(holds).then_some(Times { times, digits, unit: self.step * scale })
    }
}
