//! How many tokens each place can hold, also in a net that makes tokens without end.
//!
//! It asks whether some place can hold more than has been seen, for any k. A proof that none can gives
//! their bounds. A witness raises what has been seen, and may hold a [`Pump`].

mod pump;

pub use pump::Pump;

use crate::deadline::{Deadline, Failure};
use crate::net::{Net, PlaceId, TransitionId};
use crate::plan::{Analysis, Plan, Scope, Task};
use crate::query::{Comparison, Goal, Predicate, Quantifier, Query};
use crate::schedule::{MILLISECOND, settle};
use crate::{Options, Reason, Reduction, Step, Survey, TokenBound, Trace, VerifyError};

/// The work of a first survey, which is enough for most bounded nets.
const GLANCE: u64 = 20 * MILLISECOND;
/// The work of one question, of all until the first pump, and of all.
const QUESTION: u64 = 500 * MILLISECOND;
const FIRST_PUMP: u64 = 100 * MILLISECOND;
const ALL_QUESTIONS: u64 = 3000 * MILLISECOND;
/// That of the questions about transitions.
const TRANSITIONS: u64 = 500 * MILLISECOND;
/// A place that grows beyond this many tokens without a pump is asked about last,
const FEW: u32 = 8;
/// and no more once its witnesses have this many steps.
const LONG_RUN: usize = 1000;

/// The result of [`bounds`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bounds {
    /// What has been seen. Its reason is [`Reason::BoundExceeded`] if there is a pump.
    pub survey: Survey,
    /// For each place, whether it is proved to hold no more than has been seen.
    pub is_exact: Vec<bool>,
    /// Runs that show places to be unbounded.
    pub pumps: Vec<Pump>,
    /// The transitions that are proved never to be enabled.
    pub dead: Vec<TransitionId>,
}

/// As [`survey`](crate::survey), but unless k is fixed it goes on where the net passes k: it shows
/// places to be unbounded, and proves the bounds of others, as far as some seconds' work allows.
pub fn bounds(net: &Net, options: &Options) -> Result<Bounds, VerifyError> {
    let deadline = Deadline::after(options.timeout);
    // That reduction skips transitions, which would then pass for dead.
    let mut thorough = options.clone();
    thorough.disabled.push(Reduction::DeadTokens);
    let survey =
        |work| settle(net, Task::Maxima, &thorough, deadline, work).map(|settled| settled.into_survey().0);
    let is_fixed = matches!(options.k, TokenBound::Fixed(_));
    let mut inquiry = Inquiry::new(net, options, deadline, survey(if is_fixed { u64::MAX } else { GLANCE })?);
    if is_fixed || !matches!(inquiry.found.survey.reason, Some(Reason::BoundExceeded | Reason::Undecided)) {
        return Ok(inquiry.conclude());
    }
    inquiry.ask_while(FIRST_PUMP, |found| found.pumps.is_empty())?;
    if inquiry.found.pumps.is_empty() && inquiry.found.survey.reason == Some(Reason::Undecided) {
        inquiry.take_over(survey(u64::MAX)?);
    }
    if !inquiry.found.pumps.is_empty() || inquiry.found.survey.reason == Some(Reason::BoundExceeded) {
        inquiry.ask_while(ALL_QUESTIONS, |_| true)?;
        inquiry.ask_about_transitions()?;
    }
    Ok(inquiry.conclude())
}

struct Inquiry<'a> {
    net: &'a Net,
    options: Options,
    deadline: Deadline,
    found: Bounds,
    /// Places that are asked about together, and whether the question leaves them room to grow.
    open: Vec<(Vec<PlaceId>, bool)>,
    work: u64,
}

impl<'a> Inquiry<'a> {
    fn new(net: &'a Net, options: &Options, deadline: Deadline, survey: Survey) -> Self {
        let places = net.places().len();
        Self {
            net,
            options: Options { k: TokenBound::Any, trace: true, ..options.clone() },
            deadline,
            found: Bounds { survey, is_exact: vec![false; places], pumps: Vec::new(), dead: Vec::new() },
            open: vec![((0..places).map(PlaceId::new).collect(), true)],
            work: 0,
        }
    }

    fn take_over(&mut self, mut survey: Survey) {
        let seen = &self.found.survey;
        survey
            .place_maxima
            .iter_mut()
            .zip(&seen.place_maxima)
            .for_each(|(most, &seen)| *most = seen.max(*most));
        survey.statistics.max_tokens = survey.statistics.max_tokens.max(seen.statistics.max_tokens);
        self.found.survey = survey;
    }

    fn conclude(mut self) -> Bounds {
        let survey = &mut self.found.survey;
        if !self.found.pumps.is_empty() {
            (survey.reason, survey.statistics.bound_exceeded) = (Some(Reason::BoundExceeded), true);
        } else if survey.reason.is_none() {
            self.found.is_exact.fill(true);
            self.found.dead = self.unfired();
        }
        self.found
    }

    fn unfired(&self) -> Vec<TransitionId> {
        let firings = &self.found.survey.statistics.firings;
        (0..firings.len()).filter(|&index| firings[index] == 0).map(TransitionId::new).collect()
    }

