//! What the writers write, the readers read back.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tapn_engine::format::*;
use tapn_engine::net::{Endpoint, Interval, Net, PlaceId};
use tapn_engine::query::{Comparison, Expression, Predicate, Quantifier, Query};

use crate::read;

const AWKWARD: [&str; 8] = ["Oven.Hot", "Oven__Hot", "or", "2 é", "say \"\\\"", "p", "Oven.Hot", "p"];
const PLACES: usize = 6;

/// A net with every feature, whose six places and two transitions have these names.
fn sample(names: &[impl AsRef<str>]) -> Net {
    let mut net = Net::builder();
    let (name, place) = (|index: usize| names[index].as_ref(), PlaceId::new);
    net.place(name(0)).tokens(3).ages("0.25".parse()).invariant(Endpoint::open(7));
    net.place(name(1)).invariant(Endpoint::closed(0));
    for index in 2..PLACES {
        net.place(name(index));
    }
    let open = Interval { lower: Endpoint::open(1), upper: Some(Endpoint::open(2)) };
    (net.transition(name(6)).transport(place(0), open, 2, place(3)).input(
        place(1),
        Interval::at_least(4),
        1,
    ))
    .transport(place(3), Interval::ANY, 1, place(0))
    .inhibitor(place(2), 3);
    net.transition(name(7)).urgent(true).input(place(4), Interval::ANY, 1).output(place(5), 2);
    net.build().unwrap()
}

pub(crate) fn write_editor_file(net: &Net, queries: &[(String, Query, u32)]) -> Result<String, WriteError> {
    let (places, transitions) = (vec![(30, 60); net.places().len()], vec![(90, 60); net.transitions().len()]);
    write_tapn(net, queries, &Positions { places, transitions })
}

#[test]
fn flat_names_are_valid_and_distinct_and_keep_the_net() {
    let (places, transitions) = flat_names(&sample(&AWKWARD));
    assert_eq!(places, ["Oven__Hot_2", "Oven__Hot", "_or", "_2__", "say____", "p"]);
    assert_eq!(transitions, ["Oven__Hot_3", "p_2"]);
    assert_eq!(read(&write_flat(&sample(&AWKWARD))).net, sample(&[places, transitions].concat()));
}

#[test]
fn an_editor_file_keeps_the_net_and_its_queries() {
    let net = sample(&["C.a", "C.b", "C.c", "C.d", "C.e", "C.f", "C.t", "C.u"]);
    let query = Query::new(Quantifier::AG, Predicate::tokens(PlaceId::new(2), Comparison::Lt, 2));
    let model = read(&write_editor_file(&net, &[("'a' > \"b\"".into(), query.clone(), 5)]).unwrap());
    assert_eq!((&model.net, &model.warnings[..]), (&net, &[][..]));
    let saved = &model.queries[0];
    assert_eq!((saved.name.as_str(), saved.k, &saved.query), ("'a' > \"b\"", Some(5), &Ok(query.clone())));
    assert!(matches!(
        write_editor_file(&net, &[("q".into(), query, 2)]),
        Err(WriteError::BoundTooSmall { .. })
    ));
    assert_eq!(write_tapn(&net, &[], &Positions::default()), Err(WriteError::WrongPositions));
}

#[test]
fn parallel_arcs_fit_a_flat_file_but_not_the_editor() {
    let mut net = Net::builder();
    let p = net.place("p").id();
    net.transition("t").input(p, Interval::ANY, 1).inhibitor(p, 2);
    let net = net.build().unwrap();
    assert_eq!(read(&write_flat(&net)).net, net);
    assert!(matches!(write_editor_file(&net, &[]), Err(WriteError::ParallelArcs { .. })));
}

