//! Every kind of text file goes through one decoder, with one limit on its size.

use std::fs::{self, File};

use crate::{Desk, NET};

/// Each kind of file that is neither a model nor a query, and a command that reads it.
const READERS: [(&str, &str); 5] = [
    ("trace.json", "replay net.tapn trace.json"),
    ("suite.toml", "bench suite.toml --out bench"),
    ("engine.toml", "diff --cases 1 --against command=engine.toml --out diff"),
    ("results.csv", "report results.csv --out report"),
    ("found/finding.json", "diff --recheck found"),
];

fn desk() -> Desk {
    let desk = Desk::new();
    fs::create_dir(desk.path("found")).unwrap();
    desk
}

/// As PowerShell's `>` writes it.
fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_trace_in_utf16_is_replayed() {
    let desk = desk();
    let answer = desk.tapn("verify net.tapn --select three --json --trace").out;
    fs::write(desk.path("trace.json"), utf16(&answer)).unwrap();
    desk.tapn("replay net.tapn trace.json").assert_says(0, "three: valid");
}

#[test]
fn a_trace_is_replayed_from_an_array_of_answers_and_with_accents_apart() {
    let desk = desk();
    desk.write("net.tapn", &NET.replace(r#"name="A""#, r#"name="Å""#));
    let answer = desk.tapn("verify net.tapn --select three --json --trace").out;
    assert!(answer.contains('Å'));
    desk.write("trace.json", &format!(r#"[{{"query":"none"}},{}]"#, answer.replace('Å', "A\u{30A}")));
    desk.tapn("replay net.tapn trace.json").assert_says(0, "three: valid");
}

#[test]
fn a_fault_in_json_is_shown() {
    let desk = desk();
    for (file, line) in [READERS[0], READERS[4]] {
        desk.write(file, "// by hand\n{}");
        desk.tapn(line)
            .assert_refused("it is not valid JSON: expected value at line 1 column 1, near `// by hand`");
        desk.write(file, "{\"version\": 1,\n\"k\": \"5\"}");
        desk.tapn(line).assert_refused(r#"near `"k": "5"}`"#);
    }
}

#[test]
fn utf16_is_decoded_before_the_version_is_checked() {
    let desk = desk();
    let later = ["version = 99\n", "version = 99\n", "format,family\n99,a\n", r#"{"version": 99}"#];
    for ((file, line), text) in READERS[1..].iter().zip(later) {
        fs::write(desk.path(file), utf16(text)).unwrap();
        desk.tapn(line).assert_refused("99");
    }
}

#[test]
fn a_code_page_is_refused_with_its_place_and_the_remedy() {
    let desk = desk();
    for (file, line) in READERS {
        fs::write(desk.path(file), b"\n# th\xE9\n").unwrap();
        desk.tapn(line).assert_refused(&format!("{file}:2:5: the file is not valid UTF-8; save it as UTF-8"));
    }
}

#[test]
fn a_file_past_the_limit_is_refused_by_size() {
    let desk = desk();
    for (file, line) in READERS {
        File::create(desk.path(file)).unwrap().set_len(200_000_000).unwrap();
        desk.tapn(line).assert_refused(&format!("{file}: it is larger than the limit of 128 MiB"));
    }
    if cfg!(unix) {
        desk.tapn("report /dev/zero").assert_refused("limit of 128 MiB");
    }
}
