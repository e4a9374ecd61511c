//! A run whose times are not yet chosen.
//!
//! The tokens of every group are followed by their moments of birth. Each guard and invariant then
//! bounds the time between two moments.

use std::cmp::Ordering;

use super::schedule::{Moment, Schedule, Times};
use super::{MAX_TRACE_TOKENS, Step, Token};
use crate::deadline::{Deadline, Failure};
use crate::marking::{Group, Marking, Recolourer};
use crate::net::{PlaceId, TransitionId};
use crate::plan::{Plan, Shade, Symmetry};
use crate::successors::{Origin, Successor, seeds, side_bounds, side_of};
use crate::zone::{Bound, Column, Dbm, Entry, Row};
use crate::{Decimal, VerifyError};

/// Tokens that had the age `age` at the moment `birth`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cohort {
    pub birth: Moment,
    pub age: i64,
    pub count: u32,
}

/// A transition with the tokens that it takes.
type Fired = (TransitionId, Vec<(PlaceId, Cohort)>);

#[derive(Clone)]
pub(super) struct Run<'a> {
    pub plan: &'a Plan<'a>,
    pub schedule: Schedule,
    /// The tokens of each group of the current marking.
    groups: Vec<Vec<Cohort>>,
    /// What happens at each moment after the first.
    events: Vec<Option<Fired>>,
    /// Whether time stands still in the current marking.
    stopped: bool,
    /// What each shade of the current marking is in the run itself, as the search has permuted them.
    shades: Vec<Shade>,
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

