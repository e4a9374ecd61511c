//! Checks a trace step by step in exact arithmetic.

mod closing;
mod description;
mod error;
mod marking;
mod time;
mod witness;

use std::collections::BTreeMap;
use std::iter::repeat_n;

use tapn_engine::net::{InputArc, Net, PlaceId, Transition};
use tapn_engine::query::Query;
use tapn_engine::{Decimal, Ending, Step, Token, Trace};

use closing::Closing;
pub use description::describe;
pub use error::{ReplayCause, ReplayError, WitnessError};
use marking::{Marking, arcs_by_place, share_out};
use time::{Moment, Time, accepted_ages};
pub use witness::check_witness;

use super::predicate::is_witness;

/// Where a valid trace ends.
#[derive(Clone, Debug)]
pub struct Replay {
    placement: Vec<u32>,
    max_tokens: u32,
    deadlock: bool,
    duration: Time,
    filled: Vec<PlaceId>,
}

impl Replay {
    /// The places in which each round of a loop leaves tokens that nothing can use. If there are any, the
    /// later rounds pass every k.
    pub fn filled(&self) -> &[PlaceId] {
        &self.filled
    }

    /// The most tokens in any marking of the run.
    pub fn max_tokens(&self) -> u32 {
        self.max_tokens
    }

    /// The places that are marked at the end, in the net's order, with their token counts.
    pub fn marking(&self) -> Vec<(PlaceId, u32)> {
        let places = self.placement.iter().enumerate();
        places
            .filter(|&(_, &tokens)| tokens > 0)
            .map(|(index, &tokens)| (PlaceId::new(index), tokens))
            .collect()
    }

    /// The sum of the delays, if a [`Decimal`] can hold it.
    pub fn duration(&self) -> Option<Decimal> {
        self.duration.to_string().parse().ok()
    }

    /// Whether the last marking satisfies p, for `EF p`, or breaks it, for `AG p`. A query over
    /// another net's places, or whose arithmetic leaves 128 bits, has no witness. Nor has one that takes more
    /// than the last counts and `deadlock` to judge: [`check_witness`] takes every query.
    pub fn witnesses(&self, query: &Query) -> bool {
        is_witness(query, &self.placement, self.deadlock) == Some(true)
    }
}

/// Runs `trace` from the initial marking of `net`, and checks that its ending can go on for ever.
///
/// A firing may list its tokens in any order. Where several arcs leave one place they take that
/// place's tokens as listed, if those fit; otherwise younger tokens go to the arcs that close first.
pub fn replay(net: &Net, trace: &Trace) -> Result<Replay, ReplayError> {
    let run = Run::along(net, trace, None, |_, _, _| Ok::<_, ReplayError>(()))?;
    Ok(run.conclude())
}

type Checked<T> = Result<T, Box<ReplayCause>>;

/// A token that a firing lists.
#[derive(Clone, Copy)]
struct Taken {
    written: Decimal,
    age: Moment,
    birth: Time,
}

struct Run<'a> {
    marking: Marking<'a>,
    tokens: u32,
    urgent: Vec<&'a Transition>,
    with_invariant: Vec<PlaceId>,
    max_tokens: u32,
    /// How its loop closes, if it has one.
    closing: Option<Closing>,
}

impl<'a> Run<'a> {
    fn new(net: &'a Net) -> Self {
        let places = (0..net.places().len()).map(PlaceId::new);
        Self {
            marking: Marking::initial(net),
            tokens: net.initial_tokens(),
            urgent: net.transitions().iter().filter(|transition| transition.urgent).collect(),
            with_invariant: places.filter(|&place| net.place(place).invariant.is_some()).collect(),
            max_tokens: net.initial_tokens(),
            closing: None,
        }
    }

