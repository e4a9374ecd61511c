//! The commands in the README and in `docs/` work as they are printed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use regex_lite::Regex;

use crate::{Desk, Run};

fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(project().join(folder)).unwrap().map(|entry| entry.unwrap().path())
}

/// The blocks of code in `language` on each page.
fn blocks(language: &str) -> Vec<Vec<String>> {
    let pages =
        files("docs").filter(|path| path.extension().unwrap() == "md").chain([project().join("README.md")]);
    let own = |text: String| {
        Vec::from_iter(
            text.split("```")
                .filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.to_owned())),
        )
    };
    pages.map(|page| own(fs::read_to_string(page).unwrap())).collect()
}

/// A folder with the project's models.
fn desk() -> Desk {
    let desk = Desk::new();
    fs::create_dir(desk.path("models")).unwrap();
    files("models").for_each(|model| {
        _ = fs::copy(&model, desk.path("models").join(model.file_name().unwrap())).unwrap()
    });
    desk
}

fn shell(desk: &Desk, line: &str) -> Run {
    let programs = Path::new(env!("CARGO_BIN_EXE_tapn")).parent().unwrap();
    Run::of(Command::new("/bin/sh").args(["-c", line]).env("PATH", programs).current_dir(desk.path("")))
}

#[test]
fn sessions_print_what_the_pages_show() {
    let (times, mut commands) = (Regex::new(r"[\d.]+ m?s\b").unwrap(), 0);
    for page in blocks("console") {
        let desk = desk();
        for session in page.iter().flat_map(|block| block.split("$ ").skip(1)) {
            let (line, shown) = session.split_once('\n').unwrap();
            let run = shell(&desk, line);
            // Three dots stand for any lines.
            let pattern = regex_lite::escape(&times.replace_all(shown, "")).replace("\\.\\.\\.\n", "(?s:.*)");
            let is_alike =
                Regex::new(&format!("^{pattern}$")).unwrap().is_match(&times.replace_all(&run.out, ""));
            assert!(is_alike && run.err.is_empty(), "{line}\n{}{}", run.out, run.err);
            commands += 1;
        }
    }
    assert!(commands >= 10, "{commands}");
}

#[test]
fn every_example_on_our_models_is_answered() {
    let mut commands = 0;
    for page in blocks("sh") {
        let desk = desk();
        for line in page
            .iter()
            .flat_map(|block| block.lines())
            .filter(|line| line.contains(".tapn") || line.starts_with("echo"))
        {
            let run = shell(&desk, line);
            assert_eq!(run.code, 0, "{line}: {run:#?}");
            commands += 1;
        }
    }
    assert!(commands >= 15, "{commands}");
}

#[test]
fn the_picture_is_that_of_the_model() {
    let picture = fs::read_to_string(project().join("docs/bakery.svg")).unwrap();
    assert!(desk().tapn("convert models/bakery.tapn --to svg").out.lines().eq(picture.lines()));
}
