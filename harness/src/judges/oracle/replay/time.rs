//! Exact points in time, and the ages that a guard or an invariant accepts.

use std::fmt;

use tapn_engine::Decimal;
use tapn_engine::net::{Endpoint, InputArc, Net};

/// The most digits after the point that a [`Time`] holds.
pub(super) const DIGITS: u32 = 38;
const ONE: u128 = 10u128.pow(DIGITS);

/// The number `whole + fraction / 10^38`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time {
    whole: u128,
    fraction: u128,
}

impl Time {
    /// `None` if `decimal` has more than [`DIGITS`] digits after the point.
    pub(super) fn exactly(decimal: Decimal) -> Option<Self> {
        let digits = decimal.digits();
        let padding = 10u128.pow(DIGITS.checked_sub(digits)?);
        let (mantissa, one) = (decimal.scaled(digits)?, 10u128.pow(digits));
        Some(Self { whole: mantissa / one, fraction: mantissa % one * padding })
    }

    /// The whole part, and the fraction.
    pub(super) fn parts(self) -> (u128, u128) {
        (self.whole, self.fraction)
    }

    pub(super) fn checked_add(self, other: Self) -> Option<Self> {
        let fraction = self.fraction + other.fraction;
        let carry = u128::from(fraction >= ONE);
        let whole = self.whole.checked_add(other.whole)?.checked_add(carry)?;
        Some(Self { whole, fraction: fraction - carry * ONE })
    }

    pub(super) fn checked_sub(self, other: Self) -> Option<Self> {
        let borrow = u128::from(self.fraction < other.fraction);
        let whole = self.whole.checked_sub(other.whole)?.checked_sub(borrow)?;
        Some(Self { whole, fraction: self.fraction + borrow * ONE - other.fraction })
    }
}

impl From<u32> for Time {
    fn from(whole: u32) -> Self {
        Self { whole: whole.into(), fraction: 0 }
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fraction = Decimal::new(self.fraction, DIGITS).to_string();
        write!(f, "{}{}", self.whole, &fraction[1..])
    }
}

/// A time, or the instants just after it: an open guard has no first moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment {
    pub(super) time: Time,
    pub(super) just_after: bool,
}

impl Moment {
    const NEVER: Self = Self { time: Time { whole: u128::MAX, fraction: ONE }, just_after: true };

    pub(super) fn at(time: Time) -> Self {
        Self { time, just_after: false }
    }

    /// The first age that is too old for the upper bound `bound`.
    pub(super) fn past(bound: Option<Endpoint>) -> Self {
        bound.map_or(Self::NEVER, |bound| Self { time: bound.value.into(), just_after: !bound.strict })
    }

    /// The age at this moment of a token born at `birth`, which is no later.
    pub(super) fn since(self, birth: Time) -> Self {
        Self { time: self.time.checked_sub(birth).unwrap_or_default(), ..self }
    }
}

/// The ages that `arc` can take: its guard, cut short by the invariant of its target.
pub(super) fn accepted_ages(net: &Net, arc: &InputArc) -> std::ops::Range<Moment> {
    let first = Moment { time: arc.guard.lower.value.into(), just_after: arc.guard.lower.strict };
    let target_invariant = arc.target.and_then(|target| net.place(target).invariant);
    first..Moment::past(arc.guard.upper).min(Moment::past(target_invariant))
}
