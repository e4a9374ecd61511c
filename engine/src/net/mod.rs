//! Timed-arc Petri nets. A [`Net`] is always well formed, since only a [`NetBuilder`] makes one.

mod builder;
mod colouring;
mod counters;
mod interval;

use std::sync::Arc;

pub use builder::{NetBuilder, NetError, PlaceBuilder, TransitionBuilder};
pub(crate) use colouring::{Colour, Colours, Sort, SortId, Variable};
pub use colouring::{Colouring, Folded};
pub use interval::{Endpoint, Interval};

use crate::Decimal;

macro_rules! node_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The node that was added to its net at position `index`, counting from 0.
            pub const fn new(index: usize) -> Self {
                Self(if index > u32::MAX as usize { u32::MAX } else { index as u32 })
            }

            /// The node's position in its net.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

node_id!(
    /// Names a place of one net.
    PlaceId
);
node_id!(
    /// Names a transition of one net.
    TransitionId
);

/// A place with its initial tokens.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place {
    /// Unique among places.
    pub name: String,
    /// The upper bound on the age of every token here.
    pub invariant: Option<Endpoint>,
    /// How many tokens start here.
    pub tokens: u32,
    /// The ages of those initial tokens that do not start at 0, in ascending order.
    pub ages: Vec<Decimal>,
}

/// Takes `weight` tokens whose ages lie in `guard`. With a `target` it is a transport arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct InputArc {
    /// Where the tokens come from.
    pub place: PlaceId,
    /// The ages accepted.
    pub guard: Interval,
    /// At least 1.
    pub weight: u32,
    /// Where the tokens go with their ages, which must satisfy the invariant there.
    pub target: Option<PlaceId>,
}

/// An output arc, which adds `weight` tokens of age 0, or an inhibitor arc, which blocks its
/// transition while the place holds `weight` tokens or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct WeightedArc {
    /// The place at the other end.
    pub place: PlaceId,
    /// At least 1.
    pub weight: u32,
}

/// Blocks its transition while some places hold `weight` tokens or more between them. This is what an
/// inhibitor arc from a coloured place unfolds into, where the arcs for single colours do not say it all.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct JointInhibitor {
    /// The copies of one coloured place. Each also has an ordinary inhibitor arc of this weight.
    pub places: Vec<PlaceId>,
    /// At least 2.
    pub weight: u32,
}

/// A transition with its arcs. Several input arcs from one place take distinct tokens.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Transition {
    /// Unique among transitions.
    pub name: String,
    /// No time passes while an urgent transition is enabled.
    pub urgent: bool,
    /// Input and transport arcs.
    pub inputs: Vec<InputArc>,
    /// Output arcs.
    pub outputs: Vec<WeightedArc>,
    /// Inhibitor arcs.
    pub inhibitors: Vec<WeightedArc>,
    /// Only the unfolding of a coloured net has any. [`Net::with_counters`] does without them.
    pub joint_inhibitors: Vec<JointInhibitor>,
}

impl Transition {
    /// The tokens that each arc takes, and then those that each gives.
    pub(crate) fn changes(&self) -> impl Iterator<Item = (PlaceId, i64)> {
        let taken = self.inputs.iter().map(|arc| (arc.place, -i64::from(arc.weight)));
        let moved = self.inputs.iter().filter_map(|arc| Some((arc.target?, arc.weight.into())));
        taken.chain(moved).chain(self.outputs.iter().map(|arc| (arc.place, arc.weight.into())))
    }
}

/// A marked timed-arc Petri net.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Net {
    places: Vec<Place>,
    transitions: Vec<Transition>,
    colouring: Option<Arc<Colouring>>,
}

impl Net {
    /// Starts an empty net.
    pub fn builder() -> NetBuilder {
        NetBuilder::default()
    }

    /// The places, indexed by [`PlaceId::index`].
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// The transitions, indexed by [`TransitionId::index`].
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// The coloured net that it was unfolded from, if any.
    pub fn colouring(&self) -> Option<&Colouring> {
        self.colouring.as_deref()
    }

    pub(crate) fn with_colouring(self, colouring: Colouring) -> Self {
        Self { colouring: Some(Arc::new(colouring)), ..self }
    }

    /// The place `id`. Panics if the net has no such place.
    pub fn place(&self, id: PlaceId) -> &Place {
        &self.places[id.index()]
    }

    /// The transition `id`. Panics if the net has no such transition.
    pub fn transition(&self, id: TransitionId) -> &Transition {
        &self.transitions[id.index()]
    }

    /// The place with exactly this name, by a linear search.
    pub fn find_place(&self, name: &str) -> Option<PlaceId> {
        self.places.iter().position(|place| place.name == name).map(PlaceId::new)
    }

    /// The transition with exactly this name, by a linear search.
    pub fn find_transition(&self, name: &str) -> Option<TransitionId> {
        self.transitions.iter().position(|transition| transition.name == name).map(TransitionId::new)
    }

    /// How many tokens the initial marking holds.
    pub fn initial_tokens(&self) -> u32 {
        self.places.iter().map(|place| place.tokens).sum()
    }
}

/// The sums that are not 0, in the order of their keys.
pub(crate) fn sum_by_key<K: Ord>(amounts: impl IntoIterator<Item = (K, i64)>) -> Vec<(K, i64)> {
    let mut sums: Vec<_> = amounts.into_iter().collect();
    sums.sort_unstable();
    sums.dedup_by(|next, sum| {
        if next.0 == sum.0 {
            sum.1 += next.1;
        }
        next.0 == sum.0
    });
    sums.retain(|&(_, sum)| sum != 0);
    sums
}
