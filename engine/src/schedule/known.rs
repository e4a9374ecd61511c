//! What the methods have found out so far, and what follows from it.

use crate::Method;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Known {
    /// The method that has proved that there is no witness at any k.
    pub proof: Option<Method>,
    /// A number of tokens that the net is proved never to pass.
    pub bound: Option<u32>,
    /// The largest k that a run has been seen to pass.
    pub passed: Option<u32>,
    /// There is a witness, and only its trace is missing.
    pub has_witness: bool,
    /// A run to it was too long to be built.
    pub has_long_run: bool,
    /// The work of the leader.
    pub led: u64,
    /// Inclusion may have hidden a witness at k.
    pub may_hide: bool,
}

impl Known {
    pub fn learn(&mut self, more: Self) {
        self.proof = self.proof.or(more.proof);
        self.bound = self.bound.into_iter().chain(more.bound).min();
        self.passed = self.passed.max(more.passed);
        self.has_witness |= more.has_witness;
        self.has_long_run |= more.has_long_run;
        self.may_hide |= more.may_hide;
    }

    pub fn stays_within(&self, k: u32) -> bool {
        self.bound.is_some_and(|bound| bound <= k)
    }

    pub fn passes(&self, k: u32) -> bool {
        self.passed >= Some(k)
    }
}
