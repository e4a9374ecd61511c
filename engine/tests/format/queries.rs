//! Text and XML queries, and the names in them.

use tapn_engine::format::{Model, QueryProblem, query_text, write_query};
use tapn_engine::query::Query;

use crate::{assert_contains, editor_file, read};

pub(crate) fn model() -> Model {
    let body = r#"<place id="a"/><place id="b"/><place id="Both"/><place id="Deadlock"/><place id="x-ray"/>"#;
    read(&editor_file(body, r#"<shared-place name="s"/><net id="D"><place id="Both"/><place id="s"/></net>"#))
}

fn parse(text: &str) -> Query {
    model().parse_query(text).unwrap().query.unwrap()
}

pub(crate) fn parse_xml(formula: &str) -> Result<Query, QueryProblem> {
    let file =
        format!("<property-set><property><id>q</id><formula>{formula}</formula></property></property-set>");
    model().read_queries(file.as_bytes()).unwrap().remove(0).query
}

#[test]
fn text_has_ordinary_precedence() {
    for (text, meaning) in [
        ("EF a=1 or b=1 and s=1", "EF C__a = 1 or (C__b = 1 and s = 1)"),
        ("a[] NOT a == 1 && !DEADLOCK", "AG not (C__a = 1) and not (deadlock)"),
        ("E<> ((a + 1) * 2 - b - 3 >= (s))", "EF ((C__a + 1) * 2) - C__b - 3 >= s"),
        ("EF -a + b ≠ -2", "EF (0 - C__a) + C__b != (0 - 2)"),
        ("EF Deadlock > 0 or 1 < Deadlock or deadlock", "EF C__Deadlock > 0 or 1 < C__Deadlock or deadlock"),
        (r#"EF "x-ray" = C."x-ray""#, "EF C__x_ray = C__x_ray"),
        ("EF D__Both = Shared__s", "EF D__Both = s"),
    ] {
        assert_eq!(write_query(&model().net, &parse(text)), meaning);
    }
}

#[test]
fn a_file_is_warned_about_where_the_engines_read_it_otherwise() {
    let warnings = |text: &str| model().read_queries(text.as_bytes()).unwrap().remove(0).warnings;
    assert_contains(&warnings("EF a=1 or\nb=1 and s=1")[0], "line 2, column 5: `and` binds tighter");
    assert_contains(&warnings("EF -a + b = 1")[0], "the whole sum");
    assert_eq!(warnings("EF a=1 and b=1 or (a=2 and s=1)"), []);
}

#[test]
fn faults_in_text_have_a_place_and_a_cause() {
    for (text, cause) in [
        ("", "expected EF, AG, EG or AF"),
        ("a = 1", "column 1: expected EF, AG, EG or AF"),
        ("EF a", "expected a comparison"),
        ("EF (a = 1", "expected `)`, found the end"),
        ("EF a = 1;", "column 9: expected `and`, `or` or the end"),
        ("EF 0 < a < 2", "column 10"),
        ("EF a = 1.5", "not an integer"),
        ("EF a = 99999999999999999999", "64 bits"),
        ("EF (a = 1) + 1 = 2", "`+` needs numbers"),
        ("EF \"a = 1", "never closed"),
        ("EF a = 1\nAG b = 1", "line 2, column 1: a second query"),
        ("EF Both = 1", "one of `C.Both`, `D.Both`"),
        ("EF C.Btoh = 1", "did you mean `C.Both`"),
        ("EF D.a = 1", "did you mean `C.a`"),
    ] {
        assert_contains(model().parse_query(text).unwrap_err(), cause);
    }
}

#[test]
fn other_logics_are_unsupported_rather_than_invalid() {
    for text in ["PF a = 1", "AF EG a = 1", "control: AG a = 1", "AG EF a = 1", "A (a = 1 U b = 1)"] {
        assert!(
            matches!(model().parse_query(text).unwrap().query, Err(QueryProblem::Unsupported(_))),
            "{text}"
        );
    }
    for formula in [
        "<all-paths><finally><globally><true/></globally></finally></all-paths>",
        "<all-paths><next><true/></next></all-paths>",
        "<invariant><exists-path><finally><true/></finally></exists-path></invariant>",
    ] {
        assert!(matches!(parse_xml(formula), Err(QueryProblem::Unsupported(_))), "{formula}");
    }
}

#[test]
fn a_function_is_unsupported_by_name() {
    for (text, name) in [
        ("EF is-live(t)", "`is-live`"),
        ("AG a = 1 or not BOUNDS (t, u)", "`BOUNDS`"),
        ("EF 1 < tokens-count(a, b)", "`tokens-count`"),
        ("place-bound(a)", "`place-bound`"),
    ] {
        let Err(QueryProblem::Unsupported(cause)) = model().parse_query(text).unwrap().query else {
            panic!("{text} is not unsupported");
        };
        assert_contains(cause, &format!("{name} is not supported"));
    }
    assert_eq!(parse("EF a-(b) = a-b"), parse("EF a - b = a - b"));
    assert_contains(model().parse_query("EF a (= 1)").unwrap_err(), "expected a comparison");
}

#[test]
fn a_place_with_a_hyphen_is_not_taken_for_a_difference() {
    let model = read(&editor_file(r#"<place id="a"/><place id="a-1"/><place id="2-a"/>"#, ""));
    assert_contains(model.parse_query("EF a-1 = 0").unwrap_err(), "put the place `a-1` in double quotes");
    assert_contains(model.parse_query("EF 2-a = 0").unwrap_err(), "`2-a` in double quotes");
    assert!(model.parse_query(r#"EF a - 1 = "a-1""#).unwrap().query.is_ok());
}

#[test]
fn a_place_called_true_or_false_also_has_the_name_that_the_editor_gives_it() {
    let body = r#"<place id="true"/><place id="FALSE"/><place id="True"/><place id="_True"/>"#;
    let model = read(&editor_file(body, r#"<shared-place name="FALSE"/>"#));
    for (aliases, name) in [
        (["C._true", "_true", "C___true"], "C.true"),
        (["_FALSE", "Shared._FALSE", "Shared___FALSE"], "FALSE"),
    ] {
        for alias in aliases {
            assert_eq!(model.place(alias).ok(), Some(model.net.find_place(name).unwrap()), "{alias}");
        }
    }
    assert_eq!(model.place("C._True").ok(), model.net.find_place("C._True"));
}

#[test]
fn xml_forms_are_spelt_out() {
    let (a, two) = ("<place>a</place>", "<integer-constant> 2 </integer-constant>");
    for (formula, text) in [
        ("<negation><possibility><deadlock/></possibility></negation>".to_owned(), "AG not deadlock"),
        ("<impossibility><true/></impossibility>".into(), "AG not true"),
        (
            "<invariant><implication><deadlock/><false/></implication></invariant>".into(),
            "AG not deadlock or false",
        ),
        (
            "<invariant><exclusive-disjunction><deadlock/><true/></exclusive-disjunction></invariant>".into(),
            "AG not (deadlock and true or not deadlock and not true)",
        ),
        (
            format!(
                "<possibility><integer-lt><tokens-count>{a}<place>b</place></tokens-count>\
                 <integer-difference>{two}{a}{a}</integer-difference></integer-lt></possibility>"
            ),
            "EF a + b < 2 - a - a",
        ),
    ] {
        assert_eq!(parse_xml(&formula), Ok(parse(text)));
    }
    let safe = query_text(&model().net, &parse_xml(&format!("<k-safe>{two}</k-safe>")).unwrap());
    assert_eq!(safe.matches("<= 2").count(), model().net.places().len());
    assert_contains(
        parse_xml("<invariant><true/><true/></invariant>").unwrap_err(),
        "2 operands, but takes 1",
    );
}

#[test]
fn implication_binds_loosest_and_to_the_right() {
    for arrow in ["implies", "->", "=>", "→"] {
        let text = format!("EG a = 1 or b = 1 {arrow} a = 2 {arrow} b = 2");
        assert_eq!(parse(&text), parse("E[] not (a = 1 or b = 1) or not (a = 2) or b = 2"));
    }
}

#[test]
fn queries_name_transitions_and_constants() {
    let nodes = r#"<place id="p"/><place id="both"/><transition id="t"/><transition id="u"/>
        <arc source="p" target="t" type="timed" inscription="[0,inf)"/><arc source="p" target="u" type="timed" inscription="[0,inf)"/>"#;
    let saved = r#"<constant name="most" value="7"/><constant name="both" value="9"/>
        <query type="LTL"><formula><all-paths><finally><is-fireable><transition>C.t</transition><transition>C__u</transition>
        </is-fireable></finally></all-paths></formula></query>"#;
    let model = read(&editor_file(nodes, saved));
    let text = |text| model.parse_query(text).map(|saved| query_text(&model.net, &saved.query.unwrap()));
    assert_eq!(text("A<> is-fireable(t, u)").unwrap(), "AF is-fireable(C.t) or is-fireable(C.u)");
    assert_eq!(model.queries[0].query, model.parse_query("AF fireable(t, u)").unwrap().query);
    assert_eq!(text("EF p < most + both").unwrap(), "EF C.p < 7 + C.both");
    assert_contains(text("EF is-fireable(tt)").unwrap_err(), "unknown transition `tt`");
    assert_contains(text("EF is-fireable(t").unwrap_err(), "expected `)` or `,`");
}

#[test]
fn a_bad_saved_query_leaves_the_others_readable() {
    let queries = r#"<query name="ltl" type="LTL"/><query query="EF gone = 1"/>
        <query capacity="many" query="EF true"/>
        <query query="EF false"><formula><invariant><true/></invariant></formula></query>"#;
    let saved: Vec<_> =
        read(&editor_file("", queries)).queries.into_iter().map(|saved| saved.query).collect();
    assert!(matches!(saved[0], Err(QueryProblem::Unsupported(_))));
    assert!(matches!(saved[1..3], [Err(QueryProblem::Invalid(_)), Err(QueryProblem::Invalid(_))]));
    assert_eq!(saved[3], Ok(parse("AG true")));
}

#[test]
fn a_dropped_shared_place_is_not_taken_for_a_local_one() {
    let model = read(&editor_file(r#"<place id="p"/>"#, r#"<shared-place name="s"/>"#));
    assert_eq!(model.place("p"), model.place("C.p"));
    assert_contains(model.place("s").unwrap_err(), "no active component");
}
