//! The bounds of places in nets that pass every k, or seem to.

use tapn_engine::net::Net;
use tapn_engine::{Options, bounds};

use crate::common::net;

/// Each place's bound, `*` if it is unbounded, and `?` if neither is shown.
fn found(net: &Net) -> String {
    let found = bounds(net, &Options::default()).unwrap();
    let is_pumped =
        |place| found.pumps.iter().flat_map(|pump| &pump.places).any(|filled| filled.index() == place);
    let word = |place| match (found.is_exact[place], is_pumped(place)) {
        (true, false) => found.survey.place_maxima[place].to_string(),
        (false, true) => "*".to_owned(),
        (false, false) => "?".to_owned(),
        (true, true) => panic!("place {place} is both bounded and not"),
    };
    Vec::from_iter((0..net.places().len()).map(word)).join(" ")
}

#[test]
fn a_pump_leaves_the_bounds_that_time_gives_to_other_places() {
    assert_eq!(
        found(&net("maker=1 fresh<=3 old", &["maker[2,inf) -> maker fresh", "fresh[3,3] -> old"])),
        "1 2 *"
    );
}

#[test]
fn a_pump_in_no_time_fills_a_place_with_an_invariant() {
    assert_eq!(found(&net("maker=1 fresh<=3", &["maker -> maker fresh"])), "1 *");
}

#[test]
fn a_round_that_cannot_go_on_for_ever_is_no_pump() {
    let with = |places: &str, step: &str, more: &[&str]| {
        found(&net(&format!("maker=1 {places}"), &[&[step], more].concat()))
    };
    assert_eq!(with("p", "maker !p*3000 -> maker p", &[]), "1 3000");
    assert_eq!(with("p bomb=1<=3000", "maker[1,1] -> maker p", &[]), "1 3000 1");
    assert_eq!(with("p", "maker[1,1] -> maker p", &["urgent p*3000 -> p*3000"]), "1 3000");
    assert_eq!(with("p permit=1", "maker[1,1] permit[0,3000]>permit -> maker p", &[]), "1 3000 1");
}
