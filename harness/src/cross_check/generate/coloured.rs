//! Coloured nets. Half of them name no colour on an arc, so that their colours are interchangeable or form a ring.

use std::iter::repeat_with;

use tapn_engine::query::{Quantifier, Query};

use super::query::Queries;
use super::{Dice, FIRST_LOOK, Feature, Features, REDRAWS};
use crate::Case;
use crate::judges::oracle::ColouredRegions;
use crate::shared::coloured::{
    Ages, Bag, Colour, Design, Guard, Input, Place, Relation, Shape, Sort, Term, Timing, Transition, Variable,
};

const MAX_INITIAL_TOKENS: u32 = 7;

pub(super) fn case(dice: &mut Dice, features: Features) -> Case {
    let mut redraws = 0..REDRAWS;
    loop {
        let design = Designer::new(dice, features).design();
        let tokens = ColouredRegions::explore(&design, 0, 0).initial_tokens();
        let k = tokens + dice.range(0..=2);
        if tokens > MAX_INITIAL_TOKENS && redraws.next().is_some() {
            continue;
        }
        let regions = ColouredRegions::explore(&design, k, FIRST_LOOK);
        let (timed, initial) = (regions.exploration(&design.atoms), regions.counts(0, &design.atoms));
        if timed.placements().len() < 3 && !dice.chance(5) && redraws.next().is_some() {
            continue;
        }
        let mut queries = Queries { dice, features, initial: &initial, timed: &timed, blocked: &[] };
        let Query { mut quantifier, mut predicate, .. } = queries.query();
        if features.contains(Feature::Fireable) {
            predicate = queries.with_fireable(predicate, design.transitions.len());
        }
        if features.contains(Feature::Liveness) {
            quantifier = if quantifier == Quantifier::EF { Quantifier::EG } else { Quantifier::AF };
            predicate = if dice.chance(70) { super::opposite(predicate) } else { predicate };
        }
        return Case::designed(design, Query::new(quantifier, predicate), k);
    }
}

struct Designer<'a, 'b, 'c> {
    dice: &'a mut Dice<'b, 'c>,
    features: Features,
    design: Design,
    /// In how many of a hundred terms a colour is named, and a neighbour taken.
    constants: u32,
    neighbours: u32,
    /// The variables of the transition at hand.
    pool: Vec<usize>,
}

impl<'a, 'b, 'c> Designer<'a, 'b, 'c> {
    fn new(dice: &'a mut Dice<'b, 'c>, features: Features) -> Self {
        let (constants, neighbours) = (dice.pick(&[0, 0, 10, 35]), dice.pick(&[0, 0, 30]));
        Self { dice, features, design: Design::default(), constants, neighbours, pool: Vec::new() }
    }

    fn uses(&mut self, feature: Feature, percent: u32) -> bool {
        self.features.contains(feature) && self.dice.chance(percent)
    }

    fn several<T>(
        &mut self,
        count: std::ops::RangeInclusive<u32>,
        mut draw: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        let count = self.dice.range(count) as usize;
        repeat_with(|| draw(self)).take(count).collect()
    }

    fn design(mut self) -> Design {
        for name in &["A", "B"][..self.dice.range(1..=2) as usize] {
            let start = self.uses(Feature::IntegerRanges, 75).then(|| self.dice.pick(&[1, 1, 1, 0, 3]));
            let start = if self.uses(Feature::LooseTerms, 20) { start.map(|start| start - 2) } else { start };
            self.design.sorts.push(Sort {
                name: (*name).to_owned(),
                size: self.dice.pick(&[2, 3, 2, 3, 4, 1]),
                start,
            });
        }
        self.design.places = self.several(2..=4, Self::place);
        self.design.transitions = self.several(1..=4, Self::transition);
        self.design
            .transitions
            .iter_mut()
            .enumerate()
            .for_each(|(at, transition)| transition.name = format!("t{at}"));
        for place in 0..self.design.places.len() {
            self.design.places[place].name = format!("p{place}");
            self.design.atoms.push((place, None));
            let shape = self.design.places[place].shape.clone();
            if !shape.is_empty() && self.uses(Feature::NamedColours, 50) {
                let colour = self.colour(&shape);
                self.design.atoms.push((place, Some(colour)));
            }
        }
        self.design
    }

    fn colour(&mut self, shape: &[usize]) -> Colour {
        shape.iter().map(|&sort| self.dice.range(0..=self.design.sorts[sort].size - 1)).collect()
    }

