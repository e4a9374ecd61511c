//! A transition as moves of single tokens. Places keep their numbers as locations, and the pool follows.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use tapn_engine::net::{InputArc, Interval, Net, PlaceId, Transition};
use tapn_engine::query::Comparison;

use super::roles::{Role, Roles};
use crate::judges::automata::condition::{Condition, Term};
use crate::judges::automata::network::{Action, Edge, LocationId};

/// What one token does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Move {
    pub(super) from: LocationId,
    pub(super) to: LocationId,
    /// That of `to`.
    pub(super) role: Role,
    pub(super) guard: Interval,
    pub(super) reset: bool,
    /// Whether one token in `from` is as good as another.
    pub(super) any_will_do: bool,
}

pub(super) struct Firing {
    /// Those from the pool are last, and left out unless the firing `fits`.
    pub(super) moves: Vec<Move>,
    /// False if it passes k from every marking.
    pub(super) fits: bool,
    /// How many tokens it adds to the marking.
    pub(super) growth: i64,
    /// All that it asks of the counters of places.
    needs: Vec<Condition>,
    pool: LocationId,
}

impl Move {
    pub(super) fn edge(self, action: Action) -> Edge {
        let rank = self.any_will_do.then_some(0);
        Edge { guard: self.guard, reset: self.reset, rank, ..Edge::new(self.from, self.to, action) }
    }
}

impl Firing {
    /// The counters allow it, and it stays within k.
    pub(super) fn allowed(&self) -> Condition {
        self.with_room((self.growth > 0).then_some(Comparison::Ge))
    }

    /// The counters allow it, but it would pass k.
    pub(super) fn too_large(&self) -> Condition {
        self.with_room(self.fits.then_some(Comparison::Lt))
    }

    fn with_room(&self, comparison: Option<Comparison>) -> Condition {
        let room = comparison.map(|comparison| Condition::count(self.pool, comparison, self.growth));
        Condition::All(room.into_iter().chain(self.needs.iter().cloned()).collect())
    }

    pub(super) fn changes(&self) -> Vec<(LocationId, i64)> {
        let ends = self.moves.iter().flat_map(|step| [(step.from, -1), (step.to, 1)]);
        totals(ends).filter(|&(_, change)| change != 0).collect()
    }
}

/// The transitions that k tokens are enough for.
pub(super) fn firings(net: &Net, k: u32) -> Vec<Firing> {
    let context = Context { net, k: k.into(), roles: Roles::of(net), timed: timed_places(net) };
    net.transitions().iter().filter_map(|transition| context.firing(transition)).collect()
}

struct Context<'a> {
    net: &'a Net,
    k: i64,
    roles: Roles,
    timed: Vec<bool>,
}

impl Context<'_> {
    fn firing(&self, transition: &Transition) -> Option<Firing> {
        let Transition { inputs, outputs, inhibitors, joint_inhibitors, .. } = transition;
        let (mut taken, mut growth) = (0, outputs.iter().map(|arc| i64::from(arc.weight)).sum());
        for arc in inputs {
            taken += i64::from(arc.weight);
            growth -= if arc.target.is_none() { i64::from(arc.weight) } else { 0 };
        }
        if taken > self.k {
            return None;
        }
        let fits = taken + growth <= self.k;
        let mut tokens = Vec::from_iter(inputs.iter().flat_map(|arc| repeat_n(arc, arc.weight as usize)));
        // What is likeliest to fail comes first, so that few attempts get under way in vain.
        tokens.sort_by_key(|arc| (arc.guard == Interval::ANY, self.roles.is_transient(arc.place)));
        let produced =
            outputs.iter().filter(|_| fits).flat_map(|arc| repeat_n(arc.place, arc.weight as usize));

        let demands = totals(inputs.iter().map(|arc| (location(arc.place), arc.weight.into())));
        let enough = demands.map(|(place, tokens)| Condition::count(place, Comparison::Ge, tokens));
        let few = inhibitors
            .iter()
            .map(|arc| Condition::count(location(arc.place), Comparison::Lt, arc.weight.into()));
        let few = few.chain(joint_inhibitors.iter().map(|joint| {
            let tokens = Term::Sum(joint.places.iter().map(|&place| Term::Count(location(place))).collect());
            Condition::Compare(tokens, Comparison::Lt, Term::Constant(joint.weight.into()))
        }));
        let (moves, needs) = (self.pair(&tokens, produced.collect()), enough.chain(few).collect());
        Some(Firing { moves, fits, growth, needs, pool: self.pool() })
    }

    /// Reuses every consumed token that it can, so that k automata are enough for k tokens.
    fn pair(&self, tokens: &[&InputArc], mut produced: Vec<PlaceId>) -> Vec<Move> {
        let same_role = |from, to| self.roles.role(from) == self.roles.role(to);
        let preferences: [&dyn Fn(PlaceId, PlaceId) -> bool; 3] =
            [&|from, to| from == to, &same_role, &|_, _| true];
        let mut targets = Vec::from_iter(tokens.iter().map(|arc| arc.target));
        for suits in preferences {
            for (arc, target) in tokens.iter().zip(&mut targets).filter(|(_, target)| target.is_none()) {
                *target = produced.iter().position(|&to| suits(arc.place, to)).map(|at| produced.remove(at));
            }
        }
        let taken = tokens.iter().zip(targets).map(|(arc, target)| Move {
            from: location(arc.place),
            to: target.map_or(self.pool(), location),
            role: target.map_or(self.roles.pool(), |to| self.roles.role(to)),
            guard: self.ages_taken(arc),
            reset: !arc.target.is_some_and(|place| self.timed[place.index()]),
            any_will_do: !self.timed[arc.place.index()],
        });
        let (from, guard) = (self.pool(), Interval::ANY);
        let born = produced.iter().map(|&to| Move {
            from,
            to: location(to),
            role: self.roles.role(to),
            guard,
            reset: true,
            any_will_do: true,
        });
        taken.chain(born).collect()
    }

    /// A transported token must also satisfy the invariant of its target.
    fn ages_taken(&self, arc: &InputArc) -> Interval {
        let invariant = arc.target.and_then(|target| self.net.place(target).invariant);
        let upper = arc.guard.upper.into_iter().chain(invariant).min_by_key(|end| (end.value, !end.strict));
        Interval { upper, ..arc.guard }
    }

    fn pool(&self) -> LocationId {
        LocationId(self.net.places().len())
    }
}

/// For each place, whether the age of a token there can matter, now or after transport.
fn timed_places(net: &Net) -> Vec<bool> {
    let mut timed = Vec::from_iter(net.places().iter().map(|place| place.invariant.is_some()));
    loop {
        let mut changed = false;
        for arc in net.transitions().iter().flat_map(|transition| &transition.inputs) {
            let matters = arc.guard != Interval::ANY || arc.target.is_some_and(|to| timed[to.index()]);
            changed |= matters && !std::mem::replace(&mut timed[arc.place.index()], true);
        }
        if !changed {
            return timed;
        }
    }
}

fn location(place: PlaceId) -> LocationId {
    LocationId(place.index())
}

fn totals(amounts: impl Iterator<Item = (LocationId, i64)>) -> impl Iterator<Item = (LocationId, i64)> {
    let mut totals = BTreeMap::new();
    amounts.for_each(|(location, amount)| *totals.entry(location).or_default() += amount);
    totals.into_iter()
}
