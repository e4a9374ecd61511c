//! Other programs as engines: scripted stand-ins, and ignored tests of the real ones.

use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use tapn_engine::format::read_model;
use tapn_harness::Case;
use tapn_harness::check::{Agreement, FaultKind, check};
use tapn_harness::engines::external::Program;
use tapn_harness::engines::{Abilities, Answer, Engine, Failure};
use tapn_harness::process::{Limits, Runner};
use tempfile::TempDir;

const TAPN: &str = env!("CARGO_BIN_EXE_tapn");
/// `go` turns the token of `A` into two, between the ages 1 and 2.
const NET: &str = r#"<pnml><net id="N" type="P/T net">
<place id="A" name="A" initialMarking="1" invariant="&lt; inf"/>
<place id="B" name="B" initialMarking="0" invariant="&lt; inf"/>
<place id="C" name="C" initialMarking="0" invariant="&lt; inf"/>
<transition id="go" name="go"/>
<inputArc inscription="[1,2]" source="A" target="go"/>
<outputArc inscription="1" source="go" target="B"/>
<outputArc inscription="1" source="go" target="C"/>
</net></pnml>"#;
const DESCRIPTION: &str = r#"version = 1
name = "mine"
program = "./stand-in"
arguments = ["--k={k}", "{mode}", "{model}", "{query}"]
lacks = ["deadlock"]
[output]
satisfied = '^yes$'
not-satisfied = '^no$'
gave-up = '^tired$'
stored = '(\d+) states'
[[mode]]
name = "fast"
arguments = ["-f", "-g"]
"#;

fn case(query: &str, k: u32) -> Case {
    let model = read_model(NET.as_bytes()).unwrap();
    let query = model.parse_query(query).unwrap().query.unwrap();
    Case::new(model.net, query, k)
}

fn limits() -> Limits {
    Limits::new(Duration::from_secs(60), 1024)
}

/// A shell script that passes for a program of some kind.
struct StandIn {
    folder: TempDir,
    program: Program,
}

/// An engine that keeps to one case, as a script with a fixed answer cannot follow the variants.
struct OneCase(Box<dyn Engine>, Case);

impl Engine for OneCase {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn abilities(&self) -> Abilities {
        self.0.abilities()
    }

    fn answer(&self, case: &Case) -> Result<Answer, Failure> {
        if *case == self.1 { self.0.answer(case) } else { Ok(Answer::default()) }
    }
}

impl StandIn {
    fn new(kind: &str, script: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        // Written by a child: a file that we had open while another test forked could not be run.
        let write = r#"printf '#!/bin/sh\n%s\n' "$0" > stand-in; chmod +x stand-in"#;
        assert!(
            Command::new("sh").args(["-c", write, script]).current_dir(&folder).status().unwrap().success()
        );
        fs::write(folder.path().join("mine.toml"), DESCRIPTION).unwrap();
        let path = folder.path().join(if kind == "command" { "mine.toml" } else { "stand-in" });
        Self { program: format!("{kind}={}", path.display()).parse().unwrap(), folder }
    }

    /// How its mode at the position `mode` fares on `case`.
    fn fares(&self, mode: usize, case: Case, limits: Limits) -> Result<Agreement, FaultKind> {
        let engine = self.program.engines(&Runner::new(TAPN), limits).remove(mode);
        let report = check(&case, &[Box::new(OneCase(engine, case.clone())) as _]);
        report.faults.first().map_or(Ok(report.engines[0]), |fault| Err(fault.kind))
    }
}

fn fares(kind: &str, script: &str, query: &str, k: u32) -> Result<Agreement, FaultKind> {
    StandIn::new(kind, script).fares(0, case(query, k), limits())
}

/// A script that answers as TAPAAL's engines do.
fn says(verdict: &str, most: &str, trace: &str) -> String {
    format!(
        "echo 'Query is {verdict}.'; echo 'Max number of tokens found in any reachable marking: {most}'; \
         echo '{trace}' >&2"
    )
}

