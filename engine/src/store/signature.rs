//! A few numbers that can only grow from a marking to one that covers it.
//!
//! They decide which pairs are tested, never what the test says, so a pair that they rule out
//! wrongly costs time and not a verdict.

use crate::marking::{Group, MarkingView};
use crate::plan::{Constants, Plan};
use crate::random::mix;
use crate::zone::{Bound, Column, Entry, Row};

const COUNTS: usize = 32;
const SUMS: usize = 32;
pub(super) const LANES: usize = COUNTS + SUMS;
/// The sums before this one are the total, the tokens in open places, and the zero clock's two.
const FIRST_FREE_SUM: usize = 4;
/// Where ages are points, this many counts go by place, and the others by place and age.
const PLACE_COUNTS: usize = 4;
/// The youngest tokens of a closed place have sums of their own, and the others share one.
const POSITIONS: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Signature {
    /// Tokens in open places.
    counts: [u8; COUNTS],
    /// Sums of bounds.
    sums: [i16; SUMS],
}

impl Signature {
    pub const LEAST: Self = Self { counts: [0; COUNTS], sums: [i16::MIN; SUMS] };
    pub const GREATEST: Self = Self { counts: [u8::MAX; COUNTS], sums: [i16::MAX; SUMS] };

    #[inline]
    pub fn lane(&self, lane: usize) -> i16 {
        if lane < SUMS { self.sums[lane] } else { self.counts[lane - SUMS].into() }
    }

    #[inline(always)]
    pub fn is_within(&self, other: &Self) -> bool {
        self.counts
            .iter()
            .zip(&other.counts)
            .fold(0, |excess, (own, other)| excess | own.saturating_sub(*other))
            == 0
            && self.sums.iter().zip(&other.sums).fold(true, |within, (own, other)| within & (own <= other))
    }

    #[inline]
    pub fn lower_to(&mut self, other: &Self) {
        self.counts.iter_mut().zip(other.counts).for_each(|(own, other)| *own = other.min(*own));
        self.sums.iter_mut().zip(other.sums).for_each(|(own, other)| *own = other.min(*own));
    }

    #[inline]
    pub fn raise_to(&mut self, other: &Self) {
        self.counts.iter_mut().zip(other.counts).for_each(|(own, other)| *own = other.max(*own));
        self.sums.iter_mut().zip(other.sums).for_each(|(own, other)| *own = other.max(*own));
    }
}

/// Keeps the order of sums: exactly below 2048, and to one part in a thousand above.
fn compress(sum: u64) -> i16 {
    let shift = (u64::BITS - sum.leading_zeros()).saturating_sub(11);
    ((u64::from(shift) << 10) + (sum >> shift)).wrapping_sub(1 << 15) as i16
}

/// Hands out a range of lanes in turn, and starts over when they run out.
#[derive(Clone, Copy, Debug)]
struct Lanes {
    start: usize,
    end: usize,
    next: usize,
}

impl Lanes {
    fn new(start: usize, end: usize) -> Self {
        Self { start, end, next: start }
    }

    #[inline]
    fn take(&mut self) -> usize {
        let lane = self.next;
        self.next = if lane + 1 == self.end { self.start } else { lane + 1 };
        lane
    }
}

/// Where an open place adds its tokens, those of them with a column, its rows and its columns.
#[derive(Clone, Copy, Debug)]
struct OpenLanes {
    tokens: usize,
    young: Option<usize>,
    sums: [Option<usize>; 2],
}

#[derive(Clone, Copy, Debug)]
struct ColumnSum {
    column: Column,
    count: u32,
    lower: Bound,
    /// Below every bound that the column can hold.
    floor: Bound,
    sum: u64,
}

/// Computes signatures that are comparable within a bucket.
#[derive(Debug)]
pub(super) struct Signer {
    open: Vec<Option<OpenLanes>>,
    /// The sums that are left for the places whose counts a bucket fixes.
    closed: Lanes,
    pub has_seen_points: bool,
    rows: Vec<u64>,
    columns: Vec<ColumnSum>,
}

/// Whether tokens of a place can have a row, and a column.
fn halves(constants: &Constants) -> [bool; 2] {
    [constants.lower.is_some(), constants.upper.is_some()]
}

impl Signer {
    pub fn new(plan: &Plan<'_>, open: &[bool]) -> Self {
        let places = || {
            plan.places.iter().zip(open).map(|(place, &is_open)| (place, is_open, halves(&place.constants)))
        };
        let open_places = open.iter().filter(|&&is_open| is_open).count();
        let wanted = places()
            .filter(|&(_, is_open, _)| is_open)
            .flat_map(|(.., halves)| halves)
            .filter(|&has| has)
            .count();
        let has_closed_clocks =
            places().any(|(place, is_open, halves)| (!is_open || place.split) && halves.contains(&true));
        let free = SUMS - FIRST_FREE_SUM;
        let boundary = FIRST_FREE_SUM + wanted.clamp(1, if has_closed_clocks { free / 2 } else { free - 1 });
        let (mut tokens, mut sums) = (Lanes::new(0, COUNTS), Lanes::new(FIRST_FREE_SUM, boundary));
        let mut young = (open_places < COUNTS).then(|| Lanes::new(open_places, COUNTS));
        let open = places().map(|(_, is_open, halves)| {
            is_open.then(|| OpenLanes {
                tokens: tokens.take(),
                young: young.as_mut().filter(|_| halves[1]).map(Lanes::take),
                sums: halves.map(|has| has.then(|| sums.take())),
            })
        });
        Self {
            open: open.collect(),
            closed: Lanes::new(boundary, SUMS),
            has_seen_points: false,
            rows: Vec::new(),
            columns: Vec::new(),
        }
    }

