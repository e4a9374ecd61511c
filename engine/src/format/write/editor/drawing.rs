//! Where the editor draws the parts of a net. All points are in pixels from the top left corner.

use std::collections::HashMap;

use crate::net::{PlaceId, TransitionId};

/// Where the editor draws each node, in pixels from the top left corner.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Positions {
    /// One for each place, in the net's order.
    pub places: Vec<(i32, i32)>,
    /// One for each transition, in the net's order.
    pub transitions: Vec<(i32, i32)>,
}

/// An arc of an editor file, which holds at most one in each direction between two nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Link {
    /// An input arc, an inhibitor arc, or the first half of a transport arc.
    Into(PlaceId, TransitionId),
    /// An output arc, or the second half of a transport arc.
    OutOf(TransitionId, PlaceId),
}

/// [`Positions`], with the ways of the arcs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drawing {
    /// The top left corner of each node.
    pub positions: Positions,
    /// By how many degrees each transition is turned from upright. Those beyond the list are not.
    pub angles: Vec<i32>,
    /// The points that an arc passes between its ends.
    pub bends: HashMap<Link, Vec<(i32, i32)>>,
}

impl From<Positions> for Drawing {
    fn from(positions: Positions) -> Self {
        Self { positions, ..Self::default() }
    }
}
