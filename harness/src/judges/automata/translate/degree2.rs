//! No step moves more than two automata. A firing of more tokens is split into a chain of such steps,
//! each between one token and the controller, which serves as the lock.

use tapn_engine::net::Interval;

use super::builder::Builder;
use super::firing::{Firing, Move};
use crate::judges::automata::network::{Action, Channel, Edge};

pub(super) fn fire(builder: &mut Builder, firing: &Firing) {
    let leading = |step: Move, action| Edge {
        condition: firing.allowed(),
        changes: firing.changes(),
        ..step.edge(action)
    };
    match firing.moves[..] {
        [only] => builder.network.token.edges.push(leading(only, Action::Internal)),
        [first, second] => {
            let channel = builder.network.add_channel(Channel::Handshake);
            let mut following = second.edge(Action::Receive(channel));
            following.rank = following.rank.map(|_| usize::from(first.from == second.from));
            builder.network.token.edges.extend([leading(first, Action::Send(channel)), following]);
        }
        _ => split(builder, firing),
    }
}

fn split(builder: &mut Builder, firing: &Firing) {
    let (mut steps, mut releases) = (firing.moves.clone(), Vec::new());
    for (position, step) in steps.iter_mut().enumerate() {
        if firing.moves[position + 1..].iter().any(|later| later.from == step.to) {
            let from = builder.waiting_room(firing, position);
            releases.push(Move { from, guard: Interval::ANY, reset: false, any_will_do: true, ..*step });
            step.to = from;
        }
    }
    let channels = Vec::from_iter(steps.into_iter().chain(releases).map(|step| builder.order(step)));
    builder.round(firing, &channels);
}
