//! Mutual exclusion by timing, among processes that share a register for one process's identity.
//!
//! Processes are anonymous tokens. So each line of the program has two places, one for the process
//! that the register names and one for the others, and a write moves the former to the latter.

pub(super) mod fischer;
pub(super) mod lynch_shavit;

use tapn_engine::net::{Endpoint, Interval, Net, NetBuilder, NetError, PlaceId};
use tapn_engine::query::Predicate;

use super::Instance;
use super::parts::{ANY, always, at_most, not_both};

/// The most time that one access to a shared variable takes.
const STEP: u32 = 2;

/// A line of the program.
#[derive(Clone, Copy)]
struct Line {
    name: &'static str,
    /// For the process that the register names.
    named: PlaceId,
    other: PlaceId,
}

/// A net under construction, with the register.
struct Program {
    net: NetBuilder,
    /// Processes that do not compete. The register names none of them.
    idle: PlaceId,
    /// Marked while the register names nobody.
    free: PlaceId,
    lines: Vec<Line>,
}

impl Program {
    fn new(processes: u32) -> Self {
        let mut net = Net::builder();
        let idle = net.place("Idle").tokens(processes).id();
        let free = net.place("Free").tokens(1).id();
        Self { net, idle, free, lines: Vec::new() }
    }

    /// Adds a line at which a process stays for at most `limit`. All lines come before any write.
    fn line(&mut self, name: &'static str, limit: Option<u32>) -> Line {
        let [named, other] = ["named", "other"]
            .map(|who| self.net.place(format!("{name}_{who}")).invariant(limit.map(Endpoint::closed)).id());
        let line = Line { name, named, other };
        self.lines.push(line);
        line
    }

    /// A process at `from` sees that the register is free, and writes its identity within a step.
    fn claim(&mut self, from: PlaceId, to: Line) {
        let writing = self.net.place("Writing").invariant(Endpoint::closed(STEP)).id();
        self.net
            .transition("see_free")
            .input(from, ANY, 1)
            .input(self.free, ANY, 1)
            .output(self.free, 1)
            .output(writing, 1);
        self.overwrite("claim", writing, &[to.named]);
    }

    /// A process at `from` frees the register and stops competing.
    fn release(&mut self, from: Line) {
        self.net.transition("release").input(from.named, ANY, 1).output(self.idle, 1).output(self.free, 1);
        self.overwrite("release", from.other, &[self.idle, self.free]);
    }

    /// A write by a process that the register does not name, for each value that it may hold.
    fn overwrite(&mut self, name: &str, from: PlaceId, outputs: &[PlaceId]) {
        for holder in self.lines.iter().map(Some).chain([None]) {
            let mut write =
                self.net.transition(format!("{name}_over_{}", holder.map_or("Free", |line| line.name)));
            match holder {
                Some(line) => write.transport(line.named, ANY, 1, line.other),
                None => write.input(self.free, ANY, 1),
            };
            write.input(from, ANY, 1);
            for &place in outputs {
                write.output(place, 1);
            }
        }
    }

    /// A process at `from` reads the register, and goes on to `to` if it is named, else back to `retry`.
    fn check(&mut self, from: Line, guard: Interval, to: Line, retry: PlaceId) {
        for (outcome, from_place, to) in [("win", from.named, to.named), ("lose", from.other, retry)] {
            self.net.transition(format!("{}_{outcome}", from.name)).input(from_place, guard, 1).output(to, 1);
        }
    }

    /// Asks whether at most one process is ever at `critical`.
    fn exclusion(self, critical: Line, holds: bool) -> Result<Instance, NetError> {
        let alone = vec![at_most(critical.other, 1), not_both(critical.named, critical.other)];
        always(self.net, Predicate::And(alone), 0, holds)
    }
}
