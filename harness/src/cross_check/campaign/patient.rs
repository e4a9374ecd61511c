//! Tells a search that never ends from one that is merely long.
//!
//! The settings give up after a few markings, which hides a store that forgets what it has seen.

use tapn_engine::{Inclusion, Method, Options};

use crate::Case;
use crate::cross_check::engines::{Abilities, Answer, Engine, Failure, Setting};
use crate::cross_check::generate::{Feature, Features};
use crate::judges::oracle::explore;

/// A net whose regions the explorer exhausts in this many steps
const SMALL: u64 = 5000;
/// must not take this many markings.
const MAX_DISCOVERED: u64 = 100_000;

/// An engine that gets a second, far longer try on small nets. Giving up on that is a hang.
pub(super) struct Patient {
    name: &'static str,
    short: Box<dyn Engine>,
    long: Box<dyn Engine>,
}

impl Patient {
    /// Our engine without inclusion, which keeps the most markings.
    pub(super) fn new() -> Self {
        let name = "--inclusion off (to the end)";
        let exact =
            |options: &mut Options| (options.inclusion, options.only) = (Inclusion::Off, Some(Method::Exact));
        let short = Setting::new(name, exact);
        let long = Setting::new(name, |options| {
            exact(options);
            options.max_discovered = Some(MAX_DISCOVERED);
        });
        Self { name, short: Box::new(short), long: Box::new(long) }
    }
}

impl Engine for Patient {
    fn name(&self) -> &str {
        self.name
    }

    fn abilities(&self) -> Abilities {
        self.short.abilities()
    }

    fn answer(&self, case: &Case) -> Result<Answer, Failure> {
        let answer = self.short.answer(case)?;
        // The explorer can leap over a large constant that zones must count up to.
        let may_be_long = || {
            Features::of(case).contains(Feature::LargeConstants)
                || !explore(&case.net, case.k, SMALL).is_complete()
        };
        if answer.verdict.is_some() || may_be_long() {
            return Ok(answer);
        }
        Some(self.long.answer(case)?).filter(|answer| answer.verdict.is_some()).ok_or(Failure::Hang)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cross_check::check::faulty::{Faulty, sound};
    use crate::cross_check::generate::{Generator, Profile};

    #[test]
    fn giving_up_twice_is_a_hang_only_on_a_small_net() {
        let idle = Faulty { misreport: |_, answer| answer.verdict = None, ..sound() };
        let patient = |long: Faulty| Patient { name: "", short: Box::new(idle), long: Box::new(long) };
        let generator = Generator::default().features(Features::from_iter([]));
        let small = generator.profile(Profile::Squeeze).case(1, 0);
        assert!(patient(sound()).answer(&small).unwrap().verdict.is_some());
        assert_eq!(patient(idle).answer(&small).unwrap_err(), Failure::Hang);
        let mut large = (0..).map(|index| generator.profile(Profile::Large).case(1, index));
        let large = large.find(|case| !explore(&case.net, case.k, SMALL).is_complete()).unwrap();
        assert!(patient(idle).answer(&large).unwrap().verdict.is_none());
    }
}
