//! Colour markup with `dot` as the only colour, beside the plain numbers.

use tapn_engine::net::{Interval, Net};

use crate::{assert_refused, editor_file, read};

const PLAIN: &str = r#"<feature isColored="false"/>"#;
const COLOURED: &str = r#"<feature isColored="true"/>"#;

fn dots(label: &str, count: u32) -> String {
    format!(
        r#"<{label}><structure><numberof><subterm><numberconstant value="{count}"/></subterm>
        <subterm><useroperator declaration="dot"/></subterm></numberof></structure></{label}>"#
    )
}

/// An input, an output, a transport and an inhibitor arc, each with `weight` and `count` dots.
fn weighted(weight: &str, count: u32, feature: &str) -> String {
    let arc = |(source, target, kind)| {
        let expression = dots("hlinscription", count);
        format!(
            r#"<arc source="{source}" target="{target}" type="{kind}" weight="{weight}">{expression}</arc>"#
        )
    };
    let arcs = [
        ("p", "t", "timed"),
        ("t", "p", "normal"),
        ("q", "t", "transport"),
        ("t", "q", "transport"),
        ("r", "t", "tapnInhibitor"),
    ];
    let nodes = r#"<place id="p"/><place id="q"/><place id="r"/><transition id="t"/>"#;
    editor_file(&(arcs.map(arc).concat() + nodes), &format!(r#"<constant name="n" value="4"/>{feature}"#))
}

#[test]
fn the_weight_counts_unless_the_net_is_coloured() {
    for (weight, count, feature, expected) in [
        ("2", 1, PLAIN, [2, 2, 2, 2]),
        ("n", 1, PLAIN, [4, 4, 4, 4]),
        ("1", 3, PLAIN, [1, 1, 1, 1]),
        ("2", 1, "", [2, 2, 2, 2]),
        ("", 3, "", [3, 3, 3, 1]),
        ("2", 3, COLOURED, [3, 3, 3, 2]),
    ] {
        let model = read(&weighted(weight, count, feature));
        let t = &model.net.transitions()[0];
        let found = [t.inputs[0].weight, t.inputs[1].weight, t.outputs[0].weight, t.inhibitors[0].weight];
        assert_eq!((found, &model.warnings[..]), (expected, &[][..]), "{weight} and {count}: {feature}");
    }
    assert_refused(weighted("1", 3, ""), "the weight is 1, but `hlinscription` gives 3");
}

#[test]
fn a_marking_that_differs_from_its_expression_needs_a_coloured_net() {
    let place = format!(r#"<place id="p" initialMarking="1">{}</place>"#, dots("hlinitialMarking", 3));
    assert_eq!(read(&editor_file(&place, COLOURED)).net.initial_tokens(), 3);
    assert_refused(editor_file(&place, PLAIN), "`hlinitialMarking` gives 3");
}

#[test]
fn only_an_entry_for_dot_replaces_an_interval() {
    let file = |colour, feature| {
        let body = format!(
            r#"<place id="p"/><transition id="t"/><arc source="p" target="t" inscription="[1,9]"><colorinterval>
            <inscription inscription="[2,5]"/><colortype><color value="{colour}"/></colortype></colorinterval></arc>"#
        );
        editor_file(&body, feature)
    };
    let guard = |file: String| read(&file).net.transitions()[0].inputs[0].guard;
    assert_eq!(guard(file("dot", COLOURED)), Interval::closed(2, 5));
    assert_eq!(guard(file("red", COLOURED)), Interval::closed(1, 9));
    assert_refused(file("dot", PLAIN), "`colorinterval` gives `[2,5]` in place of `[1,9]`");
}

#[test]
fn colour_markup_with_only_dots_is_an_uncoloured_net() {
    let body = format!(
        r#"<place id="p"><type><structure><usersort declaration="dot"/></structure></type>{}</place>
        <transition id="t"/><arc source="p" target="t">{}
        <colorinterval><inscription inscription="[2,5]"/></colorinterval></arc>"#,
        dots("hlinitialMarking", 3),
        dots("hlinscription", 2)
    );
    let file = editor_file(&body, r#"<declaration><namedsort id="dot"><dot/></namedsort></declaration>"#);
    let mut net = Net::builder();
    let p = net.place("C.p").tokens(3).id();
    net.transition("C.t").input(p, Interval::closed(2, 5), 2);
    assert_eq!(read(&file).net, net.build().unwrap());
    assert_refused(
        file.replace(r#"usersort declaration="dot""#, r#"usersort declaration="Kind""#),
        "the sort `Kind` is not declared",
    );
}
