//! Verdicts, traces and limits on small nets whose answers can be worked out by hand.

mod bounds;
mod common;
mod liveness;
mod methods;
mod timing;

use std::ops::ControlFlow;
use std::time::Duration;

use common::{net, options, query, settings};
use tapn_engine::Verdict::{Inconclusive, NotSatisfied, Satisfied};
use tapn_engine::net::Net;
use tapn_engine::{
    Abstraction, Inclusion, Method, Options, Reason, Reduction, Step, TokenBound, Verdict, VerifyError,
    Watcher, placements, survey, verify,
};

#[track_caller]
fn assert_verdict(net: &Net, text: &str, k: u32, expected: Verdict) {
    for options in settings(k) {
        assert_eq!(
            verify(net, &query(net, text), &options).unwrap().verdict,
            expected,
            "{text} with {options:?}"
        );
    }
}

#[track_caller]
fn assert_trace(net: &Net, text: &str, k: u32, expected: &str) {
    for options in settings(k) {
        let trace = verify(net, &query(net, text), &options).unwrap().trace.unwrap();
        let steps = trace.steps.iter().map(|step| match step {
            Step::Delay(delay) => delay.to_string(),
            Step::Fire { transition, tokens } => {
                let ages: Vec<_> = tokens.iter().map(|token| token.age.to_string()).collect();
                format!("t{}({})", transition.index(), ages.join(","))
            }
        });
        assert_eq!(steps.collect::<Vec<_>>().join(" "), expected, "{options:?}");
    }
}

#[test]
fn the_papers_first_figure_fires_until_the_targets_invariant_forbids_it() {
    let figure = |ages: [&str; 2]| {
        net(&format!("p1=1@{} p2=1@{} p3 p4<3 p5 p6", ages[0], ages[1]), &["p1[2,3]>p4 p2(1,6] -> p3 p5 p6"])
    };
    let fired = "EF (p3 = 1 and p4 = 1 and p5 = 1 and p6 = 1 and p1 + p2 = 0)";
    assert_trace(&figure(["2.1", "3.4"]), fired, 4, "t0(2.1,3.4)");
    assert_verdict(&figure(["2.1", "3.4"]), fired, 3, Inconclusive);
    assert_verdict(&figure(["3", "4.3"]), fired, 4, NotSatisfied);
}

#[test]
fn an_invariant_stops_time_in_a_place_without_arcs() {
    assert_verdict(&net("p=1<=2 q=1 goal", &["q[3,inf) -> goal"]), "EF goal >= 1", 2, NotSatisfied);
    assert_verdict(&net("p=1<=3 q=1 goal", &["q[3,inf) -> goal"]), "EF goal >= 1", 2, Satisfied);
    assert_verdict(&net("p=1<3 q=1 goal", &["q[3,inf) -> goal"]), "EF goal >= 1", 2, NotSatisfied);
}

#[test]
fn a_strict_bound_at_zero_is_a_guard() {
    assert_verdict(&net("p=1 q=1 goal", &["p(0,inf) q[0,0] -> goal"]), "EF goal >= 1", 2, NotSatisfied);
}

#[test]
fn a_covered_waiting_marking_does_not_end_the_search() {
    let net = net("p=1 q r goal", &["p[2,3]>q ->", "p[0,3]>q ->", "q[0,1] -> r", "r -> goal"]);
    assert_trace(&net, "EF goal >= 1", 1, "t1(0) t2(0) t3(0)");
}

#[test]
fn an_inhibitor_blocks_from_its_weight_on() {
    assert_verdict(&net("p=1 s=1 goal", &["s !p*2 -> goal"]), "EF goal >= 1", 3, Satisfied);
    assert_verdict(&net("p=2 s=1 goal", &["s !p*2 -> goal"]), "EF goal >= 1", 3, NotSatisfied);
}

#[test]
fn a_weighted_arc_takes_tokens_of_different_ages() {
    let staggered = |guard: &str| net("s=1 p=1 goal", &["s[2,2] -> p", &format!("p{guard}*2 -> goal")]);
    assert_trace(&staggered("[1,3]"), "EF goal >= 1", 2, "2 t0(2) 1 t1(1,3)");
    assert_verdict(&staggered("[1,3)"), "EF goal >= 1", 2, NotSatisfied);
}

