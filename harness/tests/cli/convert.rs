use std::fs;

use crate::Desk;

/// Every kind of arc, and names that mean something in XML or DOT.
const FEATURES: &str = r#"<pnml><net id="N">
<place id="&lt;b&gt;&amp;lt;" initialMarking="3" invariant="&lt;= 4">
<initialMarkingAge><token age="1.5"/></initialMarkingAge></place>
<place id="say &quot;\N"/>
<transition id="t"/><transition id="now" urgent="true"/>
<transportArc inscription="(1,3]" source="&lt;b&gt;&amp;lt;" transition="t" target="say &quot;\N" weight="2"/>
<inhibitorArc source="say &quot;\N" target="t" weight="5"/>
<inputArc source="say &quot;\N" target="now"/>
</net></pnml>"#;

#[test]
fn an_editor_file_answers_its_queries_as_the_original_does() {
    let desk = Desk::new();
    let run = desk.tapn("convert net.tapn --to tapn -o copy.tapn");
    assert_eq!((run.code, run.out.as_str()), (0, ""));
    for loss in ["query 1 (`off`) is left out", "query 2 (`live`) is left out", "laid out anew"] {
        assert!(run.err.contains(loss), "{run:#?}");
    }
    let (old, new) =
        (desk.tapn("verify net.tapn --select three --json"), desk.tapn("verify copy.tapn --json"));
    assert_eq!(new.field("verdict"), ["satisfied"]);
    for field in ["query", "formula", "k"] {
        assert_eq!(old.field(field), new.field(field));
    }
    // The two arcs between `B` and `grow` would hide each other without a bend.
    let copy = fs::read_to_string(desk.path("copy.tapn")).unwrap();
    let bends = |start: &str| {
        let arc = copy.split("<arc ").find(|arc| arc.contains(start)).unwrap();
        arc.split("</arc>").next().unwrap().matches("<arcpath").count() - 2
    };
    assert!(bends(r#"source="B""#) + bends(r#"source="grow""#) > 0, "{copy}");
}

#[test]
fn an_editor_file_takes_a_query_and_k() {
    let desk = Desk::new();
    desk.write("two.q", "EF B = 2");
    let found = desk.tapn("verify net.tapn --query 'EF B = 7' --json").field("k")[0].as_u64().unwrap();
    for (arguments, formula, k) in [
        ("--query 'EF B = 7' -k 9", "EF N.B = 7", 9),
        ("--query 'EF B = 7'", "EF N.B = 7", found),
        ("two.q -k 4", "EF N.B = 2", 4),
        ("--select off", "EF N.A = 1", 1),
        ("-k 6", "EF N.B = 3", 6),
    ] {
        assert_eq!(desk.tapn(&format!("convert net.tapn {arguments} --to tapn -o copy.tapn")).code, 0);
        let run = desk.tapn("verify copy.tapn --json");
        assert!(run.field("formula") == [formula] && run.field("k") == [k], "{arguments}: {run:#?}");
    }
    desk.write("features.xml", FEATURES);
    for (arguments, cause) in [
        ("net.tapn --select live", "query `live`"),
        ("net.tapn --query 'EF true' -k 0", "below the 1 initial tokens"),
        ("net.tapn --translation degree2", "only with"),
        ("features.xml -k 3", "no query"),
    ] {
        desk.tapn(&format!("convert {arguments} --to tapn")).assert_refused(cause);
    }
}

#[test]
fn what_changes_for_the_editor_or_will_not_run_there_gets_a_warning() {
    let desk = Desk::new();
    desk.write(
        "odd.xml",
        r#"<pnml><net id="N"><place id="p" initialMarking="1"/><transition id="t"/><transition id="idle"/>
        <outputArc source="t" target="p"/><outputArc source="t" target="p"/>
        <inhibitorArc source="p" target="idle"/></net></pnml>"#,
    );
    let run = desk.tapn("convert odd.xml --to tapn --query 'AG p < 2' -k 3");
    for warning in ["are merged at `t`", "`idle` a loop through `Net.always`", "saved as `AG p below 2`"] {
        assert!(run.code == 0 && run.err.contains(warning), "{warning}: {run:#?}");
    }
    assert!(!run.err.contains("changes") && !run.err.contains("UPPAAL"), "{run:#?}");
    let run = desk.tapn("convert net.tapn --to tapn");
    assert!(run.err.contains("query `three`: the editor runs open bounds beside weights"), "{run:#?}");
}

#[test]
fn a_flat_net_comes_with_warnings_about_its_names_and_queries() {
    let desk = Desk::new();
    let run = desk.tapn("convert net.tapn --to flat");
    assert!(run.err.contains("`N.A` to `N__A`") && run.err.contains("queries are left out"), "{run:#?}");
    desk.write("flat.xml", &run.out);
    assert_eq!(desk.tapn("verify flat.xml --query 'EF N__B = 3' --json").field("verdict"), ["satisfied"]);
    let again = desk.tapn("convert flat.xml --to flat");
    assert_eq!((again.out, again.err), (run.out, String::new()));
}

#[test]
fn drawings_show_every_feature_and_keep_names_as_text() {
    let desk = Desk::new();
    desk.write("features.xml", FEATURES);
    let [svg, dot] = ["svg", "dot"].map(|format| desk.tapn(&format!("convert features.xml --to {format}")));
    for text in ["#3", "Inv: ≤ 4", "Age: 2×0, 1.5", "2×(1,3]:1", "5×", "[0,inf)"] {
        svg.assert_says(0, text);
        dot.assert_says(0, text);
    }
    for text in [">&#60;b&#62;&#38;lt;</text>", r">say &#34;\N</text>", r#"r="4" fill="white"/>"#] {
        svg.assert_says(0, text);
    }
    for text in [r#""<b>&amp;lt;\n"#, r#""say \"\\N""#, r"now\n●", "arrowhead=diamond", "arrowhead=odot"] {
        dot.assert_says(0, text);
    }
}

#[test]
fn what_cannot_be_converted_is_refused_and_no_file_changes() {
    let desk = Desk::new();
    desk.tapn("convert net.tapn --to svg -o ./net.tapn").assert_refused("another file");
    assert_eq!(fs::read_to_string(desk.path("net.tapn")).unwrap(), crate::NET);
    desk.write("parallel.xml", &FEATURES.replace(r#"target="now""#, r#"target="t""#));
    desk.tapn("convert parallel.xml --to tapn -o copy.tapn").assert_refused("two arcs in one direction");
    assert!(!desk.path("copy.tapn").exists());
    desk.tapn("convert net.tapn --to svg -o missing/net.svg").assert_refused("cannot write");
}
