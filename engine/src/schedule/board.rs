//! The state of all methods, and whose turn it is. The first seat leads.

use super::contender::{Contender, Finish};
use super::known::Known;
use super::shares::{self, LAST_RESORT};
use crate::reduction::Effects;
use crate::search::{Findings, Load};
use crate::{Method, Progress, Reason};

pub(super) enum State<'a> {
    Ready(Box<dyn Contender + 'a>),
    /// Some thread has taken the contender for a turn.
    Working,
    Ended(Finish, Box<Findings>),
}

pub(super) struct Seat<'a> {
    pub method: Method,
    pub state: State<'a>,
    /// Its work so far, and that of planning it, which is owed before it starts.
    pub spent: u64,
    /// The part of that which counts against the pool.
    pub shared: u64,
    pub has_started: bool,
    pub load: Load,
}

impl Seat<'_> {
    /// Ends its method, if that has not ended by itself.
    pub fn end(self) -> (Method, Finish, Findings) {
        match self.state {
            State::Ended(finish, findings) => (self.method, finish, *findings),
            State::Ready(contender) => {
                (self.method, Finish::Spent(Reason::Undecided), contender.into_findings())
            }
            State::Working => unreachable!("every turn has ended"),
        }
    }
}

pub(super) struct Board<'a> {
    pub seats: Vec<Seat<'a>>,
    pub known: Known,
    /// A limit that has ended all methods.
    pub stop: Option<Reason>,
    pub effects: Effects,
    max_work: u64,
    /// The largest k that the answer may be about, unless it is about the net itself.
    limit: Option<u32>,
    /// What all had done by the end of the leader's last turn.
    work_when_led: u64,
}

impl<'a> Board<'a> {
    pub fn new(seats: Vec<Seat<'a>>, limit: Option<u32>, max_work: u64) -> Self {
        Self {
            seats,
            known: Known::default(),
            stop: None,
            effects: Effects::default(),
            max_work,
            limit,
            work_when_led: 0,
        }
    }

    /// The seat whose end has settled the task, if there is one.
    pub fn winner(&self) -> Option<usize> {
        self.seats.iter().position(|seat| {
            !matches!(seat.state, State::Ready(_) | State::Working | State::Ended(Finish::Spent(_), _))
        })
    }

    /// Whether a proof stands in for the search: it shows that there is no witness, and it is known
    /// whether the net stays within k.
    pub fn is_proved(&self) -> bool {
        self.known.proof.is_some()
            && self.limit.is_none_or(|k| self.known.stays_within(k) || self.known.passes(k))
    }

    pub fn is_over(&self) -> bool {
        self.stop.is_some() || self.is_proved() || self.winner().is_some()
    }

    pub fn is_at_work(&self) -> bool {
        self.seats.iter().any(|seat| matches!(seat.state, State::Working))
    }

    pub fn work(&self) -> u64 {
        self.seats.iter().filter(|seat| seat.has_started).map(|seat| seat.spent).sum()
    }

    /// The seat whose turn it is, among those that are free.
    pub fn next(&self) -> Option<usize> {
        let leader = &self.seats[0];
        // The followers that are free and wanted, with their weights.
        let followers = || {
            self.seats.iter().enumerate().skip(1).filter_map(|(at, seat)| match &seat.state {
                State::Ready(contender) if contender.is_wanted(&self.known) => Some((at, contender.weight())),
                _ => None,
            })
        };
        let neediest = |is_eligible: &dyn Fn(Method) -> bool| {
            let eligible = followers().filter(|&(at, _)| is_eligible(self.seats[at].method));
            eligible.min_by_key(|&(at, weight)| self.seats[at].shared / weight).map(|(at, _)| at)
        };
        let with_bonus = || followers().map(|(at, _)| at).find(|&at| self.has_bonus(at));
        let pooled: u64 =
            self.seats[1..].iter().filter(|seat| seat.has_started).map(|seat| seat.shared).sum();
        let next = match &leader.state {
            State::Ready(_) if leader.method.is_proof() && leader.spent > LAST_RESORT => None,
            State::Ready(_) if self.is_at_work() => Some(0),
            State::Ready(_) => {
                let pool = shares::pool(leader.spent, followers().map(|(_, weight)| weight).sum());
                let owed = |seat: &Seat<'_>| if seat.has_started { 0 } else { seat.shared };
                neediest(&|_| true)
                    .filter(|&at| pooled + owed(&self.seats[at]) < pool)
                    .or_else(with_bonus)
                    .or(Some(0))
            }
            State::Working => with_bonus().or_else(|| neediest(&|_| true)),
            State::Ended(finish, _) => {
                let met_k = matches!(finish, Finish::Spent(Reason::BoundExceeded));
                let may_prove =
                    (!met_k || self.limit.is_none()) && self.work() - self.work_when_led < LAST_RESORT;
                let may_look = met_k && (pooled < shares::last_pool(leader.spent) || self.is_owed_a_look());
                neediest(&|method| {
                    if method.is_proof() { may_prove } else { method == Method::SecondLook && may_look }
                })
            }
        };
        next.filter(|_| self.work() < self.max_work)
    }

