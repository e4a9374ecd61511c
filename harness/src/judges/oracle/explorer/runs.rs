//! Decides one query on the graph of regions: liveness, `is-fireable`, and how soon or late a goal comes.
//!
//! Time is measured by a stopwatch, a token that starts again whenever it is one unit old. That is a tick.

use tapn_engine::net::{Net, TransitionId};
use tapn_engine::query::{Quantifier, Query};
use tapn_engine::{Timing, Verdict};

use super::firing::Firing;
use super::graph::{Edge, Graph};
use super::marking::{Clock, Group, OLD, UNIT};
use super::rules::{Rule, Rules};
use super::visited::Visited;
use crate::judges::oracle::predicate::{Atoms, State, suits};

/// What is asked about a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Verdict,
    /// The verdict if only runs count in which time passes every bound.
    Divergent,
    Timing,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Decision {
    /// `None` if it gave up.
    pub(crate) verdict: Option<Verdict>,
    /// For `EG` and `AF`, these two are about the runs that stay in the goal, and their next steps.
    pub(crate) bound_exceeded: bool,
    pub(crate) max_tokens: u32,
    /// Whether every witness ends where time stops and nothing can fire.
    pub(crate) only_by_timelock: bool,
    pub(crate) timing: Option<Timing>,
}

/// What is known of a region that has been explored.
#[derive(Clone, Copy)]
struct Node {
    suits: bool,
    /// Whether the stopwatch has just started.
    is_on_tick: bool,
}

struct Regions<'a> {
    rules: &'a Rules,
    query: &'a Query,
    asks_for_deadlock: bool,
    k: u32,
    places: usize,
    clock: Clock<'a>,
    firing: Firing,
    visited: Visited,
    has_timelock: bool,
    decision: Decision,
}

/// It gives up after `budget` steps, as [`explore`](super::explore) does.
pub(crate) fn decide(net: &Net, k: u32, query: &Query, question: Question, budget: u64) -> Decision {
    let rules =
        if question == Question::Timing { Rules::with_whole_ages(net) } else { Some(Rules::new(net)) };
    let Some(mut rules) = rules else { return Decision::default() };
    if question != Question::Verdict {
        rules.add_stopwatch();
    }
    let (clock, firing, places) = (Clock::new(&rules), Firing::new(budget), net.places().len());
    let (visited, decision) = Default::default();
    let mut regions = Regions {
        rules: &rules,
        query,
        asks_for_deadlock: Atoms::of(query).deadlock,
        k,
        places,
        clock,
        firing,
        visited,
        has_timelock: false,
        decision,
    };
    let (nodes, graph, is_complete) = regions.explore();

    let is_endless =
        || if question == Question::Divergent { graph.ticks_for_ever() } else { graph.has_cycle() };
    let mut decision = regions.decision;
    let has_witness = if query.quantifier.is_liveness() {
        let (is_endless, is_locked) = (is_endless(), regions.has_timelock && question != Question::Divergent);
        decision.only_by_timelock = is_locked && !is_endless;
        is_endless || is_locked
    } else {
        nodes.iter().any(|node| node.suits)
    };
    decision.verdict = (has_witness || is_complete).then(|| match has_witness {
        false if decision.bound_exceeded => Verdict::Inconclusive,
        _ if has_witness == query.quantifier.is_existential() => Verdict::Satisfied,
        _ => Verdict::NotSatisfied,
    });
    if question == Question::Timing && is_complete {
        let suited = |ticks: Vec<u64>| nodes.iter().zip(ticks).filter(|(node, _)| node.suits);
        decision.timing = match (query.quantifier, decision.verdict) {
            (Quantifier::EF | Quantifier::AG, _) => {
                let first = suited(graph.fewest_ticks()).map(|(node, ticks)| (ticks, !node.is_on_tick)).min();
                first.map(|(ticks, is_after)| Timing::Earliest {
                    time: rules.time(ticks),
                    attained: !is_after,
                })
            }
            (Quantifier::AF, Some(Verdict::Satisfied)) => {
                let last =
                    suited(graph.most_ticks()).map(|(node, ticks)| ticks + u64::from(!node.is_on_tick)).max();
                Some(Timing::Latest(rules.time(last.unwrap_or(0))))
            }
            _ => None,
        };
    }
    decision
}

