//! What users stored with a release opens whole in every later one.
//!
//! `tests/stored/5aca3fb` holds what that release wrote, and the suite and the description that it was
//! given. Those files never change: a failure here needs a reader that is mended, or a migration.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tapn_engine::Decimal;
use tapn_engine::format::{Model, query_text, read_model};
use tapn_engine::net::{Endpoint, Interval, Net};
use tapn_harness::campaign::Finding;
use tapn_harness::generate::Features;

use crate::Desk;
use crate::bench::Row;

const FINDING: &str = "diff-shards/shard-2-of-2/seed-4-case-8-crash-other-plain";

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy(&from, &to) } else { _ = fs::copy(from, to).unwrap() }
    }
}

/// A desk with a copy of the release's files.
fn released() -> Desk {
    let desk = Desk::new();
    copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/5aca3fb"), &desk.path(""));
    desk
}

fn text(desk: &Desk, name: &str) -> String {
    fs::read_to_string(desk.path(name)).unwrap()
}

fn json(desk: &Desk, name: &str) -> Value {
    serde_json::from_str(&text(desk, name)).unwrap()
}

fn model(desk: &Desk, name: &str) -> Model {
    let model = read_model(text(desk, name).as_bytes()).unwrap();
    assert!(model.warnings.is_empty(), "{name}: {:?}", model.warnings);
    model
}

/// The cells of each line of a Markdown table, joined by blanks.
fn table(markdown: &str) -> Vec<String> {
    let cells = |line: &str| Vec::from_iter(line.replace('|', " ").split_whitespace()).join(" ");
    markdown.lines().filter(|line| line.starts_with('|') && !line.contains("--:")).map(cells).collect()
}

/// The net of `nets/ferry.*`, with `prefix` before each name.
fn ferry(prefix: &str) -> Net {
    let (mut net, name) = (Net::builder(), |name: &str| format!("{prefix}{name}"));
    let quay = net.place(name("Quay")).tokens(3).ages([Decimal::new(15, 1), Decimal::from(2)]).id();
    let deck = net.place(name("Deck")).invariant(Endpoint::open(6)).id();
    let (shore, gone) = (net.place(name("Shore")).id(), net.place(name("Gone")).id());
    let boarding = Interval { lower: Endpoint::closed(2), upper: Some(Endpoint::open(4)) };
    let landing = Interval { lower: Endpoint::open(4), upper: Some(Endpoint::closed(5)) };
    net.transition(name("board")).transport(quay, boarding, 2, deck);
    net.transition(name("land")).input(deck, landing, 2).output(shore, 2);
    net.transition(name("leave"))
        .urgent(true)
        .input(shore, Interval::ANY, 1)
        .output(gone, 1)
        .inhibitor(quay, 2);
    net.build().unwrap()
}

#[test]
fn written_nets_keep_their_weights_urgency_ages_and_queries() {
    let desk = released();
    assert_eq!(model(&desk, "nets/ferry.xml").net, ferry("Ferry__"));
    let Model { net, queries, .. } = model(&desk, "nets/ferry.tapn");
    assert_eq!(net, ferry("Ferry."));
    let queries = queries.into_iter().map(|saved| {
        format!("{}, k = {}: {}", saved.name, saved.k.unwrap(), query_text(&net, &saved.query.unwrap()))
    });
    assert_eq!(
        Vec::from_iter(queries),
        [
            "two cross, k = 3: EF Ferry.Gone = 2",
            "in pairs, k = 4: AG Ferry.Deck != 1",
            "all cross, k = 3: EF Ferry.Quay = 0"
        ]
    );
}

