//! What both translations build alike: the places, the controller's rounds, and the test for passing k.

use std::collections::HashMap;
use std::iter::{repeat, repeat_n};

use super::firing::{Firing, Move};
use super::roles::Role;
use crate::Case;
use crate::judges::automata::condition::Condition;
use crate::judges::automata::network::{
    Action, Automaton, CUT, Channel, ChannelId, Edge, IDLE, LocationId, Network, WITNESS, identifier,
};
use crate::judges::automata::write;

pub(super) struct Builder {
    pub(super) network: Network,
    /// Transitions that ask the same of a token share a channel, as a checker tries each in every state.
    orders: HashMap<Move, ChannelId>,
    waiting_rooms: HashMap<(Role, bool, usize), LocationId>,
    broadcasts: HashMap<Vec<(LocationId, LocationId)>, ChannelId>,
    /// Rounds that end alike share their locations. TChecker's memory grows with the square of those.
    moments: HashMap<(ChannelId, LocationId), LocationId>,
}

impl Builder {
    /// The network of a net without transitions.
    pub(super) fn new(Case { net, k, .. }: &Case, witness: Condition) -> Self {
        let (mut control, mut token) = (Automaton::default(), Automaton::default());
        for (name, committed) in [("idle", false), (write::WITNESS, true), (write::CUT, true)] {
            control.add(name.to_owned(), None, committed);
        }
        control.edges.push(Edge { condition: witness, ..Edge::new(IDLE, WITNESS, Action::Internal) });

        let mut starts = Vec::new();
        for (number, place) in net.places().iter().enumerate() {
            let location = token.add(identifier('p', number, &place.name), place.invariant, false);
            starts.extend(repeat_n(location, place.tokens as usize));
        }
        let pool = token.add("pool".to_owned(), None, false);
        // Neither format has an empty set of automata. With k = 0 the pool's counter keeps the one unused.
        let starts = starts.into_iter().chain(repeat(pool)).take((*k).max(1) as usize).collect();
        let counters =
            net.places().iter().map(|place| place.tokens).chain([k - net.initial_tokens()]).collect();
        let network = Network { control, token, starts, counters, channels: Vec::new(), k: *k };
        Self {
            network,
            orders: HashMap::new(),
            waiting_rooms: HashMap::new(),
            broadcasts: HashMap::new(),
            moments: HashMap::new(),
        }
    }

    /// The channel on which the controller makes one token take `step`.
    pub(super) fn order(&mut self, step: Move) -> ChannelId {
        *self.orders.entry(step).or_insert_with(|| {
            let channel = self.network.add_channel(Channel::Handshake);
            self.network.token.edges.push(step.edge(Action::Receive(channel)));
            channel
        })
    }

    /// The channel on which every token in one of these rooms goes to the target that is paired with it.
    pub(super) fn broadcast(&mut self, exits: Vec<(LocationId, LocationId)>) -> ChannelId {
        *self.broadcasts.entry(exits).or_insert_with_key(|exits| {
            let channel = self.network.add_channel(Channel::Broadcast);
            let edges = exits.iter().map(|&(room, target)| Edge::new(room, target, Action::Receive(channel)));
            self.network.token.edges.extend(edges);
            channel
        })
    }

    /// Where the token of the move at `position` waits, so that the same firing cannot take it again.
    ///
    /// Firings share rooms, but tokens of different roles do not, nor do those that keep their age and those
    /// that lose it. A checker would otherwise see paths that no token takes.
    pub(super) fn waiting_room(&mut self, firing: &Firing, position: usize) -> LocationId {
        let Move { to, role, reset, .. } = firing.moves[position];
        let first_alike = firing.moves.iter().position(|other| (other.to, other.reset) == (to, reset));
        let earlier = &firing.moves[..first_alike.unwrap_or(position)];
        let number = earlier.iter().filter(|other| (other.role, other.reset) == (role, reset)).count();
        let token = &mut self.network.token;
        let add = || token.add(identifier('w', token.locations.len(), "waiting"), None, false);
        *self.waiting_rooms.entry((role, reset, number)).or_insert_with(add)
    }

    /// Lets the controller fire by sending on `channels` in turn. A round that finds no token for one of
    /// them is stuck where the query is not asked, and so adds nothing to what can be reached.
    pub(super) fn round(&mut self, firing: &Firing, channels: &[ChannelId]) {
        let first = self.path(channels, IDLE);
        self.network.control.edges.push(Edge {
            condition: firing.allowed(),
            changes: firing.changes(),
            ..first
        });
    }

    /// Lets the controller reach [`CUT`] if it finds the tokens for `firing` while too few are free.
    pub(super) fn detect_cut(&mut self, firing: &Firing) {
        if firing.growth > 0 {
            let pool = self.network.pool();
            // Nothing follows a cut, so the tokens may as well be dropped.
            let inputs = firing.moves.iter().filter(|step| step.from != pool);
            let channels =
                Vec::from_iter(inputs.map(|&step| self.order(Move { to: pool, reset: true, ..step })));
            let first = self.path(&channels, CUT);
            self.network.control.edges.push(Edge { condition: firing.too_large(), ..first });
        }
    }

    /// Adds a path to `end` that sends on `channels`, but for its edge from [`IDLE`], which is returned.
    fn path(&mut self, channels: &[ChannelId], end: LocationId) -> Edge {
        let (control, mut next) = (&mut self.network.control, end);
        for &channel in channels.iter().skip(1).rev() {
            next = *self.moments.entry((channel, next)).or_insert_with(|| {
                let moment = control.add_moment("firing");
                control.edges.push(Edge::new(moment, next, Action::Send(channel)));
                moment
            });
        }
        Edge::new(IDLE, next, channels.first().map_or(Action::Internal, |&channel| Action::Send(channel)))
    }
}