impl<'a> Run<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        let seeds = seeds(plan).into_iter();
        let groups = seeds.map(|seed| vec![Cohort { birth: Moment(0), age: seed.age, count: seed.count }]);
        let schedule = Schedule::new(plan.unit.step);
        let shades = plan.symmetry.as_deref().map(Symmetry::identity).unwrap_or_default();
        Self { plan, schedule, groups: groups.collect(), events: Vec::new(), stopped: false, shades }
    }

    /// What a place of the current marking is in the run itself.
    pub fn place(&self, place: PlaceId) -> PlaceId {
        self.plan
            .symmetry
            .as_ref()
            .map_or(place, |symmetry| symmetry.place(place, &self.shades, &mut Vec::new()))
    }

    /// Permutes the colours of the current `marking` as the search did.
    pub fn recolour<E: Entry>(&mut self, marking: Marking<E>, recolourer: &mut Recolourer<E>) -> Marking<E> {
        if recolourer.apply(self.plan, marking.view()).is_none() {
            return marking;
        }
        self.groups = recolourer
            .order
            .iter()
            .map(|&(_, from)| std::mem::take(&mut self.groups[from as usize]))
            .collect();
        recolourer
            .images
            .iter()
            .zip(self.shades.clone())
            .for_each(|(&image, shade)| self.shades[image] = shade);
        recolourer.result.clone()
    }

    pub fn now(&self) -> Moment {
        Moment(self.events.len())
    }

    /// The transitions that fire after `start`.
    pub fn fired_since(&self, start: Moment) -> impl Iterator<Item = TransitionId> {
        self.events[start.0..].iter().flatten().map(|&(transition, _)| transition)
    }

    /// The tokens of the current marking, which has these `groups`.
    pub fn tokens(&self, groups: &[Group]) -> impl Iterator<Item = (PlaceId, Cohort)> {
        let places = groups.iter().map(|group| group.slot.place()).zip(&self.groups);
        places.flat_map(|(place, cohorts)| cohorts.iter().map(move |&cohort| (place, cohort)))
    }

    /// Adds the next moment.
    fn wait(&mut self) -> Moment {
        let before = self.now();
        self.events.push(None);
        self.schedule.require(before, self.now(), 0, Bound::ZERO);
        if self.stopped {
            self.schedule.require(self.now(), before, 0, Bound::ZERO);
        }
        self.now()
    }

    /// Bounds `0 - age` and `age` of a cohort now.
    fn require(&mut self, cohort: Cohort, [lower, upper]: [Bound; 2]) {
        self.schedule.require(self.now(), cohort.birth, cohort.age, upper);
        self.schedule.require(cohort.birth, self.now(), -cohort.age, lower);
    }

    /// Requires the ages now to lie in the cell of the current `marking`. Times between two such moments do too.
    fn keep_to_cell<E: Entry>(&mut self, marking: &Marking<E>) {
        let (plan, zone) = (self.plan, marking.zone.view());
        for (index, group) in marking.groups.iter().enumerate().filter(|_| plan.walks_cells) {
            let clock =
                group.row.zip(group.column).map(|(y, x)| [zone.get(Row::ZERO, x), zone.get(y, Column::ZERO)]);
            for &age in plan.atoms.thresholds(group.slot.place()) {
                let side = clock.and_then(|bounds| side_of(bounds, age)).unwrap_or(Ordering::Greater);
                (0..self.groups[index].len())
                    .for_each(|at| self.require(self.groups[index][at], side_bounds(age, side)));
            }
        }
    }

    /// Takes the step from `source` to `successor`.
    pub fn follow<E: Entry>(&mut self, source: &Marking<E>, successor: &Successor<'_, E>) -> Marking<E> {
        let rule = successor.rule;
        let now = if rule.is_start() { Moment(0) } else { self.wait() };
        if rule.is_transition() {
            self.keep_to_cell(source);
        }
        let (mut tokens, mut picked) = (Vec::new(), Vec::new());
        for pick in successor.picks {
            let arc = &rule.takes[pick.take];
            let cohorts = take(&mut self.groups[pick.group], pick.count);
            for &cohort in &cohorts {
                // Ages only grow, so an invariant that holds when a token leaves held all along.
                self.require(cohort, [arc.lower, arc.upper.min(self.plan.place(arc.place).invariant)]);
                tokens.extend((arc.place != self.plan.watch()).then(|| (self.place(arc.place), cohort)));
            }
            picked.push(cohorts);
        }
        if rule.is_transition() {
            let id = self
                .plan
                .symmetry
                .as_ref()
                .map_or(rule.id, |symmetry| symmetry.transition(rule.id, &self.shades));
            self.events[now.0 - 1] = Some((id, tokens));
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
        self.keep_to_cell(successor.marking);
        successor.marking.clone()
    }

    /// Adds the moment at which the run ends, and the invariants of the tokens that are left.
    pub fn finish<E: Entry>(&mut self, marking: &Marking<E>) {
        self.wait();
        self.keep_to_cell(marking);
        for (place, cohort) in Vec::from_iter(self.tokens(&marking.groups)) {
            self.require(cohort, [Bound::INFINITY, self.plan.place(place).invariant]);
        }
    }

    /// The schedule of the runs whose ages now lie in `part` of the last zone.
    pub fn ending_in<E: Entry>(&self, marking: &Marking<E>, part: &Dbm) -> Schedule {
        let clocked = marking.groups.iter().zip(&self.groups).filter(|(group, _)| group.slot.has_clock());
        let zero = Cohort { birth: self.now(), age: 0, count: 1 };
        let clocks: Vec<_> = std::iter::once(zero).chain(clocked.map(|(_, cohorts)| cohorts[0])).collect();
        let mut schedule = self.schedule.clone();
        for constraint in part.constraints() {
            let (left, right) = (clocks[constraint.left], clocks[constraint.right]);
            schedule.require(right.birth, left.birth, left.age - right.age, constraint.bound);
        }
        schedule
    }

    /// The age of `cohort` at `moment`, in the units of `times`.
    pub fn age(&self, cohort: Cohort, moment: Moment, times: &Times) -> i128 {
        times.times[moment.0] - times.times[cohort.birth.0] + times.units(cohort.age)
    }

    /// Appends the steps that lie after `start` and up to `end`.
    pub fn write(
        &self,
        times: &Times,
        [start, end]: [Moment; 2],
        steps: &mut Vec<Step>,
        deadline: Deadline,
    ) -> Result<(), Failure> {
        let taken = self.events[..end.0].iter().flatten().flat_map(|(_, tokens)| tokens);
        if taken.map(|(_, cohort)| u64::from(cohort.count)).sum::<u64>() > MAX_TRACE_TOKENS {
            return Err(VerifyError::TraceTooLarge.into());
        }
        let decimal = |value: i128| Decimal::new(value.unsigned_abs(), times.digits + self.plan.unit.digits);
        let (mut before, mut written) = (times.times[start.0], 0);
        for moment in start.0 + 1..=end.0 {
            deadline.poll(moment)?;
            let (now, event) = (times.times[moment], &self.events[moment - 1]);
            if now > before && (event.is_some() || moment == end.0) {
                steps.push(Step::Delay(decimal(now - before)));
                before = now;
            }
            let Some((transition, cohorts)) = event else { continue };
            let mut tokens =
                Vec::with_capacity(cohorts.iter().map(|(_, cohort)| cohort.count as usize).sum());
            for &(place, cohort) in cohorts {
                let age = decimal(self.age(cohort, Moment(moment), times));
                for _ in 0..cohort.count {
                    deadline.poll(written)?;
                    tokens.push(Token { place, age });
                    written += 1;
                }
            }
            steps.push(Step::Fire { transition: *transition, tokens });
        }
        Ok(())
    }
}
