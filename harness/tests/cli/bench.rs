use std::collections::HashMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::{Desk, Run};

pub(crate) type Row = HashMap<String, String>;

/// The token reaches `B` if `N` is at most 2.
const SCALED: &str = r#"<pnml>
<constant name="N" value="1"/>
<net id="M" active="true" type="P/T net">
<place id="A" name="A" initialMarking="1" invariant="&lt;= 2"/>
<place id="B" name="B" initialMarking="0" invariant="&lt; inf"/>
<transition id="go" name="go"/>
<arc id="1" source="A" target="go" type="timed" inscription="[N,inf)"/>
<arc id="2" source="go" target="B" type="normal" inscription="1"/>
</net>
<query name="in time" capacity="0" query="EF M.B = 1"/>
</pnml>"#;

/// To an engine's script, the process of `tapn bench`: the parent of its launcher.
pub(crate) const BENCH: &str = "$(cut -d' ' -f4 /proc/$PPID/stat || ps -o ppid= -p $PPID)";

pub(crate) const LINK: &str = r#"version = 1
repetitions = 2
engines = [{ setting = "paper" }, { setting = "default" }]
[[benchmark]]
family = "lossy-link"
sizes = { from = 2, to = 4 }
"#;

impl Desk {
    pub(crate) fn rows(&self, out: &str) -> Vec<Row> {
        let mut reader = csv::Reader::from_path(self.path(out).join("results.csv")).unwrap();
        reader.deserialize().map(Result::unwrap).collect()
    }

    /// Some columns of each row in `out`, joined by blanks.
    pub(crate) fn cells(&self, out: &str, columns: &[&str]) -> Vec<String> {
        let cells = |row: &Row| Vec::from_iter(columns.iter().map(|&column| &*row[column])).join(" ");
        self.rows(out).iter().map(cells).collect()
    }

    /// Describes the engine `other` in `other.toml`: a script that gets k as `$1`, and prints `yes` or `no`.
    pub(crate) fn other(&self, lacks: &str, script: &str) {
        self.write("other.sh", &format!("#!/bin/sh\n[ \"$1\" = --version ] && exit\n{script}\n"));
        fs::set_permissions(self.path("other.sh"), fs::Permissions::from_mode(0o755)).unwrap();
        let description = format!(
            "version = 1\nname = 'other'\nprogram = './other.sh'\narguments = ['{{k}}', '{{model}}', '{{query}}']\n\
             lacks = [{lacks}]\n[output]\nsatisfied = 'yes'\nnot-satisfied = 'no'\n"
        );
        self.write("other.toml", &description);
    }

    /// Runs `other` alone, twice on each of four instances that are satisfied and whose k are 1 to 4.
    fn bench_other(&self, keys: &str) -> Run {
        self.write("scaled.tapn", SCALED);
        let suite = format!(
            "version = 1\nrepetitions = 2\nengines = [{{ engine = 'other' }}]\n[[benchmark]]\nmodel = 'scaled.tapn'\n\
             constant = 'N'\nsizes = [9, 8, 7, 6]\nk = [1, 2, 3, 4]\nexpected = 'satisfied'\n{keys}"
        );
        self.write("suite.toml", &suite);
        self.tapn("bench suite.toml --against command=other.toml --out out")
    }
}

#[test]
fn engines_take_turns_and_every_run_is_measured() {
    let desk = Desk::new();
    desk.write("suite.toml", LINK);
    desk.tapn("bench suite.toml --out out").assert_says(0, "12 rows in out/results.csv");
    let order = desk.cells("out", &["size", "repetition", "setting"]);
    assert_eq!(order[..5], ["2 1 paper", "2 1 default", "2 2 paper", "2 2 default", "3 1 paper"]);
    for row in desk.rows("out") {
        assert_eq!((&*row["stop"], &row["verdict"]), ("finished", &row["expected"]));
        for column in ["wall_seconds", "peak_bytes", "stored"] {
            assert!(row[column].parse::<f64>().unwrap() > 0.0, "{column}");
        }
        assert!(row["engine_version"].contains("(build ") && row["model_sha256"].len() == 64);
    }
}

