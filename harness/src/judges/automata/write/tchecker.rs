//! TChecker's format. It has no templates and no channels: each token is written out, and each set of
//! automata that may move together is listed.

use std::collections::BTreeSet;

use super::{at_most, sum};
use crate::judges::automata::network::{
    Action, Automaton, CUT, Channel, ChannelId, Edge, IDLE, LocationId, Network, WITNESS,
};

/// The controller or one token, with no more than it can reach from its start.
struct Process<'a> {
    name: String,
    automaton: &'a Automaton,
    start: LocationId,
    locations: BTreeSet<LocationId>,
    edges: Vec<&'a Edge>,
    /// The locations where edges ask for a rank. Guards cannot read locations, so a variable tells in which
    /// of these the process is.
    ranked: BTreeSet<LocationId>,
}

impl Network {
    /// The network for `tck-reach`, with the labels `witness` and `cut`.
    pub fn to_tchecker(&self) -> String {
        let mut processes = vec![Process::new("Control".to_owned(), &self.control, IDLE)];
        // To ask for a label that no location has is an error.
        processes[0].locations.insert(CUT);
        let tokens = self.starts.iter().enumerate();
        processes
            .extend(tokens.map(|(number, &start)| Process::new(format!("T{number}"), &self.token, start)));

        let mut lines = vec![format!("# k = {}", self.k), "system:net".to_owned(), "event:tau".to_owned()];
        lines.extend((0..self.channels.len()).map(|number| format!("event:send{number}\nevent:get{number}")));
        lines.extend(
            self.named_counters()
                .map(|(name, initial)| format!("int:1:0:{}:{initial}:{name}", self.k.max(1))),
        );
        for token in &processes[1..] {
            lines.push(format!("clock:1:{}", token.clock()));
            let (most, initial) = (self.token.locations.len(), token.code(token.start));
            lines.push(format!("int:1:0:{most}:{initial}:{}", token.variable()));
        }
        let (vectors, unmatched) = self.synchronisations(&processes);
        for (position, process) in processes.iter().enumerate() {
            lines.push(format!("\nprocess:{}", process.name));
            lines.extend(process.locations.iter().map(|&location| process.location(location, position == 0)));
            let matched =
                process.edges.iter().filter(|edge| !unmatched.contains(&(position, event(edge.action))));
            lines.extend(matched.map(|edge| self.edge(edge, process, &processes[..position])));
        }
        lines.push(String::new());
        lines.extend(vectors);
        lines.join("\n") + "\n"
    }

    /// The `sync` lines, and the events of processes that have no partner. TChecker would take an edge with
    /// such an event alone, so it must be left out.
    fn synchronisations(&self, processes: &[Process]) -> (Vec<String>, BTreeSet<(usize, String)>) {
        let mut parties = vec![(BTreeSet::new(), BTreeSet::new()); self.channels.len()];
        for (position, process) in processes.iter().enumerate() {
            for edge in &process.edges {
                match edge.action {
                    Action::Send(channel) => _ = parties[channel.0].0.insert(position),
                    Action::Receive(channel) => _ = parties[channel.0].1.insert(position),
                    Action::Internal => {}
                }
            }
        }
        let (mut vectors, mut unmatched) = (Vec::new(), BTreeSet::new());
        for (number, (senders, receivers)) in parties.iter().enumerate() {
            let [send, get] = [Action::Send, Action::Receive].map(|action| event(action(ChannelId(number))));
            for &sender in senders {
                let head = format!("sync:{}@{send}", processes[sender].name);
                let others = receivers.iter().filter(|&&receiver| receiver != sender);
                let tails =
                    Vec::from_iter(others.map(|&receiver| format!(":{}@{get}", processes[receiver].name)));
                match (self.channels[number], &tails[..]) {
                    (Channel::Handshake, []) => _ = unmatched.insert((sender, send.clone())),
                    (Channel::Handshake, _) => {
                        vectors.extend(tails.iter().map(|tail| format!("{head}{tail}")))
                    }
                    (Channel::Broadcast, []) => {}
                    (Channel::Broadcast, _) => vectors.push(format!("{head}{}?", tails.join("?"))),
                }
            }
            let alone = receivers.iter().filter(|&receiver| senders.iter().all(|sender| sender == receiver));
            unmatched.extend(alone.map(|&receiver| (receiver, get.clone())));
        }
        (vectors, unmatched)
    }

    fn edge(&self, edge: &Edge, process: &Process, earlier: &[Process]) -> String {
        let mut tests = self.tests(edge, &process.clock(), indicator);
        if let Some(rank) = edge.rank {
            let rivals = earlier.iter().filter(|rival| rival.ranked.contains(&edge.from));
            let here =
                rivals.map(|rival| indicator(&format!("{} == {}", rival.variable(), rival.code(edge.from))));
            let (before, rank) = (sum(here), rank.to_string());
            tests.extend((before != rank).then(|| format!("{before} == {rank}")));
        }
        let mut assignments = self.assignments(edge, &process.clock());
        if process.code(edge.from) != process.code(edge.to) {
            assignments.push(format!("{} = {}", process.variable(), process.code(edge.to)));
        }
        let parts = [("provided", tests.join(" && ")), ("do", assignments.join("; "))];
        let parts =
            parts.iter().filter(|(_, text)| !text.is_empty()).map(|(key, text)| format!("{key}:{text}"));
        let [from, to] = [edge.from, edge.to].map(|end| process.automaton.name(end));
        format!("edge:{}:{from}:{to}:{}{}", process.name, event(edge.action), attributes(parts))
    }
}

impl<'a> Process<'a> {
    fn new(name: String, automaton: &'a Automaton, start: LocationId) -> Self {
        let mut leaving = vec![Vec::new(); automaton.locations.len()];
        automaton.edges.iter().for_each(|edge| leaving[edge.from.0].push(edge));
        let (mut locations, mut edges) = (BTreeSet::from([start]), leaving[start.0].clone());
        let mut followed = 0;
        while let Some(&&Edge { to, .. }) = edges.get(followed) {
            if locations.insert(to) {
                edges.extend(&leaving[to.0]);
            }
            followed += 1;
        }
        let ranked = edges.iter().filter(|edge| edge.rank.is_some()).map(|edge| edge.from).collect();
        Self { name, automaton, start, locations, edges, ranked }
    }

    fn clock(&self) -> String {
        format!("x_{}", self.name)
    }

    fn variable(&self) -> String {
        format!("at_{}", self.name)
    }

    /// The value of [`variable`](Self::variable) in `location`.
    fn code(&self, location: LocationId) -> usize {
        if self.ranked.contains(&location) { location.0 + 1 } else { 0 }
    }

    fn location(&self, id: LocationId, is_control: bool) -> String {
        let location = &self.automaton.locations[id.0];
        let parts = [
            (id == self.start).then(|| "initial:".to_owned()),
            location.committed.then(|| "committed:".to_owned()),
            location.invariant.map(|bound| format!("invariant:{}", at_most(&self.clock(), bound))),
            (is_control && [WITNESS, CUT].contains(&id)).then(|| format!("labels:{}", location.name)),
        ];
        format!("location:{}:{}{}", self.name, location.name, attributes(parts.into_iter().flatten()))
    }
}

fn attributes(parts: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", Vec::from_iter(parts).join(" : "))
}

fn event(action: Action) -> String {
    match action {
        Action::Internal => "tau".to_owned(),
        Action::Send(channel) => format!("send{}", channel.0),
        Action::Receive(channel) => format!("get{}", channel.0),
    }
}

fn indicator(condition: &str) -> String {
    format!("(if {condition} then 1 else 0)")
}
