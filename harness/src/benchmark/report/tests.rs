use std::collections::BTreeMap;
use std::fs;

use super::*;
use crate::benchmark::measure::results::{FORMAT, PASSES_K, Row, Stop};
use crate::shared::answer::Verdict;

fn run(size: u32, seconds: f64) -> Row {
    Row {
        format: FORMAT,
        family: "ring".into(),
        parameter: "nodes".into(),
        engine: "tapn".into(),
        setting: "default".into(),
        size,
        k: Some(7),
        stop: Stop::Finished,
        verdict: Some(Verdict::Satisfied),
        expected: Some(Verdict::Satisfied),
        wall_seconds: Some(seconds),
        time_limit_seconds: Some(60.0),
        ..Row::default()
    }
}

fn with(setting: &str, size: u32, seconds: f64) -> Row {
    Row { setting: setting.into(), ..run(size, seconds) }
}

fn timed_out(row: Row) -> Row {
    Row { stop: Stop::Timeout, verdict: Some(Verdict::Inconclusive), ..row }
}

fn report(rows: &[Row]) -> (Report, BTreeMap<String, String>) {
    report_of(vec![rows.to_vec()])
}

/// The report of some results files, and the files that it writes, by name.
fn report_of(results: Vec<Vec<Row>>) -> (Report, BTreeMap<String, String>) {
    let folder = tempfile::tempdir().unwrap();
    let report = Report { grid: Grid::new(results), campaigns: Vec::new() };
    report.write(folder.path()).unwrap();
    let entries = fs::read_dir(folder.path()).unwrap().map(Result::unwrap);
    let load = |file: fs::DirEntry| {
        (
            file.file_name().into_string().unwrap(),
            String::from_utf8_lossy(&fs::read(file.path()).unwrap()).into_owned(),
        )
    };
    (report, entries.map(load).collect())
}

#[test]
fn a_cell_is_the_median_and_a_time_out_is_never_a_time() {
    let timeout = timed_out(run(2, 60.1));
    let skipped = Row { stop: Stop::Skipped, verdict: None, wall_seconds: None, ..run(3, 0.0) };
    let (report, _) = report(&[run(2, 59.0), timeout, run(1, 9.0), run(1, 0.1), run(1, 0.25), skipped]);
    let table = "\
| nodes |   k | holds | tapn default |
| ----: | --: | ----: | -----------: |
|     1 |   7 |   yes |        0.250 |
|     2 |   7 |   yes |          >60 |
|     3 |   7 |   yes |      skipped |
";
    assert!(report.times().ends_with(table), "{}", report.times());
    assert!(!report.has_findings());
}

#[test]
fn one_bad_repetition_is_a_finding_and_hides_the_time() {
    for (stop, verdict, text) in [
        (Stop::Finished, Some(Verdict::NotSatisfied), "WRONG"),
        (Stop::Finished, Some(Verdict::Inconclusive), "no verdict"),
        (Stop::Failed, None, "FAILED"),
    ] {
        let (report, _) = report(&[run(1, 0.5), Row { stop, verdict, ..run(1, 0.5) }, run(1, 0.5)]);
        assert!(report.has_findings());
        assert!(report.times().contains(text) && !report.times().contains("0.5"), "{}", report.times());
    }
}

/// The rows of the Markdown tables in `text`, without padding.
fn rows(text: &str) -> Vec<String> {
    let cells = |line: &str| line.trim_matches('|').split('|').map(str::trim).collect::<Vec<_>>().join("|");
    text.lines().filter(|line| line.starts_with('|') && !line.contains("-:")).map(cells).collect()
}

#[test]
fn an_unsupported_net_is_no_finding_and_opposite_verdicts_are_one() {
    let unsupported = Row { stop: Stop::Unsupported, verdict: Some(Verdict::Unsupported), ..run(1, 0.5) };
    let (calm, _) = report(&[unsupported]);
    assert_eq!((calm.has_findings(), &*rows(&calm.times())[1]), (false, "1|7|yes|n/a"));

    let no = Row { expected: None, verdict: Some(Verdict::NotSatisfied), ..with("paper", 1, 0.5) };
    let (split, _) = report(&[Row { expected: None, ..run(1, 0.5) }, no]);
    assert_eq!((split.has_findings(), &*rows(&split.times())[1]), (true, "1|7|–|DISPUTED|DISPUTED"));
}

