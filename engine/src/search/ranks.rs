//! For a proof that no maximal run exists: every marking that the search has entered, with the round in which it was done.
//!
//! Each successor is covered by a marking of an earlier round, or without a tick by one of the same round.

use super::ledger::{Edge, Ledger};
use super::scribe::{self, Order, Unwritten};
use crate::marking::MarkingView;
use crate::plan::Plan;
use crate::store::{Record, Serial};
use crate::varint;
use crate::zone::Entry;

pub(super) struct Ranks {
    pub ledger: Ledger,
    /// The markings as the proof has them. The store cannot be asked, as it drops one for another of a later round.
    bytes: Vec<u8>,
    /// For each serial, where it ends in those bytes, and its round.
    markings: Vec<(usize, u32)>,
    visits: Vec<Serial>,
    /// By the number of a record among those that are done.
    done: Vec<Serial>,
    round: u32,
}

impl Ranks {
    pub fn new() -> Self {
        Self {
            ledger: Ledger::new(),
            bytes: Vec::new(),
            markings: Vec::new(),
            visits: Vec::new(),
            done: Vec::new(),
            round: 0,
        }
    }

    pub fn cover_by_done(&mut self, edge: Edge, record: Record) {
        self.ledger.settle(edge, self.done[record.number()]);
    }

    pub fn cover_by_visit(&mut self, edge: Edge, visit: usize) {
        self.ledger.settle(edge, self.visits[visit]);
    }

    /// `edge` has led to `marking`, which is expanded next.
    pub fn visit<E: Entry>(&mut self, plan: &Plan<'_>, edge: Edge, marking: MarkingView<'_, E>) {
        let serial = Serial(self.markings.len() as u32);
        scribe::put_marking(&mut self.bytes, plan, marking);
        self.markings.push((self.bytes.len(), 0));
        self.visits.push(serial);
        self.ledger.settle(edge, serial);
        self.ledger.expand(serial);
    }

    /// The newest visit is done, and has become `record` unless another covers it.
    pub fn leave(&mut self, record: Option<Record>, ends_round: bool) {
        let serial = self.visits.pop().expect("only a visit is left");
        self.markings[serial.index()].1 = self.round;
        self.round += u32::from(ends_round);
        if let Some(record) = record {
            self.done.resize(self.done.len().max(record.number() + 1), serial);
            self.done[record.number()] = serial;
        }
    }

    pub fn write(&self, order: Order<'_>) -> Result<(), Unwritten> {
        let all = Vec::from_iter((0..self.markings.len() as u32).map(Serial));
        scribe::write(order, &self.ledger, &all, |serial, body| {
            let start = serial.index().checked_sub(1).map_or(0, |before| self.markings[before].0);
            let (end, round) = self.markings[serial.index()];
            varint::put(body, round.into());
            body.extend_from_slice(&self.bytes[start..end]);
        })
    }

    pub fn memory(&self) -> usize {
        self.ledger.memory()
            + self.bytes.len()
            + size_of_val(&self.markings[..])
            + size_of_val(&self.done[..])
    }
}