    /// Takes the steps of `trace`. A loop must also close for all that `query` reads.
    /// `observe` gets each marking, the number of the step that led to it, and the time before that step.
    fn along<E: From<ReplayError>>(
        net: &'a Net,
        trace: &Trace,
        query: Option<&Query>,
        mut observe: impl FnMut(&Marking<'a>, usize, Time) -> Result<(), E>,
    ) -> Result<Self, E> {
        let (mut run, mut before_loop) = (Run::new(net), None);
        observe(&run.marking, 0, run.marking.now)?;
        for (index, step) in trace.steps.iter().enumerate() {
            if trace.ending == Ending::Loop(index) {
                before_loop = Some((run.marking.clone(), &trace.steps[index..]));
            }
            let before = run.marking.now;
            match step {
                Step::Delay(delay) => run.delay(*delay),
                Step::Fire { transition, tokens } => match net.transitions().get(transition.index()) {
                    Some(transition) => run.fire(transition, tokens),
                    None => Err(ReplayCause::UnknownNode.into()),
                },
            }
            .map_err(|cause| ReplayError { step: index + 1, cause })?;
            run.max_tokens = run.max_tokens.max(run.tokens);
            observe(&run.marking, index + 1, before)?;
        }
        match (trace.ending, before_loop) {
            (Ending::Forever, _) => run.wait_for_ever(),
            (_, Some((start, steps))) => {
                Closing::of([&start, &run.marking], steps, query).map(|it| run.closing = Some(it))
            }
            (Ending::Loop(_), None) => Err(ReplayCause::EmptyLoop.into()),
            _ => Ok(()),
        }
        .map_err(|cause| ReplayError { step: trace.steps.len() + 1, cause })?;
        Ok(run)
    }

    fn conclude(self) -> Replay {
        let now = Moment::at(self.marking.now);
        let (deadlock, duration) = (self.marking.is_deadlock_at(now), now.since(marking::start()).time);
        let filled = self.closing.map(|closing| closing.filled).unwrap_or_default();
        Replay { deadlock, duration, filled, placement: self.marking.placement, max_tokens: self.max_tokens }
    }

    fn refuse_urgency(&self) -> Checked<()> {
        match self.urgent.iter().find(|urgent| self.marking.enables(urgent, Moment::at(self.marking.now))) {
            Some(urgent) => Err(ReplayCause::Urgent { transition: urgent.name.clone() }.into()),
            None => Ok(()),
        }
    }

    fn wait_for_ever(&self) -> Checked<()> {
        self.refuse_urgency()?;
        let place = self.marking.deadline().map(|(_, place)| self.marking.net.place(place));
        match place.and_then(|place| Some((place.name.clone(), place.invariant?))) {
            Some((place, invariant)) => Err(ReplayCause::BoundedWait { place, invariant }.into()),
            None => Ok(()),
        }
    }

    fn name(&self, place: PlaceId) -> String {
        self.marking.net.place(place).name.clone()
    }

    fn delay(&mut self, delay: Decimal) -> Checked<()> {
        let now = self.marking.now;
        let end = Time::exactly(delay).and_then(|delay| now.checked_add(delay));
        // Leaves room for the deadlock test, which looks ahead by up to one constant.
        let end = end.filter(|end| end.checked_add(u32::MAX.into()).is_some());
        let end = end.ok_or(ReplayCause::OutOfRange(delay))?;
        if end > now {
            self.refuse_urgency()?;
        }
        for &place in &self.with_invariant {
            if let Some(age) = self.marking.overdue(place, Moment::at(end))
                && let Some(invariant) = self.marking.net.place(place).invariant
            {
                return Err(ReplayCause::Invariant {
                    place: self.name(place),
                    age: age.to_string(),
                    invariant,
                }
                .into());
            }
        }
        self.marking.now = end;
        Ok(())
    }

    fn fire(&mut self, transition: &Transition, tokens: &[Token]) -> Checked<()> {
        if let Some((place, tokens)) = self.marking.inhibitor_of(transition) {
            let place = place.to_owned();
            return Err(ReplayCause::Inhibited { transition: transition.name.clone(), place, tokens }.into());
        }
        let mut arcs = arcs_by_place(transition);
        let mut taken = BTreeMap::<_, Vec<_>>::new();
        for &token in tokens {
            taken.entry(token.place).or_default().push(self.take(transition, token)?);
            arcs.entry(token.place).or_default();
        }
        let mut arrivals = Vec::new();
        for (place, arcs) in arcs {
            let mut taken = taken.remove(&place).unwrap_or_default();
            let takers = self.assign(transition, place, &arcs, &mut taken)?;
            let moves = takers.iter().zip(&taken);
            arrivals.extend(moves.filter_map(|(arc, token)| Some((arc.target?, token.birth, 1))));
        }
        arrivals.extend(transition.outputs.iter().map(|arc| (arc.place, self.marking.now, arc.weight)));
        for (place, birth, count) in arrivals {
            self.tokens = self.tokens.checked_add(count).ok_or(ReplayCause::TooManyTokens)?;
            self.marking.add(place, birth, count);
        }
        Ok(())
    }

    fn take(&mut self, transition: &Transition, Token { place, age: written }: Token) -> Checked<Taken> {
        if place.index() >= self.marking.placement.len() {
            return Err(ReplayCause::UnknownNode.into());
        }
        let age = Time::exactly(written).ok_or(ReplayCause::OutOfRange(written))?;
        let Some(birth) = self.marking.now.checked_sub(age).filter(|&birth| self.marking.take(place, birth))
        else {
            let (transition, place) = (transition.name.clone(), self.name(place));
            return Err(ReplayCause::MissingToken { transition, place, age: written }.into());
        };
        self.tokens -= 1;
        Ok(Taken { written, age: Moment::at(age), birth })
    }

    /// The arc that takes each token of `taken`, which may be reordered.
    fn assign<'t>(
        &self,
        transition: &Transition,
        place: PlaceId,
        arcs: &[&'t InputArc],
        taken: &mut [Taken],
    ) -> Checked<Vec<&'t InputArc>> {
        let net = self.marking.net;
        let names = || (transition.name.clone(), self.name(place));
        let needed = arcs.iter().map(|arc| u64::from(arc.weight)).sum();
        if needed != taken.len() as u64 {
            let (transition, place) = names();
            return Err(ReplayCause::TokenCount { transition, place, needed, listed: taken.len() }.into());
        }
        let as_listed: Vec<_> = arcs.iter().flat_map(|&arc| repeat_n(arc, arc.weight as usize)).collect();
        let misfit =
            as_listed.iter().zip(&*taken).find(|(arc, token)| !accepted_ages(net, arc).contains(&token.age));
        let Some((arc, &token)) = misfit else { return Ok(as_listed) };
        if arcs.len() == 1 {
            return Err(self.explain_misfit(transition, arc, token).into());
        }
        taken.sort_by_key(|token| token.age);
        let Some(shares) = share_out(net, arcs, taken.iter().map(|token| (token.age, 1))) else {
            let (transition, place) = names();
            return Err(ReplayCause::NoAssignment { transition, place }.into());
        };
        Ok(shares.into_iter().map(|(arc, _)| arc).collect())
    }

    fn explain_misfit(&self, transition: &Transition, arc: &InputArc, token: Taken) -> ReplayCause {
        let (transition, age) = (transition.name.clone(), token.written);
        if let Some(target) = arc.target
            && let Some(invariant) = self.marking.net.place(target).invariant
            && token.age >= Moment::past(Some(invariant))
        {
            return ReplayCause::TargetInvariant { transition, place: self.name(target), age, invariant };
        }
        ReplayCause::Guard { transition, place: self.name(arc.place), age, guard: arc.guard }
    }
}