    /// Asks for any k whether those that have not fired can: all together, and then by halves.
    fn ask_about_transitions(&mut self) -> Result<(), VerifyError> {
        let (options, mut open, mut work) =
            (Options { trace: false, ..self.options.clone() }, vec![self.unfired()], 0);
        while let Some(mut transitions) = open.pop().filter(|it| !it.is_empty() && work < TRANSITIONS) {
            let query = Query::new(
                Quantifier::EF,
                Predicate::Or(transitions.iter().copied().map(Predicate::Fireable).collect()),
            );
            let settled =
                settle(self.net, Task::Find(Goal::new(&query)), &options, self.deadline, TRANSITIONS / 10)?;
            work += settled.work + MILLISECOND;
            match settled.reason {
                Some(Reason::Timeout | Reason::Cancelled) => break,
                None if !settled.has_witness => self.found.dead.extend(transitions),
                _ if transitions.len() > 1 => {
                    open.extend([transitions.split_off(transitions.len() / 2), transitions])
                }
                _ => {}
            }
        }
        self.found.dead.sort_unstable();
        Ok(())
    }

    fn ask_while(&mut self, work: u64, goes_on: fn(&Bounds) -> bool) -> Result<(), VerifyError> {
        while self.work < work && goes_on(&self.found) && self.deadline.check().is_ok() {
            let Some((places, has_room)) = self.open.pop() else { break };
            if !places.is_empty()
                && self.ask(places, has_room, QUESTION.min(work - self.work))? == Some(Reason::Cancelled)
            {
                self.found.survey.reason = Some(Reason::Cancelled);
                self.open.clear();
            }
        }
        Ok(())
    }

    /// Asks whether one of `places` can hold more than has been seen. With room that is far more, so
    /// that a witness has to go round its pump. Returns why there is no answer, if there is none.
    fn ask(
        &mut self,
        mut places: Vec<PlaceId>,
        has_room: bool,
        work: u64,
    ) -> Result<Option<Reason>, VerifyError> {
        let holds_more = |&place: &PlaceId| {
            let seen = i64::from(self.found.survey.place_maxima[place.index()]);
            Predicate::tokens(place, Comparison::Gt, if has_room { seen + seen / 2 + 3 } else { seen })
        };
        let query = Query::new(Quantifier::EF, Predicate::Or(places.iter().map(holds_more).collect()));
        let settled =
            match settle(self.net, Task::Find(Goal::new(&query)), &self.options, self.deadline, work) {
                Err(VerifyError::TraceTooLarge) => return Ok(Some(Reason::Memory)),
                settled => settled?,
            };
        self.work += settled.work + MILLISECOND;
        match (settled.trace, settled.reason) {
            (Some(trace), _) => {
                let before = self.found.survey.place_maxima.clone();
                self.learn_from(&trace, &places)?;
                places.retain(|place| self.found.pumps.iter().all(|pump| !pump.places.contains(place)));
                // A place that has grown may do so again and again, so it must not hold up the others.
                let seen = &self.found.survey.place_maxima;
                let (grown, others) =
                    places.iter().partition(|place| seen[place.index()] > before[place.index()].max(FEW));
                self.open.push((others, true));
                if trace.steps.len() < LONG_RUN {
                    self.open.insert(0, (grown, true));
                }
            }
            (None, None) if has_room => self.open.push((places, false)),
            (None, None) => places.iter().for_each(|place| self.found.is_exact[place.index()] = true),
            // One place that is hard to decide should not keep the others open.
            (None, Some(_)) if places.len() > 1 => {
                let halves = [places.split_off(places.len() / 2), places];
                self.open.splice(..0, halves.map(|half| (half, has_room)));
            }
            (None, Some(_)) => {}
        }
        Ok(settled.reason)
    }

    fn learn_from(&mut self, trace: &Trace, wanted: &[PlaceId]) -> Result<(), VerifyError> {
        let mut tokens: Vec<_> = self.net.places().iter().map(|place| i64::from(place.tokens)).collect();
        let (mut total, survey) = (i64::from(self.net.initial_tokens()), &mut self.found.survey);
        for (place, change) in trace.steps.iter().flat_map(|step| pump::changes(self.net, step)) {
            tokens[place.index()] += change;
            total += change;
            let most = &mut survey.place_maxima[place.index()];
            *most = (*most).max(tokens[place.index()] as u32);
            survey.statistics.max_tokens = survey.statistics.max_tokens.max(total as u32);
            survey.statistics.k = survey.statistics.k.max(total as u32);
        }
        for step in &trace.steps {
            if let Step::Fire { transition, .. } = step {
                survey.statistics.firings[transition.index()] += 1;
            }
        }
        // This task leaves out no transition, so the plan's constants hold for every run.
        match Analysis::new(self.net, Task::Placements, &self.options, self.deadline)
            .and_then(|analysis| Ok(Plan::new(&analysis, Scope::Exact)?))
        {
            Ok(plan) => self.found.pumps.extend(pump::pumps(&plan, trace, wanted)),
            Err(Failure::Error(error)) => return Err(error),
            Err(Failure::Expired) => {}
        }
        Ok(())
    }
}
