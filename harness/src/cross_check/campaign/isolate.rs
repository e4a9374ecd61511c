//! Finds the cheapest check that shows a fault, and shrinks the case under it.

use std::time::{Duration, Instant};

use super::overrun::HURRIED;
use super::watch::Watch;
use super::{Campaign, Finding};
use crate::Case;
use crate::cross_check::check::{Depth, Fault, FaultKind, Report};
use crate::cross_check::engines::Engine;
use crate::cross_check::shrink::shrink;

/// One attempt to shrink a case ends after this long. Only a slow or hanging engine gets there.
const SHRINK_TIME: Duration = Duration::from_secs(20);

/// One fault of the case numbered `index`.
pub(super) struct Suspect<'a> {
    pub(super) campaign: &'a Campaign,
    pub(super) watch: &'a Watch,
    pub(super) index: u64,
    pub(super) fault: &'a Fault,
}

impl Suspect<'_> {
    /// The finding for the fault, on the smallest case that shows it. `None` if it does not show again.
    pub(super) fn isolate(&self, case: &Case) -> Option<Finding> {
        let all = self.campaign.all_engines();
        let culprit = Vec::from_iter(all.iter().copied().filter(|engine| engine.name() == self.fault.engine));
        let direct = self.fault.variant.as_deref().unwrap_or(case);
        let (case, fault) = (self.shrink_hang(direct, &culprit))
            .or_else(|| self.shrink(direct, &culprit, Depth::Case))
            // Where the explorer gives up, it takes the other engines to show the fault.
            .or_else(|| self.shrink(direct, &all, Depth::Case))
            .or_else(|| self.fault.relation.and_then(|_| self.shrink(case, &all, Depth::Variants)))?;
        let mut faults = vec![fault];
        if all.len() > culprit.len()
            && let Some(report) = self.check(&case, &all, Depth::Case)
        {
            faults.extend(report.faults.into_iter().filter(|other| other.engine != self.fault.engine));
        }
        let mut finding = Finding::new(self.campaign.seed, self.index, case, faults);
        finding.shrunk = true;
        Some(finding)
    }

    /// Shrinks under a short time limit, and confirms the result under the real one.
    fn shrink_hang(&self, case: &Case, culprit: &[&dyn Engine]) -> Option<(Case, Fault)> {
        let engine = culprit.first().filter(|_| self.fault.kind == FaultKind::Hang)?;
        let hurried = engine.with_time_limit(HURRIED.min(engine.time_limit()?))?;
        let (case, _) = self.shrink(case, &[&*hurried], Depth::Case)?;
        let fault = self.recurrence(&case, culprit, Depth::Case)??;
        Some((case, fault))
    }

    fn shrink(&self, case: &Case, engines: &[&dyn Engine], depth: Depth) -> Option<(Case, Fault)> {
        let (start, mut last) = (Instant::now(), None);
        let case = shrink(case, |candidate| {
            if start.elapsed() > SHRINK_TIME {
                return None;
            }
            Some(self.recurrence(candidate, engines, depth)?.map(|fault| last = Some(fault)).is_some())
        })?;
        Some((case, last?))
    }

    /// The like of the fault on `case`, if it shows. The outer `None` means that the campaign was stopped.
    fn recurrence(&self, case: &Case, engines: &[&dyn Engine], depth: Depth) -> Option<Option<Fault>> {
        let mut faults = self.check(case, engines, depth)?.faults.into_iter();
        Some(faults.find(|fault| fault.engine == self.fault.engine && fault.is_like(self.fault)))
    }

    fn check(&self, case: &Case, engines: &[&dyn Engine], depth: Depth) -> Option<Report> {
        let mut report = self.watch.check(self.index, case, engines, depth)?;
        report.excuse_by_size(case, engines);
        Some(report)
    }
}
