//! A level crossing with one gate, and a track for each train.
//!
//! A train that approaches starts the gate closing unless it is closing or closed, and the gate opens
//! only when no train is near or crossing. So it is closed for every train exactly if closing takes
//! less than the shortest approach.

use tapn_engine::Verdict;
use tapn_engine::net::{Net, NetError};
use tapn_engine::query::Predicate;

use super::parts::{ANY, MOST, Span, always, not_both};
use super::{Family, Instance};

pub(super) const TRAIN_CROSSING: Family = Family {
    name: "train-crossing",
    parameter: "trains",
    description: "A level crossing with a track for each train. The gate is closed whenever a train crosses, so \
                  the query has no witness.",
    reconstruction: false,
    liveness: ("AF Crossing >= 1", Verdict::NotSatisfied),
    sizes: (1, MOST),
    instance: |trains| instance(trains, APPROACH.least - 1),
};

pub(super) const FAULTY: Family = Family {
    name: "train-crossing-faulty",
    description: "A level crossing whose gate may still be closing when the fastest train arrives.",
    instance: |trains| instance(trains, APPROACH.least),
    ..TRAIN_CROSSING
};

const APPROACH: Span = Span::new(3, 5);
const PASSAGE: Span = Span::new(1, 2);

fn instance(trains: u32, slowest_gate: u32) -> Result<Instance, NetError> {
    let swing = Span::new(1, slowest_gate);
    let mut net = Net::builder();
    let far = net.place("Far").tokens(trains).id();
    let near = APPROACH.place(&mut net, "Near", 0);
    let crossing = PASSAGE.place(&mut net, "Crossing", 0);
    let open = net.place("Open").tokens(1).id();
    let closed = net.place("Closed").id();
    let [closing, opening] = ["Closing", "Opening"].map(|name| swing.place(&mut net, name, 0));

    for (name, gate) in [("open", open), ("opening", opening), ("closing", closing), ("closed", closed)] {
        let mut approach = net.transition(format!("approach_{name}"));
        approach.input(far, ANY, 1).output(near, 1);
        if gate == open || gate == opening {
            approach.input(gate, ANY, 1).output(closing, 1);
        } else {
            approach.transport(gate, ANY, 1, gate);
        }
    }
    for (name, from, span, to) in [
        ("enter", near, APPROACH, crossing),
        ("leave", crossing, PASSAGE, far),
        ("down", closing, swing, closed),
        ("up", opening, swing, open),
    ] {
        net.transition(name).input(from, span.guard(), 1).output(to, 1);
    }
    net.transition("raise")
        .input(closed, ANY, 1)
        .inhibitor(near, 1)
        .inhibitor(crossing, 1)
        .output(opening, 1);

    let guarded = [open, opening, closing].map(|gate| not_both(crossing, gate));
    always(net, Predicate::And(guarded.into()), 0, slowest_gate < APPROACH.least)
}
