//! A method, as the scheduler sees it.

use super::known::Known;
use crate::search::{Findings, Turn};
use crate::{Reason, Trace, VerifyError};

/// How a method has ended.
#[derive(Debug)]
pub(super) enum Finish {
    /// It has a witness, with its trace if one is wanted.
    Witness(Option<Trace>),
    /// It has seen every reachable marking, and none is a witness.
    Complete,
    /// It can do no more. What it has learnt may still settle the task.
    Spent(Reason),
    Failed(VerifyError),
}

pub(super) trait Contender: Send {
    /// Whether its work could still be of use.
    fn is_wanted(&self, known: &Known) -> bool;

    /// Its claim on the work that the followers share.
    fn weight(&self) -> u64;

    /// Works for a turn, and adds to `known`. Returns `None` if it can go on.
    fn advance(&mut self, known: &mut Known, turn: &mut Turn<'_>) -> Option<Finish>;

    /// Ends it, which frees its memory.
    fn into_findings(self: Box<Self>) -> Findings;
}
