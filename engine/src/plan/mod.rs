//! Everything that a search works out from the net, the goal and the options before it starts.

mod analysis;
mod atoms;
mod conflicts;
mod constants;
mod inclusion;
mod lapsing;
mod potential;
mod rule;
mod semiflows;
mod symmetry;
mod task;
mod time;
mod triggers;
mod watch;

use std::sync::Arc;

pub(crate) use analysis::Analysis;
use atoms::Atoms;
pub(crate) use conflicts::{Conflicts, ranked};
pub(crate) use constants::Constants;
use lapsing::Life;
pub(crate) use potential::token_bound;
pub(crate) use rule::{Rule, Take};
pub(crate) use symmetry::{Group, Shade, Symmetry};
pub(crate) use task::Task;
pub(crate) use time::TimeUnit;
use triggers::Triggers;

use crate::deadline::Expired;
use crate::net::{Net, PlaceId};
use crate::query::Dependence;
use crate::reduction::Effects;
use crate::zone::Bound;
use crate::{Abstraction, Reduction};

/// A lean search is short, so it takes this much room below k to be as good as any more.
const AMPLE_ROOM: u32 = 32;

/// Which markings a search goes through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The reachable ones. A covering marking has at least as many tokens in each inclusion place,
    /// and in all, so it passes k whenever the covered one does.
    Exact,
    /// Some reachable ones. A covering marking has the same tokens but for dead ones, and as much room
    /// below k. It may stay within k where the covered one does not, so this only finds witnesses.
    Lean,
    /// A superset, in which tokens beyond the cap of their place become its summary.
    Summarised,
    /// The same, without guards, invariants and urgency.
    Untimed,
}

/// Which zones become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Joining {
    Never,
    /// Those whose union is convex, which adds no valuation.
    Convex,
    /// All whose markings have the same groups.
    ByShape,
    /// All whose markings have the same counts.
    ByPlacement,
}

/// How the search treats one place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlacePlan {
    pub invariant: Bound,
    pub constants: Constants,
    /// A surplus here would be harmless.
    pub inclusion: bool,
    /// A covering marking may have more tokens here.
    pub surplus: bool,
    /// The paper's inclusion: tokens with a clock match one to one, and the others are counted.
    pub split: bool,
    /// The goal depends on its count.
    pub is_asked: bool,
    /// A token that is past every upper guard here is dead: it matters only to the total.
    pub buries: bool,
}

impl PlacePlan {
    const WATCH: Self = Self {
        invariant: Bound::INFINITY,
        constants: Constants { lower: None, upper: None, late_lower: None },
        inclusion: false,
        surplus: false,
        split: false,
        is_asked: false,
        buries: false,
    };

    /// A summary is one token in a place of its own, so the store needs to know nothing of it. It
    /// may stand for no tokens, so it is always a harmless surplus, and its clock meets only upper guards.
    fn of_summary(&self) -> Self {
        Self {
            invariant: Bound::INFINITY,
            constants: Constants { upper: self.constants.upper, ..Constants::default() },
            inclusion: true,
            surplus: true,
            split: false,
            is_asked: false,
            buries: self.buries || self.invariant.is_finite(),
        }
    }
}

/// A net, ready to be searched. Copies share the tables, so one for another k costs nothing.
#[derive(Clone, Debug)]
pub(crate) struct Plan<'a> {
    pub net: &'a Net,
    pub task: Task<'a>,
    pub k: u32,
    /// If not, every total is 0 and nothing is cut.
    pub counts_total: bool,
    /// Whether dead tokens leave the total. A superset keeps them, which can only raise it.
    pub lapses: bool,
    pub scope: Scope,
    pub joining: Joining,
    /// In a superset, whether all but the oldest tokens of a place share a clock.
    pub blends: bool,
    pub unit: TimeUnit,
    /// The places of the net, that of the stopwatch, and then in a superset those of the summaries.
    pub places: Arc<[PlacePlan]>,
    /// In a superset, how many tokens each place of the net keeps out of its summary.
    pub caps: Arc<[u32]>,
    pub rules: Arc<[Rule]>,
    pub triggers: Arc<Triggers>,
    pub urgent: Arc<Triggers>,
    /// Present if stubborn sets are used.
    pub conflicts: Option<Arc<Conflicts>>,
    pub atoms: Arc<Atoms>,
    /// Present if some colours are interchangeable.
    pub symmetry: Option<Arc<Symmetry<'a>>>,
    /// Whether delays stop at the thresholds of the atoms, so that those are constant in each zone.
    pub walks_cells: bool,
    /// Whether the stopwatch runs.
    pub has_watch: bool,
    /// Whether only runs count in which time passes every bound.
    pub is_divergent: bool,
    /// Whether each place has one constant, so that a clock has both halves and covering keeps deadlocks.
    pub is_two_sided: bool,
    /// Whether rules that only lose tokens were left out.
    pub skips_losses: bool,
    /// Whether any token ever has a clock.
    pub has_clocks: bool,
    /// The largest constant that a zone is compared with.
    pub largest_constant: i64,
    pub measures_distance: bool,
    pub extrapolates: bool,
    pub sorts_by_age: bool,
    pub shares_clocks: bool,
    pub closes_places: bool,
    pub indexes: bool,
    /// Whether the index goes by ages that are single points.
    pub indexes_points: bool,
    /// Whether its markings may be written as a proof.
    pub is_recorded: bool,
    pub effects: Effects,
}

