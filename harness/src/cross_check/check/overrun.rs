//! A run that meets a limit on time or memory. That is a fault only where size cannot explain it.

use super::{Agreement, Fault, Report};
use crate::Case;
use crate::cross_check::engines::Engine;
use crate::cross_check::generate::{Feature, Features};
use crate::judges::oracle::explore;

/// Room for the smallest case of each misreading that the campaign's tests plant.
const PLACES: usize = 5;
const TRANSITIONS: usize = 4;
/// An engine without symmetry may take k! markings for each of the explorer's.
const K: u32 = 4;
const STEPS: u64 = 200;

/// Whether `case` is too small for any engine to need much time or memory.
pub(crate) fn is_tiny(case: &Case) -> bool {
    case.net.places().len() <= PLACES
        && case.net.transitions().len() <= TRANSITIONS
        && case.k <= K
        // The explorer can leap over a large constant that others must count up to.
        && !Features::of(case).contains(Feature::LargeConstants)
        && explore(&case.net, case.k, STEPS).is_complete()
}

impl Report {
    /// Takes back the overruns on `case`, or on a variant of it, that is not tiny.
    pub(crate) fn excuse_by_size(&mut self, case: &Case, engines: &[&dyn Engine]) {
        self.excuse_overruns(engines, |fault, _| is_tiny(fault.variant.as_deref().unwrap_or(case)));
    }

    /// Takes back each overrun unless it `stands`. `engines` are those that were checked.
    pub(crate) fn excuse_overruns(
        &mut self,
        engines: &[&dyn Engine],
        mut stands: impl FnMut(&mut Fault, &dyn Engine) -> bool,
    ) {
        for (index, &engine) in engines.iter().enumerate() {
            let is_own = |fault: &Fault| fault.engine == engine.name();
            let is_excused = |fault: &mut Fault| fault.overrun && is_own(fault) && !stands(fault, engine);
            let Some(excused) = self.faults.extract_if(.., is_excused).last() else { continue };
            self.excused.insert(index);
            if !self.faults.iter().any(is_own) {
                // Only an engine that has agreed is given a variant.
                self.engines[index] =
                    excused.relation.map_or(Agreement::NotComparable, |_| Agreement::Agreed);
            }
        }
    }
}
