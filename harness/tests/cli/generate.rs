//! `tapn generate`.

use std::collections::BTreeMap;
use std::fs;

use crate::{Desk, Run};

fn rows(desk: &Desk, folder: &str) -> Vec<BTreeMap<String, String>> {
    let mut table = csv::Reader::from_path(desk.path(folder).join("expected.csv")).unwrap();
    table.deserialize().map(Result::unwrap).collect()
}

#[test]
fn verify_gives_the_listed_verdict_on_every_written_case() {
    let desk = Desk::new();
    desk.tapn("generate --seed 3 --cases 40 --out suite").assert_says(0, "Wrote 40 cases");
    let rows = rows(&desk, "suite");
    assert_eq!(rows.len(), 40);
    for row in rows {
        let [model, query, k] = ["model", "query", "k"].map(|column| &row[column]);
        let run = desk.tapn(&format!("verify suite/{model} suite/{query} -k {k} --inclusion off --json"));
        assert_eq!(run.field("verdict"), [&*row["verdict"]], "{row:?}");
    }
}

#[test]
fn a_case_has_an_editor_file_with_its_verdict_or_the_reason_why_not() {
    let desk = Desk::new();
    // The second suite replaces the first, whose files must not stand in for those that it lacks.
    desk.tapn("generate --cases 30 --without parallel-arcs --out suite").assert_says(0, "Wrote");
    assert!(rows(&desk, "suite").iter().all(|row| !row["editor_file"].is_empty()));
    desk.tapn("generate --cases 30 --with parallel-arcs --out suite").assert_says(0, "Wrote");
    let (without, with): (Vec<_>, Vec<_>) =
        rows(&desk, "suite").into_iter().partition(|row| row["editor_file"].is_empty());
    assert!(!without.is_empty() && !with.is_empty());
    for row in without {
        assert!(row["editor_note"].contains("two arcs in one direction"), "{row:?}");
        assert!(!desk.path("suite").join(&row["model"]).with_extension("tapn").exists());
    }
    for row in with {
        let run = desk.tapn(&format!("verify suite/{} --inclusion off --json", row["editor_file"]));
        assert_eq!(run.field("verdict"), [&*row["verdict"]], "{row:?}");
        let added =
            fs::read_to_string(desk.path("suite").join(&row["editor_file"])).unwrap().contains("always");
        assert_eq!(run.field("k"), [row["k"].parse::<u32>().unwrap() + u32::from(added)], "{row:?}");
    }
}

#[test]
fn a_seed_gives_the_same_suite_on_any_number_of_threads() {
    let desk = Desk::new();
    let [one, three] = ["1", "3"].map(|threads| {
        let line = format!("generate --cases 30 --without open-bounds,deadlock --out {threads}");
        Run::of(desk.command(&line).env("RAYON_NUM_THREADS", threads)).assert_says(0, "Wrote");
        let read = |file: &String| fs::read(desk.path(threads).join(file)).unwrap();
        let cases = rows(&desk, threads).into_iter();
        Vec::from_iter(cases.map(|row| (read(&row["model"]), read(&row["query"]), row)))
    });
    assert!(one == three);
    assert!(one.iter().all(|(.., row)| !row["features"].contains("open-bounds")));
}

#[test]
fn bad_usage_is_refused() {
    let desk = Desk::new();
    desk.tapn("generate --without flavours --out suite").assert_refused("open-bounds");
    desk.tapn("generate --out net.tapn").assert_refused("net.tapn: cannot create this folder");
}