    pub fn sign<E: Entry>(&mut self, plan: &Plan<'_>, marking: MarkingView<'_, E>) -> Signature {
        let (mut counts, mut sums) = ([0u32; COUNTS], [0u64; SUMS]);
        sums[0] = plan.worth(marking.total).into();
        sums[2] = self.sum_bounds(plan, marking);
        sums[3] = self.columns[0].sum;
        let mut add = |lane: usize, value: u64, count: u32| {
            sums[lane] = sums[lane].saturating_add(value.saturating_mul(count.into()))
        };
        let (mut closed, mut previous, mut position) = (self.closed, None, 0);
        for (group, &row) in marking.groups.iter().zip(&self.rows) {
            let id = group.slot.place();
            let place = plan.place(id);
            let values = [row, group.column.map_or(0, |column| self.columns[column.index()].sum)];
            if let Some(lanes) = &self.open[id.index()] {
                add(1, 1, group.count);
                counts[lanes.tokens] += group.count;
                if let Some(lane) = lanes.young.filter(|_| group.slot.has_column()) {
                    counts[lane] += group.count;
                }
                if !(place.split && group.slot.has_clock()) {
                    for (lane, value) in lanes.sums.into_iter().zip(values) {
                        lane.into_iter().for_each(|lane| add(lane, value, group.count));
                    }
                    continue;
                }
            }
            // The bucket fixes how many tokens are here, so each can be told by its position.
            position = if previous.replace(id) == Some(id) { position } else { 0 };
            let own = group.count.min(POSITIONS - position);
            position += own;
            let present = || values.into_iter().zip(halves(&place.constants)).filter(|&(_, has)| has);
            for _ in 0..own {
                present().for_each(|(value, _)| add(closed.take(), value, 1));
            }
            present().for_each(|(value, _)| add(closed.next, value, group.count - own));
        }
        if plan.indexes_points {
            self.count_points(marking, &mut counts);
        }
        // A count saturates, so a large one has its say in the sums only.
        Signature { counts: counts.map(|count| count.min(u8::MAX.into()) as u8), sums: sums.map(compress) }
    }

    /// Spreads the tokens of open places over the counts by their ages, taken against a token that
    /// the bucket fixes. Where every guard is one age, a token is covered only by an equally old one.
    /// If some age is no point the marking may cover anything, and all these counts are greatest.
    fn count_points<E: Entry>(
        &mut self,
        MarkingView { groups, zone, .. }: MarkingView<'_, E>,
        counts: &mut [u32; COUNTS],
    ) {
        let is_open = |group: &&Group| self.open[group.slot.place().index()].is_some();
        let mut fixed = groups.iter().filter(|group| !is_open(group));
        let Some((row, column)) = fixed.find_map(|group| group.row.zip(group.column)) else { return };
        counts.fill(0);
        let (by_place, by_age) = counts.split_at_mut(PLACE_COUNTS);
        for group in groups.iter().filter(is_open) {
            by_place[group.slot.place().index() % PLACE_COUNTS] += group.count;
            match group.row.zip(group.column).map(|(y, x)| (zone.get(y, column), zone.get(row, x))) {
                Some((age, opposite)) if age + opposite == Bound::ZERO => {
                    let hash = mix((group.slot.place().index() as u64) << 32 ^ age.constant() as u64);
                    let count = &mut by_age[hash as usize % (COUNTS - PLACE_COUNTS)];
                    (*count, self.has_seen_points) = (count.saturating_add(group.count), true);
                }
                _ if group.slot.has_clock() => by_age.fill(u32::MAX),
                _ => {}
            }
        }
    }

    /// Sums by rows and by columns, over pairs of tokens, the bound that the aLU test asks of a
    /// covering marking. No term is negative, so neither a map to looser tokens nor a surplus can
    /// lower a sum. Returns that of the zero clock's row.
    fn sum_bounds<E: Entry>(
        &mut self,
        plan: &Plan<'_>,
        MarkingView { groups, zone, .. }: MarkingView<'_, E>,
    ) -> u64 {
        let constants = |group: &Group| &plan.place(group.slot.place()).constants;
        self.columns.clear();
        self.columns.push(ColumnSum {
            column: Column::ZERO,
            count: 1,
            lower: Bound::ZERO,
            floor: Bound::below(0),
            sum: 0,
        });
        for group in groups {
            if let (Some(column), Some(upper)) = (group.column, constants(group).upper) {
                let (lower, floor) = (zone.get(Row::ZERO, column), Bound::below(-upper));
                self.columns.push(ColumnSum { column, count: group.count, lower, floor, sum: 0 });
            }
        }
        let mut sum_row = |row: Option<Row>, count: u32, constant: i64| {
            let row = row.map_or(&[][..], |row| zone.row(row));
            self.columns.iter_mut().fold(0u64, |sum, x| {
                let bound = row.get(x.column.index()).map_or(Bound::INFINITY, |entry| entry.widen());
                let term = bound.min(x.lower.saturation(constant)).above(x.floor);
                x.sum = x.sum.saturating_add(term.saturating_mul(count.into()));
                sum.saturating_add(term.saturating_mul(x.count.into()))
            })
        };
        self.rows.clear();
        self.rows.extend(groups.iter().map(|group| {
            group
                .slot
                .lower_constant(constants(group))
                .map_or(0, |constant| sum_row(group.row, group.count, constant))
        }));
        sum_row(Some(Row::ZERO), 1, 0)
    }
}
