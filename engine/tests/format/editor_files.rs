//! What a written file must hold to mean the same in the TAPAAL editor.

use tapn_engine::format::{EditorObstacle, Model, WriteError, editor_obstacle};
use tapn_engine::limits::MAX_TOKENS;
use tapn_engine::net::{Endpoint, Interval, Net, PlaceId, TransitionBuilder};
use tapn_engine::query::Query;
use tapn_engine::{Options, TokenBound, verify};

use crate::round_trips::write_editor_file;
use crate::{assert_contains, read};

const P: PlaceId = PlaceId::new(0);
const Q: PlaceId = PlaceId::new(1);
const ANY: Interval = Interval::ANY;
const OPEN: Interval = Interval { lower: Endpoint::open(1), upper: None };

type Arcs = for<'a, 'b> fn(&'a mut TransitionBuilder<'b>) -> &'a mut TransitionBuilder<'b>;

/// Three tokens in `p`, one of which has `age`, an empty `q`, and a transition `t` with these arcs.
fn aged(age: &str, arcs: Arcs) -> Net {
    let mut net = Net::builder();
    net.place("C.p").tokens(3).ages(age.parse());
    net.place("C.q");
    arcs(&mut net.transition("C.t"));
    net.build().unwrap()
}

fn net(arcs: Arcs) -> Net {
    aged("0", arcs)
}

fn query(net: &Net, text: &str) -> Query {
    Model::from(net.clone()).parse_query(text).unwrap().query.unwrap()
}

fn file(net: &Net, text: &str) -> Result<String, WriteError> {
    write_editor_file(net, &[("q".into(), query(net, text), 5)])
}

#[test]
fn both_halves_of_a_weighted_transport_arc_say_its_weight_in_colours() {
    let text = file(&net(|t| t.transport(P, ANY, 3, Q)), "EF true").unwrap();
    let halves: Vec<_> = text.split("<arc ").skip(1).collect();
    assert_eq!(halves.len(), 2);
    for half in halves {
        for part in [r#"weight="3""#, "<hlinscription>", r#"<numberconstant value="3">"#, "<dotconstant/>"] {
            assert_contains(half, part);
        }
    }
}

