//! Which inclusion places are *open*: left out of the hash, so that a surplus there is noticed.
//!
//! An open place makes buckets large. Where searching them is costly, a place whose surplus has
//! hardly ever covered anything is closed, and it is opened for good if it then fills up. Closing
//! a place only withholds coverings, so no choice made here can change a conclusive verdict.

use crate::marking::Group;
use crate::plan::Plan;

/// The first review comes after this many insertions have been tried, and each later one after
/// twice as many.
const FIRST_REVIEW: u64 = 32;
/// Buckets are costly if an insertion wastes more than comparing this many signatures, on average.
const COSTLY: u64 = 2;
/// At this many, places are closed without waiting for their first token.
const RUINOUS: u64 = 64;
/// Inclusion repays any cost if it explains one insertion in this many.
const COMMON: u64 = 10;
/// A place's surplus is rare if it explains less than one insertion in this many.
const RARE: u64 = 200;
/// Opening places hashes at most this many markings again for each insertion.
const REHASHED: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// Open, and without a token at the last review.
    Unmarked,
    OnTrial,
    /// Closed while it holds at most this many tokens.
    Closed(u32),
    /// Open or closed for good.
    Settled(bool),
}

#[derive(Clone, Debug)]
pub(crate) struct Openness {
    states: Vec<State>,
    /// The most tokens seen in each place.
    maxima: Vec<u32>,
    /// Whether some place is not settled.
    is_adaptive: bool,
    /// Closed places that are about to be opened.
    filled: Vec<usize>,
    tried: u64,
    tried_at_opening: u64,
    next_review: u64,
    work_at_review: u64,
}

impl Openness {
    pub fn new(plan: &Plan<'_>) -> Self {
        let state =
            |surplus| if surplus && plan.closes_places { State::Unmarked } else { State::Settled(surplus) };
        let states: Vec<_> = plan.places.iter().map(|place| state(place.surplus)).collect();
        let is_adaptive = states.contains(&State::Unmarked);
        Self {
            maxima: vec![0; states.len()],
            states,
            is_adaptive,
            filled: Vec::new(),
            tried: 0,
            tried_at_opening: 0,
            next_review: FIRST_REVIEW,
            work_at_review: 0,
        }
    }

    /// The same choice, with no place left to be closed.
    #[cfg(feature = "internals")]
    pub fn frozen(&self) -> Self {
        Self { next_review: u64::MAX, ..self.clone() }
    }

    pub(super) fn open_places(&self) -> Vec<bool> {
        self.states.iter().map(|state| !matches!(state, State::Closed(_) | State::Settled(false))).collect()
    }

    /// Notes a marking that is explored.
    #[inline]
    pub fn note(&mut self, groups: &[Group]) {
        if self.is_adaptive {
            for tokens in groups.chunk_by(|a, b| a.slot.place() == b.slot.place()) {
                let (place, count) =
                    (tokens[0].slot.place().index(), tokens.iter().map(|group| group.count).sum());
                if count > self.maxima[place] {
                    self.maxima[place] = count;
                    if matches!(self.states[place], State::Closed(ceiling) if count > ceiling) {
                        self.filled.push(place);
                    }
                }
            }
        }
    }

    /// Opens the closed places that have filled up, once enough insertions have passed to pay for
    /// hashing the `stored` markings again. Returns whether it did.
    #[inline]
    pub(super) fn open(&mut self, stored: u64) -> bool {
        if self.filled.is_empty()
            || (self.tried - self.tried_at_opening) * REHASHED < stored + self.states.len() as u64
        {
            return false;
        }
        self.tried_at_opening = self.tried;
        self.filled.drain(..).for_each(|place| self.states[place] = State::Settled(true));
        true
    }

    #[inline]
    pub(super) fn count_insertion(&mut self) {
        self.tried += 1;
    }

    /// Holds a review if one is due, given the work wasted so far and the coverings that
    /// needed a surplus, in all and in each place. Returns whether it closed a place.
    #[inline]
    pub(super) fn close(&mut self, work: u64, included: u64, surpluses: &[u64]) -> bool {
        if !self.is_adaptive || self.tried < self.next_review {
            return false;
        }
        let exceeds =
            |waste| work - self.work_at_review > waste * self.tried / 2 && included * COMMON < self.tried;
        let (is_costly, is_ruinous) = (exceeds(COSTLY), exceeds(RUINOUS));
        (self.next_review, self.work_at_review) = (2 * self.tried, work);
        let mut closed = false;
        for ((state, &most), &surpluses) in self.states.iter_mut().zip(&self.maxima).zip(surpluses) {
            match state {
                State::Unmarked if is_ruinous && surpluses == 0 => {
                    (*state, closed) = (State::Closed(most + 1), true)
                }
                State::Unmarked if most > 0 => *state = State::OnTrial,
                State::OnTrial if is_costly && surpluses * RARE < self.tried => {
                    (*state, closed) = (State::Closed(most + 1), true);
                }
                _ => {}
            }
        }
        closed
    }
}
