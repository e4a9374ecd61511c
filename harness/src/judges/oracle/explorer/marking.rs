//! Concrete markings and the passing of time.
//!
//! No fixed grid is exact for open intervals, since a loop can force ever finer delays. But only the
//! order of the fractional parts decides what can happen next, so after each step they are re-spaced
//! onto the ticks 1, 2, 3, .. of a unit, with 0 kept for whole ages.

use super::rules::Rules;

/// `whole * UNIT + tick`.
pub(super) type Age = u64;
/// One unit of time: more ticks than a marking can have tokens.
pub(super) const UNIT: Age = 1 << 32;
/// Any age at or beyond the horizon of the token's place.
pub(super) const OLD: Age = Age::MAX;

/// Tokens of one place and age. A marking is a list of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Group {
    pub(super) place: u32,
    pub(super) age: Age,
    pub(super) count: u32,
}

/// Ages markings and keeps them in normal form.
pub(super) struct Clock<'a> {
    rules: &'a Rules,
    new_tick: Vec<Age>,
}

impl<'a> Clock<'a> {
    pub(super) fn new(rules: &'a Rules) -> Self {
        Self { rules, new_tick: Vec::new() }
    }

    /// Makes markings of one region equal.
    pub(super) fn normalise(&mut self, marking: &mut Vec<Group>) {
        let mut last_tick = 0;
        marking.retain_mut(|group| {
            if group.age >= self.rules.places[group.place as usize].horizon {
                group.age = OLD;
            } else {
                last_tick = last_tick.max(group.age % UNIT);
            }
            group.count > 0
        });
        if last_tick > 0 {
            self.respace(marking, last_tick as usize);
        }
        marking.sort_unstable_by_key(|group| (group.place, group.age));
        marking.dedup_by(|group, kept| {
            let same = (group.place, group.age) == (kept.place, kept.age);
            if same {
                kept.count += group.count;
            }
            same
        });
    }

    fn respace(&mut self, marking: &mut [Group], last_tick: usize) {
        self.new_tick.clear();
        self.new_tick.resize(last_tick + 1, 0);
        young(marking).for_each(|group| self.new_tick[(group.age % UNIT) as usize] = 1);
        self.new_tick[0] = 0;
        for tick in 1..=last_tick {
            self.new_tick[tick] += self.new_tick[tick - 1];
        }
        for group in young(marking) {
            group.age = group.age / UNIT * UNIT + self.new_tick[(group.age % UNIT) as usize];
        }
    }

    /// Moves `marking` on to the next region, and says whether there is one that the invariants
    /// allow. With `idle`, which says that nothing is enabled, it first skips the whole units
    /// in which that cannot change.
    pub(super) fn delay(&mut self, marking: &mut Vec<Group>, idle: bool) -> bool {
        let Some(last_tick) = young(marking).map(|group| group.age % UNIT).max() else { return false };
        let skipped = if idle { self.quiet_time(marking) } else { 0 };
        let some_whole = young(marking).any(|group| group.age.is_multiple_of(UNIT));
        for group in young(marking) {
            group.age += skipped;
            if some_whole {
                group.age += 1;
            } else if group.age % UNIT == last_tick {
                group.age += UNIT - last_tick;
            }
            if group.age > self.rules.places[group.place as usize].oldest {
                return false;
            }
        }
        self.normalise(marking);
        true
    }

    /// The longest whole delay that takes no token to a boundary of its place.
    fn quiet_time(&self, marking: &mut [Group]) -> Age {
        let gaps = young(marking).map(|group| {
            let place = &self.rules.places[group.place as usize];
            let next = place.boundaries.iter().find(|&&boundary| boundary > group.age);
            next.unwrap_or(&place.horizon) - group.age - 1
        });
        gaps.min().unwrap_or(0) / UNIT * UNIT
    }
}

fn young(marking: &mut [Group]) -> impl Iterator<Item = &mut Group> {
    marking.iter_mut().filter(|group| group.age != OLD)
}
