//! The groups of a marking as bytes: usually two for each, as variable-length integers.

use super::{Group, Layout, Slot};
use crate::varint::{put, take};

/// Equal bytes mean equal groups, and so zones of the same layout.
#[inline]
pub(crate) fn encode_shape(groups: &[Group], bytes: &mut Vec<u8>) {
    bytes.clear();
    let mut previous = 0;
    for group in groups {
        let gap = group.slot.0 - previous;
        if (gap | group.count) < 0x80 {
            bytes.extend_from_slice(&[gap as u8, group.count as u8]);
        } else {
            put(bytes, gap.into());
            put(bytes, group.count.into());
        }
        previous = group.slot.0;
    }
}

/// Returns the size of the zone that goes with the groups.
#[inline]
pub(crate) fn decode_shape(bytes: &[u8], groups: &mut Vec<Group>) -> Layout {
    groups.clear();
    let (mut bytes, mut layout, mut slot) = (bytes.iter(), Layout::EMPTY, 0);
    while let (Some(gap), Some(count)) = (take(&mut bytes), take(&mut bytes)) {
        slot += gap;
        groups.push(layout.group(Slot(slot), count));
    }
    layout
}
