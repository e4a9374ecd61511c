//! The marking after one choice of tokens has fired and time has passed.

use std::cmp::Ordering;

use super::{Choices, Halt};
use crate::marking::{Group, Layout, Marking, MarkingView, Slot, restart};
use crate::net::PlaceId;
use crate::plan::{Plan, Rule};
use crate::reduction::Effects;
use crate::zone::{Bound, Column, Dbm, Entry, Row, ZoneStep, ZoneView};
use crate::{Reason, Reduction};

/// No zone is built with more entries than this.
pub(super) const MAX_ENTRIES: usize = 1 << 24;

/// Where the tokens of a piece come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// They are what the picks left of this group.
    Stayed(u32),
    /// This pick transported them.
    Moved(u32),
    /// An output arc made them.
    Born,
}

/// Tokens of the result that have one origin, with their row and column in the source zone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub slot: Slot,
    pub count: u32,
    pub origin: Origin,
    row: Option<Row>,
    column: Option<Column>,
}

/// Builds successors, in buffers that are kept from one to the next.
#[derive(Debug)]
pub(crate) struct Firing<E> {
    pub result: Marking<E>,
    /// The result's groups are made of these, in this order.
    pub pieces: Vec<Piece>,
    pub effects: Effects,
    step: ZoneStep<E>,
    rows: Vec<Row>,
    columns: Vec<Column>,
    invariants: Vec<(Column, Bound)>,
    dbm: Dbm,
    constants: Vec<i64>,
}

impl<E: Entry> Firing<E> {
    pub fn new() -> Self {
        Self {
            result: Marking::default(),
            pieces: Vec::new(),
            effects: Effects::default(),
            step: ZoneStep::new(),
            rows: Vec::new(),
            columns: Vec::new(),
            invariants: Vec::new(),
            dbm: Dbm::default(),
            constants: Vec::new(),
        }
    }

    /// Fires `rule` with the current picks, then lets time pass unless it is `stopped`.
    #[inline]
    pub fn fire(
        &mut self,
        plan: &Plan<'_>,
        source: MarkingView<'_, E>,
        rule: &Rule,
        choices: &Choices,
        stopped: bool,
    ) -> Result<(), Halt> {
        self.step.clear();
        for pick in choices.picks() {
            self.step.guard(pick.lower, pick.upper);
        }
        self.collect_pieces(plan, source, rule, choices);
        if !plan.shares_clocks {
            self.give_each_token_a_clock()?;
        }
        // Taking from summaries can lose tokens that the total never held.
        self.result.total =
            if plan.counts_total { (i64::from(source.total) + rule.growth).max(0) as u32 } else { 0 };
        let may_share = self.lay_out(plan);
        if plan.lapses {
            // A zone holds the least ages of all its clocks together, so these tokens can all count at once.
            self.result.total = self.result.view().live_tokens() - u32::from(plan.has_watch);
        }
        if self.rows.len() * self.columns.len() > MAX_ENTRIES {
            return Err(Halt::Limit(Reason::ZoneSize));
        }
        self.step.apply(source.zone, &self.rows, &self.columns, &mut self.result.zone)?;
        if !stopped {
            self.result.zone.delay(&self.invariants)?;
        }
        if plan.extrapolates {
            self.extrapolate(plan)?;
        }
        let dropped_rows = self.rows.len() > 1 && self.drop_saturated_rows(plan);
        if dropped_rows || may_share && plan.shares_clocks {
            self.share_clocks(plan);
        }
        Ok(())
    }

