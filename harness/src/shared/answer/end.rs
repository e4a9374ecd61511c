//! Where a trace ends. Times and ages are exact decimals.

use serde::{Deserialize, Serialize};

/// The state after the last step of a trace.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct End {
    /// The sum of the delays.
    pub time: String,
    /// In the order of places, and from young to old.
    pub marking: Vec<Tokens>,
    /// Present if the trace ends in a loop.
    #[serde(rename = "loop", skip_serializing_if = "Option::is_none")]
    pub round: Option<Round>,
    /// Present if the marking is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadlock: Option<Deadlock>,
}

/// Equally old tokens of one place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tokens {
    /// Its name.
    pub place: String,
    /// Their age.
    pub age: String,
    /// Their number.
    pub count: u32,
}

/// One round of a loop.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Round {
    /// How long it takes.
    pub time: String,
    /// Whether every round can have the same delays.
    pub exact: bool,
    /// Whether it shows that time can pass every bound.
    pub diverges: bool,
}

/// Why nothing can fire.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Deadlock {
    /// The transitions that have their tokens.
    pub blocked: Vec<Blocked>,
    /// The invariant that stops time and when, in words, if one does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_stops: Option<String>,
}

/// A transition that has its tokens and cannot fire.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Blocked {
    /// Its name.
    pub transition: String,
    /// Why, in words.
    pub reason: String,
}
