//! Guards, on bindings that may be partial.

use std::ops::Range;

use super::Term;
use crate::net::Colour;
use crate::query::Comparison;

/// A colour as an integer: its position, after the `start` of its sort.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operand {
    pub term: Term,
    pub start: i64,
}

impl Operand {
    fn value(self, binding: &[Colour]) -> Option<i128> {
        self.term.value(binding).map(|colour| i128::from(self.start) + i128::from(colour))
    }
}

/// Negations are in the comparisons.
#[derive(Clone, Debug)]
pub(crate) enum Guard {
    Compare(Operand, Comparison, Operand),
    All(Vec<Guard>),
    Any(Vec<Guard>),
}

/// Disjoint ranges of colours.
pub(super) type Choices = Vec<Range<Colour>>;

pub(super) fn count(choices: &Choices) -> usize {
    choices.iter().map(ExactSizeIterator::len).sum()
}

impl Guard {
    pub(super) fn size(&self) -> u64 {
        match self {
            Self::Compare(..) => 1,
            Self::All(guards) | Self::Any(guards) => guards.iter().map(Self::size).sum(),
        }
    }

    /// Whether it may hold once all is bound. It is exact then.
    pub(super) fn may_hold(&self, binding: &[Colour]) -> bool {
        match self {
            Self::Compare(left, comparison, right) => left
                .value(binding)
                .zip(right.value(binding))
                .is_none_or(|(left, right)| comparison.holds(left, right)),
            Self::All(guards) => guards.iter().all(|guard| guard.may_hold(binding)),
            Self::Any(guards) => guards.iter().any(|guard| guard.may_hold(binding)),
        }
    }

    /// The colours outside which the unbound `variable` makes it false. `None` if it rules out none.
    pub(super) fn choices(&self, variable: usize, binding: &[Colour]) -> Option<Choices> {
        match self {
            Self::Compare(..) if !self.may_hold(binding) => Some(Vec::new()),
            Self::Compare(left, comparison, right) => {
                let is_left = left.term.variable == Some(variable);
                let (own, other) = if is_left { (left, right) } else { (right, left) };
                own.term.variable.filter(|&own| own == variable)?;
                let (pivot, size) =
                    (other.value(binding)? - i128::from(own.start), i128::from(own.term.size));
                let suits =
                    |side: i128| if is_left { comparison.holds(side, 0) } else { comparison.holds(0, side) };
                let sides = [(-1, 0..pivot), (0, pivot..pivot + 1), (1, pivot + 1..size)];
                let values = sides.into_iter().filter(|&(side, _)| suits(side));
                let values = values.map(|(_, range)| {
                    range.start.clamp(0, size) as Colour..range.end.clamp(0, size) as Colour
                });
                // A range of the term's values may lie around the end of those of its variable.
                let unshift = |range: Range<Colour>| {
                    let (start, length) = (own.term.solve(range.start), range.end - range.start);
                    let to_end = length.min(own.term.size - start);
                    [start..start + to_end, 0..length - to_end]
                };
                Some(values.flat_map(unshift).filter(|range| !range.is_empty()).collect())
            }
            Self::All(guards) => {
                guards.iter().filter_map(|guard| guard.choices(variable, binding)).min_by_key(count)
            }
            Self::Any(guards) => {
                let mut all = guards
                    .iter()
                    .map(|guard| guard.choices(variable, binding))
                    .collect::<Option<Vec<_>>>()?
                    .concat();
                all.sort_unstable_by_key(|range| range.start);
                all.dedup_by(|next, kept| {
                    let overlaps = next.start <= kept.end;
                    kept.end = kept.end.max(if overlaps { next.end } else { 0 });
                    overlaps
                });
                Some(all)
            }
        }
    }
}
