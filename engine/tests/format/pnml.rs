//! Place/transition nets, as the standard, pm4py, WoPeD and PIPE write them.

use tapn_engine::format::write_flat;
use tapn_engine::net::{Interval, Net};
use tapn_engine::{Options, Verdict, verify};

use crate::{assert_refused, read};

fn pnml(body: &str) -> String {
    format!(r#"<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet">{body}</net></pnml>"#)
}

/// `grind` makes one `flour` of two `grain`, unless there is `flour` already.
#[track_caller]
fn assert_is_mill(body: &str) {
    let mut net = Net::builder();
    let (grain, flour) = (net.place("grain").tokens(4).id(), net.place("flour").id());
    net.transition("grind").input(grain, Interval::ANY, 2).output(flour, 1).inhibitor(flour, 1);
    let model = read(&pnml(body));
    assert_eq!((model.net, model.warnings), (net.build().unwrap(), vec![]));
}

#[track_caller]
fn holds(body: &str, query: &str) -> bool {
    let model = read(&pnml(body));
    let query = model.parse_query(query).unwrap().query.unwrap();
    let verdict = verify(&model.net, &query, &Options::default()).unwrap().verdict;
    assert_ne!(verdict, Verdict::Inconclusive);
    verdict == Verdict::Satisfied
}

const PAGES: &str = r#"<name><text>Mill</text></name>
<page id="top">
  <referencePlace id="far" ref="near"><name><text>Flour</text></name></referencePlace>
  <place id="grain"><name><text>Grain</text></name><initialMarking><text>4</text></initialMarking></place>
  <referenceTransition id="work" ref="grind"/>
  <arc id="a" source="grain" target="work"><inscription><text>2</text></inscription></arc>
  <page id="cellar">
    <referencePlace id="near" ref="flour"/>
    <place id="flour"/>
    <transition id="grind"><toolspecific tool="Sketch" version="1"><shade>grey</shade></toolspecific></transition>
    <arc id="b" source="grind" target="far"/>
    <arc id="c" source="near" target="grind" type="inhibitor"/>
  </page>
</page>"#;

#[test]
fn references_join_pages() {
    assert_is_mill(PAGES);
    for (from, to, cause) in [
        (r#"ref="flour""#, r#"ref="far""#, "leads to `far`, which is no place"),
        (r#"ref="flour""#, r#"ref="grind""#, "leads to `grind`, which is no place"),
        (r#"ref="grind""#, r#"ref="gone""#, "leads to `gone`, which is no transition"),
        (r#"id="far""#, r#"id="grain""#, "two nodes have the id `grain`"),
        ("<name><text>Flour</text></name>", "<initialMarking>1</initialMarking>", "in `referencePlace`"),
    ] {
        assert_refused(pnml(&PAGES.replace(from, to)), cause);
    }
}

#[test]
fn behaviour_in_the_section_of_an_unknown_tool_is_refused() {
    for (section, word) in
        [("<priority>2</priority>", "`priority`"), ("<kind>Inhibitor</kind>", "`Inhibitor`")]
    {
        assert_refused(pnml(&PAGES.replace("<shade>grey</shade>", section)), word);
    }
}

#[test]
fn two_nets_are_two_models() {
    assert_refused(pnml(r#"<place id="p"/></net><net id="m"><place id="q"/>"#), "a second `net`");
}

#[test]
fn a_transition_without_arcs_is_always_enabled() {
    let body = r#"<place id="p"/><transition id="t"/>"#;
    assert!(!holds(body, "EF deadlock"));
    let net = read(&pnml(body)).net;
    assert_eq!(read(&write_flat(&net)).net, net);
}

#[test]
fn pm4py() {
    let mill = r#"<page id="n0">
      <place id="grain"><initialMarking><text>4</text></initialMarking></place><place id="flour"/>
      <transition id="grind"><toolspecific tool="ProM" version="6.4" activity="$invisible$"/></transition>
      <arc id="1" source="grain" target="grind"><inscription><text>2</text></inscription></arc>
      <arc id="2" source="grind" target="flour"><arctype><text>normal</text></arctype></arc>
      <arc id="3" source="flour" target="grind"><arctype><text>inhibitor</text></arctype></arc>
    </page><finalmarkings><marking><place idref="flour"><text>1</text></place></marking></finalmarkings>"#;
    assert_is_mill(mill);
    assert_refused(pnml(&mill.replace("inhibitor", "reset")), "the type `reset` is not supported");
    assert_refused(pnml(&mill.replace("ProM", "StochasticPetriNet")), "stochastic nets");
}

#[test]
fn woped() {
    let choice = r#"<place id="in"><initialMarking><text>1</text></initialMarking></place>
      <place id="yes"/><place id="no"/>
      <transition id="t1_op_1"><toolspecific tool="WoPeD"><operator id="t1" type="104"/><time>5</time></toolspecific></transition>
      <transition id="t1_op_2"><toolspecific tool="WoPeD"><operator id="t1" type="104"/><time>5</time></toolspecific></transition>
      <arc id="a" source="in" target="t1_op_1"/><arc id="a" source="in" target="t1_op_2"/>
      <arc id="b" source="t1_op_1" target="yes"><toolspecific tool="WoPeD"><probability>0.3</probability></toolspecific></arc>
      <arc id="c" source="t1_op_2" target="no"/>
      <toolspecific tool="WoPeD"><resources><role Name="Guard"/></resources></toolspecific>"#;
    assert!(holds(choice, "EF yes = 1") && holds(choice, "EF no = 1") && holds(choice, "AG yes + no <= 1"));
    let subprocess = r#"<page id="t1_op_1"><net><place id="in"/></net></page>"#;
    assert_refused(pnml(&[choice, subprocess].concat()), "subprocess");
}

const PIPE: &str = r#"<token id="Default" enabled="true" red="0"/><token id="Red" enabled="true" red="255"/>
<definition id="slow" expression="0.5" defType="real"/>
<place id="grain"><initialMarking><value>Default,4,Red,0</value></initialMarking><capacity><value>0</value></capacity></place>
<place id="flour"><initialMarking><value>Default,0</value><graphics/></initialMarking></place>
<transition id="grind"><orientation><value>90</value></orientation><rate><value>slow</value></rate>
  <timed><value>true</value></timed><priority><value>1</value></priority></transition>
<arc source="grain" target="grind"><inscription><value>Red,0,Default,2</value></inscription><type value="normal"/></arc>
<arc source="grind" target="flour"><inscription><value>1</value></inscription><tagged><value>false</value></tagged></arc>
<arc source="flour" target="grind"><inscription><value/></inscription><type value="inhibitor"/></arc>
<stategroup id="full"><statecondition><value>flour == 1</value></statecondition></stategroup>"#;

#[test]
fn pipe_with_one_token_class_and_one_priority() {
    assert_is_mill(PIPE);
    let rival = |labels: &str| format!(r#"<transition id="rival">{labels}</transition><stategroup "#);
    for (from, to, cause) in [
        ("Default,4,Red,0", "Default,4,Red,1", "the token classes `Default` and `Red`"),
        ("Red,0,Default,2", "Red,2", "the token classes `Default` and `Red`"),
        ("Red,0,Default,2", "Default,#(grain)", "`#(grain)` is not a non-negative integer"),
        (r#""Default" enabled="true""#, r#""Default" enabled="false""#, "not `enabled`"),
        (r#"expression="0.5""#, r#"expression="0""#, "the `rate` `slow`"),
        ("<stategroup ", &rival("<timed><value>false</value></timed>"), "`timed` is `false` here"),
        ("<stategroup ", &rival("<timed>true</timed><priority>2</priority>"), "`priority` is `2` here"),
    ] {
        assert_refused(pnml(&PIPE.replace(from, to)), cause);
    }
}

/// `put` moves a token from `stock`, takes `back` from `shelf`, and adds `adds` to it.
fn shelf(tokens: u32, capacity: u32, back: u32, adds: u32) -> String {
    let take = format!(r#"<arc source="shelf" target="put"><inscription>{back}</inscription></arc>"#);
    format!(
        r#"<place id="stock"><initialMarking><value>9</value></initialMarking></place>
        <place id="shelf"><initialMarking><value>{tokens}</value></initialMarking>
          <capacity><value>{capacity}</value></capacity></place>
        <transition id="put"/><arc source="stock" target="put"/>{}
        <arc source="put" target="shelf"><inscription>{adds}</inscription></arc>"#,
        if back > 0 { &take } else { "" }
    )
}

#[test]
fn a_capacity_bounds_what_a_firing_leaves() {
    for (net, most, left) in [
        (shelf(0, 3, 0, 1), 3, 6),
        (shelf(0, 5, 0, 2), 4, 7),
        (shelf(1, 4, 1, 2), 4, 6),
        (shelf(2, 2, 1, 1), 2, 0),
        (shelf(0, 0, 0, 1), 9, 0),
    ] {
        assert!(holds(&net, &format!("AG shelf <= {most} and stock >= {left}")), "{net}");
        assert!(holds(&net, &format!("EF shelf = {most} and stock = {left}")), "{net}");
    }
    assert_refused(pnml(&shelf(3, 2, 0, 1)), "above its capacity of 2");
    assert_refused(pnml(&shelf(0, 2, 0, 3)), "`put` adds more than this place's capacity");
}