#[test]
fn urgency_stops_time_even_where_the_firing_would_pass_k() {
    assert_verdict(
        &net("p=1 q=1 goal", &["urgent p -> p", "q[1,1] -> goal"]),
        "EF goal >= 1",
        2,
        NotSatisfied,
    );
    assert_verdict(
        &net("p=1 q=1 goal", &["urgent p -> p*2", "q[1,1] -> goal"]),
        "EF goal >= 1",
        2,
        Inconclusive,
    );
}

#[test]
fn a_source_transition_reaches_k_and_reports_the_cut() {
    let net = net("p", &["-> p"]);
    assert_verdict(&net, "EF p >= 2", 2, Satisfied);
    assert_verdict(&net, "EF p >= 3", 2, Inconclusive);
}

#[test]
fn inclusion_follows_the_polarity_of_the_searched_predicate() {
    let net = net("p=1", &["p ->"]);
    for text in ["AG p >= 1", "AG not (p < 1)", "AG 0 - p < 0", "AG (0 - 2) * p < 0", "AG (p - 2) * p < 0"] {
        assert_verdict(&net, text, 1, NotSatisfied);
    }
}

#[test]
fn a_goal_at_the_start_has_an_empty_trace_and_no_witness_has_none() {
    let net = net("p=1", &["p ->"]);
    assert_trace(&net, "EF p >= 1", 1, "");
    assert_eq!(verify(&net, &query(&net, "EF p >= 2"), &options(1, unchanged)).unwrap().trace, None);
}

fn unchanged(_: &mut Options) {}

#[test]
fn a_trace_respects_the_invariant_of_its_last_marking() {
    let net = net("a=1 b c=1 d<=1", &["a -> b", "c[5,5] b>d ->"]);
    assert_trace(&net, "EF d >= 1", 2, "4 t0(4) 1 t1(5,1)");
}

#[test]
fn open_intervals_get_exact_fractions() {
    let net = net("p=1 q r goal", &["p(0,1)>q -> r", "q(0,1) r(0,1) -> goal"]);
    assert_trace(&net, "EF goal >= 1", 2, "0.1 t0(0.1) 0.1 t1(0.2,0.1)");
}

#[test]
fn a_deadlock_between_integers_is_found() {
    let net = net("a=1<=1 b=1 c", &["a -> c", "b[0,1] c[1,1] -> a b", "b[1,1] c[0,0] -> a b"]);
    assert_verdict(&net, "EF (deadlock and c = 1)", 2, Satisfied);
    assert_verdict(&net, "EF (deadlock and c = 0)", 2, NotSatisfied);
}

#[test]
fn a_trace_to_a_deadlock_waits_until_it_is_one() {
    assert_trace(&net("p=1", &["p[0,2] -> p"]), "EF deadlock", 1, "3");
    assert_verdict(&net("p=1<=2", &["p[0,2] -> p*2"]), "EF deadlock", 1, Inconclusive);
}

#[test]
fn the_second_look_finds_a_witness_that_a_surplus_hid() {
    let net = net("s=1 p junk goal", &["s -> p", "s -> p junk", "p -> goal s"]);
    let ask = |change: fn(&mut Options)| {
        verify(&net, &query(&net, "EF goal >= 1"), &options(2, change)).unwrap().verdict
    };
    assert_eq!(ask(unchanged), Satisfied);
    assert_eq!(ask(|o| o.inclusion = Inclusion::Off), Satisfied);
    assert_eq!(ask(|o| o.disabled = vec![Reduction::SecondLook]), Inconclusive);
}

#[test]
fn entries_widen_when_an_age_outgrows_them() {
    // The token in `old` is followed up to 30, in steps of 29 that take its bound past 8 bits.
    let net = net("old=1 a=1<=29 b<=29 c<=29 goal", &["a -> b", "b -> c", "c[29,29] old[30,30] -> goal"]);
    assert_trace(&net, "EF goal >= 1", 2, "t0(0) 1 t1(1) 29 t2(29,30)");
}

#[test]
fn the_largest_constants_are_exact() {
    let net = |guard: &str| net("p=1<=1000000000 q=1 goal", &[&format!("q{guard} -> goal")]);
    assert_trace(&net("(999999999,inf)"), "EF goal >= 1", 2, "1000000000 t0(1000000000)");
    assert_verdict(&net("(1000000000,inf)"), "EF goal >= 1", 2, NotSatisfied);
}

#[test]
fn a_million_equal_tokens_share_one_clock() {
    let net = net("p=1000000<=1 q", &["p[1,1]*500000>q ->"]);
    let outcome = verify(&net, &query(&net, "AG p + q = 1000000"), &options(1_000_000, unchanged)).unwrap();
    assert_eq!((outcome.verdict, outcome.statistics.stored), (Satisfied, 3));
}

