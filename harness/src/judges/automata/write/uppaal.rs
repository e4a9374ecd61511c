//! UPPAAL's XML. The tokens are one template over a scalar set, whose index nothing reads.

use std::collections::BTreeMap;

use super::{CUT, WITNESS, at_most};
use crate::judges::automata::network::{Action, Automaton, Channel, Edge, IDLE, LocationId, Network};

const HEAD: &str = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n\
    <!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' \
    'http://www.it.uu.se/research/group/darts/uppaal/flat-1_2.dtd'>\n<nta>";
const CLOCK: &str = "x";
/// Locations are drawn on a grid of this many columns, this far apart.
const GRID: (usize, usize) = (8, 250);

impl Network {
    /// The network for UPPAAL, with two queries: whether there is a witness, and whether k is passed.
    pub fn to_uppaal(&self) -> String {
        let (network, first) = self.with_equal_starts();
        let mut declarations = vec![format!("typedef scalar[{}] token_t;", self.starts.len())];
        declarations.extend(
            self.named_counters()
                .map(|(name, initial)| format!("int[0,{}] {name} = {initial};", self.k.max(1))),
        );
        declarations.extend(network.channels.iter().enumerate().map(|(number, channel)| match channel {
            Channel::Handshake => format!("chan c{number};"),
            Channel::Broadcast => format!("broadcast chan c{number};"),
        }));
        let local =
            element("parameter", "const token_t id") + &element("declaration", &format!("clock {CLOCK};"));
        let queries = Self::uppaal_queries()
            .map(|query| format!("<query>{}<comment/></query>", element("formula", &query)));
        let parts = [
            HEAD.to_owned(),
            element("declaration", &declarations.join("\n")),
            self.template("Control", "", &network.control, first, 0),
            self.template("Token", &local, &network.token, self.pool(), network.control.locations.len()),
            element("system", "system Control, Token;"),
            format!("<queries>\n{}\n</queries>\n</nta>\n", queries.join("\n")),
        ];
        parts.join("\n")
    }

    pub(crate) fn uppaal_queries() -> [String; 2] {
        [WITNESS, CUT].map(|location| format!("E<> Control.{location}"))
    }

    /// Copies of a template start alike. So all start in the pool, and the controller, from the location
    /// that is returned, first hands out the initial marking.
    pub(in crate::judges::automata) fn with_equal_starts(&self) -> (Self, LocationId) {
        let (mut network, pool, mut first) = (self.clone(), self.pool(), IDLE);
        let mut channels = BTreeMap::new();
        for &start in self.starts.iter().filter(|&&start| start != pool) {
            let channel = *channels.entry(start).or_insert_with(|| {
                let channel = network.add_channel(Channel::Handshake);
                network
                    .token
                    .edges
                    .push(Edge { reset: true, ..Edge::new(pool, start, Action::Receive(channel)) });
                channel
            });
            let moment = network.control.add_moment("start");
            network.control.edges.push(Edge::new(moment, first, Action::Send(channel)));
            first = moment;
        }
        network.starts.fill(pool);
        (network, first)
    }

    /// Ids are unique in the file, so this template's begin at `offset`.
    fn template(
        &self,
        name: &str,
        local: &str,
        automaton: &Automaton,
        start: LocationId,
        offset: usize,
    ) -> String {
        let reference = |tag, location: LocationId| format!("<{tag} ref=\"id{}\"/>", offset + location.0);
        let mut lines = vec![format!("<template>{}{local}", element("name", name))];
        lines.extend(automaton.locations.iter().enumerate().map(|(number, location)| {
            let (x, y) = (number % GRID.0 * GRID.1, number / GRID.0 * GRID.1);
            let invariant = location.invariant.map(|bound| at_most(CLOCK, bound)).unwrap_or_default();
            let inner = element("name", &location.name) + &label("invariant", &invariant);
            let committed = if location.committed { "<committed/>" } else { "" };
            format!(
                "<location id=\"id{}\" x=\"{x}\" y=\"{y}\">{inner}{committed}</location>",
                offset + number
            )
        }));
        lines.push(reference("init", start));
        lines.extend(automaton.edges.iter().map(|edge| {
            let action = match edge.action {
                Action::Internal => String::new(),
                Action::Send(channel) => format!("c{}!", channel.0),
                Action::Receive(channel) => format!("c{}?", channel.0),
            };
            let parts = [
                reference("source", edge.from),
                reference("target", edge.to),
                label("guard", &self.tests(edge, CLOCK, |test| format!("({test} ? 1 : 0)")).join(" && ")),
                label("synchronisation", &action),
                label("assignment", &self.assignments(edge, CLOCK).join(", ")),
            ];
            format!("<transition>{}</transition>", parts.concat())
        }));
        lines.join("\n") + "\n</template>"
    }
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escape(text))
}

fn label(kind: &str, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("<label kind=\"{kind}\">{}</label>", escape(text)) }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
