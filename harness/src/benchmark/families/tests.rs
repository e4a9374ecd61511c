use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use tapn_engine::format::{Model, query_text, read_model, write_drawn_tapn, write_tapn};
use tapn_engine::net::{InputArc, Transition};
use tapn_engine::{Abstraction, Inclusion, Options, SearchOrder, TokenBound, placements, survey, verify};

use super::*;
use crate::judges::oracle::{Question, check_witness, decide, explore, replay};
use crate::shared::draw;

/// Names and texts.
type Queries = &'static [(&'static str, &'static str)];

/// For each design: the size that is saved, other sizes to verify, and saved queries that hold there
/// beside the family's own. Those with `EF` show that it is not safe by doing nothing.
const DESIGNS: [(&str, u32, &[u32], Queries); 10] = [
    ("bawpc", 1, &[0, 2], &[("both end", "EF Participant_EndedClosed >= 1 and Coordinator_Ended >= 1")]),
    (
        "pms",
        28,
        &[24, 40, 60],
        &[
            ("sampling deadline", "AG Sampling_Missed = 0"),
            ("analyser deadline", "AG Analyser_Missed = 0"),
            ("alarm deadline", "AG Alarm_Missed = 0"),
            ("alarm sounds", "EF Alarm_Busy >= 1"),
        ],
    ),
    ("fischer", 3, &[2, 6], &[("one enters", "EF Critical_named >= 1")]),
    ("lynch-shavit", 2, &[3, 6], &[("one enters", "EF Critical_named >= 1")]),
    ("alternating-bit", 2, &[1, 3], &[("a frame is confirmed", "EF Ready1 >= 1")]),
    ("train-crossing", 2, &[1, 5], &[("two cross together", "EF Crossing >= 2")]),
    ("producer-consumer", 2, &[1, 3], &[("the buffer fills", "EF Buffer >= 2")]),
    ("batch-kiln", 2, &[1, 3], &[("both kilns fire", "EF Firing >= 2")]),
    ("lossy-link", 2, &[3, 4], &[("a frame is confirmed", "EF Ready1 >= 1")]),
    ("round-table", 4, &[2, 3, 5], &[("two eat", "EF Eating >= 2")]),
];

/// A family with its row of [`DESIGNS`].
struct Sample {
    family: Family,
    saved: u32,
    others: &'static [u32],
    queries: Queries,
    faulty: bool,
}

fn samples() -> impl Iterator<Item = Sample> {
    ALL.iter().map(|&family| {
        let &(design, saved, others, queries) =
            DESIGNS.iter().find(|(design, ..)| family.name.starts_with(design)).unwrap();
        let faulty = family.name != design;
        Sample { family, saved, others, queries: if faulty { &[] } else { queries }, faulty }
    })
}

fn bounded(k: u32) -> Options {
    let mut options = Options::default();
    (options.k, options.trace) = (TokenBound::Fixed(k), true);
    options
}

/// The explorer gives the expected verdict within k, and reaches the placements that the engine does.
pub(super) fn cross_check(Instance { net, query, k, expected, .. }: &Instance, label: &str) {
    let explored = explore(net, *k, 20_000_000);
    assert!(explored.is_complete() && !explored.bound_exceeded(), "{label}");
    assert_eq!(explored.verdict(query), Some(*expected), "{label}");
    let (_, reached) = placements(net, &bounded(*k)).unwrap();
    assert!(explored.placements().eq(reached.iter().map(Vec::as_slice)), "{label}");
}

#[test]
fn every_design_is_safe_and_its_faulty_variants_have_a_trace_that_replays() {
    for Sample { family, saved, others, faulty, .. } in samples() {
        for &size in others.iter().chain([&saved]) {
            let label = format!("{} at {size}", family.name);
            let Instance { net, query, k, expected, .. } = family.at(size).unwrap();
            assert_eq!(expected, if faulty { Verdict::NotSatisfied } else { Verdict::Satisfied }, "{label}");
            let mut paper = bounded(k);
            (paper.abstraction, paper.inclusion, paper.order) =
                (Abstraction::Max, Inclusion::Off, SearchOrder::Bfs);
            for options in [bounded(k), paper] {
                let outcome = verify(&net, &query, &options).unwrap();
                assert_eq!(outcome.verdict, expected, "{label}");
                let witnessed =
                    outcome.trace.is_some_and(|run| replay(&net, &run).unwrap().witnesses(&query));
                assert_eq!(witnessed, faulty, "{label}");
            }
            let whole = survey(&net, &bounded(k)).unwrap();
            assert!(whole.reason.is_none() && !whole.statistics.bound_exceeded, "{label}");
        }
    }
}

#[test]
fn every_family_has_its_liveness_verdict_and_the_explorer_agrees_where_it_can() {
    let mut confirmed = 0;
    for Sample { family, saved, others, .. } in samples() {
        for &size in others.iter().chain([&saved]) {
            let (Instance { net, query, k, expected, .. }, label) =
                (family.liveness_at(size).unwrap(), (family.name, size));
            let outcome = verify(&net, &query, &bounded(k)).unwrap();
            assert_eq!(outcome.verdict, expected, "{label:?}");
            let witnessed = outcome.trace.is_some_and(|run| check_witness(&net, &run, &query, false).is_ok());
            assert_eq!(witnessed, expected == Verdict::NotSatisfied, "{label:?}");
            let own = decide(&net, k, &query, Question::Verdict, 20_000).verdict;
            assert!(own.is_none_or(|own| own == expected), "{label:?}");
            confirmed += usize::from(own.is_some());
        }
    }
    assert!(confirmed > 2 * ALL.len(), "{confirmed}");
}