    /// Lists the tokens of the result, in the order of its groups.
    #[inline]
    fn collect_pieces(
        &mut self,
        plan: &Plan<'_>,
        source: MarkingView<'_, E>,
        rule: &Rule,
        choices: &Choices,
    ) {
        self.pieces.clear();
        let zone = source.zone;
        let newborn = (Some(Row::ZERO), Some(Column::ZERO));
        let mut outputs = &rule.outputs[..];
        // Only a lower guard or a cell makes a token older, and the paper's extrapolation only younger.
        let reslot = self.step.ages_clocks() || rule.is_start() || plan.walks_cells;
        for (index, (group, taken)) in (0..).zip(source.groups.iter().zip(choices.taken())) {
            let place = group.slot.place();
            while let [(target, count), rest @ ..] = outputs
                && *target <= place
            {
                self.add(plan, zone, *target, *count as u32, Origin::Born, newborn);
                outputs = rest;
            }
            let is_summary = plan.summarised_in(place).is_some();
            let (count, origin) = (if is_summary { 1 } else { group.count - taken }, Origin::Stayed(index));
            if count == 0 {
            } else if reslot && group.slot.has_clock() {
                self.add(plan, zone, place, count, origin, (group.row, group.column));
            } else {
                self.pieces.push(Piece {
                    slot: group.slot,
                    count,
                    origin,
                    row: group.row,
                    column: group.column,
                });
            }
        }
        for &(target, count) in outputs {
            self.add(plan, zone, target, count as u32, Origin::Born, newborn);
        }
        let mut moved = false;
        for (index, pick) in (0..).zip(choices.picks()) {
            if let Some(target) = rule.takes[pick.take].target {
                let group = &source.groups[pick.group];
                self.add(plan, zone, target, pick.count, Origin::Moved(index), (group.row, group.column));
                moved = true;
            }
        }
        if moved || reslot {
            self.sort_pieces(plan, zone);
        }
    }

    /// Adds tokens to `place`, with those halves of their clock that can still be read there.
    #[inline]
    fn add(
        &mut self,
        plan: &Plan<'_>,
        zone: ZoneView<'_, E>,
        place: PlaceId,
        count: u32,
        origin: Origin,
        (row, column): (Option<Row>, Option<Column>),
    ) {
        let rules = plan.place(place);
        let least = column.map_or(Bound::ZERO, |column| self.step.lower(zone, column));
        let within =
            |constant: Option<i64>| constant.is_some_and(|constant| least >= Bound::at_most(-constant));
        let column = column.filter(|_| within(rules.constants.upper));
        if column.is_none() && rules.buries {
            return self.effects.note(Reduction::DeadTokens, true);
        }
        let row = row.filter(|_| {
            within(if column.is_some() { rules.constants.lower } else { rules.constants.late_lower })
        });
        self.effects.note(Reduction::HalfClocks, row.is_some() != column.is_some());
        self.pieces.push(Piece {
            slot: Slot::new(place, row.is_some(), column.is_some()),
            count,
            origin,
            row,
            column,
        });
    }

    /// An insertion sort, as only transported tokens are far from their position. Any order of the
    /// tokens in a slot is sound; the order by age makes symmetric markings equal.
    fn sort_pieces(&mut self, plan: &Plan<'_>, zone: ZoneView<'_, E>) {
        for next in 1..self.pieces.len() {
            let piece = self.pieces[next];
            let is_before = |other: &Piece| match piece.slot.cmp(&other.slot) {
                Ordering::Equal => {
                    matches!(piece.origin, Origin::Moved(_))
                        && (!plan.sorts_by_age || is_younger(zone, &piece, other))
                }
                order => order.is_lt(),
            };
            let mut at = next;
            while at > 0 && is_before(&self.pieces[at - 1]) {
                self.pieces[at] = self.pieces[at - 1];
                at -= 1;
            }
            self.pieces[at] = piece;
        }
    }

    #[cold]
    fn give_each_token_a_clock(&mut self) -> Result<(), Halt> {
        let copies = |piece: &Piece| if piece.slot.has_clock() { piece.count as usize } else { 1 };
        if self.pieces.iter().all(|piece| copies(piece) == 1) {
            return Ok(());
        }
        if self.pieces.iter().map(|piece| copies(piece) - 1).sum::<usize>() > MAX_ENTRIES.isqrt() {
            return Err(Halt::Limit(Reason::ZoneSize));
        }
        let singles = self.pieces.iter().flat_map(|piece| {
            std::iter::repeat_n(Piece { count: piece.count / copies(piece) as u32, ..*piece }, copies(piece))
        });
        self.pieces = singles.collect();
        Ok(())
    }

