//! A method that searches supersets of the reachable markings, each finer than the last.
//!
//! If a superset holds no witness, the net has none at any k. If it holds one, that may be false,
//! so it is never reported. What may have let it in is made more exact, and the search starts again.

use super::Problem;
use super::contender::{Contender, Finish};
use super::known::Known;
use super::shares;
use crate::deadline::Expired;
use crate::plan::{self, Joining, Plan, Rule, Scope, Task};
use crate::reduction::Effects;
use crate::search::{End, Findings, Search, Suspect, Turn};
use crate::{Method, Reason, Reduction, SearchOrder};

/// No place keeps more tokens out of its summary, and no rule may move more. So no count overflows.
const MAX_CAP: u32 = 1 << 14;
/// A net counts as growing once a place holds this many tokens more than twice all initial ones.
const ROOM: u32 = 4;

pub(super) struct Prover<'a> {
    problem: &'a Problem<'a>,
    method: Method,
    joining: Joining,
    blends: bool,
    /// Whether the caps are meant to be passed. Hulls start without summaries, as those would cost
    /// rounds of refinement in the bounded nets where hulls do best.
    sums_up: bool,
    /// Empty until the next search needs them.
    caps: Vec<u32>,
    search: Option<Search<'a>>,
    /// How many of its searches have met a witness.
    witnesses: u32,
    /// Those of its last search, with the markings of all counted in.
    findings: Findings,
}

impl<'a> Prover<'a> {
    pub fn new(problem: &'a Problem<'a>, method: Method) -> Self {
        let analysis = &problem.analysis;
        let joining = match method {
            // Whether a zone holds a deadlock can be read off only if every clock has both halves.
            Method::Hulls if analysis.task.reads_ages() => Joining::ByShape,
            Method::Hulls => Joining::ByPlacement,
            _ if analysis.options.uses(Reduction::Merging) => Joining::Convex,
            _ => Joining::Never,
        };
        let sums_up = method != Method::Hulls && analysis.options.uses(Reduction::Summaries);
        Self {
            problem,
            method,
            joining,
            // The exact test for a deadlock needs one clock behind both halves.
            blends: joining == Joining::ByPlacement && analysis.options.uses(Reduction::Blending),
            sums_up,
            caps: Vec::new(),
            search: None,
            witnesses: 0,
            findings: Findings::default(),
        }
    }

    /// Enough tokens for any one arc at each place. `None` if the net moves too many at once.
    fn first_caps(&self) -> Option<Vec<u32>> {
        let analysis = &self.problem.analysis;
        let least = match self.sums_up {
            true => 1,
            false if analysis.options.uses(Reduction::Summaries) => {
                (2 * analysis.net.initial_tokens() + ROOM).min(MAX_CAP)
            }
            false => MAX_CAP,
        };
        let mut caps = vec![least; analysis.net.places().len()];
        for (place, threshold) in analysis.rules.iter().flat_map(Rule::thresholds) {
            caps[place.index()] = caps[place.index()].max(threshold);
        }
        let arcs =
            |rule: &Rule| rule.needs.iter().chain(&rule.outputs).map(|&(_, tokens)| tokens).sum::<i64>();
        let is_light = analysis.rules.iter().all(|rule| arcs(rule) <= MAX_CAP.into());
        (is_light && caps.iter().all(|&cap| cap <= MAX_CAP)).then_some(caps)
    }

