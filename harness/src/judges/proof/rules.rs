//! What the checker works out from the net and the query: guards, constants and inclusion places.

use tapn_engine::net::{Net, PlaceId, Transition, TransitionId};

use super::bound::Bound;
use super::file::Claim;
use super::goal::Goal;

/// An input or transport arc.
#[derive(Clone, Copy)]
pub(super) struct Take {
    pub place: PlaceId,
    pub weight: u32,
    /// On `0 - age`.
    pub lower: Bound,
    /// On the age, with the invariants at both ends.
    pub upper: Bound,
    /// Whether it takes tokens however old their place lets them get.
    pub is_patient: bool,
    pub target: Option<PlaceId>,
}

/// A transition whose guards some ages meet.
#[derive(Clone)]
pub(super) struct Rule<'a> {
    pub id: TransitionId,
    pub transition: &'a Transition,
    pub takes: Vec<Take>,
    pub outputs: Vec<(PlaceId, u32)>,
    /// Whether it is a twin that also waits for the stopwatch, and restarts it.
    pub ticks: bool,
}

impl Rule<'_> {
    pub fn is_unguarded(&self) -> bool {
        self.takes.iter().all(|take| take.is_patient && take.lower == Bound::NONE)
    }
}

/// The largest constants that a token can still meet. `None` if it meets none.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Constants {
    /// L, in a lower guard.
    pub lower: Option<i64>,
    /// U, in an upper guard or an invariant. An older token is *old*.
    pub upper: Option<i64>,
    /// L of an old token.
    pub late: Option<i64>,
}

impl Constants {
    /// Takes in those of a token that passes an upper bound and then has the constants `then`.
    fn raise(&mut self, bound: Bound, then: Self) {
        let limit = bound.constant();
        let then = if limit.is_some() {
            Self { lower: then.lower.min(limit), upper: limit, late: None }
        } else {
            then
        };
        *self = Self {
            lower: self.lower.max(then.lower),
            upper: self.upper.max(then.upper),
            late: self.late.max(then.late),
        };
    }
}

#[derive(Clone)]
pub(super) struct Place {
    pub invariant: Bound,
    pub constants: Constants,
    /// Tokens here neither stop time nor inhibit, so a marking of the proof may list more than there are.
    pub is_inclusive: bool,
    /// Old tokens here can only be lost, so it need not list them.
    pub buries: bool,
    /// The ages at which a transition of the query can turn fireable or cease to be.
    pub thresholds: Vec<i64>,
    /// Each rule that needs tokens is listed at one of its places: first the plain ones, then the urgent.
    pub rules: [Vec<usize>; 2],
}

pub(super) struct Rules<'a> {
    /// In the order of the net, and then the twins.
    pub all: Vec<Rule<'a>>,
    /// Those of the net, and one for the stopwatch, which also lists the rules that need no token.
    pub places: Vec<Place>,
    pub watch: PlaceId,
    /// Whether each place has one constant, so that lower and upper guards see the same ages.
    pub is_two_sided: bool,
    pub has_urgency: bool,
}

impl<'a> Rules<'a> {
    pub fn new(net: &'a Net, goal: &Goal<'_>, claim: &Claim<'_>) -> Self {
        let places = net.places().iter().map(|place| place.invariant).chain([None]).map(|invariant| Place {
            invariant: Bound::upper(invariant),
            constants: Constants::default(),
            is_inclusive: invariant.is_none() && claim.k.is_none() && !goal.is_about_runs(),
            buries: false,
            thresholds: Vec::new(),
            rules: Default::default(),
        });
        let mut rules = Self {
            all: Vec::new(),
            places: places.collect(),
            watch: PlaceId::new(net.places().len()),
            is_two_sided: claim.is_two_sided || !goal.transitions.is_empty(),
            has_urgency: net.transitions().iter().any(|transition| transition.urgent),
        };
        rules.all =
            (0..net.transitions().len()).filter_map(|at| rules.compile(net, TransitionId::new(at))).collect();
        rules.find_inclusion_places(goal);
        rules.find_thresholds(goal);
        if let Some(period) = claim.period.filter(|_| goal.is_about_runs()) {
            rules.add_twins(period);
        }
        rules.find_constants();
        rules.list_by_place();
        rules
    }

    pub fn place(&self, place: PlaceId) -> &Place {
        &self.places[place.index()]
    }

