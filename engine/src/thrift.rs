//! Keeps an optional reduction from costing much where it gains nothing.

/// What a reduction may try before it has gained anything.
const ADVANCE: i64 = 1 << 15;
/// It may always use one part in this many of the search's work.
const SHARE: u64 = 32;

/// An account of work. A reduction is tried only while it is in credit.
#[derive(Debug)]
pub(crate) struct Thrift {
    balance: i64,
}

impl Default for Thrift {
    fn default() -> Self {
        Self { balance: ADVANCE }
    }
}

impl Thrift {
    /// Whether the reduction may be tried, in a search that has done `work` in all.
    #[inline]
    pub fn affords(&self, work: u64) -> bool {
        self.balance + (work / SHARE) as i64 > 0
    }

    #[inline]
    pub fn book(&mut self, cost: usize, gain: usize) {
        self.balance += gain as i64 - cost as i64;
    }
}
