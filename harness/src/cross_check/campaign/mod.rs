//! Checks many random cases in parallel, and turns their faults into findings.

mod catalogue;
mod finding;
mod isolate;
mod overrun;
mod patient;
mod run;
mod summary;
mod test_suite;
#[cfg(test)]
mod tests;
mod watch;

use std::convert::Infallible;
use std::time::Duration;

pub use finding::Finding;
pub use summary::Summary;
pub use test_suite::{TestSuite, Written};

use crate::Case;
use crate::cross_check::check::{Depth, Fault, Report};
use crate::cross_check::engines::{Engine, Explorer, settings, vast_settings};
use crate::cross_check::generate::{Dice, Generator, Profile, without_time};
use overrun::Overrun;
use patient::Patient;
use watch::Watch;

/// A run of numbered cases from one seed. But for its time, the summary of the same cases is the
/// same on every machine and with any number of threads, as long as the engines answer alike: a
/// search on two threads may take another way, which moves a few counts.
#[non_exhaustive]
pub struct Campaign {
    /// The seed of the cases.
    pub seed: u64,
    /// The number of the first case.
    pub first: u64,
    /// How many cases to check.
    pub cases: u64,
    /// Starts no case once this much time has passed.
    pub time_limit: Option<Duration>,
    /// Where the cases come from.
    pub generator: Generator,
    /// What is compared with the explorer.
    pub engines: Vec<Box<dyn Engine>>,
    /// Whether findings are shrunk.
    pub shrink: bool,
    /// Whether answers are judged only by their traces and proofs, without the explorer or each other.
    pub proofs_only: bool,
    /// Whether the first finding ends the campaign.
    pub stop_at_first: bool,
    /// How long an engine may take beyond its own [time limit](Engine::time_limit). Then the case
    /// is a finding as it stands, and the campaign ends and leaves that thread running.
    pub hang_limit: Duration,
    /// Takes the place of the generator's cases.
    given: Option<Case>,
    /// A [settled](Summary::is_settled) summary of the first cases, from which to go on.
    pub(crate) earlier: Option<Summary>,
}

/// One case, checked.
struct Trial {
    index: u64,
    profile: Option<Profile>,
    case: Case,
    report: Report,
    /// Whether the verdict is another without guards and invariants.
    time_decided: bool,
}

impl Campaign {
    /// Compares all of our [`settings`] on the first `cases` cases of `seed`.
    pub fn new(seed: u64, cases: u64) -> Self {
        Self {
            seed,
            first: 0,
            cases,
            time_limit: None,
            generator: Generator::default(),
            engines: settings().into_iter().chain([Box::new(Patient::new()) as _]).collect(),
            shrink: true,
            proofs_only: false,
            stop_at_first: false,
            hang_limit: Duration::from_secs(30),
            given: None,
            earlier: None,
        }
    }

    /// Takes a few settings that have room for the cases of [`Profile::Vast`], in the place of its engines.
    pub fn allow_vast_cases(&mut self) {
        (self.engines, self.hang_limit, self.proofs_only) = (vast_settings(), 10 * self.hang_limit, true);
    }

    /// Runs it on as many threads as rayon's current pool has. An [interrupt](crate::shared::interrupt) ends it early.
    pub fn run(self) -> Summary {
        let Ok(summary) = self.run_with(|_, _| Ok::<_, Infallible>(()));
        summary
    }

    /// Runs it, and shows `observe` the summary so far: several times a second, and at once with
    /// each finding that is new or has a smaller case now. An error ends the run.
    pub fn run_with<E>(
        self,
        observe: impl FnMut(&Summary, &[Finding]) -> Result<(), E>,
    ) -> Result<Summary, E> {
        run::run(self, observe)
    }

    /// Checks `case` alone, as it stands. Unlike [`check`](crate::cross_check::check::check) it returns if an engine hangs.
    pub fn recheck(self, case: Case) -> Summary {
        Self { given: Some(case), cases: 1, time_limit: None, shrink: false, stop_at_first: true, ..self }
            .run()
    }

    fn all_engines(&self) -> Vec<&dyn Engine> {
        self.engines.iter().map(|engine| &**engine).collect()
    }

    /// `None` if the campaign was stopped meanwhile.
    fn trial(&self, index: u64, watch: &Watch) -> Option<Trial> {
        let (profile, case) = match &self.given {
            Some(case) => (None, case.clone()),
            None => {
                let (profile, case) = self.generator.draw(&mut Dice::seeded(self.seed, index));
                (Some(profile), case)
            }
        };
        let engines = self.all_engines();
        let depth = if self.proofs_only { Depth::Evidence } else { Depth::Variants };
        let mut report = watch.check(index, &case, &engines, depth)?;
        report.excuse_overruns(&engines, |fault, engine| {
            let confirmed =
                Overrun { watch, index, engine }.confirm(fault.variant.as_deref().unwrap_or(&case));
            confirmed.map(|confirmed| *fault = Fault { relation: fault.relation, ..confirmed }).is_some()
        });
        if watch.stop.is_requested() {
            return None;
        }
        let time_decided = report.verdict.filter(|_| case.designed.is_none()).is_some_and(|timed| {
            let untimed =
                Explorer::default().judge(&Case::new(without_time(&case.net), case.query.clone(), case.k));
            untimed.verdict.is_some_and(|untimed| untimed != timed)
        });
        Some(Trial { index, profile, case, report, time_decided })
    }
}

impl Trial {
    /// The case as it stands, with `fault` before its other faults.
    fn finding(&self, seed: u64, fault: &Fault) -> Finding {
        let mut faults = self.report.faults.clone();
        faults.sort_by_key(|other| other != fault);
        Finding::new(seed, self.index, self.case.clone(), faults)
    }
}