#[test]
fn written_nets_get_their_stored_answers() {
    let desk = released();
    for name in ["ferry", "cold-chain"] {
        let answers = desk.tapn(&format!("verify nets/{name}.tapn --json")).answers();
        let stored = text(&desk, &format!("nets/{name}.jsonl"));
        assert_eq!((answers.len(), stored.lines().count()), (3, 3));
        for (answer, line) in answers.iter().zip(stored.lines()) {
            let stored: Value = serde_json::from_str(line).unwrap();
            for field in ["query", "formula", "verdict", "k", "bound_exceeded", "model"] {
                assert_eq!(answer[field], stored[field], "{line}");
            }
        }
    }
}

#[test]
fn traces_replay_to_their_witnesses() {
    let desk = released();
    desk.tapn("replay nets/ferry.tapn nets/ferry.jsonl")
        .assert_says(0, "two cross: valid: 6 steps with at most 3 tokens, ending in a witness");
    desk.tapn("replay nets/cold-chain.tapn nets/cold-chain.jsonl")
        .assert_says(0, "all delivered: valid: 13 steps with at most 6 tokens, ending in a witness");
}

#[test]
fn a_generated_suite_keeps_its_features_verdicts_and_maxima() {
    let desk = released();
    let mut table = csv::Reader::from_path(desk.path("generated/expected.csv")).unwrap();
    let rows: Vec<Row> = table.deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 4);
    for row in rows {
        let [net, query] = ["model", "query"].map(|column| format!("generated/{}", row[column]));
        let k = &row["k"];
        let run = desk.tapn(&format!("verify {net} {query} -k {k} --json"));
        assert_eq!(run.field("verdict"), [&*row["verdict"]], "{row:?}");
        let bound = desk.tapn(&format!("bound {net} -k {k} --json")).field("bound");
        assert_eq!(bound[0].to_string(), row["max_tokens"], "{row:?}");

        let model = model(&desk, &net);
        let query = model.read_queries(text(&desk, &query).as_bytes()).unwrap().remove(0).query.unwrap();
        let features = Features::of(&tapn_harness::Case::new(model.net, query, k.parse().unwrap()));
        assert_eq!(Vec::from_iter(features.iter().map(|feature| feature.name())).join(" "), row["features"]);
    }
}

#[test]
fn results_and_the_campaign_beside_them_make_their_tables() {
    let desk = released();
    let run = desk.tapn("report results/results.csv");
    assert_eq!(
        (run.code, table(&run.out).join("; ").as_str()),
        (
            0,
            "credits k holds tapn default tapn deep; 2 4 yes 0.018 0.010; 4 6 yes 0.019 0.036; \
             model k holds tapn default tapn deep; crossing 3 no 0.002 0.002; cold-chain 7 yes 0.004 0.002"
        )
    );
    let campaign = text(&desk, "results/campaign.md");
    for part in ["(cases: 25, seed: 7)", "explorer: 25.", "exact arithmetic: 23."] {
        assert!(campaign.contains(part), "{campaign}");
    }
    let engines = table(&campaign);
    assert!(engines.len() == 26 && engines.contains(&"--search dfs 24 0 1".to_owned()), "{campaign}");
    desk.tapn("compare results results").assert_says(0, "8 within the noise, 0 not comparable");
}

#[test]
fn results_keep_each_way_for_a_run_to_end() {
    let run = released().tapn("report mishaps/results.csv");
    assert_eq!(
        (run.code, table(&run.out).join("; ").as_str()),
        (
            1,
            "credits k holds other plain; 2 4 yes 0.006; 3 5 yes WRONG; 4 6 yes FAILED; 5 7 yes >1; 6 8 yes skipped; \
 model k holds other plain; ferry 3 – n/a"
        )
    );
}

/// The hash is among the columns because `compare` matches no runs that differ in it.
#[test]
fn a_suite_makes_the_same_runs_on_the_same_nets() {
    let desk = released();
    desk.tapn("bench suite.toml --out again").assert_says(0, "12 rows");
    let columns = "family parameter size description model_sha256 k engine setting flags repetition \
                   time_limit_seconds memory_limit_mb stop verdict expected";
    let columns = Vec::from_iter(columns.split_whitespace());
    // A proof can answer without an exhaustive search, so that sentence of the release is untrue.
    let reworded =
        desk.read("results/results.csv").replace("every search is exhaustive", "the query has no witness");
    desk.write("results/results.csv", &reworded);
    assert_eq!(desk.cells("again", &columns), desk.cells("results", &columns));
}

