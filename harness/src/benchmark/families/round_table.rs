//! Diners at a round table, as a coloured net: only the cyclic order of their seats tells them apart.
//!
//! Each takes the fork on one side, and puts it back unless the other is free soon. Who eats has two forks, so
//! at most half of them eat at once. If one fork is enough, all can.

use tapn_engine::Verdict;
use tapn_engine::net::{NetError, PlaceId};
use tapn_engine::query::{Comparison, Predicate, Quantifier, Query};

use super::{Family, Instance};
use crate::Case;
use crate::shared::coloured::{Ages, Bag, Design, Input, Place, Sort, Term, Transition, Variable};

pub(super) const ROUND_TABLE: Family = Family {
    name: "round-table",
    parameter: "diners",
    description: "Diners who share forks with their neighbours and give up after a wait, as a coloured net with a \
                  cyclic sort. At most half of them eat at once, so the query has no witness.",
    reconstruction: false,
    liveness: ("AF Eating >= 1", Verdict::NotSatisfied),
    sizes: (2, 10_000),
    instance: |diners| instance(diners, true),
};

pub(super) const FAULTY: Family = Family {
    name: "round-table-faulty",
    description: "Diners who eat with one fork, so that more than half of them can at once.",
    instance: |diners| instance(diners, false),
    ..ROUND_TABLE
};

const THINKING: usize = 0;
const FORK: usize = 1;
const WAITING: usize = 2;
const EATING: usize = 3;

fn instance(diners: u32, needs_both: bool) -> Result<Instance, NetError> {
    let (own, next) =
        (|| Bag::one([Term::Variable(0)]), || Bag::one([Term::Next(Box::new(Term::Variable(0)))]));
    let place = |name: &str, is_full: bool, oldest: Option<u32>| Place {
        name: name.to_owned(),
        shape: vec![0],
        marking: is_full.then(|| Bag::one([Term::All])),
        invariant: oldest.map(|oldest| Ages::closed(0, oldest)).unwrap_or_default().into(),
        ..Place::default()
    };
    let take = |place, bag, ages: Ages| Input { place, bag, guard: ages.into(), target: None };
    let step = |name: &str, inputs, outputs| Transition {
        name: name.to_owned(),
        inputs,
        outputs,
        ..Transition::default()
    };
    let any = Ages::default();
    let second_fork = needs_both.then(|| take(FORK, next(), any));
    let forks = if needs_both { Bag::Add(vec![own(), next()]) } else { own() };
    let design = Design {
        sorts: vec![Sort { name: "Seat".to_owned(), size: diners, start: None }],
        variables: vec![Variable { name: "d".to_owned(), shape: vec![0] }],
        places: vec![
            place("Thinking", true, None),
            place("Fork", true, None),
            place("Waiting", false, Some(1)),
            place("Eating", false, Some(3)),
        ],
        transitions: vec![
            step("reach", vec![take(THINKING, own(), any), take(FORK, own(), any)], vec![(WAITING, own())]),
            step(
                "give_up",
                vec![take(WAITING, own(), Ages::closed(1, 1))],
                vec![(THINKING, own()), (FORK, own())],
            ),
            step(
                "start",
                [take(WAITING, own(), any)].into_iter().chain(second_fork).collect(),
                vec![(EATING, own())],
            ),
            step(
                "finish",
                vec![take(EATING, own(), Ages::closed(2, 3))],
                vec![(THINKING, own()), (FORK, forks)],
            ),
        ],
        atoms: vec![(EATING, None)],
    };
    let query =
        Query::new(Quantifier::AG, Predicate::tokens(PlaceId::new(0), Comparison::Le, (diners / 2).into()));
    let expected = if needs_both { Verdict::Satisfied } else { Verdict::NotSatisfied };
    let Case { net, query, k, file, .. } = Case::designed(design, query, 2 * diners);
    Ok(Instance { net, query, k, expected, file })
}
