//! Limits on time, memory and markings, and reports of progress.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::deadline::Deadline;
use crate::{Options, Progress, Reason};

const REPORT_EVERY: Duration = Duration::from_millis(5);

/// The last progress of each worker of a parallel search.
pub(super) type Shares = Mutex<Vec<Option<Progress>>>;

/// The limits of one call of the engine, over all of its searches.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget<'a> {
    options: &'a Options,
    pub deadline: Deadline,
    next_report: Instant,
    shares: Option<&'a Shares>,
    pub max_discovered: u64,
    pub max_work: u64,
    /// The work after which a search that has met k is given up.
    pub max_work_if_cut: u64,
}

impl<'a> Budget<'a> {
    pub fn new(options: &'a Options) -> Self {
        let now = Instant::now();
        Self {
            options,
            deadline: Deadline::after(options.timeout),
            next_report: now,
            shares: None,
            max_work: u64::MAX,
            max_work_if_cut: u64::MAX,
            max_discovered: options.max_discovered.unwrap_or(u64::MAX),
        }
    }

    /// The budget of one of several workers. Each may discover as many markings as one would.
    pub fn shared(self, shares: &'a Shares) -> Self {
        Self { shares: Some(shares), ..self }
    }

    pub fn check(&mut self, worker: usize, mut progress: Progress) -> Result<(), Reason> {
        if let Some(shares) = self.shares {
            let mut shares = shares.lock().unwrap_or_else(PoisonError::into_inner);
            shares[worker] = Some(progress);
            let all = || shares.iter().flatten();
            progress.explored = all().map(|share| share.explored).sum();
            progress.stored = all().map(|share| share.stored).sum();
            progress.memory = all().map(|share| share.memory).sum();
        }
        if self.options.max_memory.is_some_and(|limit| progress.memory > limit) {
            return Err(Reason::Memory);
        }
        self.deadline.check().or(Err(Reason::Timeout))?;
        let now = Instant::now();
        if let Some(watcher) = self.options.watcher.as_ref().filter(|_| now >= self.next_report) {
            self.next_report = now + REPORT_EVERY;
            if (watcher.0)(progress).is_break() {
                return Err(Reason::Cancelled);
            }
        }
        Ok(())
    }
}
