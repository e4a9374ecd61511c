//! Gives places even ranks and transitions odd ones, so that no arrow stays within a rank.

use std::collections::VecDeque;

use crate::shared::draw::figure::{Figure, Head, RADIUS, Shape, text_width};

/// How many ranks the arrows may span in all, beyond two each. Every one costs time and memory.
const EXTRA_SPAN: usize = 20_000;

/// The same for the arrows of wrapped ranks, which share most of their slots.
const WRAPPED_SPAN: usize = 1_000_000;
/// A wrapped rank is at least this wide, and about this high with the labels of its arrows.
const WRAPPED_ROW: (i64, i64) = (1200, 150);

/// `ranks` with each wide one spread over several, so that the whole is about square. `None` if arrows would get too long.
pub(super) fn wrapped(figure: &Figure, ranks: &[usize]) -> Option<Vec<usize>> {
    let mut labels = vec![0; ranks.len()];
    for arrow in &figure.arrows {
        labels[arrow.from.max(arrow.to)] += text_width(&arrow.label) + RADIUS;
    }
    let width = |node: usize| (text_width(&figure.nodes[node].label[0]) + 3 * RADIUS).max(labels[node]);
    let room = ((0..ranks.len()).map(width).sum::<i64>() * WRAPPED_ROW.1).isqrt() * 3 / 4;
    let mut nodes = Vec::from_iter(0..ranks.len());
    nodes.sort_by_key(|&node| ranks[node]);
    let (mut wrapped, mut added) = (ranks.to_vec(), 0);
    for rank in nodes.chunk_by(|&a, &b| ranks[a] == ranks[b]) {
        let mut used = 0;
        for &node in rank {
            if used > room.max(WRAPPED_ROW.0) {
                (used, added) = (0, added + 2);
            }
            (used, wrapped[node]) = (used + width(node), ranks[node] + added);
        }
    }
    (span(figure, &wrapped) <= WRAPPED_SPAN).then_some(wrapped)
}

fn span(figure: &Figure, ranks: &[usize]) -> usize {
    figure.arrows.iter().map(|arrow| ranks[arrow.from].abs_diff(ranks[arrow.to])).sum()
}

pub(super) fn ranks(figure: &Figure) -> Vec<usize> {
    let mut neighbours = vec![Vec::new(); figure.nodes.len()];
    for arrow in &figure.arrows {
        neighbours[arrow.from].push(arrow.to);
        neighbours[arrow.to].push(arrow.from);
    }
    let mut ranks = by_flow(figure);
    shorten_arrows(&mut ranks, &neighbours);
    if span(figure, &ranks) <= 2 * figure.arrows.len() + EXTRA_SPAN {
        ranks
    } else {
        by_distance(figure, &neighbours)
    }
}

/// Marked places, then the other places, then transitions, each with the least rank of its kind.
fn roots(figure: &Figure) -> Vec<(usize, usize)> {
    let mut nodes: Vec<_> = (0..figure.nodes.len()).collect();
    nodes.sort_by_key(|&node| !is_marked(figure, node));
    let least = |node: usize| usize::from(matches!(figure.nodes[node].shape, Shape::Transition { .. }));
    nodes.into_iter().map(|node| (node, least(node))).collect()
}

fn is_marked(figure: &Figure, node: usize) -> bool {
    matches!(figure.nodes[node].shape, Shape::Place { tokens: 1.. })
}

/// The order in which tokens could first arrive if time and weights did not matter.
fn by_flow(figure: &Figure) -> Vec<usize> {
    let mut next = vec![Vec::new(); figure.nodes.len()];
    let mut missing = vec![0usize; figure.nodes.len()];
    for arrow in figure.arrows.iter().filter(|arrow| arrow.head != Head::Inhibitor) {
        next[arrow.from].push(arrow.to);
        missing[arrow.to] += 1;
    }
    let roots = roots(figure);
    let is_source = |&(node, _): &(usize, usize)| is_marked(figure, node) || missing[node] == 0;
    let mut ready: VecDeque<_> = roots.iter().copied().filter(is_source).collect();
    // Transitions that lack an input, and then any node, are taken when nothing else is left.
    let (mut stalled, mut roots) = (VecDeque::new(), roots.into_iter());
    let mut ranks = vec![None; figure.nodes.len()];
    while let Some((node, rank)) = ready.pop_front().or_else(|| stalled.pop_front()).or_else(|| roots.next())
    {
        if ranks[node].is_some() {
            continue;
        }
        ranks[node] = Some(rank);
        for &to in &next[node] {
            missing[to] -= 1;
            let is_ready = missing[to] == 0 || matches!(figure.nodes[to].shape, Shape::Place { .. });
            if is_ready { &mut ready } else { &mut stalled }.push_back((to, rank + 1));
        }
    }
    ranks.into_iter().flatten().collect()
}

/// Moves a node down while all its neighbours are far below it.
fn shorten_arrows(ranks: &mut [usize], neighbours: &[Vec<usize>]) {
    let mut nodes: Vec<_> = (0..ranks.len()).collect();
    nodes.sort_by_key(|&node| std::cmp::Reverse(ranks[node]));
    for node in nodes {
        let nearest = neighbours[node].iter().map(|&other| ranks[other]).min();
        ranks[node] = ranks[node].max(nearest.unwrap_or(0).saturating_sub(1));
    }
}

/// Breadth first, with and against the arrows, so that each spans one rank.
fn by_distance(figure: &Figure, neighbours: &[Vec<usize>]) -> Vec<usize> {
    let mut ranks = vec![None; figure.nodes.len()];
    let (mut waiting, mut roots) = (VecDeque::new(), roots(figure).into_iter());
    while let Some((node, rank)) = waiting.pop_front().or_else(|| roots.next()) {
        if ranks[node].is_none() {
            ranks[node] = Some(rank);
            waiting.extend(neighbours[node].iter().map(|&other| (other, rank + 1)));
        }
    }
    ranks.into_iter().flatten().collect()
}
