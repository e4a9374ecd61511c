//! Notices a call of an engine that never returns. A thread cannot be killed, so it is left behind.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::Finding;
use crate::Case;
use crate::cross_check::check::{Depth, Fault, Report, check_with};
use crate::cross_check::engines::{Engine, Failure};
use crate::shared::interrupt;

/// Tells all threads of a campaign to stop.
#[derive(Clone, Default)]
pub(super) struct Stop(Arc<AtomicBool>);

impl Stop {
    pub(super) fn request(&self) {
        self.0.store(true, Ordering::SeqCst);
    }

    pub(super) fn is_requested(&self) -> bool {
        self.0.load(Ordering::SeqCst) || interrupt::requested()
    }
}

/// What one thread is checking.
pub(super) struct Watch {
    pub(super) stop: Stop,
    call: Mutex<Option<Call>>,
}

struct Call {
    index: u64,
    case: Case,
    engine: String,
    /// How long the engine gives itself.
    allowed: Duration,
    /// Counted by the watcher, so a process that was suspended does not seem to hang.
    waited: Duration,
}

impl Watch {
    pub(super) fn new(stop: Stop) -> Self {
        Self { stop, call: Mutex::default() }
    }

    /// Checks `case`, which stems from the case numbered `index`. `None` if the campaign was
    /// stopped meanwhile.
    pub(super) fn check(
        &self,
        index: u64,
        case: &Case,
        engines: &[&dyn Engine],
        depth: Depth,
    ) -> Option<Report> {
        let (allowed, waited) = Default::default();
        *lock(&self.call) = Some(Call { index, case: case.clone(), engine: String::new(), allowed, waited });
        let report = check_with(case, engines, depth, &|name, limit| {
            if let Some(call) = &mut *lock(&self.call) {
                name.clone_into(&mut call.engine);
                (call.allowed, call.waited) = (limit.unwrap_or_default(), Duration::ZERO);
            }
            !self.stop.is_requested()
        });
        *lock(&self.call) = None;
        (!self.stop.is_requested()).then_some(report)
    }

    /// Notes that `time` has passed. Gives the finding if the current call is now overdue by `limit`.
    pub(super) fn wait(&self, time: Duration, limit: Duration, seed: u64) -> Option<Finding> {
        let mut call = lock(&self.call);
        let call = call.as_mut()?;
        call.waited += time;
        (call.waited > call.allowed.saturating_add(limit)).then(|| {
            Finding::new(seed, call.index, call.case.clone(), vec![Fault::of(&call.engine, Failure::Hang)])
        })
    }
}

/// A panic in a thread is passed on when it is joined, so a poisoned lock has nothing to add.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
