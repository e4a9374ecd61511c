//! Checks a proof that a query has no witness, with none of the engine's search or zones.
//!
//! A proof is a set of symbolic markings; [`marking`] says which markings of the net each represents. The checker fires
//! every transition from each, lets time pass, and demands that one of the set covers the result. By induction on
//! its firings, every run then passes only through markings that the set represents. `docs/proofs.md` has the theorems.

mod bound;
mod cells;
mod cover;
mod dbm;
mod deadlock;
mod file;
mod firing;
mod goal;
mod marking;
mod rules;
mod witness;
mod words;

use std::cmp::Ordering::Equal;

use rayon::prelude::*;
use tapn_engine::net::Net;
use tapn_engine::query::Query;

use file::Hint;
pub use file::{Claim, Damage, Proof};
use goal::Goal;
use marking::{ANY, Marking, count};
use rules::Rules;

/// The steps that a search for a covering gets for each group at its first try, and in all at its second.
const STEPS: (usize, usize) = (8, 1 << 20);
/// Threads share the markings in runs of at least this many.
const SHARE: usize = 64;

/// Why a file proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// It cannot be read.
    #[error(transparent)]
    Damaged(#[from] Damage),
    /// It has a gap, which the words name.
    #[error("{0}")]
    Invalid(String),
}

impl Proof<'_> {
    /// Succeeds only if `query` has no witness in `net`, among the runs that the claim is about.
    pub fn check(&self, net: &Net, query: &Query) -> Result<(), Rejection> {
        if self.claim.places != net.places().len() as u64 {
            let (own, given) = (self.claim.places, net.places().len());
            return Err(Rejection::Invalid(format!(
                "it is about a net with {own} places, and this one has {given}"
            )));
        }
        if self.claim.k.is_some_and(|k| k < net.initial_tokens()) {
            return Err(Rejection::Invalid("its k is less than the initial tokens".to_owned()));
        }
        let goal = Goal::new(query);
        let checker = Checker { proof: self, net, rules: Rules::new(net, &goal, &self.claim), goal };
        let initial =
            Marking::initial(net, &checker.rules, self.claim.is_divergent() && checker.goal.is_about_runs())
                .ok_or_else(|| {
                    Rejection::Invalid("the start has more ages than a proof can hold".to_owned())
                })?;
        let mut start = Step { hints: &self.start, next: 0, ranks: u64::MAX };
        checker.arrive(initial, &mut start).map_err(|gap| gap.after("the start"))?;
        let check = |at| checker.check(at).err();
        let gap = if self.markings() <= SHARE {
            (0..self.markings()).find_map(check)
        } else {
            (0..self.markings())
                .into_par_iter()
                .with_min_len(SHARE)
                .with_max_len(16 * SHARE)
                .find_map_first(check)
        };
        gap.map_or(Ok(()), Err)
    }
}

impl Rejection {
    fn after(self, step: &str) -> Self {
        if let Self::Invalid(gap) = self { Self::Invalid(format!("{step} leads to {gap}")) } else { self }
    }
}

struct Checker<'a> {
    proof: &'a Proof<'a>,
    net: &'a Net,
    goal: Goal<'a>,
    rules: Rules<'a>,
}

/// Where the successors by one transition may be covered.
struct Step<'a> {
    hints: &'a [Hint],
    /// The position of the hint to try first.
    next: usize,
    /// Only by a marking whose rank is less than this.
    ranks: u64,
}

