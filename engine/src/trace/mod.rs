//! Concrete runs with exact delays.

mod concretise;
mod rounds;
mod run;
mod schedule;

pub(crate) use concretise::{Close, concretise};

use crate::Decimal;
use crate::net::{PlaceId, TransitionId};

/// The most tokens that the firings of a trace may list.
pub(crate) const MAX_TRACE_TOKENS: u64 = 10_000_000;

/// A run from the initial marking.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The delays and firings, in order. The engine leaves out delays of 0.
    pub steps: Vec<Step>,
    /// What follows them.
    pub ending: Ending,
}

/// How a run goes on after its last step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It does not. The witness of an `EG` or an `AF` is then in a deadlock.
    #[default]
    Stop,
    /// Time passes for ever, and nothing fires.
    Forever,
    /// The steps from this position on are repeated for ever: with the same delays if they leave the
    /// ages that they read as they found them, and otherwise with ever finer ones.
    Loop(usize),
}

impl Trace {
    /// The run made of `steps`.
    pub fn new(steps: Vec<Step>) -> Self {
        Self { steps, ending: Ending::Stop }
    }

    /// The same steps, followed by `ending`.
    #[must_use]
    pub fn ending_in(self, ending: Ending) -> Self {
        Self { ending, ..self }
    }
}

/// One step of a run. These two kinds are all that the semantics has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Time passes.
    Delay(Decimal),
    /// A transition fires.
    Fire {
        /// The transition.
        transition: TransitionId,
        /// Every token consumed or transported. The engine lists them in the order of the arcs.
        tokens: Vec<Token>,
    },
}

/// A token at the moment when a firing takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Where it is taken from.
    pub place: PlaceId,
    /// Its age then.
    pub age: Decimal,
}
