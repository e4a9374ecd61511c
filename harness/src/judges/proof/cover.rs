//! Whether one marking represents all that another does.
//!
//! It does if the small one's tokens can be put into the big one's groups so that the counts fit, and each bound of the
//! big one follows from the small one's bound on the same two tokens, or from how large a `high` can be.

use std::cell::OnceCell;
use std::ptr;

use super::bound::Bound;
use super::dbm::Clock;
use super::marking::{ANY, Group, Marking, count};
use super::rules::Rules;

/// The clocks that some tokens have in the small marking and in the big one.
#[derive(Clone, Copy)]
struct Pair {
    small: Clock,
    big: Clock,
    /// Their L, unless the big marking says nothing of their `high`.
    largest: Option<i64>,
    /// The bound on `0 - low`, unless it says nothing of their `low`.
    lower: Option<Bound>,
}

struct Search<'a> {
    rules: &'a Rules<'a>,
    small: &'a Marking,
    big: &'a Marking,
    /// How many more counted tokens each group of the big marking takes.
    room: Vec<u64>,
    pairs: Vec<Pair>,
    steps_left: usize,
    /// For each group of the big marking, whether it can change places with the next.
    twins: OnceCell<Vec<bool>>,
}

/// A group of the small marking, the positions of the big one's groups in its place, and how many of the next tasks are
/// single tokens and its twins. Those go to no earlier position than it does.
type Task<'a> = (&'a Group, std::ops::Range<usize>, u64);

/// It errs towards false after so many `steps`.
pub(super) fn covers(rules: &Rules<'_>, big: &Marking, small: &Marking, steps: usize) -> bool {
    let (mut room, mut places) = (Vec::with_capacity(big.groups.len()), small.places().peekable());
    // The places that leave no choice go first, so that they guide the choice in the others.
    let (mut tight, mut loose) = (Vec::new(), Vec::new());
    for offered in big.places() {
        let (id, start) = (offered[0].place, room.len());
        let (place, asked) =
            (rules.place(id), places.next_if(|groups| groups[0].place == id).unwrap_or_default());
        let ((has, has_summary), (needs, needs_summary)) = (count(offered), count(asked));
        if !has_summary && (needs_summary || needs > has) || needs < has && !place.is_inclusive {
            return false;
        }
        // With no more room than there are tokens, every counted group gets full.
        let spare = if place.is_inclusive { needs } else { needs - has };
        room.extend(offered.iter().map(|group| if group.count == ANY { spare } else { group.count.into() }));
        let takes_any =
            |group: &Group| group.clock == Clock::FREE && (!group.is_old || asked.iter().all(|it| it.is_old));
        if !offered.iter().all(takes_any) {
            let tasks = if has == needs && !has_summary { &mut tight } else { &mut loose };
            for twins in asked.chunk_by(|a, b| a.count == 1 && are_twins(small, a, b)) {
                let followers = (0..twins.len() as u64).rev();
                tasks.extend(
                    twins.iter().zip(followers).map(|(group, more)| (group, start..room.len(), more)),
                );
            }
        }
    }
    tight.append(&mut loose);
    let mut pairs = Vec::with_capacity(tight.len() + 1);
    pairs.push(Pair { small: Clock::ZERO, big: Clock::ZERO, largest: Some(0), lower: Some(Bound::ZERO) });
    let mut search = Search { rules, small, big, room, pairs, steps_left: steps, twins: OnceCell::new() };
    places.next().is_none() && search.holds(search.pairs[0], search.pairs[0]) && search.place(&tight, 0, 0)
}

/// Whether two of its groups can change places. Twins are tried in one order only, of the n! that n of them have.
/// Nothing rests on this, as leaving out a try can only lose a covering.
fn are_twins(Marking { groups, zone }: &Marking, a: &Group, b: &Group) -> bool {
    let kind = |group: &Group| (group.place, group.count, group.is_old, group.clock == Clock::FREE);
    let (x, y) = (a.clock, b.clock);
    let is_alike = |other| (zone[(x, other)], zone[(other, x)]) == (zone[(y, other)], zone[(other, y)]);
    let others = groups.iter().filter(|&other| !ptr::eq(other, a) && !ptr::eq(other, b));
    kind(a) == kind(b)
        && (zone[(x, x)], zone[(x, y)]) == (zone[(y, y)], zone[(y, x)])
        && others.map(|other| other.clock).chain([Clock::ZERO]).all(is_alike)
}

impl Search<'_> {
    /// `placed` tokens of the first task have their groups, and the rest go to those that start at `from`.
    fn place(&mut self, tasks: &[Task<'_>], placed: u64, from: usize) -> bool {
        let Some(((group, span, twins), later)) = tasks.split_first() else { return true };
        let left = u64::from(group.count) - placed;
        let first = span.start.max(from);
        let mut room: u64 = self.room[first..span.end].iter().sum();
        for at in first..span.end {
            if group.count != ANY && room < left + twins {
                break;
            }
            room -= self.room[at];
            if at > first && self.is_like_next(at - 1) {
                continue;
            }
            let (least, most) = match group.count {
                ANY if self.big.groups[at].count == ANY => (0, 0),
                ANY => continue,
                _ => (if at + 1 == span.end { left } else { 1 }, left.min(self.room[at])),
            };
            let Some(pair) = (least <= most).then(|| self.pair(group, &self.big.groups[at])).flatten() else {
                continue;
            };
            self.pairs.push(pair);
            for tokens in (least..=most).rev() {
                let Some(steps_left) = self.steps_left.checked_sub(1) else { return false };
                (self.steps_left, self.room[at]) = (steps_left, self.room[at] - tokens);
                let is_whole = tokens == left || group.count == ANY;
                let (tasks, placed, from) = if is_whole {
                    (later, 0, if *twins > 0 { at } else { 0 })
                } else {
                    (tasks, placed + tokens, at + 1)
                };
                if self.place(tasks, placed, from) {
                    return true;
                }
                self.room[at] += tokens;
            }
            self.pairs.pop();
        }
        false
    }

    /// Whether two neighbours in the big marking are empty and twins, so that the second fails where the first has.
    fn is_like_next(&self, at: usize) -> bool {
        let groups = &self.big.groups;
        let twins = || groups.windows(2).map(|pair| are_twins(self.big, &pair[0], &pair[1])).collect();
        [at, at + 1].iter().all(|&at| self.room[at] == u64::from(groups[at].count))
            && self.twins.get_or_init(twins)[at]
    }

    /// `None` unless tokens of `small` can go to `big`, beside all that have their groups.
    fn pair(&self, small: &Group, big: &Group) -> Option<Pair> {
        let (constants, is_bound) = (self.rules.place(small.place).constants, big.clock != Clock::FREE);
        let new = Pair {
            small: small.clock,
            big: big.clock,
            largest: if small.is_old { constants.late } else { constants.lower }.filter(|_| is_bound),
            lower: (is_bound && !small.is_old)
                .then(|| self.small.zone[(Clock::ZERO, small.clock)].min(Bound::ZERO)),
        };
        let fits = |&other: &Pair| self.holds(new, other) && self.holds(other, new);
        ((small.is_old || !big.is_old) && self.pairs.iter().chain([&new]).all(fits)).then_some(new)
    }

    fn holds(&self, y: Pair, x: Pair) -> bool {
        y.largest.zip(x.lower).is_none_or(|(largest, lower)| {
            self.small.zone[(y.small, x.small)].min(lower.with_just_over(largest))
                <= self.big.zone[(y.big, x.big)]
        })
    }
}