#[test]
fn a_file_is_scaled_by_its_constant_and_a_wrong_verdict_is_a_finding() {
    let desk = Desk::new();
    fs::create_dir(desk.path("sub")).unwrap();
    desk.write("sub/scaled.tapn", SCALED);
    let suite =
        "version = 1\n[[benchmark]]\nmodel = 'scaled.tapn'\nconstant = 'N'\nsizes = [2, 3]\nexpected =";
    desk.write("sub/suite.toml", &format!("{suite} ['satisfied', 'not-satisfied']"));
    desk.tapn("bench sub/suite.toml --out right").assert_says(0, "6 rows");
    desk.write("sub/suite.toml", &format!("{suite} 'satisfied'"));
    desk.tapn("bench sub/suite.toml --out wrong").assert_says(1, "scaled 3, tapn default: WRONG verdict");
    assert_eq!(desk.rows("wrong").len(), 4);

    desk.tapn("compare right right/results.csv").assert_says(0, "0 worse, 0 better, 2 within the noise");
    desk.tapn("compare right wrong").assert_says(1, "REGRESSION      scaled 3, tapn default");
}

#[test]
fn without_an_expected_verdict_engines_must_agree() {
    let desk = Desk::new();
    desk.write("scaled.tapn", SCALED);
    desk.write("suite.toml", "version = 1\n[[benchmark]]\nmodel = 'scaled.tapn'");
    for (answer, code, text) in [("yes", 0, "6 rows"), ("no", 1, "scaled, other default: DISPUTED")] {
        desk.other("", &format!("echo {answer}"));
        desk.tapn("bench suite.toml --against command=other.toml --fresh").assert_says(code, text);
    }
}

#[test]
fn ablations_run_at_the_chosen_sizes() {
    let desk = Desk::new();
    desk.write("suite.toml", &format!("{LINK}ablate = [3]\nrepetitions = 1"));
    desk.tapn("bench suite.toml --out out").assert_says(0, "rows");
    let mut cells = desk.cells("out", &["size", "setting", "flags"]);
    cells.retain(|cell| cell.contains("no-index"));
    assert_eq!(cells, ["3 no-index '--disable index"]);
}

#[test]
fn a_time_out_skips_what_is_harder_and_a_crash_does_not() {
    let desk = Desk::new();
    desk.other("", "case $1 in 1) kill -SEGV $$;; 2) echo yes;; *) sleep 600;; esac");
    desk.bench_other("time-limit = 2").assert_says(1, "scaled 9, other default: FAILED");
    let stops = desk.cells("out", &["size", "stop"]);
    assert_eq!(stops, ["9 failed", "8 finished", "8 finished", "7 timeout", "6 skipped"]);
}

#[test]
fn unsupported_nets_and_slow_runs_get_one_row() {
    let desk = Desk::new();
    desk.other("'invariants'", "exit 9");
    desk.bench_other("").assert_says(0, "4 rows");
    assert_eq!(desk.cells("out", &["stop", "wall_seconds"]), ["unsupported "; 4]);

    let desk = Desk::new();
    desk.other("", "sleep 0.02; echo yes");
    desk.bench_other("repeat-below = 0.01").assert_says(0, "4 rows");
}

#[test]
fn ctrl_c_keeps_the_finished_rows_and_the_same_command_goes_on() {
    let desk = Desk::new();
    desk.other(
        "",
        &format!("[ $1 = 3 ] && mkdir once 2>/dev/null && kill -INT {BENCH} && sleep 600; echo yes"),
    );
    desk.bench_other("").assert_says(130, "4 rows");
    let before = desk.rows("out");
    desk.bench_other("").assert_says(0, "8 rows");
    assert_eq!(desk.rows("out")[..4], before);
}

