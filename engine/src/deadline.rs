//! The time limit of one call of the engine, which planning, searching and tracing share.

use std::time::{Duration, Instant};

use crate::VerifyError;

/// Short steps look at the clock once in this many.
const STRIDE: usize = 1024;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Deadline(Option<Instant>);

/// The deadline has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Expired;

/// Why there is no plan, or no trace.
#[derive(Debug)]
pub(crate) enum Failure {
    Error(VerifyError),
    Expired,
}

impl From<VerifyError> for Failure {
    fn from(error: VerifyError) -> Self {
        Self::Error(error)
    }
}

impl From<Expired> for Failure {
    fn from(_: Expired) -> Self {
        Self::Expired
    }
}

impl Deadline {
    pub fn after(timeout: Option<Duration>) -> Self {
        Self(timeout.and_then(|timeout| Instant::now().checked_add(timeout)))
    }

    pub fn check(self) -> Result<(), Expired> {
        if self.0.is_some_and(|deadline| Instant::now() >= deadline) { Err(Expired) } else { Ok(()) }
    }

    /// [`check`](Self::check) after so many short `steps`.
    pub fn poll_after(self, steps: usize) -> Result<(), Expired> {
        if steps >= STRIDE { self.check() } else { Ok(()) }
    }

    /// [`check`](Self::check) for the `step`th turn of a loop whose turns are short.
    #[inline]
    pub fn poll(self, step: usize) -> Result<(), Expired> {
        if step % STRIDE == STRIDE - 1 { self.check() } else { Ok(()) }
    }
}
