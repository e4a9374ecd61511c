//! `--set` with a range, and constants in queries.

use serde_json::{Value, json};

use crate::Desk;

/// `go` fires at the age `wait`, if the invariant `limit` lets it.
const RACE: &str = r#"<pnml><constant name="wait" value="1"/><constant name="limit" value="3"/>
<net id="N" active="true" type="P/T net">
<place id="A" name="A" initialMarking="1" invariant="&lt;= limit"/><place id="B" name="B" initialMarking="0" invariant="&lt; inf"/>
<transition id="go" name="go"/>
<arc id="1" source="A" target="go" type="timed" inscription="[wait,inf)"/><arc id="2" source="go" target="B" type="normal" inscription="1"/>
</net><query name="goes" capacity="0" query="EF N.B = 1"/></pnml>"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("race.tapn", RACE);
    desk
}

#[test]
fn a_range_is_answered_in_order_and_its_turns_are_shown() {
    let desk = desk();
    desk.tapn("verify race.tapn --set wait=1..6")
        .assert_says(0, "goes: satisfied for wait = 1..3, not-satisfied for wait = 4..6");
    let both = desk.tapn("verify race.tapn --set limit=1..2 --set wait=1..3 -j 3");
    both.assert_says(0, "goes with limit = 1: satisfied for wait = 1, not-satisfied for wait = 2..3");
    both.assert_says(0, "goes with limit = 2: satisfied for wait = 1..2, not-satisfied for wait = 3");

    let run = desk.tapn("verify race.tapn --set wait=2..4 --json --trace");
    let constants =
        run.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["constants"].clone());
    assert!(constants.eq([2, 3, 4].map(|wait| json!({ "wait": wait }))), "{run:?}");
}

#[test]
fn replay_takes_the_constants_of_each_line() {
    let desk = desk();
    desk.write("runs.json", &desk.tapn("verify race.tapn --set wait=4..5 --set limit=5 --json --trace").out);
    assert_eq!(desk.tapn("replay race.tapn runs.json").out.matches(": valid").count(), 2);
    desk.tapn("replay race.tapn runs.json --set limit=4").assert_says(1, "breaks the invariant <= 4");
}

#[test]
fn a_query_may_use_the_constants() {
    desk()
        .tapn("verify race.tapn --query 'AG B * limit < 2 + wait' --set wait=0..2")
        .assert_says(0, "not-satisfied for wait = 0..1, satisfied for wait = 2");
}

#[test]
fn a_bad_range_is_refused() {
    for (call, cause) in [
        ("verify race.tapn --set wait=5..1", "from the smaller value to the larger"),
        ("verify race.tapn --set wait=1..", "or a range such as 1..20"),
        ("verify race.tapn --set wait=0..999 --set limit=0..999", "more than 100000"),
        ("verify race.tapn --set wait=1..2 --timeline run.svg", "no range of values"),
        ("bound race.tapn --set wait=1..2", "only `verify` takes a range"),
    ] {
        let run = desk().tapn(call);
        assert!(run.code == 2 && run.err.contains(cause), "{run:?}");
    }
}
