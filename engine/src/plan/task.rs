//! What a search is for.

use crate::query::Goal;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Task<'a> {
    /// A marking that satisfies the goal.
    Find(Goal<'a>),
    /// The one that is reached soonest.
    Earliest(Goal<'a>),
    /// A maximal run on which the goal always holds.
    Maximal(Goal<'a>),
    /// How long the goal can hold from the start, in the hope that no such run exists.
    Latest(Goal<'a>),
    /// A firing that passes k, in the hope that there is none.
    StayWithin,
    /// The most tokens in each place.
    Maxima,
    /// Every vector of token counts.
    Placements,
}

impl<'a> Task<'a> {
    #[inline]
    pub fn goal(&self) -> Option<&Goal<'a>> {
        match self {
            Self::Find(goal) | Self::Earliest(goal) | Self::Maximal(goal) | Self::Latest(goal) => Some(goal),
            Self::StayWithin | Self::Maxima | Self::Placements => None,
        }
    }

    /// The goal that the search must not leave, if there is one.
    #[inline]
    pub fn confinement(&self) -> Option<&Goal<'a>> {
        self.goal().filter(|_| matches!(self, Self::Maximal(_) | Self::Latest(_)))
    }

    pub fn reads_ages(&self) -> bool {
        self.goal().is_some_and(|goal| goal.reads_ages)
    }
}
