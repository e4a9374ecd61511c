//! Reads any bytes as a model and as a query file, and sends what was read through every writer.

use std::collections::HashSet;
use std::sync::LazyLock;

use tapn_engine::Trace;
use tapn_engine::format::{
    Model, Positions, QueryProblem, ReadError, SavedQuery, WriteError, query_text, read_model, write_flat,
    write_query, write_query_xml, write_tapn,
};
use tapn_engine::net::{Net, PlaceId, Transition};
use tapn_engine::query::{Predicate, Quantifier, Query};
use tapn_harness::oracle::replay;

/// A short coloured file can unfold into more nodes than this, which would be slow to write.
const LARGE: usize = 10_000;

/// Query files are about this model.
static MODEL: LazyLock<Model> = LazyLock::new(|| {
    read_model(include_bytes!("../seeds/readers/editor.tapn")).expect("the seed is a model")
});

/// Panics if a reader does, or if writing and reading back changes a net or the meaning of a query.
pub fn check_readers(bytes: &[u8]) {
    if let Some(model) = read_model(bytes)
        .ok()
        .filter(|model| model.net.transitions().len() + model.net.places().len() < LARGE)
    {
        check_round_trips(&model.net.with_counters(), &model.queries);
    }
    if let Ok(queries) = MODEL.read_queries(bytes) {
        check_round_trips(&MODEL.net, &queries);
    }
}

fn check_round_trips(net: &Net, queries: &[SavedQuery]) {
    let flat = read_back(net, &write_flat(net));
    through_editor_file(net, &[]);
    for saved in queries {
        let Ok(query) = &saved.query else { continue };
        let only = |mut queries: Vec<SavedQuery>| queries.remove(0);
        let k = saved.k.unwrap_or(0).max(net.initial_tokens());
        let editor = through_editor_file(net, &[(saved.name.clone(), query.clone(), k)]);
        let spellings = [
            Model::from(net.clone()).parse_query(&query_text(net, query)),
            flat.read_queries(write_query(net, query).as_bytes()).map(only),
            flat.read_queries(write_query_xml(net, query, &saved.name).as_bytes()).map(only),
        ];
        for again in spellings.into_iter().chain(editor.map(|model| Ok(only(model.queries)))) {
            match again.map_err(QueryProblem::from).and_then(|again| again.query) {
                Ok(again) => assert_same_meaning(net, query, &again),
                Err(QueryProblem::Invalid(error)) if is_too_deep(&error) => {}
                Err(problem) => panic!("{problem}, in a spelling of {query:?}"),
            }
        }
    }
}

/// The writers add parentheses and elements, which can take a query past the limit on nesting.
fn is_too_deep(error: &ReadError) -> bool {
    error.message().starts_with("the query nests deeper")
}

/// `None` if the editor cannot hold the net's arcs or a query's numbers.
fn through_editor_file(net: &Net, queries: &[(String, Query, u32)]) -> Option<Model> {
    let (places, transitions) = (vec![(0, 0); net.places().len()], vec![(0, 0); net.transitions().len()]);
    let text = match write_tapn(net, queries, &Positions { places, transitions }) {
        Err(
            WriteError::ParallelArcs { .. }
            | WriteError::NumberTooLarge { .. }
            | WriteError::IdleTransition { .. }
            | WriteError::Fireable { .. },
        ) => return None,
        written => written.expect("what was read can be written"),
    };
    if net.transitions().iter().all(is_written_as_it_is) {
        Some(read_back(net, &text))
    } else {
        Some(read_model(text.as_bytes()).unwrap_or_else(|error| panic!("{error}, in\n{text}")))
    }
}

/// An editor file merges parallel arcs, and may give a loop to a transition that moves no token.
fn is_written_as_it_is(transition: &Transition) -> bool {
    let is_distinct = |places: Vec<PlaceId>| HashSet::<_>::from_iter(&places).len() == places.len();
    let Transition { inputs, outputs, inhibitors, .. } = transition;
    !(inputs.is_empty() && outputs.is_empty())
        && is_distinct(inputs.iter().map(|arc| arc.place).collect())
        && [outputs, inhibitors].iter().all(|arcs| is_distinct(arcs.iter().map(|arc| arc.place).collect()))
}

/// The model in `text`, which must be `net` but for names.
fn read_back(net: &Net, text: &str) -> Model {
    let model = read_model(text.as_bytes()).unwrap_or_else(|error| panic!("{error}, in\n{text}"));
    let places = |net: &Net| -> Vec<_> {
        net.places().iter().map(|place| (place.invariant, place.tokens, place.ages.clone())).collect()
    };
    let transitions = |net: &Net| -> Vec<_> {
        let transitions = net.transitions().iter().cloned();
        transitions.map(|node| (node.urgent, node.inputs, node.outputs, node.inhibitors)).collect()
    };
    assert_eq!((places(&model.net), transitions(&model.net)), (places(net), transitions(net)), "in\n{text}");
    model
}

/// Writers may regroup a formula, so the two are compared on some markings.
fn assert_same_meaning(net: &Net, query: &Query, again: &Query) {
    assert_eq!(query.quantifier, again.quantifier);
    assert_eq!(query.predicate.transitions(), again.predicate.transitions());
    // One marking decides only an `EF` that asks for no transition.
    let [one, other] = [query, again].map(|it| Query::new(Quantifier::EF, with_constants(&it.predicate)));
    for round in 0..6 {
        let mut marking = Net::builder();
        for place in 1..=net.places().len() as u32 {
            marking.place(format!("p{place}")).tokens((place * round + round / 2) % 4);
        }
        if round % 2 == 0 {
            marking.transition("no_deadlock");
        }
        let marking = marking.build().expect("the marking is a net");
        let end = replay(&marking, &Trace::new(Vec::new())).expect("the empty trace is a run");
        assert_eq!(end.witnesses(&one), end.witnesses(&other), "{query:?} became {again:?}");
    }
}

/// `predicate` where every other transition is fireable.
fn with_constants(predicate: &Predicate) -> Predicate {
    match predicate {
        Predicate::Fireable(transition) => Predicate::Constant(transition.index().is_multiple_of(2)),
        Predicate::Not(operand) => !with_constants(operand),
        Predicate::And(operands) => Predicate::And(operands.iter().map(with_constants).collect()),
        Predicate::Or(operands) => Predicate::Or(operands.iter().map(with_constants).collect()),
        other => other.clone(),
    }
}