#[test]
fn a_file_that_was_cut_short_is_completed() {
    let desk = Desk::new();
    desk.write("suite.toml", LINK);
    desk.tapn("bench suite.toml --out out").assert_says(0, "12 rows");
    let (path, keys) = (desk.path("out/results.csv"), ["size", "setting", "repetition", "description"]);
    let (whole, due) = (fs::read_to_string(&path).unwrap(), desk.cells("out", &keys));
    for length in [20, whole.find('\n').unwrap() + 9, whole.len() / 2, whole.len() - 5, whole.len()] {
        fs::write(&path, &whole[..length]).unwrap();
        desk.tapn("bench suite.toml --out out").assert_says(0, "12 rows");
        assert_eq!(desk.cells("out", &keys), due);
        let kept = &whole[..whole[..length].rfind('\n').unwrap_or(0)];
        assert!(fs::read_to_string(&path).unwrap().starts_with(kept));
    }
}

#[test]
fn rows_from_other_conditions_are_neither_resumed_nor_lost() {
    let desk = Desk::new();
    desk.other("", "echo yes");
    desk.bench_other("").assert_says(0, "8 rows");
    let before = fs::read(desk.path("out/results.csv")).unwrap();
    desk.bench_other("time-limit = 5").assert_refused("time limit `60`, and now has `5`");
    desk.other("", "echo yes # another build");
    desk.bench_other("").assert_refused("was run with engine");
    desk.tapn("bench suite.toml --against command=other.toml --out out --fresh").assert_says(0, "8 rows");
    assert_eq!(fs::read(desk.path("out/results.csv.old")).unwrap(), before);
    desk.tapn("bench suite.toml --against command=other.toml --out out --fresh").assert_says(0, "8 rows");
    assert_eq!(fs::read(desk.path("out/results.csv.old.1")).unwrap(), before);
}

#[test]
fn models_may_share_a_name_and_their_warnings_are_passed_on() {
    let desk = Desk::new();
    for folder in ["a", "b"] {
        fs::create_dir(desk.path(folder)).unwrap();
        desk.write(&format!("{folder}/net.tapn"), crate::NET);
    }
    desk.write("b/net.q", "EF A = 1 or B = 1 and A = 0");
    desk.write("b/SOURCES.csv", "file\nnet.tapn\n");
    let run = desk.tapn("bench a/net.tapn b/net.tapn");
    assert!(run.code == 0 && desk.read("tapn-results/models.md").contains("b/net.tapn:3"), "{run:?}");
    assert!(run.err.contains("net.tapn:q") && run.err.contains("SOURCES.csv: it is not used"), "{run:?}");
    assert!(desk.tapn("bench a").err.contains("some are of other nets"));
}

#[test]
fn the_suites_of_the_project_are_sound() {
    let desk = Desk::new();
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../models/suite.toml");
    desk.tapn(&format!("bench '{example}'")).assert_says(0, "rows");
    desk.tapn("bench full --out full --timeout 0.000001").assert_says(0, "rows");
    let mut cells = desk.cells("full", &["family", "size"]);
    cells.dedup();
    assert_eq!(cells[..2], ["pms 80", "pms 52"]);
}

#[test]
fn a_bad_suite_is_refused_with_its_cause() {
    let desk = Desk::new();
    desk.write("scaled.tapn", SCALED);
    let family = "family = \"lossy-link\"";
    for (from, to, cause) in [
        ("version = 1", "version = 2", "version 2 of the format"),
        ("repetitions", "repetition", "unknown field `repetition`"),
        ("repetitions = 2", "time-limit = -1", "positive number of seconds"),
        ("lossy-link", "lossy", "suite.toml:4: there is no family `lossy`"),
        ("to = 4", "to = 4000000000", "between 1 and 1000 sizes"),
        ("to = 4", "to = 4, stp = 2", "give sizes as a list"),
        ("{ from = 2, to = 4 }", "[2, 4, 3]", "from easy to hard"),
        ("\"paper\"", "\"papr\"", "tapn has no mode `papr`"),
        ("\"paper\"", "\"default\"", "the setting `default` twice"),
        ("setting", "engine", "nothing to run"),
        (family, "family = 'lossy-link'\nquery = 'EF true'", "`query` goes with a `model`"),
        (family, "family = 'lossy-link'\nablate = [9]", "9 is not among the sizes"),
        (family, "model = 'scaled.tapn'\nconstant = 'X'\nexpected = 'satisfied'", "with X = 2: scaled.tapn"),
        (family, "model = 'scaled.tapn'\nconstant = 'N'\nexpected = 'satisfied'\nselect = 2", "1  in time"),
        (family, "model = 'scaled.tapn'\nconstant = 'N'\nexpected = 'satisfied'\nk = [1]", "1 values for 3"),
    ] {
        desk.write("suite.toml", &LINK.replace(from, to));
        desk.tapn("bench suite.toml").assert_refused(cause);
    }
    desk.tapn("bench absent.toml").assert_refused("absent.toml: cannot read it");
    desk.tapn("bench --against verifytapn=./absent").assert_refused("./absent: cannot run it");
    assert!(!desk.path("tapn-results").exists());
}

