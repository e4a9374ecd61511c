//! The zone after a firing, in one pass: guards, then resets, removals and reordering at once.

use super::{Bound, Column, Entry, Overflow, Row, Zone, ZoneView, relax};

/// From this many columns on, copying runs of neighbours beats copying them one by one.
const RUN_COLUMNS: usize = 24;

/// The guards of one firing, and scratch space that is kept between firings.
#[derive(Debug)]
pub(crate) struct ZoneStep<E> {
    lower_guards: Vec<(Row, Bound)>,
    upper_guards: Vec<(Column, Bound)>,
    uppers: Vec<E>,
    lowers: Vec<E>,
    runs: Vec<(usize, usize)>,
}

impl<E: Entry> ZoneStep<E> {
    pub fn new() -> Self {
        Self {
            lower_guards: Vec::new(),
            upper_guards: Vec::new(),
            uppers: Vec::new(),
            lowers: Vec::new(),
            runs: Vec::new(),
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.lower_guards.clear();
        self.upper_guards.clear();
    }

    /// Adds a bound on `0 - y` and one on `x`. A bound on the zero clock stands for no guard.
    #[inline]
    pub fn guard(&mut self, (y, lower): (Row, Bound), (x, upper): (Column, Bound)) {
        if y != Row::ZERO {
            self.lower_guards.push((y, lower));
        }
        if x != Column::ZERO {
            self.upper_guards.push((x, upper));
        }
    }

    /// Whether the guards can raise a lower bound.
    #[inline]
    pub fn ages_clocks(&self) -> bool {
        !self.lower_guards.is_empty()
    }

    /// The bound on `0 - x` under the guards.
    #[inline]
    pub fn lower(&self, zone: ZoneView<'_, E>, x: Column) -> Bound {
        let through = self.lower_guards.iter().map(|&(y, bound)| bound + zone.get(y, x));
        through.fold(zone.get(Row::ZERO, x), Bound::min)
    }

    /// The bound on `y` under the guards.
    #[inline]
    fn upper(&self, zone: ZoneView<'_, E>, y: Row) -> Bound {
        let through = self.upper_guards.iter().map(|&(x, bound)| zone.get(y, x) + bound);
        through.fold(zone.get(y, Column::ZERO), Bound::min)
    }

    /// Writes to `result` the given rows and columns of `zone` under the guards, which `zone` must
    /// admit. Both lists start with the zero clock, and naming it again makes a new clock at 0.
    ///
    /// Every guard is an edge at the zero clock, and a shortest path meets that clock at most
    /// once, so one pass leaves the result canonical. Each new entry lies between a lower and an
    /// upper bound, so only those are checked for overflow.
    #[inline]
    pub fn apply(
        &mut self,
        zone: ZoneView<'_, E>,
        rows: &[Row],
        columns: &[Column],
        result: &mut Zone<E>,
    ) -> Result<(), Overflow> {
        self.gather(zone, rows, columns, result);
        if self.lower_guards.is_empty() && self.upper_guards.is_empty() {
            return Ok(());
        }
        self.uppers.clear();
        for &row in rows {
            self.uppers.push(E::narrow(self.upper(zone, row))?);
        }
        self.lowers.clear();
        for &column in columns {
            self.lowers.push(E::narrow(self.lower(zone, column))?);
        }
        relax(&mut result.entries, &self.uppers, &self.lowers);
        Ok(())
    }

    /// The same without guards.
    #[inline]
    pub fn gather(&mut self, zone: ZoneView<'_, E>, rows: &[Row], columns: &[Column], result: &mut Zone<E>) {
        result.columns = columns.len();
        result.entries.clear();
        if columns.len() < RUN_COLUMNS {
            for &row in rows {
                let row = zone.row(row);
                result.entries.extend(columns.iter().map(|column| row[column.index()]));
            }
            return;
        }
        self.runs.clear();
        let runs = columns.chunk_by(|left, right| left.index() + 1 == right.index());
        self.runs.extend(runs.map(|run| (run[0].index(), run.len())));
        for &row in rows {
            let row = zone.row(row);
            for &(start, length) in &self.runs {
                result.entries.extend_from_slice(&row[start..][..length]);
            }
        }
    }
}
