//! What each dialect of model file means, and what is refused.

use tapn_engine::format::{query_text, read_model, read_model_with};
use tapn_engine::net::{Endpoint, Interval, Net, PlaceId};

use crate::{assert_contains, assert_one_warning, assert_refused, editor_file, read, with_arcs};

const KITCHEN: &str = r#"<pnml>
  <shared-place name="Tray" initialMarking="1" invariant="&lt; inf"/>
  <shared-place name="Bin" initialMarking="7"/>
  <shared-transition name="serve" urgent="true"/>
  <constant name="limit" value="4"/>
  <net id="Oven" active="true">
    <place id="1" name="Hot" initialMarking="2" invariant="&lt;= limit">
      <initialMarkingAge><token age="1.5"/></initialMarkingAge>
    </place>
    <place id="2" name="Tray" initialMarking="9"/>
    <transition id="take"/>
    <transition id="serve" urgent="true"/>
    <arc id="a" source="1" target="take" type="transport" inscription="(1,limit]:1"/>
    <arc id="a" source="take" target="2" type="transport" inscription="(1,limit]:1"/>
    <arc id="a" source="2" target="serve" type="timed" inscription="[0,inf)" weight="limit"/>
  </net>
  <net id="Hall">
    <place id="Fed"/>
    <transition id="serve" urgent="true"/>
    <arc source="serve" target="Fed" type="normal" inscription="1"/>
    <arc source="Fed" target="serve" type="tapnInhibitor" inscription="[0,inf)" weight="2"/>
  </net>
  <net id="Yard" active="false"><place id="Bin"/><place id="Cat" initialMarking="3"/></net>
  <query name="fed" capacity="2" query="EF Hall.Fed = 1"/>
  <query name="cat" capacity="0" active="false" query="EF Yard.Cat = 1"/>
  <feature isTimed="false"/>
</pnml>"#;

fn kitchen(limit: u32) -> Net {
    let mut net = Net::builder();
    let tray = net.place("Tray").tokens(1).id();
    let hot = net.place("Oven.Hot").tokens(2).invariant(Endpoint::closed(limit)).ages("1.5".parse()).id();
    let fed = net.place("Hall.Fed").id();
    let baked = Interval { lower: Endpoint::open(1), upper: Some(Endpoint::closed(limit)) };
    net.transition("Oven.take").transport(hot, baked, 1, tray);
    net.transition("serve").urgent(true).input(tray, Interval::ANY, limit).output(fed, 1).inhibitor(fed, 2);
    net.build().unwrap()
}

#[test]
fn flattens_active_components_through_their_shared_nodes() {
    let model = read(KITCHEN);
    assert_eq!(model.net, kitchen(4));
    assert_eq!(model.warnings, []);
    assert_eq!((model.queries[0].k, model.queries[0].active), (Some(5), true));
    assert!(!model.queries[1].active);
    assert_contains(model.queries[1].query.as_ref().unwrap_err(), "no active component");
}

#[test]
fn constants_can_be_overridden() {
    let model = read_model_with(KITCHEN.as_bytes(), &[("limit".into(), 6)]).unwrap();
    assert_eq!((model.net, model.constants), (kitchen(6), vec![("limit".into(), 6)]));
    let error = read_model_with(KITCHEN.as_bytes(), &[("limt".into(), 6)]).unwrap_err();
    assert_eq!(error.message(), "unknown constant `limt`; did you mean `limit`?");
}

#[test]
fn a_list_of_values_gives_its_first() {
    let model = read(&KITCHEN.replace(r#"value="4""#, r#"value="3,5""#));
    assert_eq!(model.net, kitchen(3));
    assert_one_warning(&model, "3 is used");
}

#[test]
fn a_broken_rule_of_nets_gets_the_line_of_its_node() {
    let error = read_model(KITCHEN.replace("age=\"1.5\"", "age=\"5\"").as_bytes()).unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(7), Some(5)));
    assert_refused(KITCHEN.replace("(1,limit]", "(4,limit]"), "line 11, column 5: transition `Oven.take`");
}

#[test]
fn reads_the_first_generation_of_the_editor() {
    let model = read(
        r#"<pnml><net id="Old">
        <place id="p"><name><value>Idle</value></name><initialMarking><value>1</value></initialMarking>
          <invariant><value>&lt;3</value></invariant><capacity><value>5</value></capacity></place>
        <transition id="t"><name><value>go</value></name><rate><value>1.0</value></rate></transition>
        <arc source="p" target="t"><inscription><value>[0,2]</value></inscription><type value="timed"/></arc>
        <queries name="q"><query><value>E&lt;&gt; Idle == 0</value></query>
          <capacity><value>2</value></capacity></queries>
        </net></pnml>"#,
    );
    let mut net = Net::builder();
    let idle = net.place("Old.Idle").tokens(1).invariant(Endpoint::open(3)).id();
    net.transition("Old.go").input(idle, Interval::closed(0, 2), 1);
    assert_eq!((&model.net, &model.warnings[..]), (&net.build().unwrap(), &[][..]));
    assert_eq!(query_text(&model.net, model.queries[0].query.as_ref().unwrap()), "EF Old.Idle = 0");
    assert_eq!(model.queries[0].k, Some(3));
}

#[test]
fn a_flat_file_goes_by_ids_and_has_defaults() {
    let model = read(
        r#"<pnml><net id="N"><page><place id="p" name="other"/></page><transition id="t"/></net>
        <net id="M"><inputArc source="p" target="t"/>
        <outputArc source="t" target="p"><inscription><text>3</text></inscription></outputArc></net></pnml>"#,
    );
    let mut net = Net::builder();
    let p = net.place("p").id();
    net.transition("t").input(p, Interval::ANY, 1).output(p, 3);
    assert_eq!(model.net, net.build().unwrap());
}

