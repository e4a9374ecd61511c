//! A stop-and-wait protocol with one sequence bit, over a medium that loses and reorders.
//!
//! Each transmission costs the sender a credit, and an acknowledgement that it accepts gives one
//! back, so the credits bound the messages in the medium. A message arrives within [`LIFETIME`] or
//! never. One bit is enough because the sender pauses for a lifetime between frames, which lets
//! every stale copy expire.

use tapn_engine::Verdict;
use tapn_engine::net::{Interval, Net, NetBuilder, NetError, PlaceId};
use tapn_engine::query::Predicate;

use super::parts::{ANY, MOST, always, not_both};
use super::{Family, Instance};

/// A lossy protocol with retransmissions, scaled by the sender's credits.
pub(super) const LOSSY_LINK: Family = Family {
    name: "lossy-link",
    parameter: "credits",
    description: "A stop-and-wait protocol with retransmissions over a medium that loses and reorders \
                  messages. Sender and receiver never fall out of step, so the query has no witness.",
    reconstruction: false,
    liveness: ("AF Ready1 >= 1", Verdict::NotSatisfied),
    sizes: (1, MOST),
    instance: |credits| instance(credits, LIFETIME),
};

pub(super) const FAULTY: Family = Family {
    name: "lossy-link-faulty",
    description: "A stop-and-wait protocol whose sender pauses too briefly, so that a stale copy passes for a new frame.",
    // It takes a second credit to leave a stale copy behind.
    sizes: (2, MOST),
    instance: |credits| instance(credits, LIFETIME - 1),
    ..LOSSY_LINK
};

const LIFETIME: u32 = 3;
const TRANSIT: Interval = Interval::closed(1, LIFETIME);
const RETRANSMIT: Interval = Interval::at_least(2);

fn instance(credits: u32, pause: u32) -> Result<Instance, NetError> {
    let mut net = Net::builder();
    let credit = net.place("Credits").tokens(credits).id();
    let [ready, waiting, expecting, data, ack] =
        [("Ready", 1), ("Waiting", 0), ("Expecting", 1), ("Data", 0), ("Ack", 0)]
            .map(|(name, tokens)| bit_places(&mut net, name, tokens));

    for (bit, other) in [(0, 1), (1, 0)] {
        for (name, from, guard) in
            [("send", ready, Interval::at_least(pause)), ("resend", waiting, RETRANSMIT)]
        {
            net.transition(format!("{name}{bit}"))
                .input(from[bit], guard, 1)
                .input(credit, ANY, 1)
                .output(waiting[bit], 1)
                .output(data[bit], 1);
        }
        for (name, expected) in [("accept", bit), ("discard", other)] {
            net.transition(format!("{name}{bit}"))
                .input(expecting[expected], ANY, 1)
                .input(data[bit], TRANSIT, 1)
                .output(expecting[other], 1)
                .output(ack[bit], 1);
        }
        net.transition(format!("confirm{bit}"))
            .input(waiting[bit], ANY, 1)
            .input(ack[bit], TRANSIT, 1)
            .output(ready[other], 1)
            .output(credit, 1);
        net.transition(format!("lose_data{bit}")).input(data[bit], ANY, 1);
        net.transition(format!("lose_ack{bit}")).input(ack[bit], ANY, 1);
    }

    always(net, in_step(ready, expecting), 0, pause >= LIFETIME)
}

/// A place for each value of the bit, with `tokens` in the first.
pub(super) fn bit_places(net: &mut NetBuilder, name: &str, tokens: u32) -> [PlaceId; 2] {
    [net.place(format!("{name}0")).tokens(tokens).id(), net.place(format!("{name}1")).id()]
}

/// The receiver expects the frame that the sender is ready to send.
pub(super) fn in_step(ready: [PlaceId; 2], expecting: [PlaceId; 2]) -> Predicate {
    Predicate::And(vec![not_both(ready[0], expecting[1]), not_both(ready[1], expecting[0])])
}
