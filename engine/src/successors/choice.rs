//! The ways in which a rule can take its tokens.
//!
//! Tokens of one group are interchangeable, so a choice says only how many each arc takes from
//! each group. The enumeration keeps its own stack, as a transition may have any number of arcs.

use super::Counts;
use crate::marking::{Group, MarkingView};
use crate::plan::{Plan, Take};
use crate::zone::{Bound, Column, Entry, Row, ZoneView};

/// After this many steps without a result, the caller gets a chance to check its limits.
const PATIENCE: u32 = 4096;
/// What a summary can supply: more than any rule takes in a search that has summaries.
const PLENTY: u32 = 1 << 31;

/// A group that meets the guard of an arc in some valuation.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    take: usize,
    group: usize,
    /// The tokens of the group.
    supply: u32,
    /// The arc's guards where the zone must decide them, else guards that always hold.
    lower: (Row, Bound),
    upper: (Column, Bound),
    /// The tokens of the arc's later candidates.
    later: u32,
    /// Where the next arc's candidates start.
    next_arc: usize,
}

/// Some tokens of a group, taken by an arc.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pick {
    /// The arc, by its position in the rule.
    pub take: usize,
    pub group: usize,
    pub count: u32,
    pub is_summary: bool,
    pub lower: (Row, Bound),
    pub upper: (Column, Bound),
    candidate: usize,
    /// What the arc still needed before this pick.
    need: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    /// [`Choices::picks`] enable the rule in some valuation.
    Choice,
    /// Nothing yet.
    Busy,
    Done,
}

#[derive(Debug, Default)]
pub(crate) struct Choices {
    candidates: Vec<Candidate>,
    picks: Vec<Pick>,
    /// For each group, the tokens that the picks take.
    taken: Vec<u32>,
    /// The candidate to decide next and what its arc needs; `None` to undo the last pick.
    cursor: Option<(usize, u32)>,
}

impl Candidate {
    #[inline]
    fn new<E: Entry>(take: (usize, &Take), group: (usize, &Group), zone: ZoneView<'_, E>) -> Option<Self> {
        let ((take_index, take), (group_index, group)) = (take, group);
        let lower = group
            .row
            .filter(|_| take.lower < Bound::ZERO)
            .map_or((Row::ZERO, Bound::ZERO), |y| (y, take.lower));
        let upper =
            if take.upper.is_finite() { (group.column?, take.upper) } else { (Column::ZERO, Bound::ZERO) };
        // Each guard must hold alone too, but then so do both, as the interval is not empty.
        let possible = (lower.0 == Row::ZERO || zone.admits(lower, (Column::ZERO, Bound::ZERO)))
            && (upper.0 == Column::ZERO || zone.admits((Row::ZERO, Bound::ZERO), upper));
        possible.then_some(Self {
            take: take_index,
            group: group_index,
            supply: group.count,
            lower,
            upper,
            later: 0,
            next_arc: 0,
        })
    }
}

impl Choices {
    pub fn picks(&self) -> &[Pick] {
        &self.picks
    }

    /// How many tokens the picks take from each group.
    pub fn taken(&self) -> &[u32] {
        &self.taken
    }

    /// Forgets all picks, and makes room for a marking of this many groups.
    pub fn reset(&mut self, groups: usize) {
        self.picks.clear();
        self.taken.clear();
        self.taken.resize(groups, 0);
    }

    /// Starts on the arcs `takes`, in a marking with these `counts`. Returns false
    /// if some arc lacks tokens of the right age.
    #[inline]
    pub fn start<E: Entry>(
        &mut self,
        plan: &Plan<'_>,
        takes: &[Take],
        marking: MarkingView<'_, E>,
        counts: &Counts,
    ) -> bool {
        while let Some(pick) = self.picks.pop() {
            self.taken[pick.group] = 0;
        }
        self.candidates.clear();
        for (index, take) in takes.iter().enumerate() {
            let start = self.candidates.len();
            let mut at = counts.first_group[take.place.index()] as usize;
            while let Some(group) = marking.groups.get(at).filter(|group| group.slot.place() == take.place) {
                self.candidates.extend(Candidate::new((index, take), (at, group), marking.zone));
                at += 1;
            }
            if counts.has_summary(plan, take.place) {
                // The invariant does not hold for the summary's clock, but for the tokens that are taken.
                let take = Take { upper: take.upper.min(plan.place(take.place).invariant), ..*take };
                let at = counts.first_group[plan.summary_of(take.place).index()] as usize;
                let summary = Candidate::new((index, &take), (at, &marking.groups[at]), marking.zone);
                self.candidates.extend(summary.map(|summary| Candidate { supply: PLENTY, ..summary }));
            }
            let (mut later, next_arc) = (0, self.candidates.len());
            for candidate in self.candidates[start..].iter_mut().rev() {
                (candidate.later, candidate.next_arc) = (later, next_arc);
                later += candidate.supply;
            }
            if later < take.weight {
                return false;
            }
        }
        self.cursor = Some((0, takes.first().map_or(0, |take| take.weight)));
        true
    }

    #[inline]
    pub fn next<E: Entry>(&mut self, takes: &[Take], marking: MarkingView<'_, E>) -> Next {
        for _ in 0..PATIENCE {
            if let Some((at, need)) = self.cursor {
                let Some(candidate) = self.candidates.get(at) else {
                    self.cursor = None;
                    return Next::Choice;
                };
                let left = candidate.supply - self.taken[candidate.group];
                let count = if self.agrees(candidate, marking.zone) { left.min(need) } else { 0 };
                self.decide(takes, at, need, count);
            } else if let Some(pick) = self.picks.pop() {
                self.taken[pick.group] -= pick.count;
                self.decide(takes, pick.candidate, pick.need, pick.count - 1);
            } else {
                return Next::Done;
            }
        }
        Next::Busy
    }

    /// Whether the candidate's guards can hold together with those of the picks so far.
    #[inline]
    fn agrees<E: Entry>(&self, candidate: &Candidate, zone: ZoneView<'_, E>) -> bool {
        candidate.lower.0 == Row::ZERO && candidate.upper.0 == Column::ZERO
            || self.picks.iter().all(|pick| {
                zone.admits(pick.lower, candidate.upper) && zone.admits(candidate.lower, pick.upper)
            })
    }

    /// Takes `count` tokens of candidate `at` and moves on, or turns back if too few would remain.
    #[inline]
    fn decide(&mut self, takes: &[Take], at: usize, need: u32, count: u32) {
        let Candidate { take, group, supply, lower, upper, later, next_arc } = self.candidates[at];
        if need - count > later {
            self.cursor = None;
            return;
        }
        if count > 0 {
            self.taken[group] += count;
            let is_summary = supply == PLENTY;
            self.picks.push(Pick { take, group, count, is_summary, lower, upper, candidate: at, need });
        }
        self.cursor = Some(match need - count {
            0 => (next_arc, takes.get(take + 1).map_or(0, |take| take.weight)),
            rest => (at + 1, rest),
        });
    }
}
