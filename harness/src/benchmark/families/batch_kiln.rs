//! Potters fill a shelf, from which kilns are loaded a batch at a time: weights and urgency.
//!
//! Loading is urgent, so time passes with a batch on the shelf only if every kiln is firing. But then
//! each took a batch within one firing, which is too short for any potter to make two pieces, and there
//! are only a batch of potters to a kiln. So less than a batch is ever left waiting, and one more piece
//! from each potter does not fill the shelf. Without urgency nothing need be loaded, and it fills.

use tapn_engine::Verdict;
use tapn_engine::net::{Net, NetError};

use super::parts::{ANY, MOST, Span, always, at_most};
use super::{Family, Instance};

pub(super) const BATCH_KILN: Family = Family {
    name: "batch-kiln",
    parameter: "kilns",
    description: "Kilns that are loaded in batches as soon as possible, with weighted arcs and an urgent \
                  transition. The shelf never fills, so the query has no witness.",
    reconstruction: false,
    liveness: ("AF Cold = 0", Verdict::Satisfied),
    sizes: (1, MOST),
    instance: |kilns| instance(kilns, true),
};

pub(super) const FAULTY: Family = Family {
    name: "batch-kiln-faulty",
    description: "Kilns that may stand cold while a batch waits, so that the shelf fills.",
    liveness: ("AF Firing >= 1", Verdict::Satisfied),
    instance: |kilns| instance(kilns, false),
    ..BATCH_KILN
};

const BATCH: u32 = 2;
const SHAPING: Span = Span::new(4, 5);
const FIRING: Span = Span::new(2, SHAPING.least - 1);

fn instance(kilns: u32, urgent: bool) -> Result<Instance, NetError> {
    let room = BATCH * (kilns + 1);
    let mut net = Net::builder();
    let potters = SHAPING.place(&mut net, "Potters", BATCH * kilns);
    let shelf = net.place("Shelf").id();
    let cold = net.place("Cold").tokens(kilns).id();
    let firing = FIRING.place(&mut net, "Firing", 0);
    net.transition("shape")
        .input(potters, SHAPING.guard(), 1)
        .inhibitor(shelf, room)
        .output(potters, 1)
        .output(shelf, 1);
    net.transition("load").urgent(urgent).input(shelf, ANY, BATCH).input(cold, ANY, 1).output(firing, 1);
    net.transition("unload").input(firing, FIRING.guard(), 1).output(cold, 1);
    always(net, at_most(shelf, room - 1), room, urgent)
}
