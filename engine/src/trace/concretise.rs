//! Turns a path of the search into a concrete run.
//!
//! The path is fired again while the tokens of every group are followed by their moments of birth.
//! Each guard and invariant then bounds the time between two moments. Coverings are never steps of
//! a path, and tokens of one group are interchangeable, so these bounds have a solution.

use super::schedule::{Moment, Schedule, Times};
use super::{MAX_TRACE_TOKENS, Step, Token, Trace};
use crate::deadline::{Deadline, Failure};
use crate::marking::Marking;
use crate::net::{PlaceId, TransitionId};
use crate::plan::{Plan, Task};
use crate::successors::{Halt, Move, Origin, Successor, Successors, seeds};
use crate::zone::{Bound, Dbm, Entry};
use crate::{Decimal, Reason, VerifyError};

const TIMEOUT: Halt = Halt::Limit(Reason::Timeout);

/// Tokens that had the age `age` at the moment `birth`.
#[derive(Clone, Copy, Debug)]
struct Cohort {
    birth: Moment,
    age: i64,
    count: u32,
}

/// A run whose times are not yet chosen.
struct Run<'a> {
    plan: &'a Plan<'a>,
    schedule: Schedule,
    /// The tokens of each group of the current marking.
    groups: Vec<Vec<Cohort>>,
    firings: Vec<(TransitionId, Vec<(PlaceId, Cohort)>)>,
    /// Whether time stands still in the current marking.
    stopped: bool,
}

pub(crate) fn concretise<E: Entry>(
    plan: &Plan<'_>,
    path: &[Move],
    deadline: Deadline,
) -> Result<Trace, Failure> {
    let groups = seeds(plan)
        .iter()
        .map(|seed| vec![Cohort { birth: Moment(0), age: seed.age, count: seed.count }])
        .collect();
    let mut run =
        Run { plan, schedule: Schedule::new(plan.unit.step), groups, firings: Vec::new(), stopped: false };
    let mut successors = Successors::<E>::new(plan);
    let mut marking =
        successors.initial(plan, |initial| run.follow(&initial)).or(Err(VerifyError::NoConcreteRun))?;
    for step in path {
        let (mut visited, mut next) = (0, None);
        successors.enter(plan, marking.view());
        successors.narrow_to(step.rule);
        let _ = successors.expand(plan, marking.view(), |successor| {
            visited += 1;
            deadline.poll(visited).or(Err(TIMEOUT))?;
            next =
                successor.filter(|successor| successor.by == *step).map(|successor| run.follow(&successor));
            if next.is_some() { Err(Halt::Found) } else { Ok(()) }
        });
        deadline.check()?;
        marking = next.ok_or(VerifyError::NoConcreteRun)?;
    }
    let end = run.finish(&marking);
    let times = match plan.task {
        Task::Find(goal) if goal.mentions_deadlock => {
            // An extrapolated zone has parts that this path does not reach, so each is tried.
            successors.enter(plan, marking.view());
            let holds = [true, false].map(|deadlock| goal.holds(&successors.counts.tokens, deadlock));
            let poll = || deadline.check().or(Err(TIMEOUT));
            let parts = successors.witnesses(plan, marking.view(), holds, !plan.extrapolates, poll);
            deadline.check()?;
            let solve = |part| run.ending_in(&marking, part, end).solve(end, deadline).transpose();
            parts.iter().flatten().find_map(solve).transpose()?
        }
        _ => run.schedule.clone().solve(end, deadline)?,
    };
    run.trace(&times.ok_or(VerifyError::NoConcreteRun)?, deadline)
}

/// Removes any `count` tokens.
fn take(cohorts: &mut Vec<Cohort>, mut count: u32) -> Vec<Cohort> {
    let mut taken = Vec::new();
    while let Some(last) = cohorts.last_mut().filter(|_| count > 0) {
        let part = count.min(last.count);
        taken.push(Cohort { count: part, ..*last });
        (last.count, count) = (last.count - part, count - part);
        cohorts.pop_if(|last| last.count == 0);
    }
    taken
}