    fn compile(&self, net: &'a Net, id: TransitionId) -> Option<Rule<'a>> {
        let transition = net.transition(id);
        let takes = transition.inputs.iter().map(|arc| {
            let (lower, own) = (Bound::lower(arc.guard.lower), self.place(arc.place).invariant);
            let arrival = arc.target.map_or(Bound::NONE, |target| self.place(target).invariant);
            let upper = Bound::upper(arc.guard.upper).min(arrival).min(own);
            let (place, weight, target) = (arc.place, arc.weight, arc.target);
            let take = Take { place, weight, lower, upper, is_patient: upper == own, target };
            (lower.min(Bound::ZERO) + upper >= Bound::ZERO).then_some(take)
        });
        let outputs = transition.outputs.iter().map(|arc| (arc.place, arc.weight)).collect();
        Some(Rule { id, transition, takes: takes.collect::<Option<_>>()?, outputs, ticks: false })
    }

    /// Also drops the rules that only lose tokens of those places: what represents their source does their result.
    fn find_inclusion_places(&mut self, goal: &Goal<'_>) {
        let Self { all, places, .. } = self;
        let reads_ages = goal.mentions_deadlock || !goal.transitions.is_empty();
        for Rule { transition, takes, .. } in all.iter() {
            let taken = takes.iter().map(|take| take.place).filter(|_| transition.urgent || reads_ages);
            let joint = transition.joint_inhibitors.iter().flat_map(|joint| joint.places.iter().copied());
            let read = taken.chain(joint).chain(transition.inhibitors.iter().map(|arc| arc.place));
            read.for_each(|place| places[place.index()].is_inclusive = false);
        }
        goal.places.iter().for_each(|&(place, helps)| places[place.index()].is_inclusive &= helps);
        let loses = |take: &Take| take.target.is_none() && places[take.place.index()].is_inclusive;
        all.retain(|rule| rule.takes.is_empty() || !rule.outputs.is_empty() || !rule.takes.iter().all(loses));

        places.iter_mut().for_each(|place| place.buries = place.is_inclusive);
        let patient = all.iter().flat_map(|rule| &rule.takes).filter(|take| take.is_patient);
        let used = patient.map(|take| take.place).chain(goal.places.iter().map(|&(place, _)| place));
        used.for_each(|place| places[place.index()].buries = false);
    }

    fn find_thresholds(&mut self, goal: &Goal<'_>) {
        let follows_deadlock = goal.is_about_runs() && goal.mentions_deadlock && !goal.transitions.is_empty();
        for rule in &self.all {
            let is_asked = goal.transitions.binary_search(&rule.id).is_ok();
            for take in &rule.takes {
                let lower = take.lower.constant().filter(|_| is_asked).map(|constant| -constant);
                let upper =
                    take.upper.constant().filter(|_| !take.is_patient && (is_asked || follows_deadlock));
                let known = &mut self.places[take.place.index()].thresholds;
                for age in lower.into_iter().chain(upper) {
                    known.extend((!known.contains(&age)).then_some(age));
                }
            }
        }
    }

    fn add_twins(&mut self, period: i64) {
        let (place, lower) = (self.watch, Bound::at_most(-period));
        for mut twin in self.all.clone() {
            twin.takes.push(Take {
                place,
                weight: 1,
                lower,
                upper: Bound::NONE,
                is_patient: true,
                target: None,
            });
            twin.outputs.push((place, 1));
            self.all.push(Rule { ticks: true, ..twin });
        }
    }

    /// Those of each place's invariant and arcs, and of the places that its transport arcs lead to.
    fn find_constants(&mut self) {
        let Self { all, places, .. } = self;
        let mut sources = vec![Vec::new(); places.len()];
        places.iter_mut().for_each(|place| place.constants.raise(place.invariant, Constants::default()));
        for take in all.iter().flat_map(|rule| &rule.takes) {
            let lower = take.lower.constant().map(|constant| -constant);
            places[take.place.index()]
                .constants
                .raise(take.upper, Constants { lower, upper: None, late: lower });
            take.target.iter().for_each(|target| sources[target.index()].push(take));
        }
        let mut changed = Vec::from_iter(0..places.len());
        while let Some(target) = changed.pop() {
            for take in &sources[target] {
                let (then, source) = (places[target].constants, &mut places[take.place.index()].constants);
                let before = *source;
                source.raise(take.upper, then);
                changed.extend((*source != before).then_some(take.place.index()));
            }
        }
        for place in places[..self.watch.index()].iter_mut().filter(|_| self.is_two_sided) {
            let largest = place.constants.lower.max(place.constants.upper);
            place.constants = Constants { lower: largest, upper: largest, late: largest };
        }
    }

    fn list_by_place(&mut self) {
        let mut readers = vec![0; self.places.len()];
        self.all.iter().flat_map(|rule| &rule.takes).for_each(|take| readers[take.place.index()] += 1);
        for (at, rule) in self.all.iter().enumerate() {
            let rarest = rule.takes.iter().map(|take| take.place).min_by_key(|place| readers[place.index()]);
            let is_urgent = rule.transition.urgent && rule.is_unguarded();
            self.places[rarest.unwrap_or(self.watch).index()].rules[usize::from(is_urgent)].push(at);
        }
    }
}
