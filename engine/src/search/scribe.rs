//! Writes the markings of a finished search as a proof, in the format of `docs/proofs.md`.

use std::io::{self, Write};

use super::ledger::Ledger;
use crate::deadline::Deadline;
use crate::format::query_text;
use crate::limits::MAX_AGE_DIGITS;
use crate::marking::MarkingView;
use crate::plan::Plan;
use crate::query::Query;
use crate::store::Serial;
use crate::varint::put;
use crate::zone::{Bound, Entry};

/// Bytes are handed on in blocks of about this size.
const BLOCK: usize = 1 << 16;

/// Why a proof is not whole.
#[derive(Debug)]
pub(crate) enum Unwritten {
    Io(io::Error),
    Expired,
}

/// Where a proof goes, and what is asked of it.
pub(super) struct Order<'a> {
    pub plan: &'a Plan<'a>,
    pub query: &'a Query,
    pub is_within_k: bool,
    pub deadline: Deadline,
    pub out: &'a mut dyn Write,
}

/// Writes each marking that is its own heir. `put_body` appends its rank, and then what [`put_marking`] does.
pub(super) fn write(
    order: Order<'_>,
    ledger: &Ledger,
    heirs: &[Serial],
    mut put_body: impl FnMut(Serial, &mut Vec<u8>),
) -> Result<(), Unwritten> {
    let serials = || (0..heirs.len() as u32).map(Serial).filter(|&serial| heirs[serial.index()] == serial);
    let mut positions = vec![0u32; heirs.len()];
    (0..).zip(serials()).for_each(|(position, serial)| positions[serial.index()] = position);
    let put_hints = |bytes: &mut Vec<u8>, source| {
        let edges = ledger.edges(source);
        put(bytes, edges.clone().count() as u64);
        for (transition, cover) in edges {
            put(bytes, transition.index().min(order.plan.net.transitions().len()) as u64);
            put(bytes, positions[heirs[cover.index()].index()].into());
        }
    };
    let (mut bytes, mut body, mut checksum) = (header(&order), Vec::new(), crc32fast::Hasher::new());
    put_hints(&mut bytes, None);
    for serial in serials() {
        put_body(serial, &mut body);
        put_hints(&mut body, Some(serial));
        put(&mut bytes, body.len() as u64);
        bytes.append(&mut body);
        if bytes.len() >= BLOCK {
            order.deadline.check().or(Err(Unwritten::Expired))?;
            checksum.update(&bytes);
            order.out.write_all(&bytes).map_err(Unwritten::Io)?;
            bytes.clear();
        }
    }
    checksum.update(&bytes);
    bytes.extend(checksum.finalize().to_le_bytes());
    order.out.write_all(&bytes).and_then(|()| order.out.flush()).map_err(Unwritten::Io)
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

pub(super) fn put_marking<E: Entry>(bytes: &mut Vec<u8>, plan: &Plan<'_>, marking: MarkingView<'_, E>) {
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
