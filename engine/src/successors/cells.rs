//! Cells: sets of valuations in which each clock is below, at or above each threshold of its place.
//!
//! Whether a transition of the goal is enabled is the same throughout a cell. Every clock must have
//! both halves, so its column is its position in a [`Dbm`].

use std::cmp::Ordering;

use crate::marking::Group;
use crate::plan::Plan;
use crate::zone::{Bound, Constraint, Dbm};

/// A clock and one of its thresholds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    clock: usize,
    age: i64,
}

/// The bounds on `0 - x` and on `x` of the ages that compare so with `age`.
pub(crate) fn side_bounds(age: i64, side: Ordering) -> [Bound; 2] {
    match side {
        Ordering::Less => [Bound::INFINITY, Bound::below(age)],
        Ordering::Equal => [Bound::at_most(-age), Bound::at_most(age)],
        Ordering::Greater => [Bound::below(-age), Bound::INFINITY],
    }
}

/// How a clock that lies within these bounds compares with `age`, if it always does alike.
pub(crate) fn side_of([lower, upper]: [Bound; 2], age: i64) -> Option<Ordering> {
    [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().find(|&side| {
        let [least, most] = side_bounds(age, side);
        lower <= least && upper <= most
    })
}

impl Cut {
    fn side(self, zone: &Dbm) -> Option<Ordering> {
        side_of([zone.get(0, self.clock), zone.get(self.clock, 0)], self.age)
    }

    /// The parts of `zone` below, at and above it.
    pub fn split(self, zone: &Dbm) -> impl Iterator<Item = Dbm> {
        [Ordering::Greater, Ordering::Equal, Ordering::Less].into_iter().filter_map(move |side| {
            let [lower, upper] = side_bounds(self.age, side);
            let from_below = Constraint { left: 0, right: self.clock, bound: lower };
            zone.intersection(&[from_below, Constraint { left: self.clock, right: 0, bound: upper }])
        })
    }
}

/// The cells of markings with these groups.
#[derive(Clone, Copy)]
pub(super) struct Cells<'a> {
    pub plan: &'a Plan<'a>,
    pub groups: &'a [Group],
}

impl Cells<'_> {
    fn cuts(self) -> impl Iterator<Item = Cut> {
        self.groups.iter().flat_map(move |group| {
            let ages = self.plan.atoms.thresholds(group.slot.place()).iter();
            ages.filter_map(move |&age| Some(Cut { clock: group.column?.index(), age }))
        })
    }

    /// A threshold that runs through `zone`, unless that lies in one cell.
    pub fn cut_through(self, zone: &Dbm) -> Option<Cut> {
        self.cuts().find(|cut| cut.side(zone).is_none())
    }

    /// Whether the cell of `zone` lies beyond every threshold.
    pub fn is_last(self, zone: &Dbm) -> bool {
        self.cuts().all(|cut| cut.side(zone) == Some(Ordering::Greater))
    }

    fn is_instant(self, zone: &Dbm) -> bool {
        self.cuts().any(|cut| cut.side(zone) == Some(Ordering::Equal))
    }

    /// Takes a part that lies in one cell from those in `open`, and leaves the rest there.
    pub fn next(self, open: &mut Vec<Dbm>) -> Option<Dbm> {
        loop {
            let zone = open.pop()?;
            let Some(cut) = self.cut_through(&zone) else { return Some(zone) };
            open.extend(cut.split(&zone));
        }
    }

    /// Lets time pass within the cell of `zone`.
    pub fn delay(self, zone: &mut Dbm) {
        if !self.is_instant(zone) {
            self.delay_until(zone, Bound::below);
        }
    }

    fn delay_until(self, zone: &mut Dbm, limit: fn(i64) -> Bound) {
        let ahead = self.cuts().filter(|cut| cut.side(zone) == Some(Ordering::Less));
        let thresholds = ahead.map(|cut| (cut.clock, limit(cut.age)));
        let clocks = self.groups.iter().filter_map(|group| Some((group.column?.index(), group.slot.place())));
        let invariants = clocks.map(|(clock, place)| (clock, self.plan.place(place).invariant));
        zone.delay(&Vec::from_iter(thresholds.chain(invariants)));
    }

    /// Where time takes `zone`, which lies in one cell, as it leaves that: to the instants at which
    /// some clock meets a threshold, or from such an instant into the stretch after it. There can be exponentially many.
    pub fn beyond(self, zone: Dbm) -> impl Iterator<Item = Dbm> {
        let mut later = zone.clone();
        self.delay_until(&mut later, if self.is_instant(&zone) { Bound::below } else { Bound::at_most });
        let mut open = vec![later];
        let parts = std::iter::from_fn(move || self.next(&mut open));
        parts.filter(move |part| self.cuts().any(|cut| cut.side(part) != cut.side(&zone)))
    }
}
