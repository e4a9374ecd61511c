//! Whether a loop can be repeated for ever.
//!
//! It can if the markings at its two ends lie in one region: they have the same counts, and their ages
//! agree in the whole parts and in the order of the fractions. Whatever one of them can do, the other then
//! can with other delays (Alur and Dill, Theoretical Computer Science 126, 1994). Ages above the
//! horizon of their place are all alike. A round may also leave more old tokens in a place where those lapse.

use std::collections::BTreeSet;

use tapn_engine::Step;
use tapn_engine::net::{Interval, Net, PlaceId, TransitionId};
use tapn_engine::query::Query;

use super::marking::Marking;
use super::time::{Moment, Time};
use super::{Checked, ReplayCause};
use crate::judges::oracle::predicate::Atoms;
use crate::shared::lapsing::lapsing;

#[derive(Clone, Debug)]
pub(super) struct Closing {
    /// Of its first round.
    pub(super) duration: Time,
    /// Whether the ages at both ends are equal, so that every round can have the same delays.
    pub(super) is_exact: bool,
    /// Whether the rounds can take more time than any bound.
    pub(super) diverges: bool,
    /// The places in which each round leaves tokens behind.
    pub(super) filled: Vec<PlaceId>,
}

impl Closing {
    /// For `steps` that lead from one of the `ends` to the other, and that `query` cannot tell apart.
    pub(super) fn of(ends: [&Marking<'_>; 2], steps: &[Step], query: Option<&Query>) -> Checked<Self> {
        let net = ends[0].net;
        let fired = steps.iter().filter_map(|step| match step {
            Step::Fire { transition, .. } => Some(*transition),
            Step::Delay(_) => None,
        });
        let mut transitions = BTreeSet::from_iter(fired);
        if transitions.is_empty() {
            return Err(ReplayCause::EmptyLoop.into());
        }
        let atoms = query.map(Atoms::of);
        transitions.extend(atoms.iter().flat_map(|atoms| &atoms.transitions));
        let name = |place: usize| net.places()[place].name.clone();
        let [before, after] = ends.map(|marking| &marking.placement);
        let lapses = atoms.map(|atoms| lapsing(net, &Vec::from_iter(atoms.places)));
        let is_filled =
            |place: usize| lapses.as_ref().is_some_and(|it| it[place]) && before[place] < after[place];
        let filled = (0..before.len()).filter(|&place| is_filled(place)).map(PlaceId::new).collect();
        if let Some(place) =
            (0..before.len()).find(|&place| before[place] != after[place] && !is_filled(place))
        {
            return Err(ReplayCause::LoopTokens {
                place: name(place),
                before: before[place],
                after: after[place],
            }
            .into());
        }

        let horizons = horizons(net, &transitions);
        let young = ends.map(|marking| {
            Vec::from_iter(horizons.iter().enumerate().map(|(place, horizon)| {
                let is_young = |(age, _): &(Time, u32)| horizon.is_some_and(|horizon| *age <= horizon.into());
                Vec::from_iter(marking.ages(PlaceId::new(place)).take_while(is_young))
            }))
        });
        let [before, after] = [&young[0], &young[1]].map(|ages| region(ages));
        if let Some(place) = (0..before.len()).find(|&place| before[place] != after[place]) {
            return Err(ReplayCause::LoopAges { place: name(place) }.into());
        }
        let (duration, is_exact) = (Moment::at(ends[1].now).since(ends[0].now).time, young[0] == young[1]);
        // A young token that outlives every round would hold the time within its region.
        let renews = young[1].iter().flatten().all(|&(age, _)| age <= duration);
        Ok(Self { duration, is_exact, diverges: duration > Time::default() && (is_exact || renews), filled })
    }
}

/// For each place, the largest constant in its invariant, on the arcs of `transitions` from it, and among
/// the horizons of the places that those without an upper bound lead to.
fn horizons(net: &Net, transitions: &BTreeSet<TransitionId>) -> Vec<Option<u32>> {
    let mut horizons = Vec::from_iter(net.places().iter().map(|place| place.invariant.map(|end| end.value)));
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
        for arc in
            transitions.iter().filter_map(|id| net.transitions().get(id.index())).flat_map(|it| &it.inputs)
        {
            let ends = [Some(arc.guard.lower), arc.guard.upper].into_iter().flatten();
            let own = ends.filter(|_| arc.guard != Interval::ANY).map(|end| end.value).max();
            let ahead =
                arc.target.filter(|_| arc.guard.upper.is_none()).and_then(|target| horizons[target.index()]);
            // No token passes it that is too old for its target.
            let arrival = arc.target.and_then(|target| net.place(target).invariant).map(|end| end.value);
            let needed = own.max(ahead).map(|needed| arrival.map_or(needed, |arrival| arrival.min(needed)));
            is_settled &= horizons[arc.place.index()] >= needed;
            horizons[arc.place.index()] = horizons[arc.place.index()].max(needed);
        }
    }
    horizons
}

/// For each place, the whole part of each age, how many fractions lie below its own, and its count.
fn region(ages: &[Vec<(Time, u32)>]) -> Vec<Vec<(u128, usize, u32)>> {
    let mut fractions = Vec::from_iter(ages.iter().flatten().map(|(age, _)| age.parts().1).chain([0]));
    fractions.sort_unstable();
    fractions.dedup();
    let class = |&(age, count): &(Time, u32)| {
        let (whole, fraction) = age.parts();
        (whole, fractions.partition_point(|&other| other < fraction), count)
    };
    ages.iter().map(|own| own.iter().map(class).collect()).collect()
}
