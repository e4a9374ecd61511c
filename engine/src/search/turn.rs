//! A search's turn to work, and the limits that can end it.

use crate::Reason;

/// How large a search has grown.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Load {
    pub k: u32,
    pub explored: u64,
    pub stored: u64,
    pub zones_per_placement: f64,
    pub memory: usize,
    /// In a timed net, the work that a directed search had done when it last found a novel marking.
    pub novel_at: Option<u64>,
}

pub(crate) struct Turn<'a> {
    /// The work after which the search pauses, once it is done with the marking at hand. Work is
    /// entries and groups written or compared: a measure of time that every machine shares.
    pub allowance: u64,
    /// The work after which it pauses in any case, and leaves that marking to be explored again.
    pub patience: u64,
    pub spent: u64,
    /// Is called often, and ends the search by returning a reason.
    pub poll: &'a dyn Fn(Load) -> Result<(), Reason>,
}

impl Turn<'_> {
    pub fn is_over(&self) -> bool {
        self.spent >= self.allowance
    }
}
