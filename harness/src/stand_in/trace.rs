//! Standard error: the trace in TAPAAL's XML.

use std::fmt::{self, Display, Write};

use tapn_engine::format::flat_names;
use tapn_engine::net::Net;
use tapn_engine::{Ending, Step, Trace};

/// What the output calls the nodes, in the net's order.
pub(super) struct Names {
    pub places: Vec<String>,
    pub transitions: Vec<String>,
}

impl Names {
    /// As in the file that was read.
    pub(super) fn given(net: &Net) -> Self {
        Self {
            places: net.places().iter().map(|place| place.name.clone()).collect(),
            transitions: net.transitions().iter().map(|transition| transition.name.clone()).collect(),
        }
    }

    /// As in the unfolded net, on which the editor then replays the trace.
    pub(super) fn unfolded(net: &Net) -> Self {
        let (places, transitions) = flat_names(net);
        Self { places, transitions }
    }
}

pub(super) struct XmlTrace<'a> {
    pub trace: &'a Trace,
    /// Whether it is the run of an `EG` or an `AF`, which stops only in a deadlock.
    pub is_maximal: bool,
    pub names: &'a Names,
}

impl Display for XmlTrace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Two tags even when there is no step: the editor takes `<trace/>` for no trace.
        writeln!(f, "Trace:\n<trace>")?;
        for (index, step) in self.trace.steps.iter().enumerate() {
            if self.trace.ending == Ending::Loop(index) {
                writeln!(f, "  <loop/>")?;
            }
            match step {
                Step::Delay(delay) => writeln!(f, "  <delay>{delay}</delay>")?,
                Step::Fire { transition, tokens } => {
                    let name = Escaped(&self.names.transitions[transition.index()]);
                    writeln!(f, r#"  <transition id="{name}">"#)?;
                    for token in tokens {
                        let place = Escaped(&self.names.places[token.place.index()]);
                        writeln!(f, r#"    <token place="{place}" age="{}"/>"#, token.age)?;
                    }
                    writeln!(f, "  </transition>")?;
                }
            }
        }
        match self.trace.ending {
            Ending::Forever => writeln!(f, "  <delay>forever</delay>")?,
            Ending::Stop if self.is_maximal => writeln!(f, "  <deadlock/>")?,
            _ => {}
        }
        writeln!(f, "</trace>")
    }
}

/// A name as an attribute: in ASCII, without blanks, and without `Trace`, whose lines the editor deletes.
pub(super) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.char_indices().try_for_each(|(at, character)| {
            let is_plain = character.is_ascii_alphanumeric() || matches!(character, '_' | '.' | '-');
            if is_plain && !self.0[at..].starts_with("Trace") {
                f.write_char(character)
            } else {
                write!(f, "&#{};", u32::from(character))
            }
        })
    }
}
