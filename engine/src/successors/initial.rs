//! The initial tokens, before any time has passed.

use super::Halt;
use super::firing::MAX_ENTRIES;
use crate::Reason;
use crate::marking::{Group, Marking, Slot};
use crate::net::PlaceId;
use crate::plan::Plan;
use crate::zone::{Column, Entry, Row, Zone};

/// Equally old initial tokens of one place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seed {
    pub place: PlaceId,
    pub count: u32,
    pub age: i64,
}

/// In the order of places and ages.
pub(crate) fn seeds(plan: &Plan<'_>) -> Vec<Seed> {
    let mut seeds = Vec::new();
    for (index, place) in plan.net.places().iter().enumerate() {
        let fresh = (place.tokens - place.ages.len() as u32, 0);
        let aged = place.ages.chunk_by(|a, b| a == b).map(|run| (run.len() as u32, plan.unit.age(run[0])));
        let all = std::iter::once(fresh).chain(aged).filter(|&(count, _)| count > 0);
        seeds.extend(all.map(|(count, age)| Seed { place: PlaceId::new(index), count, age }));
    }
    seeds.extend(plan.has_watch.then(|| Seed { place: plan.watch(), count: 1, age: 0 }));
    seeds
}

/// One group for each seed. Groups of one age share a clock, so this is fit only to be fired from.
pub(super) fn marking<E: Entry>(plan: &Plan<'_>) -> Result<Marking<E>, Halt> {
    let seeds = seeds(plan);
    // In a place without constants, the age is never read.
    let age = |seed: &Seed| plan.place(seed.place).constants.maximum().upper.map_or(0, |_| seed.age);
    let mut ages: Vec<_> = std::iter::once(0).chain(seeds.iter().map(age)).collect();
    ages.sort_unstable();
    ages.dedup();
    if ages.len() > MAX_ENTRIES.isqrt() {
        return Err(Halt::Limit(Reason::ZoneSize));
    }
    let groups = seeds.iter().map(|seed| {
        let clock = ages.partition_point(|&other| other < age(seed));
        let slot = Slot::new(seed.place, true, true);
        Group { slot, count: seed.count, row: Some(Row::new(clock)), column: Some(Column::new(clock)) }
    });
    Ok(Marking { groups: groups.collect(), total: plan.net.initial_tokens(), zone: Zone::point(&ages)? })
}
