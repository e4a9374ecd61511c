//! Markup that may change behaviour is read or refused by name. Only the harmless passes.

use crate::{assert_refused, editor_file, read, with_arcs};

#[test]
fn what_is_not_known_is_refused_by_name() {
    for (extra, cause) in [
        (r#"<arc source="t" target="p"><delay/></arc>"#, "unknown element `delay` in `arc`"),
        (r#"<arc source="p" target="t" kind="read"/>"#, "unknown attribute `kind` in `arc`"),
        (r#"<arc source="p" target="t" transition="t"/>"#, "only a `transportArc`"),
        (r#"<place id="s" limit="1"/>"#, "unknown attribute `limit` in `place`"),
        (r#"<place id="s"><initialmarking>1</initialmarking></place>"#, "did you mean `initialMarking`"),
        (r#"<place id="s"><initialMarking><token/></initialMarking></place>"#, "`token` in `initialMarking`"),
        (r#"<place id="s"><initialMarking tokens="2"/></place>"#, "`tokens` in `initialMarking`"),
        (r#"<place id="s">2</place>"#, "unknown text `2` in `place`"),
        (r#"<place id="s"><initialMarkingAge>2</initialMarkingAge></place>"#, "expected `token` elements"),
        (
            r#"<place id="s"><hlinitialMarking><text>2'dot</text></hlinitialMarking></place>"#,
            "no `structure`",
        ),
        (r#"<place id="s"><capacity><value>1</value></capacity></place>"#, "a `capacity` of 1"),
        (r#"<place id="s" capacity="3"/>"#, "a `capacity` of 3"),
        (r#"<transition id="u" guard="x &gt; 1"/>"#, "unknown attribute `guard` in `transition`"),
        (r#"<transition id="u"><condition><text>x = 1</text></condition></transition>"#, "no `structure`"),
        (r#"<transition id="u" player="environment"/>"#, "`player` must be 0 or 1"),
        ("<clock/>", "unknown element `clock` in `net`"),
        (r#"<disabled><place id="s"/></disabled>"#, "unknown element `disabled`"),
        (r#"<page active="false"/>"#, "unknown attribute `active` in `page`"),
        (r#"<page><net id="D"/></page>"#, "a subnet or subprocess"),
    ] {
        assert_refused(with_arcs(extra), cause);
    }
    assert_refused(editor_file("", r#"<net id="D" activ="false"/>"#), "did you mean `active`");
    assert_refused(editor_file("", r#"<net id="D" active="True"/>"#), "the editor takes for false");
    let shared = r#"<shared-place name="s"/><shared-transition name="t" eager="true"/>"#;
    assert_refused(editor_file(r#"<place id="s" limit="1"/>"#, shared), "`limit`");
    assert_refused(editor_file(r#"<transition id="t"/>"#, shared), "`eager`");
}

#[test]
fn what_is_said_in_two_ways_must_agree() {
    for (extra, cause) in [
        (r#"<inputArc source="p" target="t" type="inhibitor"/>"#, "both `inputArc` and `inhibitor`"),
        (
            r#"<arc source="p" target="t" type="normal"><arctype>inhibitor</arctype></arc>"#,
            "both `normal` and",
        ),
        (
            r#"<arc source="p" target="t" type="timed"><type value="inhibitor"/></arc>"#,
            "`type` is given twice",
        ),
        (
            r#"<arc source="p" target="t"><weight>1</weight><weight>2</weight></arc>"#,
            "`weight` is given twice",
        ),
        (r#"<arc source="p" target="t"><weight><text>1</text><text>2</text></weight></arc>"#, "given twice"),
        (r#"<arc source="p" target="t" weight="2"><inscription>3</inscription></arc>"#, "the weight is 2"),
        (r#"<arc source="t" target="p" inscription="2"/>"#, "the inscription is `2`, but the weight is 1"),
        (r#"<arc source="t" target="p" inscription="[1,2]"/>"#, "an output arc cannot have the interval"),
        (
            r#"<arc source="p" target="t" type="transport"/><arc source="t" target="q" type="transport" weight="2"/>"#,
            "the weights 1 and 2",
        ),
    ] {
        assert_refused(with_arcs(extra), cause);
    }
}

#[test]
fn a_datum_may_be_an_attribute_or_a_child() {
    let attributes = r#"<place id="p" initialMarking="2"/><transition id="t" urgent="true"/>
        <arc source="p" target="t" weight="2"/>"#;
    let children = r#"<place id="p"><initialMarking>2<graphics/></initialMarking></place>
        <transition id="t"><urgent><value>true</value></urgent><player><value>0</value></player></transition>
        <arc source="p" target="t"><weight value="2"/></arc>"#;
    assert_eq!(read(&editor_file(children, "")).net, read(&editor_file(attributes, "")).net);
    assert_refused(editor_file(&children.replace("<graphics/>", "<graphics/>3"), ""), "the initial marking");
}

#[test]
fn layout_and_stochastic_settings_pass_in_silence() {
    let dressed = r#"<labels>A note</labels>
        <place id="p" displayName="true" markingOffsetX="0" capacity="0" xmlns:x="urn:x"><graphics/></place>
        <transition id="t" priority="1" angle="90" weight="0.5" distribution="uniform" a="1" b="2"/>
        <arc id="a" source="p" target="t" nameOffsetX="0"><arcpath id="0"></arcpath></arc>"#;
    let model = read(&editor_file(dressed, r#"<k-bound bound="3"/><feature isStochastic="false"/>"#));
    let bare = read(&editor_file(r#"<place id="p"/><transition id="t"/><arc source="p" target="t"/>"#, ""));
    assert_eq!((model.net, model.warnings), (bare.net, vec![]));
}

#[test]
fn a_datum_cannot_hide_behind_another() {
    let features = r#"<feature isStochastic="true"/><feature isTimed="true"/>"#;
    assert_refused(editor_file("", features), "`feature` is given twice");
    assert_refused(editor_file("", r#"<feature isHybrid="true"/>"#), "`isHybrid`");
    let pnml = |body: &str| format!(r#"<pnml><net id="N">{body}</net></pnml>"#);
    assert_refused(
        pnml(r#"<place id="p"><initialMarking value="2"><text>3</text></initialMarking></place>"#),
        "given twice",
    );
    assert_refused(
        pnml(r#"<transition id="t" priority="1"/><transition id="u" priority="5"/>"#),
        "priorities",
    );
}
