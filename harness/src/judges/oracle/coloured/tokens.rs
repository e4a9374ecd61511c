//! Markings of coloured tokens, one for each region, and what firing and waiting do to them.

use super::expressions::{Binding, allowed};
use crate::shared::coloured::{Ages, Bag, Colour, Design};

/// Any age beyond the constants that a token can still meet.
const OLD: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Token {
    pub(super) place: usize,
    /// Its position among the colours of the place.
    pub(super) colour: usize,
    /// In halves, as in [`Ages`].
    age: u32,
    /// Where its fraction stands among those of the marking. It is 0 for a whole age.
    rank: u32,
}

/// It is sorted.
pub(super) type Marking = Vec<Token>;

/// One token that an input arc asks for, and the place and colour that it is transported to.
struct Demand {
    place: usize,
    colour: usize,
    ages: Ages,
    target: Option<(usize, usize)>,
}

/// A transition under one binding.
pub(super) struct Event {
    pub(super) transition: usize,
    demands: Vec<Demand>,
    made: Vec<Token>,
}

pub(super) struct Game<'a> {
    pub(super) design: &'a Design,
    /// Those of each place.
    pub(super) colours: Vec<Vec<Colour>>,
    /// For each place, the greatest age that matters, if any does.
    horizons: Vec<Option<u32>>,
}

fn accepts(ages: Ages, age: u32) -> bool {
    age >= ages.least && ages.most.is_none_or(|most| age <= most)
}

impl<'a> Game<'a> {
    pub(super) fn new(design: &'a Design) -> Self {
        let last = |ages: Ages| {
            (ages != Ages::default()).then(|| ages.most.unwrap_or(ages.least).next_multiple_of(2))
        };
        let mut horizons =
            Vec::from_iter(design.places.iter().map(|place| place.invariant.all().filter_map(last).max()));
        let greatest = design.timings().flat_map(|timing| timing.all()).filter_map(last).max();
        for arc in design.transitions.iter().flat_map(|transition| &transition.inputs) {
            let own = if arc.target.is_some() { greatest } else { arc.guard.all().filter_map(last).max() };
            horizons[arc.place] = horizons[arc.place].max(own);
        }
        Self {
            design,
            colours: design.places.iter().map(|place| design.colours(&place.shape)).collect(),
            horizons,
        }
    }

    /// A new token for each in `bag`.
    fn tokens(&self, binding: &Binding<'_>, place: usize, bag: &Bag) -> Vec<Token> {
        let count = |colour| binding.count(bag, &self.design.places[place].shape, colour) as usize;
        let colours = self.colours[place].iter().enumerate();
        colours
            .flat_map(|(colour, parts)| vec![Token { place, colour, age: 0, rank: 0 }; count(parts)])
            .collect()
    }

    pub(super) fn initial(&self) -> Marking {
        let mut marking = Marking::new();
        for (index, place) in self.design.places.iter().enumerate() {
            let mut ages = place.ages.clone();
            for token in
                place.marking.iter().flat_map(|bag| self.tokens(&Binding::empty(self.design), index, bag))
            {
                let own = ages.iter().position(|(colour, _)| *colour == self.colours[index][token.colour]);
                let age = own.map_or(0, |at| ages.remove(at).1);
                marking.push(Token { age, rank: age % 2, ..token });
            }
        }
        self.normalised(marking)
    }

    pub(super) fn events(&self) -> Vec<Event> {
        let mut events = Vec::new();
        for (index, transition) in self.design.transitions.iter().enumerate() {
            for binding in Binding::all(self.design, transition) {
                let mut demands = Vec::new();
                for arc in &transition.inputs {
                    let given =
                        arc.target.as_ref().and_then(|(place, bag)| self.tokens(&binding, *place, bag).pop());
                    demands.extend(self.tokens(&binding, arc.place, &arc.bag).into_iter().map(
                        |Token { place, colour, .. }| {
                            let ages = allowed(&arc.guard, &self.colours[place][colour]);
                            Demand {
                                place,
                                colour,
                                ages,
                                target: given.map(|given| (given.place, given.colour)),
                            }
                        },
                    ));
                }
                let made =
                    transition.outputs.iter().flat_map(|(place, bag)| self.tokens(&binding, *place, bag));
                events.push(Event { transition: index, demands, made: made.collect() });
            }
        }
        events
    }

    fn may_stay(&self, token: Token) -> bool {
        accepts(
            allowed(&self.design.places[token.place].invariant, &self.colours[token.place][token.colour]),
            token.age,
        )
    }

    fn normalised(&self, mut marking: Marking) -> Marking {
        for token in marking.iter_mut().filter(|token| Some(token.age) > self.horizons[token.place]) {
            (token.age, token.rank) = (OLD, 0);
        }
        let mut ranks = Vec::from_iter(marking.iter().map(|token| token.rank).chain([0]));
        ranks.sort_unstable();
        ranks.dedup();
        marking
            .iter_mut()
            .for_each(|token| token.rank = ranks.partition_point(|&rank| rank < token.rank) as u32);
        marking.sort_unstable();
        marking
    }

    /// The next region, unless an invariant forbids it. It is the same if every token is old.
    pub(super) fn delayed(&self, marking: &Marking) -> Option<Marking> {
        let mut later = marking.clone();
        let any_whole = marking.iter().any(|token| token.age != OLD && token.rank == 0);
        let last = marking.iter().map(|token| token.rank).max();
        for token in later.iter_mut().filter(|token| token.age != OLD) {
            if any_whole {
                (token.age, token.rank) = (token.age | 1, token.rank + 1);
            } else if Some(token.rank) == last {
                (token.age, token.rank) = (token.age + 1, 0);
            }
        }
        later.iter().all(|&token| self.may_stay(token)).then(|| self.normalised(later))
    }

    /// Adds the markings that `event` can lead to. Each choice of a token is taken off the `budget`.
    pub(super) fn fire(
        &self,
        event: &Event,
        marking: &Marking,
        successors: &mut Vec<Marking>,
        budget: &mut u64,
    ) {
        let total = |place| marking.iter().filter(|token| token.place == place).count();
        let is_there = |demand: &Demand| {
            marking.iter().any(|token| (token.place, token.colour) == (demand.place, demand.colour))
        };
        let mut inhibitors = self.design.transitions[event.transition].inhibitors.iter();
        if event.demands.iter().all(is_there)
            && inhibitors.all(|&(place, weight)| total(place) < weight as usize)
        {
            self.take(&event.demands, marking, &event.made, successors, budget);
        }
    }

    fn take(
        &self,
        demands: &[Demand],
        left: &[Token],
        given: &[Token],
        successors: &mut Vec<Marking>,
        budget: &mut u64,
    ) {
        let Some((demand, rest)) = demands.split_first() else {
            return successors.push(self.normalised([left, given].concat()));
        };
        for (at, &token) in left.iter().enumerate().filter(|&(at, token)| at == 0 || left[at - 1] != *token) {
            let moved = demand.target.map(|(place, colour)| Token { place, colour, ..token });
            if (token.place, token.colour) == (demand.place, demand.colour)
                && accepts(demand.ages, token.age)
                && moved.is_none_or(|moved| self.may_stay(moved))
                && *budget > 0
            {
                *budget -= 1;
                let (left, given) =
                    ([&left[..at], &left[at + 1..]].concat(), [given, moved.as_slice()].concat());
                self.take(rest, &left, &given, successors, budget);
            }
        }
    }
}