    fn place(&mut self) -> Place {
        let arity = if self.uses(Feature::ProductSorts, 45) { 2 } else { u32::from(!self.dice.chance(15)) };
        let shape: Shape = self.several(arity..=arity, |own| own.dice.index(own.design.sorts.len()));
        let is_timed = self.uses(Feature::Invariants, 55);
        let invariant = self.timing(&shape, is_timed, |own| Ages { least: 0, most: Some(own.upper(0)) });
        let mut place = Place { shape: shape.clone(), invariant, ..Place::default() };
        if !self.dice.chance(35) {
            let colours = self.several(1..=2, |own| own.colour(&shape));
            let mut tuples = Vec::from_iter(
                colours.iter().map(|colour| Vec::from_iter(colour.iter().map(|&it| Term::Constant(it)))),
            );
            if !shape.is_empty() && self.dice.chance(55) {
                tuples.truncate(1);
                tuples[0][self.dice.index(shape.len())] = Term::All;
            }
            let bag = Bag::Add(tuples.into_iter().map(Bag::one).collect());
            place.marking = Some(if self.uses(Feature::ScalarProducts, 15) {
                Bag::ScalarProduct(2, Box::new(bag))
            } else {
                bag
            });
            let oldest = place.invariant.all().filter_map(|ages| ages.most).fold(5, u32::min);
            if self.uses(Feature::InitialAges, 60) {
                let age = self.dice.range(0..=oldest);
                place.ages.push((
                    colours[0].clone(),
                    if self.features.contains(Feature::OpenBounds) { age } else { age & !1 },
                ));
            }
        }
        place
    }

    /// An upper end of at least `least`.
    fn upper(&mut self, least: u32) -> u32 {
        let closed = least.next_multiple_of(2) + 2 * self.dice.range(0..=2);
        closed - u32::from(closed > least && self.uses(Feature::OpenBounds, 35))
    }

    fn timing(&mut self, shape: &[usize], is_timed: bool, draw: fn(&mut Self) -> Ages) -> Timing {
        let default = if is_timed { draw(self) } else { Ages::default() };
        let entries = if is_timed && self.uses(Feature::TimingByColour, 60) { 2 } else { 0 };
        let entry = |own: &mut Self| {
            (own.colour(shape), if own.dice.chance(20) { Ages::default() } else { draw(own) })
        };
        Timing { default, entries: self.several(entries / 2..=entries, entry) }
    }

    fn guard_on_ages(&mut self) -> Ages {
        let least = 2 * self.dice.range(0..=2) + u32::from(self.uses(Feature::OpenBounds, 30));
        Ages { least, most: self.dice.chance(60).then(|| self.upper(least)) }
    }

    /// One of the transition's variables of `shape`, or a new one.
    fn variable(&mut self, shape: &[usize]) -> usize {
        let variables = &mut self.design.variables;
        let (own, spare): (Vec<_>, Vec<_>) = (0..variables.len())
            .filter(|&it| variables[it].shape == shape)
            .partition(|it| self.pool.contains(it));
        if !own.is_empty() && (self.pool.len() >= 3 || !self.dice.chance(25)) {
            return self.dice.pick(&own);
        }
        let variable = spare.first().copied().unwrap_or_else(|| {
            variables.push(Variable { name: format!("x{}", variables.len()), shape: shape.to_vec() });
            variables.len() - 1
        });
        self.pool.push(variable);
        variable
    }

    fn term(&mut self, sort: usize, constants: u32) -> Term {
        let mut term = if self.dice.chance(constants) {
            Term::Constant(self.colour(&[sort])[0])
        } else {
            Term::Variable(self.variable(&[sort]))
        };
        for _ in 0..2 {
            if self.dice.chance(self.neighbours)
                && (term.variable().is_some() || self.features.contains(Feature::LooseTerms))
            {
                term = if self.dice.chance(50) {
                    Term::Previous(Box::new(term))
                } else {
                    Term::Next(Box::new(term))
                };
            }
        }
        term
    }

    fn tuple(&mut self, place: usize, alls: u32) -> Bag {
        let shape = self.design.places[place].shape.clone();
        if shape.len() > 1 && self.pool.len() < 2 && self.dice.chance(10) {
            return Bag::Whole(self.variable(&shape));
        }
        Bag::Tuple(
            shape
                .iter()
                .map(|&sort| if self.dice.chance(alls) { Term::All } else { self.term(sort, self.constants) })
                .collect(),
        )
    }

    fn multiplicity(&mut self) -> u32 {
        if self.uses(Feature::LooseTerms, 5) { 0 } else { 1 + u32::from(self.uses(Feature::Weights, 25)) }
    }

