//! `verifydtapn-tapn`, called as the TAPAAL editor calls verifydtapn, and `tapn editor`.

use std::process::Command;

use crate::{Desk, Run};

const PROGRAM: &str = env!("CARGO_BIN_EXE_verifydtapn-tapn");
const ORDINARY: &str = "--search-strategy BestFS --verification-method 1 --memory-optimization 1 --gcd-lower";

/// Every 2 time units, `tick` leaves a token in `log`, which nothing takes, and one in `mail`, which `read` may
/// take up to age 3.
const CLOCK: &str = r#"<place id="run" initialMarking="1" invariant="&lt;= 2"/><place id="log"/><place id="mail"/>
<place id="seen" invariant="&lt;= 0"/><transition id="tick"/><transition id="read"/><transition id="file"/>
<inputArc source="run" target="tick" inscription="[2,2]"/><outputArc source="tick" target="run"/>
<outputArc source="tick" target="log"/><outputArc source="tick" target="mail"/>
<inputArc source="mail" target="read" inscription="[1,3]"/><outputArc source="read" target="seen"/>
<inputArc source="seen" target="file"/>"#;

fn desk(nodes: &str, query: &str) -> Desk {
    let desk = Desk::new();
    desk.write("net.xml", &format!(r#"<pnml><net id="ComposedModel" type="P/T net">{nodes}</net></pnml>"#));
    desk.write("query.xml", query);
    desk
}

/// No real engine is in reach of `program` unless the test puts one there.
fn alone(desk: &Desk, program: &str, line: &str) -> Command {
    let mut command = Command::new(program);
    command.args(line.split(' ')).current_dir(desk.path("")).env_clear().env("HOME", desk.path(""));
    command
}

fn ask(desk: &Desk, options: &str) -> Run {
    Run::of(&mut alone(desk, PROGRAM, &format!("{options} net.xml query.xml")))
}

#[test]
fn it_takes_the_command_lines_of_the_editor() {
    let desk = desk(CLOCK, "EF seen = 1");
    assert!(Run::of(&mut alone(&desk, PROGRAM, "-v")).out.starts_with("VerifyDTAPN 3.6.2\n"));
    for strategy in ["BFS", "DFS", "RDFS", "BestFS", "MindelayFS", "default", "DEFAULT"] {
        let options =
            format!(" -k 9 -t 1 -s {strategy} -m 0 -p 0 -w 0 --disable-partial-order --compute-cmax");
        ask(&desk, &options).assert_says(0, "Query is satisfied.");
    }
    let fastest = ask(&desk, &format!("--k-bound 9 --trace 2 {ORDINARY}")).err;
    assert_eq!(
        Vec::from_iter(fastest.lines().filter_map(|line| line.strip_prefix("  <delay>"))),
        ["2</delay>", "1</delay>"]
    );
}

#[test]
fn tokens_that_nothing_can_use_do_not_count_unless_they_are_asked_about() {
    let bounded = ask(&desk(CLOCK, "AG true"), &format!("--k-bound 3 {ORDINARY}"));
    bounded.assert_says(0, "reachable marking: 3\n");
    bounded.assert_says(0, "\nPLACE-BOUND STATISTICS\n<run;1> <log;?> <mail;?> <seen;2>\n\n");
    ask(&desk(CLOCK, "AG true"), "-k 2").assert_says(0, "reachable marking: >2\n");
    ask(&desk(CLOCK, "AG true"), "-k 3 --keep-dead-tokens").assert_says(0, "reachable marking: >3\n");
    ask(&desk(CLOCK, "EF log = 900"), "-k 8")
        .assert_says(0, "NOT satisfied.\nMax number of tokens found in any reachable marking: >8\n");
}

#[test]
fn a_witness_that_waits_for_tokens_to_lapse_is_found() {
    let nodes = r#"<place id="todo" initialMarking="2"/><place id="mail"/><place id="done"/>
    <transition id="send"/><transition id="read"/><inputArc source="todo" target="send"/>
    <outputArc source="send" target="mail" weight="2"/><outputArc source="send" target="done"/>
    <inputArc source="mail" target="read" inscription="[0,1]" weight="9"/>"#;
    ask(&desk(nodes, "EF done = 2"), "-k 4").assert_says(0, "Query is satisfied.");
}

#[test]
fn a_run_ends_in_a_loop_in_waiting_or_in_a_deadlock() {
    let trace = |nodes: &str| ask(&desk(nodes, "EG true"), "-k 3 -t 1").err;
    let looping = trace(CLOCK);
    assert!(looping.contains("<loop/>") && looping.ends_with("</transition>\n</trace>\n"), "{looping}");
    assert!(
        trace(r#"<place id="a" initialMarking="1"/>"#)
            .contains("<trace>\n  <delay>forever</delay>\n</trace>")
    );
    let stuck = trace(r#"<place id="a" initialMarking="1" invariant="&lt;= 4"/>"#);
    assert!(stuck.contains("<delay>4</delay>\n  <deadlock/>\n</trace>"), "{stuck}");
}

#[test]
fn unfolding_alone_needs_no_k_and_keeps_the_positions() {
    let desk = desk("", "EF true");
    desk.write("net.xml", include_str!("../../../models/post-office.tapn"));
    let run = ask(
        &desk,
        " --write-unfolded-queries g --write-unfolded-net f --search-strategy OverApprox --xml-queries 1 --bindings",
    );
    assert!(run.code == 0 && run.out.starts_with("<bindings>") && !run.out.contains("Query is"), "{run:?}");
    let (saved, unfolded) = (desk.read("net.xml"), desk.read("f"));
    let saved = roxmltree::Document::parse(&saved).unwrap();
    let first = saved.descendants().find(|node| node.has_tag_name("place")).unwrap();
    let [x, y] = ["positionX", "positionY"].map(|name| first.attribute(name).unwrap());
    assert!(unfolded.contains(&format!(r#"<position x="{x}" y="{y}"/>"#)), "{unfolded}");
}

#[test]
fn a_campaign_through_the_verifydtapn_adapter_finds_nothing() {
    let line = format!(
        "diff --cases 12 --without open-bounds,parallel-arcs,fireable,colours,large-constants,deadlock,urgency,liveness,initial-ages --timeout 120 --against 'verifydtapn={PROGRAM}'"
    );
    Desk::new().tapn(&line).assert_says(0, "Passed");
}

mod with_a_real_engine {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;
    use std::process::Stdio;

    use super::*;

    const TAPN: &str = env!("CARGO_BIN_EXE_tapn");
    const GAME: &str = r#"<place id="a"/><transition id="t" player="1"/><inputArc source="a" target="t"/>"#;

    fn script(desk: &Desk, name: &str, body: &str) {
        fs::create_dir_all(desk.path(name).parent().unwrap()).unwrap();
        // A file that this process had open for writing could be busy in a child of another test.
        desk.write("draft", &format!("#!/bin/sh\n{body}\n"));
        assert!(Command::new("cp").arg(desk.path("draft")).arg(desk.path(name)).status().unwrap().success());
        fs::set_permissions(desk.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    #[test]
    fn what_tapn_does_not_do_goes_to_it_unchanged_and_in_the_same_process() {
        let control = "<property-set><property><id>q</id><formula><control><all-paths><globally><true/>\
            </globally></all-paths></control></formula></property></property-set>";
        for (nodes, query, line) in [
            (GAME, "EF a = 1", " -k 1 net.xml query.xml"),
            (CLOCK, control, "-k 1 net.xml query.xml"),
            (CLOCK, "", "--k-bound 1 --smc-obs-scale 5 net.xml query.xml"),
            (CLOCK, "", "--k-bound 1 --workflow 1 net.xml"),
            (CLOCK, "AG true", "-k 9 --strategy-output _ net.xml query.xml"),
        ] {
            let desk = desk(nodes, query);
            script(&desk, "elsewhere/real", r#"printf '%s ±' $$; printf '[%s]' "$@"; exit 7"#);
            let mut command = alone(&desk, PROGRAM, line);
            command
                .env("TAPN_VERIFYDTAPN", desk.path("elsewhere/real"))
                .stdout(Stdio::piped())
                .stderr(Stdio::piped());
            let child = command.spawn().unwrap();
            let expected = format!("{} ±[{}]", child.id(), line.replace(' ', "]["));
            let output = child.wait_with_output().unwrap();
            assert_eq!(
                (output.status.code(), output.stdout, output.stderr),
                (Some(7), expected.into_bytes(), Vec::new())
            );
        }
    }

    #[test]
    fn it_is_found_in_the_installation_and_is_never_the_stand_in_itself() {
        let desk = desk(GAME, "EF a = 1");
        let run = Run::of(alone(&desk, PROGRAM, "-k 1 net.xml query.xml").env("TAPN_VERIFYDTAPN", PROGRAM));
        assert!(run.code == 1 && run.err.contains("game nets") && run.err.contains("tapn itself"), "{run:?}");
        let run = Run::of(alone(&desk, PROGRAM, "-k 1 net.xml query.xml").env("TAPN_VERIFYDTAPN", "absent"));
        assert!(
            run.code == 1 && run.err.contains("TAPN_VERIFYDTAPN names absent, which cannot be run"),
            "{run:?}"
        );

        script(&desk, "bin/verifydtapn", "echo real");
        std::os::unix::fs::symlink(PROGRAM, desk.path("bin/verifydtapn64")).unwrap();
        ask(&desk, "-k 1").assert_says(0, "real");
    }

    #[test]
    fn the_editor_is_started_with_both_stand_ins_and_its_own_engine() {
        let desk = desk("", "");
        let advice = Run::of(&mut alone(&desk, TAPN, "editor"));
        advice.assert_says(0, &format!("export verifydtapn={}\n", tapn_harness::cluster::quoted(PROGRAM)));
        advice.assert_says(0, "Tools > Engine selection");

        script(&desk, "TAPAAL/bin/verifydtapn64", "echo real");
        script(&desk, "TAPAAL/start", r#"echo "with $verifytapn $verifydtapn $TAPN_VERIFYDTAPN $*""#);
        let (continuous, real) = (
            env!("CARGO_BIN_EXE_verifytapn-tapn"),
            desk.path("TAPAAL/bin/verifydtapn64").canonicalize().unwrap(),
        );
        let started = Run::of(&mut alone(&desk, TAPN, "editor TAPAAL/start net.tapn --flag"));
        started.assert_says(0, &format!("with {continuous} {PROGRAM} {} net.tapn --flag\n", real.display()));
        Run::of(&mut alone(&desk, TAPN, "editor nowhere")).assert_refused("no such launcher");
    }
}