#[test]
fn each_reduction_shrinks_the_store_of_a_lossy_sender() {
    let net = net(
        "budget=6 sender=1<=2 a b",
        &["budget sender[1,2] -> sender a", "a[0,1] -> b", "a ->", "b[0,1] ->"],
    );
    let stored = |change: fn(&mut Options)| {
        let options = options(7, |o| {
            o.only = Some(Method::Exact);
            change(o);
        });
        verify(&net, &query(&net, "AG sender = 1"), &options).unwrap().statistics.stored
    };
    let paper = stored(|o| o.abstraction = Abstraction::Max);
    assert!(stored(unchanged) < paper);
    assert!(paper < stored(|o| (o.abstraction, o.inclusion) = (Abstraction::Max, Inclusion::Off)));
    assert!(stored(unchanged) < stored(|o| o.inclusion = Inclusion::Off));
}

#[test]
fn a_survey_finds_the_least_bound_and_each_maximum() {
    let net = net("s=1 p q", &["s -> p*9", "p*3 -> q"]);
    let found = survey(&net, &Options::default()).unwrap();
    assert_eq!((found.reason, found.statistics.max_tokens, found.place_maxima), (None, 9, vec![1, 9, 3]));
    assert_eq!(placements(&net, &Options::default()).unwrap().1.len(), 5);
}

#[test]
fn an_automatic_k_rises_until_the_answer_is_conclusive_or_its_limit() {
    let net = net("p", &["-> p"]);
    let ask = |text| verify(&net, &query(&net, text), &Options::default()).unwrap();
    assert_eq!((ask("EF p >= 100").verdict, ask("EF p >= 100").statistics.k), (Satisfied, 128));
    assert_eq!(
        (ask("AG p >= 0").reason, ask("AG p >= 0").statistics.k),
        (Some(Reason::BoundExceeded), 65_536)
    );
}

#[test]
fn each_limit_ends_the_search_with_its_reason() {
    let net = net("p q", &["-> p", "-> q"]);
    let reason = |change: fn(&mut Options)| {
        verify(&net, &query(&net, "EF (p = q and p != q)"), &options(1_000_000, change)).unwrap().reason
    };
    assert_eq!(reason(|o| o.timeout = Some(Duration::ZERO)), Some(Reason::Timeout));
    assert_eq!(reason(|o| o.max_memory = Some(1 << 20)), Some(Reason::Memory));
    assert_eq!(reason(|o| o.max_discovered = Some(100)), Some(Reason::Markings));
    assert_eq!(
        reason(|o| o.watcher = Some(Watcher::new(|_| ControlFlow::Break(())))),
        Some(Reason::Cancelled)
    );
}

#[test]
fn a_search_that_cannot_start_says_why() {
    let net = net("p=2", &[]);
    let error = |text, change: fn(&mut Options)| {
        verify(&net, &query(&net, text), &options(1_000_000_000, change)).unwrap_err()
    };
    assert_eq!(
        error("EF p > 2", |o| o.k = TokenBound::Fixed(1)),
        VerifyError::BoundTooSmall { k: 1, tokens: 2 }
    );
    assert_eq!(error("EF p * p * p * p * p > 2", unchanged), VerifyError::QueryOverflow(1_000_000_000));
}

/// Four stages with 100 tokens between them: 176,851 placements, in a wide search.
fn pipeline() -> Net {
    net("a=100 b c d", &["a -> b", "b -> c", "c -> d"])
}

#[test]
fn several_threads_find_what_one_does() {
    let net = pipeline();
    for threads in [1, 2, 3] {
        let options = options(100, |o| o.threads = threads.try_into().unwrap());
        let all = verify(&net, &query(&net, "AG a + b + c + d = 100"), &options).unwrap();
        assert_eq!((all.verdict, all.statistics.stored), (Satisfied, 176_851));
        assert!(!all.statistics.reductions.contains(&Reduction::LateThreads));
        let trace = verify(&net, &query(&net, "EF d = 100"), &options).unwrap().trace.unwrap();
        assert_eq!(trace.steps.len(), 300);
    }
}

#[test]
fn a_limit_stops_every_thread() {
    let net = pipeline();
    let options = options(100, |o| (o.threads, o.max_memory) = (2.try_into().unwrap(), Some(2 << 20)));
    assert_eq!(
        verify(&net, &query(&net, "AG a + b + c + d = 100"), &options).unwrap().reason,
        Some(Reason::Memory)
    );
}

