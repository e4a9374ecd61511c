//! Time-outs in `tapn diff`, against builds that never answer on some nets.

use crate::Desk;

/// A desk whose `other.toml` describes a build of tapn that sleeps where `condition` holds of the model `$2`.
fn sleeps_if(condition: &str) -> Desk {
    let (desk, tapn) = (Desk::new(), env!("CARGO_BIN_EXE_tapn"));
    let answer = format!(
        r#"case $('{tapn}' verify "$2" "$3" -k $1 --inclusion off --json) in
           *'"verdict":"satisfied"'*) echo yes;; *'"verdict":"not-satisfied"'*) echo no;; *) echo tired;; esac"#
    );
    desk.other("", &format!("{condition} && exec sleep 1000\n{answer}"));
    let description = std::fs::read_to_string(desk.path("other.toml")).unwrap();
    desk.write("other.toml", &format!("{description}gave-up = 'tired'\n"));
    desk
}

/// Its net has more than five places, and transport arcs.
const DIFF: &str =
    "diff --profile chains --first 11 --cases 1 --against command=other.toml --timeout 2 --json";

#[test]
fn a_program_that_is_slow_on_large_nets_has_no_finding() {
    let desk = sleeps_if(r#"[ $(grep -c '<place ' "$2") -gt 5 ]"#);
    let summary = desk.tapn(DIFF).answers().remove(0);
    let other = &summary["engines"][1];
    assert!(other["not_comparable"] == 1 && other["excused"] == 1 && summary["disagreed"] == 0, "{summary}");
    assert!(!desk.path("tapn-findings").exists());
}

#[test]
fn a_program_that_hangs_on_transport_arcs_is_found_with_one() {
    let desk = sleeps_if(r#"grep -q transportArc "$2""#);
    let run = desk.tapn(DIFF);
    let finding = &run.answers()[0]["findings"][0];
    assert!(run.code == 1 && finding["faults"][0]["kind"] == "hang" && finding["shrunk"] == true, "{run:?}");
    let folder = desk.path("tapn-findings").join(finding["name"].as_str().unwrap());
    let net = std::fs::read_to_string(folder.join("model.xml")).unwrap();
    assert_eq!([net.matches("<transition ").count(), net.matches("<transportArc ").count()], [1, 1], "{net}");
}

#[test]
fn a_hang_that_was_saved_unshrunk_is_judged_again() {
    let desk = sleeps_if(r#"grep -q transportArc "$2""#);
    let name = desk.tapn(&format!("{DIFF} --no-shrink")).answers()[0]["findings"][0]["name"].take();
    let folder = desk.path("tapn-findings").join(name.as_str().unwrap());
    let recheck = format!("diff --recheck '{}' --against command=other.toml --timeout 2", folder.display());
    desk.tapn(&recheck).assert_says(1, "hang: other default");
    sleeps_if(r#"[ $(grep -c '<place ' "$2") -gt 5 ]"#).tapn(&recheck).assert_says(3, "Not comparable");
}
