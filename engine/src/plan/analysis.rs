//! What is worked out once for a net and a task, whichever searches follow and at whichever k.

use std::sync::Arc;

use super::lapsing::{self, Life};
use super::{Rule, Symmetry, Task, TimeUnit, inclusion, semiflows, symmetry};
use crate::deadline::{Deadline, Failure};
use crate::net::{Net, TransitionId};
use crate::query::Dependence;
use crate::zone::Bound;
use crate::{Options, Reduction, VerifyError};

#[derive(Debug)]
pub(crate) struct Analysis<'a> {
    pub net: &'a Net,
    pub task: Task<'a>,
    pub options: &'a Options,
    pub deadline: Deadline,
    pub(super) unit: TimeUnit,
    pub(super) invariants: Vec<Bound>,
    pub rules: Vec<Rule>,
    /// How the task depends on the count of each place, by its comparisons.
    pub dependences: Vec<Dependence>,
    /// The places in which a surplus cannot change what fires, and which the options allow.
    pub(super) tolerant: Vec<bool>,
    /// The places in which a place invariant rules out a surplus.
    pub(super) conserved: Vec<bool>,
    pub(super) lives: Vec<Life>,
    /// Present if some colours are interchangeable.
    pub symmetry: Option<Arc<Symmetry<'a>>>,
    /// Whether any age is ever read.
    pub is_timed: bool,
}

impl<'a> Analysis<'a> {
    pub fn new(
        net: &'a Net,
        task: Task<'a>,
        options: &'a Options,
        deadline: Deadline,
    ) -> Result<Self, Failure> {
        let count = net.places().len();
        let dependences = match task {
            Task::Find(goal) | Task::Earliest(goal) | Task::Maximal(goal) | Task::Latest(goal) => {
                if goal.transitions().last().is_some_and(|last| last.index() >= net.transitions().len()) {
                    return Err(VerifyError::UnknownTransition.into());
                }
                goal.dependences(count)?
            }
            Task::Maxima => vec![Dependence::Upward; count],
            Task::Placements => vec![Dependence::Arbitrary; count],
            Task::StayWithin => vec![Dependence::None; count],
        };
        let unit = TimeUnit::of(net, options.uses(Reduction::NarrowEntries));
        let invariants: Vec<_> = net.places().iter().map(|place| unit.upper(place.invariant)).collect();
        let mut rules = Vec::with_capacity(net.transitions().len());
        for index in 0..net.transitions().len() {
            deadline.poll(index)?;
            rules.extend(Rule::compile(net, TransitionId::new(index), unit, &dependences));
        }
        let tolerant = inclusion::tolerant(&options.inclusion, &rules, &invariants)?;
        let inclusion = inclusion::places(&tolerant, &dependences);
        let seeks_invariants = options.uses(Reduction::ExactPlaces)
            && !task.reads_ages()
            && task.confinement().is_none()
            && inclusion.contains(&true);
        let mut conserved = if seeks_invariants {
            semiflows::conserved(&rules, &inclusion, deadline)?
        } else {
            vec![false; count]
        };
        // A survey counts the tokens of each colour.
        let recolours = options.symmetry
            && options.uses(Reduction::ColourSymmetry)
            && !matches!(task, Task::Maxima | Task::Placements);
        let goal = task.goal().map(|goal| goal.predicate);
        let symmetry =
            if recolours { symmetry::detect(net, goal, &tolerant, deadline)?.map(Arc::new) } else { None };
        // To give all colours of a place one life would change the count.
        let lives = lapsing::lives(net, task, &dependences, &options.lapsing)?;
        let symmetry = symmetry.filter(|symmetry| {
            let mut level = lives.clone();
            symmetry.level(&mut level);
            level == lives
        });
        // Tokens move between symmetric places, so those must have the same plan.
        symmetry.iter().for_each(|symmetry| symmetry.level(&mut conserved));
        let is_timed =
            invariants.iter().any(|bound| bound.is_finite()) || rules.iter().any(|rule| !rule.is_unguarded);
        Ok(Self {
            is_timed,
            net,
            task,
            options,
            deadline,
            unit,
            invariants,
            rules,
            dependences,
            tolerant,
            conserved,
            lives,
            symmetry,
        })
    }

    /// About the work that a pass over the net takes.
    pub fn size(&self) -> u64 {
        let arcs = self.rules.iter().map(|rule| 1 + rule.takes.len() + rule.outputs.len());
        (self.invariants.len() + arcs.sum::<usize>()) as u64
    }
}
