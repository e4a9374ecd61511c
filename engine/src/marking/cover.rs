//! Whether one marking covers another: whatever the small one can do, the big one can.
//!
//! The small marking's tokens are mapped one to one to tokens of the big one in the same places,
//! and the big zone, seen through that map, must simulate the small zone. The tokens left over lie
//! in inclusion places, where they are harmless at any age. Any such map proves the covering, so
//! trying only a greedy one is sound. It goes by age, as tokens never overtake each other.

use super::{Group, MarkingView};
use crate::net::PlaceId;
use crate::plan::{PlacePlan, Plan};
use crate::zone::{Bound, Column, Entry, Row, ZoneView};

/// The rows of two tokens that are mapped to each other, and the small one's L.
#[derive(Clone, Copy, Debug)]
struct RowPair {
    /// Absent if the token is past L, which an unbounded row stands for.
    small: Option<Row>,
    big: Row,
    constant: i64,
}

/// The columns of two tokens that are mapped to each other, and the small one's lower bound.
#[derive(Clone, Copy, Debug)]
struct ColumnPair {
    small: Column,
    big: Column,
    lower: Bound,
}

/// Tokens of one place that are to be mapped, as ranges of groups.
#[derive(Clone, Debug)]
struct Part {
    small: std::ops::Range<usize>,
    big: std::ops::Range<usize>,
    /// How many of the big marking's tokens may be passed over.
    slack: u32,
}

/// Scratch space for covering tests.
#[derive(Debug, Default)]
pub(crate) struct Embedder {
    /// For each place, the coverings that had a surplus there.
    pub surpluses: Vec<u64>,
    /// The places with a surplus in the test at hand.
    fuller: Vec<PlaceId>,
    parts: Vec<Part>,
    rows: Vec<RowPair>,
    columns: Vec<ColumnPair>,
    beyond_the_paper: bool,
}

/// The aLU condition on one entry; [`simulates`](crate::zone::simulates) has it for all.
#[inline]
fn simulates<E: Entry>(big: ZoneView<'_, E>, small: ZoneView<'_, E>, y: RowPair, x: ColumnPair) -> bool {
    let needed = y.small.map_or(Bound::INFINITY, |row| small.get(row, x.small));
    big.get(y.big, x.big) >= needed.min(x.lower.saturation(y.constant))
}

/// Whether any token of the place simulates this one: it meets no upper guard, and no lower guard
/// is left for it.
fn asks_nothing(group: &Group, place: &PlacePlan) -> bool {
    !group.slot.has_column() && place.constants.late_lower.is_none()
}

impl Embedder {
    pub fn new(plan: &Plan<'_>) -> Self {
        Self { surpluses: vec![0; plan.places.len()], ..Self::default() }
    }

    /// Dead tokens are left to the caller, who compares the totals.
    pub fn covers<E: Entry>(
        &mut self,
        plan: &Plan<'_>,
        big: MarkingView<'_, E>,
        small: MarkingView<'_, E>,
    ) -> bool {
        if !self.compare_counts(plan, big.groups, small.groups) {
            return false;
        }
        self.rows.clear();
        self.rows.push(RowPair { small: Some(Row::ZERO), big: Row::ZERO, constant: 0 });
        self.columns.clear();
        self.columns.push(ColumnPair { small: Column::ZERO, big: Column::ZERO, lower: Bound::ZERO });
        // Places that leave no choice go first, so that they guide the choice in the others.
        let covers = [false, true].into_iter().all(|with_slack| {
            (0..self.parts.len()).all(|index| {
                let part = self.parts[index].clone();
                (part.slack > 0) != with_slack || self.map(plan, big, small, part)
            })
        });
        if covers {
            self.fuller.iter().for_each(|place| self.surpluses[place.index()] += 1);
        }
        covers
    }

    /// Whether the last covering had, in some inclusion place, other numbers of clocks on its two sides.
    pub fn went_beyond_the_paper(&self) -> bool {
        self.beyond_the_paper
    }

