//! Coloured nets, through every command.

use crate::Desk;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("post.tapn", include_str!("../../../models/post-office.tapn"));
    desk.write("table.tapn", include_str!("../../../models/round-table.tapn"));
    desk
}

#[test]
fn a_trace_shows_colours_and_bindings_and_replays() {
    let desk = desk();
    let ask = "verify post.tapn --query 'EF Van[3] = 2' --trace";
    desk.tapn(ask).assert_says(0, "fire Post.upgrade[z=3], taking Post.Belt[standard,3] (age 4)");
    let run = desk.tapn(&format!("{ask} --json -k 6"));
    assert_eq!(
        (run.field("max_tokens"), run.field("formula")),
        (vec![6.into()], vec!["EF Post.Van[3] = 2".into()])
    );
    desk.write("trace.json", &run.out);
    desk.tapn("replay post.tapn trace.json").assert_says(0, "");
    let accept = |zone| {
        format!(
            r#"{{"fire":"Post.accept[s=express,z={zone}]","tokens":[{{"place":"Post.Inbox[express,{zone}]","age":"0"}}]}}"#
        )
    };
    desk.write("full.json", &format!("[{}]", [1, 2, 3].map(accept).join(",")));
    desk.tapn("replay post.tapn full.json").assert_says(1, "inhibited by `Post.Belt`, which holds 2");
}

#[test]
fn interchangeable_colours_and_rotations_save_markings_and_keep_traces_true() {
    let desk = desk();
    let explored = |line: &str| {
        desk.tapn(&format!("verify {line} --only exact --json")).field("explored")[0].as_f64().unwrap()
    };
    for (question, gain) in [("table.tapn --select safe", 3.0), ("post.tapn --select 1", 1.7)] {
        assert!(
            explored(&format!("{question} --disable colour-symmetry")) > gain * explored(question),
            "{question}"
        );
    }
    for query in [
        "EF Eating = 2 and Thinking = 1 or Waiting = 3",
        "EG Thinking < 4 or Fork = 4",
        "EF Eating[seat1] = 1 and Eating = 2",
    ] {
        desk.write(
            "trace.json",
            &desk.tapn(&format!("verify table.tapn --query '{query}' --trace --json")).out,
        );
        desk.tapn("replay table.tapn trace.json").assert_says(0, "");
    }
}

#[test]
fn bound_and_convert_speak_of_colours() {
    let desk = desk();
    desk.tapn("bound post.tapn").assert_says(0, "2  Post.Van[1]");
    desk.tapn("bound post.tapn --set deadline=3").assert_says(0, "never fire:\n    Post.upgrade\n");
    let run = desk.tapn("convert post.tapn --to tapn -o unfolded.tapn");
    assert!(
        run.err.contains("written unfolded, with 18 places and 17 transitions")
            && run.err.contains("can double k"),
        "{run:?}"
    );
    let verdicts = |file| desk.tapn(&format!("verify {file} --json")).field("verdict");
    assert_eq!(verdicts("unfolded.tapn"), verdicts("post.tapn"));
}

/// A desk with `ring.xml`, in which `turn` gives one token the next of so many colours.
fn ring(colours: usize) -> Desk {
    let others = String::from_iter((1..colours).map(|at| format!(r#"<feconstant id="b{at}" name="A"/>"#)));
    let one = |colour: &str| {
        format!(
            r#"<structure><numberof><subterm><numberconstant value="1"/></subterm><subterm>{colour}</subterm></numberof></structure>"#
        )
    };
    let (x, sort) = (r#"<variable refvariable="x"/>"#, r#"<usersort declaration="A"/>"#);
    let [first, taken, given] =
        [r#"<useroperator declaration="a"/>"#, x, &format!("<successor><subterm>{x}</subterm></successor>")]
            .map(one);
    let desk = Desk::new();
    desk.write("ring.xml", &format!(r#"<pnml><declaration><structure><declarations>
<namedsort id="A" name="A"><cyclicenumeration><feconstant id="a" name="A"/>{others}</cyclicenumeration></namedsort>
<variabledecl id="x" name="x">{sort}</variabledecl></declarations></structure></declaration>
<net id="N" active="true"><place id="p" name="p" invariant="&lt;= 0"><type><structure>{sort}</structure></type>
<hlinitialMarking>{first}</hlinitialMarking></place><transition id="turn" name="turn"/>
<arc id="1" source="p" target="turn" type="timed" inscription="[0,inf)"><hlinscription>{taken}</hlinscription></arc>
<arc id="2" source="turn" target="p" type="normal"><hlinscription>{given}</hlinscription></arc></net></pnml>"#));
    desk
}

#[test]
fn a_loop_through_a_large_sort_has_a_trace() {
    ring(1100).tapn("verify ring.xml --query 'EG p = 1' --trace").assert_says(0, "b1099");
}

/// Under the rotation of its two colours only one binding of `turn` fires, and that alone would lower a rank.
#[test]
fn a_loop_through_symmetric_bindings_is_not_proved_away() {
    let desk = ring(2);
    desk.tapn("verify ring.xml --query 'EG p >= 0' --only hulls").assert_says(3, "inconclusive");
    desk.tapn("verify ring.xml --query 'EG p >= 0'").assert_says(0, ": satisfied");
}
