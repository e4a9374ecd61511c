//! Finds a stretch of a run that can be repeated for ever, and leaves more tokens each time.
//!
//! A stretch can follow itself, with the same delays, if the tokens that it leaves include those that
//! it took from before, at ages that no guard tells apart, and if its surplus hinders nothing.

use std::collections::{BTreeMap, BTreeSet};

use crate::net::{Net, PlaceId, Transition};
use crate::plan::Plan;
use crate::{Decimal, Step, Token, Trace};

/// A stretch starts among this many steps at either end of a run, and has no more itself.
const WINDOW: usize = 150;
/// How many stretches with one start have their ages compared.
const COMPARISONS: usize = 16;

/// A run whose end can be repeated for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pump {
    /// From the initial marking to the end of the first round.
    pub trace: Trace,
    /// The position of the step at which each round starts.
    pub start: usize,
    /// The places that gain tokens in each round.
    pub places: Vec<PlaceId>,
}

/// Tokens by place and time of birth, or by place and class of age.
type Tokens = BTreeMap<(PlaceId, i128), u64>;

/// Some steps in a row. Its time starts at 0, and is counted in units of `10^-digits`.
struct Stretch<'a> {
    plan: &'a Plan<'a>,
    digits: u32,
    now: i128,
    /// What it has taken of the tokens that were there before, and what is left of those that it gave.
    taken: Tokens,
    given: Tokens,
    change: BTreeMap<PlaceId, i64>,
    fired: Vec<&'a Transition>,
}

/// For each `wanted` place that some stretch of `trace` can pump, the shortest such stretch.
pub(super) fn pumps(plan: &Plan<'_>, trace: &Trace, wanted: &[PlaceId]) -> Vec<Pump> {
    let decimals =
        trace.steps.iter().filter_map(|step| if let Step::Delay(delay) = step { Some(delay) } else { None });
    let digits = decimals.map(|delay| delay.digits()).fold(plan.unit.digits, u32::max);
    let (net, last) = (plan.net, trace.steps.len().saturating_sub(WINDOW));
    let is_limited = |place: PlaceId| net.place(place).invariant.is_some();
    let initial = net.places().iter().filter(|place| place.invariant.is_some());
    let mut limited: i64 = initial.map(|place| i64::from(place.tokens)).sum();
    // For each wanted place, the shortest stretch that fills it: its length, its start and its gains.
    let mut shortest = BTreeMap::<PlaceId, (usize, usize, Vec<PlaceId>)>::new();
    for (start, step) in trace.steps.iter().enumerate() {
        let (mut stretch, mut comparisons) = (Stretch::new(plan, digits), 0..COMPARISONS);
        let is_tried = start < WINDOW || start >= last;
        for (length, step) in (1..).zip(&trace.steps[start..]).take(if is_tried { WINDOW } else { 0 }) {
            stretch.extend(step);
            let gains = stretch.gains();
            let is_shorter = |place: &&PlaceId| shortest.get(place).is_none_or(|(known, ..)| length < *known);
            let filled: Vec<_> =
                gains.iter().filter(is_shorter).filter(|place| wanted.contains(place)).copied().collect();
            if !filled.is_empty() && comparisons.next().is_some() && stretch.repeats(&gains, limited) {
                shortest.extend(filled.into_iter().map(|place| (place, (length, start, gains.clone()))));
            }
        }
        limited +=
            changes(net, step).filter(|&(place, _)| is_limited(place)).map(|(_, change)| change).sum::<i64>();
    }
    let stretches: BTreeSet<_> = shortest.into_values().collect();
    let pump = |(length, start, places): (usize, usize, _)| Pump {
        trace: Trace::new(trace.steps[..start + length].to_vec()),
        start,
        places,
    };
    stretches.into_iter().map(pump).collect()
}

/// The tokens that `step` takes, and then those that it gives.
pub(super) fn changes<'a>(net: &'a Net, step: &Step) -> impl Iterator<Item = (PlaceId, i64)> + use<'a> {
    let fired =
        if let Step::Fire { transition, .. } = step { Some(net.transition(*transition)) } else { None };
    fired.into_iter().flat_map(Transition::changes)
}