#[test]
fn transport_halves_pair_by_number_and_else_in_file_order() {
    for (numbers, targets, warning) in [
        ([1, 2, 1, 2], [2, 0], None),
        ([1, 1, 1, 1], [2, 0], None),
        ([1, 2, 2, 1], [0, 2], Some("the editor joins them in file order")),
        ([1, 2, 3, 1], [2, 0], Some("do not pair up")),
    ] {
        let half = |((source, target), number)| {
            format!(
                r#"<arc source="{source}" target="{target}" type="transport" inscription="[0,1]:{number}"/>"#
            )
        };
        let ends = [("p", "t"), ("q", "t"), ("t", "r"), ("t", "p")];
        let model = read(&with_arcs(&ends.into_iter().zip(numbers).map(half).collect::<String>()));
        let found: Vec<_> = model.net.transitions()[0].inputs.iter().map(|arc| arc.target).collect();
        assert_eq!(found, targets.map(|index| Some(PlaceId::new(index))));
        match warning {
            Some(warning) => assert_one_warning(&model, warning),
            None => assert_eq!(model.warnings, []),
        }
    }
}

#[test]
fn a_transition_without_arcs_is_dropped_unless_an_inactive_copy_has_one() {
    let model = read(&with_arcs(""));
    assert_eq!(model.net.transitions(), []);
    assert_one_warning(&model, "`C.t` has no arcs");
    let rest = r#"<shared-transition name="t"/>
        <net id="D" active="false"><place id="p"/><transition id="t"/><arc source="p" target="t"/></net>"#;
    assert_eq!(read(&editor_file(r#"<transition id="t"/>"#, rest)).net.transitions().len(), 1);
}

#[test]
fn games_and_stochastic_nets_are_refused_by_name() {
    assert_refused(editor_file(r#"<transition id="t" player="1"/>"#, ""), "game nets");
    let shared = r#"<shared-transition name="t" player="1"/>"#;
    assert_refused(editor_file(r#"<transition id="t"/>"#, shared), "game nets");
    assert_refused(
        editor_file(r#"<transition id="t"><player><value>1</value></player></transition>"#, ""),
        "game nets",
    );
    assert_refused(editor_file("", r#"<feature isStochastic="true"/>"#), "stochastic nets");
    assert_refused(editor_file(r#"<transition id="t" distribution="normal"/>"#, ""), "stochastic nets");
}

#[test]
fn only_a_transition_of_the_environment_makes_a_game() {
    let rest = r#"<feature isGame="true"/><shared-transition name="unused" player="1"/>"#;
    let body = r#"<place id="p"/><transition id="t" player="0"/><arc source="p" target="t"/>"#;
    assert_eq!(read(&editor_file(body, rest)).net, read(&editor_file(body, "")).net);
}

#[test]
fn an_interval_that_tapaal_ignores_gets_a_warning() {
    for (arcs, warning) in [
        (r#"<arc source="p" target="t" type="inhibitor" inscription="[1,2]"/>"#, "the interval is ignored"),
        (
            r#"<arc source="p" target="t" type="transport" inscription="[1,2]:1"/>
            <arc source="t" target="q" type="transport" inscription="[1,3]:1"/>"#,
            "the interval [1,2] of the incoming one",
        ),
    ] {
        assert_one_warning(&read(&with_arcs(arcs)), warning);
    }
}

#[test]
fn faults_are_refused_with_their_cause() {
    for (extra, cause) in [
        (r#"<arc source="p" target="x"/>"#, "has the id `x`"),
        (r#"<arc source="p" target="q"/>"#, "must join a place and a transition"),
        (r#"<arc source="p"/>"#, "has no `target`"),
        (r#"<arc source="p" target="t" type="reset"/>"#, "the type `reset`"),
        (r#"<resetArc source="p" target="t"/>"#, "unknown element `resetArc`"),
        (r#"<arc source="t" target="p" type="inhibitor"/>"#, "must lead from a place"),
        (r#"<arc source="p" target="t" type="transport"/>"#, "lacks its other half"),
        (r#"<arc source="p" target="t" inscription="[1,inf]"/>"#, "infinity cannot be included"),
        (r#"<arc source="p" target="t" inscription="[1.5,2]"/>"#, "`1.5` is not a non-negative integer"),
        (r#"<arc source="p" target="t" inscription="[1,n]"/>"#, "unknown constant `n`"),
        (r#"<arc source="p" target="t" inscription="2"/>"#, "not an interval"),
        (r#"<arc source="p" target="t" weight="0"/>"#, "the weight 0"),
        (r#"<arc source="p" target="t" wieght="2"/>"#, "did you mean `weight`"),
        (r#"<place id="p"/>"#, "two places have the id `p`"),
        (r#"<place id="s" name="p"/>"#, "used twice"),
        (r#"<place id="s" initialMarking="-1"/>"#, "the initial marking `-1`"),
        (r#"<place id="s" invariant="&gt; 1"/>"#, "not an invariant"),
        (r#"<place id="s" id="u"/>"#, "given twice"),
        (r#"<transition id="u" urgent="yes"/>"#, "must be true or false"),
        ("<place/>", "no id and no name"),
    ] {
        assert_refused(with_arcs(extra), cause);
    }
    for (file, cause) in [
        ("", "empty"),
        ("EF p = 1", "expected an XML element"),
        ("<pnml><net>", "cut short"),
        ("<pnml></net>", "malformed XML"),
        ("<pnml/><pnml/>", "second root"),
        ("<pnml/>", "no `net`"),
        ("<nta/>", "not a TAPAAL model"),
        ("<property-set/>", "a query file"),
    ] {
        assert_refused(file, cause);
    }
}
