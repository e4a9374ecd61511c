//! The generator keeps its promises.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tapn_engine::format::{read_model, write_flat};
use tapn_engine::net::Transition;
use tapn_harness::Case;
use tapn_harness::generate::{Feature, Features, Generator, Profile};
use tapn_harness::oracle::explore;

#[test]
fn every_feature_occurs_and_each_can_be_left_out() {
    let used = |features, cases| -> Features {
        let generator = Generator::everything().features(features);
        (0..cases).flat_map(|index| Features::of(&generator.case(3, index)).iter()).collect()
    };
    assert_eq!(used(Features::ALL, 1000), Features::ALL);
    assert!(
        (0..300)
            .all(|index| Features::REACHABILITY.includes(Features::of(&Generator::default().case(3, index))))
    );
    assert_eq!(used(Features::from_iter([]), 1000), Features::from_iter([]));
    for &feature in Feature::ALL {
        assert!(!used(Features::ALL.without(feature), 300).contains(feature), "{feature:?}");
    }
}

#[test]
fn required_features_occur_in_every_case() {
    let required = [Feature::Deadlock, Feature::InitialAges];
    for index in 0..200 {
        let used =
            Features::of(&Generator::default().requiring(Features::from_iter(required)).case(3, index));
        assert!(required.iter().all(|&feature| used.contains(feature)), "case {index}");
    }
}

#[test]
fn bounded_nets_never_pass_k() {
    for index in 0..500 {
        let case = Generator::default().profile(Profile::Bounded).case(4, index);
        assert!(!explore(&case.net, case.k, 2000).bound_exceeded(), "{case:?}");
    }
}

/// verifydtapn overlooks such a transition when it looks for a deadlock.
#[test]
fn some_verdicts_on_deadlock_rest_on_a_transition_with_only_an_inhibitor_before_it() {
    let rests_on_one = |case: &Case| {
        let Case { net, query, k, .. } = case;
        let is_one = |step: &&Transition| {
            step.inputs.is_empty() && !step.inhibitors.is_empty() && !step.outputs.is_empty()
        };
        let Some(one) = net.transitions().iter().find(is_one) else { return false };
        let flat = write_flat(net);
        let others = flat.lines().filter(|line| !line.contains(&format!("\"{}\"", one.name)));
        let without = read_model(String::from_iter(others).as_bytes()).unwrap().net;
        let [with, without] = [net, &without].map(|net| explore(net, *k, 2000).verdict(query));
        query.predicate.mentions_deadlock() && with.is_some() && without.is_some() && with != without
    };
    let generator = Generator::default().profile(Profile::Pitfalls);
    let cases = (0..300).map(|index| generator.case(4, index)).filter(rests_on_one).count();
    assert!(cases >= 10, "{cases}");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_bytes_spell_a_case_that_passes_every_check(case in Generator::default().strategy()) {
        prop_assert!(case.k >= case.net.initial_tokens());
        prop_assert_eq!(tapn_harness::check::check(&case, &tapn_harness::engines::settings()).faults, []);
    }
}
