//! What the search for a marking and that for a maximal run have in common.

use super::meter::Shift;
use super::scribe::{Order, Unwritten};
use super::{Findings, Load};
use crate::Trace;
use crate::deadline::{Deadline, Failure};
use crate::plan::Plan;
use crate::successors::{Halt, Move};

/// A search with entries of any width. Every call must be given the plan that it was made for.
pub(super) trait Work: Send {
    /// `Ok` once no marking is left. It can go on only after [`Halt::Paused`].
    fn advance(&mut self, shift: &Shift<'_, '_>) -> Result<(), Halt>;
    fn load(&self, plan: &Plan<'_>) -> Load;
    fn work(&self) -> u64;
    fn has_cut(&self) -> bool;
    fn has_included(&self) -> bool {
        false
    }
    fn has_summarised(&self) -> bool {
        false
    }
    fn findings(&mut self, plan: &Plan<'_>) -> Findings;
    fn trace(&self, plan: &Plan<'_>, path: &[Move], deadline: Deadline) -> Result<Trace, Failure>;
    /// For a search that is exhausted, and whose plan is recorded.
    fn write_proof(&self, order: Order<'_>) -> Result<(), Unwritten>;
}
