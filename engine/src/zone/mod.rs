//! Zones: sets of clock valuations, held as the part of a canonical DBM that guards can read.
//!
//! Entry `(i, j)` bounds `x_i - x_j`. A lower guard on a clock reads only its row, and an upper
//! guard or invariant only its column, and no operation of a firing derives a kept entry from one
//! that was left out. So a zone is a rectangle, cut from the exact canonical DBM.

mod bound;
mod dbm;
mod kernels;
#[cfg(any(test, feature = "internals"))]
pub(crate) mod laws;
mod step;
#[cfg(test)]
mod tests;
mod union;

use std::num::NonZeroU32;

pub(crate) use bound::{Bound, Entry, Overflow};
pub(crate) use dbm::{Constraint, Dbm};
pub(crate) use kernels::{relax, simulates};
pub(crate) use step::ZoneStep;
pub(crate) use union::Union;

macro_rules! axis {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) struct $name(NonZeroU32);

        impl $name {
            /// That of the clock that is always 0.
            pub const ZERO: Self = Self(NonZeroU32::MIN);

            #[inline]
            pub fn new(index: usize) -> Self {
                Self(NonZeroU32::MIN.saturating_add(index as u32))
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }
    };
}

axis!(
    /// The half of a clock that bounds it from above.
    Row
);
axis!(
    /// The half of a clock that bounds it from below.
    Column
);

/// A non-empty zone.
#[derive(Clone, Debug)]
pub(crate) struct Zone<E> {
    columns: usize,
    entries: Vec<E>,
}

/// A zone that lives elsewhere, such as in the store.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ZoneView<'a, E> {
    pub columns: usize,
    pub entries: &'a [E],
}

impl<E: Entry> Default for Zone<E> {
    fn default() -> Self {
        Self { columns: 1, entries: vec![E::ZERO] }
    }
}

impl<E: Entry> Zone<E> {
    /// The square zone of one valuation. `ages[0]` is the zero clock.
    pub fn point(ages: &[i64]) -> Result<Self, Overflow> {
        let entries = ages.iter().flat_map(|i| ages.iter().map(move |j| E::narrow(Bound::at_most(i - j))));
        Ok(Self { columns: ages.len(), entries: entries.collect::<Result<_, _>>()? })
    }

    #[inline]
    pub fn view(&self) -> ZoneView<'_, E> {
        ZoneView { columns: self.columns, entries: &self.entries }
    }

    #[inline]
    pub fn assign(&mut self, other: ZoneView<'_, E>) {
        self.columns = other.columns;
        self.entries.clear();
        self.entries.extend_from_slice(other.entries);
    }

    /// Lets time pass as far as `invariants` allow, which must hold already. Differences and lower
    /// bounds then stay as they are, so only the first column changes.
    #[inline]
    pub fn delay(&mut self, invariants: &[(Column, Bound)]) -> Result<(), Overflow> {
        let mut start = self.columns;
        while let Some(row) = self.entries.get_mut(start..start + self.columns) {
            let through = invariants.iter().map(|&(column, bound)| row[column.index()].widen() + bound);
            row[0] = E::narrow(through.min().unwrap_or(Bound::INFINITY))?;
            start += self.columns;
        }
        Ok(())
    }

    /// Takes on another size, with entries below all bounds: each must yet be raised.
    pub fn clear_to(&mut self, rows: usize, columns: usize) {
        self.columns = columns;
        self.entries.clear();
        self.entries.resize(rows * columns, E::LEAST);
    }

    /// Loosens each row to the one of `other` that `rows` lists for it. `columns` pairs columns of this
    /// zone with those of `other`. The entrywise maximum of canonical zones is canonical.
    pub fn raise_to(&mut self, other: ZoneView<'_, E>, rows: &[Row], columns: &[(Column, Column)]) {
        self.raise_rows(other, (0..).map(Row::new).zip(rows.iter().copied()), columns);
    }

    /// The same, where `rows` pairs rows as `columns` does columns.
    #[inline]
    pub fn raise_rows(
        &mut self,
        other: ZoneView<'_, E>,
        rows: impl Iterator<Item = (Row, Row)>,
        columns: &[(Column, Column)],
    ) {
        for (to, from) in rows {
            let (own, row) =
                (&mut self.entries[to.index() * self.columns..][..self.columns], other.row(from));
            for (to, from) in columns {
                own[to.index()] = own[to.index()].max(row[from.index()]);
            }
        }
    }

    /// Keeps only the given rows and columns, each in ascending order.
    pub fn project(&mut self, rows: &[Row], columns: &[Column]) {
        let mut kept = 0;
        for row in rows {
            for column in columns {
                self.entries[kept] = self.entries[row.index() * self.columns + column.index()];
                kept += 1;
            }
        }
        self.entries.truncate(kept);
        self.columns = columns.len();
    }
}

impl<'a, E: Entry> ZoneView<'a, E> {
    #[inline]
    pub fn get(self, row: Row, column: Column) -> Bound {
        self.entries[row.index() * self.columns + column.index()].widen()
    }

    #[inline]
    pub fn row(self, row: Row) -> &'a [E] {
        &self.entries[row.index() * self.columns..][..self.columns]
    }

    #[inline]
    pub fn column(self, column: Column) -> impl Iterator<Item = E> + 'a {
        self.entries[column.index()..].iter().step_by(self.columns).copied()
    }

    /// Whether `y` can be past `constant` whatever the other clocks are, as far as the aLU test asks.
    #[inline]
    pub fn is_saturated(self, y: Row, constant: i64) -> bool {
        let mut bounds = self.row(y).iter().zip(self.row(Row::ZERO));
        bounds.all(|(entry, lower)| entry.widen() >= lower.widen().saturation(constant))
    }

    /// Whether some valuation has `0 - y` within `lower` and `x` within `upper`. A contradiction
    /// among guards is a cycle that meets the zero clock once, so checking such pairs is enough.
    #[inline]
    pub fn admits(self, (y, lower): (Row, Bound), (x, upper): (Column, Bound)) -> bool {
        lower + self.get(y, x) + upper >= Bound::ZERO
    }
}
