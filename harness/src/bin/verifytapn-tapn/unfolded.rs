//! What the editor wants with a trace of a coloured net, which it replays on the unfolding.

use tapn_engine::format::write_flat;
use tapn_engine::net::{Net, TransitionId};
use tapn_engine::{Decimal, Step, Token, Trace};
use tapn_harness::draw;

use crate::trace::{Escaped, Names};

/// The colours of the variables in each transition, which the editor shows as tooltips.
pub(crate) fn bindings(net: &Net, names: &Names) -> String {
    let mut out = String::from("<bindings>\n");
    for (colouring, (index, name)) in
        net.colouring().into_iter().cycle().zip(names.transitions.iter().enumerate())
    {
        out += &format!("  <transition id=\"{}\">\n", Escaped(name));
        for (variable, colour) in colouring.binding(TransitionId::new(index)) {
            out += &format!(
                "    <variable id=\"{}\"><color>{}</color></variable>\n",
                Escaped(variable),
                Escaped(&colour)
            );
        }
        out += "  </transition>\n";
    }
    out + "</bindings>\n"
}

/// `trace` with the tokens that it takes from the counters of `counted`. Told to take one of age 0, the
/// editor takes the youngest.
pub(crate) fn with_counters(net: &Net, counted: &Net, trace: &Trace) -> Trace {
    let mut trace = trace.clone();
    for step in &mut trace.steps {
        if let Step::Fire { transition, tokens } = step {
            for arc in counted
                .transition(*transition)
                .inputs
                .iter()
                .filter(|arc| arc.place.index() >= net.places().len())
            {
                tokens.extend(vec![Token { place: arc.place, age: Decimal::ZERO }; arc.weight as usize]);
            }
        }
    }
    trace
}

/// The flat net, with the position of each node: the editor opens it in a new tab.
pub(crate) fn net(net: &Net) -> Result<String, roxmltree::Error> {
    let net = &*net.with_counters();
    let flat = write_flat(net);
    let document = roxmltree::Document::parse(&flat)?;
    let nodes =
        document.descendants().filter(|node| matches!(node.tag_name().name(), "place" | "transition"));
    let positions = draw::positions(net);
    let (mut out, mut copied) = (String::new(), 0);
    for (node, (x, y)) in nodes.zip(positions.places.iter().chain(&positions.transitions)) {
        let (text, end_tag) = (&flat[copied..node.range().end], format!("</{}>", node.tag_name().name()));
        match text.strip_suffix("/>") {
            Some(start_tag) => out.extend([start_tag, ">"]),
            None => out.push_str(text.trim_end_matches(&end_tag)),
        }
        out += &format!(r#"<graphics><position x="{x}" y="{y}"/></graphics>{end_tag}"#);
        copied = node.range().end;
    }
    Ok(out + &flat[copied..])
}
