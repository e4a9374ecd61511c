//! What can be said of the output for UPPAAL without UPPAAL.

use std::collections::HashSet;

use regex_lite::Regex;
use roxmltree::{Document, Node, ParsingOptions};

use super::{assert_agreement, cases, interpreter};
use crate::judges::automata::Translation;

/// The children that UPPAAL's format gives each element, each followed by a blank.
const CONTENT: &[(&str, &str)] = &[
    ("nta", "^declaration (template )+system queries $"),
    ("template", "^name (parameter )?(declaration )?(location )+init (transition )*$"),
    ("location", "^name (label )?(committed )?$"),
    ("transition", "^source target (label )*$"),
    ("queries", "^(query )+$"),
    ("query", "^formula comment $"),
];

fn named<'a, 'input>(node: Node<'a, 'input>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    node.descendants().filter(move |node| node.has_tag_name(tag))
}

#[test]
fn tokens_that_start_alike_and_have_no_order_reach_the_same() {
    assert_agreement(40, |network| {
        let (mut network, first) = network.with_equal_starts();
        network.token.edges.iter_mut().for_each(|edge| edge.rank = None);
        interpreter::explore(&network, first)
    });
}

#[test]
fn the_xml_keeps_to_the_format_and_to_the_rules_for_scalars() {
    let regex = |pattern: &str| Regex::new(pattern).unwrap();
    let content = Vec::from_iter(CONTENT.iter().map(|&(tag, children)| (tag, regex(children))));
    let declaration = regex(
        r"^(?:int\[0,\d+\] (\w+) = \d+|(?:broadcast )?chan (\w+)|clock (x)|typedef scalar\[[1-9]\d*\] token_t);$",
    );
    let (name, invariant) = (regex(r"[A-Za-z_]\w*"), regex(r"^x <=? \d+$"));
    for (_, case, _) in cases().take(10) {
        for translation in Translation::ALL {
            let text = translation.apply(&case).unwrap().to_uppaal();
            let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
            let document = Document::parse_with_options(&text, options).unwrap();
            let root = document.root();
            for (tag, allowed) in &content {
                for node in named(root, tag) {
                    let children = node.children().filter(Node::is_element);
                    let children = String::from_iter(children.map(|it| format!("{} ", it.tag_name().name())));
                    assert!(allowed.is_match(&children), "{tag}: {children}");
                }
            }
            let mut ids = HashSet::new();
            assert!(named(root, "location").all(|location| ids.insert(location.attribute("id").unwrap())));

            let lines = named(root, "declaration").flat_map(|node| node.text().unwrap().lines());
            let declared = lines
                .filter_map(|line| declaration.captures(line).expect(line).iter().skip(1).flatten().next());
            let declared: HashSet<_> = declared.map(|name| name.as_str()).collect();
            for template in named(root, "template") {
                let own: HashSet<_> =
                    named(template, "location").filter_map(|it| it.attribute("id")).collect();
                assert!(
                    template.descendants().filter_map(|it| it.attribute("ref")).all(|id| own.contains(id))
                );
                let is_token = named(template, "parameter").any(|it| it.text() == Some("const token_t id"));
                for label in named(template, "label") {
                    let text = label.text().unwrap();
                    // `id` is not among these, so nothing tells one token from another.
                    let known = |name: &str| declared.contains(name) && (is_token || name != "x");
                    assert!(name.find_iter(text).all(|name| known(name.as_str())), "{text}");
                    assert!(
                        label.attribute("kind") != Some("invariant") || invariant.is_match(text),
                        "{text}"
                    );
                }
            }
            let control = named(root, "template").next().unwrap();
            for formula in named(root, "formula") {
                let location = formula.text().unwrap().strip_prefix("E<> Control.");
                assert!(named(control, "name").any(|name| name.text() == location));
            }
        }
    }
}
