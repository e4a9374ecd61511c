//! Coloured nets: what they unfold into, what queries can name, and what is refused.

use tapn_engine::format::{Model, query_text, read_model_watched, write_flat};
use tapn_engine::net::Net;

use crate::{assert_contains, assert_refused, read};

const DECLARATIONS: &str = r#"<declaration><structure><declarations>
<namedsort id="CN"><productsort><usersort declaration="C"/><usersort declaration="N"/></productsort></namedsort>
<namedsort id="C"><finiteenumeration><feconstant id="a"/><feconstant id="b"/><feconstant id="c"/></finiteenumeration></namedsort>
<namedsort id="N"><finiteintrange start="-1" end="1"/></namedsort>
<namedsort id="M"><finiteintrange start="-1" end="1"/></namedsort>
<namedsort id="Huge"><finiteintrange start="1" end="2000000000"/></namedsort>
<partition id="Halves"><usersort declaration="C"/>
  <partitionelement id="front"><useroperator declaration="a"/><useroperator declaration="b"/></partitionelement></partition>
<variabledecl id="x"><usersort declaration="C"/></variabledecl><variabledecl id="y"><usersort declaration="C"/></variabledecl>
<variabledecl id="n"><usersort declaration="N"/></variabledecl><variabledecl id="m"><usersort declaration="M"/></variabledecl>
<variabledecl id="z"><usersort declaration="CN"/></variabledecl>
<variabledecl id="h"><usersort declaration="Huge"/></variabledecl><variabledecl id="i"><usersort declaration="Huge"/></variabledecl>
</declarations></structure></declaration>"#;

