//! What a check can find.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Relation;
use crate::Case;
use crate::cross_check::engines::Failure;

/// The kind of a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FaultKind {
    /// It found a witness where there is none.
    FalseWitness,
    /// It found no witness where there is one, and inclusion at the bound does not excuse it.
    MissedWitness,
    /// It is wrong about whether the net passes k.
    Boundedness,
    /// It is wrong about the most tokens in a marking or a place.
    TokenMaximum,
    /// It reaches a placement that is unreachable, or misses one.
    Placements,
    /// Its answer contradicts itself.
    Inconsistent,
    /// It found a witness and gave no trace.
    MissingTrace,
    /// Its trace is not a run within k that ends in a witness.
    InvalidTrace,
    /// It panicked or was killed by a signal.
    Crash,
    /// It did not stop.
    Hang,
    /// Its output made no sense.
    Unreadable,
    /// It reported an error on a case that it should support.
    Refusal,
    /// It proved that there is no witness at any k, and there is one.
    FalseProof,
    /// It is wrong about the earliest or the latest time of the goal.
    Timing,
    /// The checker rejects its proof.
    InvalidProof,
}

/// One thing that one engine got wrong on one case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fault {
    /// What kind of thing.
    pub kind: FaultKind,
    /// The name of the engine. Where the explorer gave up, the fault may lie instead with the
    /// engine that `detail` holds against it.
    pub engine: String,
    /// The change to the case that brought it out, if it took one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relation: Option<Relation>,
    /// What was said and what was expected, in words.
    pub detail: String,
    /// The case that shows it, if that is another: as `relation` changed it, or as an overrun was shrunk.
    #[serde(skip)]
    pub(crate) variant: Option<Box<Case>>,
    /// Whether the engine met its limit on time or memory, which a large case may do to a sound one.
    #[serde(skip)]
    pub(crate) overrun: bool,
}

impl Fault {
    pub(crate) fn of(engine: &str, failure: Failure) -> Self {
        Objection::from(failure).against(engine, None)
    }

    /// Whether the two differ only in the engine and in what comes from their cases.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        use FaultKind::{Crash, Inconsistent, InvalidTrace, Refusal};
        let words_tell = matches!(self.kind, Crash | Inconsistent | InvalidTrace | Refusal);
        self.kind == other.kind && (!words_tell || self.gist().eq(other.gist()))
    }

    /// The first words of the detail, without numbers, node names and paths, but with the place of a panic.
    fn gist(&self) -> impl Iterator<Item = &str> {
        let varies =
            |word: &str| word.contains(|c: char| c.is_ascii_digit() || c == '/') && !word.contains(".rs:");
        self.detail.split_whitespace().filter(move |word| !varies(word)).take(12)
    }
}

/// As in `finding.json`.
impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.relation {
            Some(relation) => write!(f, "{}, {relation}: {}", self.engine, self.detail),
            None => write!(f, "{}: {}", self.engine, self.detail),
        }
    }
}

/// A fault that is not yet laid at an engine's door.
pub(super) struct Objection(pub(super) FaultKind, pub(super) String);

impl Objection {
    pub(super) fn against(self, engine: &str, relation: Option<Relation>) -> Fault {
        Fault {
            kind: self.0,
            engine: engine.to_owned(),
            relation,
            detail: self.1,
            variant: None,
            overrun: false,
        }
    }

    pub(super) fn is_about_a_limit(&self) -> bool {
        self.0 == FaultKind::Hang || self.1 == Failure::OUT_OF_MEMORY
    }
}

impl From<Failure> for Objection {
    fn from(failure: Failure) -> Self {
        let kind = match failure {
            Failure::Crash(_) => FaultKind::Crash,
            Failure::Hang => FaultKind::Hang,
            Failure::Unreadable(_) => FaultKind::Unreadable,
            Failure::Refusal(_) => FaultKind::Refusal,
        };
        Self(kind, failure.to_string())
    }
}