#[test]
fn the_case_studies_have_the_layout_of_the_paper() {
    let columns = [
        ("tchecker", "degree2", 123.45),
        ("tchecker", "broadcast", 9.999),
        ("verifydtapn", "", 1.5),
        ("tapn", "no-symmetry", 7.0),
        ("tapn", "default", 0.0004),
        ("tapn", "paper", 0.0023),
    ];
    let row = |size, (engine, setting, seconds): (&str, &str, f64)| Row {
        family: "pms".into(),
        parameter: "delay".into(),
        description: "A reconstruction.".into(),
        engine: engine.into(),
        ..with(setting, size, seconds)
    };
    let (_, files) = report(&[16, 28].map(|size| columns.map(|column| row(size, column))).concat());
    let header = "delay|k|holds|tapn paper|tapn default|verifydtapn|TChecker Broadcast|TChecker Degree-2";
    let times = r"7|yes|0.002|\<0.001|1.50|10.0|123";
    assert_eq!(rows(&files["pms.md"]), [header, &format!("28|{times}"), &format!("16|{times}")]);
    assert!(files["pms.tex"].contains("no symmetry reduction"));
    // The caption of a PDF is in the file that takes it in.
    let is_bare = |name: &str| {
        name.ends_with(".pdf")
            || name == "all.tex"
            || name.contains("scatter") && name.ends_with(".tex")
            || name == "ablation.figure.tex"
    };
    for (name, text) in files.iter().filter(|(name, _)| !is_bare(name)) {
        assert!(text.contains("reconstruction"), "{name}");
    }
}

#[test]
fn a_users_own_net_is_not_called_a_reconstruction() {
    let (_, files) = report(&[Row { family: "pms".into(), parameter: "delay".into(), ..run(16, 1.0) }]);
    assert!(files["pms.md"].starts_with("# PMS\n") && !files["index.html"].contains("reconstruction"));
}

#[test]
fn the_finding_of_the_paper_is_judged_from_the_times() {
    for (family, gains, judgement) in [
        ("pms", [1.0, 1.21], "PMS holds: the speed-up is 1.1 (geometric mean of 2 sizes, from 1.0 to 1.2)"),
        ("pms", [2.0, 8.0], "does not hold"),
        ("pms", [0.5, 0.5], "does not hold"),
        ("bawpc", [4.5, 5.5], "faster holds:"),
        ("bawpc", [2.0, 12.0], "on average"),
        ("bawpc", [4.5, 100.0], "on average, but not at every size: the speed-up is 4.5 (one size). At a"),
        ("bawpc", [10.0, 40.0], "larger gain: the speed-up is 20"),
        ("bawpc", [2.0, 3.0], "smaller gain"),
        ("bawpc", [1.0, 1.0], "does not hold"),
        ("bawpc", [100.0, 100.0], "cannot be judged"),
    ] {
        let pair = |(size, gain): (u32, f64)| {
            let plain = with("paper", size, gain);
            [if gain > 60.0 { timed_out(plain) } else { plain }, with("paper+inclusion", size, 1.0)]
        };
        let runs = (1..).zip(gains).flat_map(pair).map(|row| Row { family: family.into(), ..row });
        let text = report(&runs.collect::<Vec<_>>()).0.times();
        assert!(text.contains(judgement), "{text}");
    }
}

#[test]
fn a_ratio_counts_only_right_answers_that_took_long_enough() {
    let wrong = Row { verdict: Some(Verdict::NotSatisfied), ..with("paper", 4, 9.0) };
    let paper = [with("paper", 1, 0.005), with("paper", 2, 2.0), with("paper", 3, 8.0), wrong];
    let default = [run(1, 0.001), run(2, 1.0), run(3, 1.0), run(4, 1.0), run(5, 1.0)];
    let (_, files) = report(&[&paper[..], &default, &[timed_out(with("paper", 5, 60.0))]].concat());
    assert_eq!(rows(&files["ratios.md"])[1], "tapn paper|3|1|0|≥9.9|5.5|2.0 to ≥60|0|1");
}

