//! Writes the markings of a finished search as a proof, in the format of `docs/proofs.md`.
//!
//! Each marking is expanded once more, to note for the checker which marking covers each successor.

use std::io::{self, Write};

use super::widening::Widening;
use crate::Reason;
use crate::deadline::Deadline;
use crate::format::query_text;
use crate::limits::MAX_AGE_DIGITS;
use crate::marking::{Marking, MarkingView};
use crate::plan::Plan;
use crate::query::Query;
use crate::store::{Record, Store};
use crate::successors::{Halt, Successor, Successors};
use crate::zone::{Bound, Entry};

/// Bytes are handed on in blocks of about this size.
const BLOCK: usize = 1 << 16;

/// Why a proof is not whole.
#[derive(Debug)]
pub(crate) enum Unwritten {
    Io(io::Error),
    /// A limit came first.
    Halted,
}

impl From<Halt> for Unwritten {
    fn from(_: Halt) -> Self {
        Self::Halted
    }
}

/// Where a proof goes, and what is asked of it.
pub(super) struct Order<'a> {
    pub plan: &'a Plan<'a>,
    pub query: &'a Query,
    pub is_within_k: bool,
    pub deadline: Deadline,
    pub out: &'a mut dyn Write,
}

/// The markings of the proof.
struct Ledger<'a, E> {
    store: &'a mut Store<E>,
    /// With their ranks, in the order of the file.
    records: Vec<(Record, u32)>,
    /// The position of each of those, by its number.
    positions: Vec<u32>,
    widening: Widening<E>,
    shape: Vec<u8>,
    hints: (u64, Vec<u8>),
}

/// Writes the `records` of `store`, which are closed under firing.
pub(super) fn write<E: Entry>(
    order: Order<'_>,
    store: &mut Store<E>,
    records: Vec<(Record, u32)>,
) -> Result<(), Unwritten> {
    let (plan, deadline, mut bytes) = (order.plan, order.deadline, header(&order));
    let (widening, shape, hints) = (Widening::new(plan), Vec::new(), Default::default());
    let mut ledger = Ledger { store, records: Vec::new(), positions: Vec::new(), widening, shape, hints };
    records.into_iter().for_each(|(record, rank)| _ = ledger.enter(record, rank));
    let (mut successors, mut marking, mut body) = (Successors::new(plan), Marking::default(), Vec::new());
    successors.initial(plan, |initial| ledger.hint(plan, &initial, u32::MAX))??;
    ledger.put_hints(&mut bytes);

    let (mut checksum, mut position, mut steps) = (crc32fast::Hasher::new(), 0, 0);
    while let Some(&(record, rank)) = ledger.records.get(position) {
        ledger.store.load(record, &mut marking);
        successors.enter(plan, marking.view());
        successors.expand(plan, marking.view(), |successor| {
            steps += 1;
            deadline.poll(steps).or(Err(Halt::Limit(Reason::Timeout)))?;
            successor.map_or(Ok(()), |successor| ledger.hint(plan, &successor, rank))
        })?;
        put(&mut body, rank.into());
        put_marking(&mut body, plan, marking.view());
        ledger.put_hints(&mut body);
        put(&mut bytes, body.len() as u64);
        bytes.append(&mut body);
        if bytes.len() >= BLOCK {
            checksum.update(&bytes);
            order.out.write_all(&bytes).map_err(Unwritten::Io)?;
            bytes.clear();
        }
        position += 1;
    }
    checksum.update(&bytes);
    bytes.extend(checksum.finalize().to_le_bytes());
    order.out.write_all(&bytes).and_then(|()| order.out.flush()).map_err(Unwritten::Io)
}

impl<E: Entry> Ledger<'_, E> {
    fn enter(&mut self, record: Record, rank: u32) -> u32 {
        self.positions.resize(self.positions.len().max(record.number() + 1), 0);
        self.positions[record.number()] = self.records.len() as u32;
        self.records.push((record, rank));
        self.positions[record.number()]
    }

    /// Notes what covers `successor`, whose source has `rank`.
    fn hint(&mut self, plan: &Plan<'_>, successor: &Successor<'_, E>, rank: u32) -> Result<(), Halt> {
        if successor.outlook.is_outside {
            return Ok(());
        }
        let Self { store, records, positions, widening, shape, .. } = self;
        let offer = store.offer(widening.apply(plan, successor.marking.view(), |_, _| {}), shape);
        let (is_ranked, rule) = (plan.task.confinement().is_some(), successor.rule);
        let position_of = |record: Record| positions[record.number()];
        let is_low = |record| {
            !is_ranked || records[position_of(record) as usize].1 + u32::from(plan.ticks(rule)) <= rank
        };
        let position = match store.coverer(plan, offer, is_low) {
            Some(record) => position_of(record),
            // The store does not find every covering, least of all through a marking that it has since dropped. An
            // exact successor does no harm in the proof, and for any other the checker has to search.
            None if is_ranked || plan.is_superset() => return Ok(()),
            None => {
                let record = store.keep(plan, offer)?;
                self.enter(record, 0)
            }
        };
        self.hints.0 += 1;
        put(&mut self.hints.1, rule.id.index().min(plan.net.transitions().len()) as u64);
        put(&mut self.hints.1, position.into());
        Ok(())
    }

    fn put_hints(&mut self, bytes: &mut Vec<u8>) {
        put(bytes, std::mem::take(&mut self.hints.0));
        bytes.append(&mut self.hints.1);
    }
}

fn header(&Order { plan, query, is_within_k, .. }: &Order<'_>) -> Vec<u8> {
    let (mut bytes, query) = (b"tapn proof 1\n".to_vec(), query_text(plan.net, query));
    put(&mut bytes, query.len() as u64);
    bytes.extend(query.bytes());
    let unit = plan.unit.step as u64 * 10u64.pow(MAX_AGE_DIGITS - plan.unit.digits);
    let k = if is_within_k { u64::from(plan.k) + 1 } else { 0 };
    let period = plan.place(plan.watch()).constants.lower.unwrap_or(0) as u64 * unit;
    for number in [plan.net.places().len() as u64, k, unit, period, plan.is_two_sided.into()] {
        put(&mut bytes, number);
    }
    bytes
}

fn put_marking<E: Entry>(bytes: &mut Vec<u8>, plan: &Plan<'_>, marking: MarkingView<'_, E>) {
    put(bytes, marking.groups.len() as u64);
    for group in marking.groups {
        let (place, summarised) = (group.slot.place(), plan.summarised_in(group.slot.place()));
        let column = match group.column {
            Some(_) => 0,
            None if plan.is_untimed() => 2,
            None => 4,
        };
        put(bytes, 6 * summarised.unwrap_or(place).index() as u64 + column + u64::from(group.row.is_some()));
        put(bytes, summarised.map_or(group.count.into(), |_| 0));
    }
    for bound in marking.zone.entries.iter().map(|entry| entry.widen()) {
        let code = || {
            1 + 4 * bound.constant().unsigned_abs()
                + 2 * u64::from(bound.constant() < 0)
                + u64::from(!bound.is_strict())
        };
        put(bytes, if bound == Bound::INFINITY { 0 } else { code() });
    }
}

#[inline]
fn put(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
