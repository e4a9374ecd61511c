//! The findings of `tapn diff`, against a build that dies on inhibitor arcs.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::Desk;

fn install(desk: &Desk, fault: &str) {
    let real = env!("CARGO_BIN_EXE_tapn");
    desk.write("old", &format!("#!/bin/sh\n{fault}\nexec '{real}' \"$@\"\n"));
    fs::set_permissions(desk.path("old"), fs::Permissions::from_mode(0o755)).unwrap();
}

fn desk_with_faulty_build() -> Desk {
    let desk = Desk::new();
    install(
        &desk,
        r#"for word; do case $word in *.xml) grep -qi inhibitor "$word" && kill -KILL $$;; esac; done"#,
    );
    desk
}

fn records(desk: &Desk) -> Vec<PathBuf> {
    let folders = fs::read_dir(desk.path("the findings")).into_iter().flatten();
    folders.map(|folder| folder.unwrap().path().join("finding.json")).filter(|path| path.exists()).collect()
}

#[test]
fn the_saved_command_shows_the_fault_until_it_is_fixed() {
    let desk = desk_with_faulty_build();
    desk.tapn("diff --fail-fast --against tapn=./old --out 'the findings'").assert_says(1, "transitions: 1)");
    let [record] = &records(&desk)[..] else { panic!("one finding was due") };
    let saved: Value = serde_json::from_slice(&fs::read(record).unwrap()).unwrap();
    let line = saved["reproduce"].as_str().unwrap().strip_prefix("tapn ").unwrap();
    let editor_file = record.with_file_name("model.tapn");
    let answer = desk.tapn(&format!("verify '{}' --json", editor_file.display()));
    assert!(answer.field("k")[0].as_u64() >= saved["k"].as_u64() && saved["no_editor_file"].is_null());
    assert!(fs::read_to_string(&editor_file).unwrap().contains("tapnInhibitor"));
    // A finding opens without that file.
    fs::remove_file(editor_file).unwrap();
    desk.tapn(line).assert_says(1, "crash: tapn");
    desk.tapn(line.split(" --against").next().unwrap()).assert_refused("is not among the engines");
    install(&desk, "");
    desk.tapn(line).assert_says(0, "the fault is gone");
    desk.tapn("diff --recheck nowhere").assert_refused("finding.json: cannot read it");
}

#[test]
fn ctrl_c_ends_a_campaign_with_its_summary_and_its_findings() {
    let desk = desk_with_faulty_build();
    let mut diff = desk.command("diff --seconds 300 --json --against tapn=./old --out 'the findings'");
    let mut diff = diff.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    while records(&desk).is_empty() && diff.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(50));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", diff.id())]).status().unwrap();
    let output = diff.wait_with_output().unwrap();
    let summary: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &summary["interrupted"]), (Some(1), &true.into()));
    assert_eq!(summary["findings"].as_array().unwrap().len(), records(&desk).len());
}

#[test]
fn cases_that_cannot_be_drawn_are_refused_or_missed_aloud() {
    let desk = Desk::new();
    desk.tapn("diff --with urgency --without urgency").assert_refused("`urgency` is asked for");
    desk.tapn("generate --profile vast --out suite").assert_refused("beyond the explorer");
    let run = desk.tapn("diff --profile chains --with colours --cases 2");
    assert!(run.err.contains("only 0 of the 2 cases have `colours`"), "{run:?}");
    desk.tapn("diff --profile orbits --proofs-only --cases 4").assert_says(0, "Passed");
}
