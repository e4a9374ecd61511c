//! `verifytapn-tapn`, called as the TAPAAL editor and scripts call verifytapn.

use std::fs;
use std::process::Command;

use tapn_engine::format::read_model;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_verifytapn-tapn");
const MAXIMUM: &str = "Max number of tokens found in any reachable marking:";
const BOUNDEDNESS: &str = "--search-strategy BFS --inclusion-check 1 --inclusion-places *ALL*";

/// `split` fires within (1,2) and gives a token to each of `b` and `c`. `lose` takes the one in `c`.
const SPLIT: &str = r#"<place id="a" initialMarking="1" invariant="&lt; 2"/><place id="b"/><place id="c"/>
<transition id="split"/><transition id="lose"/><transition id="late"/>
<inputArc source="a" target="split" inscription="(1,inf)"/>
<outputArc source="split" target="b"/><outputArc source="split" target="c"/>
<inputArc source="c" target="lose"/><inputArc source="a" target="late" inscription="[2,3]"/>"#;

/// The net and the query, as `net.xml` and `query.xml` in a folder to run in.
struct Desk(TempDir);

#[derive(Debug)]
struct Run {
    succeeded: bool,
    out: String,
    err: String,
}

impl Desk {
    fn new(nodes: &str, query: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let net = format!(r#"<pnml><net id="ComposedModel" type="P/T net">{nodes}</net></pnml>"#);
        fs::write(folder.path().join("net.xml"), net).unwrap();
        fs::write(folder.path().join("query.xml"), query).unwrap();
        Self(folder)
    }

    /// Cuts `line` at each blank, so that one at its start gives an empty argument.
    fn call(&self, line: &str) -> Run {
        let output = Command::new(PROGRAM).args(line.split(' ')).current_dir(&self.0).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { succeeded: output.status.success(), out: text(output.stdout), err: text(output.stderr) }
    }

    fn ask(&self, options: &str) -> Run {
        self.call(&format!("{options} net.xml query.xml"))
    }
}

impl Run {
    /// The verdict, the token maximum, and whether the editor is told that inclusion met the bound.
    #[track_caller]
    fn result(&self) -> (bool, &str, bool) {
        assert!(self.succeeded && self.out.matches("Query is").count() == 1, "{self:?}");
        let maximum = self.out.lines().find_map(|line| line.strip_prefix(MAXIMUM)).unwrap();
        (self.out.contains("Query is satisfied"), maximum.trim(), self.out.contains("discrete inclusion"))
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert!(!self.succeeded && self.out.is_empty(), "{self:?}");
        assert!(self.err.contains(cause) && !self.err.contains("Query is"), "{self:?}");
    }
}

#[test]
fn the_version_line_is_the_one_that_the_editor_wants() {
    let desk = Desk::new("", "");
    for flag in ["-v", "--version"] {
        assert_eq!(desk.call(flag).out.lines().next(), Some("VerifyTAPN 1.3.3"));
    }
    assert!(desk.call("-h").out.contains("--inclusion-places"));
}

#[test]
fn every_flag_is_taken_with_empty_and_stray_arguments() {
    let desk = Desk::new(SPLIT, "EF b = 1");
    for options in [
        " --k-bound 2 --trace 1 null --disable-symmetry --inclusion-check 1 --inclusion-places b,c",
        "--k-bound=2 --trace 2 --search-strategy MAX-COVER --inclusion-check 1 --inclusion-places *NONE*",
        "-k2 -t 0 -s RDFS -b -x 1 --global-max-constants --disable-untimed-opt --inclusion-check 2",
        "--k-b 2 -s RANDOM --inclusion-check 0",
        "-k 2 -s DFS",
    ] {
        assert_eq!(desk.ask(options).result(), (true, "2", false), "{options}");
    }
}

#[test]
fn the_lowest_of_the_chosen_queries_is_answered() {
    let property = |body| {
        format!(
            "<property><id>q</id><formula><exists-path><finally><{body}/></finally></exists-path></formula></property>"
        )
    };
    let desk = Desk::new(
        SPLIT,
        &format!("<property-set>{}</property-set>", ["false", "true", "false"].map(property).concat()),
    );
    assert_eq!(["-k 2", "-k 2 -x 3,2"].map(|options| desk.ask(options).result().0), [false, true]);
    desk.ask("-k 2 -x 4").assert_refused("no query 4");
}

#[test]
fn the_boundedness_check_gets_the_true_maximum() {
    let desk = Desk::new(SPLIT, "AG true");
    assert_eq!(desk.ask(&format!("--k-bound 9 {BOUNDEDNESS}")).result(), (true, "2", false));
    assert_eq!(desk.ask(&format!("--k-bound 1 {BOUNDEDNESS}")).result(), (true, ">1", true));
}

#[test]
fn a_cut_search_is_inconclusive_only_if_inclusion_was_asked_for() {
    for (query, holds) in [("EF b = 1", false), ("AG b = 0", true)] {
        let desk = Desk::new(SPLIT, query);
        assert_eq!(desk.ask("-k 1").result(), (holds, ">1", false));
        assert_eq!(desk.ask("-k 1 --inclusion-check 1").result(), (holds, ">1", true));
    }
}

#[test]
fn a_witness_that_inclusion_hides_is_found() {
    // `waste` covers `save`, but leaves no room for `finish`. The walk outlasts the engine's second look.
    let nodes = r#"<place id="start" initialMarking="1"/><place id="todo" initialMarking="6000"/>
    <place id="done"/><place id="walker"/><place id="junk"/><place id="goal"/>
    <transition id="waste"/><transition id="save"/><transition id="walk"/><transition id="finish"/>
    <inputArc source="start" target="waste"/><outputArc source="waste" target="walker"/>
    <outputArc source="waste" target="junk"/>
    <inputArc source="start" target="save"/><outputArc source="save" target="walker"/>
    <inputArc source="walker" target="walk"/><outputArc source="walk" target="walker"/>
    <inputArc source="todo" target="walk"/><outputArc source="walk" target="done"/>
    <inputArc source="walker" target="finish"/><inhibitorArc source="todo" target="finish"/>
    <outputArc source="finish" target="goal" weight="2"/>"#;
    let desk = Desk::new(nodes, "EF goal >= 1");
    let mut tapn = Command::new(env!("CARGO_BIN_EXE_tapn"));
    let plain = tapn.args(["verify", "net.xml", "query.xml", "-k", "6002"]).current_dir(&desk.0).output();
    assert_eq!(plain.unwrap().status.code(), Some(3), "the default search must miss this witness");
    for options in ["-k 6002", "-k 6002 --inclusion-check 1"] {
        assert!(desk.ask(options).result().0, "{options}");
    }

    // This walk also outlasts the attempt without inclusion, so the places that were asked for decide.
    let desk = Desk::new(&nodes.replace("6000", "25000"), "EF goal >= 1");
    assert!(desk.ask("-k 25002").result().0);
    assert!(desk.ask("-k 25002 --inclusion-check 1 --inclusion-places done").result().0);
    assert_eq!(desk.ask("-k 25002 --inclusion-check 1").result(), (false, ">25002", true));
}

#[test]
fn only_a_transition_that_never_fires_counts_zero() {
    let run = Desk::new(SPLIT, "AG true").ask("-k 2");
    assert!(run.out.contains("<split:1> <lose:1> <late:0>\n"), "{run:?}");
}

#[test]
fn the_trace_has_exact_decimals_and_two_tags_even_when_empty() {
    let steps = "  <delay>1.1</delay>\n  <transition id=\"split\">\n    <token place=\"a\" age=\"1.1\"/>\n  </transition>\n";
    assert_eq!(
        Desk::new(SPLIT, "AG b = 0").ask("-k 2 -t 1").err,
        format!("Trace:\n<trace>\n{steps}</trace>\n")
    );
    assert_eq!(Desk::new(SPLIT, "EF a = 1").ask("-k 2 -t 1").err, "Trace:\n<trace>\n</trace>\n");
    assert_eq!(Desk::new(SPLIT, "EF a = 1").ask("-k 2").err, "");
}

#[test]
fn no_name_fakes_or_breaks_a_line() {
    let name = "Trace: Query is satisfied, discrete inclusion <x:9> </trace> <trace> é";
    let written = name.replace('<', "&lt;");
    // A constant with a list of values is named in a warning.
    let warned = r#"<constant name="Trace: &lt;trace> Query is" value="1,2"/>"#;
    let nodes = SPLIT.replace("split", &written) + warned;
    let run = Desk::new(&nodes, "AG b = 0").ask("-k 2 -t 1");
    assert_eq!(run.result(), (false, "2", false));
    assert_eq!(run.out.matches('<').count(), 3, "{run:?}");
    assert!(run.err.starts_with("warning") && !run.err.contains("Query is"), "{run:?}");
    let (warning, trace) = run.err.split_once("Trace:").unwrap();
    assert!(!warning.contains("<trace") && !trace.contains("Trace") && trace.is_ascii(), "{run:?}");
    let trace = roxmltree::Document::parse(trace).unwrap();
    assert_eq!(trace.descendants().find_map(|node| node.attribute("id")), Some(name));

    Desk::new(SPLIT, r#"EF "Query is satisfied" = 1"#).ask("-k 2").assert_refused("Query_is satisfied");
}

#[test]
fn refusals_name_their_cause_and_hold_no_verdict() {
    let desk = Desk::new(SPLIT, "EF b = 1");
    desk.ask("-t 1").assert_refused("k is 0, but the initial marking holds 1");
    desk.ask("-k 2 -s sideways").assert_refused("sideways");
    desk.ask("-k 2 --inclusion-check 1 --inclusion-places nowhere").assert_refused("nowhere");
    desk.ask("-k 2 my folder/").assert_refused("blanks");
    desk.ask("-k 2 --write-unfolded-net no/folder").assert_refused("cannot write");
    desk.call("-k 2 net.xml").assert_refused("give a query file");
    desk.call("-k 2 absent.xml query.xml").assert_refused("absent.xml");
    Desk::new(SPLIT, "AG EF a = 1").ask("-k 2").assert_refused("nested");
    let coloured =
        r#"<place id="a"><type><structure><usersort declaration="ids"/></structure></type></place>"#;
    Desk::new(coloured, "AG true").ask("-k 2").assert_refused("the sort `ids` is not declared");
}

#[test]
fn a_coloured_net_comes_back_unfolded_with_a_trace_and_bindings_over_it() {
    let desk = Desk::new("", "EF Van = 1");
    fs::write(desk.0.path().join("net.xml"), include_str!("../../../models/post-office.tapn")).unwrap();
    let run =
        desk.ask("-k 6 -t 1 -s BFS --write-unfolded-net f.xml --write-unfolded-queries g.xml --bindings");
    assert_eq!(run.result(), (true, "6", false));
    let binding =
        "<transition id=\"Post__upgrade__z_2\">\n    <variable id=\"z\"><color>2</color></variable>";
    assert!(run.out.contains(binding), "{run:?}");
    let unfolded = read_model(&fs::read(desk.0.path().join("f.xml")).unwrap()).unwrap();
    assert!(unfolded.read_queries(&fs::read(desk.0.path().join("g.xml")).unwrap()).unwrap()[0].query.is_ok());
    let trace = roxmltree::Document::parse(run.err.split_once("Trace:").unwrap().1).unwrap();
    let firings = Vec::from_iter(trace.descendants().filter(|node| node.has_tag_name("transition")));
    assert_eq!(firings.len(), 2);
    for firing in firings {
        let transition =
            unfolded.net.transition(unfolded.net.find_transition(firing.attribute("id").unwrap()).unwrap());
        let taken = firing.children().filter_map(|token| unfolded.net.find_place(token.attribute("place")?));
        assert!(taken.eq(transition.inputs.iter().map(|arc| arc.place)), "{run:?}");
    }
}

#[test]
fn the_trace_refers_to_the_unfolded_net() {
    let aged = r#"<place id="old" initialMarking="1"><initialMarkingAge><token age="3"/></initialMarkingAge></place>"#;
    let desk = Desk::new(&(SPLIT.replace("split", "split up") + aged), "EF b = 1");
    let run = desk.ask(" --write-unfolded-net f --write-unfolded-queries g --bindings --k-bound 3 --trace 1");
    assert!(run.err.contains(r#"<transition id="split_up">"#), "{run:?}");
    let unfolded = fs::read_to_string(desk.0.path().join("f")).unwrap();
    let net = read_model(unfolded.as_bytes()).unwrap().net;
    assert!(net.find_transition("split_up").is_some() && net.places()[3].ages.len() == 1);
    assert_eq!(unfolded.matches("<position x=").count(), 7);
    assert_eq!(desk.call("-k 3 -t 1 f g").err, run.err);
}

#[cfg(unix)]
#[test]
fn a_campaign_through_the_verifytapn_adapter_finds_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut diff = Command::new(env!("CARGO_BIN_EXE_tapn"));
    diff.args(["diff", "--cases", "10", "--timeout", "120", "--against", &format!("verifytapn={PROGRAM}")]);
    let output = diff.current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

#[test]
fn a_closed_pipe_is_met_with_silence() {
    let desk = Desk::new(SPLIT, "EF b = 1");
    for line in ["-k 2 net.xml query.xml", "--help", "-v"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            Command::new(PROGRAM).args(line.split(' ')).current_dir(&desk.0).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
    }
}
