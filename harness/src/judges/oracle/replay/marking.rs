//! A marking with exact ages, and what it enables.

use std::collections::BTreeMap;

use tapn_engine::limits::MAX_CONSTANT;
use tapn_engine::net::{InputArc, Net, PlaceId, Transition};

use super::time::{Moment, Time, accepted_ages};
use crate::judges::oracle::tokens_of;

/// The clock starts late enough for the oldest initial token to have a birth.
pub(super) fn start() -> Time {
    Time::from(MAX_CONSTANT)
}

/// Tokens are kept by their time of birth, so a delay touches none of them.
#[derive(Clone)]
pub(super) struct Marking<'a> {
    pub(super) net: &'a Net,
    pub(super) now: Time,
    pub(super) placement: Vec<u32>,
    births: Vec<BTreeMap<Time, u32>>,
}

impl<'a> Marking<'a> {
    pub(super) fn initial(net: &'a Net) -> Self {
        let now = start();
        let places = net.places().len();
        let mut marking =
            Self { net, now, placement: vec![0; places], births: vec![BTreeMap::new(); places] };
        for (index, place) in net.places().iter().enumerate() {
            for &age in &place.ages {
                let birth = Time::exactly(age).and_then(|age| now.checked_sub(age));
                marking.add(PlaceId::new(index), birth.expect("a net's ages are within its limits"), 1);
            }
            marking.add(PlaceId::new(index), now, place.tokens - place.ages.len() as u32);
        }
        marking
    }

    pub(super) fn add(&mut self, place: PlaceId, birth: Time, count: u32) {
        if count > 0 {
            *self.births[place.index()].entry(birth).or_default() += count;
            self.placement[place.index()] += count;
        }
    }

    /// Takes one token, and says whether it was there.
    pub(super) fn take(&mut self, place: PlaceId, birth: Time) -> bool {
        let births = &mut self.births[place.index()];
        match births.get_mut(&birth) {
            None => return false,
            Some(1) => drop(births.remove(&birth)),
            Some(count) => *count -= 1,
        }
        self.placement[place.index()] -= 1;
        true
    }

    /// The age that the oldest token of `place` has at `moment`, if the invariant forbids it.
    pub(super) fn overdue(&self, place: PlaceId, moment: Moment) -> Option<Time> {
        let age = moment.since(*self.births[place.index()].keys().next()?);
        (age >= Moment::past(self.net.place(place).invariant)).then_some(age.time)
    }

    /// The name of a place that blocks `transition`, and the tokens that it holds.
    pub(super) fn inhibitor_of(&self, transition: &Transition) -> Option<(&'a str, u32)> {
        let joint = transition.joint_inhibitors.iter().find_map(|joint| {
            let mut places = self.net.colouring()?.places().iter();
            let tokens = Some(tokens_of(joint, &self.placement)).filter(|&tokens| tokens >= joint.weight)?;
            Some((places.find(|place| place.copies().contains(&joint.places[0].index()))?.name(), tokens))
        });
        joint.or_else(|| {
            let arc =
                transition.inhibitors.iter().find(|arc| self.placement[arc.place.index()] >= arc.weight)?;
            Some((self.net.place(arc.place).name.as_str(), self.placement[arc.place.index()]))
        })
    }

    /// Whether `transition` is enabled once the clock has run on to `moment`.
    pub(super) fn enables(&self, transition: &Transition, moment: Moment) -> bool {
        self.inhibitor_of(transition).is_none()
            && transition.inputs.iter().all(|arc| self.placement[arc.place.index()] >= arc.weight)
            && arcs_by_place(transition).iter().all(|(place, arcs)| {
                let tokens = self.births[place.index()].iter().rev();
                share_out(self.net, arcs, tokens.map(|(&birth, &count)| (moment.since(birth), count)))
                    .is_some()
            })
    }

    /// The ages in `place` with their counts, the youngest first.
    pub(super) fn ages(&self, place: PlaceId) -> impl Iterator<Item = (Time, u32)> {
        self.births[place.index()]
            .iter()
            .rev()
            .map(|(&birth, &count)| (Moment::at(self.now).since(birth).time, count))
    }

    /// The first moment that some invariant forbids, and the place of that.
    pub(super) fn deadline(&self) -> Option<(Moment, PlaceId)> {
        let places = self.net.places().iter().zip(&self.births).enumerate();
        let deadlines = places.filter_map(|(index, (place, births))| {
            Some((later(*births.keys().next()?, Moment::past(Some(place.invariant?)))?, PlaceId::new(index)))
        });
        deadlines.min()
    }

    /// The moments at which some token enters or leaves the guard of an arc of `transition`.
    pub(super) fn turning_points(&self, transition: &Transition) -> impl Iterator<Item = Moment> {
        transition.inputs.iter().flat_map(|arc| {
            let ages = accepted_ages(self.net, arc);
            let births = self.births[arc.place.index()].keys();
            births.flat_map(move |&birth| [later(birth, ages.start), later(birth, ages.end)]).flatten()
        })
    }

    /// Whether nothing can fire at `now`, or after any further delay that the invariants allow.
    pub(super) fn is_deadlock_at(&self, now: Moment) -> bool {
        let deadline = self.deadline().map(|(moment, _)| moment);
        !self.net.transitions().iter().any(|transition| {
            // Waiting enables a transition only at a moment when some token enters a guard.
            let openings = transition.inputs.iter().flat_map(|arc| {
                let first = accepted_ages(self.net, arc).start;
                self.births[arc.place.index()].keys().filter_map(move |&birth| later(birth, first))
            });
            let allowed = openings.filter(|&moment| moment > now && deadline.is_none_or(|end| moment < end));
            std::iter::once(now).chain(allowed).any(|moment| self.enables(transition, moment))
        })
    }
}

/// When a token born at `birth` reaches `age`, if it ever does.
fn later(birth: Time, age: Moment) -> Option<Moment> {
    (age != Moment::past(None)).then_some(())?;
    Some(Moment { time: birth.checked_add(age.time)?, ..age })
}

pub(super) fn arcs_by_place(transition: &Transition) -> BTreeMap<PlaceId, Vec<&InputArc>> {
    let mut arcs = BTreeMap::<_, Vec<_>>::new();
    for arc in &transition.inputs {
        arcs.entry(arc.place).or_default().push(arc);
    }
    arcs
}

/// Fills `arcs` from `tokens`, which are ages with counts, youngest first. Returns the arcs in the
/// order in which they took tokens, each with the number taken, or `None` if they cannot be filled.
///
/// A token goes to the arc that closes soonest. For intervals this greedy choice is never wrong.
pub(super) fn share_out<'t>(
    net: &Net,
    arcs: &[&'t InputArc],
    tokens: impl Iterator<Item = (Moment, u32)>,
) -> Option<Vec<(&'t InputArc, u32)>> {
    let mut open: Vec<_> = arcs.iter().map(|&arc| (arc, accepted_ages(net, arc), arc.weight)).collect();
    open.sort_by_key(|(_, ages, _)| ages.end);
    let mut shares = Vec::new();
    for (age, mut count) in tokens {
        for (arc, ages, missing) in &mut open {
            let taken = count.min(*missing);
            if taken > 0 && ages.contains(&age) {
                shares.push((*arc, taken));
                count -= taken;
                *missing -= taken;
            }
        }
    }
    open.iter().all(|&(_, _, missing)| missing == 0).then_some(shares)
}
