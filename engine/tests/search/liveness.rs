//! `EG` and `AF`, and goals that ask what is fireable.

use tapn_engine::Verdict::{Inconclusive, NotSatisfied, Satisfied};
use tapn_engine::net::Net;
use tapn_engine::{Ending, Method, Options, Outcome, Step, Trace, verify};

use crate::assert_verdict;
use crate::common::{net, options, query};

fn ask(net: &Net, text: &str, k: u32, change: impl FnOnce(&mut Options)) -> Outcome {
    verify(net, &query(net, text), &options(k, change)).unwrap()
}

/// Its delays and transitions, with `*` where a loop starts and `..` for a delay for ever.
fn spell(Trace { steps, ending, .. }: &Trace) -> String {
    let word = |step: &Step| match step {
        Step::Delay(delay) => delay.to_string(),
        Step::Fire { transition, .. } => format!("t{}", transition.index()),
    };
    let mut words = Vec::from_iter(steps.iter().map(word));
    match *ending {
        Ending::Loop(start) => words.insert(start, "*".to_owned()),
        Ending::Forever => words.push("..".to_owned()),
        _ => {}
    }
    words.join(" ")
}

fn witness(net: &Net, text: &str, divergent: bool) -> Option<String> {
    ask(net, text, 9, |o| o.divergent = divergent).trace.as_ref().map(spell)
}

#[test]
fn only_an_invariant_or_urgency_makes_a_run_move_on() {
    assert_eq!(witness(&net("p=1 q", &["p[1,2] -> q"]), "AF q = 1", false).unwrap(), "..");
    assert_verdict(&net("p=1<=2 q", &["p[1,2] -> q"]), "AF q = 1", 1, Satisfied);
    assert_verdict(&net("p=1<2 q", &["p[1,2] -> q"]), "AF q = 1", 1, Satisfied);
    assert_verdict(&net("p=1 q", &["urgent p -> q"]), "EG q = 0", 1, NotSatisfied);
}

#[test]
fn a_run_may_end_where_time_stops_unless_it_must_diverge() {
    let (closed, open) = (net("p=1<=3 q", &["p[0,2] -> q"]), net("p=1<3 q", &["p[0,2] -> q"]));
    assert_eq!(witness(&closed, "EG q = 0", false).unwrap(), "3");
    assert_eq!(witness(&open, "EG q = 0", false).unwrap(), "2.1");
    assert_eq!(witness(&closed, "EG q = 0", true), None);
}

#[test]
fn a_larger_zone_does_not_hide_the_timelock_of_a_smaller() {
    // Only upper guards read `b`, so a younger token there simulates an older one, which is stuck.
    let net = net("s=1<=2 b=1 c<=1 goal", &["s[0,0] -> c", "s[2,2] -> c", "c b[0,1] -> goal"]);
    assert_verdict(&net, "AF goal = 1", 2, NotSatisfied);
}

#[test]
fn a_covered_marking_closes_no_loop() {
    // Each round leaves less time for the next, so its zone lies within that of the one before.
    let net = net("p=1<=1 limit=1<=5 goal", &["p[1,1] -> p", "limit -> goal"]);
    assert_verdict(&net, "AF goal = 1", 2, Satisfied);
}

#[test]
fn a_loop_closes_at_once_where_the_earliest_schedule_drifts() {
    let net = net("p=1<=1000000 q=1<=1000000", &["p[1000000,1000000] -> p", "q[999999,1000000] -> q"]);
    let trace = ask(&net, "EG true", 2, |_| {}).trace.unwrap();
    assert!(matches!(trace.ending, Ending::Loop(_)) && trace.steps.len() < 20, "{}", spell(&trace));
}

#[test]
fn so_does_one_whose_delays_must_converge() {
    // One round of `p` takes more than 2000, and two of `q` take less.
    let net = net("p=1<=2002 q=1<1000", &["p(2000,2002] -> p", "q[998,1000) -> q"]);
    let trace = ask(&net, "EG true", 2, |o| o.divergent = true).trace.unwrap();
    assert!(matches!(trace.ending, Ending::Loop(_)) && trace.steps.len() < 200, "{}", trace.steps.len());
}

#[test]
fn a_loop_takes_time_if_it_may_and_none_if_it_must_not() {
    assert_eq!(witness(&net("p=1<=3", &["p[2,3] -> p"]), "EG true", false).unwrap(), "* 2 t0");
    assert_eq!(witness(&net("p=1<=3", &["p -> p"]), "EG true", false).unwrap(), "* 1 t0");
    let instant = net("p=1<=0", &["p -> p"]);
    assert_eq!(witness(&instant, "EG true", false).unwrap(), "* t0");
    assert_eq!(witness(&instant, "EG true", true), None);
}

#[test]
fn a_loop_under_a_deadline_needs_ever_finer_delays_and_does_not_diverge() {
    for scale in ["1", "100000000"] {
        let net = net(&format!("p=1 limit=1<={scale} goal"), &["p(0,inf) -> p", "limit -> goal"]);
        assert_eq!(witness(&net, "EG goal = 0", false).unwrap().matches("t0").count(), 2);
        assert_eq!(witness(&net, "EG goal = 0", true), None);
    }
}

