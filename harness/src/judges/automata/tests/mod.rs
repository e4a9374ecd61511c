//! The translations against the concrete explorer, under an interpreter and under the real TChecker.

mod interpreter;
mod tchecker;
mod uppaal;

use std::collections::BTreeSet;

use rayon::prelude::*;
use tapn_engine::Verdict;
use tapn_engine::net::Interval;
use tapn_engine::query::{Comparison, Quantifier};

use super::condition::{Condition, Term};
use super::network::{CUT, Edge, IDLE, WITNESS};
use super::{Network, Translation};
use crate::Case;
use crate::cross_check::generate::{Feature, Features, Generator};
use crate::judges::oracle::explore;

const SEED: u64 = 1;
const MAX_K: u32 = 6;
const EXPLORER_STEPS: u64 = 2_000;
/// The most steps of the explorer times k!, by which the states multiply without symmetry reduction.
const MAX_WORK: u64 = 50_000;

/// All that a network tells about its case.
#[derive(Debug, Default, PartialEq, Eq)]
struct Reached {
    placements: BTreeSet<Vec<u32>>,
    witness: bool,
    cut: bool,
}

/// The random cases that are small and that the explorer exhausts, with their numbers and what it saw.
fn cases() -> impl Iterator<Item = (u64, Case, Reached)> {
    use Feature::{Deadlock, InitialAges, ManyTokens, Urgency};
    let features =
        [Urgency, InitialAges, Deadlock, ManyTokens].into_iter().fold(Features::ALL, Features::without);
    (0..).filter_map(move |index| {
        let case = Generator::default().features(features).case(SEED, index);
        if case.k > MAX_K || Translation::Broadcast.apply(&case).is_err() {
            return None;
        }
        let steps = EXPLORER_STEPS.min(MAX_WORK / (1..=u64::from(case.k)).product::<u64>());
        let explored = Some(explore(&case.net, case.k, steps)).filter(|it| it.is_complete())?;
        let decided =
            if case.query.quantifier == Quantifier::EF { Verdict::Satisfied } else { Verdict::NotSatisfied };
        let due = Reached {
            placements: explored.placements().map(<[u32]>::to_vec).collect(),
            witness: explored.verdict(&case.query)? == decided,
            cut: explored.bound_exceeded(),
        };
        Some((index, case, due))
    })
}

type Fault = (&'static str, fn(&mut Network));

const FAULTS: &[Fault] = &[
    ("no invariants", |network| network.token.locations.iter_mut().for_each(|it| it.invariant = None)),
    ("closed lower bounds", |network| each_edge(network, |edge| edge.guard.lower.strict = false)),
    ("no upper bounds", |network| {
        each_edge(network, |edge| edge.guard = Interval { upper: None, ..edge.guard })
    }),
    ("transport resets the age", |network| network.token.edges.iter_mut().for_each(|edge| edge.reset = true)),
    ("always the first token", |network| {
        let places = network.pool();
        let from_places = network.token.edges.iter_mut().filter(|edge| edge.from < places);
        from_places.for_each(|edge| edge.rank = edge.rank.or(Some(0)));
    }),
    ("no inhibitor arcs", |network| {
        let pool = network.pool();
        each_edge(network, |edge| {
            if let (Condition::All(needs), false) = (&mut edge.condition, edge.to == WITNESS) {
                needs.retain(|need| !matches!(need, Condition::Compare(Term::Count(at), Comparison::Lt, _) if *at != pool));
            }
        });
    }),
    ("time passes within a firing", |network| {
        network.control.locations[CUT.0 + 1..].iter_mut().for_each(|it| it.committed = false);
    }),
    ("no test for k", |network| network.control.edges.retain(|edge| edge.to != CUT)),
];

fn each_edge(network: &mut Network, change: impl FnMut(&mut Edge)) {
    network.control.edges.iter_mut().chain(&mut network.token.edges).for_each(change);
}

/// Asserts that `checker` sees what the explorer does on `nets` cases under each translation.
fn assert_agreement(nets: usize, checker: impl Fn(&Network) -> Option<Reached> + Sync) {
    let (mut compared, mut cases) = (Vec::new(), cases());
    while compared.len() < nets {
        let batch = cases.by_ref().take(nets - compared.len()).par_bridge();
        compared.par_extend(batch.filter_map(|(index, case, due)| {
            for translation in Translation::ALL {
                let reached = checker(&translation.apply(&case).unwrap())?;
                assert_eq!(reached, due, "{translation:?} on case {index}: {case:?}");
            }
            Some((index, due))
        }));
    }
    let drawn = compared.iter().map(|(index, _)| index + 1).max().unwrap();
    let witnesses = compared.iter().filter(|(_, due)| due.witness).count();
    let cuts = compared.iter().filter(|(_, due)| due.cut).count();
    eprintln!("{} nets of {drawn} drawn: {witnesses} have a witness, {cuts} pass k", compared.len());
    assert!([witnesses, cuts].iter().all(|count| (1..nets).contains(count)), "the cases are all alike");
}

fn assert_faults_are_caught(checker: impl Fn(&Network) -> Option<Reached>) {
    for translation in Translation::ALL {
        for (name, plant) in FAULTS {
            let caught = cases().take(1000).find(|(_, case, due)| {
                let mut network = translation.apply(case).unwrap();
                plant(&mut network);
                checker(&network).is_some_and(|reached| reached != *due)
            });
            let (index, ..) = caught.unwrap_or_else(|| panic!("`{name}` in {translation:?} is not caught"));
            eprintln!("`{name}` in {translation:?} is caught by case {index}");
        }
    }
}

#[test]
fn the_translations_reach_what_the_explorer_does() {
    assert_agreement(200, |network| interpreter::explore(network, IDLE));
}

#[test]
fn planted_faults_are_caught() {
    assert_faults_are_caught(|network| interpreter::explore(network, IDLE));
}
