//! The flat net that TAPAAL's engines read.

use super::markup::put_place;
use super::names::flat_names;
use crate::net::{Net, PlaceId};

/// The net as one component for TAPAAL's engines, with the names of [`flat_names`], and
/// [with counters](Net::with_counters) if it needs any.
pub fn write_flat(net: &Net) -> String {
    let net = &*net.with_counters();
    let (places, transitions) = flat_names(net);
    let mut out = String::from("<pnml>\n  <net id=\"ComposedModel\" type=\"P/T net\">\n");
    for (place, name) in net.places().iter().zip(&places) {
        put_place(&mut out, name, place, "");
    }
    for (transition, name) in net.transitions().iter().zip(&transitions) {
        put!(out, "    <transition id=\"{name}\" name=\"{name}\" urgent=\"{}\"/>\n", transition.urgent);
    }
    let place = |id: PlaceId| &places[id.index()];
    let mut put_arc = |start: std::fmt::Arguments<'_>, weight: u32| match weight {
        1 => put!(out, "    <{start}/>\n"),
        _ => put!(out, "    <{start} weight=\"{weight}\"/>\n"),
    };
    for (transition, name) in net.transitions().iter().zip(&transitions) {
        for arc in &transition.inputs {
            let (guard, source) = (arc.guard, place(arc.place));
            match arc.target.map(place) {
                Some(target) => put_arc(
                    format_args!(
                        r#"transportArc inscription="{guard}" source="{source}" transition="{name}" target="{target}""#
                    ),
                    arc.weight,
                ),
                None => put_arc(
                    format_args!(r#"inputArc inscription="{guard}" source="{source}" target="{name}""#),
                    arc.weight,
                ),
            }
        }
        for arc in &transition.outputs {
            let target = place(arc.place);
            put_arc(
                format_args!(r#"outputArc inscription="1" source="{name}" target="{target}""#),
                arc.weight,
            );
        }
        for arc in &transition.inhibitors {
            let source = place(arc.place);
            put_arc(
                format_args!(r#"inhibitorArc inscription="[0,inf)" source="{source}" target="{name}""#),
                arc.weight,
            );
        }
    }
    out + "  </net>\n</pnml>\n"
}