impl Checker<'_> {
    fn check(&self, position: usize) -> Result<(), Rejection> {
        let Self { proof, rules, goal, .. } = self;
        let (marking, rank, mut rest) = proof.marking(rules, position)?;
        let name = || format!("marking {} ({})", position + 1, self.describe(&marking));
        let hints = rest.hints()?;
        let step = |transition: usize, lowers_rank: bool| {
            let [start, end] =
                [0, 1].map(|more| hints.partition_point(|hint| hint.0 < transition as u64 + more));
            let ranks = if goal.is_about_runs() { rank + u64::from(!lowers_rank) } else { u64::MAX };
            Step { hints: &hints[start..end], next: 0, ranks }
        };
        if !goal.is_about_runs() && marking.may_satisfy(rules, goal) {
            return Err(Rejection::Invalid(format!("{} may be a witness", name())));
        }
        if goal.is_about_runs() {
            if let Some(gap) = self.may_end(&marking) {
                return Err(Rejection::Invalid(format!("{} {gap}", name())));
            }
            let mut step = step(self.net.transitions().len(), false);
            self.leave_cell(&marking, &mut step)
                .map_err(|gap| gap.after(&format!("from {}, a delay", name())))?;
        }
        for rule in marking.rules(rules, false) {
            let mut step = step(rule.id.index(), rule.ticks || !proof.claim.is_divergent());
            let fired = marking.choices(&rule.takes, &mut |picks| {
                self.arrive(marking.after(rules, picks, &rule.outputs), &mut step)
            });
            fired.map_err(|gap| gap.after(&format!("from {}, firing `{}`", name(), rule.transition.name)))?;
        }
        Ok(())
    }

    /// Follows the runs that have just come to `marking`, until they fire or leave its cell.
    fn arrive(&self, mut marking: Marking, step: &mut Step<'_>) -> Result<(), Rejection> {
        let Self { proof, rules, goal, .. } = self;
        let own = || &marking.groups[..marking.span(rules.watch).start];
        if proof.claim.k.is_some_and(|k| count(own()).0 > k.into()) {
            return Ok(());
        }
        let is_stopped = marking.stops_time(rules);
        if !goal.is_about_runs() {
            if !is_stopped {
                marking.delay_in(rules, &[], false);
            }
            return self.find_cover(&marking, step);
        }
        marking.into_cells(rules).try_for_each(|part| self.stay(part, !is_stopped, step))
    }

    /// For `EG` and `AF`. Where the goal needs a deadlock, a run ends or leaves the goal, and needs no cover.
    fn stay(&self, mut part: Marking, may_delay: bool, step: &mut Step<'_>) -> Result<(), Rejection> {
        let cell = part.cell(&self.rules);
        let Some(cell) = cell.filter(|_| part.if_live(&self.rules, &self.goal).0) else {
            let gap = self.may_end(&part).map(|gap| format!("{}, which {gap}", self.describe(&part)));
            return gap.map_or(Ok(()), |gap| Err(Rejection::Invalid(gap)));
        };
        if may_delay && cell.iter().all(|&(_, side)| side != Equal) {
            part.delay_in(&self.rules, &cell, false);
        }
        self.find_cover(&part, step)
    }

    /// Why a run that stays in the goal may end in `marking`, if it may.
    fn may_end(&self, marking: &Marking) -> Option<String> {
        let Self { proof, rules, goal, .. } = self;
        if marking.cell(rules).is_none() || marking.groups.iter().any(|group| group.count == ANY) {
            return Some("has a summary, or lies in several cells".to_owned());
        }
        let ending = marking.ending(rules, goal, marking.if_live(rules, goal).0, proof.claim.is_divergent());
        ending.map(|ending| format!("may {ending}"))
    }

    /// Time leads to an instant at which some token meets a threshold, or from there into the stretch after it.
    fn leave_cell(&self, marking: &Marking, step: &mut Step<'_>) -> Result<(), Rejection> {
        let rules = &self.rules;
        let Some(cell) = marking.cell(rules).filter(|cell| !cell.is_empty() && !marking.stops_time(rules))
        else {
            return Ok(());
        };
        let mut later = marking.clone();
        later.delay_in(rules, &cell, cell.iter().all(|&(_, side)| side != Equal));
        let mut parts = later.into_cells(rules).filter(|part| part.cell(rules).as_ref() != Some(&cell));
        parts.try_for_each(|part| self.stay(part, false, step))
    }

    fn find_cover(&self, small: &Marking, step: &mut Step<'_>) -> Result<(), Rejection> {
        let Self { proof, rules, .. } = self;
        let covers =
            |position: u64, steps| {
                let big = (position < proof.markings() as u64)
                    .then(|| proof.marking(rules, position as usize))
                    .transpose()?;
                Ok::<_, Damage>(big.is_some_and(|(big, rank, _)| {
                    rank < step.ranks && cover::covers(rules, &big, small, steps)
                }))
            };
        for steps in [STEPS.0 * (small.groups.len() + 1), STEPS.1] {
            for at in (step.next..step.hints.len()).chain(0..step.next) {
                if covers(step.hints[at].1, steps)? {
                    step.next = at + 1;
                    return Ok(());
                }
            }
        }
        for position in 0..proof.markings() {
            if covers(position as u64, STEPS.1)? {
                return Ok(());
            }
        }
        let rank = if self.goal.is_about_runs() { " of a low enough rank" } else { "" };
        Err(Rejection::Invalid(format!("{}, which no marking{rank} covers", self.describe(small))))
    }
}
