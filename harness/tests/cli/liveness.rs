//! `EG`, `AF`, time bounds, and what a trace says of its end.

use std::fs;

use serde_json::{Value, json};

use crate::Desk;

/// `tick` repeats. `jam` leads to where `leave` is too late, `wait` too early and `skip` inhibited.
const CLOCKWORK: &str = r#"<pnml><net id="N">
<place id="Run" initialMarking="1" invariant="&lt;= 2"/><place id="Old" initialMarking="1"/>
<place id="Jam" invariant="&lt;= 1"/>
<transition id="tick"/><transition id="jam"/><transition id="leave"/><transition id="wait"/><transition id="skip"/>
<inputArc source="Run" target="tick" inscription="[2,2]"/><outputArc source="tick" target="Run"/>
<inputArc source="Run" target="jam" inscription="(1,2]"/><outputArc source="jam" target="Jam"/>
<inputArc source="Jam" target="leave"/><inputArc source="Old" target="leave" inscription="[0,1]"/>
<inputArc source="Jam" target="wait" inscription="[3,4]"/>
<inputArc source="Jam" target="skip"/><inhibitorArc source="Old" target="skip"/>
</net></pnml>"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("net.xml", CLOCKWORK);
    desk
}

fn answer(desk: &Desk, flags: &str) -> Value {
    serde_json::from_str(&desk.tapn(&format!("verify net.xml --json {flags}")).out).unwrap()
}

#[test]
fn each_ending_is_stored_and_replayed() {
    let desk = desk();
    desk.write("idle.xml", r#"<pnml><net id="N"><place id="P" initialMarking="1"/></net></pnml>"#);
    for (call, mark, ending) in [
        (
            "net.xml --query 'AF Jam = 1'",
            r#"{"loop":true},{"delay":"2"}"#,
            "a loop that can be repeated for ever",
        ),
        (
            "net.xml --query 'EG Run = 1 implies not is-fireable(tick)'",
            r#"{"delay":"1"}],"end""#,
            "ending in a deadlock",
        ),
        ("idle.xml --query 'EG P = 1' --divergent", r#"[{"delay":"forever"}]"#, "waiting for ever"),
    ] {
        let run = desk.tapn(&format!("verify {call} --trace --json"));
        run.assert_says(0, mark);
        desk.write("run.json", &run.out);
        desk.tapn(&format!("replay {} run.json", call.split(' ').next().unwrap())).assert_says(0, ending);
    }
}

#[test]
fn replay_refuses_what_is_no_maximal_run() {
    let desk = desk();
    let tick = r#"{"delay":"2"},{"fire":"tick","tokens":[{"place":"Run","age":"2"}]}"#;
    let jam = r#"{"delay":"2"},{"fire":"jam","tokens":[{"place":"Run","age":"2"}]}"#;
    for (steps, flags, code, cause) in [
        (tick.to_owned(), "--query 'EG true'", 1, "not maximal"),
        (r#"{"delay":"forever"}"#.to_owned(), "", 1, "`Run` holds a token, and has the invariant <= 2"),
        (format!(r#"{{"loop":true}},{jam}"#), "", 1, "`Run` holds 1 token(s) at its start, and 0 at its end"),
        (format!(r#"{{"loop":true}},{tick},{{"delay":"1"}}"#), "", 1, "the ages in `Run`"),
        (r#"{"delay":"0.5"},{"loop":true},{"delay":"0.1"}"#.to_owned(), "", 1, "fires no transition"),
        (
            format!(r#"{{"loop":true}},{tick}"#),
            "--query 'EG not is-fireable(jam)'",
            1,
            "step 1: the predicate",
        ),
        (jam.to_owned(), "--query 'EG true' --divergent", 1, "time passes every bound"),
        (format!(r#"{{"loop":true}},{tick},{{"loop":true}}"#), "", 2, "a loop runs to the end"),
        (format!(r#"{{"delay":"forever"}},{tick}"#), "", 2, "nothing can follow"),
    ] {
        desk.write("run.json", &format!("[{steps}]"));
        let run = desk.tapn(&format!("replay net.xml run.json {flags}"));
        assert!(run.code == code && (run.out.clone() + &run.err).contains(cause), "{cause}: {run:?}");
    }
}

#[test]
fn a_deadlock_is_explained() {
    let run = desk().tapn("verify net.xml --query 'EF deadlock' --trace");
    for line in [
        "at time 2: Old (age 2), Jam (age 0)",
        "leave cannot fire: it needs a token in Old of age [0,1], but age 2 is too old",
        "wait cannot fire: it needs a token in Jam of age [3,4], but time stops before age 0 is old enough",
        "skip cannot fire: it is inhibited by Old, which holds 1",
        "the invariant <= 1 of Jam stops time at 3",
    ] {
        run.assert_says(0, line);
    }
    assert!(!run.out.contains("tick cannot"), "{run:?}");
}

#[test]
fn a_loop_in_no_time_is_pointed_out() {
    let desk = Desk::new();
    desk.write("net.xml", &CLOCKWORK.replace("[2,2]", "[0,0]"));
    desk.tapn("verify net.xml --query 'AF Jam = 1' --trace")
        .assert_says(0, "takes no time, which is often an artefact");
    desk.tapn("verify net.xml --query 'AF Jam = 1' --divergent")
        .assert_says(0, ": satisfied, on the runs in which time");
}

#[test]
fn fastest_gives_the_earliest_or_the_latest_time() {
    let desk = desk();
    let soonest = answer(&desk, "--query 'EF Jam = 1' --fastest");
    assert_eq!(
        [&soonest["earliest"], &soonest["attained"], &soonest["end"]["time"]],
        [&json!("1"), &json!(false), &json!("1.001")]
    );
    assert_eq!(answer(&desk, "--query 'AF Jam = 1 or is-fireable(tick)' --fastest")["latest"], "2");
    assert_eq!(answer(&desk, "--query 'AF Jam = 1' --fastest").get("latest"), None);
}

#[test]
fn a_timeline_draws_the_ending() {
    let desk = desk();
    for (query, words) in [("AF Jam = 1", ">repeat for ever<"), ("EF deadlock", ">deadlock<")] {
        desk.tapn(&format!("verify net.xml --query '{query}' --timeline run.svg")).assert_says(0, "trace");
        assert!(fs::read_to_string(desk.path("run.svg")).unwrap().contains(words));
    }
}

#[test]
fn bound_lists_what_never_happens_also_in_an_unbounded_net() {
    let desk = desk();
    let lists = |model: &str| {
        let bound: Value = serde_json::from_str(&desk.tapn(&format!("bound {model} --json")).out).unwrap();
        [bound["never_fire"].clone(), bound["never_marked"].clone()]
    };
    assert_eq!(lists("net.xml"), [json!(["leave", "wait", "skip"]), json!([])]);
    assert_eq!(lists("net.tapn"), [json!(["N.late"]), json!(["N.Never"])]);
    desk.tapn("bound net.xml").assert_says(0, "transitions that can never fire:\n    leave\n");
}

#[test]
fn a_nested_query_is_called_nested() {
    for query in ["AF EF Jam = 1", "EG (Run = 1 or AG Jam = 0)", "AG A (Run = 1 U Jam = 1)"] {
        desk()
            .tapn(&format!("verify net.xml --query '{query}'"))
            .assert_says(3, "nested CTL and LTL queries are not supported");
    }
}