/// Removes `count` tokens if there are that many.
fn remove(tokens: &mut Tokens, key: (PlaceId, i128), count: u64) -> bool {
    tokens.get_mut(&key).filter(|left| **left >= count).map(|left| *left -= count).is_some()
}

impl<'a> Stretch<'a> {
    fn new(plan: &'a Plan<'a>, digits: u32) -> Self {
        Self {
            plan,
            digits,
            now: 0,
            taken: Tokens::new(),
            given: Tokens::new(),
            change: BTreeMap::new(),
            fired: Vec::new(),
        }
    }

    fn scaled(&self, time: Decimal) -> i128 {
        time.scaled(self.digits).expect("ages are sums of delays and initial ages") as i128
    }

    fn extend(&mut self, step: &Step) {
        let (transition, tokens) = match step {
            Step::Delay(delay) => return self.now += self.scaled(*delay),
            Step::Fire { transition, tokens } => (self.plan.net.transition(*transition), tokens),
        };
        let births: Vec<_> =
            tokens.iter().map(|&Token { place, age }| (place, self.now - self.scaled(age))).collect();
        for &token in &births {
            if !remove(&mut self.given, token, 1) {
                *self.taken.entry(token).or_default() += 1;
            }
        }
        let targets =
            transition.inputs.iter().flat_map(|arc| std::iter::repeat_n(arc.target, arc.weight as usize));
        let moved = targets.zip(births).filter_map(|(target, (_, birth))| Some(((target?, birth), 1)));
        for (token, count) in
            moved.chain(transition.outputs.iter().map(|arc| ((arc.place, self.now), arc.weight)))
        {
            *self.given.entry(token).or_default() += u64::from(count);
        }
        changes(self.plan.net, step)
            .for_each(|(place, change)| *self.change.entry(place).or_default() += change);
        self.fired.push(transition);
    }

    /// The places that have gained tokens, unless one has lost some.
    fn gains(&self) -> Vec<PlaceId> {
        if self.change.values().any(|&change| change < 0) {
            return Vec::new();
        }
        self.change.iter().filter(|&(_, &change)| change > 0).map(|(&place, _)| place).collect()
    }

    /// Whether it can follow itself, if `limited` tokens lay under invariants at its start.
    fn repeats(&self, gains: &[PlaceId], limited: i64) -> bool {
        let net = self.plan.net;
        let is_limited = |place: &PlaceId| net.place(*place).invariant.is_some();
        let inhibits =
            self.fired.iter().flat_map(|fired| &fired.inhibitors).any(|arc| gains.contains(&arc.place));
        // A token under an invariant stops time, unless each round renews it.
        let renewed: u64 =
            self.taken.iter().filter(|((place, _), _)| is_limited(place)).map(|(_, count)| count).sum();
        let urgent = net.transitions().iter().filter(|transition| transition.urgent);
        let may_stop_time = renewed as i64 != limited
            || gains.iter().any(is_limited)
            || urgent.flat_map(|transition| &transition.inputs).any(|arc| gains.contains(&arc.place));
        let mut left = self.by_age(&self.given, self.now);
        let renews =
            self.by_age(&self.taken, 0).into_iter().all(|(token, count)| remove(&mut left, token, count));
        renews && !inhibits && !(self.now > 0 && may_stop_time)
    }

    /// Ages above the largest constant of their place are one class.
    fn by_age(&self, tokens: &Tokens, now: i128) -> Tokens {
        let unit = i128::from(self.plan.unit.step) * 10i128.pow(self.digits - self.plan.unit.digits);
        let mut classes = Tokens::new();
        for (&(place, birth), count) in tokens {
            let ceiling = self
                .plan
                .place(place)
                .constants
                .maximum()
                .upper
                .map_or(0, |constant| i128::from(constant) * unit + 1);
            *classes.entry((place, (now - birth).min(ceiling))).or_default() += count;
        }
        classes
    }
}
