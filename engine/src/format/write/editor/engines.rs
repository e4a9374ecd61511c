//! Which of the editor's engines a saved query is for.

use super::fit::merged;
use crate::net::Net;
use crate::query::Query;

/// Why neither verifytapn nor verifydtapn can be trusted with a query in the editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EditorObstacle {
    /// The net has an open bound, and weights or urgency.
    #[error(
        "the editor runs open bounds beside weights or urgency only with UPPAAL, and without initial ages"
    )]
    OpenAndExtended,
    /// The net has an open bound, and the query mentions `deadlock`.
    #[error("neither of TAPAAL's engines takes `deadlock` on a net with open bounds")]
    OpenAndDeadlock,
    /// The net has initial ages, and a fraction among them or an open bound.
    #[error("verifydtapn takes no open bounds or fractional ages, and verifytapn 1.3.3 ignores initial ages")]
    DenseAges,
    /// The net has an open bound, and the query is an `EG` or an `AF`.
    #[error("neither of TAPAAL's engines takes EG or AF on a net with open bounds")]
    OpenAndLiveness,
}

/// What keeps TAPAAL's engines from answering `query` in the file of [`write_tapn`](super::write_tapn).
pub fn editor_obstacle(net: &Net, query: &Query) -> Option<EditorObstacle> {
    Needs::of(net).obstacle(query)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Engine {
    Continuous,
    Discrete,
    Uppaal,
}

impl Engine {
    pub(super) fn reduction_option(self) -> &'static str {
        match self {
            Self::Continuous => "VerifyTAPN",
            Self::Discrete => "VerifyDTAPN",
            Self::Uppaal => "COMBI",
        }
    }
}

/// What a net asks of an engine, once its parallel arcs are merged.
pub(super) struct Needs {
    /// Weights or urgency.
    extended: bool,
    open_bounds: bool,
    ages: bool,
    fractional_ages: bool,
}

impl Needs {
    pub(super) fn of(net: &Net) -> Self {
        let guards = net.transitions().iter().flat_map(|transition| &transition.inputs).map(|arc| arc.guard);
        let bounds = guards.flat_map(|guard| [Some(guard.lower), guard.upper]);
        let ages = || net.places().iter().flat_map(|place| &place.ages);
        Self {
            extended: net.transitions().iter().map(merged).any(|transition| {
                transition.urgent
                    || transition.inputs.iter().any(|arc| arc.weight > 1)
                    || transition.outputs.iter().chain(&transition.inhibitors).any(|arc| arc.weight > 1)
            }),
            open_bounds: (bounds.chain(net.places().iter().map(|place| place.invariant)).flatten())
                .any(|bound| bound.strict),
            ages: ages().next().is_some(),
            fractional_ages: ages().any(|age| age.digits() > 0),
        }
    }

    /// The engine that answers `query`, or else one that the editor leaves the query with.
    pub(super) fn engine(&self, query: &Query) -> Engine {
        let is_beyond_continuous =
            self.extended || query.predicate.mentions_deadlock() || query.quantifier.is_liveness();
        match (self.open_bounds, is_beyond_continuous) {
            (true, true) => Engine::Uppaal,
            (false, true) => Engine::Discrete,
            (false, false) if self.ages && !self.fractional_ages => Engine::Discrete,
            (_, false) => Engine::Continuous,
        }
    }

    pub(super) fn obstacle(&self, query: &Query) -> Option<EditorObstacle> {
        if self.open_bounds && query.predicate.mentions_deadlock() {
            Some(EditorObstacle::OpenAndDeadlock)
        } else if self.open_bounds && query.quantifier.is_liveness() {
            Some(EditorObstacle::OpenAndLiveness)
        } else if self.open_bounds && self.extended {
            Some(EditorObstacle::OpenAndExtended)
        } else {
            (self.fractional_ages || self.ages && self.open_bounds).then_some(EditorObstacle::DenseAges)
        }
    }
}
