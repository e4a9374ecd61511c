//! Each method alone, and the answers that the scheduler makes of them.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use tapn_engine::Verdict::{Inconclusive, NotSatisfied, Satisfied};
use tapn_engine::net::Net;
use tapn_engine::{
    Abstraction, Method, Options, Outcome, Reason, Reduction, TokenBound, VerifyError, Watcher, verify,
};

use crate::common::{net, options, query};

const PROOFS: [Method; 3] = [Method::Untimed, Method::Hulls, Method::Summaries];

fn ask(net: &Net, text: &str, k: u32, change: impl FnOnce(&mut Options)) -> Outcome {
    verify(net, &query(net, text), &options(k, change)).unwrap()
}

fn for_any_k(net: &Net, text: &str, only: Option<Method>) -> Outcome {
    ask(net, text, 0, |o| (o.k, o.only) = (TokenBound::Any, only))
}

/// Any number of processes race for a register. One that writes within 2 and then waits longer is alone.
fn race(wait: &str) -> Net {
    net(
        "free=1 trying waiting lost critical",
        &[
            "free -> free trying",
            "trying[0,2] free -> waiting",
            "trying[0,2] waiting -> waiting lost",
            "trying[0,2] critical -> critical waiting",
            &format!("waiting{wait} -> critical"),
        ],
    )
}

#[test]
fn summaries_prove_for_any_number_of_tokens_what_only_time_ensures() {
    let (safe, unsafe_) = (race("(2,inf)"), race("[2,inf)"));
    for only in [None, Some(Method::Summaries), Some(Method::Hulls)] {
        let outcome = for_any_k(&safe, "AG critical <= 1", only);
        assert_eq!((outcome.verdict, outcome.proof.is_some()), (Satisfied, true), "{only:?}");
    }
    assert_eq!(for_any_k(&safe, "AG critical <= 1", Some(Method::Untimed)).proof, None);
    let outcome = for_any_k(&unsafe_, "AG critical <= 1", None);
    assert_eq!((outcome.verdict, outcome.trace.is_some()), (NotSatisfied, true));
}

#[test]
fn a_proof_leaves_the_verdict_inconclusive_at_a_k_that_the_net_passes() {
    let net = race("(2,inf)");
    let outcome = ask(&net, "AG critical <= 1", 1_000_000, |_| {});
    assert_eq!((outcome.verdict, outcome.reason), (Inconclusive, Some(Reason::BoundExceeded)));
    assert!(outcome.proof.is_some() && outcome.statistics.bound_exceeded);
}

#[test]
fn a_proof_stands_in_for_the_search_exactly_if_the_net_stays_within_k() {
    // The first needs a place invariant with weights, the second a bound that only time gives.
    let forks = net("jobs=40 a b bad", &["jobs -> a b", "a b -> jobs"]);
    let paced = net("maker=1 p<=3 bad", &["maker[2,inf) -> maker p", "p ->"]);
    for (net, method, bound) in [(&forks, Method::Untimed, 80), (&paced, Method::Hulls, 3)] {
        let alone = |k| ask(net, "AG bad = 0", k, |o| o.only = Some(method));
        assert_eq!(alone(bound).verdict, Satisfied);
        assert_eq!((alone(bound - 1).verdict, alone(bound - 1).proof), (Inconclusive, Some(method)));
    }
}

#[test]
fn a_false_witness_raises_the_caps_of_the_places_that_it_drew_from() {
    let net = net("stock=9 sold ticks", &["stock -> sold", "-> ticks"]);
    for method in PROOFS {
        assert_eq!(for_any_k(&net, "EF sold >= 10", Some(method)).verdict, NotSatisfied, "{method}");
        let outcome = for_any_k(&net, "EF sold >= 9", Some(method));
        assert_eq!((outcome.reason, outcome.proof, outcome.trace), (Some(Reason::Undecided), None, None));
    }
}

#[test]
fn a_hull_that_lets_a_witness_in_is_split() {
    // `a` and `b` are equally old, or `b` is past all its guards when `a` is made. Never is `b` 1 older.
    let net = net("s=1 b=1 a goal", &["s[0,0] -> a", "s[3,3] -> a", "a[0,0] b[1,1] -> goal"]);
    let outcome = for_any_k(&net, "EF goal >= 1", Some(Method::Hulls));
    assert_eq!(outcome.verdict, NotSatisfied);
    assert!(outcome.statistics.reductions.contains(&Reduction::Hulls));
}

