//! Input at the limits is read, and input past them is refused.

use tapn_engine::format::read_model;
use tapn_engine::limits::*;

use crate::queries::{model, parse_xml};
use crate::{assert_contains, assert_refused, editor_file, read, with_arcs};

fn nest(open: &str, core: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), core, &close.repeat(depth)].concat()
}

#[test]
fn xml_nesting() {
    let file = |depth| editor_file(&nest("<page>", r#"<place id="p"/>"#, "</page>", depth), "");
    assert_eq!(read(&file(MAX_XML_DEPTH - 3)).net.places().len(), 1);
    assert_refused(file(MAX_XML_DEPTH - 2), "nest deeper");
}

#[test]
fn query_nesting() {
    for (open, core, close) in [("(", "true", ")"), ("!", "true", ""), ("-", "a = 1", "")] {
        let parse = |depth| model().parse_query(&format!("EF {}", nest(open, core, close, depth)));
        assert!(parse(MAX_QUERY_DEPTH).is_ok());
        assert_contains(parse(MAX_QUERY_DEPTH + 1).unwrap_err(), "nests deeper");
    }
    let parse = |depth| {
        parse_xml(&format!("<invariant>{}</invariant>", nest("<negation>", "<true/>", "</negation>", depth)))
    };
    assert!(parse(MAX_QUERY_DEPTH - 1).is_ok());
    assert_contains(parse(MAX_QUERY_DEPTH).unwrap_err(), "nests deeper");
}

#[test]
fn nesting_through_every_operator_fits_the_stack() {
    let text = format!("EF {}", "true or true and 1 = 1 + 1 * (".repeat(10_000));
    assert_contains(model().parse_query(&text).unwrap_err(), "nests deeper");
}

#[test]
fn nested_equivalences_cannot_blow_up() {
    let formula = nest("<equivalence><true/>", "<true/>", "</equivalence>", 60);
    assert_contains(parse_xml(&format!("<invariant>{formula}</invariant>")).unwrap_err(), "terms");
}

#[test]
fn entities_are_never_expanded() {
    assert_refused(r#"<!DOCTYPE pnml [<!ENTITY a "aa">]><pnml>&a;</pnml>"#, "DOCTYPE");
    assert_refused("<pnml>&a;</pnml>", "the entity `a` is unknown");
    assert_refused(r#"<pnml id="&a;"/>"#, "unknown entity");
}

#[test]
fn sizes() {
    assert_refused(vec![0; MAX_FILE_BYTES + 1], "larger than the limit");
    assert_refused(editor_file(&"<a/>".repeat(MAX_XML_ELEMENTS), ""), "elements");
    assert_refused(editor_file(&"<place/>".repeat(MAX_FILE_NODES), ""), "nodes");
    let attributes: String = (0..=MAX_ELEMENT_ATTRIBUTES).map(|index| format!(" a{index}=''")).collect();
    assert_refused(format!("<pnml{attributes}/>"), "attributes");
    assert_refused(editor_file("", &"<query/>".repeat(MAX_QUERIES + 1)), "queries");
}

#[test]
fn numbers() {
    let guard = |bound| with_arcs(&format!(r#"<arc source="p" target="t" inscription="[0,{bound}]"/>"#));
    assert!(read_model(guard(u64::from(MAX_CONSTANT)).as_bytes()).is_ok());
    assert_refused(guard(u64::from(MAX_CONSTANT) + 1), "above the limit");
    assert_refused(guard(u64::MAX), "above the limit");
    let full = format!(r#"<place id="p" initialMarking="{MAX_TOKENS}"/>"#);
    let model = read(&editor_file(&full, r#"<query capacity="1" query="EF true"/>"#));
    assert_contains(model.queries[0].query.as_ref().unwrap_err(), "above the limit");
}

#[test]
fn warnings_are_counted_past_the_first_hundred() {
    let idle: String = (0..150).map(|index| format!(r#"<transition id="t{index}"/>"#)).collect();
    let warnings = read(&editor_file(&idle, "")).warnings;
    assert_eq!(warnings[100].message(), "50 more warnings are left out");
}
