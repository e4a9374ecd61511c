//! The checks are tested on engines that are wrong on purpose.

use tapn_engine::net::{Interval, PlaceId};
use tapn_engine::query::{Comparison, Predicate, Quantifier, Query};
use tapn_engine::{Timing, Trace, Verdict};

use super::faulty::{Faulty, sound};
use super::{FaultKind, Relation, check};
use crate::Case;
use crate::cross_check::engines::{Abilities, Answer, Census, Explorer};
use crate::cross_check::generate::{Draft, Feature, Features, Generator};
use crate::cross_check::shrink::shrink;
use crate::judges::oracle::Question;

/// Whether some case of a short campaign shows such a fault in `engine`.
fn shows(engine: Faulty, kinds: &[FaultKind], relation: Option<Relation>) -> bool {
    let engines = [Box::new(engine) as _];
    let mut faults = (0..5000).flat_map(|index| check(&Generator::default().case(1, index), &engines).faults);
    faults.any(|fault| kinds.contains(&fault.kind) && fault.relation == relation && fault.engine == "faulty")
}

#[test]
fn each_wrong_report_gets_its_kind() {
    type Misreport = (FaultKind, fn(&Case, &mut Answer));
    let misreports: &[Misreport] = &[
        (FaultKind::Crash, |_, _| panic!("on purpose")),
        (FaultKind::TokenMaximum, |_, answer| answer.max_tokens = Some(0)),
        (FaultKind::Inconsistent, |_, answer| answer.bound_exceeded = false),
        (FaultKind::InvalidTrace, |_, answer| answer.trace = Some(Trace::default())),
        (FaultKind::Boundedness, |_, answer| answer.bound_exceeded = true),
    ];
    for &(kind, misreport) in misreports {
        assert!(shows(Faulty { misreport, ..sound() }, &[kind], None), "{kind:?}");
    }
    let abilities = Abilities { traces: true, ..Abilities::default() };
    assert!(shows(Faulty { abilities, ..sound() }, &[FaultKind::MissingTrace], None));
    let miscount = |census: &mut Census| _ = census.placements.as_mut().map(|all| all.pop_last());
    assert!(shows(Faulty { miscount: Some(miscount), ..sound() }, &[FaultKind::Placements], None));
    let miscount = |census: &mut Census| census.place_maxima[0] += 1;
    assert!(shows(Faulty { miscount: Some(miscount), ..sound() }, &[FaultKind::TokenMaximum], None));
}

#[test]
fn wrong_times_and_wrong_readings_of_liveness_are_caught_and_shrunk() {
    type Mistake = (FaultKind, bool, fn(&Case, &mut Answer));
    let mistakes: &[Mistake] = &[
        // Every time is taken to be attained.
        (FaultKind::Timing, false, |case, answer| {
            answer.timing =
                Explorer::default().decide(case, Question::Timing).timing.map(|timing| match timing {
                    Timing::Earliest { time, .. } => Timing::Earliest { time, attained: true },
                    other => other,
                })
        }),
        // A run in which time stops is not taken to be maximal.
        (FaultKind::MissedWitness, false, |case, answer| {
            *answer = Explorer::default().decide(case, Question::Divergent).into()
        }),
        // And it is taken to diverge.
        (FaultKind::FalseWitness, true, |_, _| {}),
    ];
    for &(kind, divergent, misreport) in mistakes {
        let abilities = Abilities { features: Features::ALL, divergent, ..Abilities::default() };
        let engines = [Box::new(Faulty { misreport, abilities, ..sound() }) as _];
        let shows = |case: &Case| check(case, &engines).faults.iter().any(|fault| fault.kind == kind);
        let generator = Generator::everything().requiring([Feature::Fireable].into_iter().collect());
        let case = (0..2000).map(|index| generator.case(1, index)).find(shows).expect("it is caught");
        let small = shrink(&case, |case| Some(shows(case))).unwrap();
        assert!(small.net.places().len() <= 3 && small.net.transitions().len() <= 2, "{kind:?}: {small:?}");
    }
}

#[test]
fn variants_bring_out_faults_that_the_case_does_not() {
    let misread = |net: &mut Draft| net.ends().for_each(|end| end.value = end.value.min(0x7fff));
    assert!(shows(Faulty { misread, ..sound() }, &[FaultKind::FalseWitness], Some(Relation::Scaled)));
}

#[test]
fn only_inclusion_and_a_real_cut_excuse_a_missed_witness() {
    let mut draft = Draft::default();
    let place = draft.place(1);
    draft.transition().takes(place, Interval::ANY).gives(place).gives(place).inhibitors.push((place, 2));
    let query = Query::new(Quantifier::EF, Predicate::Constant(true));
    let faults = |inclusion, k| {
        let misreport = |case: &Case, answer: &mut Answer| {
            if case.k == case.net.initial_tokens() || case.net.places().len() == 1 && case.k == 9 {
                (answer.verdict, answer.bound_exceeded) = (Some(Verdict::Inconclusive), true);
            }
        };
        let engine =
            Faulty { misreport, abilities: Abilities { inclusion, ..Abilities::default() }, ..sound() };
        let report = check(&Case::new(draft.build().unwrap(), query.clone(), k), &[Box::new(engine)]);
        Vec::from_iter(report.faults.iter().map(|fault| fault.kind))
    };
    assert_eq!(faults(true, 1), []);
    assert_eq!(faults(false, 1), [FaultKind::MissedWitness]);
    assert_eq!(faults(true, 9), [FaultKind::Boundedness]);
}

#[test]
fn a_proof_that_holds_only_within_k_is_caught_and_a_true_one_is_not() {
    let mut draft = Draft::default();
    let pile = draft.place(0);
    draft.transition().gives(pile);
    let misreport =
        |_: &Case, answer: &mut Answer| answer.proved = answer.verdict == Some(Verdict::Inconclusive);
    let faults = |comparison, tokens| {
        let query = Query::new(Quantifier::EF, Predicate::tokens(PlaceId::new(pile), comparison, tokens));
        let report =
            check(&Case::new(draft.build().unwrap(), query, 2), &[Box::new(Faulty { misreport, ..sound() })]);
        Vec::from_iter(report.faults.iter().map(|fault| fault.kind))
    };
    assert_eq!(faults(Comparison::Ge, 9), [FaultKind::FalseProof]);
    assert_eq!(faults(Comparison::Lt, 0), []);
}
