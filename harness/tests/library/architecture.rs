//! Arrows between modules run one way, as `docs/harness.md` draws them. This reads them off the sources.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use regex_lite::Regex;

/// Each wing, and what it may use besides itself.
const WINGS: &[(&str, &[&str])] = &[
    ("shared", &[]),
    ("judges", &["shared"]),
    ("cross_check", &["shared", "judges"]),
    ("benchmark", &["shared", "judges", "cross_check::engines"]),
    ("stand_in", &["shared"]),
    ("cluster", &["shared", "cross_check", "benchmark"]),
];

/// A module, and one that it names.
type Arrows = BTreeSet<(String, String)>;

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(path)
}

/// The files under `folder` but those of tests, each with the path of its module.
fn modules(folder: &Path, parent: &[String]) -> Vec<(Vec<String>, String)> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = [parent, &[name.to_owned()]].concat();
        match name {
            "tests" | "bin" => {}
            _ if path.is_dir() => found.extend(modules(&path, &module)),
            _ if path.extension().is_none_or(|extension| extension != "rs") => {}
            "mod" | "lib" | "main" => found.push((parent.to_vec(), fs::read_to_string(&path).unwrap())),
            _ => found.push((module, fs::read_to_string(&path).unwrap())),
        }
    }
    found
}

/// Takes a path such as `a::{b, c::{d, e}}` off `tokens`, and gives each path that it stands for.
fn expand(tokens: &mut &[&str]) -> Vec<Vec<String>> {
    match **tokens {
        ["{", ..] => {
            let mut paths = Vec::new();
            while let Some(&("{" | ",")) = tokens.split_off_first() {
                paths.extend(expand(tokens));
            }
            paths
        }
        ["}", ..] | [] => Vec::new(),
        [name, "::", ..] => {
            *tokens = &tokens[2..];
            expand(tokens).into_iter().map(|rest| [vec![name.to_owned()], rest].concat()).collect()
        }
        [name, "as", _, ref rest @ ..] | [name, ref rest @ ..] => {
            *tokens = rest;
            vec![vec![name.to_owned()]]
        }
    }
}