fn predicates() -> impl Strategy<Value = Predicate> {
    use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
    let tokens = (0..PLACES).prop_map(|index| Expression::Tokens(PlaceId::new(index)));
    let expression =
        prop_oneof![(-3..4i64).prop_map(Expression::Constant), tokens].prop_recursive(3, 12, 3, |inner| {
            prop_oneof![
                inner.clone().prop_map(|operand| Expression::Negation(Box::new(operand))),
                vec(inner.clone(), 0..4).prop_map(Expression::Sum),
                vec(inner, 0..3).prop_map(Expression::Product),
            ]
        });
    let comparison = (expression.clone(), select(vec![Lt, Le, Eq, Ne, Ge, Gt]), expression)
        .prop_map(|(left, comparison, right)| Predicate::Compare(left, comparison, right));
    let leaf = prop_oneof![1 => Just(Predicate::Deadlock), 1 => any::<bool>().prop_map(Predicate::Constant), 6 => comparison];
    leaf.prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            inner.clone().prop_map(|operand| !operand),
            vec(inner.clone(), 0..4).prop_map(Predicate::And),
            vec(inner, 0..4).prop_map(Predicate::Or),
        ]
    })
}

fn value(expression: &Expression, tokens: &[i64]) -> i64 {
    match expression {
        Expression::Constant(constant) => *constant,
        Expression::Tokens(place) => tokens[place.index()],
        Expression::Negation(operand) => -value(operand, tokens),
        Expression::Sum(operands) => operands.iter().map(|operand| value(operand, tokens)).sum(),
        Expression::Product(operands) => operands.iter().map(|operand| value(operand, tokens)).product(),
        other => panic!("not generated: {other:?}"),
    }
}

/// Any condition on the marking can stand in for `deadlock` here.
fn holds(predicate: &Predicate, tokens: &[i64]) -> bool {
    match predicate {
        Predicate::Constant(constant) => *constant,
        Predicate::Deadlock => tokens[0] < 2,
        Predicate::Compare(left, comparison, right) => {
            let order = value(left, tokens).cmp(&value(right, tokens));
            match comparison {
                Comparison::Lt => order.is_lt(),
                Comparison::Le => order.is_le(),
                Comparison::Eq => order.is_eq(),
                Comparison::Ne => order.is_ne(),
                Comparison::Ge => order.is_ge(),
                Comparison::Gt => order.is_gt(),
            }
        }
        Predicate::Not(operand) => !holds(operand, tokens),
        Predicate::And(operands) => operands.iter().all(|operand| holds(operand, tokens)),
        Predicate::Or(operands) => operands.iter().any(|operand| holds(operand, tokens)),
        other => panic!("not generated: {other:?}"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_spelling_of_a_query_keeps_its_meaning(
        quantifier in select(vec![Quantifier::EF, Quantifier::AG]),
        predicate in predicates(),
        markings in vec(vec(0..4i64, PLACES), 10),
    ) {
        let (net, query) = (sample(&AWKWARD), Query::new(quantifier, predicate));
        let flat = read(&write_flat(&net));
        let spellings = [
            Model::from(net.clone()).parse_query(&query_text(&net, &query))?,
            flat.read_queries(write_query(&net, &query).as_bytes())?.remove(0),
            flat.read_queries(write_query_xml(&net, &query, "").as_bytes())?.remove(0),
            read(&write_editor_file(&net, &[("q".into(), query.clone(), 3)])?).queries.remove(0),
        ];
        for saved in spellings {
            prop_assert_eq!(saved.warnings, []);
            let again = saved.query?;
            prop_assert_eq!(again.quantifier, quantifier);
            for tokens in &markings {
                prop_assert_eq!(holds(&again.predicate, tokens), holds(&query.predicate, tokens));
            }
        }
    }

    #[test]
    fn a_damaged_file_is_read_or_refused_within_its_lines(edits in vec((any::<usize>(), any::<u8>()), 1..4)) {
        let net = sample(&AWKWARD);
        let query = Query::new(Quantifier::EF, !Predicate::tokens(PlaceId::new(0), Comparison::Ge, 1));
        let mut bytes = write_editor_file(&net, &[("q".into(), query, 3)])?.into_bytes();
        for (index, byte) in edits {
            let index = index % bytes.len();
            bytes[index] = byte;
        }
        let lines = bytes.split(|byte| b"\r\n".contains(byte)).count();
        if let Err(error) = read_model(&bytes) {
            prop_assert!(error.line().is_some_and(|line| line as usize <= lines), "{}", error);
        }
    }
}
