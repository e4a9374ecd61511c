//! The trace checker accepts runs, and names the step and the cause when it refuses one.

use tapn_engine::net::{Endpoint, Interval, Net, PlaceId, TransitionBuilder, TransitionId};
use tapn_engine::query::{Predicate, Quantifier, Query};
use tapn_engine::{Step, Token, Trace};
use tapn_harness::oracle::{Replay, replay};

const P: PlaceId = PlaceId::new(0);
const Q: PlaceId = PlaceId::new(1);
const R: PlaceId = PlaceId::new(2);
const OPEN: Interval = Interval { lower: Endpoint::open(1), upper: Some(Endpoint::open(2)) };

/// `p` holds tokens of the given ages and allows ages below 5, `q` allows 1 at most, `r` any.
fn net(ages: &[&str], arcs: impl FnOnce(&mut TransitionBuilder)) -> Net {
    let mut net = Net::builder();
    let parsed = ages.iter().map(|age| age.parse().unwrap());
    net.place("p").tokens(ages.len() as u32).ages(parsed).invariant(Endpoint::open(5));
    net.place("q").invariant(Endpoint::closed(1));
    net.place("r");
    arcs(&mut net.transition("t"));
    net.build().unwrap()
}

fn delay(text: &str) -> Step {
    Step::Delay(text.parse().unwrap())
}

fn fire(ages: &[&str]) -> Step {
    let tokens = ages.iter().map(|age| Token { place: P, age: age.parse().unwrap() }).collect();
    Step::Fire { transition: TransitionId::new(0), tokens }
}

fn run(net: &Net, steps: &[Step]) -> Result<Replay, String> {
    replay(net, &Trace::new(steps.to_vec())).map_err(|error| error.to_string())
}

#[track_caller]
fn refuses(net: &Net, steps: &[Step], message: &str) {
    let error = run(net, steps).unwrap_err();
    assert!(error.starts_with(&format!("step {}: ", steps.len())) && error.contains(message), "{error}");
}

#[test]
fn open_guards_are_exact_to_the_last_digit() {
    let net = net(&["0"], |t| _ = t.input(P, OPEN, 1).output(R, 3));
    let just_over = format!("1.{}1", "0".repeat(37));
    let end = run(&net, &[delay(&just_over), fire(&[&just_over])]).unwrap();
    assert_eq!((end.marking(), end.max_tokens()), (vec![(R, 3)], 3));
    refuses(&net, &[delay("1"), fire(&["1"])], "needs an age in (1,2) from `p`, but the token has age 1");
    refuses(&net, &[delay("1.5"), delay("0.5"), fire(&["2"])], "needs an age in (1,2)");
}

#[test]
fn refuses_tokens_that_are_absent_or_miscounted() {
    let net = net(&["0", "0.5"], |t| _ = t.input(P, Interval::ANY, 2));
    refuses(&net, &[fire(&["0", "0"])], "no such token left");
    refuses(&net, &[fire(&["0.5"])], "takes 2 token(s) from `p`, but the step lists 1");
    refuses(&net, &[Step::Fire { transition: TransitionId::new(1), tokens: vec![] }], "does not have");
}

#[test]
fn invariants_stop_delays_and_transport() {
    let net = net(&["0.25"], |t| _ = t.transport(P, Interval::ANY, 1, Q));
    refuses(&net, &[delay("4.75")], "in `p` would reach age 5, which breaks the invariant < 5");
    refuses(&net, &[delay("1"), fire(&["1.25"])], "to `q`, whose invariant is <= 1");
    refuses(&net, &[fire(&["0.25"]), delay("0.8")], "in `q` would reach age 1.05");
}

#[test]
fn urgency_stops_time_unless_the_transition_is_inhibited() {
    let net =
        net(&["0", "0"], |t| _ = t.urgent(true).input(P, Interval::ANY, 1).inhibitor(R, 2).output(R, 2));
    refuses(&net, &[delay("0"), delay("0.1")], "urgent transition `t`");
    refuses(&net, &[fire(&["0"]), delay("1"), fire(&["1"])], "inhibited by `r`");
}

#[test]
fn parallel_arcs_take_their_tokens_in_any_order() {
    let net = net(&["0", "1", "3"], |t| {
        t.transport(P, Interval::closed(0, 1), 1, R).input(P, Interval::closed(0, 0), 1);
    });
    for ages in [["0", "1"], ["1", "0"]] {
        assert_eq!(run(&net, &[fire(&ages)]).unwrap().marking(), [(P, 1), (R, 1)]);
    }
    refuses(&net, &[fire(&["0", "3"])], "cannot be shared out");
}

#[test]
fn a_deadlock_looks_ahead_as_far_as_the_invariants_allow() {
    let deadlock = Query::new(Quantifier::EF, Predicate::Deadlock);
    let both = |t: &mut TransitionBuilder| _ = t.input(P, OPEN, 2);
    let late = |t: &mut TransitionBuilder| _ = t.input(P, Interval::at_least(5), 1);
    assert!(!run(&net(&["0", "0.99"], both), &[delay("1")]).unwrap().witnesses(&deadlock));
    assert!(run(&net(&["0", "0.99"], both), &[delay("1.01")]).unwrap().witnesses(&deadlock));
    assert!(run(&net(&["0", "1"], both), &[]).unwrap().witnesses(&deadlock));
    assert!(run(&net(&["0"], late), &[]).unwrap().witnesses(&deadlock));
}

#[test]
fn takes_a_million_tokens_at_once() {
    let mut net = Net::builder();
    net.place("p").tokens(1_000_001);
    net.transition("t").input(P, Interval::ANY, 1_000_000);
    let end = run(&net.build().unwrap(), &[delay("7"), fire(&vec!["7"; 1_000_000])]).unwrap();
    assert_eq!(end.marking(), [(P, 1)]);
}
