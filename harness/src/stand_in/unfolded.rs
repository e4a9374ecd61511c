//! What the editor wants with a trace of a coloured net, which it replays on the unfolding.

use tapn_engine::format::write_flat;
use tapn_engine::net::{Net, TransitionId};
use tapn_engine::{Decimal, Step, Token, Trace};

use super::trace::{Escaped, Names};
use crate::shared::draw::{self, Sketch};

/// Counters have no saved position, and go in a row below the net, so many pixels apart.
const COUNTER_GAP: i32 = 120;

/// The colours of the variables in each transition, which the editor shows as tooltips.
pub(super) fn bindings(net: &Net, names: &Names) -> String {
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
pub(super) fn with_counters(net: &Net, counted: &Net, trace: &Trace) -> Trace {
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
pub(super) fn net(net: &Net, sketch: &Sketch) -> Result<String, roxmltree::Error> {
    let counted = net.with_counters();
    let mut positions = sketch.drawing(net).map_or_else(|| draw::positions(&counted), |it| it.positions);
    let bottom = positions.places.iter().chain(&positions.transitions).map(|&(_, y)| y).max().unwrap_or(0);
    let counters =
        (1..).map(|column: i32| (column.saturating_mul(COUNTER_GAP), bottom.saturating_add(COUNTER_GAP)));
    positions.places.extend(counters.take(counted.places().len() - positions.places.len()));
    let flat = write_flat(&counted);
    let document = roxmltree::Document::parse(&flat)?;
    let nodes =
        document.descendants().filter(|node| matches!(node.tag_name().name(), "place" | "transition"));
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
