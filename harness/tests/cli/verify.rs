use std::fs;
use std::path::Path;

use serde_json::json;
use tapn_engine::{Options, Reduction};

use crate::{Desk, NET};

/// A file of the repository.
fn project_file(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)).unwrap()
}

#[test]
fn the_models_get_their_expected_verdicts_under_every_flag() {
    let desk = Desk::new();
    let reductions: Vec<_> = Reduction::ALL.iter().map(|reduction| reduction.name()).collect();
    let disable = format!("--disable {}", reductions.join(","));
    for row in project_file("models/expected.csv").lines().skip(1) {
        let [model, query, k, verdict] = row.split(',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        desk.write(model, &project_file(&format!("models/{model}")));
        for flags in [
            "",
            "--abstraction max --search bfs",
            "--inclusion off --symmetry off --search dfs",
            "--search random --seed 7 --threads 2 --timeout 600 --max-memory 512",
            &disable,
        ] {
            let run = desk.tapn(&format!("verify {model} --select {query} --json {flags}"));
            run.assert_says(0, &format!(r#""verdict":"{verdict}","k":{k},"#));
            assert_eq!(run.err, "");
        }
    }
}

#[test]
fn active_queries_are_answered_though_one_is_unsupported() {
    let run = Desk::new().tapn("verify net.tapn --json");
    assert_eq!(run.code, 3);
    assert_eq!(run.field("query"), ["live", "three"]);
    assert_eq!(run.field("verdict"), ["unsupported", "satisfied"]);
    let [unsupported, satisfied] = &run.answers()[..] else { panic!("{run:?}") };
    assert!(unsupported["reason"].as_str().unwrap().contains("EG"));
    assert_eq!((&satisfied["k"], &satisfied["max_tokens"]), (&json!(3), &json!(3)));
    for counter in ["discovered", "explored", "stored", "seconds"] {
        assert!(satisfied[counter].is_number(), "{counter}");
    }
    assert!(satisfied["bound_exceeded"].is_boolean());
    assert!(satisfied.get("trace").is_none() && satisfied.get("reason").is_none());
}

#[test]
fn select_counts_inactive_queries_too_and_takes_names() {
    let desk = Desk::new();
    assert_eq!(desk.tapn("verify net.tapn --json --select 1").field("query"), ["off"]);
    assert_eq!(desk.tapn("verify net.tapn --json --select three").field("query"), ["three"]);
    for missing in ["0", "4", "four"] {
        desk.tapn(&format!("verify net.tapn --select {missing}")).assert_refused("3  three");
    }
}

#[test]
fn a_given_query_replaces_the_saved_ones_and_k_grows_as_needed() {
    let desk = Desk::new();
    desk.write("many.q", "AG B < 9\n");
    for line in ["verify net.tapn many.q --json", "verify net.tapn --query 'AG B < 9' --json"] {
        let run = desk.tapn(line);
        assert_eq!((run.code, run.field("verdict")), (0, vec![json!("not-satisfied")]));
    }
}

#[test]
fn an_inconclusive_verdict_comes_with_advice_that_fits_the_settings() {
    let desk = Desk::new();
    let run = desk.tapn("verify net.tapn --select three -k 2");
    run.assert_says(3, "inconclusive");
    run.assert_says(3, "try a larger -k, or --inclusion off");

    let run = desk.tapn("verify net.tapn --select three -k 2 --inclusion off --json");
    run.assert_says(
        3,
        r#"try a larger -k, as no witness lies within k; -k any asks about any number of tokens","limit":"k","k":2,"bound_exceeded":true"#,
    );
}

#[test]
fn limits_end_a_search_that_would_not_end() {
    let desk = Desk::new();
    let endless = "verify net.tapn --query 'EF B = 900000000' -k 1000000000 --json";
    desk.tapn(&format!("{endless} --timeout 0.01")).assert_says(3, r#"--timeout","limit":"time""#);
    desk.tapn(&format!("{endless} --max-memory 1")).assert_says(3, r#"--max-memory","limit":"memory""#);
}

#[test]
fn a_witness_at_the_start_has_an_empty_trace() {
    let desk = Desk::new();
    desk.tapn("verify net.tapn --select off --trace --json").assert_says(0, r#""trace":[]"#);
    desk.tapn("verify net.tapn --select off --trace").assert_says(0, "the initial marking is the witness");
}

#[test]
fn bad_input_is_refused_with_its_place_and_cause() {
    let desk = Desk::new();
    desk.write("bad.tapn", &NET.replace("[1,1]", "[1,x]"));
    desk.write("bare.tapn", &NET.replace("<query ", "<labels "));
    desk.write("bad.q", "EF B = 1 and\n  Nowhere = 2");
    for (line, cause) in [
        ("missing.tapn", "error: missing.tapn: cannot read it"),
        ("bad.tapn", "error: bad.tapn:11:"),
        ("bare.tapn", "bare.tapn: it holds no query"),
        ("net.tapn bad.q", "error: bad.q:2:3: "),
        ("net.tapn --query 'EF Nowhere = 1'", "Nowhere"),
        ("net.tapn bad.q --query 'EF true'", "cannot be used with"),
        ("net.tapn --inclusion B,Nowhere", "error: --inclusion: "),
        ("net.tapn --select three -k 0", "query `three`: k is 0"),
        ("net.tapn -k many", "give `auto`, `any` or a number"),
        ("net.tapn --timeout nan", "positive number of seconds"),
        ("net.tapn --disable everything", Reduction::ALL[0].name()),
    ] {
        desk.tapn(&format!("verify {line}")).assert_refused(cause);
    }
}

#[test]
fn a_bad_saved_query_is_an_error_but_the_others_are_answered() {
    let desk = Desk::new();
    desk.write("bad.tapn", &NET.replace("AG EF N.A", "EF N.Nowhere"));
    let run = desk.tapn("verify bad.tapn --json");
    assert_eq!((run.code, run.field("query")), (2, vec![json!("three")]));
    assert!(run.err.contains("bad.tapn:17:") && run.err.contains("Nowhere"), "{}", run.err);
}

#[test]
fn an_automatic_k_says_that_it_reached_its_limit() {
    let desk = Desk::new();
    desk.write("source.xml", crate::bound::SOURCE);
    let line = "verify source.xml --query 'EF p = 900000'";
    desk.tapn(line).assert_says(3, "k = 65536, where the automatic k reached its limit");
    assert!(!desk.tapn(&format!("{line} -k 9")).out.contains("automatic"));
}

#[test]
fn set_changes_a_constant_for_every_command() {
    let desk = Desk::new();
    let net = NET.replace("<net ", r#"<constant name="soonest" value="2"/><net "#);
    desk.write("net.tapn", &net.replace("[2,3]", "[soonest,3]"));
    let verify = "verify net.tapn --query 'EF Never = 1' -k 1 --trace --json";
    desk.tapn(verify).assert_says(3, "inconclusive");
    desk.write("run.json", &desk.tapn(&format!("{verify} --set soonest=3 --set soonest=1")).out);
    desk.tapn("replay net.tapn run.json --set soonest=1").assert_says(0, "ending in a witness");
    desk.tapn("replay net.tapn run.json --set soonest=2").assert_says(1, "invalid");
    desk.tapn("bound net.tapn -k 1 --set soonest=1").assert_says(3, "1  N.Never");
    desk.tapn("convert net.tapn --to flat --set soonest=1").assert_says(0, "[1,3]");
    for (value, cause) in [
        ("sonest=1", "did you mean `soonest`?"),
        ("x=1", "the model has `soonest`"),
        ("soonest", "a name and a value"),
        ("soonest=-1", "from 0 to 1000000000"),
        ("soonest=4", "is empty"),
    ] {
        desk.tapn(&format!("bound net.tapn --set {value}")).assert_refused(cause);
    }
}

#[test]
fn misspelt_places_and_queries_get_a_suggestion() {
    let desk = Desk::new();
    desk.tapn("verify net.tapn --query 'EF Nevre = 1'").assert_refused("did you mean `N.Never`?");
    desk.tapn("verify net.tapn --inclusion never").assert_refused("did you mean `N.Never`?");
    desk.tapn("verify net.tapn --select Trhee").assert_refused("did you mean `three`?");
    desk.tapn("verify net.tapn --select seven").assert_refused("no query `seven`; --select");
}

#[test]
fn expect_sets_the_exit_code() {
    let desk = Desk::new();
    for (flags, code) in [
        ("--select three --expect satisfied", 0),
        ("--select three --expect not-satisfied", 1),
        ("--select three -k 2 --expect satisfied", 1),
        ("--select three -k 2 --expect inconclusive", 0),
        ("--expect satisfied", 1),
        ("--expect unsupported,satisfied", 0),
        ("--expect satisfied,unsupported", 1),
        ("--select three --expect satisfied,satisfied", 2),
    ] {
        let run = desk.tapn(&format!("verify net.tapn {flags}"));
        assert_eq!((run.code, run.err.contains("unexpected: net.tapn: query")), (code, code == 1), "{run:?}");
    }
}

#[test]
fn a_timeline_is_drawn_for_one_query_with_a_witness() {
    let desk = Desk::new();
    desk.tapn("verify net.tapn --timeline run.svg").assert_refused("--select");
    desk.tapn("verify net.tapn net.tapn --select 1 --timeline run.svg").assert_refused("one model");
    desk.tapn("verify net.tapn --select 1 --timeline net.tapn").assert_refused("another file");
    let run = desk.tapn("verify net.tapn --select three -k 2 --timeline run.svg");
    assert!(run.err.contains("no witness") && !desk.path("run.svg").exists(), "{run:?}");
    desk.tapn("verify net.tapn --select three --timeline run.svg").assert_says(0, "fire N.go");
    let picture = fs::read_to_string(desk.path("run.svg")).unwrap();
    assert_eq!((picture.matches(">N.go<").count(), picture.matches(">N.grow<").count()), (1, 2));
}

#[test]
fn completions_know_the_flags_of_subcommands() {
    for shell in ["bash", "zsh", "fish"] {
        Desk::new().tapn(&format!("completions {shell}")).assert_says(0, "timeline");
    }
}

#[test]
fn the_help_states_the_defaults_of_the_library() {
    let options = Options::default();
    let help = Desk::new().tapn("verify --help");
    let order = format!("{:?}", options.order).to_lowercase();
    help.assert_says(0, &format!("[default: {order}]"));
    help.assert_says(0, "[default: half of the memory]");
}

#[test]
fn any_k_answers_for_the_net_itself_and_an_answer_at_k_points_to_it() {
    let desk = Desk::new();
    let ask = |flags: &str| desk.tapn(&format!("verify net.tapn --query 'AG N.Never = 0' {flags}"));
    ask("-k any").assert_says(0, "satisfied, for any number of tokens\n  proved by the method `");
    let json = ask("-k any --only hulls --json");
    assert_eq!([json.field("proof"), json.field("any_k")], [[serde_json::json!("hulls")], [true.into()]]);
    ask("-k 3").assert_says(3, "-k any");
    ask("-k 1000000").assert_says(3, "there is no witness at any k; -k any gives the verdict");
    desk.tapn("convert net.tapn --to tapn --query 'AG N.Never = 0' -k any").assert_refused("needs a k");
}

#[test]
fn a_name_that_starts_like_its_formula_does_not_hide_it() {
    let desk = Desk::new();
    desk.write("named.tapn", &desk.read("net.tapn").replace("three", "EFFORT"));
    desk.tapn("verify named.tapn --select 3").assert_says(0, "EFFORT [EF N.B = 3]");
}

#[cfg(unix)]
#[test]
fn a_piped_model_serves_every_value_of_a_range() {
    let line =
        format!("cat bakery.tapn | '{}' verify /dev/stdin --set round=2..3", env!("CARGO_BIN_EXE_tapn"));
    let desk = Desk::new();
    desk.write("bakery.tapn", &project_file("models/bakery.tapn"));
    let run = crate::Run::of(std::process::Command::new("sh").args(["-c", &line]).current_dir(desk.path("")));
    assert!(run.code == 0 && run.err.is_empty(), "{run:?}");
}