impl Regions<'_> {
    /// The regions that a witness could pass before its end, with their successors, and whether those are all.
    fn explore(&mut self) -> (Vec<Node>, Graph, bool) {
        let (mut nodes, mut edges, mut marking) = (Vec::new(), Vec::new(), self.rules.initial.clone());
        self.clock.normalise(&mut marking);
        self.visited.insert(&marking);
        let mut is_complete = true;
        while is_complete && self.visited.next_waiting(&mut marking) {
            match self.visit(&mut marking, nodes.len()) {
                Some((node, out)) => _ = (nodes.push(node), edges.push(out)),
                None => is_complete = false,
            }
        }
        let explored = nodes.len();
        edges.iter_mut().for_each(|out: &mut Vec<Edge>| out.retain(|edge| edge.target < explored));
        (nodes, Graph(edges), is_complete)
    }

    /// `None` if the budget is spent, or the query cannot be evaluated.
    fn visit(&mut self, marking: &mut Vec<Group>, own: usize) -> Option<(Node, Vec<Edge>)> {
        let (rules, mut placement) = (self.rules, vec![0; self.rules.places.len()]);
        marking.iter().for_each(|group| placement[group.place as usize] += group.count);
        let tokens: u32 = placement[..self.places].iter().sum();
        self.decision.max_tokens = self.decision.max_tokens.max(tokens);
        let enabled =
            Vec::from_iter(rules.transitions.iter().map(|rule| self.enables(rule, marking, &placement)));
        let is_live = enabled.contains(&true);
        let deadlock = !is_live && self.asks_for_deadlock && self.stays_dead(marking, &placement);
        let fireable = |transition: TransitionId| enabled.get(transition.index()).copied();
        let suits = suits(
            self.query,
            &State { placement: &placement[..self.places], deadlock, fireable: &fireable },
        )?;
        let stopwatch = marking.last().filter(|group| group.place as usize == self.places);
        let (node, mut edges) =
            (Node { suits, is_on_tick: stopwatch.is_some_and(|it| it.age == 0) }, Vec::new());
        if suits != self.query.quantifier.is_liveness() {
            return self.firing.spend().then_some((node, edges));
        }

        let (mut is_urgent, mut is_cut) = (false, false);
        for (rule, _) in rules.transitions.iter().zip(enabled).filter(|&(_, is_enabled)| is_enabled) {
            let cut = u64::from(tokens) + rule.produced > u64::from(self.k) + rule.consumed;
            self.firing.for_each_successor(rule, marking, cut, &mut |successor| {
                self.clock.normalise(successor);
                edges.push(Edge { target: self.visited.insert(successor), ticks: false });
            });
            (is_urgent, is_cut) = (is_urgent || rule.urgent, is_cut || cut);
        }
        self.firing.spend().then_some(())?;
        self.decision.bound_exceeded |= is_cut;
        if is_urgent {
        } else if marking.iter().all(|group| group.age == OLD) {
            edges.push(Edge { target: own, ticks: false });
        } else if self.clock.delay(marking, false) {
            let stopwatch =
                marking.last_mut().filter(|it| it.place as usize == self.places && it.age == UNIT);
            let ticks = stopwatch.map(|it| it.age = 0).is_some();
            edges.push(Edge { target: self.visited.insert(marking), ticks });
        } else {
            self.has_timelock |= !is_live;
        }
        Some((node, edges))
    }

    fn enables(&mut self, rule: &Rule, marking: &[Group], placement: &[u32]) -> bool {
        rule.has_tokens(placement) && self.firing.for_each_successor(rule, marking, true, &mut |_| {})
    }

    /// Whether no delay enables anything in `marking`, where nothing is enabled.
    fn stays_dead(&mut self, marking: &[Group], placement: &[u32]) -> bool {
        let mut later =
            Vec::from_iter(marking.iter().copied().filter(|it| (it.place as usize) < self.places));
        while self.firing.spend() && self.clock.delay(&mut later, true) {
            if self.rules.transitions.iter().any(|rule| self.enables(rule, &later, placement)) {
                return false;
            }
        }
        true
    }
}
