//! As many consumers as producers, around one buffer that each consumer visits now and then.
//!
//! Count from when the buffer was last empty. By the time a producer has added j + 1 items, j periods
//! have passed, and a consumer whose round is shorter than a period has taken j. So the buffer holds at
//! most an item for each producer. If a round may take a whole period, it holds up to two.

use tapn_engine::Verdict;
use tapn_engine::net::{Net, NetError};

use super::parts::{ANY, MOST, Span, always, at_most};
use super::{Family, Instance};

pub(super) const PRODUCER_CONSUMER: Family = Family {
    name: "producer-consumer",
    parameter: "producers",
    description: "Producers and as many consumers around one buffer. It never holds more items than there are \
                  producers, so the query has no witness.",
    reconstruction: false,
    liveness: ("AF Buffer >= 1", Verdict::Satisfied),
    sizes: (1, MOST),
    instance: |producers| instance(producers, PERIOD.least - 1),
};

pub(super) const FAULTY: Family = Family {
    name: "producer-consumer-faulty",
    description: "Producers and consumers that may be no faster than they are, so that the buffer overflows.",
    instance: |producers| instance(producers, PERIOD.least),
    ..PRODUCER_CONSUMER
};

const PERIOD: Span = Span::new(4, 6);

fn instance(producers: u32, longest_round: u32) -> Result<Instance, NetError> {
    let round = Span::new(2, longest_round);
    let mut net = Net::builder();
    let producing = PERIOD.place(&mut net, "Producers", producers);
    let buffer = net.place("Buffer").id();
    let consuming = round.place(&mut net, "Consumers", producers);
    net.transition("produce").input(producing, PERIOD.guard(), 1).output(producing, 1).output(buffer, 1);
    net.transition("consume").input(consuming, round.guard(), 1).input(buffer, ANY, 1).output(consuming, 1);
    net.transition("find_empty").input(consuming, round.guard(), 1).inhibitor(buffer, 1).output(consuming, 1);
    always(net, at_most(buffer, producers), 2 * producers, longest_round < PERIOD.least)
}