    /// Checks the number of tokens in each place, and notes the parts that have clocks to compare.
    fn compare_counts(&mut self, plan: &Plan<'_>, big: &[Group], small: &[Group]) -> bool {
        self.parts.clear();
        self.fuller.clear();
        self.beyond_the_paper = false;
        let (mut b, mut s) = (0, 0);
        while let Some(first) = big.get(b) {
            let id = first.slot.place();
            let place = plan.place(id);
            let (big_start, small_start) = (b, s);
            let (mut has, mut has_clocks, mut needs, mut needs_clocks, mut asking, mut asking_end) =
                (0, 0, 0, 0, 0, s);
            while let Some(group) = big.get(b).filter(|group| group.slot.place() == id) {
                has += group.count;
                has_clocks += if group.slot.has_clock() { group.count } else { 0 };
                b += 1;
            }
            while let Some(group) = small.get(s).filter(|group| group.slot.place() <= id) {
                if group.slot.place() < id {
                    return false;
                }
                needs += group.count;
                needs_clocks += if group.slot.has_clock() { group.count } else { 0 };
                s += 1;
                let asks = if place.split { group.slot.has_clock() } else { !asks_nothing(group, place) };
                if asks {
                    (asking, asking_end) = (needs, s);
                }
            }
            if has < needs || has > needs && !place.surplus || place.split && has_clocks != needs_clocks {
                return false;
            }
            self.beyond_the_paper |= place.inclusion && has_clocks != needs_clocks;
            if has > needs {
                self.fuller.push(id);
            }
            if asking > 0 {
                let slack = if place.split { 0 } else { has - asking };
                self.parts.push(Part { small: small_start..asking_end, big: big_start..b, slack });
            }
        }
        s == small.len()
    }

    /// Maps each small token, from young to old, to the first big token left that fits.
    fn map<E: Entry>(
        &mut self,
        plan: &Plan<'_>,
        big: MarkingView<'_, E>,
        small: MarkingView<'_, E>,
        part: Part,
    ) -> bool {
        let Part { small: small_range, big: big_range, mut slack } = part;
        let mut offers = big.groups[big_range].iter().copied();
        let mut offer = offers.next();
        for group in &small.groups[small_range] {
            let constant = group.slot.lower_constant(&plan.place(group.slot.place()).constants);
            let mut unmapped = group.count;
            while unmapped > 0 {
                let Some(candidate) = &mut offer else { return false };
                if self.pair(big.zone, candidate, small.zone, group, constant) {
                    let mapped = unmapped.min(candidate.count);
                    unmapped -= mapped;
                    candidate.count -= mapped;
                } else if slack >= candidate.count {
                    slack -= std::mem::take(&mut candidate.count);
                } else {
                    return false;
                }
                if candidate.count == 0 {
                    offer = offers.next();
                }
            }
        }
        true
    }

    /// Adds a pair of tokens to the map, if the simulation holds with it.
    #[inline]
    fn pair<E: Entry>(
        &mut self,
        big_zone: ZoneView<'_, E>,
        big: &Group,
        small_zone: ZoneView<'_, E>,
        small: &Group,
        constant: Option<i64>,
    ) -> bool {
        let columns = self.columns.len();
        if let Some(column) = small.column {
            // The small token may meet an upper guard, so the big one must be able to as well.
            let Some(big) = big.column else { return false };
            let x = ColumnPair { small: column, big, lower: small_zone.get(Row::ZERO, column) };
            if !self.rows.iter().all(|&y| simulates(big_zone, small_zone, y, x)) {
                return false;
            }
            self.columns.push(x);
        }
        // A big token without a row meets every lower guard that the small one can use.
        if let (Some(big), Some(constant)) = (big.row, constant) {
            let y = RowPair { small: small.row, big, constant };
            if !self.columns.iter().all(|&x| simulates(big_zone, small_zone, y, x)) {
                self.columns.truncate(columns);
                return false;
            }
            self.rows.push(y);
        }
        true
    }
}
