//! The unit in which a search counts time.

use crate::Decimal;
use crate::net::{Endpoint, Net};
use crate::zone::Bound;

/// `step / 10^digits` time units: every constant and initial age of the net is a multiple of it.
/// Scaling them all alike changes no run but for its speed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TimeUnit {
    pub step: i64,
    pub digits: u32,
}

/// Every constant in a guard or an invariant.
pub(super) fn constants(net: &Net) -> impl Iterator<Item = u32> {
    let arcs = net.transitions().iter().flat_map(|transition| &transition.inputs);
    let guards = arcs.flat_map(|arc| [Some(arc.guard.lower), arc.guard.upper]);
    guards.chain(net.places().iter().map(|place| place.invariant)).flatten().map(|endpoint| endpoint.value)
}

pub(super) fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}

impl TimeUnit {
    /// With `coarsest`, the largest such unit, so that entries can be narrow.
    pub fn of(net: &Net, coarsest: bool) -> Self {
        let ages = || net.places().iter().flat_map(|place| place.ages.iter().copied());
        let finest = Self { step: 1, digits: ages().map(Decimal::digits).max().unwrap_or(0) };
        if !coarsest {
            return finest;
        }
        let all =
            constants(net).map(|constant| finest.constant(constant)).chain(ages().map(|age| finest.age(age)));
        Self { step: all.fold(0, gcd).max(1), ..finest }
    }

    pub fn constant(self, constant: u32) -> i64 {
        i64::from(constant) * 10i64.pow(self.digits) / self.step
    }

    pub fn age(self, age: Decimal) -> i64 {
        let scaled = age.scaled(self.digits).expect("a net's ages are within the limits");
        scaled as i64 / self.step
    }

    pub fn time(self, units: i64) -> Decimal {
        Decimal::new(u128::from(units.unsigned_abs()) * self.step as u128, self.digits)
    }

    /// The bound on `x` that an upper end gives.
    pub fn upper(self, end: Option<Endpoint>) -> Bound {
        end.map_or(Bound::INFINITY, |end| Bound::new(self.constant(end.value), end.strict))
    }

    /// The bound on `0 - x` that a lower end gives.
    pub fn lower(self, end: Endpoint) -> Bound {
        Bound::new(-self.constant(end.value), end.strict)
    }
}
