//! Cells: markings in which each token is below, at or above each threshold of its place.
//!
//! Whether a transition of the query is fireable is the same throughout a cell. Only a query that asks
//! that has thresholds, and then constants are two-sided, so a bound on `high` or `low` is one on the age.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::bound::Bound;
use super::dbm::Clock;
use super::firing::Pick;
use super::marking::{ANY, Marking};
use super::rules::{Rules, Take};

/// The position of a group, and a threshold of its place.
pub(super) type Cut = (usize, i64);

/// The bounds on `0 - age` and on `age` for each way to compare with `threshold`.
fn sides(threshold: i64) -> [(Ordering, Bound, Bound); 3] {
    [
        (Less, Bound::NONE, Bound::new(threshold, true)),
        (Equal, Bound::at_most(-threshold), Bound::at_most(threshold)),
        (Greater, Bound::new(-threshold, true), Bound::NONE),
    ]
}

impl Marking {
    pub fn cuts(&self, rules: &Rules<'_>, groups: std::ops::Range<usize>) -> impl Iterator<Item = Cut> {
        groups.flat_map(|at| rules.place(self.groups[at].place).thresholds.iter().map(move |&age| (at, age)))
    }

    /// How the tokens of a group compare with a threshold, if they all do alike.
    pub fn side(&self, (at, threshold): Cut) -> Option<Ordering> {
        let (clock, zero) = (self.groups[at].clock, Clock::ZERO);
        let own = sides(threshold).into_iter().find(|&(_, lower, upper)| {
            self.zone[(zero, clock)] <= lower && self.zone[(clock, zero)] <= upper
        });
        if self.groups[at].is_old { Some(Greater) } else { own.map(|(side, ..)| side) }
    }

    /// The side of each cut, if it lies in one cell.
    pub fn cell(&self, rules: &Rules<'_>) -> Option<Vec<(Cut, Ordering)>> {
        self.cuts(rules, 0..self.groups.len()).map(|cut| Some((cut, self.side(cut)?))).collect()
    }

    /// Whether `cut` runs through it, and its group has tokens that are all of one age.
    pub fn can_split(&self, cut: Cut) -> bool {
        let group = self.groups[cut.0];
        self.side(cut).is_none() && group.count != ANY && self.zone[(group.clock, group.clock)] <= Bound::ZERO
    }

    /// Its parts on each side of `cut`.
    pub fn split(&self, rules: &Rules<'_>, (group, threshold): Cut) -> impl Iterator<Item = Self> {
        let place = self.groups[group].place;
        let picks = sides(threshold).map(|(_, lower, upper)| Pick {
            group,
            count: 0,
            take: Take { place, weight: 0, lower, upper, is_patient: false, target: None },
        });
        picks.into_iter().filter(|&pick| self.admits(&[], pick)).map(|pick| self.after(rules, &[pick], &[]))
    }

    /// Its parts, each in one cell as far as it can be split.
    pub fn into_cells(self, rules: &Rules<'_>) -> impl Iterator<Item = Self> {
        let mut open = vec![self];
        std::iter::from_fn(move || {
            loop {
                let part = open.pop()?;
                let Some(cut) = part.cuts(rules, 0..part.groups.len()).find(|&cut| part.can_split(cut))
                else {
                    return Some(part);
                };
                open.extend(part.split(rules, cut));
            }
        })
    }

    /// Lets time pass up to the next threshold. With `reaches_it`, that instant is included.
    pub fn delay_in(&mut self, rules: &Rules<'_>, cell: &[(Cut, Ordering)], reaches_it: bool) {
        let ahead = cell.iter().filter(|&&(_, side)| side == Less);
        let ahead =
            ahead.map(|&((at, threshold), _)| (self.groups[at].clock, Bound::new(threshold, !reaches_it)));
        self.delay(&Vec::from_iter(ahead.chain(self.invariants(rules))));
    }
}
