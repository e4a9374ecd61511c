//! The two loops that visit every entry of a zone, written so that the compiler can vectorise them.

use super::Entry;

/// Tightens each entry `(i, j)` to `uppers[i] + lowers[j]`, the path through the zero clock.
#[inline]
pub(crate) fn relax<E: Entry>(entries: &mut [E], uppers: &[E], lowers: &[E]) {
    let mut rest = entries;
    for &upper in uppers {
        let row;
        (row, rest) = rest.split_at_mut(lowers.len());
        if upper != E::INFINITY {
            for (entry, &lower) in row.iter_mut().zip(lowers) {
                *entry = (*entry).min(upper.plus_lower(lower));
            }
        }
    }
}

/// The aLU test (Herbreteau, Srivathsan, Walukiewicz, LICS 2012) on two zones of one shape:
/// whether each valuation of `small` is simulated by one of `big`. `constants` holds `< L` for
/// each row. U does not occur, since a clock that is surely above it has no column.
#[inline]
pub(crate) fn simulates<E: Entry>(big: &[E], small: &[E], columns: usize, constants: &[E]) -> bool {
    let lowers = &small[..columns];
    for (row, &constant) in constants.iter().enumerate() {
        let entries = big[row * columns..][..columns].iter().zip(&small[row * columns..][..columns]);
        let mut fails = false;
        for ((&big, &small), &lower) in entries.zip(lowers) {
            fails |= big < small.min(lower.saturation(constant));
        }
        if fails {
            return false;
        }
    }
    true
}