/// The paths from `crate` or `super` in the text of `module`, outside comments and its module of tests.
fn paths(module: &[String], text: &str) -> Vec<Vec<String>> {
    let ignored = Regex::new(r#"(?s)#\[cfg\(test\)\]\nmod tests \{.*?\n\}|(?m:^ *//[^\n]*)"#).unwrap();
    let code = ignored.replace_all(text, "");
    let tokens =
        Vec::from_iter(Regex::new(r"\w+|::|\S").unwrap().find_iter(&code).map(|token| token.as_str()));
    let is_start =
        |&at: &usize| matches!(tokens[at - 1..], [before, "crate" | "super", "::", ..] if before != "::");
    let absolute = |path: Vec<String>| match path.iter().take_while(|name| *name == "super").count() {
        0 => path[1..].to_vec(),
        up => [&module[..module.len().saturating_sub(up)], &path[up..]].concat(),
    };
    (1..tokens.len()).filter(is_start).flat_map(|at| expand(&mut &tokens[at..])).map(absolute).collect()
}

/// The arrows in a crate, between what `unit` makes of each path.
fn arrows(folder: &Path, unit: impl Fn(&[String]) -> String) -> Arrows {
    let mut arrows = Arrows::new();
    for (module, text) in modules(folder, &[]).iter().filter(|(module, _)| !module.is_empty()) {
        arrows.extend(paths(module, text).iter().map(|path| (unit(module), unit(path))));
    }
    arrows.retain(|(from, to)| from != to);
    arrows
}

/// The arrows between the modules of the wings. A path through a re-export counts for its true home.
fn library() -> Arrows {
    let homes = Vec::from_iter(modules(&source(""), &[]).into_iter().map(|(module, _)| module));
    arrows(&source(""), |path| {
        let name = path[0].to_lowercase();
        let home = homes.iter().find(|home| home.len() == 2 && home[1] == name).map_or(path, Vec::as_slice);
        home[..home.len().min(2)].join("::")
    })
}

fn lies_in(module: &str, part: &str) -> bool {
    module.strip_prefix(part).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

fn is_allowed((from, to): &(String, String)) -> bool {
    let wing = WINGS.iter().find(|(wing, _)| lies_in(from, wing));
    let stays_below =
        wing.is_some_and(|(wing, below)| below.iter().chain([wing]).any(|part| lies_in(to, part)));
    // Each judge stands alone.
    stays_below && !(lies_in(from, "judges") && lies_in(to, "judges"))
}

/// The arrows that lie on a circle, or between two.
fn circles(mut arrows: Arrows) -> Arrows {
    loop {
        let (starts, ends): (BTreeSet<_>, BTreeSet<_>) = arrows.iter().cloned().unzip();
        let before = arrows.len();
        arrows.retain(|(from, to)| ends.contains(from) && starts.contains(to));
        if arrows.len() == before {
            return arrows;
        }
    }
}

fn arrow(from: &str, to: &str) -> (String, String) {
    (from.to_owned(), to.to_owned())
}

#[test]
fn the_wings_use_only_what_lies_below_them() {
    let arrows = library();
    assert!(arrows.contains(&arrow("cross_check::check", "shared::case")), "{arrows:#?}");
    assert_eq!(Vec::from_iter(arrows.iter().filter(|arrow| !is_allowed(arrow))), [] as [&(_, _); 0]);
    assert_eq!(circles(arrows), Arrows::new());
}

#[test]
fn no_subcommand_is_used_by_another_module() {
    let main = fs::read_to_string(source("bin/tapn/main.rs")).unwrap();
    let call = Regex::new(r"(\w+)::run\(args\)").unwrap();
    let subcommands = Vec::from_iter(call.captures_iter(&main).map(|call| call[1].to_owned()));
    assert!(subcommands.iter().any(|name| name == "verify"), "{subcommands:?}");
    let arrows = arrows(&source("bin/tapn"), |path| path[0].clone());
    assert_eq!(Vec::from_iter(arrows.iter().filter(|(_, to)| subcommands.contains(to))), [] as [&(_, _); 0]);
}

#[test]
fn the_modules_of_a_binary_form_no_circle() {
    for binary in fs::read_dir(source("bin")).unwrap().map(|entry| entry.unwrap().path()) {
        if binary.is_dir() {
            assert_eq!(circles(arrows(&binary, |path| path[0].clone())), Arrows::new());
        }
    }
}

#[test]
fn every_spelling_of_a_path_is_read() {
    let text = "use crate::{a::{b as c, d,}, e};\n// crate::no\nfn f() { super::super::g::h(crate::i::J) }\n\
                #[cfg(test)]\nmod tests {\n    use crate::no;\n}\nuse super::k;";
    let found = paths(&["x", "y", "z"].map(String::from), text);
    assert_eq!(
        Vec::from_iter(found.iter().map(|path| path.join("::"))),
        ["a::b", "a::d", "e", "x::g::h", "i::J", "x::y::k"]
    );
}

#[test]
fn wrong_arrows_and_circles_are_told() {
    for (from, to) in [
        ("shared::draw", "benchmark::report"),
        ("benchmark::report", "cross_check::campaign"),
        ("benchmark::measure", "cluster::ticket"),
        ("judges::automata", "judges::oracle"),
        ("homeless", "shared::files"),
    ] {
        assert!(!is_allowed(&arrow(from, to)), "{from} -> {to}");
    }
    let circle = Arrows::from([arrow("a", "b"), arrow("b", "c"), arrow("c", "a")]);
    assert_eq!(circles(&circle | &Arrows::from([arrow("x", "a"), arrow("c", "y")])), circle);
}
