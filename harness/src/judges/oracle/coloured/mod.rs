//! Explores a coloured net with its colours on the tokens. It reads no file and knows no unfolding.

mod expressions;
mod tokens;

use std::collections::HashMap;

use tapn_engine::Verdict;
use tapn_engine::net::TransitionId;
use tapn_engine::query::Query;

use super::exploration::{Exploration, Fates};
use super::explorer::Decision;
use super::predicate::{State, suits};
use crate::shared::coloured::{Colour, Design};
use tokens::{Game, Marking};

/// What follows a marking.
#[derive(Default)]
struct Node {
    /// The transitions of which some binding is enabled.
    enabled: Vec<usize>,
    fired: Vec<usize>,
    delayed: Option<usize>,
    is_cut: bool,
}

/// The regions of a coloured net within k tokens, or the first of them.
pub(crate) struct ColouredRegions<'a> {
    game: Game<'a>,
    markings: Vec<Marking>,
    /// For the first so many markings.
    nodes: Vec<Node>,
}

impl<'a> ColouredRegions<'a> {
    /// It gives up after `budget` steps, each a marking or a choice of a token.
    pub(crate) fn explore(design: &'a Design, k: u32, mut budget: u64) -> Self {
        let game = Game::new(design);
        let (events, mut markings, mut nodes) = (game.events(), vec![game.initial()], Vec::new());
        let (mut known, mut successors) = (HashMap::from([(game.initial(), 0)]), Vec::new());
        while let Some(marking) = markings.get(nodes.len()).cloned() {
            let mut find = |marking: Marking| {
                *known.entry(marking).or_insert_with_key(|marking| {
                    markings.push(marking.clone());
                    markings.len() - 1
                })
            };
            let mut node = Node::default();
            for event in &events {
                game.fire(event, &marking, &mut successors, &mut budget);
                node.enabled.extend(successors.first().map(|_| event.transition));
                node.is_cut |= successors.iter().any(|next| next.len() > k as usize);
                node.fired
                    .extend(successors.drain(..).filter(|next| next.len() <= k as usize).map(&mut find));
            }
            let Some(rest) = budget.checked_sub(1) else { break };
            let is_urgent = node.enabled.iter().any(|&transition| design.transitions[transition].urgent);
            (budget, node.delayed) = (rest, game.delayed(&marking).filter(|_| !is_urgent).map(find));
            nodes.push(node);
        }
        Self { game, markings, nodes }
    }

    pub(crate) fn initial_tokens(&self) -> u32 {
        self.markings[0].len() as u32
    }

    fn is_complete(&self) -> bool {
        self.nodes.len() == self.markings.len()
    }

    /// The tokens of each of the `atoms` in the marking `at`.
    pub(crate) fn counts(&self, at: usize, atoms: &[(usize, Option<Colour>)]) -> Vec<u32> {
        let count = |(place, colour): &(usize, Option<Colour>)| {
            let here = self.markings[at].iter().filter(|token| token.place == *place);
            here.filter(|token| {
                colour.as_ref().is_none_or(|own| *own == self.game.colours[*place][token.colour])
            })
            .count() as u32
        };
        atoms.iter().map(count).collect()
    }

    /// What was seen, with `atoms` as the places.
    pub(crate) fn exploration(&self, atoms: &[(usize, Option<Colour>)]) -> Exploration {
        let bound_exceeded = self.nodes.iter().any(|node| node.is_cut);
        let mut found =
            Exploration { bound_exceeded, complete: self.is_complete(), ..Exploration::default() };
        for (at, node) in self.nodes.iter().enumerate() {
            let live = !node.enabled.is_empty();
            found.record(
                &self.counts(at, atoms),
                Fates { live, deadlocked: !live && node.delayed.is_none_or(|next| next == at) },
            );
        }
        found
    }

    fn is_deadlock(&self, mut at: usize) -> bool {
        while self.nodes[at].enabled.is_empty() {
            match self.nodes[at].delayed {
                Some(next) if next != at => at = next,
                _ => return true,
            }
        }
        false
    }

    /// The answer to a query about the outline of the design. `None` unless all regions were explored.
    pub(crate) fn decide(&self, query: &Query) -> Option<Decision> {
        let nodes = self.is_complete().then_some(&self.nodes)?;
        let suits = |at: usize| {
            let fireable = |transition: TransitionId| Some(nodes[at].enabled.contains(&transition.index()));
            let placement = &self.counts(at, &self.game.design.atoms);
            suits(query, &State { placement, deadlock: self.is_deadlock(at), fireable: &fireable })
        };
        let suits = (0..nodes.len()).map(suits).collect::<Option<Vec<_>>>()?;
        let next = |at: usize| nodes[at].fired.iter().copied().chain(nodes[at].delayed);
        // A witness of `EG` or `AF` stays in the goal, and only there can a cut hide one.
        let goes_on = |at: usize| suits[at] || !query.quantifier.is_liveness();
        let (mut seen, mut open) = (vec![false; nodes.len()], vec![0]);
        while let Some(at) = open.pop() {
            if !std::mem::replace(&mut seen[at], true) && goes_on(at) {
                open.extend(next(at));
            }
        }
        let seen = || (0..nodes.len()).filter(|&at| seen[at]);
        let has_witness = if query.quantifier.is_liveness() {
            let (mut lasts, mut is_settled) = (suits.clone(), false);
            while !std::mem::replace(&mut is_settled, true) {
                for at in seen().rev() {
                    let is_end = nodes[at].enabled.is_empty() && nodes[at].delayed.is_none();
                    if lasts[at] && !is_end && !next(at).any(|next| lasts[next]) {
                        (lasts[at], is_settled) = (false, false);
                    }
                }
            }
            lasts[0]
        } else {
            suits.contains(&true)
        };
        let bound_exceeded = seen().any(|at| goes_on(at) && nodes[at].is_cut);
        let verdict = match has_witness {
            false if bound_exceeded => Verdict::Inconclusive,
            _ if has_witness == query.quantifier.is_existential() => Verdict::Satisfied,
            _ => Verdict::NotSatisfied,
        };
        let max_tokens = seen().map(|at| self.markings[at].len() as u32).max()?;
        Some(Decision { verdict: Some(verdict), bound_exceeded, max_tokens, ..Decision::default() })
    }
}
