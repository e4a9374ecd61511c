//! Random places, guards and transitions, from which the profiles make nets.

use tapn_engine::Decimal;
use tapn_engine::net::{Endpoint, Interval};

use super::draft::{Draft, Input, Transition, edge};
use super::features::SMALL_CONSTANT;
use super::{Dice, Feature, Features};

/// A net under construction.
pub(super) struct Parts<'a, 'b, 'data> {
    pub(super) dice: &'a mut Dice<'b, 'data>,
    pub(super) draft: Draft,
    /// The features that are switched on for this case.
    pub(super) features: Features,
    /// The largest constant to draw.
    pub(super) horizon: u32,
    /// How many in a hundred input arcs are transport arcs.
    pub(super) transport: u32,
    /// Whether a transition may give more tokens than it takes.
    pub(super) growth: bool,
}

impl Parts<'_, '_, '_> {
    /// Whether to use `feature` at this spot.
    pub(super) fn uses(&mut self, feature: Feature, percent: u32) -> bool {
        self.features.contains(feature) && self.dice.chance(percent)
    }

    pub(super) fn end(&mut self, least: u32) -> Endpoint {
        let value = self.dice.range(least..=self.horizon.max(least));
        Endpoint { value, strict: self.uses(Feature::OpenBounds, 40) }
    }

    pub(super) fn guard(&mut self) -> Interval {
        match self.dice.range(0..=9) {
            0 | 1 => Interval::ANY,
            2 | 3 => Interval { lower: self.end(0), upper: None },
            4 | 5 => Interval { lower: Endpoint::closed(0), upper: Some(self.end(0)) },
            6 => {
                let age = self.end(0).value;
                Interval::closed(age, age)
            }
            _ => {
                let value = self.dice.range(0..=self.horizon - 1);
                let lower = Endpoint { value, strict: self.uses(Feature::OpenBounds, 40) };
                Interval { lower, upper: Some(self.end(value + 1)) }
            }
        }
    }

    pub(super) fn any_place(&mut self) -> usize {
        self.dice.index(self.draft.places.len())
    }

    /// Adds `places` places, and scatters `tokens` tokens over the first few.
    pub(super) fn scatter(&mut self, places: u32, tokens: u32) {
        for _ in 0..places {
            let place = self.draft.place(0);
            if self.uses(Feature::Invariants, 30) {
                let least = u32::from(!self.dice.chance(10));
                self.draft.places[place].invariant = Some(self.end(least));
            }
        }
        for _ in 0..tokens {
            let place = self.dice.index(places.min(3) as usize);
            self.draft.places[place].tokens += 1;
        }
    }

    /// A place that most likely can get a token, so that few transitions are dead from the start.
    pub(super) fn fed_place(&mut self) -> usize {
        let Draft { places, transitions } = &self.draft;
        let mut fed: Vec<_> = (0..places.len()).filter(|&place| places[place].tokens > 0).collect();
        for Transition { inputs, outputs, .. } in transitions {
            fed.extend(
                inputs.iter().filter_map(|arc| arc.target).chain(outputs.iter().map(|&(place, _)| place)),
            );
        }
        if fed.is_empty() || self.dice.chance(5) { self.any_place() } else { self.dice.pick(&fed) }
    }

    fn weight(&mut self, most: u32) -> u32 {
        if most > 1 && self.uses(Feature::Weights, 30) { self.dice.range(2..=most) } else { 1 }
    }

    pub(super) fn add_transitions(&mut self, least: u32, most: u32) {
        for _ in 0..self.dice.range(least..=most) {
            let mut transition = Transition { inputs: self.inputs(), ..Transition::default() };
            let consumed =
                transition.inputs.iter().filter(|arc| arc.target.is_none()).map(|arc| arc.weight).sum();
            let mut produced: u32 =
                if self.dice.chance(15) { self.dice.range(0..=consumed) } else { consumed };
            if self.growth && (transition.inputs.is_empty() || self.dice.chance(35)) {
                produced += self.dice.pick(&[1, 1, 1, 2, 0]);
            }
            while produced > 0 {
                let weight = self.weight(produced);
                transition.outputs.push((self.any_place(), weight));
                produced -= weight;
            }
            self.restrain(&mut transition);
            self.draft.transitions.push(transition);
        }
    }

    fn inputs(&mut self) -> Vec<Input> {
        let arcs =
            if self.uses(Feature::EmptyPresets, 20) { 0 } else { self.dice.pick(&[1, 1, 1, 1, 2, 2, 2, 3]) };
        let mut inputs = Vec::<Input>::new();
        for _ in 0..arcs {
            let place = self.fed_place();
            if self.features.contains(Feature::ParallelArcs) || inputs.iter().all(|arc| arc.place != place) {
                let target = self.uses(Feature::Transport, self.transport).then(|| self.any_place());
                let most = self.dice.pick(&[2, 2, 3]);
                inputs.push(Input { place, guard: self.guard(), weight: self.weight(most), target });
            }
        }
        inputs
    }

    /// Now and then inhibits `transition` or makes it urgent.
    pub(super) fn restrain(&mut self, transition: &mut Transition) {
        while transition.inhibitors.len() < 2 && self.uses(Feature::Inhibitors, 25) {
            transition.inhibitors.push((self.any_place(), self.weight(3)));
        }
        transition.urgent = self.uses(Feature::Urgency, 20);
    }

    /// Gives whole and fractional ages to some initial tokens.
    pub(super) fn age_tokens(&mut self) {
        let whole_only = self.dice.chance(35);
        for place in 0..self.draft.places.len() {
            for _ in 0..self.draft.places[place].tokens.min(4) {
                if self.uses(Feature::InitialAges, 60) {
                    let whole = self.dice.range(0..=self.horizon) * 1_000_000;
                    let fraction = self.dice.pick(&[0, 500_000, 500_000, 250_000, 700_000, 1, 999_999]);
                    let age = if whole_only { whole } else { whole + fraction };
                    self.draft.places[place].ages.push(Decimal::new(age.into(), 6));
                }
            }
        }
    }

    /// Takes the constants to the edge of an integer width: all in proportion, or only the larger
    /// ones, which leaves narrow windows far apart.
    pub(super) fn stretch_constants(&mut self) {
        if self.dice.chance(60) {
            return self.draft.scale_to_an_edge(self.dice);
        }
        let largest = self.draft.largest_constant();
        let lift = edge(self.dice).max(SMALL_CONSTANT) - largest;
        let pivot = self.dice.range(1..=largest);
        self.draft.ends().filter(|end| end.value >= pivot).for_each(|end| end.value += lift);
    }
}