    /// Whether the second look has had less than its least, as the pool may have gone to others.
    fn is_owed_a_look(&self) -> bool {
        let least = shares::least_look(self.seats[0].spent);
        self.seats.iter().any(|seat| seat.method == Method::SecondLook && seat.spent < least)
    }

    /// Whether the seat `at` has work left outside the pool. A proof leaves most of that to a coarser one.
    fn has_bonus(&self, at: usize) -> bool {
        let (leader, seat) = (&self.seats[0], &self.seats[at]);
        let is_alive = |seat: &Seat<'_>| seat.method.is_proof() && !matches!(seat.state, State::Ended(..));
        let part = if self.seats[1..at].iter().any(is_alive) { 0.25 } else { 1.0 };
        let bonus = match seat.method {
            Method::Directed => shares::novelty_bonus(seat.spent, seat.load.novel_at),
            method if method.is_proof() => {
                part * shares::bonus(method, leader.load.zones_per_placement, self.limit.is_none())
            }
            _ => 0.0,
        };
        seat.has_started && ((seat.spent - seat.shared) as f64) < bonus * leader.spent as f64
    }

    /// Books `work` to the seat `at`, outside the pool if it has a bonus left.
    pub fn book(&mut self, at: usize, work: u64) {
        let shared = if at > 0 && self.has_bonus(at) { 0 } else { work };
        let seat = &mut self.seats[at];
        (seat.spent, seat.shared) = (seat.spent + work, seat.shared + shared);
        if at == 0 {
            (self.work_when_led, self.known.led) = (self.work(), self.seats[0].spent);
        }
    }

    /// Takes back a contender after its turn.
    pub fn put_back(&mut self, at: usize, contender: Box<dyn Contender + 'a>, finish: Option<Finish>) {
        if let Some(Finish::Spent(reason @ (Reason::Timeout | Reason::TraceTimeout | Reason::Cancelled))) =
            finish
            && !self.is_over()
        {
            self.stop = Some(reason);
        }
        let seat = &mut self.seats[at];
        seat.state = match finish {
            None => State::Ready(contender),
            Some(finish) => {
                seat.load.memory = 0;
                State::Ended(finish, contender.into_findings().into())
            }
        };
    }

    /// Keeps the memory within `limit`, at the cost of the largest followers. Fails if that is the seat `at`.
    pub fn make_room(&mut self, at: usize, limit: usize) -> Result<(), Reason> {
        while self.progress().memory > limit {
            let is_spare = |&other: &usize| other == at || matches!(self.seats[other].state, State::Ready(_));
            let followers =
                (1..self.seats.len()).filter(is_spare).filter(|&other| self.seats[other].load.memory > 0);
            let Some(largest) =
                followers.max_by_key(|&other| self.seats[other].load.memory).filter(|&other| other != at)
            else {
                // A follower that is at work on another thread will give way by itself.
                let is_to_blame = at > 0 || self.seats[0].load.memory > limit;
                return if is_to_blame { Err(Reason::Memory) } else { Ok(()) };
            };
            if let State::Ready(contender) = std::mem::replace(&mut self.seats[largest].state, State::Working)
            {
                self.put_back(largest, contender, Some(Finish::Spent(Reason::Memory)));
            }
        }
        Ok(())
    }

    pub fn progress(&self) -> Progress {
        let is_active = |seat: &&Seat<'_>| match &seat.state {
            State::Ready(contender) => seat.has_started && contender.is_wanted(&self.known),
            State::Working => true,
            State::Ended(..) => false,
        };
        let active = || self.seats.iter().filter(is_active);
        Progress {
            k: self.seats.iter().find(|seat| !seat.method.is_proof()).map_or(0, |seat| seat.load.k),
            explored: self.seats.iter().map(|seat| seat.load.explored).sum(),
            stored: active().map(|seat| seat.load.stored).sum(),
            memory: self.seats.iter().map(|seat| seat.load.memory).sum(),
            methods: active().map(|seat| seat.method).collect(),
        }
    }
}
