//! Everything that a search works out from the net, the goal and the options before it starts.

mod constants;
mod inclusion;
mod rule;
mod semiflows;
mod time;

pub(crate) use constants::Constants;
pub(crate) use rule::{Rule, Take};
pub(crate) use time::TimeUnit;

use crate::deadline::{Deadline, Failure};
use crate::net::{Net, PlaceId, TransitionId};
use crate::options::Effects;
use crate::query::{Dependence, Goal};
use crate::zone::{Bound, Kernels};
use crate::{Abstraction, Options, Reduction};

/// A lean search is short, so it takes this much room below k to be as good as any more.
const AMPLE_ROOM: u32 = 32;

/// What a search is for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Task<'a> {
    /// A marking that satisfies the goal.
    Find(Goal<'a>),
    /// The most tokens in each place.
    Maxima,
    /// Every vector of token counts.
    Placements,
}

/// Which numbers of tokens a covering marking may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Covering {
    /// At least as many in each inclusion place, and in all. It passes k whenever the covered does.
    Surplus,
    /// The same tokens but for dead ones, and as much room below k. It may stay within k where the
    /// covered one does not, so it serves only to look for witnesses.
    Lean,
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
    /// A token that is past every upper guard here is dead: it matters only to the total.
    pub buries: bool,
}

/// A net, ready to be searched.
#[derive(Clone, Debug)]
pub(crate) struct Plan<'a> {
    pub net: &'a Net,
    pub task: Task<'a>,
    pub k: u32,
    pub covering: Covering,
    pub unit: TimeUnit,
    pub places: Vec<PlacePlan>,
    pub rules: Vec<Rule>,
    /// For each place, rules that need a token there. Each rule with an input is listed once.
    pub triggers: Vec<Vec<u32>>,
    /// The rules without inputs.
    pub sources: Vec<u32>,
    /// For each place, the urgent ones among its triggers. Empty if no rule is urgent.
    pub urgent_triggers: Vec<Vec<u32>>,
    pub urgent_sources: Vec<u32>,
    /// Whether rules that only lose tokens were left out.
    pub skips_losses: bool,
    pub extrapolates: bool,
    pub sorts_by_age: bool,
    pub shares_clocks: bool,
    pub closes_places: bool,
    pub indexes: bool,
    pub kernels: Kernels,
    pub effects: Effects,
}

