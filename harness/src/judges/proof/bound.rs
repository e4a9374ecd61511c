//! Bounds on differences of ages, in millionths of a time unit.

use std::ops::Add;

use tapn_engine::net::Endpoint;

/// The millionths in one time unit.
pub(super) const MILLION: i64 = 1_000_000;

/// `< c` as `2c`, `<= c` as `2c + 1`, or no bound. So the tighter one is the smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bound(i64);

impl Bound {
    pub const NONE: Self = Self(i64::MAX);
    /// `<= 0`. A cycle of bounds that adds up to less is a contradiction.
    pub const ZERO: Self = Self::at_most(0);
    /// No constant of a file is larger, and no sum more than twice that.
    pub const LARGEST: i64 = 1 << 58;

    pub const fn new(constant: i64, is_strict: bool) -> Self {
        Self(2 * constant + !is_strict as i64)
    }

    pub const fn at_most(constant: i64) -> Self {
        Self::new(constant, false)
    }

    /// The bound on an age that the upper end of an interval gives.
    pub fn upper(end: Option<Endpoint>) -> Self {
        end.map_or(Self::NONE, |end| Self::new(i64::from(end.value) * MILLION, end.strict))
    }

    /// The bound on `0 - age` that the lower end gives. `[0` gives none.
    pub fn lower(end: Endpoint) -> Self {
        let bound = Self::new(-i64::from(end.value) * MILLION, end.strict);
        if bound == Self::ZERO { Self::NONE } else { bound }
    }

    pub fn constant(self) -> Option<i64> {
        (self != Self::NONE).then_some(self.0 >> 1)
    }

    /// The bound on `y - x` that holds exactly where this finite one on `x - y` fails.
    pub fn complement(self) -> Self {
        Self(1 - self.0)
    }

    /// For a finite bound on `0 - x`: the one on `y - x` where `y` is at most infinitesimally more than `constant`.
    pub fn with_just_over(self, constant: i64) -> Self {
        Self(self.0 + (self.0 & 1) + 2 * constant)
    }
}

impl Add for Bound {
    type Output = Self;

    /// A sum that gets too large for its type is loosened, which is always sound.
    fn add(self, other: Self) -> Self {
        if self == Self::NONE || other == Self::NONE {
            return Self::NONE;
        }
        let sum = self.0 + other.0 - ((self.0 | other.0) & 1);
        if sum > 4 * Self::LARGEST { Self::NONE } else { Self(sum.max(-4 * Self::LARGEST)) }
    }
}
