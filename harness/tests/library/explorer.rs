//! The concrete explorer on nets whose answers are known by reasoning.

use tapn_engine::Verdict::{self, Inconclusive, NotSatisfied, Satisfied};
use tapn_engine::net::{Endpoint, Interval, Net, NetBuilder, PlaceId};
use tapn_engine::query::{Comparison, Predicate, Quantifier, Query};
use tapn_harness::oracle::explore;

fn reaches(net: NetBuilder, k: u32, goal: Predicate) -> Option<Verdict> {
    explore(&net.build().unwrap(), k, 100_000).verdict(&Query::new(Quantifier::EF, goal))
}

fn marked(place: PlaceId) -> Predicate {
    Predicate::tokens(place, Comparison::Ge, 1)
}

fn open(lower: u32, upper: u32) -> Interval {
    Interval { lower: Endpoint::open(lower), upper: Some(Endpoint::open(upper)) }
}

#[test]
fn any_number_of_positive_delays_fits_into_one_unit() {
    let mut net = Net::builder();
    let clock = net.place("clock").tokens(1).invariant(Endpoint::open(1)).id();
    let (tick, count) = (net.place("tick").tokens(1).id(), net.place("count").id());
    net.transition("t").input(tick, open(0, 1), 1).output(tick, 1).output(count, 1);
    let goal = Predicate::And(vec![marked(clock), Predicate::tokens(count, Comparison::Eq, 200)]);
    assert_eq!(reaches(net.clone(), 202, goal.clone()), Some(Satisfied));
    assert_eq!(reaches(net, 201, goal), Some(Inconclusive));
}

#[test]
fn finds_a_deadlock_that_lies_between_integers() {
    let mut net = Net::builder();
    let [a, b] = ["a", "b"].map(|name| net.place(name).tokens(1).invariant(Endpoint::closed(1)).id());
    let c = net.place("c").id();
    net.transition("start").input(a, Interval::ANY, 1).output(c, 1);
    for age in [0, 1] {
        let mut again = net.transition(format!("again{age}"));
        again
            .input(b, Interval::closed(1, 1), 1)
            .input(c, Interval::closed(age, age), 1)
            .output(a, 1)
            .output(b, 1);
    }
    assert_eq!(reaches(net.clone(), 2, Predicate::Deadlock), Some(Satisfied));
    assert_eq!(
        reaches(net.clone(), 2, Predicate::And(vec![marked(c), !Predicate::Deadlock])),
        Some(Satisfied)
    );
    assert_eq!(reaches(net, 2, Predicate::And(vec![marked(a), Predicate::Deadlock])), Some(NotSatisfied));
}

#[test]
fn a_cut_urgent_firing_stops_time_and_is_no_deadlock() {
    let mut net = Net::builder();
    let (p, goal) = (net.place("p").tokens(1).id(), net.place("goal").id());
    net.transition("grow").urgent(true).input(p, Interval::ANY, 1).output(p, 2);
    net.transition("late").input(p, Interval::at_least(1), 1).output(goal, 1);
    assert_eq!(reaches(net, 1, Predicate::Or(vec![marked(goal), Predicate::Deadlock])), Some(Inconclusive));
}

#[test]
fn jumps_to_large_constants_with_initial_ages_exact_to_the_last_digit() {
    for (age, verdict) in [("0.999999", Satisfied), ("1", NotSatisfied)] {
        let mut net = Net::builder();
        let p = net.place("p").tokens(2).ages([age.parse().unwrap()]).id();
        let goal = net.place("goal").id();
        net.transition("t").input(p, open(999_999_999, 1_000_000_000), 2).output(goal, 1);
        assert_eq!(reaches(net, 2, marked(goal)), Some(verdict));
    }
}

#[test]
fn gives_up_rather_than_guess() {
    let mut net = Net::builder();
    let tick = net.place("tick").tokens(1).invariant(Endpoint::closed(1)).id();
    let slow = net.place("slow").tokens(1).id();
    let goal = net.place("goal").id();
    net.transition("loop").input(tick, Interval::closed(1, 1), 1).output(tick, 1);
    net.transition("t").input(slow, Interval::at_least(1_000_000_000), 1).output(goal, 1);
    assert_eq!(reaches(net, 2, marked(goal)), None);
}

#[test]
fn counts_a_million_untimed_tokens() {
    let mut net = Net::builder();
    let (p, q) = (net.place("p").tokens(1_000_000).id(), net.place("q").id());
    net.transition("t").input(p, Interval::ANY, 400_000).output(q, 400_001);
    let found = explore(&net.build().unwrap(), 1_000_001, 100);
    assert_eq!(Vec::from_iter(found.placements()), [[600_000, 400_001], [1_000_000, 0]]);
    assert_eq!((found.max_tokens(), found.place_maxima()), (1_000_001, vec![1_000_000, 400_001]));
    assert!(found.is_complete() && found.bound_exceeded());
}