#[test]
fn a_ratio_never_spans_files_or_machines() {
    let elsewhere = Row { machine: "another".into(), ..with("paper", 1, 8.0) };
    for results in [vec![vec![run(1, 1.0)], vec![with("paper", 1, 8.0)]], vec![vec![run(1, 1.0), elsewhere]]]
    {
        let (_, files) = report_of(results);
        assert_eq!(rows(&files["ratios.md"])[1], "tapn paper|0|0|0|–|–|–|0|0");
        assert_eq!(rows(&files["ring.md"])[1..], ["1 (run 1)|7|yes|–|1.00", "1 (run 2)|7|yes|8.00|–"]);
    }
}

#[test]
fn ablations_have_a_table_of_their_own_and_their_faults_show() {
    let crash = Row { stop: Stop::Failed, verdict: None, ..with("no-lu", 2, 1.0) };
    let (report, files) = report(&[run(1, 1.0), with("no-lu", 1, 3.0), run(2, 1.0), crash]);
    assert_eq!(rows(&files["ring.md"])[0], "nodes|k|holds|tapn default");
    assert!(rows(&files["ablation.md"])[1].starts_with("lu|1|0|0|3.0|"));
    assert!(report.has_findings() && files["index.html"].contains("With tapn no-lu on ring, nodes 2"));
}

#[test]
fn nets_without_a_size_share_a_table() {
    let net = |name: &str| Row { family: name.into(), parameter: "instance".into(), ..run(1, 0.5) };
    let (_, files) = report(&[net("b.tapn"), net("a.tapn")]);
    assert_eq!(
        rows(&files["models.md"]),
        ["model|k|holds|tapn default", "b.tapn|7|yes|0.500", "a.tapn|7|yes|0.500"]
    );
    assert!(files["models.svg"].contains("a.tapn"));
}

#[test]
fn the_same_rows_give_the_same_bytes_and_every_plot_marks_time_outs() {
    let runs =
        [run(0, 0.0), run(8, 3.0), timed_out(with("paper", 8, 60.0)), timed_out(with("no-lu", 8, 60.0))];
    let runs = runs.map(|row| Row { peak_bytes: Some(1 << 22), ..row });
    let (_, files) = report(&runs);
    assert_eq!(files, report(&runs).1);
    for stem in ["ring", "ring-memory", "cactus", "scatter-tapn-paper", "ablation"] {
        let svg = &files[&format!("{stem}.svg")];
        assert!(svg.contains("hollow: ") && files["index.html"].contains(svg), "{stem}");
    }
}

#[test]
fn names_stay_text_in_every_format() {
    let name = || "../<b>&|_\\x%\n中--\u{FFFF}".into();
    let row = Row { family: name(), parameter: name(), setting: name(), machine: name(), ..run(1, 0.5) };
    let (_, files) = report(&[Row { description: "1. one".into(), ..row }, run(1, 0.5)]);
    let file = |extension| files.iter().find(|(name, _)| name.ends_with(extension)).unwrap().1;
    assert!(file(".md").contains(r"| ../\<b>\&\|\_\\x% 中") && file(".md").contains("\n1\\. one"));
    assert!(file("_.tex").contains(r"../$<$b$>$\&$|$\_\textbackslash{}x\% (U+4E2D)-{}-"));
    assert!(file(".svg").contains("&lt;b&gt;&amp;") && !file(".html").contains("<b>"));
    for (_, svg) in files.iter().filter(|(name, _)| name.ends_with(".svg")) {
        roxmltree::Document::parse(svg).unwrap();
    }
}

#[test]
fn families_whose_names_give_one_file_name_do_not_overwrite_each_other() {
    let (_, files) = report(&["a b", "A/B", "Report"].map(|name| Row { family: name.into(), ..run(1, 0.5) }));
    assert!(files["a_b.md"].starts_with("# a b") && files["a_b_.md"].starts_with("# A/B"));
    assert!(files["report_.md"].starts_with("# Report") && files["report.md"].starts_with("# tapn"));
}

fn peer(engine: &str, setting: &str, size: u32, seconds: f64) -> Row {
    Row { engine: engine.into(), ..with(setting, size, seconds) }
}

#[test]
fn each_instance_counts_the_best_mode_of_a_peer_and_the_best_peer() {
    let first = [run(1, 1.0), peer("a", "x", 1, 2.0), peer("a", "y", 1, 50.0), peer("b", "z", 1, 0.5)];
    let second = [
        run(2, 1.0),
        timed_out(peer("a", "x", 2, 60.0)),
        peer("a", "y", 2, 8.0),
        timed_out(peer("b", "z", 2, 60.0)),
    ];
    let table = rows(&report(&[first, second].concat()).1["ratios.md"]);
    assert_eq!(
        table[4..],
        ["a, best mode|2|0|0|4.0|2.7|2.0 to 8.0|0|0", "best of all peers|2|0|1|2.0|7.1|0.50 to 8.0|0|0"]
    );
}

