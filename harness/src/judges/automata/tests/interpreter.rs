//! Explores a network region by region, by the rules that both checkers publish.

use std::collections::HashSet;

use tapn_engine::net::{Endpoint, Interval};
use tapn_engine::query::Comparison;

use super::Reached;
use crate::judges::automata::condition::{Condition, Term};
use crate::judges::automata::network::{Action, CUT, Channel, Edge, IDLE, LocationId, Network, WITNESS};

/// More states than this are not worth a test's time.
const MAX_STATES: usize = 3_000;

/// The whole part, and the rank of the fraction among all clocks: 0 if there is none.
type Clock = (u32, usize);
/// Beyond every constant.
const OLD: Clock = (u32::MAX, 0);

/// The controller is first, with a clock that stays [`OLD`].
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    automata: Vec<(LocationId, Clock)>,
    counters: Vec<i64>,
}

/// What `network` reaches when its controller starts in `first`, unless that takes too long.
pub(super) fn explore(network: &Network, first: LocationId) -> Option<Reached> {
    let guards = network.token.edges.iter().flat_map(|edge| [Some(edge.guard.lower), edge.guard.upper]);
    let bounds = guards.chain(network.token.locations.iter().map(|location| location.invariant));
    let horizon = bounds.flatten().map(|bound| bound.value).max().unwrap_or(0);
    let automata = [(first, OLD)].into_iter().chain(network.starts.iter().map(|&start| (start, (0, 0))));
    let counters = network.counters.iter().map(|&count| count.into()).collect();
    let mut waiting = vec![State { automata: automata.collect(), counters }];
    let (mut seen, mut reached) = (HashSet::new(), Reached::default());
    while let Some(mut state) = waiting.pop() {
        state.normalise(network.pool(), horizon);
        if !state.keeps_invariants(network) || !seen.insert(state.clone()) {
            continue;
        }
        if seen.len() > MAX_STATES {
            return None;
        }
        let control = state.automata[0].0;
        reached.witness |= control == WITNESS;
        reached.cut |= control == CUT;
        if control == IDLE {
            let count = |place| state.automata[1..].iter().filter(|token| token.0.0 == place).count() as u32;
            reached.placements.insert((0..network.pool().0).map(count).collect());
        }
        let committed = network.control.locations[control.0].committed;
        let steps = state.steps(network).into_iter();
        let allowed = steps.filter(|step| !committed || step.iter().any(|&(automaton, _)| automaton == 0));
        waiting.extend(allowed.map(|step| state.after(&step)));
        waiting.extend((!committed).then(|| state.delayed()));
    }
    Some(reached)
}

impl State {
    fn keeps_invariants(&self, network: &Network) -> bool {
        self.automata[1..].iter().all(|&(at, clock)| is_below(clock, network.token.locations[at.0].invariant))
    }

    /// Each set of edges that can be taken together, with their automata.
    fn steps<'a>(&self, network: &'a Network) -> Vec<Vec<(usize, &'a Edge)>> {
        let mut enabled = Vec::new();
        for automaton in 0..self.automata.len() {
            let edges = if automaton == 0 { &network.control.edges } else { &network.token.edges };
            enabled.extend(
                edges.iter().filter(|edge| self.enables(automaton, edge)).map(|edge| (automaton, edge)),
            );
        }
        let mut steps = Vec::new();
        for &sender in &enabled {
            match sender.1.action {
                Action::Internal => steps.push(vec![sender]),
                Action::Receive(_) => {}
                Action::Send(channel) => {
                    let listens =
                        |it: &(usize, &Edge)| it.0 != sender.0 && it.1.action == Action::Receive(channel);
                    let receivers = enabled.iter().copied().filter(listens);
                    match network.channels[channel.0] {
                        Channel::Handshake => steps.extend(receivers.map(|receiver| vec![sender, receiver])),
                        Channel::Broadcast => steps.push(receivers.chain([sender]).collect()),
                    }
                }
            }
        }
        steps
    }

    fn enables(&self, automaton: usize, edge: &Edge) -> bool {
        let ((at, clock), Interval { lower, upper }) = (self.automata[automaton], edge.guard);
        let before = || self.automata[1..automaton].iter().filter(|token| token.0 == at).count();
        at == edge.from
            && is_below(clock, upper)
            && !is_below(clock, Some(Endpoint { strict: !lower.strict, ..lower }))
            && edge.rank.is_none_or(|rank| rank == before())
            && self.satisfies(&edge.condition)
    }

    fn satisfies(&self, condition: &Condition) -> bool {
        match condition {
            Condition::Not(operand) => !self.satisfies(operand),
            Condition::All(operands) => operands.iter().all(|operand| self.satisfies(operand)),
            Condition::Any(operands) => operands.iter().any(|operand| self.satisfies(operand)),
            Condition::Compare(left, comparison, right) => {
                use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
                let true_ones = match self.value(left) - self.value(right) {
                    ..0 => [Lt, Le, Ne],
                    0 => [Le, Eq, Ge],
                    1.. => [Ne, Ge, Gt],
                };
                true_ones.contains(comparison)
            }
        }
    }

    fn value(&self, term: &Term) -> i64 {
        match term {
            Term::Constant(constant) => *constant,
            Term::Count(location) => self.counters[location.0],
            Term::Sum(terms) => terms.iter().map(|term| self.value(term)).sum(),
            Term::Product(terms) => terms.iter().map(|term| self.value(term)).product(),
        }
    }

    fn after(&self, step: &[(usize, &Edge)]) -> Self {
        let mut next = self.clone();
        for &(automaton, edge) in step {
            next.automata[automaton] =
                (edge.to, if edge.reset { (0, 0) } else { self.automata[automaton].1 });
            edge.changes.iter().for_each(|&(location, change)| next.counters[location.0] += change);
        }
        next
    }

    /// The next region in time.
    fn delayed(&self) -> Self {
        let mut next = self.clone();
        let clocks =
            Vec::from_iter(next.automata.iter_mut().map(|it| &mut it.1).filter(|clock| **clock != OLD));
        let (any_whole, last) =
            (clocks.iter().any(|clock| clock.1 == 0), clocks.iter().map(|clock| clock.1).max());
        for clock in clocks {
            if any_whole {
                clock.1 += 1;
            } else if Some(clock.1) == last {
                *clock = (clock.0 + 1, 0);
            }
        }
        next
    }

    /// A free token counts as old, which shows if it is used without a reset.
    fn normalise(&mut self, pool: LocationId, horizon: u32) {
        for (at, clock) in &mut self.automata[1..] {
            if *at == pool || *clock > (horizon, 0) {
                *clock = OLD;
            }
        }
        let mut ranks = Vec::from_iter(self.automata.iter().map(|(_, clock)| clock.1));
        ranks.sort_unstable();
        ranks.dedup();
        self.automata
            .iter_mut()
            .for_each(|(_, clock)| clock.1 = ranks.partition_point(|&rank| rank < clock.1));
    }
}

fn is_below(clock: Clock, bound: Option<Endpoint>) -> bool {
    bound.is_none_or(|bound| if bound.strict { clock < (bound.value, 0) } else { clock <= (bound.value, 0) })
}
