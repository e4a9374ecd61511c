//! A net as it was read from a file, with the queries saved beside it.

use super::diagnostic::{ReadError, Warning};
use crate::net::Net;
use crate::query::Query;

/// The contents of a model file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Model {
    /// The active components as one net. Nodes are called `Component.node`, or by their bare name
    /// where they are shared or the file is flat.
    pub net: Net,
    /// Every saved query in file order, whether or not it is active or can be answered.
    pub queries: Vec<SavedQuery>,
    /// The integer constants in file order, with the values that were used.
    pub constants: Vec<(String, u32)>,
    /// What was read, but perhaps not as its author meant.
    pub warnings: Vec<Warning>,
    /// The components and shared places that are in the file but not in the net.
    pub(super) inactive: Vec<String>,
}

/// A query with what its file says about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SavedQuery {
    /// Its label, which may be empty. A text query is its own label.
    pub name: String,
    /// False if it is switched off in the editor.
    pub active: bool,
    /// Its capacity plus the initial tokens, if a capacity is saved.
    pub k: Option<u32>,
    /// The query, or why it cannot be answered.
    pub query: Result<Query, QueryProblem>,
    /// What was read, but perhaps not as its author meant.
    pub warnings: Vec<Warning>,
}

/// Why one query cannot be answered. The others in its file still can.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QueryProblem {
    /// It is of a kind that the engine does not answer: nested CTL, LTL or a game, for example.
    #[error("{0}")]
    Unsupported(String),
    /// It is malformed, or names a place that the net lacks.
    #[error(transparent)]
    Invalid(#[from] ReadError),
}

impl From<Net> for Model {
    fn from(net: Net) -> Self {
        Self { net, queries: Vec::new(), constants: Vec::new(), warnings: Vec::new(), inactive: Vec::new() }
    }
}

impl Model {
    /// The names of the components and shared places that are in the file but not in the net.
    pub fn inactive(&self) -> &[String] {
        &self.inactive
    }
}
