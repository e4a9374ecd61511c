//! A method that searches reachable markings, at one k after another.

use super::Problem;
use super::contender::{Contender, Finish};
use super::known::Known;
use super::shares::{self, FUTILE_SEARCH, LARGE_SEARCH, SHORT_TRACES};
use crate::deadline::{Expired, Failure};
use crate::plan::{Joining, Plan, Scope, Task};
use crate::search::{End, Findings, Search, Turn};
use crate::successors::Move;
use crate::{Method, Reason, Reduction, SearchOrder, VerifyError};

/// About what building a trace takes for each of its firings.
const BYTES_PER_FIRING: usize = 500;

pub(super) struct Seeker<'a> {
    problem: &'a Problem<'a>,
    method: Method,
    /// The position of its k among the problem's.
    step: usize,
    search: Option<Search<'a>>,
    /// Those of the last search that came to its end.
    findings: Option<Findings>,
}

impl<'a> Seeker<'a> {
    pub fn new(problem: &'a Problem<'a>, method: Method) -> Self {
        Self { problem, method, step: 0, search: None, findings: None }
    }

    fn scope(&self) -> Scope {
        if matches!(self.method, Method::Directed | Method::SecondLook) { Scope::Lean } else { Scope::Exact }
    }

    fn start(&self) -> Result<Search<'a>, Expired> {
        let analysis = &self.problem.analysis;
        let mut plan = self.problem.plan(self.scope())?.with_stubborn_sets(analysis);
        let is_by_time = matches!(plan.task, Task::Earliest(_));
        plan.measures_distance = self.method == Method::Directed || is_by_time;
        if plan.is_divergent && matches!(plan.task, Task::Maximal(_)) {
            plan = plan.with_ticks();
        }
        // A marking that is explored must lie in one cell. The search for a maximal run merges only those that it is done with.
        let explores_cells = plan.walks_cells && matches!(plan.task, Task::Latest(_));
        if self.method == Method::Exact
            && !is_by_time
            && !explores_cells
            && analysis.options.uses(Reduction::Merging)
        {
            plan.joining = Joining::Convex;
        }
        Ok(self.search_of(plan))
    }

    fn search_of(&self, plan: Plan<'a>) -> Search<'a> {
        let options = self.problem.analysis.options;
        let order = match self.method {
            _ if matches!(plan.task, Task::Earliest(_)) => SearchOrder::Bfs,
            Method::Exact => options.order,
            Method::SecondLook => SearchOrder::Bfs,
            _ => SearchOrder::Dfs,
        };
        Search::new(Plan { k: self.problem.ks[self.step], ..plan }, order, options)
    }

    /// Deals with the end of `search`. Returns `None` if another search follows.
    fn conclude(&mut self, mut search: Search<'a>, end: End, known: &mut Known) -> Option<Finish> {
        if end == End::Exhausted && self.scope() == Scope::Exact {
            self.problem.offer(&search);
        }
        let findings = search.findings();
        let reason = match end {
            End::Found => return self.witness(search, findings, known),
            End::Limit(Reason::Markings) if self.findings.is_some() => return Some(self.spent_at_k()),
            End::Limit(reason) => Some(reason),
            End::Exhausted => None,
        };
        self.findings = Some(findings);
        match reason {
            Some(reason) => Some(Finish::Spent(reason)),
            None if !search.has_cut() && self.scope() == Scope::Exact => Some(Finish::Complete),
            None if self.may_raise_k(&search) => {
                self.step += 1;
                let plan = search.into_plan();
                self.search = Some(self.search_of(plan));
                None
            }
            None => Some(self.spent_at_k()),
        }
    }

    fn may_raise_k(&self, search: &Search<'_>) -> bool {
        search.has_cut() && search.work() <= LARGE_SEARCH && self.step + 1 < self.problem.ks.len()
    }

    fn spent_at_k(&self) -> Finish {
        Finish::Spent(if self.scope() == Scope::Exact { Reason::BoundExceeded } else { Reason::Undecided })
    }

    fn witness(&mut self, search: Search<'a>, mut findings: Findings, known: &mut Known) -> Option<Finish> {
        let analysis = &self.problem.analysis;
        let trace = |path: &[Move]| match analysis.options.max_memory {
            Some(limit) if path.len() > limit / BYTES_PER_FIRING => Err(VerifyError::TraceTooLarge.into()),
            _ => search.trace(path, analysis.deadline),
        };
        let finish = match findings.path.take() {
            _ if !analysis.options.trace => Finish::Witness(None),
            // No one run leads to all of a merged zone, so the search is repeated without merging.
            None => {
                known.has_witness = true;
                let mut plan = Plan { joining: Joining::Never, ..search.into_plan() };
                plan.effects = findings.effects;
                self.search = Some(self.search_of(plan));
                return None;
            }
            Some(path) => match trace(&path) {
                Ok(trace) => Finish::Witness(Some(trace)),
                Err(Failure::Expired) => Finish::Spent(Reason::TraceTimeout),
                // Another method may have a shorter run.
                Err(Failure::Error(VerifyError::TraceTooLarge)) => {
                    (known.has_witness, known.has_long_run) = (true, true);
                    Finish::Spent(Reason::Memory)
                }
                Err(Failure::Error(error)) => Finish::Failed(error),
            },
        };
        self.findings = Some(findings);
        Some(finish)
    }
}

impl Contender for Seeker<'_> {
    fn is_wanted(&self, known: &Known) -> bool {
        let is_early = self.problem.analysis.options.trace && known.led < SHORT_TRACES;
        match self.method {
            Method::Exact => true,
            Method::SecondLook => known.may_hide && known.proof.is_none(),
            _ if is_early => false,
            // After a proof, what is left to find is a run that passes k.
            Method::DepthFirst => known.proof.is_none() || self.problem.ks.len() == 1,
            _ => known.proof.is_none(),
        }
    }

    fn weight(&self) -> u64 {
        shares::weight(self.method, 0, true)
    }

    fn advance(&mut self, known: &mut Known, turn: &mut Turn<'_>) -> Option<Finish> {
        while !turn.is_over() {
            let Ok(mut search) = self.search.take().map_or_else(|| self.start(), Ok) else {
                return Some(Finish::Spent(Reason::Timeout));
            };
            let mut end = search.advance(turn);
            if search.has_cut() {
                known.passed = known.passed.max(Some(search.plan.k));
                known.may_hide |= search.has_pruned() && matches!(search.plan.task, Task::Find(_));
                // It is after a witness at any k, and gains nothing from seeing all within one.
                if end.is_none() && self.method == Method::Directed && self.may_raise_k(&search) {
                    end = Some(End::Exhausted);
                } else if end.is_none() && self.step > 0 && search.work() > FUTILE_SEARCH {
                    end = Some(End::Limit(Reason::Markings));
                }
            }
            let Some(end) = end else {
                self.search = Some(search);
                break;
            };
            if let Some(finish) = self.conclude(search, end, known) {
                return Some(finish);
            }
        }
        None
    }

    fn into_findings(self: Box<Self>) -> Findings {
        let unstarted = || Findings::new(self.problem.analysis.net, self.problem.ks[0]);
        self.search.map(|mut search| search.findings()).or(self.findings).unwrap_or_else(unstarted)
    }
}