#[test]
fn the_shards_of_a_benchmark_merge_with_every_cell() {
    let desk = released();
    desk.tapn("merge bench-shards").assert_says(0, "12 rows");
    let merged = desk.rows("bench-shards");
    let stored = [1, 2].map(|shard| desk.rows(&format!("bench-shards/shard-{shard}-of-2"))).concat();
    assert_eq!(stored.len(), 12);
    for row in stored {
        let keeps = |merged: &Row| row.iter().all(|(column, cell)| merged.get(column) == Some(cell));
        assert!(merged.iter().any(keeps), "{row:?}");
    }
}

/// Asserts that each count in `one` and `other` adds up to the one in the same place of `sum`.
fn assert_adds_up(one: &Value, other: &Value, sum: &Value) {
    let keys = [one, other].into_iter().filter_map(Value::as_object).flat_map(|fields| fields.keys());
    for key in keys.filter(|key| !["version", "seed", "first"].contains(&key.as_str())) {
        match [&one[key], &other[key]].map(Value::as_u64) {
            [None, None] => assert_adds_up(&one[key], &other[key], &sum[key]),
            counts => assert_eq!(sum[key], counts.into_iter().flatten().sum::<u64>(), "{key}"),
        }
    }
}

#[test]
fn the_shards_of_a_campaign_merge_with_every_count_and_their_finding() {
    let desk = released();
    desk.tapn("merge diff-shards").assert_says(1, "Failed: faults in 1 of 12 cases");
    let [one, other, sum] = ["shard-1-of-2/", "shard-2-of-2/", ""]
        .map(|shard| json(&desk, &format!("diff-shards/{shard}campaign.json")));
    assert_adds_up(&one, &other, &sum);
    for engine in 0..2 {
        assert_eq!(sum["engines"][engine]["name"], one["engines"][engine]["name"]);
        assert_adds_up(&one["engines"][engine], &other["engines"][engine], &sum["engines"][engine]);
    }
    assert_eq!((&sum["seed"], &sum["first"], &sum["traces_replayed"]), (&json!(4), &json!(0), &json!(6)));
    assert_eq!(sum["findings"][0]["name"], FINDING);
    for field in ["seed", "index", "shrunk", "cases", "faults"] {
        assert_eq!(sum["findings"][0][field], other["findings"][0][field]);
    }
}

#[test]
fn a_finding_keeps_its_case_and_its_command_shows_the_fault_until_it_is_fixed() {
    let desk = released();
    let (case, blamed) = Finding::load(&desk.path(FINDING)).unwrap();
    let mut net = Net::builder();
    let place = net.place("p0").id();
    net.transition("t0").transport(place, Interval::ANY, 2, place);
    assert_eq!(case.net, net.build().unwrap());
    assert_eq!((&*query_text(&case.net, &case.query), case.k, &*blamed), ("EF p0 = 0", 0, "other plain"));

    let record = json(&desk, &format!("{FINDING}/finding.json"));
    let line = record["reproduce"].as_str().unwrap().strip_prefix("tapn ").unwrap();
    let description = text(&desk, "other.toml");
    for (script, code, due) in [
        (r#"[ "$1 $2" = "0 --plain" ] && kill -KILL $$"#, 1, "crash: other plain"),
        // A script cannot follow the variants of the case.
        (r#"grep -qx 'EF p0 = 0' "$4" && echo yes || echo tired"#, 0, "the fault is gone"),
    ] {
        desk.other("", script);
        desk.write("other.toml", &description);
        desk.tapn(line).assert_says(code, due);
    }
}
