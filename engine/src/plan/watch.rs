//! The stopwatch: one more token, in a place of its own, that counts towards no total.
//!
//! Its clock has only the half that is read, so of two markings that differ only in time, one covers the other.

use super::{Constants, Plan, Rule, Take, Task, Triggers};
use crate::net::PlaceId;
use crate::zone::Bound;

impl Plan<'_> {
    /// Its place, which follows those of the net.
    #[inline]
    pub fn watch(&self) -> PlaceId {
        PlaceId::new(self.net.places().len())
    }

    /// If the task is about a time, starts the stopwatch, exact up to `horizon`.
    pub fn set_horizon(&mut self, horizon: i64) {
        let horizon = Some(horizon);
        match self.task {
            Task::Earliest(_) => self.start_watch(Constants { upper: horizon, ..Constants::default() }),
            Task::Latest(_) => {
                self.start_watch(Constants { lower: horizon, upper: None, late_lower: horizon })
            }
            _ => {}
        }
    }

    /// Gives each rule a twin that *ticks*: it also needs the stopwatch to have run for a while, and
    /// restarts it. Time passes every bound on an endless run exactly if that can tick without end.
    pub fn with_ticks(mut self) -> Self {
        let lower_guards = self.rules.iter().flat_map(|rule| &rule.takes).map(|take| -take.lower.constant());
        let period = lower_guards.filter(|&constant| constant > 0).min().unwrap_or(1);
        self.start_watch(Constants { lower: Some(period), upper: None, late_lower: Some(period) });
        self.largest_constant = self.largest_constant.max(period);
        let (place, lower) = (self.watch(), Bound::at_most(-period));
        let twins = self.rules.iter().map(|rule| {
            let mut twin = Rule { urgent: false, is_unguarded: false, ticks: true, ..rule.clone() };
            twin.takes.push(Take { place, weight: 1, lower, upper: Bound::INFINITY, target: None });
            twin.outputs.push((place, 1));
            twin
        });
        self.rules = self.rules.iter().cloned().chain(twins).collect();
        self.triggers = Triggers::new(&self.rules, self.places.len(), |_| true).into();
        self
    }

    fn start_watch(&mut self, constants: Constants) {
        let mut places = self.places.to_vec();
        places[self.watch().index()].constants = constants;
        (self.places, self.has_watch, self.has_clocks) = (places.into(), true, true);
    }
}
