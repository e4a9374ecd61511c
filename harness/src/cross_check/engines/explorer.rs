//! The concrete explorer as an engine.

use tapn_engine::net::Net;

use super::{Abilities, Answer, Census, Engine, Failure};
use crate::Case;
use crate::cross_check::generate::Features;
use crate::judges::oracle::{Decision, Exploration, Question, decide, explore};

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
    pub(crate) fn with_budget(budget: u64) -> Self {
        Self { budget }
    }

    pub(crate) const NAME: &str = "the explorer";

    pub(crate) fn explore(&self, net: &Net, k: u32) -> Exploration {
        explore(net, k, self.budget)
    }

    pub(crate) fn decide(&self, Case { net, query, k, .. }: &Case, question: Question) -> Decision {
        decide(net, *k, query, question, self.budget)
    }

    /// Whether the placements and their deadlocks are all that the query of `case` asks about.
    pub(crate) fn can_read_off(case: &Case) -> bool {
        !case.query.quantifier.is_liveness() && case.query.predicate.transitions().is_empty()
    }

    pub(crate) fn judge(&self, case: &Case) -> Answer {
        if Self::can_read_off(case) {
            Answer::read_off(&self.explore(&case.net, case.k), case)
        } else {
            self.decide(case, Question::Verdict).into()
        }
    }
}

impl Engine for Explorer {
    fn name(&self) -> &str {
        Self::NAME
    }

    fn abilities(&self) -> Abilities {
        Abilities { features: Features::ALL, ..Abilities::default() }
    }

    fn answer(&self, case: &Case) -> Result<Answer, Failure> {
        Ok(self.judge(case))
    }

    fn census(&self, net: &Net, k: u32) -> Option<Result<Census, Failure>> {
        Some(Ok(Census::read_off(&self.explore(net, k))))
    }
}

impl From<Decision> for Answer {
    fn from(Decision { verdict, bound_exceeded, max_tokens, timing, .. }: Decision) -> Self {
        Self { verdict, bound_exceeded, max_tokens: Some(max_tokens), timing, ..Self::default() }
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
