//! Tells a program that hangs from one that is slow: only a hang survives shrinking to a tiny case.

use std::time::{Duration, Instant};

use super::watch::Watch;
use crate::Case;
use crate::cross_check::check::{Depth, Fault, is_tiny};
use crate::cross_check::engines::Engine;
use crate::cross_check::shrink::shrink;

/// The time limit of an engine while its hang is shrunk, since each step that succeeds waits it out.
pub(super) const HURRIED: Duration = Duration::from_millis(250);
/// No step of shrinking begins after this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// An engine that met a limit on the case numbered `index`.
pub(super) struct Overrun<'a> {
    pub(super) watch: &'a Watch,
    pub(super) index: u64,
    pub(super) engine: &'a dyn Engine,
}

impl Overrun<'_> {
    /// The overrun once more, under the real limits, with a tiny case shrunk from `case` as its variant.
    pub(super) fn confirm(&self, case: &Case) -> Option<Fault> {
        let (start, real) = (Instant::now(), self.engine.time_limit()?);
        let mut short = HURRIED.min(real);
        loop {
            let small = if is_tiny(case) { case.clone() } else { self.shrink(case, short, start)? };
            let asked = Instant::now();
            match self.on(self.engine, &small)? {
                Some(fault) => {
                    return is_tiny(&small).then(|| Fault { variant: Some(small.into()), ..fault });
                }
                None if small == *case || short == real => return None,
                // Shrinking followed a run that was only slow, and may have lost a hang on the way.
                None => short = real.min(short.max(asked.elapsed()) * 2),
            }
        }
    }

    /// Shrinks `case` while it meets a limit, with `time` for each run, until it is tiny.
    fn shrink(&self, case: &Case, time: Duration, start: Instant) -> Option<Case> {
        let (hurried, mut arrived) = (self.engine.with_time_limit(time), false);
        shrink(case, |candidate| {
            if arrived || start.elapsed() > PATIENCE {
                return None;
            }
            let keeps = self.on(hurried.as_deref().unwrap_or(self.engine), candidate)?.is_some();
            arrived = keeps && is_tiny(candidate);
            Some(keeps)
        })
    }

    /// The overrun of `engine` on `case`, if there is one. The outer `None` means that the campaign was stopped.
    fn on(&self, engine: &dyn Engine, case: &Case) -> Option<Option<Fault>> {
        let report = self.watch.check(self.index, case, &[engine], Depth::Case)?;
        Some(report.faults.into_iter().find(|fault| fault.overrun))
    }
}

#[cfg(test)]
mod tests;