impl Run<'_> {
    /// The moment after the last firing so far.
    fn wait(&mut self) -> Moment {
        let (before, now) = (Moment(self.firings.len()), Moment(self.firings.len() + 1));
        self.schedule.require(before, now, 0, Bound::ZERO);
        if self.stopped {
            self.schedule.require(now, before, 0, Bound::ZERO);
        }
        now
    }

    fn follow<E: Entry>(&mut self, successor: &Successor<'_, E>) -> Marking<E> {
        let now = if successor.rule.is_start() { Moment(0) } else { self.wait() };
        let (mut tokens, mut picked) = (Vec::new(), Vec::new());
        for pick in successor.picks {
            let arc = &successor.rule.takes[pick.take];
            let cohorts = take(&mut self.groups[pick.group], pick.count);
            for &cohort in &cohorts {
                // Ages only grow, so an invariant that holds when a token leaves held all along.
                self.schedule.require(
                    now,
                    cohort.birth,
                    cohort.age,
                    arc.upper.min(self.plan.place(arc.place).invariant),
                );
                self.schedule.require(cohort.birth, now, -cohort.age, arc.lower);
                tokens.push((arc.place, cohort));
            }
            picked.push(cohorts);
        }
        if !successor.rule.is_start() {
            self.firings.push((successor.rule.id, tokens));
        }
        let mut pieces = successor.pieces.iter().peekable();
        let groups = successor.marking.groups.iter().map(|group| {
            let (mut cohorts, mut count) = (Vec::new(), 0);
            while let Some(piece) = pieces.next_if(|_| count < group.count) {
                let mut more = match piece.origin {
                    Origin::Born => vec![Cohort { birth: now, age: 0, count: piece.count }],
                    // A group without clocks is never split, and may be too long to copy at each step.
                    Origin::Stayed(source) if !piece.slot.has_clock() => {
                        std::mem::take(&mut self.groups[source as usize])
                    }
                    Origin::Stayed(source) => take(&mut self.groups[source as usize], piece.count),
                    Origin::Moved(pick) => take(&mut picked[pick as usize], piece.count),
                };
                if more.len() > cohorts.len() {
                    std::mem::swap(&mut more, &mut cohorts);
                }
                cohorts.append(&mut more);
                count += piece.count;
            }
            cohorts
        });
        self.groups = groups.collect();
        self.stopped = successor.outlook.stopped;
        successor.marking.clone()
    }

    /// Adds the moment at which the run ends, and the invariants of the tokens that are left.
    fn finish<E: Entry>(&mut self, marking: &Marking<E>) -> Moment {
        let end = self.wait();
        for (group, cohorts) in marking.groups.iter().zip(&self.groups) {
            for cohort in cohorts {
                self.schedule.require(
                    end,
                    cohort.birth,
                    cohort.age,
                    self.plan.place(group.slot.place()).invariant,
                );
            }
        }
        end
    }

    /// The schedule of the runs whose ages at `end` lie in `part` of the last zone.
    fn ending_in<E: Entry>(&self, marking: &Marking<E>, part: &Dbm, end: Moment) -> Schedule {
        let clocked = marking.groups.iter().zip(&self.groups).filter(|(group, _)| group.slot.has_clock());
        let zero = Cohort { birth: end, age: 0, count: 1 };
        let clocks: Vec<_> = std::iter::once(zero).chain(clocked.map(|(_, cohorts)| cohorts[0])).collect();
        let mut schedule = self.schedule.clone();
        for constraint in part.constraints() {
            let (left, right) = (clocks[constraint.left], clocks[constraint.right]);
            schedule.require(right.birth, left.birth, left.age - right.age, constraint.bound);
        }
        schedule
    }

    fn trace(&self, Times { times, digits }: &Times, deadline: Deadline) -> Result<Trace, Failure> {
        let listed =
            self.firings.iter().flat_map(|(_, tokens)| tokens).map(|(_, cohort)| u64::from(cohort.count));
        if listed.sum::<u64>() > MAX_TRACE_TOKENS {
            return Err(VerifyError::TraceTooLarge.into());
        }
        let decimal = |value: i128| Decimal::new(value.unsigned_abs(), digits + self.plan.unit.digits);
        let unit = i128::from(self.plan.unit.step) * 10i128.pow(*digits);
        let (mut steps, mut written) = (Vec::new(), 0);
        for (index, pair) in times.windows(2).enumerate() {
            deadline.poll(index)?;
            let (before, now) = (pair[0], pair[1]);
            if now > before {
                steps.push(Step::Delay(decimal(now - before)));
            }
            if let Some((transition, cohorts)) = self.firings.get(index) {
                let mut tokens =
                    Vec::with_capacity(cohorts.iter().map(|(_, cohort)| cohort.count as usize).sum());
                for &(place, cohort) in cohorts {
                    let age = decimal(now - times[cohort.birth.0] + i128::from(cohort.age) * unit);
                    for _ in 0..cohort.count {
                        deadline.poll(written)?;
                        tokens.push(Token { place, age });
                        written += 1;
                    }
                }
                steps.push(Step::Fire { transition: *transition, tokens });
            }
        }
        Ok(Trace { steps })
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::Options;
    use crate::net::{Interval, Net};
    use crate::plan::{Analysis, Scope};

    #[test]
    fn a_trace_is_given_up_at_the_deadline() {
        let mut net = Net::builder();
        let pile = net.place("pile").tokens(5000).id();
        net.transition("clear").input(pile, Interval::ANY, 5000);
        let net = net.build().unwrap();
        let never = Deadline::default();
        let options = Options::default();
        let plan = Plan::new(&Analysis::new(&net, Task::Placements, &options, never).unwrap(), Scope::Exact);
        let trace = |deadline| concretise::<i8>(plan.as_ref().unwrap(), &[Move::default()], deadline);
        assert!(trace(never).is_ok());
        assert!(matches!(trace(Deadline::after(Some(Duration::ZERO))), Err(Failure::Expired)));
    }
}