impl<'a> Plan<'a> {
    /// A plan at the largest k, with no joins, no stubborn sets, and caps yet to be given.
    pub fn new(analysis: &Analysis<'a>, scope: Scope) -> Result<Self, Expired> {
        let Analysis { net, task, options, deadline, unit, .. } = *analysis;
        let is_superset = matches!(scope, Scope::Summarised | Scope::Untimed);
        let mut dependences = analysis.dependences.clone();
        if task.confinement().is_some() {
            // A surplus can keep a run from ending, and make a loop of what only fills a place.
            dependences.fill(Dependence::Arbitrary);
        } else if task.reads_ages() && is_superset {
            let read = analysis.rules.iter().flat_map(|rule| &rule.needs);
            read.for_each(|(place, _)| dependences[place.index()] = Dependence::Arbitrary);
        } else if task.reads_ages() {
            dependences.fill(Dependence::Arbitrary);
        }
        let inclusion = inclusion::places(&analysis.tolerant, &dependences);
        let lapses = !is_superset && analysis.lives.iter().any(|&life| life != Life::Endless);
        let buries = options.uses(Reduction::DeadTokens) && !lapses;
        let mut rules = Vec::with_capacity(analysis.rules.len());
        for (index, rule) in analysis.rules.iter().enumerate() {
            deadline.poll(index)?;
            if !(buries && scope != Scope::Lean && inclusion::only_loses(rule, &inclusion)) {
                rules.push(if scope == Scope::Untimed { rule.untimed() } else { rule.clone() });
            }
        }
        let mut invariants = analysis.invariants.clone();
        if scope == Scope::Untimed {
            invariants.fill(Bound::INFINITY);
        }

        let is_plain = matches!(task, Task::Find(_) | Task::Maxima | Task::Placements);
        let extrapolates = options.abstraction == Abstraction::Max && !is_superset && is_plain && !lapses;
        let mut constants = if extrapolates {
            constants::of_the_paper(net, unit)
        } else {
            let ends = analysis.lives.iter().map(|&life| match life {
                Life::Until(age) if lapses => Some(unit.constant(age)),
                _ => None,
            });
            constants::lower_and_upper(&rules, &invariants, ends, deadline)?
        };
        let atoms = Atoms::new(task, &rules, invariants.len());
        // A marking that simulates another may have more firings, and so miss its deadlock. The
        // search for a maximal run finds out for itself whether it has to look for one.
        let may_put_off = matches!(task, Task::Maximal(_)) && atoms.transitions.is_empty();
        let is_two_sided = !options.uses(Reduction::HalfClocks) || task.reads_ages() && !may_put_off;
        if is_two_sided {
            constants.iter_mut().for_each(|constants| *constants = constants.maximum());
        }
        let largest_constant = constants.iter().filter_map(|constants| constants.maximum().upper).max();
        let uses_old_tokens = inclusion::uses_old_tokens(&rules, &inclusion);
        let places = (0..invariants.len()).map(|place| {
            let varies = inclusion[place] && !analysis.conserved[place];
            PlacePlan {
                invariant: invariants[place],
                constants: constants[place],
                inclusion: inclusion[place],
                surplus: varies && scope != Scope::Lean,
                split: inclusion[place] && !options.uses(Reduction::Embedding),
                is_asked: dependences[place] != Dependence::None,
                buries: lapses && analysis.lives[place] != Life::Endless
                    || varies && buries && !uses_old_tokens[place] && dependences[place] == Dependence::None,
            }
        });
        let summaries = places.clone().filter(|_| is_superset).map(|place| place.of_summary());

        let is_punctual =
            |take: &Take| take.lower + take.upper.min(invariants[take.place.index()]) == Bound::ZERO;
        let is_guarded = |take: &&Take| take.lower < Bound::ZERO || take.upper.is_finite();
        let indexes_points = options.uses(Reduction::Points)
            && rules.iter().flat_map(|rule| &rule.takes).filter(is_guarded).all(is_punctual);
        let skips_losses = rules.len() < analysis.rules.len();
        let mut effects = Effects::default();
        effects
            .note(Reduction::ExactPlaces, inclusion.iter().zip(&analysis.conserved).any(|(&a, &b)| a && b));
        effects.note(Reduction::DeadTokens, skips_losses);
        deadline.poll_after(rules.len())?;
        Ok(Self {
            net,
            task,
            k: u32::MAX,
            counts_total: true,
            lapses,
            scope,
            joining: Joining::Never,
            blends: false,
            unit,
            places: places.chain([PlacePlan::WATCH]).chain(summaries).collect(),
            caps: Arc::default(),
            triggers: Triggers::new(&rules, invariants.len(), |_| true).into(),
            urgent: Triggers::new(&rules, invariants.len(), |rule| rule.urgent).into(),
            rules: rules.into(),
            conflicts: None,
            symmetry: analysis.symmetry.clone(),
            walks_cells: task.confinement().is_some() && !atoms.transitions.is_empty(),
            atoms: atoms.into(),
            has_watch: false,
            is_divergent: options.divergent,
            is_two_sided,
            skips_losses,
            has_clocks: largest_constant.is_some(),
            largest_constant: largest_constant.unwrap_or(0),
            measures_distance: false,
            extrapolates,
            sorts_by_age: options.symmetry,
            shares_clocks: options.symmetry && options.uses(Reduction::SharedClocks),
            closes_places: options.uses(Reduction::ClosedPlaces),
            indexes_points,
            indexes: options.uses(Reduction::Index),
            is_recorded: false,
            effects,
        })
    }

