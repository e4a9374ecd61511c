//! The alternating bit protocol over two channels that lose messages but keep their order.
//!
//! Order puts every copy of a frame ahead of the next frame, and likewise for acknowledgements. So an
//! acknowledgement with the sender's bit is for its current frame, whatever the timing. A sender that
//! ignores the bit takes the answer to a retransmitted frame for that of the next one.

use tapn_engine::Verdict;
use tapn_engine::net::{Net, NetBuilder, NetError, PlaceId};

use super::lossy_link::{bit_places, in_step};
use super::parts::{ANY, MOST, Span, always};
use super::{Family, Instance};

pub(super) const ALTERNATING_BIT: Family = Family {
    name: "alternating-bit",
    parameter: "capacity",
    description: "The alternating bit protocol over lossy channels that keep order. Sender and receiver never \
                  fall out of step, so the query has no witness.",
    reconstruction: false,
    liveness: ("AF Ready1 >= 1", Verdict::NotSatisfied),
    sizes: (1, MOST),
    instance: |capacity| instance(capacity, true),
};

pub(super) const FAULTY: Family = Family {
    name: "alternating-bit-faulty",
    description: "The alternating bit protocol with a sender that ignores the bit of an acknowledgement, and so \
                  gets ahead of the receiver.",
    instance: |capacity| instance(capacity, false),
    ..ALTERNATING_BIT
};

/// The stay of a message in one cell of a channel.
const HOP: Span = Span::new(1, 2);
const TIMEOUT: Span = Span::new(3, 4);

/// Room for one message.
#[derive(Clone, Copy)]
struct Cell {
    empty: PlaceId,
    holds: [PlaceId; 2],
}

fn instance(capacity: u32, reads_bit: bool) -> Result<Instance, NetError> {
    let mut net = Net::builder();
    let [ready, expecting] = ["Ready", "Expecting"].map(|name| bit_places(&mut net, name, 1));
    let waiting = [0, 1].map(|bit| TIMEOUT.place(&mut net, format!("Waiting{bit}"), 0));
    let [(data_in, data_out), (ack_in, ack_out)] =
        ["Data", "Ack"].map(|name| channel(&mut net, name, capacity));

    for (bit, other) in [(0, 1), (1, 0)] {
        for (name, from, guard) in [("send", ready, ANY), ("resend", waiting, TIMEOUT.guard())] {
            net.transition(format!("{name}{bit}"))
                .input(from[bit], guard, 1)
                .input(data_in.empty, ANY, 1)
                .output(data_in.holds[bit], 1)
                .output(waiting[bit], 1);
        }
        for (name, expected) in [("deliver", bit), ("repeat", other)] {
            net.transition(format!("{name}{bit}"))
                .input(data_out.holds[bit], HOP.guard(), 1)
                .output(data_out.empty, 1)
                .input(ack_in.empty, ANY, 1)
                .output(ack_in.holds[bit], 1)
                .input(expecting[expected], ANY, 1)
                .output(expecting[other], 1);
        }
        // To ignore an acknowledgement is to lose it, which the channel already may.
        for ack in [0, 1].into_iter().filter(|&ack| ack == bit || !reads_bit) {
            net.transition(format!("confirm{bit}_by{ack}"))
                .input(ack_out.holds[ack], HOP.guard(), 1)
                .output(ack_out.empty, 1)
                .input(waiting[bit], ANY, 1)
                .output(ready[other], 1);
        }
    }
    always(net, in_step(ready, expecting), 0, reads_bit)
}

/// Adds a row of cells, and returns the first and the last.
fn channel(net: &mut NetBuilder, name: &str, capacity: u32) -> (Cell, Cell) {
    let first = cell(net, &format!("{name}1"));
    let mut last = first;
    for position in 2..=capacity {
        let next = cell(net, &format!("{name}{position}"));
        for bit in [0, 1] {
            net.transition(format!("{name}{position}_take{bit}"))
                .input(last.holds[bit], HOP.guard(), 1)
                .output(last.empty, 1)
                .input(next.empty, ANY, 1)
                .output(next.holds[bit], 1);
        }
        last = next;
    }
    (first, last)
}

fn cell(net: &mut NetBuilder, name: &str) -> Cell {
    let empty = net.place(format!("{name}_Empty")).tokens(1).id();
    let holds = [0, 1].map(|bit| {
        let holds = HOP.place(net, format!("{name}_Bit{bit}"), 0);
        net.transition(format!("{name}_lose{bit}")).input(holds, ANY, 1).output(empty, 1);
        holds
    });
    Cell { empty, holds }
}