    /// Looks for a witness until that is ruled out, and then for a firing that passes k.
    fn start(&self, known: &Known) -> Result<Search<'a>, Expired> {
        let analysis = &self.problem.analysis;
        let mut plan = self.problem.plan(if self.method == Method::Untimed {
            Scope::Untimed
        } else {
            Scope::Summarised
        })?;
        (plan.caps, plan.joining, plan.blends) = (self.caps.as_slice().into(), self.joining, self.blends);
        let plan = match self.problem.limit().filter(|_| known.proof.is_some()) {
            Some(k) => Plan { task: Task::StayWithin, k, ..plan },
            None => Plan { counts_total: false, ..plan },
        };
        Ok(Search::new(plan.with_stubborn_sets(analysis), SearchOrder::Cover, analysis.options))
    }

    /// Makes the next superset finer where the last witness may be false. Returns false if it cannot.
    fn refine(&mut self) -> bool {
        let Findings { suspects, overflowed, .. } = &self.findings;
        if self.blends && suspects.contains(&Suspect::Blend) {
            (self.blends, self.witnesses) = (false, self.witnesses - 1);
            return true;
        }
        let mut blamed: Vec<_> =
            suspects.iter().filter_map(Suspect::place).map(|place| place.index()).collect();
        if blamed.is_empty() && suspects.contains(&Suspect::Overflow) {
            // Tokens in a summary no longer stop time or inhibit.
            blamed.extend((0..overflowed.len()).filter(|&place| overflowed[place]));
        }
        blamed.retain(|&place| self.caps[place] < MAX_CAP);
        for &place in &blamed {
            let initial = self.problem.analysis.net.places()[place].tokens;
            self.caps[place] = (2 * self.caps[place]).max(initial).min(MAX_CAP);
        }
        self.problem.analysis.symmetry.iter().for_each(|symmetry| symmetry.level(&mut self.caps));
        let splits =
            blamed.is_empty() && self.joining == Joining::ByPlacement && suspects.contains(&Suspect::Hull);
        if splits {
            self.joining = Joining::ByShape;
        }
        splits || !blamed.is_empty()
    }

    /// Returns what took effect in `search` alone.
    fn keep_findings(&mut self, search: &mut Search<'_>) -> Effects {
        let mut findings = search.findings();
        let effects = findings.effects;
        findings.statistics.discovered += self.findings.statistics.discovered;
        findings.statistics.explored += self.findings.statistics.explored;
        findings.effects = findings.effects.with(self.findings.effects);
        self.findings = findings;
        effects
    }

    /// Deals with the end of `search`. Returns why no other follows, if none does.
    fn conclude(&mut self, mut search: Search<'_>, end: End, known: &mut Known) -> Option<Reason> {
        if end == End::Exhausted && !search.plan.counts_total {
            self.problem.offer(&search);
        }
        let effects = self.keep_findings(&mut search);
        self.witnesses += u32::from(end == End::Found);
        let (analysis, statistics) = (&self.problem.analysis, &self.findings.statistics);
        let is_tired = analysis.options.max_discovered.is_some_and(|most| statistics.discovered >= most);
        match end {
            End::Limit(reason) => return Some(reason),
            End::Found if is_tired => return Some(Reason::Markings),
            End::Found => return (!self.refine()).then_some(Reason::Undecided),
            End::Exhausted if search.plan.counts_total => known.bound = Some(statistics.max_tokens),
            End::Exhausted => {
                known.proof = Some(self.method);
                // Its counts are those of the net, unless it has left out tokens or orders of firings.
                let hiding = [Reduction::Summaries, Reduction::StubbornSets];
                let saw_all = !effects.has_any(&hiding)
                    && !search.plan.places[..self.caps.len()].iter().any(|place| place.buries);
                let by_invariant = self.problem.limit().and_then(|_| plan::token_bound(analysis));
                known.bound = by_invariant.into_iter().chain(saw_all.then_some(statistics.max_tokens)).min();
            }
        }
        (!self.is_wanted(known)).then_some(Reason::Undecided)
    }

    /// Works on one search. Returns why no other follows, if it has ended and none does.
    fn search(&mut self, known: &mut Known, turn: &mut Turn<'_>) -> Result<(), Reason> {
        let options = self.problem.analysis.options;
        if self.caps.is_empty() {
            self.caps = self.first_caps().ok_or(Reason::Undecided)?;
        }
        let mut search = self.search.take().map_or_else(|| self.start(known), Ok).or(Err(Reason::Timeout))?;
        let end = search.advance(turn);
        let has_grown = !self.sums_up && search.has_summarised();
        // Blending may be all that lets it grow.
        if has_grown && self.blends && matches!(end, None | Some(End::Found)) {
            self.keep_findings(&mut search);
            self.blends = false;
            return Ok(());
        }
        let is_redundant =
            self.method == Method::Summaries && options.only.is_none() && !search.has_summarised();
        match end {
            None | Some(End::Found) if has_grown => {
                self.keep_findings(&mut search);
                (self.sums_up, self.caps) = (true, Vec::new());
                options.uses(Reduction::Summaries).then_some(()).ok_or(Reason::Undecided)
            }
            None if is_redundant && search.work() > shares::REDUNDANT => Err(Reason::Undecided),
            None => {
                self.search = Some(search);
                Ok(())
            }
            Some(end) => self.conclude(search, end, known).map_or(Ok(()), Err),
        }
    }
}

impl Contender for Prover<'_> {
    fn is_wanted(&self, known: &Known) -> bool {
        let is_open = |k| !known.stays_within(k) && !known.passes(k);
        !known.has_witness && (known.proof.is_none() || self.problem.limit().is_some_and(is_open))
    }

    fn weight(&self) -> u64 {
        shares::weight(self.method, self.witnesses, self.problem.analysis.is_timed)
    }

    fn advance(&mut self, known: &mut Known, turn: &mut Turn<'_>) -> Option<Finish> {
        let had_proof = known.proof.is_some();
        if let Some(mut outdated) = self.search.take_if(|search| had_proof && !search.plan.counts_total) {
            self.keep_findings(&mut outdated);
        }
        while !turn.is_over() && known.proof.is_some() == had_proof {
            if let Err(reason) = self.search(known, turn) {
                return Some(Finish::Spent(reason));
            }
        }
        None
    }

    fn into_findings(mut self: Box<Self>) -> Findings {
        if let Some(mut search) = self.search.take() {
            self.keep_findings(&mut search);
        }
        self.findings
    }
}
