//! Large and oversized input under a cap of 1 GB on the address space, and output that cannot be written.

use std::fs::{self, File};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::{Desk, NET, Run};

/// `line` is read by a shell.
fn capped(desk: &Desk, line: &str) -> Run {
    let script = format!("ulimit -v 1000000; exec \"$0\" {line}");
    Run::of(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_tapn")]).current_dir(desk.path("")))
}

/// One transition from `a` to `b`.
fn mover(tokens: u64, guard: &str, weight: u64) -> String {
    format!(
        r#"<pnml><net id="N"><place id="a" initialMarking="{tokens}"/><place id="b"/><transition id="t"/>
        <inputArc source="a" target="t" inscription="{guard}" weight="{weight}"/>
        <outputArc source="t" target="b"/></net></pnml>"#
    )
}

#[test]
fn input_at_the_limits_is_answered() {
    let desk = Desk::new();
    desk.write("late.xml", &mover(1, "(999999999,1000000000)", 1));
    capped(&desk, "verify late.xml --query 'EF b = 1' --trace").assert_says(0, "delay 999999999.");
    desk.write("million.xml", &mover(1_000_000, "[0,inf)", 1000));
    capped(&desk, "bound million.xml").assert_says(0, "1000000  a\n       1000  b");
    let places: String = (0..100_000).map(|n| format!(r#"<place id="p{n}" initialMarking="1"/>"#)).collect();
    desk.write("wide.xml", &mover(1, "[1,2]", 1).replace("</net>", &format!("{places}</net>")));
    capped(&desk, "bound wide.xml").assert_says(0, "at most 100001 tokens");
}

#[test]
fn input_past_the_limits_is_refused() {
    let desk = Desk::new();
    File::create(desk.path("huge")).unwrap().set_len(4 << 30).unwrap();
    desk.write("deep.xml", &format!("<pnml>{}", "<a>".repeat(100_000)));
    desk.write("deep.q", &format!("EF {}true", "(".repeat(100_000)));
    desk.write("entity.xml", &format!(r#"<!DOCTYPE pnml [<!ENTITY a "aa">]>{NET}"#));
    desk.write("heavy.xml", &mover(1, "[0,1]", 1_000_000_001));
    desk.write("late.xml", &mover(1, "[0,1000000001]", 1));
    desk.write("full.xml", &mover(1 << 32, "[0,1]", 1));
    for (line, cause) in [
        ("verify huge", "huge: it is larger than the limit of 128 MiB"),
        ("verify net.tapn huge", "limit of 128 MiB"),
        ("replay net.tapn - < huge", "standard input: it is larger"),
        ("convert deep.xml --to svg", "limit of 1000"),
        ("verify net.tapn deep.q", "limit of 200"),
        ("bound entity.xml", "entities"),
        ("bound heavy.xml", "1000000000"),
        ("bound late.xml", "limit of 1000000000"),
        ("bound full.xml", "limit of 1000000000"),
        ("bound net.tapn -k 1000000001", "limit of 1000000000"),
        ("bound net.tapn -k 99999999999", "up to 1000000000"),
    ] {
        capped(&desk, line).assert_refused(cause);
    }
}

#[test]
fn a_trace_too_large_for_the_memory_is_refused_with_its_verdict() {
    let desk = Desk::new();
    desk.write("heavy.xml", &mover(100_000, "[0,inf)", 100_000));
    let run = desk.tapn("verify heavy.xml --query 'EF b = 1' --trace --max-memory 10");
    run.assert_refused("it is satisfied, but its trace of 1 step passes the memory limit");
}

#[test]
fn a_closed_pipe_changes_neither_the_messages_nor_the_exit_code() {
    let desk = Desk::new();
    desk.write("empty.json", "[]");
    for line in [
        "verify net.tapn",
        "verify net.tapn net.tapn net.tapn --json",
        "bound net.tapn -k 2",
        "replay net.tapn empty.json",
        "convert net.tapn --to svg",
        "convert net.tapn --to tapn -o /dev/stdout",
        "generate --cases 2 --out suite",
        "diff --cases 2 --out findings",
        "completions bash",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let (closed, open) = (Run::of(desk.command(line).stdout(writer)), desk.tapn(line));
        assert_eq!((closed.code, closed.err), (open.code, open.err), "{line}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let desk = Desk::new();
    for line in ["convert net.tapn --to svg", "--help"] {
        let full = fs::File::create("/dev/full").unwrap();
        Run::of(desk.command(line).stdout(full)).assert_refused("error: cannot write the output");
    }
}

#[test]
fn an_output_keeps_its_link_and_permissions_and_a_read_only_one_its_contents() {
    let desk = Desk::new();
    desk.write("target", "old");
    symlink("target", desk.path("link")).unwrap();
    let allow = |mode| fs::set_permissions(desk.path("target"), PermissionsExt::from_mode(mode)).unwrap();
    allow(0o400);
    for line in ["convert net.tapn --to svg -o link", "verify net.tapn --select 3 --timeline link"] {
        desk.tapn(line).assert_refused("link: cannot write it");
    }
    assert_eq!(fs::read(desk.path("target")).unwrap(), b"old");
    allow(0o600);
    assert_eq!(desk.tapn("convert net.tapn --to svg -o link").code, 0);
    assert!(desk.path("link").is_symlink() && fs::read(desk.path("target")).unwrap().starts_with(b"<svg"));
    assert_eq!(fs::metadata(desk.path("target")).unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 3);
}
