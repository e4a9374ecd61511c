//! A proof that no maximal run stays in the goal, from one hull for each placement.
//!
//! If no run can end in that superset, and the stopwatch stays bounded there, only a run that fires for
//! ever in bounded time is left. The rules that fired rule that out if each of them either consumes a
//! token that must have aged, or lowers a rank that only those can raise.

use super::Problem;
use super::contender::{Contender, Finish};
use super::known::Known;
use super::shares;
use crate::deadline::Expired;
use crate::limits::MAX_TOKENS;
use crate::plan::{self, Joining, Plan, Rule, Scope, Task};
use crate::query::Goal;
use crate::search::{End, Findings, Search, Turn};
use crate::{Method, Reason, Reduction, SearchOrder};

pub(super) struct Ranker<'a> {
    problem: &'a Problem<'a>,
    goal: Goal<'a>,
    blends: bool,
    search: Option<Search<'a>>,
    findings: Findings,
}

impl<'a> Ranker<'a> {
    pub fn new(problem: &'a Problem<'a>, goal: Goal<'a>) -> Self {
        let blends = problem.analysis.options.uses(Reduction::Blending);
        Self { problem, goal, blends, search: None, findings: Findings::default() }
    }

    fn start(&self) -> Result<Search<'a>, Expired> {
        let plan = self.problem.plan(Scope::Summarised)?;
        let plan = Plan {
            task: Task::Latest(self.goal),
            k: self.problem.limit().unwrap_or(MAX_TOKENS),
            joining: Joining::ByPlacement,
            blends: self.blends,
            caps: vec![u32::MAX; plan.watch().index() + 1].into(),
            ..plan
        };
        Ok(Search::new(plan, SearchOrder::Cover, self.problem.analysis.options))
    }
}

/// Whether the rules with `firings` can fire only finitely often in bounded time and with boundedly many tokens.
fn take_time(plan: &Plan<'_>, firings: &[u64]) -> bool {
    let is_paced =
        |rule: &Rule| rule.takes.iter().any(|take| take.target.is_none() && take.lower.constant() < 0);
    let mut has_fired = Vec::from_iter(firings.iter().map(|&firings| firings > 0));
    // Under symmetry, one binding has fired for others.
    for folded in plan.symmetry.as_ref().and(plan.net.colouring()).iter().flat_map(|it| it.transitions()) {
        let any = has_fired[folded.copies()].contains(&true);
        has_fired[folded.copies()].fill(any);
    }
    let instant: Vec<_> =
        plan.rules.iter().map(|rule| has_fired[rule.id.index()] && !is_paced(rule)).collect();
    plan::ranked(plan, &instant) == instant
}

impl Contender for Ranker<'_> {
    fn is_wanted(&self, known: &Known) -> bool {
        !known.has_witness
    }

    fn weight(&self) -> u64 {
        shares::HOPE
    }

    fn advance(&mut self, known: &mut Known, turn: &mut Turn<'_>) -> Option<Finish> {
        let Ok(search) = self.search.take().map_or_else(|| self.start(), Ok) else {
            return Some(Finish::Spent(Reason::Timeout));
        };
        let search = self.search.insert(search);
        let end = search.advance(turn)?;
        self.findings = search.findings();
        let statistics = &self.findings.statistics;
        if end == End::Exhausted && (search.plan.is_divergent || take_time(&search.plan, &statistics.firings))
        {
            (known.proof, known.bound) = (Some(Method::Hulls), Some(statistics.max_tokens));
        }
        self.search = None;
        if known.proof.is_none() && !matches!(end, End::Limit(_)) && std::mem::take(&mut self.blends) {
            return None;
        }
        Some(Finish::Spent(if let End::Limit(reason) = end { reason } else { Reason::Undecided }))
    }

    fn into_findings(self: Box<Self>) -> Findings {
        self.findings
    }
}