#[test]
fn a_closed_place_opens_again_when_it_fills_up() {
    // Twelve switches never cover each other. Only when all are on does the first start to fill.
    let places: String = (0..12).map(|i| format!("off{i}=1 on{i} ")).collect();
    let mut transitions: Vec<_> = (0..12).map(|i| format!("off{i} -> on{i}")).collect();
    let all_on: String = (0..12).map(|i| format!("on{i} ")).collect();
    transitions.extend([format!("{all_on} -> {all_on} on0"), "on0*50 on1*50 ->".to_owned()]);
    let net = net(&places, &transitions.iter().map(String::as_str).collect::<Vec<_>>());
    let options =
        options(1000, |o| (o.only, o.disabled) = (Some(Method::Exact), vec![Reduction::ExactPlaces]));
    let found = verify(&net, &query(&net, "EF false"), &options).unwrap().statistics;
    assert!(found.reductions.contains(&Reduction::ClosedPlaces));
    assert_eq!((found.max_tokens, found.stored), (1000, 1 << 12));
}

#[test]
fn tokens_that_only_wait_for_a_lower_guard_become_a_count() {
    let net = net("n=2000 tick=1<=1 p q never", &["n tick[1,1] -> tick p", "p[1,inf) never -> q"]);
    let options = options(2001, |o| o.max_memory = Some(1 << 20));
    assert_eq!(verify(&net, &query(&net, "EF q >= 1"), &options).unwrap().verdict, NotSatisfied);
}

#[test]
fn a_long_trace_whose_steps_put_off_earlier_ones_is_exact() {
    // Each `a` must be at most 1 old when `b` is 3, so every other step waits for the one after it.
    let net = net("n=5000 s=1 a<=1 b=1", &["n s -> a", "a b[3,3] -> s b"]);
    let trace = verify(&net, &query(&net, "EF n + a = 0"), &options(5002, unchanged)).unwrap().trace.unwrap();
    let delays = trace
        .steps
        .iter()
        .filter_map(|step| if let Step::Delay(delay) = step { delay.scaled(0) } else { None });
    assert!(delays.eq([2, 1].repeat(5000)));
}

#[test]
fn an_automatic_k_stops_below_one_that_the_query_cannot_bear() {
    let net = net("p g", &["-> p"]);
    let outcome =
        verify(&net, &query(&net, "EF p * p * p * p * p * p * p * p * g >= 1"), &Options::default()).unwrap();
    assert_eq!((outcome.reason, outcome.statistics.k), (Some(Reason::BoundExceeded), 16_384));
}

#[test]
fn a_zone_beyond_the_limit_is_not_blamed_on_memory() {
    let net = net("p=5000", &["p[1,2] ->"]);
    let outcome = verify(&net, &query(&net, "EF p = 0"), &options(5000, |o| o.symmetry = false)).unwrap();
    assert_eq!(outcome.reason, Some(Reason::ZoneSize));
}

#[test]
fn a_trace_beyond_the_memory_limit_is_refused() {
    let net = net("a=10000 b", &["a -> b"]);
    let options = options(10_000, |o| o.max_memory = Some(1 << 20));
    assert_eq!(verify(&net, &query(&net, "EF b = 10000"), &options).unwrap_err(), VerifyError::TraceTooLarge);
}

#[test]
fn the_second_look_follows_a_long_way_to_the_witness_that_a_surplus_hid() {
    let net = net(
        "jobs=3000 done s=1 p junk goal",
        &[
            "jobs -> done",
            "done*3000 s -> done*3000 p junk",
            "done*3000 s -> done*3000 p",
            "p -> goal*2",
            "junk goal -> s",
        ],
    );
    let outcome = verify(&net, &query(&net, "EF goal >= 1"), &options(3002, unchanged)).unwrap();
    assert_eq!(outcome.verdict, Satisfied);
}

#[test]
fn the_time_limit_covers_planning() {
    let transitions: Vec<_> = (0..2000).map(|_| "p -> q").collect();
    let net = net("p=1 q", &transitions);
    let options = options(1, |o| o.timeout = Some(Duration::ZERO));
    // The initial marking is the witness, so only planning can have met the limit.
    let outcome = verify(&net, &query(&net, "EF p = 1"), &options).unwrap();
    assert_eq!((outcome.reason, outcome.statistics.discovered), (Some(Reason::Timeout), 0));
}
