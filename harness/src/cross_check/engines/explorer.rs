//! The concrete explorer as an engine.

use tapn_engine::net::Net;

use super::{Abilities, Answer, Census, Engine, Failure};
use crate::Case;
use crate::judges::oracle::{Exploration, explore};

/// The concrete explorer, with a budget that suits campaigns.
#[derive(Clone, Copy, Debug)]
pub struct Explorer {
    budget: u64,
}

impl Default for Explorer {
    fn default() -> Self {
        Self { budget: 20_000 }
    }
}

impl Explorer {
    pub(crate) const NAME: &str = "the explorer";

    pub(crate) fn explore(&self, net: &Net, k: u32) -> Exploration {
        explore(net, k, self.budget)
    }
}

impl Engine for Explorer {
    fn name(&self) -> &str {
        Self::NAME
    }

    fn abilities(&self) -> Abilities {
        Abilities::default()
    }

    fn answer(&self, case: &Case) -> Result<Answer, Failure> {
        Ok(Answer::read_off(&self.explore(&case.net, case.k), case))
    }

    fn census(&self, net: &Net, k: u32) -> Option<Result<Census, Failure>> {
        Some(Ok(Census::read_off(&self.explore(net, k))))
    }
}

impl Answer {
    pub(crate) fn read_off(exploration: &Exploration, case: &Case) -> Self {
        Self {
            verdict: exploration.verdict(&case.query),
            bound_exceeded: exploration.bound_exceeded(),
            max_tokens: Some(exploration.max_tokens()),
            ..Self::default()
        }
    }
}

impl Census {
    pub(crate) fn read_off(exploration: &Exploration) -> Self {
        Self {
            complete: exploration.is_complete(),
            bound_exceeded: exploration.bound_exceeded(),
            max_tokens: exploration.max_tokens(),
            place_maxima: exploration.place_maxima(),
            placements: Some(exploration.placements().map(<[u32]>::to_vec).collect()),
        }
    }
}
