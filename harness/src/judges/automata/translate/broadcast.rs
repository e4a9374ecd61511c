//! The controller gathers the tokens of a firing, and one broadcast moves them all to their targets.

use std::collections::BTreeSet;

use super::builder::Builder;
use super::firing::{Firing, Move};

pub(super) fn fire(builder: &mut Builder, firing: &Firing) {
    let (mut channels, mut exits) = (Vec::new(), BTreeSet::new());
    for (position, &step) in firing.moves.iter().enumerate() {
        let room = builder.waiting_room(firing, position);
        channels.push(builder.order(Move { to: room, ..step }));
        exits.insert((room, step.to));
    }
    channels.push(builder.broadcast(exits.into_iter().collect()));
    builder.round(firing, &channels);
}