#[test]
fn a_summary_may_be_empty_or_not_but_is_never_neither() {
    let steps = ["make -> make queue", "make -> serve", "serve queue -> make", "serve !queue -> make"];
    assert_eq!(for_any_k(&net("make=1 serve queue", &steps), "EF deadlock", None).verdict, NotSatisfied);
    assert_eq!(
        for_any_k(&net("make=1 serve queue", &steps[..3]), "EF deadlock", Some(Method::Untimed)).proof,
        None
    );
}

#[test]
fn a_summary_neither_stops_time_nor_inhibits_for_sure() {
    // Time passes only while `lock` holds a token, which by then lies in its summary.
    let net = net(
        "lock=3 key=1 u=1 w=1 open goal",
        &["lock key -> open", "urgent u open !lock -> u open", "w[1,1] open -> goal"],
    );
    for method in PROOFS {
        assert_eq!(for_any_k(&net, "EF goal >= 1", Some(method)).proof, None, "{method}");
    }
}

fn stored(net: &Net, text: &str, disabled: &[Reduction]) -> u64 {
    let outcome = ask(net, text, 100, |o| (o.only, o.disabled) = (Some(Method::Exact), disabled.to_vec()));
    assert_eq!(outcome.verdict, NotSatisfied);
    outcome.statistics.stored
}

/// Chains of two urgent steps, and `more` transitions.
fn chains(count: usize, more: &[&str]) -> Net {
    let places: String = (0..count).map(|i| format!("a{i}=1 b{i} c{i} ")).collect();
    let steps = (0..count).flat_map(|i| [format!("urgent a{i} -> b{i}"), format!("urgent b{i} -> c{i}")]);
    let steps: Vec<_> = steps.chain(more.iter().map(|&step| step.to_owned())).collect();
    net(&format!("{places} clock=1 goal"), &Vec::from_iter(steps.iter().map(String::as_str)))
}

#[test]
fn independent_urgent_steps_fire_in_one_order() {
    let net = chains(6, &["clock[1,1] a0 -> goal"]);
    assert_eq!(stored(&net, "EF goal >= 1", &[Reduction::StubbornSets]), 729);
    assert_eq!(stored(&net, "EF goal >= 1", &[]), 13);
}

#[test]
fn stubborn_sets_keep_the_orders_that_a_goal_or_an_arc_can_tell_apart() {
    let finds = |net: &Net, text| ask(net, text, 100, |o| o.only = Some(Method::Exact)).verdict == Satisfied;
    assert!(finds(&chains(3, &["clock[1,1] ->"]), "EF a0 = 1 and b1 = 1 and c2 = 1"));
    assert!(finds(&chains(3, &["clock[0,1] !b0 !c0 !a2 !b2 -> goal"]), "EF goal >= 1"));
    assert!(finds(&chains(3, &["clock[0,1] b0 b2 -> goal"]), "EF goal >= 1"));
    // A loop in no time must not put off the other steps for ever.
    assert!(finds(&chains(2, &["urgent c0 -> a0", "clock[0,1] -> goal"]), "EF goal >= 1"));
}

#[test]
fn zones_that_differ_only_in_the_order_of_ages_are_merged() {
    let places: String = (0..4).map(|i| format!("s{i}=1 p{i}<=9 ")).collect();
    let mut steps: Vec<_> = (0..4).map(|i| format!("s{i} -> p{i}")).collect();
    steps.push("p0[1,9] p1[1,9] p2[1,9] p3[1,9] -> done".to_owned());
    let net = net(&format!("{places} done"), &Vec::from_iter(steps.iter().map(String::as_str)));
    assert_eq!(stored(&net, "EF done >= 2", &[Reduction::Merging]), 66);
    assert_eq!(stored(&net, "EF done >= 2", &[]), 30);
    let outcome = ask(&net, "EF done >= 1", 4, |o| o.only = Some(Method::Exact));
    assert!(outcome.statistics.reductions.contains(&Reduction::Merging) && outcome.trace.is_some());
}

