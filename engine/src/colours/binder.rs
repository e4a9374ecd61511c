//! Lists the bindings of a transition that satisfy its guard and find their colours.
//!
//! It binds next whatever has the fewest choices: a tuple of an input arc, by the colours in its place, or a
//! variable, by the guard. So the work follows the bindings that are left, not the product of the sorts.

use std::collections::HashMap;

use super::bag::{Code, Term, UNBOUND, code};
use super::guard::{self, Choices};
use super::{Excess, Transition};
use crate::limits::MAX_BINDING_TRIES;
use crate::net::Colour;

/// The colours that may reach a place.
#[derive(Debug, Default)]
pub(super) struct Reached {
    /// In the order in which they were found.
    pub colours: Vec<Code>,
    pub positions: HashMap<Code, u32>,
    /// In a product sort, the positions of those with a given colour in a given component.
    by_component: HashMap<(usize, Colour), Vec<u32>>,
    /// How many of them have been offered to the transitions.
    pub offered: u32,
}

/// The components of `colour`, from the last to the first.
pub(super) fn components(
    mut colour: Code,
    sizes: impl DoubleEndedIterator<Item = u32>,
) -> impl Iterator<Item = Colour> {
    sizes.rev().map(move |size| {
        let digit = colour % u64::from(size);
        colour /= u64::from(size);
        digit as Colour
    })
}

impl Reached {
    /// Returns whether `colour` is new. `sizes` are those of the components.
    pub fn add(&mut self, colour: Code, sizes: &[u32]) -> bool {
        let position = self.colours.len() as u32;
        let is_new = *self.positions.entry(colour).or_insert(position) == position;
        self.colours.extend(is_new.then_some(colour));
        if is_new && sizes.len() > 1 {
            for key in (0..sizes.len()).rev().zip(components(colour, sizes.iter().copied())) {
                self.by_component.entry(key).or_default().push(position);
            }
        }
        is_new
    }
}

/// A tuple that an input arc takes under every binding.
#[derive(Debug)]
pub(super) struct Pattern {
    pub place: usize,
    pub tuple: Vec<Term>,
}

/// The positions of the colours that a pattern may match.
enum Matches<'a> {
    Between(std::ops::Range<u32>),
    Listed(&'a [u32]),
}

impl Matches<'_> {
    fn len(&self) -> usize {
        match self {
            Self::Between(range) => range.len(),
            Self::Listed(list) => list.len(),
        }
    }

    fn get(&self, at: usize) -> usize {
        match self {
            Self::Between(range) => range.start as usize + at,
            Self::Listed(list) => list[at] as usize,
        }
    }
}

pub(super) struct Binder<'a> {
    pub transition: &'a Transition,
    /// Those of the components of its variables.
    pub sizes: &'a [u32],
    pub patterns: &'a [Pattern],
    pub reached: &'a [Reached],
    /// A pattern that must match the colour last offered in its place, while none before it does. So each
    /// binding is listed once, as the last of its colours is offered.
    pub trigger: Option<usize>,
    /// What one look at the guard costs, and the work so far.
    pub cost: u64,
    pub tries: &'a mut u64,
    pub found: &'a mut dyn FnMut(&[Colour]) -> Result<(), Excess>,
}

impl<'a> Binder<'a> {
    pub fn run(mut self) -> Result<(), Excess> {
        self.extend(&mut vec![UNBOUND; self.sizes.len()], (1 << self.patterns.len()) - 1)
    }

    /// `open` has a bit for each pattern that is yet to be matched.
    fn extend(&mut self, binding: &mut [Colour], open: u32) -> Result<(), Excess> {
        *self.tries += self.cost;
        if *self.tries > MAX_BINDING_TRIES {
            return Err(Excess::Tries);
        }
        let guard = &self.transition.guard;
        if !guard.may_hold(binding) {
            return Ok(());
        }
        let patterns = (0..self.patterns.len()).filter(|at| open >> at & 1 == 1);
        let pattern =
            patterns.map(|at| (at, self.matches(at, binding))).min_by_key(|(_, matches)| matches.len());
        let fewest = pattern.as_ref().map_or(usize::MAX, |(_, matches)| matches.len());
        let all = |variable: usize| std::iter::once(0..self.sizes[variable]).collect::<Choices>();
        let variable = (0..binding.len())
            .filter(|&variable| fewest > 1 && binding[variable] == UNBOUND)
            .map(|variable| (variable, guard.choices(variable, binding).unwrap_or_else(|| all(variable))))
            .min_by_key(|(_, choices)| guard::count(choices));
        match (pattern, variable) {
            (_, Some((variable, choices))) if guard::count(&choices) < fewest => {
                for colour in choices.into_iter().flatten() {
                    binding[variable] = colour;
                    self.extend(binding, open)?;
                }
                binding[variable] = UNBOUND;
                Ok(())
            }
            (Some((at, matches)), _) => self.match_each(binding, at, &matches, open & !(1 << at)),
            (None, _) => (self.found)(binding),
        }
    }

    fn match_each(
        &mut self,
        binding: &mut [Colour],
        at: usize,
        matches: &Matches<'_>,
        open: u32,
    ) -> Result<(), Excess> {
        let Pattern { place, tuple } = &self.patterns[at];
        let unbound =
            tuple.iter().filter_map(|term| term.variable.filter(|&variable| binding[variable] == UNBOUND));
        let unbound = Vec::from_iter(unbound);
        for index in 0..matches.len() {
            let colour = self.reached[*place].colours[matches.get(index)];
            let mut pairs = tuple.iter().rev().zip(components(colour, tuple.iter().map(|term| term.size)));
            let fits = pairs.all(|(term, value)| {
                if let Some(variable) = term.variable.filter(|&variable| binding[variable] == UNBOUND) {
                    binding[variable] = term.solve(value);
                }
                term.value(binding) == Some(value)
            });
            *self.tries += 1;
            if fits {
                self.extend(binding, open)?;
            }
            unbound.iter().for_each(|&variable| binding[variable] = UNBOUND);
        }
        Ok(())
    }

    fn matches(&self, at: usize, binding: &[Colour]) -> Matches<'a> {
        let Pattern { place, tuple } = &self.patterns[at];
        let reached = &self.reached[*place];
        let offered = match self.trigger.filter(|&trigger| self.patterns[trigger].place == *place) {
            Some(trigger) if at == trigger => return Matches::Between(reached.offered - 1..reached.offered),
            Some(trigger) if at < trigger => reached.offered - 1,
            _ => reached.offered,
        };
        if let Some(colour) = code(tuple, binding) {
            let position = reached.positions.get(&colour).filter(|&&position| position < offered);
            return Matches::Between(position.map_or(0..0, |&position| position..position + 1));
        }
        let bound =
            tuple.iter().enumerate().filter_map(|(component, term)| Some((component, term.value(binding)?)));
        let lists = bound.map(|key| reached.by_component.get(&key).map_or(&[][..], Vec::as_slice));
        match lists.min_by_key(|list| list.len()) {
            Some(list) => Matches::Listed(&list[..list.partition_point(|&position| position < offered)]),
            None => Matches::Between(0..offered),
        }
    }
}