/// A folder with saved queries, query files beside a flat net, and what cannot be timed.
fn folder() -> Desk {
    let desk = Desk::new();
    fs::create_dir_all(desk.path("nets/flat")).unwrap();
    desk.write("nets/grow.tapn", &desk.read("net.tapn").replace("EF N.B = 3", "EF N.B = 30"));
    desk.write("nets/scaled.tapn", SCALED);
    desk.write("nets/broken.tapn", "<pnml><net>");
    desk.write(
        "nets/SOURCES.csv",
        "file,repository,commit,path\nscaled.tapn,some/where,abc123,nets/s.tapn\n",
    );
    desk.tapn("convert nets/scaled.tapn --to flat -o nets/flat/a.xml").assert_says(0, "");
    for (name, query) in [("a.q", "EF M__B = 1"), ("a-safe.q", "AG M__A <= 1"), ("b.q", "EF true")] {
        desk.write(&format!("nets/flat/{name}"), query);
    }
    desk
}

#[test]
fn a_folder_runs_to_a_report_with_a_row_for_each_query() {
    let desk = folder();
    let run = desk.tapn("bench nets --out out");
    run.assert_says(0, "Wrote out/index.html");
    assert!(
        run.err.contains("grow.tapn:2: left out: ") && run.err.contains("broken.tapn: left out: "),
        "{run:?}"
    );
    let mut cells = desk.cells("out", &["family", "verdict"]);
    assert_eq!(cells.iter().filter(|cell| *cell == "grow.tapn:3 inconclusive").count(), 3);
    cells.dedup();
    let due = "broken.tapn ; flat/a.xml:safe satisfied; flat/a.xml:q satisfied; flat/b.q ; grow.tapn:2 ; grow.tapn:3 inconclusive; scaled.tapn:1 satisfied";
    assert_eq!(cells.join("; "), due);
    let report = desk.read("out/report.md");
    for part in [
        "†",
        "Command: tapn bench nets",
        "EF M.B = 1. From some/where at abc123, nets/s.tapn.",
        "## Left out",
    ] {
        assert!(report.contains(part), "{part}: {report}");
    }
    desk.tapn("bench nets --out out").assert_says(0, "15 rows");
    desk.tapn("report out --out again").assert_says(0, "scaled.tapn:1");
    desk.tapn("bench nets/scaled.tapn nets/flat/a.xml --out two").assert_says(0, "9 rows");
    desk.tapn("bench out --out none").assert_refused("there is no model in out");
}

#[test]
fn a_suite_takes_globs_and_may_expect_a_search_to_pass_k() {
    let desk = folder();
    let suite =
        "version = 1\n[[benchmark]]\nmodel = 'nets/g*.tapn'\nselect = 'three'\nexpected = 'inconclusive'\n";
    desk.write("suite.toml", suite);
    desk.tapn("bench suite.toml --out out").assert_says(0, "3 rows");
    desk.write("suite.toml", &format!("{suite}k = 40"));
    desk.tapn("bench suite.toml --out wrong")
        .assert_says(1, "grow.tapn:3, tapn default: WRONG verdict `satisfied`");
}
