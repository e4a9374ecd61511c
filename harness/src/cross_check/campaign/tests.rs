//! Faulty engines are caught, and their faults are shrunk, grouped and saved.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use tapn_engine::Verdict;
use tapn_engine::net::{Endpoint, Interval};
use tapn_engine::query::Quantifier;

use super::{Campaign, Finding};
use crate::Case;
use crate::cross_check::check::faulty::{Faulty, sound};
use crate::cross_check::check::{FaultKind, check};
use crate::cross_check::engines::{Abilities, Answer, Engine, Explorer, Failure};
use crate::cross_check::generate::{Draft, Feature, Features, Generator, Profile};
use crate::cross_check::shrink::shrink;
use crate::shared::case::Designed;
use crate::shared::coloured::{Bag, Design};

fn campaign_of(engine: Faulty, cases: u64) -> Campaign {
    let mut campaign = Campaign::new(2, cases);
    campaign.engines = vec![Box::new(engine)];
    campaign
}

type Misreading = (&'static str, fn(&mut Draft));

const MISREADINGS: &[Misreading] = &[
    ("lower strictness", |net| net.inputs().for_each(|arc| arc.guard.lower.strict = false)),
    ("upper strictness", |net| {
        net.inputs().flat_map(|arc| &mut arc.guard.upper).for_each(|end| end.strict = false)
    }),
    ("strict invariants", |net| {
        net.places.iter_mut().flat_map(|p| &mut p.invariant).for_each(|end| end.strict = false)
    }),
    ("invariants", |net| net.places.iter_mut().for_each(|place| place.invariant = None)),
    ("initial ages", |net| net.places.iter_mut().for_each(|place| place.ages.clear())),
    ("urgency", |net| net.transitions.iter_mut().for_each(|transition| transition.urgent = false)),
    ("input weights", |net| net.inputs().for_each(|arc| arc.weight = 1)),
    ("inhibitor weights", |net| {
        net.transitions.iter_mut().flat_map(|t| &mut t.inhibitors).for_each(|arc| arc.1 = 1)
    }),
    ("constants past 16 bits", |net| net.ends().for_each(|end| end.value = end.value.min(0x7fff))),
    ("empty presets", |net| net.transitions.retain(|transition| !transition.inputs.is_empty())),
    ("transported ages", |net| {
        for t in &mut net.transitions {
            t.outputs.extend(t.inputs.iter_mut().filter_map(|arc| Some((arc.target.take()?, arc.weight))));
        }
    }),
    ("output weights", |net| {
        net.transitions.iter_mut().flat_map(|t| &mut t.outputs).for_each(|arc| arc.1 = 1)
    }),
    ("inhibitors", |net| net.transitions.iter_mut().for_each(|transition| transition.inhibitors.clear())),
    ("(0,inf) as [0,inf)", |net| {
        let positive = Interval { lower: Endpoint::open(0), upper: None };
        net.inputs().filter(|arc| arc.guard == positive).for_each(|arc| arc.guard = Interval::ANY)
    }),
    ("guards of transport arcs", |net| {
        net.inputs().filter(|arc| arc.target.is_some()).for_each(|arc| arc.guard = Interval::ANY)
    }),
    ("invariants of places without arcs", |net| {
        let used = Vec::from_iter(net.arc_ends().map(|place| *place));
        let unused = net.places.iter_mut().enumerate().filter(|(index, _)| !used.contains(index));
        unused.for_each(|(_, place)| place.invariant = None)
    }),
    ("parallel input arcs", |net| {
        net.transitions.iter_mut().for_each(|transition| transition.inputs.dedup_by_key(|arc| arc.place))
    }),
];

fn first_finding(engine: Faulty) -> Option<Finding> {
    Campaign { stop_at_first: true, ..campaign_of(engine, 10_000) }.run().findings.pop()
}

fn uses(case: &Case, feature: Feature) -> bool {
    Features::of(case).contains(feature)
}

#[test]
fn each_misreading_is_caught_shrunk_and_shown_again_by_its_folder() {
    let out = tempfile::tempdir().unwrap();
    for &(name, misread) in MISREADINGS {
        let engine = Faulty { misread, miscount: Some(|_| {}), ..sound() };
        let finding = first_finding(engine).expect(name);
        let (places, transitions) = (finding.case.net.places().len(), finding.case.net.transitions().len());
        assert!(
            finding.shrunk && places <= 5 && transitions <= 4 && finding.case.k <= 5,
            "{name}: {finding:?}"
        );
        let (case, blamed) = Finding::load(&finding.save(out.path(), "").unwrap()).unwrap();
        assert_eq!((&case.net, &*blamed), (&finding.case.net, "faulty"), "{name}");
        assert_eq!(check(&case, &[Box::new(engine)]).faults[0].kind, finding.faults[0].kind, "{name}");
    }
}

#[test]
fn a_frequent_fault_gets_few_findings_and_hides_no_other() {
    let misreport = |case: &Case, answer: &mut Answer| {
        assert!(!uses(case, Feature::Urgency), "urgent in a net of {} places", case.net.places().len());
        assert!(!uses(case, Feature::Inhibitors), "inhibited");
        let flipped = case.query.quantifier == Quantifier::AG || uses(case, Feature::InitialAges);
        if flipped && case.query.quantifier == Quantifier::AG && answer.verdict == Some(Verdict::Satisfied) {
            answer.verdict = Some(Verdict::NotSatisfied);
        } else if flipped
            && case.query.quantifier == Quantifier::EF
            && answer.verdict == Some(Verdict::NotSatisfied)
        {
            answer.verdict = Some(Verdict::Satisfied);
        }
    };
    let summary = campaign_of(Faulty { misreport, ..sound() }, 400).run();
    let causes = summary
        .findings()
        .iter()
        .map(|finding| (finding.faults[0].kind, Vec::from_iter(Features::of(&finding.case).iter())));
    let mut causes = Vec::from_iter(causes);
    causes.sort();
    let expected = [
        (FaultKind::FalseWitness, vec![Feature::InitialAges]),
        (FaultKind::FalseWitness, vec![Feature::Always]),
        (FaultKind::Crash, vec![Feature::Inhibitors]),
        (FaultKind::Crash, vec![Feature::Urgency]),
    ];
    assert_eq!(causes, expected, "{summary}");
    assert!(summary.findings().iter().map(|finding| finding.cases).sum::<u64>() > 100);
}

#[test]
fn a_saved_finding_holds_its_case_a_drawing_and_the_panic() {
    let finding = first_finding(Faulty { misreport: |_, _| panic!("on purpose"), ..sound() }).unwrap();
    let out = tempfile::tempdir().unwrap();
    let folder = finding.save(out.path(), "the command").unwrap();
    let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();
    let json: serde_json::Value = serde_json::from_str(&read("finding.json")).unwrap();
    assert_eq!((&json["k"], &json["faults"][0]["kind"]), (&0.into(), &"crash".into()));
    assert!(json["faults"][0]["detail"].as_str().unwrap().contains("on purpose"));
    assert!(json["reproduce"] == "the command" && read("model.svg").contains("<svg"));

    std::fs::write(folder.join("finding.json"), r#"{"version": 99}"#).unwrap();
    assert!(Finding::load(&folder).unwrap_err().to_string().contains("version 99"));
}

#[test]
fn a_call_that_never_returns_is_a_finding_and_ends_the_campaign() {
    let misreport = |case: &Case, _: &mut Answer| {
        while uses(case, Feature::Urgency) {
            std::thread::park();
        }
    };
    let campaign = campaign_of(Faulty { misreport, ..sound() }, u64::MAX);
    let mut shown = Vec::new();
    let summary = Campaign { hang_limit: Duration::from_secs(2), ..campaign }.run_with(|_, findings| {
        shown.extend_from_slice(findings);
        Ok::<_, ()>(())
    });
    assert!(!summary.unwrap().passed());
    assert_eq!(
        (shown.len(), shown[0].faults[0].kind, &*shown[0].faults[0].engine),
        (1, FaultKind::Hang, "faulty")
    );
    assert!(uses(&shown[0].case, Feature::Urgency));
}

/// Reports a hang on transport arcs, and counts how often that took its full time limit.
struct Slow {
    limit: Duration,
    long_waits: Arc<AtomicU32>,
}

impl Engine for Slow {
    fn name(&self) -> &str {
        "slow"
    }

    fn abilities(&self) -> Abilities {
        Abilities::default()
    }

    fn answer(&self, case: &Case) -> Result<Answer, Failure> {
        if !uses(case, Feature::Transport) {
            return Explorer::default().answer(case);
        }
        self.long_waits.fetch_add((self.limit.as_secs() > 0).into(), Ordering::SeqCst);
        Err(Failure::Hang)
    }

    fn time_limit(&self) -> Option<Duration> {
        Some(self.limit)
    }

    fn with_time_limit(&self, limit: Duration) -> Option<Box<dyn Engine>> {
        Some(Box::new(Self { limit, long_waits: Arc::clone(&self.long_waits) }))
    }
}

#[test]
fn a_hang_is_shrunk_under_a_short_limit_and_confirmed_under_the_real_one() {
    let mut campaign = Campaign::new(2, 1);
    campaign.first =
        (0..).find(|&index| uses(&campaign.generator.case(2, index), Feature::Transport)).unwrap();
    let long_waits = Arc::default();
    campaign.engines =
        vec![Box::new(Slow { limit: Duration::from_secs(60), long_waits: Arc::clone(&long_waits) })];
    assert_eq!(campaign.run().findings()[0].case.net.transitions().len(), 1);
    // As drawn, once it is tiny, and at its smallest.
    assert_eq!(long_waits.load(Ordering::SeqCst), 3);
}

#[test]
fn a_fault_that_does_not_show_again_is_kept_as_it_was_drawn() {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    let misreport = |_: &Case, _: &mut Answer| assert!(CALLS.fetch_add(1, Ordering::SeqCst) > 0);
    let campaign = campaign_of(Faulty { misreport, ..sound() }, 1);
    let case = campaign.generator.case(campaign.seed, 0);
    let finding = campaign.run().findings.remove(0);
    assert!(!finding.shrunk && finding.case == case);
}

#[test]
fn a_sound_engine_passes_and_is_asked_only_what_it_supports() {
    let features = Features::ALL.without(Feature::Urgency).without(Feature::LargeConstants);
    let misreport = |case: &Case, _: &mut Answer| {
        assert!(
            !Features::of(case).iter().any(|used| matches!(used, Feature::Urgency | Feature::LargeConstants))
        );
    };
    let abilities = Abilities { features, ..Abilities::default() };
    let summary = campaign_of(Faulty { misreport, miscount: Some(|_| {}), abilities, ..sound() }, 1000).run();
    assert!(summary.passed(), "{summary}");
}

#[test]
fn a_campaign_that_compares_too_little_fails() {
    let summary = campaign_of(Faulty { misreport: |_, answer| answer.verdict = None, ..sound() }, 20).run();
    assert!(!summary.passed() && summary.findings().is_empty(), "{summary}");
    assert!(!campaign_of(sound(), 0).run().passed());
}

#[test]
fn an_engine_is_held_to_the_cases_whose_features_it_has() {
    let abilities =
        Abilities { features: Features::ALL.without(Feature::Invariants), ..Abilities::default() };
    let run = |engine: Faulty, generator| {
        let mut campaign = campaign_of(Faulty { abilities, ..engine }, 60);
        campaign.engines.push(Box::new(Explorer::default()));
        Campaign { generator, ..campaign }.run()
    };
    let mostly = Generator::everything().requiring([Feature::Liveness].into_iter().collect());
    let summary = run(sound(), mostly);
    assert!(summary.passed() && summary.cases_with(Feature::Invariants) > 30, "{summary}");
    assert!(!run(Faulty { misreport: |_, answer| answer.verdict = None, ..sound() }, mostly).passed());
    assert!(!run(sound(), mostly.requiring([Feature::Invariants].into_iter().collect())).passed());
}

type Misunfolding = (&'static str, fn(&mut Design));

/// What an unfolder may get wrong, as changes to the design that the file is written from.
const MISUNFOLDINGS: &[Misunfolding] = &[
    ("guards", |net| net.transitions.iter_mut().for_each(|transition| transition.guard = None)),
    ("invariants by colour", |net| net.places.iter_mut().for_each(|place| place.invariant.entries.clear())),
    ("the first of two intervals", |net| {
        net.transitions.iter_mut().flat_map(|it| &mut it.inputs).for_each(|arc| arc.guard.entries.reverse())
    }),
    ("initial ages", |net| net.places.iter_mut().for_each(|place| place.ages.clear())),
    ("inhibitor weights", |net| {
        net.transitions.iter_mut().flat_map(|it| &mut it.inhibitors).for_each(|arc| arc.1 = 9)
    }),
    ("factors and differences", |net| {
        for (_, bag) in net.transitions.iter_mut().flat_map(|it| &mut it.outputs) {
            if matches!(bag, Bag::ScalarProduct(..) | Bag::Subtract(_)) {
                *bag = bag.operands()[0].clone();
            }
        }
    }),
];

#[test]
fn a_wrong_unfolding_is_caught_and_shrunk() {
    for (name, misread) in MISUNFOLDINGS {
        let is_caught = |case: &Case| {
            let Designed { mut design, query } = Designed::clone(case.designed.as_ref().unwrap());
            misread(&mut design);
            let wrong = Case { designed: case.designed.clone(), ..Case::designed(design, query, case.k) };
            let is_read = case.net.colouring().is_some() && wrong.net.colouring().is_some();
            is_read && check(&wrong, &[]).faults.iter().any(|fault| fault.engine == "the unfolding")
        };
        let cases = (0..5000).map(|index| Generator::everything().profile(Profile::Coloured).case(3, index));
        let caught = cases.into_iter().find(is_caught).unwrap_or_else(|| panic!("{name} is missed"));
        let small = shrink(&caught, |case| Some(is_caught(case))).unwrap();
        let design = &small.designed.as_ref().unwrap().design;
        assert!(
            design.transitions.len() <= 2 && small.net.places().len() <= 6,
            "{name}: {}",
            small.texts().0
        );
    }
}

#[test]
fn a_coloured_case_is_saved_with_its_design() {
    let folder = tempfile::tempdir().unwrap();
    for index in 0..40 {
        let case = Generator::everything().profile(Profile::Coloured).case(3, index);
        case.save(folder.path()).unwrap();
        let loaded = Case::load(folder.path(), case.k).unwrap();
        assert_eq!(
            (&loaded.net, &loaded.designed.unwrap().design),
            (&case.net, &case.designed.unwrap().design)
        );
    }
}
