//! The model of timed automata that both translations build and both writers read.

use tapn_engine::net::{Endpoint, Interval};

use super::condition::Condition;

/// A controller, and one copy of an automaton with one clock for each token.
///
/// The controller can reach its location `witness` exactly if the net has a witness within k, and `cut`
/// exactly if an enabled firing would pass k.
#[derive(Clone, Debug)]
pub struct Network {
    /// It has no clock, and starts in [`IDLE`].
    pub(super) control: Automaton,
    pub(super) token: Automaton,
    /// Where each copy of `token` starts. Never empty.
    pub(super) starts: Vec<LocationId>,
    /// The initial value of the counter for each of the token's first locations: the places, then the
    /// pool of free tokens. While the controller is idle, they hold the marking.
    pub(super) counters: Vec<u32>,
    pub(super) channels: Vec<Channel>,
    /// No counter passes it.
    pub(super) k: u32,
}

/// The only location of the controller in which time passes.
pub(super) const IDLE: LocationId = LocationId(0);
pub(super) const WITNESS: LocationId = LocationId(1);
pub(super) const CUT: LocationId = LocationId(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct LocationId(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ChannelId(pub(super) usize);

#[derive(Clone, Debug, Default)]
pub(super) struct Automaton {
    pub(super) locations: Vec<Location>,
    pub(super) edges: Vec<Edge>,
}

#[derive(Clone, Debug)]
pub(super) struct Location {
    /// An identifier in both formats.
    pub(super) name: String,
    pub(super) invariant: Option<Endpoint>,
    /// While an automaton is here no time passes, and every step involves it.
    pub(super) committed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Channel {
    /// The sender and one receiver move.
    Handshake,
    /// The sender and all receivers move. TChecker allows these receivers no guard of any kind.
    Broadcast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Internal,
    Send(ChannelId),
    Receive(ChannelId),
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub(super) from: LocationId,
    pub(super) to: LocationId,
    pub(super) action: Action,
    pub(super) condition: Condition,
    /// The values that the clock may have.
    pub(super) guard: Interval,
    /// Where the tokens in `from` are interchangeable, only the one with this many before it need take the
    /// edge. A checker with symmetry reduction may ignore it.
    pub(super) rank: Option<usize>,
    pub(super) reset: bool,
    /// What is added to counters.
    pub(super) changes: Vec<(LocationId, i64)>,
}

impl Network {
    pub(super) fn pool(&self) -> LocationId {
        LocationId(self.counters.len() - 1)
    }

    pub(super) fn add_channel(&mut self, channel: Channel) -> ChannelId {
        self.channels.push(channel);
        ChannelId(self.channels.len() - 1)
    }
}

impl Automaton {
    pub(super) fn add(&mut self, name: String, invariant: Option<Endpoint>, committed: bool) -> LocationId {
        self.locations.push(Location { name, invariant, committed });
        LocationId(self.locations.len() - 1)
    }

    /// Adds a committed location for a moment within `what`.
    pub(super) fn add_moment(&mut self, what: &str) -> LocationId {
        self.add(identifier('s', self.locations.len(), what), None, true)
    }

    pub(super) fn name(&self, location: LocationId) -> &str {
        &self.locations[location.0].name
    }
}

impl Edge {
    /// An edge that tests and changes nothing.
    pub(super) fn new(from: LocationId, to: LocationId, action: Action) -> Self {
        let (condition, guard) = (Condition::TRUE, Interval::ANY);
        Self { from, to, action, condition, guard, rank: None, reset: false, changes: Vec::new() }
    }
}

/// The letter and the number make it unique and no keyword. The rest is for the reader.
pub(super) fn identifier(letter: char, number: usize, name: &str) -> String {
    let readable = name.chars().take(48).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
    format!("{letter}{number}_{}", String::from_iter(readable))
}
