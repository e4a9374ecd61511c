//! What is remembered of how each stored marking was reached.

use std::collections::HashMap;

use crate::net::PlaceId;
use crate::successors::Move;

/// A marking, by its position in the trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node(u32);

impl Node {
    /// What the initial marking is reached from.
    pub const START: Self = Self(u32::MAX);
    /// A join, or a marking after one. No single run leads to all of it.
    const JOINED: Self = Self(u32::MAX - 1);
}

/// A successor of `parent`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub parent: Node,
    pub by: Move,
}

/// What may have let a search of a superset go where the net cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Suspect {
    /// Two zones were replaced by their hull.
    Hull,
    /// Tokens of different ages were given one clock.
    Blend,
    /// Some place passed its cap.
    Overflow,
    /// Tokens were taken from the summary of this place, or the goal counted them.
    Summary(PlaceId),
}

impl Suspect {
    pub fn place(&self) -> Option<PlaceId> {
        if let Self::Summary(place) = self { Some(*place) } else { None }
    }
}

#[derive(Debug)]
pub(super) enum Trail {
    Forgotten,
    /// A path is just a list of moves, so no marking has to be kept for it.
    Moves(Vec<Link>),
    /// A node is a set of suspects: one of them, and the node of the others. Equal lists are shared.
    Suspects(Vec<(Node, Suspect)>, HashMap<(Node, Suspect), Node>),
}

impl Trail {
    #[inline]
    pub fn is_kept(&self) -> bool {
        !matches!(self, Self::Forgotten)
    }

    pub fn memory(&self) -> usize {
        match self {
            Self::Forgotten => 0,
            Self::Moves(links) => size_of_val(&links[..]),
            Self::Suspects(lists, _) => 4 * size_of_val(&lists[..]),
        }
    }

    #[inline]
    pub fn add(&mut self, link: Link) -> Node {
        match self {
            Self::Moves(links) if link.parent != Node::JOINED => {
                links.push(link);
                Node(links.len() as u32 - 1)
            }
            _ => link.parent,
        }
    }

    /// The node of the join of two markings.
    pub fn join(&mut self, first: Node, second: Node) -> Node {
        match self {
            Self::Suspects(..) if first == second => first,
            Self::Suspects(..) => {
                let suspects: Vec<_> = self.suspects(second).collect();
                suspects.into_iter().fold(first, |node, suspect| self.suspect(node, suspect))
            }
            _ => Node::JOINED,
        }
    }

    /// A node with the suspects of `node`, and `suspect`.
    pub fn suspect(&mut self, node: Node, suspect: Suspect) -> Node {
        let is_known = self.suspects(node).any(|known| known == suspect);
        match self {
            Self::Suspects(lists, nodes) if !is_known => *nodes.entry((node, suspect)).or_insert_with(|| {
                lists.push((node, suspect));
                Node(lists.len() as u32 - 1)
            }),
            _ => node,
        }
    }

    pub fn suspects(&self, node: Node) -> impl Iterator<Item = Suspect> {
        let lists = if let Self::Suspects(lists, _) = self { &lists[..] } else { &[] };
        let list = |node: Node| lists.get(node.0 as usize);
        std::iter::successors(list(node), move |&&(others, _)| list(others)).map(|&(_, suspect)| suspect)
    }

    /// The moves that lead from the initial marking to `node`, if they were kept and no join lies between.
    pub fn path(&self, node: Node) -> Option<Vec<Move>> {
        let Self::Moves(links) = self else { return None };
        let link = |node: Node| links.get(node.0 as usize);
        let mut path: Vec<_> =
            std::iter::successors(Some(link(node)?), |step| link(step.parent)).map(|step| step.by).collect();
        // The first link leads to the initial marking.
        path.pop();
        path.reverse();
        Some(path)
    }
}
