//! Turns a path of the search into a concrete run.
//!
//! The path is fired again as a [`Run`]. Coverings are never steps of a path, and tokens of one group are
//! interchangeable, so the bounds on its times have a solution.

use super::run::Run;
use super::schedule::{Moment, Times};
use super::{Ending, Trace, rounds};
use crate::deadline::{Deadline, Failure};
use crate::marking::{Marking, Recolourer};
use crate::plan::{Plan, Task};
use crate::successors::{Halt, Holds, Move, Successors};
use crate::zone::Entry;
use crate::{Reason, VerifyError};

const TIMEOUT: Halt = Halt::Limit(Reason::Timeout);

/// What makes a path a witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Close {
    /// The goal holds in its last marking.
    Goal,
    /// Time can pass for ever there.
    Forever,
    /// That holds a deadlock.
    Deadlock,
    /// That covers the marking after so many moves, and has its shape.
    Loop(usize),
}

/// A run, and the marking that it has come to.
pub(super) struct Walk<'a, E> {
    pub run: Run<'a>,
    pub marking: Marking<E>,
    pub deadline: Deadline,
    successors: Successors<E>,
    recolourer: Recolourer<E>,
}

impl<'a, E: Entry> Walk<'a, E> {
    fn new(plan: &'a Plan<'a>, deadline: Deadline) -> Result<Self, Failure> {
        let (mut run, mut successors) = (Run::new(plan), Successors::new(plan));
        let marking = successors.initial(plan, |initial| run.follow(&Marking::default(), &initial));
        let mut recolourer = Recolourer::new(plan);
        let marking = run.recolour(marking.or(Err(VerifyError::NoConcreteRun))?, &mut recolourer);
        Ok(Self { run, marking, deadline, successors, recolourer })
    }

    pub fn follow(&mut self, path: &[Move]) -> Result<(), Failure> {
        let Self { run, marking, deadline, successors, recolourer } = self;
        for step in path {
            let (mut visited, mut next, plan) = (0, None, run.plan);
            successors.enter(plan, marking.view());
            successors.narrow_to(step.rule);
            let _ = successors.expand(plan, marking.view(), |successor| {
                visited += 1;
                deadline.poll(visited).or(Err(TIMEOUT))?;
                next = successor.filter(|it| it.by == *step).map(|successor| run.follow(marking, &successor));
                if next.is_some() { Err(Halt::Found) } else { Ok(()) }
            });
            deadline.check()?;
            *marking = run.recolour(next.ok_or(VerifyError::NoConcreteRun)?, recolourer);
        }
        Ok(())
    }

    /// The times of a run that ends as `close` says, and as early as it can.
    fn solve(&mut self, close: Close) -> Result<Times, Failure> {
        let Self { run, marking, deadline, successors, .. } = self;
        let (plan, deadline, is_fastest) = (run.plan, *deadline, matches!(run.plan.task, Task::Earliest(_)));
        run.finish(marking);
        successors.enter(plan, marking.view());
        let poll = &mut || deadline.check().or(Err(TIMEOUT));
        // An extrapolated zone has parts that this path does not reach, so each is tried.
        let parts = match (close, plan.task.goal()) {
            (Close::Deadlock, _) => {
                Some(successors.by_deadlock(plan, marking.view(), Holds::IF_DEAD, true, poll))
            }
            (Close::Goal, Some(goal)) if goal.reads_ages => Some(successors.witnesses(
                plan,
                marking.view(),
                goal,
                !plan.extrapolates && !is_fastest,
                poll,
            )),
            _ => None,
        };
        deadline.check()?;
        let times = match parts {
            None => run.schedule.clone().solve(run.now(), is_fastest, deadline)?,
            Some(parts) => {
                let mut parts = parts.unwrap_or_default();
                if is_fastest {
                    let watch = marking.zone.view().columns - 1;
                    parts.sort_by_key(|part| std::cmp::Reverse(part.get(0, watch)));
                }
                let solve =
                    |part| run.ending_in(marking, part).solve(run.now(), is_fastest, deadline).transpose();
                parts.iter().find_map(solve).transpose()?
            }
        };
        Ok(times.ok_or(VerifyError::NoConcreteRun)?)
    }

    /// Lets a run that is in a deadlock wait up to a closed invariant, or for ever.
    fn wait_out(&self, times: &mut Times) -> Ending {
        let (run, end) = (&self.run, self.run.now());
        let limits = run.tokens(&self.marking.groups).filter_map(|(place, cohort)| {
            let invariant = Some(run.plan.place(place).invariant).filter(|bound| bound.is_finite())?;
            Some((times.units(invariant.constant()) - run.age(cohort, end, times), !invariant.is_strict()))
        });
        let Some((left, is_reached)) = limits.min() else { return Ending::Forever };
        times.times[end.0] += if is_reached { left } else { 0 };
        Ending::Stop
    }
}

pub(crate) fn concretise<E: Entry>(
    plan: &Plan<'_>,
    path: &[Move],
    close: Close,
    deadline: Deadline,
) -> Result<Trace, Failure> {
    let mut walk = Walk::<E>::new(plan, deadline)?;
    if let Close::Loop(start) = close {
        walk.follow(&path[..start])?;
        return rounds::close(walk, &path[start..]);
    }
    walk.follow(path)?;
    let mut times = walk.solve(close)?;
    let ending = if close == Close::Goal { Ending::Stop } else { walk.wait_out(&mut times) };
    let mut steps = Vec::new();
    walk.run.write(&times, [Moment(0), walk.run.now()], &mut steps, deadline)?;
    Ok(Trace { steps, ending })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::Options;
    use crate::net::{Interval, Net};
    use crate::plan::{Analysis, Scope, Task};

    #[test]
    fn a_trace_is_given_up_at_the_deadline() {
        let mut net = Net::builder();
        let pile = net.place("pile").tokens(5000).id();
        net.transition("clear").input(pile, Interval::ANY, 5000);
        let net = net.build().unwrap();
        let never = Deadline::default();
        let options = Options::default();
        let plan = Plan::new(&Analysis::new(&net, Task::Placements, &options, never).unwrap(), Scope::Exact);
        let trace =
            |deadline| concretise::<i8>(plan.as_ref().unwrap(), &[Move::default()], Close::Goal, deadline);
        assert!(trace(never).is_ok());
        assert!(matches!(trace(Deadline::after(Some(Duration::ZERO))), Err(Failure::Expired)));
    }
}
