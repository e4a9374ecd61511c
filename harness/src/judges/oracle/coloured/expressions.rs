//! What expressions mean, one colour at a time.

use crate::shared::coloured::{Ages, Bag, Colour, Design, Guard, Relation, Term, Timing, Transition};

/// A colour for each variable of the design. Those that the transition does not use are empty.
pub(super) struct Binding<'a> {
    design: &'a Design,
    colours: Vec<Colour>,
}

impl<'a> Binding<'a> {
    pub(super) fn empty(design: &'a Design) -> Self {
        Self { design, colours: vec![Colour::new(); design.variables.len()] }
    }

    /// Every binding that satisfies the guard of `transition`.
    pub(super) fn all(design: &'a Design, transition: &Transition) -> Vec<Self> {
        let mut bindings = vec![Self::empty(design)];
        for variable in transition.variables() {
            let colours = design.colours(&design.variables[variable].shape);
            let with = |binding: &Self, colour: &Colour| {
                let mut colours = binding.colours.clone();
                colours[variable].clone_from(colour);
                Self { design, colours }
            };
            bindings = bindings
                .iter()
                .flat_map(|binding| colours.iter().map(|colour| with(binding, colour)))
                .collect();
        }
        bindings.retain(|binding| transition.guard.as_ref().is_none_or(|guard| binding.satisfies(guard)));
        bindings
    }

    /// `None` for `all`.
    fn value(&self, term: &Term, sort: usize) -> Option<u32> {
        let last = self.design.sorts[sort].size - 1;
        match term {
            Term::Constant(colour) => Some(*colour),
            Term::Variable(variable) => Some(self.colours[*variable][0]),
            Term::Next(term) => {
                self.value(term, sort).map(|colour| if colour == last { 0 } else { colour + 1 })
            }
            Term::Previous(term) => {
                self.value(term, sort).map(|colour| colour.checked_sub(1).unwrap_or(last))
            }
            Term::All => None,
        }
    }

    fn satisfies(&self, guard: &Guard) -> bool {
        match guard {
            Guard::Compare(relation, pairs) => {
                let left = pairs.iter().map(|(sort, left, _)| self.value(left, *sort));
                let order = left.cmp(pairs.iter().map(|(sort, _, right)| self.value(right, *sort)));
                match relation {
                    Relation::Equal => order.is_eq(),
                    Relation::Unequal => order.is_ne(),
                    Relation::Less => order.is_lt(),
                    Relation::AtMost => order.is_le(),
                    Relation::Greater => order.is_gt(),
                    Relation::AtLeast => order.is_ge(),
                }
            }
            Guard::Not(guard) => !self.satisfies(guard),
            Guard::And(guards) => guards.iter().all(|guard| self.satisfies(guard)),
            Guard::Or(guards) => guards.iter().any(|guard| self.satisfies(guard)),
        }
    }

    /// How often `colour`, which is of `shape`, is in `bag`.
    pub(super) fn count(&self, bag: &Bag, shape: &[usize], colour: &[u32]) -> u32 {
        let mut counts = bag.operands().iter().map(|operand| self.count(operand, shape, colour));
        match bag {
            Bag::Tuple(terms) => {
                let mut parts = terms.iter().zip(shape).zip(colour);
                parts
                    .all(|((term, &sort), &part)| self.value(term, sort).is_none_or(|value| value == part))
                    .into()
            }
            Bag::Whole(variable) => (self.colours[*variable] == colour).into(),
            Bag::NumberOf(factor, _) | Bag::ScalarProduct(factor, _) => factor * counts.sum::<u32>(),
            Bag::Add(_) => counts.sum(),
            Bag::Subtract(_) => counts.next().map_or(0, |first| counts.fold(first, u32::saturating_sub)),
        }
    }
}

/// The ages that `timing` allows a token of `colour`.
pub(super) fn allowed(timing: &Timing, colour: &[u32]) -> Ages {
    timing.entries.iter().find(|(own, _)| own == colour).map_or(timing.default, |&(_, ages)| ages)
}