    /// Turns pieces into groups, and lists the source of each row and column. Returns whether some
    /// slot has two clocks.
    #[inline]
    fn lay_out(&mut self, plan: &Plan<'_>) -> bool {
        let groups = &mut self.result.groups;
        groups.clear();
        self.invariants.clear();
        restart(&mut self.rows, &mut self.columns);
        let (mut layout, mut may_share) = (Layout::EMPTY, false);
        for piece in &self.pieces {
            if let Some(last) = groups.last_mut().filter(|last| last.slot == piece.slot) {
                if !piece.slot.has_clock() {
                    last.count += piece.count;
                    continue;
                }
                may_share = true;
            }
            let group = layout.group(piece.slot, piece.count);
            groups.push(group);
            if let Some(row) = piece.row {
                self.rows.push(row);
            }
            if let (Some(source), Some(column)) = (piece.column, group.column) {
                self.columns.push(source);
                let invariant = plan.place(piece.slot.place()).invariant;
                if invariant.is_finite() {
                    self.invariants.push((column, invariant));
                }
            }
        }
        may_share
    }

    fn extrapolate(&mut self, plan: &Plan<'_>) -> Result<(), Halt> {
        let clocks = self.result.groups.iter().filter(|group| group.slot.has_clock());
        self.constants.clear();
        self.constants.push(0);
        self.constants.extend(clocks.filter_map(|group| plan.place(group.slot.place()).constants.upper));
        self.dbm.assign(self.result.zone.view());
        self.dbm.extrapolate(&self.constants);
        Ok(self.dbm.write_to(&mut self.result.zone)?)
    }

    /// A token without a column cannot be known to be past L. But once its row lets it pass L
    /// whatever the other ages are, the zone simulates the one in which it has, so the row can go.
    /// Returns whether any did.
    #[inline]
    fn drop_saturated_rows(&mut self, plan: &Plan<'_>) -> bool {
        let (zone, mut dropped) = (self.result.zone.view(), false);
        // Only the oldest clock of a place may go, which keeps the groups in the order of slots.
        let mut keeps_clock = None;
        for group in self.result.groups.iter_mut().rev().filter(|group| group.slot.has_clock()) {
            let place = group.slot.place();
            if let (Some(row), None) = (group.row, group.column)
                && keeps_clock != Some(place)
                && plan
                    .place(place)
                    .constants
                    .late_lower
                    .is_some_and(|constant| zone.is_saturated(row, constant))
            {
                (group.slot, group.row, dropped) = (Slot::new(place, false, false), None, true);
            } else {
                keeps_clock = Some(place);
            }
        }
        dropped
    }

    /// Joins neighbours in a slot whose rows and columns are equal. Every zone operation treats
    /// equal rows alike, and equal columns, so they would stay equal. Then cuts what no group has.
    fn share_clocks(&mut self, plan: &Plan<'_>) {
        let (groups, zone) = (&mut self.result.groups, self.result.zone.view());

        groups.dedup_by(|next, kept| {
            let alike = next.slot == kept.slot
                && (!next.slot.has_clock() || plan.shares_clocks && is_twin(zone, next, kept));
            self.effects.note(Reduction::SharedClocks, alike && next.slot.has_clock());
            kept.count += if alike { next.count } else { 0 };
            alike
        });
        let before = (self.rows.len(), self.columns.len());
        restart(&mut self.rows, &mut self.columns);
        let mut layout = Layout::EMPTY;
        for group in groups {
            self.rows.extend(group.row);
            self.columns.extend(group.column);
            *group = layout.group(group.slot, group.count);
        }
        if (self.rows.len(), self.columns.len()) != before {
            self.result.zone.project(&self.rows, &self.columns);
        }
    }
}

#[inline]
fn is_twin<E: Entry>(zone: ZoneView<'_, E>, a: &Group, b: &Group) -> bool {
    a.column.zip(b.column).is_none_or(|(a, b)| zone.column(a).eq(zone.column(b)))
        && a.row.zip(b.row).is_none_or(|(a, b)| zone.row(a) == zone.row(b))
}

/// Of two tokens, the one that is never older has the looser column and the tighter row.
fn is_younger<E: Entry>(zone: ZoneView<'_, E>, a: &Piece, b: &Piece) -> bool {
    let columns = a.column.zip(b.column).map_or(Ordering::Equal, |(a, b)| zone.column(b).cmp(zone.column(a)));
    let rows = || a.row.zip(b.row).map_or(Ordering::Equal, |(a, b)| zone.row(a).cmp(zone.row(b)));
    columns.then_with(rows).is_lt()
}
