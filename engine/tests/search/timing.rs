//! The earliest time of a witness, and the latest time of an `AF`.

use tapn_engine::net::Net;
use tapn_engine::{Outcome, Step, Timing, TokenBound, verify};

use crate::common::{net, options, query};

fn ask(net: &Net, text: &str, k: TokenBound) -> Outcome {
    verify(net, &query(net, text), &options(0, |o| (o.k, o.fastest) = (k, true))).unwrap()
}

fn time(net: &Net, text: &str) -> String {
    match ask(net, text, TokenBound::Auto).timing {
        Some(Timing::Earliest { time, attained }) => {
            format!("{} {time}", if attained { "at" } else { "after" })
        }
        Some(Timing::Latest(time)) => format!("by {time}"),
        other => format!("{other:?}"),
    }
}

#[test]
fn the_fastest_run_need_not_be_the_shortest() {
    let net = net("p=1 q goal", &["p[7,9] -> goal", "p[2,9] -> q", "q[3,4] -> goal"]);
    assert_eq!(time(&net, "EF goal = 1"), "at 5");
    assert_eq!(ask(&net, "AG goal = 0", TokenBound::Auto).trace.unwrap().steps.len(), 4);
    assert_eq!(time(&net, "EF goal = 2"), "None");
}

#[test]
fn a_time_that_no_run_takes_is_approached_closely() {
    let net = net("p=1@0.25 goal", &["p(4,inf) -> goal"]);
    assert_eq!(time(&net, "EF goal = 1"), "after 3.75");
    let trace = ask(&net, "EF goal = 1", TokenBound::Auto).trace.unwrap();
    assert!(matches!(trace.steps[0], Step::Delay(delay) if delay <= "3.76".parse().unwrap()));
}

#[test]
fn a_goal_can_be_reached_during_a_delay() {
    let net = net("p=1 q", &["p[2,6] -> q", "q[1,3] -> p"]);
    assert_eq!(time(&net, "EF deadlock"), "after 5");
    assert_eq!(time(&net, "EF is-fireable(t1)"), "at 3");
}

#[test]
fn times_outgrow_every_constant() {
    let net = net("jobs=500 w=1<=9", &["jobs w[7,9] -> w"]);
    assert_eq!([time(&net, "EF jobs = 0"), time(&net, "AF jobs = 0")], ["at 3500", "by 4500"]);
}

#[test]
fn the_latest_time_ends_where_the_goal_first_holds() {
    let net = net("p=1<=5 q<3 done", &["p[1,5] -> q", "q[1,3) -> done"]);
    let times = ["AF p = 1", "AF done = 1", "AF deadlock", "AF is-fireable(t1)", "AF p = 2"]
        .map(|text| time(&net, text));
    assert_eq!(times, ["by 0", "by 8", "by 8", "by 6", "None"]);
}

#[test]
fn a_faster_run_that_inclusion_hides_at_k_is_found() {
    let net = net("s=1 p junk goal", &["s -> p junk", "s -> p", "p[1,1] -> goal*2", "p[5,5] -> goal"]);
    let timing = ask(&net, "EF goal >= 1", TokenBound::Fixed(2)).timing;
    assert_eq!(timing, Some(Timing::Earliest { time: 1.into(), attained: true }));
}

#[test]
fn an_automatic_k_rises_for_a_faster_run() {
    let net = net("s=1 p goal", &["-> p", "s[9,9] -> goal", "s[1,1] p*7 -> goal"]);
    assert_eq!(time(&net, "EF goal = 1"), "at 1");
}

#[test]
fn the_latest_time_of_a_goal_about_what_is_fireable_is_not_blurred_by_merging() {
    let net = net("p=4@1<=2 q", &["p[0,1] -> q", "p ->"]);
    assert_eq!(time(&net, "AF not is-fireable(t0)"), "by 1");
}
