//! Engines that only pretend to take time, so that no test waits.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::Case;
use crate::cross_check::campaign::{Campaign, Summary};
use crate::cross_check::check::{Agreement, FaultKind, check, is_tiny};
use crate::cross_check::engines::{Abilities, Answer, Engine, Explorer, Failure};
use crate::cross_check::generate::{Feature, Features, Generator, Profile};

const NEVER: u64 = u64::MAX;

/// The explorer, which fails where it `needs` more seconds than its limit.
#[derive(Clone)]
struct Timed {
    needs: fn(&Case) -> u64,
    limit: Duration,
    failure: Failure,
}

impl Engine for Timed {
    fn name(&self) -> &str {
        "timed"
    }

    fn abilities(&self) -> Abilities {
        Abilities::default()
    }

    fn answer(&self, case: &Case) -> Result<Answer, Failure> {
        if (self.needs)(case) > self.limit.as_secs() {
            return Err(self.failure.clone());
        }
        Explorer::default().answer(case)
    }

    fn time_limit(&self) -> Option<Duration> {
        Some(self.limit)
    }

    fn with_time_limit(&self, limit: Duration) -> Option<Box<dyn Engine>> {
        Some(Box::new(Self { limit, ..self.clone() }))
    }
}

fn timed(needs: fn(&Case) -> u64) -> Timed {
    Timed { needs, limit: Duration::from_secs(10), failure: Failure::Hang }
}

fn transports(case: &Case) -> bool {
    Features::of(case).contains(Feature::Transport)
}

fn places(case: &Case) -> u64 {
    case.net.places().len() as u64
}

fn by_size(case: &Case) -> u64 {
    if places(case) > 5 { NEVER } else { 0 }
}

fn first_case(fits: impl Fn(&Case) -> bool) -> Case {
    (0..).map(|index| Generator::default().profile(Profile::Chains).case(1, index)).find(fits).unwrap()
}

fn large() -> Case {
    first_case(|case| places(case) > 6 && Explorer::default().answer(case).unwrap().verdict.is_some())
}

fn recheck(engine: Timed, case: Case) -> Summary {
    Campaign { engines: vec![Box::new(engine)], ..Campaign::new(1, 1) }.recheck(case)
}

#[test]
fn a_limit_that_size_explains_is_not_comparable() {
    for failure in [Failure::Hang, Failure::Crash(Failure::OUT_OF_MEMORY.to_owned())] {
        let engine = Timed { failure, ..timed(by_size) };
        let report = check(&large(), &[Box::new(engine.clone())]);
        assert_eq!((report.faults, report.engines), (vec![], vec![Agreement::NotComparable]));
        let summary = recheck(engine, large());
        assert!(summary.findings().is_empty() && !summary.compared("timed"), "{summary}");
        assert!(summary.excused("timed") && summary.to_string().contains("`timed` met a limit on 1 of"));
    }
}

#[test]
fn a_variant_that_is_slow_leaves_the_case_agreed() {
    let case = first_case(|case| places(case) == 5 && is_tiny(case));
    let report = check(&case, &[Box::new(timed(by_size))]);
    assert_eq!((report.faults, report.engines), (vec![], vec![Agreement::Agreed]));
    assert_eq!(Vec::from_iter(report.excused), [0]);
}

#[test]
fn a_limit_that_a_tiny_case_meets_too_is_a_finding() {
    let out_of_memory = Failure::Crash(Failure::OUT_OF_MEMORY.to_owned());
    for (failure, kind) in [(Failure::Hang, FaultKind::Hang), (out_of_memory, FaultKind::Crash)] {
        let engine = Timed { failure, ..timed(|case| if transports(case) { NEVER } else { 0 }) };
        assert_eq!(recheck(engine, large()).findings()[0].faults[0].kind, kind);
    }
}

#[test]
fn a_hang_is_found_where_every_run_is_slower_than_the_short_limit() {
    let needs = |case: &Case| if transports(case) { NEVER } else { places(case).min(3) };
    let mut campaign = Campaign { engines: vec![Box::new(timed(needs))], ..Campaign::new(1, 1) };
    campaign.given = Some(large());
    let summary = campaign.run();
    let [finding] = summary.findings() else { panic!("{summary}") };
    assert!(finding.shrunk && is_tiny(&finding.case) && transports(&finding.case), "{finding:?}");
}

#[test]
fn one_stall_on_a_tiny_case_is_no_finding() {
    static STALLED: AtomicBool = AtomicBool::new(false);
    let needs = |_: &Case| if STALLED.swap(true, Ordering::SeqCst) { 0 } else { NEVER };
    let summary = recheck(timed(needs), first_case(is_tiny));
    assert!(summary.findings().is_empty() && summary.excused("timed"), "{summary}");
}