impl<'a> Plan<'a> {
    pub fn new(
        net: &'a Net,
        task: Task<'a>,
        k: u32,
        covering: Covering,
        options: &Options,
        deadline: Deadline,
    ) -> Result<Self, Failure> {
        let mut effects = Effects::default();
        let count = net.places().len();
        let unit = TimeUnit::of(net, options.uses(Reduction::NarrowEntries));
        let invariants: Vec<_> = net.places().iter().map(|place| unit.upper(place.invariant)).collect();
        let mut rules = Vec::with_capacity(net.transitions().len());
        for index in 0..net.transitions().len() {
            deadline.poll(index)?;
            rules.extend(Rule::compile(net, TransitionId::new(index), unit));
        }
        let dependences = match task {
            Task::Find(goal) => goal.dependences(count, k)?,
            Task::Maxima => vec![Dependence::Upward; count],
            Task::Placements => vec![Dependence::Arbitrary; count],
        };
        for rule in &mut rules {
            rule.affects_goal =
                rule.effects.iter().any(|(place, _)| dependences[place.index()] != Dependence::None);
        }

        let inclusion = inclusion::places(&options.inclusion, &rules, &invariants, &dependences)?;
        let conserved = if options.uses(Reduction::ExactPlaces) && inclusion.contains(&true) {
            semiflows::conserved(&rules, &inclusion, deadline)?
        } else {
            vec![false; count]
        };
        effects.note(Reduction::ExactPlaces, (0..count).any(|place| inclusion[place] && conserved[place]));
        let buries = options.uses(Reduction::DeadTokens);
        let uses_old_tokens = inclusion::uses_old_tokens(&rules, &inclusion);
        let all_rules = rules.len();
        if buries && covering == Covering::Surplus {
            rules.retain(|rule| !inclusion::only_loses(rule, &inclusion));
        }
        let skips_losses = rules.len() < all_rules;
        effects.note(Reduction::DeadTokens, skips_losses);

        let extrapolates = options.abstraction == Abstraction::Max;
        let mut constants = if extrapolates {
            constants::of_the_paper(net, unit)
        } else {
            constants::lower_and_upper(&rules, &invariants, deadline)?
        };
        // A marking that simulates another may have more firings, and so miss its deadlock.
        if !options.uses(Reduction::HalfClocks) || matches!(task, Task::Find(goal) if goal.mentions_deadlock)
        {
            constants.iter_mut().for_each(|constants| *constants = constants.maximum());
        }
        let places = (0..count).map(|place| {
            let varies = inclusion[place] && !conserved[place];
            PlacePlan {
                invariant: invariants[place],
                constants: constants[place],
                inclusion: inclusion[place],
                surplus: varies && covering == Covering::Surplus,
                split: inclusion[place] && !options.uses(Reduction::Embedding),
                buries: varies && buries && !uses_old_tokens[place] && dependences[place] == Dependence::None,
            }
        });

        let mut plan = Self {
            net,
            task,
            k,
            covering,
            unit,
            places: places.collect(),
            rules,
            triggers: vec![Vec::new(); count],
            sources: Vec::new(),
            urgent_triggers: Vec::new(),
            urgent_sources: Vec::new(),
            skips_losses,
            extrapolates,
            sorts_by_age: options.symmetry,
            shares_clocks: options.symmetry && options.uses(Reduction::SharedClocks),
            closes_places: options.uses(Reduction::ClosedPlaces),
            indexes: options.uses(Reduction::Index),
            kernels: if options.uses(Reduction::Vectors) { Kernels::widest() } else { Kernels::portable() },
            effects,
        };
        plan.index_rules();
        Ok(plan)
    }

    fn index_rules(&mut self) {
        let mut readers = vec![0u32; self.places.len()];
        for (place, _) in self.rules.iter().flat_map(|rule| &rule.needs) {
            readers[place.index()] += 1;
        }
        for (index, rule) in (0..).zip(&self.rules) {
            // A place that few rules read is likely to be a control state, and so mostly empty.
            match rule.needs.iter().map(|(place, _)| place.index()).min_by_key(|&place| readers[place]) {
                Some(place) => self.triggers[place].push(index),
                None => self.sources.push(index),
            }
        }
        if self.rules.iter().any(|rule| rule.urgent) {
            let urgent = |rules: &Vec<u32>| -> Vec<u32> {
                rules.iter().copied().filter(|&rule| self.rules[rule as usize].urgent).collect()
            };
            self.urgent_triggers = self.triggers.iter().map(urgent).collect();
            self.urgent_sources = urgent(&self.sources);
        }
    }

    #[inline]
    pub fn place(&self, place: PlaceId) -> &PlacePlan {
        &self.places[place.index()]
    }

    /// What a total is worth: a covering marking's must be worth at least the covered one's.
    #[inline]
    pub fn worth(&self, total: u32) -> u32 {
        match self.covering {
            Covering::Surplus => total,
            Covering::Lean => (self.k - total).min(AMPLE_ROOM),
        }
    }

    /// The largest constant that a zone is compared with.
    pub fn largest_constant(&self) -> i64 {
        self.places.iter().filter_map(|place| place.constants.maximum().upper).max().unwrap_or(0)
    }

    #[inline]
    pub fn has_urgency(&self) -> bool {
        !(self.urgent_triggers.is_empty() && self.urgent_sources.is_empty())
    }

    /// Whether an urgent transition is enabled. `marked` must hold every place that has tokens.
    #[inline]
    pub fn stops_time(&self, counts: &[u32], marked: impl Iterator<Item = PlaceId>) -> bool {
        let is_enabled = |&rule: &u32| self.rules[rule as usize].has_tokens(counts);
        let mut marked = marked.filter(|place| counts[place.index()] > 0);
        self.has_urgency()
            && (self.urgent_sources.iter().any(is_enabled)
                || marked.any(|place| self.urgent_triggers[place.index()].iter().any(is_enabled)))
    }
}
