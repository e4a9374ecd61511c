//! A reconstruction of the paper's BAwPC case study: the protocol's state tables, a transition for
//! each cell, over a medium that loses, delays and reorders messages. Retransmissions are timed as
//! in the fairness model of Marques, Ravn, Srba and Vighio, and each uses up an extra message.
//!
//! Every run of the net is a run of the tables over a medium that may also duplicate and has no
//! clock. There the enhanced protocol meets no invalid cell, so it meets none here. The other two
//! variants meet one without any retransmission: a late `Cancel` makes a participant that has
//! closed answer `Canceled`, which overtakes its `Closed`.

mod tables;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use tapn_engine::Verdict;
use tapn_engine::net::{Interval, Net, NetBuilder, NetError, PlaceId};

use super::parts::{ANY, MOST, all_empty, always};
use super::{Family, Instance};
use tables::{Cell, Message, Role, State, Variant};

pub(super) const BAWPC: Family = Family {
    name: "bawpc",
    parameter: "messages",
    description: "A reconstruction of the enhanced BAwPC protocol over a medium that loses and reorders, with \
                  extra messages for retransmissions. No invalid state is reached, so the query has no witness.",
    reconstruction: true,
    liveness: ("AF Coordinator_Ended >= 1", Verdict::NotSatisfied),
    sizes: (0, MOST),
    instance: |messages| instance(messages, Variant::Enhanced),
};

pub(super) const ORIGINAL: Family = Family {
    name: "bawpc-original",
    description: "A reconstruction of the BAwPC protocol as standardised. A role that has ended forgets its \
                  answer and sends another, so an invalid state is reached.",
    instance: |messages| instance(messages, Variant::Original),
    ..BAWPC
};

pub(super) const FAULTY: Family = Family {
    name: "bawpc-faulty",
    description: "A reconstruction of the BAwPC protocol in which a role that has ended speaks only when \
                  asked. A late request still leads to an invalid state.",
    instance: |messages| instance(messages, Variant::RepliesOnly),
    ..BAWPC
};

/// The time between two retransmissions of a role.
const MIN_DELAY: Interval = Interval::at_least(1);
/// A role retransmits only this long after it entered its state.
const TIRE_OUT: Interval = Interval::closed(0, 3);
/// Sends that change the state: at most two by the participant and three by the coordinator.
const FIRST_SENDS: u32 = 5;

fn instance(messages: u32, variant: Variant) -> Result<Instance, NetError> {
    let roles = tables::roles(variant);
    let mut net = Net::builder();
    let extra = net.place("ExtraMessages").tokens(messages).id();
    let mut medium = BTreeMap::new();
    for &message in roles.iter().flat_map(|role| &role.inbox) {
        let place = net.place(format!("Medium_{message:?}")).id();
        net.transition(format!("lose_{message:?}")).input(place, ANY, 1);
        medium.insert(message, place);
    }
    let invalid = roles.each_ref().map(|role| add_role(&mut net, role, &medium, extra));
    always(net, all_empty(invalid), FIRST_SENDS, variant == Variant::Enhanced)
}

/// Returns the place of the role's invalid state. The age of its state token is the time since it
/// last changed state.
fn add_role(
    net: &mut NetBuilder,
    role: &Role,
    medium: &BTreeMap<Message, PlaceId>,
    extra: PlaceId,
) -> PlaceId {
    let name = role.name;
    let mut place =
        |suffix: &str, marked: bool| net.place(format!("{name}_{suffix}")).tokens(marked.into()).id();
    let states: BTreeMap<_, _> = role
        .rows
        .iter()
        .map(|&(state, _)| (state, place(&state.to_string(), state == State::Active)))
        .collect();
    let (timer, invalid) = (place("Timer", true), place("Invalid", false));

    for &(from, message, to) in &role.sends {
        let mut send = net.transition(format!("{name}_{from}_sends_{message:?}"));
        send.output(medium[&message], 1);
        if from == to {
            send.transport(states[&from], TIRE_OUT, 1, states[&to]).input(extra, ANY, 1);
            send.input(timer, MIN_DELAY, 1).output(timer, 1);
        } else {
            send.input(states[&from], ANY, 1).output(states[&to], 1);
        }
    }
    for (state, message, cell) in role.cells() {
        let here = states[&state];
        let mut receive = net.transition(reception(role, state, message));
        receive.input(medium[&message], ANY, 1);
        match cell {
            Cell::Move(to) => receive.input(here, ANY, 1).output(states[&to], 1),
            Cell::Reply(answer) => receive.transport(here, ANY, 1, here).output(medium[&answer], 1),
            Cell::Drop => receive.transport(here, ANY, 1, here),
            Cell::Invalid => receive.input(here, ANY, 1).output(invalid, 1),
        };
    }
    invalid
}

/// The name of a cell's transition.
fn reception(role: &Role, state: State, message: Message) -> String {
    format!("{}_{state}_gets_{message:?}", role.name)
}
