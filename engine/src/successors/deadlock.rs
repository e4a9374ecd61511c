//! Which valuations of a marking are deadlocks.

use super::{Halt, Holds, Next, Pick, Poll, Successors};
use crate::Reason;
use crate::marking::MarkingView;
use crate::plan::{Plan, Rule};
use crate::zone::{Bound, Column, Constraint, Dbm, Entry, Row, Zone};

/// The parts of a zone that are still being split may hold this many bytes.
const MAX_PIECES_MEMORY: usize = 1 << 28;
/// How many contents of the summaries are tried, to show that none is a deadlock.
const MAX_CASES: u32 = 1024;

/// The valuations from which some delay within `invariants` meets the guards of `picks`: no upper
/// guard is passed, and no clock passes its limit before another reaches its lower guard.
fn enabling(picks: &[Pick], invariants: &[(Column, Bound)], constraints: &mut Vec<Constraint>) {
    let uppers = || picks.iter().map(|pick| pick.upper).filter(|&(x, _)| x != Column::ZERO);
    constraints.clear();
    constraints.extend(uppers().map(|(x, bound)| Constraint { left: x.index(), right: 0, bound }));
    for (y, lower) in picks.iter().map(|pick| pick.lower).filter(|&(y, _)| y != Row::ZERO) {
        let limits = uppers().chain(invariants.iter().copied());
        constraints.extend(limits.map(|(x, upper)| Constraint {
            left: x.index(),
            right: y.index(),
            bound: upper + lower,
        }));
    }
}

impl<E: Entry> Successors<E> {
    /// Whether some rule without guards is enabled, whatever the summaries hold.
    pub(super) fn is_surely_live(&mut self, plan: &Plan<'_>) -> bool {
        self.is_live_in_each_case(plan, 0, &mut { MAX_CASES })
    }

    /// Tries the summaries from the `next` on. Counts above the largest weight at a place are all alike.
    fn is_live_in_each_case(&mut self, plan: &Plan<'_>, next: usize, cases: &mut u32) -> bool {
        let Some(left) = cases.checked_sub(1) else { return false };
        *cases = left;
        let rules =
            || self.enabled.iter().map(|&rule| &plan.rules[rule as usize]).filter(|rule| rule.is_unguarded);
        let undecided = &self.counts.summarised[next..];
        let is_sure = |rule: &&Rule| !rule.inhibitors.iter().any(|(place, _)| undecided.contains(place));
        if rules().filter(is_sure).any(|rule| rule.has_tokens(&self.counts.tokens)) {
            return true;
        }
        let Some(&place) = undecided.first() else { return false };
        let known = self.counts.tokens[place.index()];
        let largest = rules().flat_map(Rule::thresholds).filter(|&(read, _)| read == place);
        let largest = largest.fold(known, |largest, (_, threshold)| largest.max(threshold));
        let is_live = (known..=largest).all(|tokens| {
            self.counts.tokens[place.index()] = tokens;
            self.is_live_in_each_case(plan, next + 1, cases)
        });
        self.counts.tokens[place.index()] = known;
        is_live
    }

    /// The parts of `marking` that satisfy a goal which holds `if_dead` or `if_live`: all of them, or
    /// with `any_will_do` at least one. The marking must be at hand, and the plan two-sided.
    ///
    /// An enabled urgent transition has no guards, so it leaves no deadlock, and it does no harm
    /// that the other transitions are then looked at as if time could pass.
    pub fn by_deadlock(
        &mut self,
        plan: &Plan<'_>,
        marking: MarkingView<'_, E>,
        Holds { if_dead, if_live, .. }: Holds,
        any_will_do: bool,
        poll: Poll<'_>,
    ) -> Result<Vec<Dbm>, Halt> {
        if !if_dead && !if_live {
            return Ok(Vec::new());
        }
        let zone = Dbm::of(marking.zone);
        if if_dead && if_live {
            return Ok(vec![zone]);
        }
        let limits = marking
            .groups
            .iter()
            .filter_map(|group| Some((group.column?, plan.place(group.slot.place()).invariant)));
        let invariants: Vec<_> = limits.filter(|(_, bound)| bound.is_finite()).collect();
        // The choices are those that some delay enables, also where the zone holds no delays.
        let mut later = Zone::default();
        later.assign(marking.zone);
        later.delay(&invariants)?;
        let marking = MarkingView { zone: later.view(), ..marking };
        let mut pieces = if if_dead { vec![zone.clone()] } else { Vec::new() };
        let mut constraints = Vec::new();
        for Rule { takes, ticks, .. } in self.enabled.iter().map(|&rule| &plan.rules[rule as usize]) {
            if *ticks || !self.choices.start(plan, takes, marking, &self.counts) {
                continue;
            }
            loop {
                poll()?;
                match self.choices.next(takes, marking) {
                    Next::Choice => enabling(self.choices.picks(), &invariants, &mut constraints),
                    Next::Busy => continue,
                    Next::Done => break,
                }
                if if_dead {
                    for piece in std::mem::take(&mut pieces) {
                        piece.subtract(&constraints, &mut pieces);
                    }
                } else {
                    pieces.extend(zone.intersection(&constraints));
                }
                let is_settled = if if_dead { pieces.is_empty() } else { any_will_do && !pieces.is_empty() };
                if is_settled {
                    return Ok(pieces);
                }
                if pieces.len() * zone.memory() > MAX_PIECES_MEMORY {
                    return Err(Halt::Limit(Reason::ZoneSize));
                }
            }
        }
        Ok(pieces)
    }
}
