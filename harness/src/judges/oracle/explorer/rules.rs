//! A net with its guards and invariants as ranges of [`Age`].

use std::ops::RangeInclusive;

use tapn_engine::Decimal;
use tapn_engine::limits::MAX_AGE_DIGITS;
use tapn_engine::net::{Endpoint, JointInhibitor, Net, PlaceId, Transition};

use super::marking::{Age, Group, OLD, UNIT};
use crate::judges::oracle::tokens_of;

pub(super) struct Rules {
    pub(super) places: Vec<PlaceRule>,
    pub(super) transitions: Vec<Rule>,
    /// Not yet normalised.
    pub(super) initial: Vec<Group>,
    scale: Scale,
}

pub(super) struct PlaceRule {
    /// The greatest age that the invariant allows.
    pub(super) oldest: Age,
    /// The ages at which the invariant or some arc changes its mind about a token, ascending.
    pub(super) boundaries: Vec<Age>,
    /// From this age on nothing tells tokens apart, here or wherever they may be transported.
    pub(super) horizon: Age,
}

pub(super) struct Rule {
    pub(super) urgent: bool,
    pub(super) inputs: Vec<Input>,
    pub(super) outputs: Vec<Group>,
    inhibitors: Vec<(usize, u32)>,
    joint_inhibitors: Vec<JointInhibitor>,
    pub(super) consumed: u64,
    pub(super) produced: u64,
}

pub(super) struct Input {
    pub(super) place: u32,
    /// The guard, cut short by the target's invariant.
    pub(super) ages: RangeInclusive<Age>,
    pub(super) weight: u32,
    pub(super) target: Option<u32>,
}

/// The unit of time, in millionths. Dense time has no scale, so this is the greatest common divisor of all constants.
#[derive(Clone, Copy)]
struct Scale(u64);

const MILLION: u64 = 10u64.pow(MAX_AGE_DIGITS);

fn constants(net: &Net) -> impl Iterator<Item = u64> {
    let guards = net.transitions().iter().flat_map(|transition| &transition.inputs).map(|arc| arc.guard);
    let ends = guards.flat_map(|guard| [Some(guard.lower), guard.upper]);
    ends.chain(net.places().iter().map(|place| place.invariant))
        .flatten()
        .map(|end| u64::from(end.value) * MILLION)
}

fn millionths(age: &Decimal) -> u64 {
    age.scaled(MAX_AGE_DIGITS).expect("a net's ages are within its limits") as u64
}

impl Scale {
    fn of(times: impl Iterator<Item = u64>) -> Self {
        Self(Some(times.fold(0, gcd)).filter(|&divisor| divisor > 0).unwrap_or(MILLION))
    }

    fn age(self, end: Endpoint) -> Age {
        Age::from(end.value) * MILLION / self.0 * UNIT
    }

    fn first(self, lower: Endpoint) -> Age {
        self.age(lower) + Age::from(lower.strict)
    }

    fn last(self, upper: Option<Endpoint>) -> Age {
        upper.map_or(OLD, |upper| self.age(upper) - Age::from(upper.strict))
    }
}

pub(crate) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Rules {
    pub(super) fn new(net: &Net) -> Self {
        Self::at_scale(net, Scale::of(constants(net)))
    }

    /// In a unit that divides the initial ages too, so that the ends of every stretch of time in which
    /// something can happen are whole. `None` if the constants are then too large.
    pub(super) fn with_whole_ages(net: &Net) -> Option<Self> {
        let times =
            || constants(net).chain(net.places().iter().flat_map(|place| &place.ages).map(millionths));
        let scale = Scale::of(times());
        times().all(|time| time / scale.0 < UNIT / 2).then(|| Self::at_scale(net, scale))
    }

    fn at_scale(net: &Net, scale: Scale) -> Self {
        let transitions: Vec<_> =
            net.transitions().iter().map(|transition| Rule::new(net, transition, scale)).collect();
        let places = place_rules(net, &transitions, scale);
        Self { places, transitions, initial: initial_marking(net, scale), scale }
    }

    /// Adds a last place, with a token that never grows old.
    pub(super) fn add_stopwatch(&mut self) {
        self.initial.push(Group { place: self.places.len() as u32, age: 0, count: 1 });
        self.places.push(PlaceRule { oldest: OLD, boundaries: Vec::new(), horizon: OLD });
    }

    /// For each of the `lapsing` places, the first age above every upper bound of its arcs. Ages are told
    /// apart up to there from now on.
    pub(super) fn ends_of_life(&mut self, net: &Net, lapsing: &[PlaceId]) -> Vec<Option<Age>> {
        let mut ends = vec![None; self.places.len()];
        lapsing.iter().for_each(|place| ends[place.index()] = Some(0));
        for arc in net.transitions().iter().flat_map(|transition| &transition.inputs) {
            let limits = [arc.guard.upper, arc.target.and_then(|target| net.place(target).invariant)];
            let end = limits.into_iter().flatten().map(|limit| self.scale.age(limit) + 1).min();
            let known = &mut ends[arc.place.index()];
            *known = known.zip(end).map(|(known, end)| end.max(known));
        }
        let latest = ends.iter().flatten().copied().max().unwrap_or(0);
        let transported =
            self.transitions.iter().flat_map(|rule| &rule.inputs).filter(|arc| arc.target.is_some());
        for place in
            transported.map(|arc| arc.place as usize).chain(lapsing.iter().map(|place| place.index()))
        {
            self.places[place].horizon = self.places[place].horizon.max(latest);
        }
        ends
    }

    pub(super) fn time(&self, units: u64) -> Decimal {
        Decimal::new(u128::from(units) * u128::from(self.scale.0), MAX_AGE_DIGITS)
    }
}