#[test]
fn a_deep_witness_is_found_before_the_breadth_is_searched() {
    let net = net("a=300 b c d e", &["a -> b", "b -> c", "c -> d", "d -> e"]);
    for only in [None, Some(Method::DepthFirst), Some(Method::Directed)] {
        let outcome = ask(&net, "EF e = 300", 300, |o| (o.only, o.max_discovered) = (only, Some(1_000_000)));
        assert_eq!(outcome.trace.map(|trace| trace.steps.len()), Some(1200), "{only:?}");
    }
}

#[test]
fn a_run_that_is_too_long_for_a_trace_gives_way_to_a_short_one() {
    // Breadth first, the short run comes after many markings. Depth first, the long one comes at once.
    let steps = ["x !gone -> y", "y -> z", "z*300 -> goal", "a*14000 s -> s gone", "s !a -> goal"];
    let net = net("x=300 y z s=1 a=14000000 gone goal", &steps);
    let disabled = vec![Reduction::StubbornSets, Reduction::Directed];
    let ask = |only| {
        let options = options(14_000_301, |o| (o.only, o.disabled) = (only, disabled.clone()));
        verify(&net, &query(&net, "EF goal >= 1"), &options).map(|outcome| outcome.trace.unwrap().steps.len())
    };
    assert_eq!(ask(Some(Method::DepthFirst)), Err(VerifyError::TraceTooLarge));
    assert_eq!(ask(None), Ok(601));
}

#[test]
fn a_query_about_no_place_sees_the_most_tokens() {
    let net = net("jobs=60 a b c d", &["jobs -> a b", "a -> c", "b -> d", "c d -> jobs"]);
    let outcome = ask(&net, "AG true", 120, |_| {});
    assert_eq!((outcome.verdict, outcome.proof, outcome.statistics.max_tokens), (Satisfied, None, 120));
}

#[test]
fn the_papers_algorithm_runs_alone() {
    let net = race("(2,inf)");
    let outcome = ask(&net, "AG critical <= 1", 7, |o| o.abstraction = Abstraction::Max);
    assert_eq!((outcome.reason, outcome.proof), (Some(Reason::BoundExceeded), None));
    assert!(outcome.statistics.reductions.iter().all(|reduction| *reduction < Reduction::Untimed));
}

#[test]
fn a_run_on_one_thread_repeats_exactly() {
    let net = net("a=30 b<=4 c<=3 bad", &["a -> b", "b[2,4] -> c", "c[1,3] -> a", "a*30 b -> bad"]);
    let counts = || {
        let statistics = ask(&net, "AG bad = 0", 31, |_| {}).statistics;
        (statistics.discovered, statistics.explored, statistics.stored, statistics.max_tokens)
    };
    assert_eq!(counts(), counts());
}

#[test]
fn progress_names_the_methods_at_work() {
    let net = net("p q", &["-> p", "-> q"]);
    let seen = Arc::new(Mutex::new(Vec::new()));
    let last = Arc::clone(&seen);
    let watcher = Watcher::new(move |progress| {
        *last.lock().unwrap() = progress.methods.iter().collect();
        if progress.methods.iter().count() > 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let outcome =
        ask(&net, "EF (p = q and p != q)", 1_000_000, |o| (o.watcher, o.trace) = (Some(watcher), false));
    assert_eq!(outcome.reason, Some(Reason::Cancelled));
    assert!(seen.lock().unwrap().contains(&Method::Exact));
}

#[test]
fn a_comparison_whose_difference_overflows_is_refused() {
    let (net, large) = (net("a=1", &[]), "1000000000*1000000000*1000000000*1000000000*100");
    let query = query(&net, &format!("EF deadlock and {large} < 0 - {large}"));
    assert_eq!(verify(&net, &query, &options(1, |_| {})).unwrap_err(), VerifyError::QueryOverflow(1));
}

#[test]
fn the_directed_search_raises_k_without_exhausting_it() {
    let steps = ["go -> go litter count", "a -> b", "b -> c", "c -> d", "d -> a"];
    let net = net("go=1 litter count a=60 b c d", &steps);
    let outcome = ask(&net, "EF count = 200", 0, |o| {
        (o.k, o.only, o.trace) = (TokenBound::Any, Some(Method::Directed), false)
    });
    assert_eq!(outcome.verdict, Satisfied);
    // Within the first k alone there are more than that.
    assert!(outcome.statistics.discovered < 40_000, "{:?}", outcome.statistics);
}
