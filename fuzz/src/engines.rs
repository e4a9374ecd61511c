//! The harness's checks, with the engines that each target is about.

use std::sync::LazyLock;

use libfuzzer_sys::arbitrary::Unstructured;
use tapn_engine::format::{query_text, write_flat};
use tapn_engine::{Abstraction, Inclusion, Method, Options, SearchOrder};
use tapn_harness::Case;
use tapn_harness::answer::{NamedStep, name_trace, resolve_trace};
use tapn_harness::check::check;
use tapn_harness::engines::{Engine, Setting, settings};
use tapn_harness::generate::{Feature, Generator, Profile};

type Engines = LazyLock<Vec<Box<dyn Engine>>>;

/// All the checks of a campaign.
pub fn compare_settings(case: &Case) {
    static ENGINES: Engines = LazyLock::new(settings);
    assert_sound(case, &ENGINES);
}

/// Only the settings that differ in inclusion, so that coverage rewards the cases where it prunes.
pub fn compare_inclusion(case: &Case) {
    static ENGINES: Engines = LazyLock::new(|| {
        vec![
            setting("default", |_| {}),
            setting("--inclusion off", |options| options.inclusion = Inclusion::Off),
            setting("--abstraction max", |options| options.abstraction = Abstraction::Max),
        ]
    });
    assert_sound(case, &ENGINES);
}

/// Each method alone, so that coverage rewards the cases that summaries, joins and stubborn sets act on.
pub fn compare_methods(case: &Case) {
    static ENGINES: Engines = LazyLock::new(|| {
        let alone = |&method: &Method| {
            Setting::new(format!("--only {method}"), |options| options.only = Some(method))
        };
        Method::ALL.iter().map(|method| Box::new(alone(method)) as _).collect()
    });
    assert_sound(case, &ENGINES);
}

/// The settings that are about whole runs, on the case that `bytes` spell. Most are `EG` or `AF`.
pub fn compare_runs(bytes: &[u8]) {
    static ENGINES: Engines = LazyLock::new(|| {
        vec![
            setting("--fastest", |options| options.fastest = true),
            setting("--divergent", |options| options.divergent = true),
            setting("--only hulls", |options| options.only = Some(Method::Hulls)),
        ]
    });
    let required = (bytes.first() < Some(&192)).then_some(Feature::Liveness);
    let generator = Generator::everything().requiring(required.into_iter().collect());
    let case = generator.case_from(&mut Unstructured::new(bytes.get(1..).unwrap_or_default()));
    assert_sound(&case, &ENGINES);
    assert_storable(&case, &ENGINES);
}

/// The coloured case that `bytes` spell, in the settings that recolour markings in different places.
pub fn compare_colours(bytes: &[u8]) {
    static ENGINES: Engines = LazyLock::new(|| {
        vec![
            setting("--fastest", |options| options.fastest = true),
            setting("--only hulls", |options| options.only = Some(Method::Hulls)),
            setting("--only summaries", |options| options.only = Some(Method::Summaries)),
        ]
    });
    let case = Generator::everything().profile(Profile::Coloured).case_from(&mut Unstructured::new(bytes));
    assert_sound(&case, &ENGINES);
    assert_storable(&case, &ENGINES);
}

/// Replays the traces of search orders that take long ways round, and stores each as JSON.
pub fn check_traces(case: &Case) {
    static ENGINES: Engines = LazyLock::new(|| {
        vec![
            setting("--search dfs", |options| options.order = SearchOrder::Dfs),
            setting("--search random", |options| options.order = SearchOrder::Random),
        ]
    });
    assert_sound(case, &ENGINES);
    assert_storable(case, &ENGINES);
}

fn assert_storable(case: &Case, engines: &[Box<dyn Engine>]) {
    for trace in engines.iter().filter_map(|engine| engine.answer(case).ok()?.trace) {
        let json = serde_json::to_string(&name_trace(&case.net, &trace)).expect("a trace can be stored");
        let steps: Vec<NamedStep> = serde_json::from_str(&json).expect("a stored trace can be read");
        assert_eq!(resolve_trace(&case.net, &steps), Ok(trace));
    }
}

fn setting(name: &str, change: fn(&mut Options)) -> Box<dyn Engine> {
    Box::new(Setting::new(name, change))
}

fn assert_sound(case: &Case, engines: &[Box<dyn Engine>]) {
    if let Some(fault) = check(case, engines).faults.first() {
        let Case { net, query, k, .. } = case;
        panic!("{fault}\nk = {k}\n{}\n{}", query_text(net, query), write_flat(net));
    }
}