    fn bag(&mut self, place: usize, depth: u32) -> Bag {
        let operands = |own: &mut Self, most| own.several(2..=most, |own| own.bag(place, depth + 1));
        if depth < 2 && self.uses(Feature::Subtraction, 30 >> (2 * depth)) {
            let most = 2 + u32::from(self.features.contains(Feature::LooseTerms));
            let mut bags = operands(self, most);
            bags[0] = if self.dice.chance(40) {
                Bag::NumberOf(1, vec![self.tuple(place, 70)])
            } else {
                bags[0].clone()
            };
            Bag::Subtract(bags)
        } else if depth < 2 && self.uses(Feature::ScalarProducts, 25 >> (2 * depth)) {
            Bag::ScalarProduct(2, Box::new(self.bag(place, depth + 1)))
        } else if depth == 0 && self.uses(Feature::Weights, 20) {
            Bag::Add(operands(self, 2))
        } else if self.uses(Feature::LooseTerms, 30) {
            if self.dice.chance(30) {
                Bag::NumberOf(1, self.several(2..=2, |own| own.tuple(place, 0)))
            } else {
                self.tuple(place, 8)
            }
        } else {
            Bag::NumberOf(self.multiplicity(), vec![self.tuple(place, 6)])
        }
    }

    fn guard(&mut self, depth: u32) -> Guard {
        use Relation::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        match self.dice.range(0..=9 - 4 * depth.min(2)) {
            4 => return Guard::Not(Box::new(self.guard(depth + 1))),
            5..=7 => return Guard::And(self.several(2..=3, |own| own.guard(depth + 2))),
            8.. => return Guard::Or(self.several(2..=3, |own| own.guard(depth + 1))),
            _ => {}
        }
        let arity = 1 + u32::from(self.uses(Feature::ProductSorts, 15));
        let pairs = self.several(arity..=arity, |own| {
            let sort = own.dice.index(own.design.sorts.len());
            (sort, own.term(sort, 0), own.term(sort, 2 * own.constants))
        });
        let relations = [Unequal, Equal, Less, AtMost, Greater, AtLeast];
        Guard::Compare(
            self.dice.pick(&relations[..if arity > 1 || self.constants == 0 { 2 } else { 6 }]),
            pairs,
        )
    }

    /// A place that is not `taken` yet, unless arcs may be parallel.
    fn end(&mut self, taken: &mut Vec<usize>) -> Option<usize> {
        let place = self.dice.index(self.design.places.len());
        let is_free = !taken.contains(&place) || self.features.contains(Feature::ParallelArcs);
        taken.push(place);
        is_free.then_some(place)
    }

    fn transition(&mut self) -> Transition {
        self.pool.clear();
        let (urgent, mut sources, mut targets) = (self.uses(Feature::Urgency, 35), Vec::new(), Vec::new());
        let mut transition = Transition { urgent, ..Transition::default() };
        for _ in 0..if self.uses(Feature::EmptyPresets, 25) { 0 } else { self.dice.pick(&[1, 1, 2]) } {
            let Some(place) = self.end(&mut sources) else { continue };
            let (shape, is_timed) =
                (self.design.places[place].shape.clone(), !urgent && self.dice.chance(65));
            let guard = self.timing(&shape, is_timed, Self::guard_on_ages);
            let target = self.uses(Feature::Transport, 45).then(|| self.end(&mut targets)).flatten();
            transition.inputs.push(
                match target
                    .filter(|&target| !urgent || self.design.places[target].invariant == Timing::default())
                {
                    Some(target) => {
                        let count = self.multiplicity();
                        let [bag, given] =
                            [place, target].map(|place| Bag::NumberOf(count, vec![self.tuple(place, 0)]));
                        Input { place, bag, guard, target: Some((target, given)) }
                    }
                    None => Input { place, bag: self.bag(place, 0), guard, target: None },
                },
            );
        }
        let consumed = transition.inputs.iter().filter(|arc| arc.target.is_none()).count() as u32;
        for _ in 0..(consumed + self.dice.pick(&[1, 1, 1, 1, 1, 2, 0]))
            .saturating_sub(1)
            .max(transition.inputs.is_empty().into())
        {
            if let Some(place) = self.end(&mut targets) {
                transition.outputs.push((place, self.bag(place, 0)));
            }
        }
        if let Some(place) = self.uses(Feature::Inhibitors, 50).then(|| self.end(&mut sources)).flatten() {
            transition
                .inhibitors
                .push((place, if self.uses(Feature::Weights, 80) { self.dice.range(2..=3) } else { 1 }));
        }
        transition.guard = self.uses(Feature::ColourGuards, 60).then(|| self.guard(0));
        transition
    }
}