#[test]
fn a_query_is_saved_for_an_engine_that_takes_it_or_with_the_obstacle() {
    use EditorObstacle::{DenseAges, OpenAndDeadlock, OpenAndExtended};
    let mut strict_invariant = Net::builder();
    strict_invariant.place("p").invariant(Endpoint::open(2));
    strict_invariant.transition("t").output(P, 2);
    let table = [
        (net(|t| t.input(P, ANY, 1)), "EF true", "VerifyTAPN", None),
        (net(|t| t.input(P, OPEN, 1)), "EF true", "VerifyTAPN", None),
        (net(|t| t.input(P, ANY, 1)), "AG not deadlock", "VerifyDTAPN", None),
        (net(|t| t.input(P, ANY, 1).urgent(true)), "EF true", "VerifyDTAPN", None),
        (net(|t| t.input(P, ANY, 1).inhibitor(Q, 2)), "EF true", "VerifyDTAPN", None),
        (net(|t| t.output(Q, 1).output(Q, 1)), "EF true", "VerifyDTAPN", None),
        (net(|t| t.input(P, OPEN, 1).inhibitor(Q, 2).inhibitor(Q, 1)), "EF true", "VerifyTAPN", None),
        (aged("2", |t| t.input(P, ANY, 1)), "EF true", "VerifyDTAPN", None),
        (aged("2", |t| t.input(P, OPEN, 1)), "EF true", "VerifyTAPN", Some(DenseAges)),
        (aged("0.5", |t| t.input(P, ANY, 1)), "EF true", "VerifyTAPN", Some(DenseAges)),
        (net(|t| t.input(P, OPEN, 2)), "EF true", "COMBI", Some(OpenAndExtended)),
        (strict_invariant.build().unwrap(), "EF true", "COMBI", Some(OpenAndExtended)),
        (net(|t| t.input(P, OPEN, 1)), "EF deadlock", "COMBI", Some(OpenAndDeadlock)),
    ];
    for (net, formula, engine, obstacle) in table {
        let text = file(&net, formula).unwrap();
        assert_contains(&text, &format!(r#"reductionOption="{engine}""#));
        assert_contains(&text, r#"timeDarts="false" overApproximation="false""#);
        assert_eq!(editor_obstacle(&net, &query(&net, formula)), obstacle, "{text}");
        assert_eq!(text.contains("<labels"), obstacle.is_some(), "{text}");
        assert_eq!(read(&text).warnings, []);
    }
}

#[test]
fn arcs_that_differ_only_in_weight_become_one() {
    let pairs: [(Arcs, Arcs); 4] = [
        (
            |t| t.input(P, OPEN, 1).input(Q, ANY, 1).input(P, OPEN, 2),
            |t| t.input(P, OPEN, 3).input(Q, ANY, 1),
        ),
        (|t| t.transport(P, ANY, 1, Q).transport(P, ANY, 1, Q), |t| t.transport(P, ANY, 2, Q)),
        (|t| t.output(Q, 2).output(Q, 3), |t| t.output(Q, 5)),
        (|t| t.output(P, 1).inhibitor(Q, 4).inhibitor(Q, 2), |t| t.output(P, 1).inhibitor(Q, 2)),
    ];
    for (parallel, single) in pairs {
        assert_eq!(read(&file(&net(parallel), "EF true").unwrap()).net, net(single));
    }
}

#[test]
fn other_parallel_arcs_are_refused_by_name() {
    let nets: [Arcs; 4] = [
        |t| t.input(Q, ANY, 1).input(Q, OPEN, 1),
        |t| t.input(Q, ANY, 1).transport(Q, ANY, 1, P),
        |t| t.transport(P, ANY, 1, Q).output(Q, 1),
        |t| t.output(Q, MAX_TOKENS).output(Q, 1),
    ];
    for arcs in nets {
        assert_contains(file(&net(arcs), "EF true").unwrap_err(), "between `C.q` and `C.t`");
    }
}

#[test]
fn a_transition_that_moves_no_token_still_averts_a_deadlock() {
    let verdict = |net: &Net, query: &Query, k| {
        let mut options = Options::default();
        options.k = TokenBound::Fixed(k);
        verify(net, query, &options).unwrap().verdict.to_string()
    };
    let table: [(Arcs, _); 3] = [
        (|t| t, "not-satisfied"),
        (|t| t.inhibitor(Q, 1), "not-satisfied"),
        (|t| t.inhibitor(P, 1), "satisfied"),
    ];
    for (arcs, expected) in table {
        let net = net(arcs);
        let model = read(&file(&net, "EF deadlock").unwrap());
        let saved = &model.queries[0];
        assert_eq!((saved.k, model.net.transitions()[0].inputs.len()), (Some(6), 1));
        assert_eq!(verdict(&net, &query(&net, "EF deadlock"), 5), expected);
        assert_eq!(verdict(&model.net, saved.query.as_ref().unwrap(), 6), expected);
    }
    let for_verifytapn = net(|t| t.inhibitor(Q, 1));
    assert_eq!(read(&file(&for_verifytapn, "EF true").unwrap()).net, for_verifytapn);
}

#[test]
fn the_place_of_the_loops_needs_a_free_name_and_room_for_its_token() {
    let with_tokens = |tokens| {
        let mut net = Net::builder();
        net.place("always").tokens(tokens);
        net.transition("idle").urgent(true);
        write_editor_file(&net.build().unwrap(), &[])
    };
    let net = read(&with_tokens(0).unwrap()).net;
    assert_eq!(net.place(net.transitions()[0].inputs[0].place).name, "Net.always_");
    assert!(net.transitions()[0].urgent);
    assert_contains(with_tokens(MAX_TOKENS).unwrap_err(), "`idle`");
}

#[test]
fn places_called_true_or_false_get_names_that_the_editor_keeps() {
    let mut net = Net::builder();
    for name in ["true", "False", "_true"] {
        net.place(name);
    }
    let net = net.build().unwrap();
    let query = query(&net, r#"EF "true" + "False" < _true"#);
    let text = write_editor_file(&net, &[("q".into(), query.clone(), 0)]).unwrap();
    assert_contains(&text, "EF Net._true_2 + Net._False &lt; Net._true");
    assert_eq!(read(&text).queries[0].query, Ok(query));
}

#[test]
fn names_of_queries_can_be_pasted_into_xml() {
    let net = net(|t| t.input(P, ANY, 1));
    let names =
        [("AG p<=1 && q < 2", "AG p at most 1 and q below 2"), ("E<> R&D", "EF R and D"), ("\n", "query")];
    for (given, saved) in names {
        let text = write_editor_file(&net, &[(given.into(), query(&net, "EF true"), 3)]).unwrap();
        assert_eq!(read(&text).queries[0].name, saved);
    }
}

#[test]
fn a_number_beyond_the_editors_integers_is_refused() {
    let net = net(|t| t.input(P, ANY, 1));
    assert!(file(&net, "EF p < 2147483647").is_ok());
    assert_contains(file(&net, "EF true and not q > 1 - 2 * 2147483648").unwrap_err(), "2147483648");
}
