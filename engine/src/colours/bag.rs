//! Expressions for colours and for multisets of them.

use super::Excess;
use crate::limits::MAX_UNFOLDED_NODES;
use crate::net::Colour;

/// A colour of any sort: its components as digits, the first the most significant.
pub(crate) type Code = u64;

/// Stands in a binding for a component that has no colour yet.
pub(super) const UNBOUND: Colour = Colour::MAX;

/// A colour of a sort that is no product: a constant, or so many steps after a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub variable: Option<usize>,
    /// Below `size`.
    pub shift: u32,
    pub size: u32,
}

impl Term {
    /// The colour `steps` further on, around the end.
    pub fn shifted(self, steps: u32) -> Self {
        Self { shift: self.after(steps), ..self }
    }

    fn after(self, colour: Colour) -> Colour {
        ((u64::from(colour) + u64::from(self.shift)) % u64::from(self.size)) as Colour
    }

    pub(super) fn value(self, binding: &[Colour]) -> Option<Colour> {
        let colour = self.variable.map_or(0, |variable| binding[variable]);
        (colour != UNBOUND).then(|| self.after(colour))
    }

    /// The colour of its variable that gives it this `value`.
    pub(super) fn solve(self, value: Colour) -> Colour {
        Self { shift: self.size - self.shift, ..self }.after(value)
    }
}

/// The colour of a tuple, if all its variables are bound.
pub(super) fn code(tuple: &[Term], binding: &[Colour]) -> Option<Code> {
    tuple.iter().try_fold(0, |code, term| Some(code * u64::from(term.size) + u64::from(term.value(binding)?)))
}

/// A multiset of colours.
#[derive(Clone, Debug)]
pub(crate) enum Bag {
    One(Vec<Term>),
    /// Each of so many colours once.
    All(u64),
    Scaled(u32, Box<Bag>),
    Sum(Vec<Bag>),
    /// The first less the second, stopping at 0.
    Difference(Box<[Bag; 2]>),
    /// The tuples of a colour from each. With each goes the size of its sort.
    Product(Vec<(Bag, u64)>),
}

/// Colours with their multiplicities, which stop at the largest number.
pub(super) type Counts = Vec<(Code, u64)>;

impl Bag {
    /// The multiplicity and the colour, if it is written as one colour so many times.
    pub fn single(&self) -> Option<(u64, Vec<Term>)> {
        match self {
            Self::One(tuple) => Some((1, tuple.clone())),
            Self::Scaled(factor, bag) => {
                bag.single().map(|(count, tuple)| (count.saturating_mul((*factor).into()), tuple))
            }
            Self::Sum(bags) => bags.iter().map(Self::single).reduce(|sum, next| {
                sum.zip(next)
                    .filter(|(sum, next)| sum.1 == next.1)
                    .map(|(sum, next)| (sum.0.saturating_add(next.0), sum.1))
            })?,
            Self::Product(parts) => parts.iter().try_fold((1u64, Vec::new()), |(count, tuple), (part, _)| {
                part.single().map(|(own, rest)| (count.saturating_mul(own), [tuple, rest].concat()))
            }),
            Self::All(_) | Self::Difference(_) => None,
        }
    }

    pub(super) fn has_variables(&self) -> bool {
        match self {
            Self::One(tuple) => tuple.iter().any(|term| term.variable.is_some()),
            Self::All(_) => false,
            Self::Scaled(_, bag) => bag.has_variables(),
            Self::Sum(bags) => bags.iter().any(Self::has_variables),
            Self::Difference(bags) => bags.iter().any(Self::has_variables),
            Self::Product(parts) => parts.iter().any(|(part, _)| part.has_variables()),
        }
    }

    /// Adds tuples that it holds under every binding. It need not find all.
    pub(super) fn certain(&self, tuples: &mut Vec<Vec<Term>>) {
        match self {
            Self::Scaled(1.., bag) => bag.certain(tuples),
            Self::Sum(bags) => bags.iter().for_each(|bag| bag.certain(tuples)),
            _ => tuples.extend(self.single().filter(|&(count, _)| count > 0).map(|(_, tuple)| tuple)),
        }
    }

    /// Its value under a whole `binding`, in the order of colours. Adds the work that took to `tries`.
    pub(super) fn evaluate(
        &self,
        binding: &[Colour],
        counts: &mut Counts,
        tries: &mut u64,
    ) -> Result<(), Excess> {
        counts.clear();
        self.append(binding, counts, tries)?;
        counts.sort_unstable();
        counts.dedup_by(|next, kept| {
            kept.1 = kept.1.saturating_add(if next.0 == kept.0 { next.1 } else { 0 });
            next.0 == kept.0
        });
        counts.retain(|&(_, count)| count > 0);
        Ok(())
    }

    fn append(&self, binding: &[Colour], counts: &mut Counts, tries: &mut u64) -> Result<(), Excess> {
        let start = counts.len();
        let room = |more: u64| {
            (more <= MAX_UNFOLDED_NODES.saturating_sub(start) as u64).then_some(()).ok_or(Excess::Places)
        };
        let value = |bag: &Self, tries: &mut u64| {
            let mut own = Counts::new();
            bag.evaluate(binding, &mut own, tries).map(|()| own)
        };
        match self {
            Self::One(tuple) => counts.extend(code(tuple, binding).map(|colour| (colour, 1))),
            Self::All(size) => room(*size).map(|()| counts.extend((0..*size).map(|colour| (colour, 1))))?,
            Self::Scaled(factor, bag) => {
                bag.append(binding, counts, tries)?;
                counts[start..]
                    .iter_mut()
                    .for_each(|(_, count)| *count = count.saturating_mul((*factor).into()));
            }
            Self::Sum(bags) => bags.iter().try_for_each(|bag| bag.append(binding, counts, tries))?,
            Self::Difference(bags) => {
                let (left, right) = (value(&bags[0], tries)?, value(&bags[1], tries)?);
                room(left.len() as u64)?;
                let taken = |colour| {
                    right.binary_search_by_key(&colour, |&(colour, _)| colour).map_or(0, |at| right[at].1)
                };
                counts.extend(
                    left.into_iter().map(|(colour, count)| (colour, count.saturating_sub(taken(colour)))),
                );
            }
            Self::Product(parts) => {
                let mut tuples = vec![(0, 1u64)];
                for (part, size) in parts {
                    let part = value(part, tries)?;
                    room(tuples.len() as u64 * part.len() as u64)?;
                    let extend = |&(head, count): &(Code, u64)| {
                        part.iter().map(move |&(last, own)| (head * size + last, count.saturating_mul(own)))
                    };
                    tuples = tuples.iter().flat_map(extend).collect();
                }
                counts.append(&mut tuples);
            }
        }
        *tries += 1 + (counts.len() - start) as u64;
        Ok(())
    }
}
