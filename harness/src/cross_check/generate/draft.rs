//! A net that can be edited, for generating cases and for varying them.

use tapn_engine::Decimal;
use tapn_engine::limits::{MAX_AGE_DIGITS, MAX_CONSTANT};
use tapn_engine::net::{Endpoint, Interval, Net, PlaceId, TransitionId};
use tapn_engine::query::Predicate;

use super::Dice;

/// A net without names, which need not be well formed until it is built.
#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub(crate) places: Vec<Place>,
    pub(crate) transitions: Vec<Transition>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Place {
    pub(crate) tokens: u32,
    pub(crate) ages: Vec<Decimal>,
    pub(crate) invariant: Option<Endpoint>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Transition {
    /// Which transition of a net it was made from, if any.
    pub(super) origin: Option<TransitionId>,
    pub(crate) urgent: bool,
    pub(crate) inputs: Vec<Input>,
    /// Places with weights.
    pub(crate) outputs: Vec<(usize, u32)>,
    /// Places with weights.
    pub(crate) inhibitors: Vec<(usize, u32)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Input {
    pub(crate) place: usize,
    pub(crate) guard: Interval,
    pub(crate) weight: u32,
    pub(crate) target: Option<usize>,
}

impl Transition {
    pub(crate) fn has_no_arcs(&self) -> bool {
        self.inputs.is_empty() && self.outputs.is_empty() && self.inhibitors.is_empty()
    }

    pub(crate) fn takes(&mut self, place: usize, guard: Interval) -> &mut Self {
        self.inputs.push(Input { place, guard, weight: 1, target: None });
        self
    }

    pub(crate) fn moves(&mut self, place: usize, guard: Interval, target: usize) -> &mut Self {
        self.inputs.push(Input { place, guard, weight: 1, target: Some(target) });
        self
    }

    pub(crate) fn gives(&mut self, place: usize) -> &mut Self {
        self.outputs.push((place, 1));
        self
    }
}

impl From<&Net> for Draft {
    fn from(net: &Net) -> Self {
        let weighted = |arcs: &[tapn_engine::net::WeightedArc]| {
            arcs.iter().map(|arc| (arc.place.index(), arc.weight)).collect()
        };
        let input = |arc: &tapn_engine::net::InputArc| Input {
            place: arc.place.index(),
            guard: arc.guard,
            weight: arc.weight,
            target: arc.target.map(PlaceId::index),
        };
        let places = net.places().iter();
        let places = places.map(|place| Place {
            tokens: place.tokens,
            ages: place.ages.clone(),
            invariant: place.invariant,
        });
        let transitions = net.transitions().iter().enumerate().map(|(index, transition)| Transition {
            origin: Some(TransitionId::new(index)),
            urgent: transition.urgent,
            inputs: transition.inputs.iter().map(input).collect(),
            outputs: weighted(&transition.outputs),
            inhibitors: weighted(&transition.inhibitors),
        });
        Self { places: places.collect(), transitions: transitions.collect() }
    }
}

impl Draft {
    pub(crate) fn place(&mut self, tokens: u32) -> usize {
        self.places.push(Place { tokens, ..Place::default() });
        self.places.len() - 1
    }

    pub(crate) fn transition(&mut self) -> &mut Transition {
        let index = self.transitions.len();
        self.transitions.push(Transition::default());
        &mut self.transitions[index]
    }

    /// The net, with places `p0`, `p1`, .. and transitions `t0`, `t1`, .., if it is well formed.
    pub(crate) fn build(&self) -> Option<Net> {
        let mut net = Net::builder();
        for (index, place) in self.places.iter().enumerate() {
            let ages = place.ages.iter().copied();
            net.place(format!("p{index}")).tokens(place.tokens).ages(ages).invariant(place.invariant);
        }
        for (index, transition) in self.transitions.iter().enumerate() {
            let mut arcs = net.transition(format!("t{index}"));
            arcs.urgent(transition.urgent);
            for &Input { place, guard, weight, target } in &transition.inputs {
                match target {
                    Some(target) => arcs.transport(PlaceId::new(place), guard, weight, PlaceId::new(target)),
                    None => arcs.input(PlaceId::new(place), guard, weight),
                };
            }
            for &(place, weight) in &transition.outputs {
                arcs.output(PlaceId::new(place), weight);
            }
            for &(place, weight) in &transition.inhibitors {
                arcs.inhibitor(PlaceId::new(place), weight);
            }
        }
        net.build().ok()
    }

    /// Makes `predicate`, which is about the net that the draft was made from, ask about the same
    /// transitions here. One that is gone is never enabled.
    pub(crate) fn renumber(&self, predicate: &mut Predicate) {
        match predicate {
            Predicate::Fireable(old) => {
                let new = self.transitions.iter().position(|transition| transition.origin == Some(*old));
                *predicate =
                    new.map_or(Predicate::Constant(false), |at| Predicate::Fireable(TransitionId::new(at)));
            }
            Predicate::Not(operand) => self.renumber(operand),
            Predicate::And(operands) | Predicate::Or(operands) => {
                operands.iter_mut().for_each(|it| self.renumber(it))
            }
            _ => {}
        }
    }

    pub(crate) fn inputs(&mut self) -> impl Iterator<Item = &mut Input> {
        self.transitions.iter_mut().flat_map(|transition| &mut transition.inputs)
    }

    /// The place of every arc, and the target of every transport arc.
    pub(crate) fn arc_ends(&mut self) -> impl Iterator<Item = &mut usize> {
        self.transitions.iter_mut().flat_map(|Transition { inputs, outputs, inhibitors, .. }| {
            let taken =
                inputs.iter_mut().flat_map(|arc| [Some(&mut arc.place), arc.target.as_mut()]).flatten();
            taken.chain(outputs.iter_mut().chain(inhibitors).map(|(place, _)| place))
        })
    }

    /// The ends of all guards and invariants.
    pub(crate) fn ends(&mut self) -> impl Iterator<Item = &mut Endpoint> {
        let guards = self
            .transitions
            .iter_mut()
            .flat_map(|transition| &mut transition.inputs)
            .map(|arc| &mut arc.guard);
        let ends = guards.flat_map(|guard| [Some(&mut guard.lower), guard.upper.as_mut()]);
        ends.chain(self.places.iter_mut().map(|place| place.invariant.as_mut())).flatten()
    }

    /// The largest constant or initial age, rounded up, and at least 1.
    pub(crate) fn largest_constant(&mut self) -> u32 {
        let ages = self.places.iter().flat_map(|place| &place.ages);
        let oldest = ages.map(|&age| micros(age).div_ceil(10u128.pow(MAX_AGE_DIGITS)) as u32).max();
        self.ends().map(|end| end.value).chain(oldest).fold(1, u32::max)
    }

    /// Multiplies all constants and ages, so that the largest comes close to where an integer type ends.
    pub(crate) fn scale_to_an_edge(&mut self, dice: &mut Dice) {
        let largest = self.largest_constant();
        let factor = (edge(dice) / largest + dice.range(0..=1)).clamp(1, MAX_CONSTANT / largest);
        self.ends().for_each(|end| end.value *= factor);
        for age in self.places.iter_mut().flat_map(|place| &mut place.ages) {
            *age = Decimal::new(micros(*age) * u128::from(factor), MAX_AGE_DIGITS);
        }
    }

    /// The same net with nothing that reads an age.
    pub(crate) fn untimed(mut self) -> Self {
        self.inputs().for_each(|arc| arc.guard = Interval::ANY);
        self.places.iter_mut().for_each(|place| place.invariant = None);
        self
    }

    /// Reorders places, transitions and arcs, and returns the new position of each place.
    pub(crate) fn shuffle(&mut self, dice: &mut Dice) -> Vec<usize> {
        let mut moved_to: Vec<_> = (0..self.places.len()).collect();
        dice.shuffle(&mut moved_to);
        for (place, &position) in self.places.clone().into_iter().zip(&moved_to) {
            self.places[position] = place;
        }
        dice.shuffle(&mut self.transitions);
        for Transition { inputs, outputs, .. } in &mut self.transitions {
            dice.shuffle(inputs);
            dice.shuffle(outputs);
        }
        self.arc_ends().for_each(|place| *place = moved_to[*place]);
        moved_to
    }
}

/// A constant at which a bound, with a bit for its strictness and room for a sum, may outgrow its type.
pub(super) fn edge(dice: &mut Dice) -> u32 {
    let power = 1 << dice.pick(&[4, 5, 6, 7, 8, 12, 13, 14, 15, 16, 28, 29, 30]);
    MAX_CONSTANT.min(power + 1 - dice.range(0..=3))
}

/// An age in millionths.
pub(crate) fn micros(age: Decimal) -> u128 {
    age.scaled(MAX_AGE_DIGITS).expect("a net's ages are within its limits")
}
