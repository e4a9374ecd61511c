//! Campaigns on our own engine, through the library and through `tapn diff`.

use std::process::Command;

use serde_json::Value;
use tapn_engine::query::{Comparison, Predicate, Quantifier, Query};
use tapn_engine::{Options, TokenBound, Verdict};
use tapn_harness::Case;
use tapn_harness::campaign::Campaign;
use tapn_harness::engines::{Engine, Explorer};
use tapn_harness::generate::{Feature, Features, Generator, Profile};
use tapn_harness::oracle::{explore, replay};

#[test]
fn all_settings_agree_with_the_explorer() {
    let mut campaign = Campaign::new(6, 1150);
    campaign.generator = Generator::everything()
        .features(Features::REACHABILITY.iter().chain(Features::COLOURED.iter()).collect());
    let summary = campaign.run();
    assert!(summary.passed(), "{summary}");
    let counts = serde_json::to_value(&summary).unwrap();
    // `vectors` is only a name that is still accepted.
    for (reduction, cases) in counts["reductions"].as_object().unwrap() {
        assert!(
            reduction == "vectors" || cases.as_u64() >= Some(3),
            "{reduction} is hardly tested: {summary}"
        );
    }
}

#[test]
fn liveness_time_bounds_and_fireable_agree_with_the_explorer() {
    for feature in [Feature::Liveness, Feature::Fireable] {
        let mut campaign = Campaign::new(6, 400);
        campaign.generator = Generator::everything().requiring([feature].into_iter().collect());
        let summary = campaign.run();
        let counts = serde_json::to_value(&summary).unwrap();
        assert!(summary.passed() && counts["times_compared"].as_u64() > Some(30), "{summary}");
    }
}

#[test]
fn a_seed_gives_the_same_cases_on_any_number_of_threads() {
    let out = tempfile::tempdir().unwrap();
    let [one, three] = ["1", "3"].map(|threads| {
        let mut diff = Command::new(env!("CARGO_BIN_EXE_tapn"));
        diff.args(["diff", "--seed", "7", "--cases", "200", "--json", "--out"]).arg(out.path());
        let output = diff.env("RAYON_NUM_THREADS", threads).output().unwrap();
        assert_eq!(output.status.code(), Some(0));
        let summary: Value = serde_json::from_slice(&output.stdout).unwrap();
        // The other counts take in a search on two threads, whose way varies from run to run.
        let of_cases =
            ["cases", "profiles", "features", "verdicts", "decided_by_explorer", "decided_by_time"];
        of_cases.map(|field| summary.get(field).unwrap().clone())
    });
    assert_eq!(one, three);
    assert_eq!(one[0], 200);
}

/// A bound must hold for the explorer at a larger k. For a place that is called unbounded, a run that
/// fills it far beyond the pump's own must pass the trace checker.
#[test]
fn the_bounds_of_growing_nets_stand_up_to_the_judges() {
    let (mut bounded, mut unbounded, mut dead) = (0, 0, 0);
    for index in 0..60 {
        let case = Generator::default().profile(Profile::Endless).case(3, index);
        let mut options = Options::default();
        (options.max_discovered, options.trace) = (Some(300), true);
        let found = tapn_engine::bounds(&case.net, &options).unwrap();
        let seen = explore(&case.net, case.k + 4, 3000).place_maxima();
        for place in (0..seen.len()).filter(|&place| found.is_exact[place]) {
            assert!(seen[place] <= found.survey.place_maxima[place], "case {index}, place {place}");
            bounded += usize::from(!found.pumps.is_empty());
        }
        for &transition in &found.dead {
            let asked = Query::new(Quantifier::EF, Predicate::Fireable(transition));
            let answer = Explorer::default().answer(&Case::new(case.net.clone(), asked, case.k + 2)).unwrap();
            assert_ne!(answer.verdict, Some(Verdict::Satisfied), "case {index}, {transition:?}");
            dead += 1;
        }
        for pump in &found.pumps {
            assert!(replay(&case.net, &pump.trace).is_ok(), "case {index}");
            let goal = Query::new(Quantifier::EF, Predicate::tokens(pump.places[0], Comparison::Ge, 12));
            (options.k, options.max_discovered) = (TokenBound::Any, Some(3000));
            let outcome = tapn_engine::verify(&case.net, &goal, &options).unwrap();
            assert_ne!(outcome.verdict, Verdict::NotSatisfied, "case {index}");
            if let Some(trace) = outcome.trace {
                assert!(replay(&case.net, &trace).unwrap().witnesses(&goal), "case {index}");
                unbounded += 1;
            }
        }
    }
    assert!(bounded > 20 && unbounded > 20, "{bounded} bounds and {unbounded} pumps were checked");
    assert!(dead > 10, "{dead} dead transitions were checked");
}

/// The faults of every setting on a net that was once got wrong.
fn faults(model: &str, query: &str, k: u32) -> Vec<tapn_harness::check::Fault> {
    let model = tapn_engine::format::read_model(model.as_bytes()).unwrap();
    let query = model.parse_query(query).unwrap().query.unwrap();
    tapn_harness::check::check(
        &tapn_harness::Case::new(model.net, query, k),
        &tapn_harness::engines::settings(),
    )
    .faults
}

#[test]
fn a_token_that_is_too_old_for_its_target_does_not_keep_a_loop_open() {
    let net = r#"<pnml><net id="N"><place id="a" initialMarking="2"/><place id="b" initialMarking="1" invariant="&lt;= 1"/>
    <transition id="back"/><transition id="go"/><inputArc source="b" target="back"/><outputArc source="back" target="a"/>
    <transportArc inscription="[0,2]" source="a" transition="go" target="b"/></net></pnml>"#;
    assert_eq!(faults(net, "EG is-fireable(go)", 3), []);
}

#[test]
fn symmetry_does_not_lengthen_the_life_of_a_colour_that_nothing_takes() {
    assert_eq!(faults(include_str!("lapsing-colours.xml"), "EF p1 <= 0", 1), []);
}
