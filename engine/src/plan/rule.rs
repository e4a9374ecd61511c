//! Transitions in the form in which the search fires them.

use super::TimeUnit;
use crate::net::{JointInhibitor, Net, PlaceId, TransitionId, sum_by_key};
use crate::query::Dependence;
use crate::zone::Bound;

/// An input or transport arc.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Take {
    pub place: PlaceId,
    pub weight: u32,
    /// The bound on `0 - age`.
    pub lower: Bound,
    /// The bound on the age, with the target's invariant; infinite where the place's own implies it.
    pub upper: Bound,
    pub target: Option<PlaceId>,
}

/// A transition that some ages enable.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub id: TransitionId,
    pub urgent: bool,
    pub takes: Vec<Take>,
    /// Tokens of age 0, in the order of places.
    pub outputs: Vec<(PlaceId, i64)>,
    /// Each place with the least number of tokens that it must hold.
    pub needs: Vec<(PlaceId, i64)>,
    /// Each place with the number of tokens from which it blocks.
    pub inhibitors: Vec<(PlaceId, u32)>,
    /// Their places are among those too, so only a test of whether it is blocked needs them.
    pub joint_inhibitors: Vec<JointInhibitor>,
    /// The places whose counts change.
    pub effects: Vec<(PlaceId, i64)>,
    /// The change in the number of tokens.
    pub growth: i64,
    pub affects_goal: bool,
    /// Whether, in the net itself, it takes tokens of every age that their places allow.
    pub is_unguarded: bool,
    /// Whether it is the twin of another that also restarts the stopwatch.
    pub ticks: bool,
}

impl Rule {
    /// Turns the initial tokens into a marking like any other.
    pub const START: Self = Self::idle(u32::MAX);
    /// Lets time pass into the next cell.
    pub const PASS: Self = Self::idle(u32::MAX - 1);

    const fn idle(id: u32) -> Self {
        Self {
            id: TransitionId::new(id as usize),
            urgent: false,
            takes: Vec::new(),
            outputs: Vec::new(),
            needs: Vec::new(),
            inhibitors: Vec::new(),
            joint_inhibitors: Vec::new(),
            effects: Vec::new(),
            growth: 0,
            affects_goal: true,
            is_unguarded: true,
            ticks: false,
        }
    }

    /// Whether it stands for a transition of the net.
    #[inline]
    pub fn is_transition(&self) -> bool {
        self.id < Self::PASS.id
    }

    pub fn is_start(&self) -> bool {
        self.id == TransitionId::new(usize::MAX)
    }

    /// `None` if some arc's interval lies wholly beyond an invariant.
    pub fn compile(net: &Net, id: TransitionId, unit: TimeUnit, dependences: &[Dependence]) -> Option<Self> {
        let transition = net.transition(id);
        let invariant = |place| unit.upper(net.place(place).invariant);
        let mut takes = Vec::with_capacity(transition.inputs.len());
        for arc in &transition.inputs {
            let lower = unit.lower(arc.guard.lower);
            let upper = unit.upper(arc.guard.upper).min(arc.target.map_or(Bound::INFINITY, invariant));
            if lower + upper.min(invariant(arc.place)) < Bound::ZERO {
                return None;
            }
            let upper = if upper < invariant(arc.place) { upper } else { Bound::INFINITY };
            takes.push(Take { place: arc.place, weight: arc.weight, lower, upper, target: arc.target });
        }
        let taken = || takes.iter().map(|take| (take.place, i64::from(take.weight)));
        let made = || transition.outputs.iter().map(|arc| (arc.place, i64::from(arc.weight)));
        let effects = sum_by_key(transition.changes());
        Some(Self {
            id,
            urgent: transition.urgent,
            outputs: sum_by_key(made()),
            needs: sum_by_key(taken()),
            inhibitors: transition.inhibitors.iter().map(|arc| (arc.place, arc.weight)).collect(),
            joint_inhibitors: transition.joint_inhibitors.clone(),
            growth: effects.iter().map(|&(_, change)| change).sum(),
            affects_goal: effects.iter().any(|(place, _)| dependences[place.index()] != Dependence::None),
            is_unguarded: takes.iter().all(|take| take.lower == Bound::ZERO && !take.upper.is_finite()),
            ticks: false,
            effects,
            takes,
        })
    }

    /// The same rule without guards and urgency.
    pub fn untimed(&self) -> Self {
        let takes =
            self.takes.iter().map(|&take| Take { lower: Bound::ZERO, upper: Bound::INFINITY, ..take });
        Self { urgent: false, takes: takes.collect(), ..self.clone() }
    }

    /// The places that it puts tokens in, whatever it takes from them.
    #[inline]
    pub fn targets(&self) -> impl Iterator<Item = PlaceId> {
        self.outputs.iter().map(|&(place, _)| place).chain(self.takes.iter().filter_map(|take| take.target))
    }

    /// Each place whose count it reads, with the count from which more tokens make no difference to that.
    pub fn thresholds(&self) -> impl Iterator<Item = (PlaceId, u32)> {
        let needs = self.needs.iter().map(|&(place, need)| (place, need.try_into().unwrap_or(u32::MAX)));
        needs.chain(self.inhibitors.iter().copied())
    }

    #[inline]
    pub fn is_inhibited(&self, counts: &[u32]) -> bool {
        self.inhibitors.iter().any(|&(place, weight)| counts[place.index()] >= weight)
            || self.joint_blockers(counts).next().is_some()
    }

    /// Its joint inhibitors that block it.
    #[inline]
    pub fn joint_blockers(&self, counts: &[u32]) -> impl Iterator<Item = &JointInhibitor> {
        self.joint_inhibitors.iter().filter(|joint| {
            joint.places.iter().map(|place| u64::from(counts[place.index()])).sum::<u64>()
                >= joint.weight.into()
        })
    }

    /// Whether the counts alone enable it. For an urgent rule, that is all there is to check.
    #[inline]
    pub fn has_tokens(&self, counts: &[u32]) -> bool {
        self.needs.iter().all(|&(place, need)| i64::from(counts[place.index()]) >= need)
            && !self.is_inhibited(counts)
    }
}