#[test]
fn another_build_of_tapn_is_no_peer() {
    let runs = [run(1, 1.0), peer("tapn#1", "x", 1, 1.0), peer("a", "x", 1, 4.0), peer("b", "x", 1, 9.0)];
    assert!(rows(&report(&runs).1["ratios.md"])[4].starts_with("best of all peers|1|0|0|4.0|"));
}

fn bounded(row: Row) -> Row {
    Row { verdict: Some(Verdict::Inconclusive), expected: None, detail: PASSES_K.into(), ..row }
}

#[test]
fn a_search_that_passed_k_is_no_answer_beside_a_verdict() {
    let best = |runs: &[Row]| rows(&report(runs).1["ratios.md"])[3].replace("a, best mode|", "");
    let (quick, slow) = (bounded(peer("a", "x", 1, 0.1)), peer("a", "y", 1, 20.0));
    assert_eq!(best(&[run(1, 1.0), quick.clone(), slow.clone()]), "1|0|0|20|–|20 to 20|0|0");
    assert_eq!(best(&[run(1, 1.0), quick.clone(), bounded(slow.clone())]), "0|0|0|–|–|–|0|1");
    assert_eq!(best(&[run(1, 1.0), quick.clone(), timed_out(slow.clone())]), "1|0|0|≥60|–|≥60 to ≥60|0|1");
    assert_eq!(best(&[bounded(run(1, 1.0)), quick.clone(), slow.clone()]), "0|0|0|–|–|–|1|0");
    assert_eq!(best(&[timed_out(run(1, 60.0)), quick, slow]), "1|0|1|≤0.33|–|≤0.33 to ≤0.33|1|0");
}

#[test]
fn a_report_takes_away_the_floats_of_the_last_one_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let exist =
        || ["ratios.tex", "scatter-a-x.pdf", "mine.tex"].map(|name| folder.path().join(name).exists());
    fs::write(folder.path().join("mine.tex"), "").unwrap();
    report(&[run(1, 1.0), peer("a", "x", 1, 2.0)]).0.write(folder.path()).unwrap();
    assert_eq!(exist(), [true; 3]);
    report(&[run(1, 1.0)]).0.write(folder.path()).unwrap();
    assert_eq!(exist(), [false, false, true]);
}

#[test]
fn searches_that_passed_k_are_timed_marked_and_compared_apart() {
    let runs = [run(1, 1.0), peer("a", "x", 1, 2.0), bounded(run(2, 1.0)), bounded(peer("a", "x", 2, 5.0))];
    let (report, files) = report(&runs);
    assert_eq!((report.has_findings(), &*rows(&files["ring.md"])[2]), (false, "2|7|open|1.00†|5.00†"));
    let table = rows(&files["ratios.md"]);
    assert!(table[1].starts_with("a x|1|0|0|2.0|") && table[3].starts_with("a x|1|0|0|5.0|"), "{table:?}");
}

#[test]
fn a_long_and_wide_table_becomes_floats_that_hold_every_cell_and_one_label() {
    let cells =
        (0..100).flat_map(|size| (0..16).map(move |mode| peer("a", &format!("mode-{mode}"), size, 1.5)));
    let tex = &report(&Vec::from_iter(cells)).1["ring.tex"];
    assert_eq!(
        [r"\begin{table*}", r"\label{tab:ring}", "1.50"].map(|part| tex.matches(part).count()),
        [6, 1, 1600]
    );
}

#[test]
fn a_plot_for_a_paper_names_the_models_and_has_no_title() {
    let net = |row: Row| Row { family: "oven.tapn:1".into(), parameter: "".into(), ..row };
    let (_, files) = report(&[net(run(0, 1.0)), net(peer("a", "x", 0, 2.0))]);
    let (svg, pdf) = (&files["scatter-a-x.svg"], &files["scatter-a-x.pdf"]);
    assert!(pdf.starts_with("%PDF-") && pdf.contains("(oven.tapn:1) Tj"), "{pdf}");
    assert!(svg.contains("a x against") && !pdf.contains("a x against"));
}