#[test]
fn the_explorer_agrees_on_small_instances() {
    // The patient monitor has no small instance, and checks a miniature of its own.
    for Sample { family, .. } in samples().filter(|sample| sample.family.parameter != "delay") {
        let size = match family.parameter {
            "messages" | "kilns" => 1,
            _ => 2,
        };
        cross_check(&family.at(size).unwrap(), family.name);
    }
}

#[test]
fn names_are_distinct_and_every_design_has_a_faulty_variant() {
    assert_eq!(ALL.iter().map(|family| family.name).collect::<BTreeSet<_>>().len(), ALL.len());
    for (design, ..) in DESIGNS {
        let faulty = format!("{design}-faulty");
        assert_eq!(find(&faulty).unwrap().name, faulty);
    }
    assert!(find("fisher").is_none());
}

#[test]
fn only_sizes_in_range_have_a_net() {
    for family in ALL {
        let (least, greatest) = family.sizes;
        assert!(family.at(least).is_ok() && family.at(greatest).is_ok(), "{}", family.name);
        for size in [least.wrapping_sub(1), greatest + 1] {
            assert!(family.at(size).is_err(), "{} at {size}", family.name);
        }
    }
    assert_eq!(
        pms::PMS.at(8).unwrap_err().to_string(),
        "the family `pms` has no net with delay = 8: it must be between 9 and 10000"
    );
}

#[test]
fn the_case_studies_are_called_reconstructions_and_use_only_closed_guards_and_the_papers_arcs() {
    let plain_input = |arc: &InputArc| {
        arc.weight == 1 && !arc.guard.lower.strict && arc.guard.upper.is_none_or(|upper| !upper.strict)
    };
    let plain = |transition: &Transition| {
        !transition.urgent
            && transition.inputs.iter().all(plain_input)
            && transition.outputs.iter().chain(&transition.inhibitors).all(|arc| arc.weight == 1)
    };
    for Sample { family, saved, .. } in samples() {
        let case_study = ["bawpc", "pms"].iter().any(|name| family.name.starts_with(name));
        assert_eq!(family.reconstruction, case_study);
        assert_eq!(family.description.contains("reconstruction"), case_study);
        let net = family.at(saved).unwrap().net;
        assert_eq!(net.transitions().iter().all(plain), !family.name.starts_with("batch-kiln"));
        assert!(net.places().iter().filter_map(|place| place.invariant).all(|bound| !bound.strict));
    }
}

/// The coloured `file` with saved queries. They are written for a net of the places that they name.
fn with_queries(file: &str, net: &Net, queries: &[(String, Query, u32)]) -> String {
    let mut outline = Net::builder();
    net.colouring().unwrap().places().iter().for_each(|place| _ = outline.place(place.name()));
    let outline = Model::from(outline.build().unwrap());
    let folded = |(name, query, k): &(String, Query, u32)| {
        (
            name.clone(),
            outline.parse_query(&query_text(net, query)).unwrap().query.unwrap(),
            k - net.initial_tokens(),
        )
    };
    let text =
        write_tapn(&outline.net, &Vec::from_iter(queries.iter().map(folded)), &draw::positions(&outline.net))
            .unwrap();
    let saved = String::from_iter(text.split_inclusive('\n').filter(|line| line.contains("<query ")));
    file.replace("  <feature ", &(saved + "  <feature "))
}

/// With `TAPN_WRITE_MODELS` set, this writes the files first.
#[test]
fn the_saved_models_are_what_the_families_give() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../models");
    let listed = fs::read_to_string(folder.join("expected.csv")).unwrap();
    let mut unlisted = String::new();
    for Sample { family, saved, queries, faulty, .. } in samples() {
        let Instance { net, query, k, file, .. } = family.at(saved).unwrap();
        let model = Model::from(net.clone());
        let parse =
            |&(name, text): &(&str, &str)| (name.into(), model.parse_query(text).unwrap().query.unwrap(), k);
        let mut queries: Vec<_> =
            [("safe".into(), query, k)].into_iter().chain(queries.iter().map(parse)).collect();
        let mut verdicts =
            vec![if faulty { Verdict::NotSatisfied } else { Verdict::Satisfied }; queries.len()];
        let liveness = family.liveness_at(saved).unwrap();
        queries.push(("liveness".into(), liveness.query, k));
        verdicts.push(liveness.expected);
        let text = file.map_or_else(
            || write_drawn_tapn(&net, &queries, &draw::drawing(&net)).unwrap(),
            |file| with_queries(&file, &net, &queries),
        );
        assert_eq!(read_model(text.as_bytes()).unwrap().warnings, []);

        let file =
            format!("{}{}.tapn", family.name, if family.reconstruction { "-reconstruction" } else { "" });
        if std::env::var_os("TAPN_WRITE_MODELS").is_some() {
            fs::write(folder.join(&file), &text).unwrap();
        }
        let on_disk = fs::read_to_string(folder.join(&file)).unwrap();
        assert!(on_disk.lines().eq(text.lines()), "{file} is stale: run this test with TAPN_WRITE_MODELS=1");
        for (position, verdict) in (1..).zip(verdicts) {
            let row = format!("{file},{position},{k},{verdict}");
            if !listed.lines().any(|line| line == row) {
                unlisted += &(row + "\n");
            }
        }
    }
    assert!(unlisted.is_empty(), "expected.csv lacks these rows:\n{unlisted}");
}