#[test]
fn a_divergent_loop_is_found_beside_one_in_no_time() {
    let net = net("p=1<=2 q<=0", &["p[0,0] -> q", "q -> p", "p[2,2] -> p"]);
    assert!(witness(&net, "EG true", true).unwrap().contains("2 t2"));
}

#[test]
fn a_loop_ignores_a_token_that_it_never_reads() {
    let net = net("p=1<=1 idle=1 q", &["p[1,1] -> p", "idle[1000000000,inf) q -> q"]);
    assert_eq!(witness(&net, "EG true", false).unwrap(), "* 1 t0");
}

#[test]
fn a_run_that_is_cut_at_k_is_not_maximal() {
    assert_verdict(&net("p=1<=1 pile", &["p[1,1] -> p pile"]), "EG true", 5, Inconclusive);
}

#[test]
fn deadlock_turns_true_during_a_delay() {
    let lapsing = net("p=1 q", &["p[1,1] -> q"]);
    assert_verdict(&lapsing, "EG deadlock", 1, NotSatisfied);
    assert_verdict(&lapsing, "AF deadlock", 1, Satisfied);
    assert_verdict(&net("p=1 q", &["p[1,inf) -> q"]), "AF deadlock", 1, NotSatisfied);
    // The firing leads into a deadlock only if it is late.
    let late = net("s=1<=3 b=1 c", &["s -> c", "c b[0,2] -> b"]);
    assert_eq!(witness(&late, "EG s = 1 or (deadlock and c = 1)", false).unwrap(), "3 t0 ..");
}

#[test]
fn fireable_means_enabled_now() {
    let net = net("p=1<=5 q", &["p[1,2] -> q", "p(2,5] -> q"]);
    assert_verdict(&net, "EF is-fireable(t1)", 1, Satisfied);
    assert_verdict(&net, "EF is-fireable(t0) and is-fireable(t1)", 1, NotSatisfied);
    assert_verdict(&net, "AG p = 1 implies is-fireable(t0, t1)", 1, NotSatisfied);
    assert_verdict(&net, "AF is-fireable(t0)", 1, Satisfied);
    assert_verdict(&net, "AF is-fireable(t1)", 1, NotSatisfied);
    assert_verdict(&net, "EG not (deadlock and is-fireable(t0))", 1, Satisfied);
}

#[test]
fn a_cell_that_ends_before_a_guard_opens_is_no_deadlock() {
    let net = net("p=1 q=1<=1", &["p[1,inf) -> p"]);
    assert_eq!(witness(&net, "EG not (deadlock and is-fireable(t0))", false).unwrap(), "1 t0");
}

#[test]
fn hulls_prove_that_time_and_ranks_rule_out_every_endless_run() {
    let proof = |pause: &str| {
        let steps =
            [&format!("workers{pause} -> resting"), "urgent resting -> workers", "limit[9,9] -> goal"];
        ask(&net("workers=6<=3 resting limit=1<=9 goal", &steps), "AF goal = 1", 7, |o| {
            o.only = Some(Method::Hulls)
        })
        .proof
    };
    assert_eq!([proof("[2,3]"), proof("[0,3]"), proof("(0,3]")], [Some(Method::Hulls), None, None]);
}

#[test]
fn blending_keeps_the_proof_small_however_many_tokens_circle() {
    let net = net("workers=5000<=3 limit=1<=9 goal", &["workers[2,3] -> workers", "limit[9,9] -> goal"]);
    let outcome = ask(&net, "AF goal = 1", 5001, |o| o.max_memory = Some(64 << 20));
    assert_eq!((outcome.verdict, outcome.proof), (Satisfied, Some(Method::Hulls)));
}

#[test]
fn a_path_of_a_million_firings_is_followed_to_its_loop() {
    let net = net("jobs=1000000 w=1<=1", &["jobs w[1,1] -> w", "w[1,1] !jobs -> w"]);
    let trace = ask(&net, "EG true", 1_000_001, |o| o.only = Some(Method::Exact)).trace.unwrap();
    assert_eq!((trace.steps.len(), trace.ending), (2_000_002, Ending::Loop(2_000_000)));
}

#[test]
fn a_delay_into_very_many_cells_heeds_the_limits() {
    const CLOCKS: usize = 30;
    let places = String::from_iter((0..CLOCKS).map(|at| format!(" p{at} c{}<=10", at + 1)));
    let waits = String::from_iter((0..CLOCKS).map(|at| format!("p{at}[{},inf) ", 1000 - 5 * at)));
    let chain = (0..CLOCKS).map(|at| format!("c{at} -> c{} p{at}", at + 1));
    let steps = Vec::from_iter([waits + "->"].into_iter().chain(chain).chain([format!("c{CLOCKS} ->")]));
    let net = net(&format!("c0=1<=10{places}"), &Vec::from_iter(steps.iter().map(String::as_str)));
    let outcome = ask(&net, "EG not is-fireable(t0)", 40, |o| o.max_discovered = Some(1000));
    assert_eq!(outcome.reason, Some(tapn_engine::Reason::Markings));
}