impl Rule {
    fn new(net: &Net, transition: &Transition, scale: Scale) -> Self {
        let inputs = transition.inputs.iter().map(|arc| {
            let target_invariant = arc.target.and_then(|target| net.place(target).invariant);
            Input {
                place: arc.place.index() as u32,
                ages: scale.first(arc.guard.lower)
                    ..=scale.last(arc.guard.upper).min(scale.last(target_invariant)),
                weight: arc.weight,
                target: arc.target.map(|target| target.index() as u32),
            }
        });
        let outputs = transition.outputs.iter();
        let consuming = transition.inputs.iter().filter(|arc| arc.target.is_none());
        Self {
            urgent: transition.urgent,
            inputs: inputs.collect(),
            produced: outputs.clone().map(|arc| u64::from(arc.weight)).sum(),
            outputs: outputs
                .map(|arc| Group { place: arc.place.index() as u32, age: 0, count: arc.weight })
                .collect(),
            inhibitors: transition.inhibitors.iter().map(|arc| (arc.place.index(), arc.weight)).collect(),
            joint_inhibitors: transition.joint_inhibitors.clone(),
            consumed: consuming.map(|arc| u64::from(arc.weight)).sum(),
        }
    }

    /// Whether the token counts alone leave the transition a chance.
    pub(super) fn has_tokens(&self, placement: &[u32]) -> bool {
        self.inputs.iter().all(|arc| placement[arc.place as usize] >= arc.weight)
            && self.inhibitors.iter().all(|&(place, weight)| placement[place] < weight)
            && self.joint_inhibitors.iter().all(|joint| tokens_of(joint, placement) < joint.weight)
    }
}

fn place_rules(net: &Net, transitions: &[Rule], scale: Scale) -> Vec<PlaceRule> {
    let invariants = net.places().iter().map(|place| scale.last(place.invariant));
    let mut places: Vec<_> = invariants
        .map(|oldest| PlaceRule { oldest, boundaries: Vec::from_iter(oldest.checked_add(1)), horizon: 0 })
        .collect();
    let arcs = || transitions.iter().flat_map(|rule| &rule.inputs);
    for arc in arcs() {
        let boundaries = &mut places[arc.place as usize].boundaries;
        boundaries.push(*arc.ages.start());
        boundaries.extend(arc.ages.end().checked_add(1));
    }
    for place in &mut places {
        place.boundaries.sort_unstable();
        place.horizon = place.boundaries.last().copied().unwrap_or(0);
    }
    let mut settled = false;
    while !std::mem::replace(&mut settled, true) {
        for arc in arcs() {
            let ahead = arc.target.map_or(0, |target| places[target as usize].horizon);
            let horizon = &mut places[arc.place as usize].horizon;
            settled &= *horizon >= ahead;
            *horizon = ahead.max(*horizon);
        }
    }
    places
}

fn initial_marking(net: &Net, scale: Scale) -> Vec<Group> {
    let split = |age: &Decimal| (millionths(age) / scale.0, millionths(age) % scale.0);
    let ages = net.places().iter().flat_map(|place| &place.ages);
    let mut fractions: Vec<_> = ages.map(|age| split(age).1).chain([0]).collect();
    fractions.sort_unstable();
    fractions.dedup();
    let mut marking = Vec::new();
    for (index, place) in (0..).zip(net.places()) {
        marking.push(Group { place: index, age: 0, count: place.tokens - place.ages.len() as u32 });
        for (whole, fraction) in place.ages.iter().map(split) {
            let tick = fractions.partition_point(|&other| other < fraction) as Age;
            marking.push(Group { place: index, age: whole * UNIT + tick, count: 1 });
        }
    }
    marking
}