fn fires_go(delays: &[&str], age: &str) -> String {
    let delays = String::from_iter(delays.iter().map(|delay| format!("<delay>{delay}</delay>")));
    let step = format!(r#"<transition id="go"><token place="A" age="{age}"/></transition>"#);
    says("satisfied", "2", &format!("Trace: <trace>{delays}{step}</trace>"))
}

#[test]
fn each_way_to_go_wrong_is_its_own_fault() {
    use FaultKind::*;
    let right = fires_go(&["1.5"], "1.5");
    assert_eq!(fares("verifytapn", &right, "EF B = 1", 2), Ok(Agreement::Agreed));
    for (script, kind) in [
        (says("NOT satisfied", "2", ""), MissedWitness),
        (says("satisfied", "2", ""), MissingTrace),
        (says("satisfied", "2", "<trace/>"), InvalidTrace),
        (fires_go(&["0.5"], "0.5"), InvalidTrace),
        (fires_go(&["1"], "2"), InvalidTrace),
        (fires_go(&["3"], "2"), InvalidTrace),
        (right.replace(": 2", ": >2"), Boundedness),
        (right.replace("\"go\"", "\"gone\""), Unreadable),
        (right.replace("</trace>", ""), Unreadable),
        (right.replace(": 2", ": many"), Unreadable),
        (fires_go(&["-1"], "1"), Unreadable),
        (format!("{right}; echo Query is NOT satisfied"), Unreadable),
        ("echo hello".to_owned(), Unreadable),
        ("yes".to_owned(), Unreadable),
        (format!("{right}; kill -SEGV $$"), Crash),
        (format!("{right}; exit 1"), Refusal),
    ] {
        assert_eq!(fares("verifytapn", &script, "EF B = 1", 2), Err(kind), "{script}");
    }
    let hurried = Limits::new(Duration::from_millis(100), 1024);
    assert_eq!(StandIn::new("verifytapn", "sleep 100").fares(0, case("EF B = 1", 2), hurried), Err(Hang));
}

#[test]
fn conventions_are_not_faults() {
    let agreed = Ok(Agreement::Agreed);
    for most in [">1", "2"] {
        assert_eq!(fares("verifytapn", &says("NOT satisfied", most, ""), "EF B = 1", 1), agreed);
        assert_eq!(fares("verifytapn", &says("satisfied", most, ""), "AG B = 0", 1), agreed);
    }
    assert_eq!(fares("verifytapn", &fires_go(&["0.666667", "0.666667"], "1.333333"), "EF B = 1", 2), agreed);
    assert_eq!(fares("verifydtapn", &fires_go(&["2"], "0"), "EF B = 1", 2), agreed);
    let nearly_one = fires_go(&["0.333333"; 3], "1.000000");
    assert_eq!(fares("verifytapn", &nearly_one, "EF B = 1", 2), Ok(Agreement::NotComparable));
    for too_early in [fires_go(&["0.333323"; 3], "0.999969"), fires_go(&["0.9999"], "0.9999")] {
        assert_eq!(fares("verifytapn", &too_early, "EF B = 1", 2), Err(FaultKind::InvalidTrace));
    }
    let no_deadlock = says("NOT satisfied", "2", "");
    assert_eq!(fares("verifydtapn", &no_deadlock, "EF deadlock", 2), Ok(Agreement::NotComparable));

    let sees_one_token = StandIn::new("verifydtapn", &says("NOT satisfied", "1", ""));
    assert_eq!(sees_one_token.fares(0, case("EF A = 2", 1), limits()), agreed);
    assert_eq!(sees_one_token.fares(1, case("EF A = 2", 1), limits()), Err(FaultKind::Boundedness));
}

#[test]
fn a_program_is_not_asked_what_it_does_not_support() {
    for (kind, query) in
        [("verifytapn", "EF deadlock"), ("verifydtapn", "AG deadlock"), ("command", "EF deadlock")]
    {
        assert_eq!(fares(kind, "exit 1", query, 2), Ok(Agreement::NotComparable), "{kind}");
        assert_eq!(fares(kind, "exit 1", "EF B = 1", 2), Err(FaultKind::Refusal), "{kind}");
    }
}

#[test]
fn a_description_gives_the_command_line_and_reads_the_answer() {
    let StandIn { folder, program } =
        StandIn::new("command", r#"echo "$1 $2 $3"; cat "$5"; echo; echo yes; echo 12 states"#);
    let (runner, case, mode) = (Runner::new(TAPN), case("EF B = 1", 2), &program.modes()[0]);
    let question = program.pose(&program.modes()[0], &case, folder.path()).unwrap();
    let run = runner.run(program.path(), &program.arguments(mode, &question), limits()).unwrap();
    assert!(run.stdout.starts_with("--k=2 -f -g\nEF B = 1"), "{run:?}");
    assert_eq!(program.read(mode, &case, &run).unwrap().stored, Some(12));
    assert_eq!(program.version(&runner).unwrap(), "--version");

    assert_eq!(fares("command", "echo yes", "EF B = 1", 1), Err(FaultKind::FalseWitness));
    assert_eq!(fares("command", "echo no", "EF B = 1", 2), Err(FaultKind::MissedWitness));
    assert_eq!(fares("command", "echo no", "EF B = 1", 1), Ok(Agreement::Agreed));
    assert_eq!(fares("command", "echo tired", "EF B = 1", 2), Ok(Agreement::NotComparable));
}

#[test]
fn a_bad_description_is_refused_with_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("bad.toml");
    for (old, new, cause) in [
        ("version = 1", "version = 2\nnew-key = 1", "version 2 of the format"),
        ("lacks =", "lakcs =", "unknown field `lakcs`"),
        ("deadlock", "dreadlock", "`dreadlock` is not a feature"),
        ("{model}", "{modle}", "the placeholders are"),
        ("\"{mode}\", ", "", "where {mode} goes"),
        ("^yes$", "(yes", "line 7"),
        (r"(\d+)", r"\d+", "needs one group"),
        ("[[mode]]", "[[mode]]\nname = 'fast'\n[[mode]]", "two modes are called `fast`"),
    ] {
        fs::write(&file, DESCRIPTION.replace(old, new)).unwrap();
        let error = format!("command={}", file.display()).parse::<Program>().err().unwrap().to_string();
        assert!(error.contains("bad.toml") && error.contains(cause), "{error}");
    }
}

/// The exit code and all output of a campaign against one program.
fn diff(kind: &str, program: &Path, cases: u32) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    let against = format!("{kind}={}", program.display());
    let arguments = ["diff", "--against", &against, "--cases", &cases.to_string()];
    let output = Command::new(TAPN).args(arguments).arg("--out").arg(folder.path()).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_build_of_tapn_passes_and_one_that_drops_invariants_does_not() {
    let (code, text) = diff("tapn", Path::new(TAPN), 40);
    assert!(code == Some(0) && text.contains("tapn --inclusion off"), "{text}");

    let script = format!(
        r#"[ "$1" = verify ] && sed 's/invariant="[^"]*"/invariant="\&lt; inf"/' "$2" > "$2.new" && mv "$2.new" "$2"
        exec '{TAPN}' "$@""#
    );
    let (code, text) = diff("tapn", StandIn::new("tapn", &script).program.path(), 100);
    assert!(code == Some(1) && text.contains("invariant"), "{text}");
}

#[test]
fn a_bad_kind_or_program_is_bad_usage() {
    for (kind, program, cause) in
        [("nothing", "x", "KIND is one of"), ("tapn", "./absent", "./absent: cannot run it")]
    {
        let (code, text) = diff(kind, Path::new(program), 1);
        assert!(code == Some(2) && text.contains(cause), "{text}");
    }
}

/// The path in `TAPN_KIND`.
fn real(kind: &str) -> String {
    let variable = format!("TAPN_{}", kind.to_uppercase());
    env::var(&variable).unwrap_or_else(|_| panic!("{variable} must name the real {kind}"))
}

fn assert_every_mode_agrees_on_a_plain_net(kind: &str) {
    let program: Program = format!("{kind}={}", real(kind)).parse().unwrap();
    assert!(program.version(&Runner::new(TAPN)).unwrap().to_lowercase().starts_with(kind));
    for case in [case("EF B = 1", 2), case("EF B = 2", 2), case("EF B = 2", 1), case("AG B <= 0", 2)] {
        let engines = program.engines(&Runner::new(TAPN), limits()).into_iter();
        let engines = Vec::from_iter(engines.map(|engine| Box::new(OneCase(engine, case.clone())) as _));
        let report = check(&case, &engines);
        assert!(report.engines.iter().all(|fared| *fared == Agreement::Agreed), "{report:#?}");
    }
}

#[test]
#[ignore = "needs verifytapn, named by TAPN_VERIFYTAPN"]
fn the_real_verifytapn_agrees_in_every_mode_on_a_plain_net() {
    assert_every_mode_agrees_on_a_plain_net("verifytapn");
}

#[test]
#[ignore = "needs verifydtapn, named by TAPN_VERIFYDTAPN"]
fn the_real_verifydtapn_agrees_in_every_mode_on_a_plain_net() {
    assert_every_mode_agrees_on_a_plain_net("verifydtapn");
}

#[test]
fn tchecker_reports_a_witness_by_its_label_and_a_cut_by_an_error() {
    let (found, none) = ("echo 'REACHABLE true'", "echo 'REACHABLE false'");
    let cut = "echo 'ERROR: out-of-bounds value: 9999 out of [0, 1]' >&2; exit 1";
    for (script, query, k, due) in [
        (found, "EF B = 1", 2, Ok(Agreement::Agreed)),
        (found, "AG B = 0", 2, Ok(Agreement::Agreed)),
        (cut, "EF B = 1", 1, Ok(Agreement::Agreed)),
        (none, "EF B = 2", 2, Ok(Agreement::Agreed)),
        (none, "EF B = 1", 2, Err(FaultKind::MissedWitness)),
        (none, "EF B = 1", 1, Err(FaultKind::Boundedness)),
        ("echo 'ERROR: syntax' >&2; exit 1", "EF B = 1", 1, Err(FaultKind::Refusal)),
    ] {
        assert_eq!(fares("tchecker", script, query, k), due, "{script} on {query}");
    }
}

#[test]
fn uppaal_is_asked_for_a_witness_and_for_a_cut() {
    let (yes, no) = ("is satisfied.", "is NOT satisfied.");
    for (answers, query, k, due) in [
        ([yes, no], "EF B = 1", 2, Ok(Agreement::Agreed)),
        ([no, no], "AG B <= 1", 2, Ok(Agreement::Agreed)),
        ([no, yes], "EF B = 1", 1, Ok(Agreement::Agreed)),
        ([yes, no], "EF B = 2", 2, Err(FaultKind::FalseWitness)),
        ([no, "MAY be satisfied."], "EF B = 2", 2, Err(FaultKind::Unreadable)),
    ] {
        let [witness, cut] = answers;
        let script = format!(
            "grep -q 'scalar.{k}.' \"$4\" && head -1 \"$5\" | grep -q Control.witness &&
            printf ' -- Formula %s\\n -- States stored : 4 states\\n' '{witness}' '{cut}'"
        );
        assert_eq!(fares("uppaal", &script, query, k), due, "{answers:?} on {query}");
    }
}