/// The XML of a term such as `(add (numberof 2 $x) :C #1 a)`: a variable, all of a sort, an integer and a constant.
fn term(text: &str) -> String {
    let (mut out, mut open) = (String::new(), Vec::new());
    for word in text.replace(')', " )").split_whitespace() {
        if word == ")" {
            out += &format!("</{}></subterm>", open.pop().unwrap());
            continue;
        }
        out += "<subterm>";
        out += &match word.split_at(1) {
            ("(", name) => {
                open.push(name.to_owned());
                out += &format!("<{name}>");
                continue;
            }
            ("$", name) => format!(r#"<variable refvariable="{name}"/>"#),
            (":", sort) => format!(r#"<all><usersort declaration="{sort}"/></all>"#),
            ("#", value) => format!(r#"<finiteintrangeconstant value="{value}"/>"#),
            _ if word.parse::<u32>().is_ok() => format!(r#"<numberconstant value="{word}"/>"#),
            _ => format!(r#"<useroperator declaration="{word}"/>"#),
        };
        out += "</subterm>";
    }
    out
}

fn label(name: &str, text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else {
        format!("<{name}><structure>{}</structure></{name}>", term(text))
    }
}

fn place(id: &str, sort: &str, marking: &str) -> String {
    let sort = format!(r#"<type><structure><usersort declaration="{sort}"/></structure></type>"#);
    format!(r#"<place id="{id}">{sort}{}</place>"#, label("hlinitialMarking", marking))
}

fn transition(guard: &str) -> String {
    format!(r#"<transition id="t">{}</transition>"#, label("condition", guard))
}

fn arc(source: &str, target: &str, kind: &str, expression: &str) -> String {
    format!(
        r#"<arc source="{source}" target="{target}" type="{kind}">{}</arc>"#,
        label("hlinscription", expression)
    )
}

/// A symmetric net as the standard has it.
fn file(nodes: &[String]) -> String {
    let kind = "http://www.pnml.org/version-2009/grammar/symmetricnet";
    format!(
        r#"<pnml><net id="n" type="{kind}"><page id="g">{}</page>{DECLARATIONS}</net></pnml>"#,
        nodes.concat()
    )
}

fn marking(sort: &str, expression: &str) -> String {
    let net = read(&file(&[place("p", sort, expression)])).net;
    Vec::from_iter(net.places().iter().map(|place| format!("{}*{}", place.tokens, place.name))).join(" ")
}

fn transitions(net: &Net) -> String {
    Vec::from_iter(net.transitions().iter().map(|transition| transition.name.as_str())).join(" ")
}

fn bindings(guard: &str) -> String {
    transitions(&read(&file(&[transition(guard)])).net)
}

#[test]
fn every_multiset_has_its_value() {
    for (sort, expression, expected) in [
        ("C", "(numberof 2 a c)", "2*p[a] 2*p[c]"),
        ("C", "(add :C (numberof a) (tuple (predecessor a)))", "2*p[a] 1*p[b] 2*p[c]"),
        ("C", "(scalarproduct 3 (add a (numberof 2 b)))", "3*p[a] 6*p[b]"),
        ("C", "(subtract (numberof 2 :C) (numberof 3 a) b)", "1*p[b] 2*p[c]"),
        ("C", "(numberof 0 a)", "0*p"),
        ("C", "front", "1*p[a] 1*p[b]"),
        ("N", "(add #-1 (successor #1))", "2*p[-1]"),
        ("CN", "(numberof 2 (tuple (subtract :C b) #0))", "2*p[a,0] 2*p[c,0]"),
    ] {
        assert_eq!(marking(sort, expression), expected, "{expression}");
    }
}

#[test]
fn every_guard_leaves_its_bindings() {
    for (guard, expected) in [
        ("(lessthan (successor $x) $x)", "t[x=c]"),
        ("(and (neq $x a) (neq $x c) (eq $y $x))", "t[x=b,y=b]"),
        ("(not (or (eq $x a) (eq $x b) (eq $x c)))", ""),
        ("(imply (geq $x b) (gt $x b))", "t[x=a] t[x=c]"),
        ("(and (eq $n $m) (lt $m #0))", "t[m=-1,n=-1]"),
        ("(eq $z (tuple b #1))", "t[z=(b,1)]"),
        ("(not (neq (tuple $x $n) (tuple c #0)))", "t[n=0,x=c]"),
        ("(lt a b)", "t"),
        ("(and (leq $h #2) (eq $h (successor $i)))", "t[h=1,i=2000000000] t[h=2,i=1]"),
    ] {
        assert_eq!(bindings(guard), expected, "{guard}");
    }
}

#[test]
fn only_colours_that_can_be_reached_are_unfolded() {
    let counter = [
        place("p", "Huge", "#7"),
        transition("(lt $h #9)"),
        arc("p", "t", "normal", "$h"),
        arc("t", "p", "normal", "(successor $h)"),
    ];
    let net = read(&file(&counter)).net;
    assert_eq!((net.places().len(), transitions(&net).as_str()), (3, "t[h=7] t[h=8]"));
}

#[test]
fn equal_colours_merge_and_an_empty_arc_is_none() {
    let nodes = [
        place("p", "C", "(numberof 2 a)"),
        transition(""),
        arc("p", "t", "normal", "(add $x a)"),
        arc("t", "p", "normal", "(subtract $x a)"),
    ];
    let net = read(&file(&nodes)).net;
    let [t] = net.transitions() else { panic!("{}", transitions(&net)) };
    assert_eq!((t.inputs.len(), t.inputs[0].weight, t.outputs.len()), (1, 2, 0));
    let dots = file(&[place("p", "dot", ""), transition(""), arc("t", "p", "normal", "(subtract dot dot)")]);
    assert_eq!(read(&dots).net.transitions()[0].outputs, []);
}

#[test]
fn an_unfolding_past_a_limit_names_what_is_to_blame() {
    let calls = std::cell::Cell::new(0);
    let wide = file(&[place("p", "Huge", ""), transition("(lt $h #100000)"), arc("t", "p", "normal", "$h")]);
    read_model_watched(wide.as_bytes(), &[], &|name, _| calls.set(calls.get() + u32::from(name == "t")))
        .unwrap();
    assert!(calls.get() > 1);
    assert_refused(
        file(&[transition("(neq $h $i)")]),
        "the transition `t` takes the unfolding above the limit of 1000000 bindings",
    );
    assert_refused(
        file(&[place("p", "Huge", ":Huge")]),
        "the place `p` takes the unfolding above the limit of 1000000 places",
    );
}

#[test]
fn what_has_no_clear_meaning_is_refused() {
    let with = |arcs: &[String]| {
        file(&[&[place("p", "C", "a"), place("q", "CN", ""), transition("")], arcs].concat())
    };
    let halves = |taken, given| with(&[arc("p", "t", "transport", taken), arc("t", "p", "transport", given)]);
    for (file, cause) in [
        (with(&[arc("p", "t", "normal", "$n")]), "the variable `n` is of the sort `N`, where `C` is needed"),
        (with(&[arc("p", "t", "normal", "")]), "does not say which colours of `C`"),
        (with(&[arc("p", "t", "normal", "d")]), "`d` is not a colour of the sort `C`"),
        (with(&[arc("p", "t", "normal", "$w")]), "the variable `w` is not declared"),
        (with(&[arc("t", "q", "normal", "(successor $z)")]), "`successor` of a tuple"),
        (with(&[arc("t", "q", "normal", "(tuple a #0 a)")]), "a tuple of 3"),
        (halves("(numberof 2 $x)", "$x"), "the multiplicities 2 and 1"),
        (halves(":C", "$x"), "must be one colour"),
        (file(&[place("p", "C", "$x")]), "nothing binds it"),
        (
            file(&[place("p", "C", "").replace("<place ", r#"<place initialMarking="2" "#)]),
            "give an `hlinitialMarking`",
        ),
        (file(&[transition("(lt $z $z)")]), "tuples have no order"),
        (file(&[transition("(eq $x $n)")]), "where `C` is needed"),
        (
            file(&[place("p", "CN", "")]).replacen(r#"declaration="N""#, r#"declaration="CN""#, 1),
            "in terms of itself",
        ),
        (file(&[place("p", "C", "")]).replace(r#"id="b""#, r#"id="a""#), "has the colour `a` twice"),
    ] {
        assert_refused(file, cause);
    }
}

fn post_office() -> Model {
    read(include_str!("../../../models/post-office.tapn"))
}

#[test]
fn timing_goes_by_colour_and_a_transport_arc_may_change_it() {
    let net = post_office().net;
    let invariant = |name| net.place(net.find_place(name).unwrap()).invariant.unwrap().value;
    assert_eq!(["Post.Rush[1]", "Post.Rush[3]"].map(invariant), [8, 6]);
    let input = |name| net.transition(net.find_transition(name).unwrap()).inputs[0];
    assert_eq!(
        ["Post.load[s=standard,z=2]", "Post.load[s=express,z=2]"].map(|name| input(name).guard.lower.value),
        [5, 1]
    );
    assert_eq!(input("Post.upgrade[z=3]").target, net.find_place("Post.Rush[3]"));
}

#[test]
fn an_inhibitor_arc_counts_all_colours_and_needs_a_counter_only_in_a_file() {
    let net = post_office().net;
    let joint = &net.transitions()[0].joint_inhibitors[0];
    assert_eq!((joint.places.len(), joint.weight), (6, 2));
    let flat = read(&write_flat(&net)).net;
    let (counter, accept) = (flat.find_place("Post__Belt__all_colours").unwrap(), &flat.transitions()[0]);
    assert_eq!(Vec::from_iter(accept.inhibitors.iter().map(|arc| (arc.place, arc.weight))), [(counter, 2)]);
    assert_eq!(
        (accept.outputs[1].place, flat.transitions().last().unwrap().inputs[1].place),
        (counter, counter)
    );
}

#[test]
fn a_query_names_a_place_or_one_colour_in_it() {
    let model = post_office();
    let spell = |text| query_text(&model.net, &model.parse_query(text).unwrap().query.unwrap());
    assert_eq!(
        spell("EF Van + Belt[ (express, 2) ] > 2*Van[3]"),
        "EF Post.Van + Post.Belt[express,2] > 2 * Post.Van[3]"
    );
    assert_eq!(spell("EF is-fireable(load)"), "EF is-fireable(Post.load)");
    assert_eq!(spell("EF is-fireable(load[z = 3])"), "EF is-fireable(Post.load[s=express,z=3])");
    let xml = r#"<property-set><property><formula><exists-path><finally><integer-eq><integer-constant>1</integer-constant>
        <place>Belt<color-expression><tuple><color id="express"/><color id="2"/></tuple></color-expression></place>
        </integer-eq></finally></exists-path></formula></property></property-set>"#;
    let query = model.read_queries(xml.as_bytes()).unwrap().remove(0).query.unwrap();
    assert_eq!(query_text(&model.net, &query), "EF 1 = Post.Belt[express,2]");
    for (text, cause) in [
        ("EF Van[4] = 1", "the sort `Zone` has no colour `4`; it has `1`, `2`, `3`"),
        ("EF Belt[express] = 1", "takes one each of `Service`, `Zone`"),
        ("EF Vn[1] = 1", "did you mean `Post.Van`?"),
        ("EF is-fireable(load[y=1])", "has no variable `y`; it has `s`, `z`"),
    ] {
        assert_contains(model.parse_query(text).unwrap_err(), cause);
    }
}

#[test]
fn a_colour_may_be_called_dot() {
    let entry = r#"<colorinvariant><inscription inscription="&lt;= 1"/><colortype><color value="a"/></colortype></colorinvariant>"#;
    let text = file(&[place("p", "C", "a").replace("</place>", &format!("{entry}</place>"))]);
    let invariant = |text: &str| read(text).net.places()[0].invariant.map(|end| end.value);
    assert_eq!([invariant(&text), invariant(&text.replace(r#""a""#, r#""dot""#))], [Some(1); 2]);
}

#[test]
fn a_place_without_a_sort_takes_no_colours() {
    for marking in [":C", "a", "front"] {
        let place = format!(r#"<place id="p">{}</place>"#, label("hlinitialMarking", marking));
        assert_refused(file(&[place]), "dot");
    }
    assert_refused(
        file(&[r#"<place id="p"/>"#.into(), transition(""), arc("p", "t", "normal", "$x")]),
        "dot",
    );
}

#[test]
fn small_files_do_not_grow_past_the_limits() {
    let nested =
        file(&[place("p", "C", "front")]).replacen(r#"declaration="a""#, r#"declaration="front""#, 1);
    assert_refused(nested, "`front` is not a colour");
    let places = Vec::from_iter((0..10_000).map(|at| place(&format!("p{at}"), "Huge", ":Huge")));
    assert_refused(file(&places).replace("2000000000", "500000"), "use smaller sorts");
}
