//! Whatever answers a query: a setting of our engine, the explorer, or another program.

mod explorer;
#[doc(hidden)]
pub mod external;
mod setting;

use std::collections::BTreeSet;
use std::time::Duration;

use tapn_engine::net::Net;
use tapn_engine::{Reduction, Timing, Trace, Verdict};

pub use explorer::Explorer;
pub(crate) use setting::vast_settings;
pub use setting::{Setting, settings};

use crate::Case;
use crate::cross_check::generate::Features;

/// Something that answers a query.
pub trait Engine: Send + Sync {
    /// Its name in summaries and findings.
    fn name(&self) -> &str;

    /// What it can be asked, and what it promises.
    fn abilities(&self) -> Abilities;

    /// Answers a case that uses no features beyond its [`abilities`](Self::abilities).
    fn answer(&self, case: &Case) -> Result<Answer, Failure>;

    /// Explores all of `net` within `k`, if it can.
    fn census(&self, _net: &Net, _k: u32) -> Option<Result<Census, Failure>> {
        None
    }

    /// How long one call may run before the engine itself ends it as a [`Failure::Hang`], if it does.
    /// Such an end is a fault only on a case so small that size cannot explain it.
    fn time_limit(&self) -> Option<Duration> {
        None
    }

    /// The same engine, by the same name, with another time limit. A short one makes a hang cheap to shrink.
    fn with_time_limit(&self, _limit: Duration) -> Option<Box<dyn Engine>> {
        None
    }
}

/// What an engine can be asked, and what it promises.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Abilities {
    /// The features that it supports.
    pub features: Features,
    /// Whether it drops a marking for one with more tokens. If so it may, once a firing is cut,
    /// miss witnesses and maxima.
    pub inclusion: bool,
    /// Whether every witness comes with a trace.
    pub traces: bool,
    /// Whether it is a method that settles only some kinds of case, such as those without a witness.
    pub partial: bool,
    /// Whether it answers for the net itself, whatever the k of the case.
    pub any_k: bool,
    /// Whether it counts only runs in which time passes every bound.
    pub divergent: bool,
    /// Whether, like verifydtapn, it does not count tokens that nothing can use. Its witnesses may lie beyond k.
    pub lapses: bool,
}

impl Default for Abilities {
    /// [`Features::REACHABILITY`], without inclusion and without traces.
    fn default() -> Self {
        Self {
            features: Features::REACHABILITY,
            inclusion: false,
            traces: false,
            partial: false,
            any_k: false,
            divergent: false,
            lapses: false,
        }
    }
}

/// What an engine says about a case.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Answer {
    /// `None` if it gave up at a limit on its work, so `Inconclusive` always means that k was passed.
    pub verdict: Option<Verdict>,
    /// Whether it cut a firing that would pass k.
    pub bound_exceeded: bool,
    /// Whether it may have left out markings that pass k without cutting a firing, or does not say what
    /// it cut. Its answer then tells nothing about whether the net stays within k.
    pub silent_on_bound: bool,
    /// Whether it has proved that there is no witness at any k. It need not have seen the most tokens then.
    pub proved: bool,
    /// The most tokens in a marking that it reached, if it says.
    pub max_tokens: Option<u32>,
    /// A run to the witness.
    pub trace: Option<Trace>,
    /// The earliest or the latest time of the goal, if it says.
    pub timing: Option<Timing>,
    /// Whether inclusion dropped a marking.
    pub pruned: bool,
    /// The reductions that took effect.
    pub reductions: Vec<Reduction>,
    /// A proof file that shows that there is no witness.
    pub(crate) evidence: Option<Vec<u8>>,
    /// Whether no trace was asked of it, as it would be over an unfolding of its own.
    pub(crate) is_untraced: bool,
    /// Whether it would not say that it has cut a firing.
    pub(crate) hides_cuts: bool,
}

/// What an engine saw when it explored a net with no query to stop it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Census {
    /// False if it gave up at a limit on its work.
    pub complete: bool,
    /// Whether it cut a firing that would pass k.
    pub bound_exceeded: bool,
    /// The most tokens in a marking.
    pub max_tokens: u32,
    /// The most tokens in each place.
    pub place_maxima: Vec<u32>,
    /// The token counts of every marking. Engines with inclusion cannot say.
    pub placements: Option<BTreeSet<Vec<u32>>>,
}

/// Why an engine gave no answer. Each of these is a finding, but see [`Engine::time_limit`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// It panicked or was killed by a signal.
    #[error("{0}")]
    Crash(String),
    /// It did not stop.
    #[error("no answer in time")]
    Hang,
    /// Its output made no sense.
    #[error("{0}")]
    Unreadable(String),
    /// It reported an error on a case that it should support.
    #[error("{0}")]
    Refusal(String),
}

impl Failure {
    /// What a [`Crash`](Self::Crash) says if the engine was stopped for its memory.
    pub(crate) const OUT_OF_MEMORY: &str = "it passed the memory limit";
}