    /// Adds stubborn sets where they apply. The task and `counts_total` must be final.
    pub fn with_stubborn_sets(mut self, analysis: &Analysis<'_>) -> Self {
        let is_wanted =
            analysis.options.uses(Reduction::StubbornSets) && self.scope != Scope::Lean && !self.lapses;
        self.conflicts =
            is_wanted.then(|| Conflicts::new(&self, &analysis.dependences)).flatten().map(Arc::new);
        self
    }

    pub fn make_two_sided(&mut self) {
        let mut places = self.places.to_vec();
        places[..self.net.places().len()]
            .iter_mut()
            .for_each(|place| place.constants = place.constants.maximum());
        (self.places, self.is_two_sided) = (places.into(), true);
    }

    #[inline]
    pub fn place(&self, place: PlaceId) -> &PlacePlan {
        &self.places[place.index()]
    }

    #[inline]
    pub fn is_superset(&self) -> bool {
        matches!(self.scope, Scope::Summarised | Scope::Untimed)
    }

    pub fn is_untimed(&self) -> bool {
        self.scope == Scope::Untimed
    }

    /// In a superset, where the summary of `place` lies.
    #[inline]
    pub fn summary_of(&self, place: PlaceId) -> PlaceId {
        PlaceId::new(place.index() + self.net.places().len() + 1)
    }

    /// The place whose summary lies in `place`, if that is no place of the net.
    #[inline]
    pub fn summarised_in(&self, place: PlaceId) -> Option<PlaceId> {
        place.index().checked_sub(self.net.places().len() + 1).map(PlaceId::new)
    }

    /// Whether `rule` passes k from a marking with this `total`, whichever tokens it takes.
    #[inline]
    pub fn surely_cuts(&self, rule: &Rule, total: u32) -> bool {
        if !self.lapses {
            return i64::from(total) + rule.growth > i64::from(self.k);
        }
        let counts = |place: &PlacePlan| !place.buries || place.constants.upper.is_some();
        rule.outputs.iter().any(|&(place, tokens)| tokens > self.k.into() && counts(self.place(place)))
    }

    /// Whether `rule` may be fired earlier than a run fires it. One that loses tokens would then hide
    /// that the run passes k, and one that adds tokens could be cut where the run is not.
    #[inline]
    pub fn may_advance(&self, rule: &Rule) -> bool {
        !self.counts_total || rule.growth == 0 || rule.growth > 0 && self.is_superset()
    }

    /// What a total is worth: a covering marking's must be worth at least the covered one's.
    #[inline]
    pub fn worth(&self, total: u32) -> u32 {
        if self.scope == Scope::Lean { (self.k - total).min(AMPLE_ROOM) } else { total }
    }
}
