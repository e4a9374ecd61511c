//! Bounds on a difference of two ages, at full width and as narrow DBM entries.

use std::fmt::Debug;
use std::ops::Add;

/// `< c`, `<= c` or no bound, coded as `2c` and `2c + 1` so that tighter is smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Bound(i64);

impl Bound {
    pub const INFINITY: Self = Self(i64::MAX);
    /// `<= 0`. A cycle of bounds that sums to less is a contradiction.
    pub const ZERO: Self = Self::at_most(0);

    pub const fn new(constant: i64, strict: bool) -> Self {
        Self(2 * constant + !strict as i64)
    }

    pub const fn at_most(constant: i64) -> Self {
        Self::new(constant, false)
    }

    pub const fn below(constant: i64) -> Self {
        Self::new(constant, true)
    }

    pub fn is_finite(self) -> bool {
        self != Self::INFINITY
    }

    pub fn constant(self) -> i64 {
        self.0 >> 1
    }

    pub fn is_strict(self) -> bool {
        self.0 & 1 == 0
    }

    /// The bound on `y - x` that holds exactly where this finite bound on `x - y` fails.
    pub fn complement(self) -> Self {
        Self(1 - self.0)
    }

    /// How many bounds lie between `floor` and this finite one.
    pub fn above(self, floor: Self) -> u64 {
        (self.0 - floor.0).max(0) as u64
    }

    /// For a bound on `0 - x`: the tightest bound on `y - x` that lets `y` pass `constant` even
    /// when `x` is least. Looser ones are all alike to guards on `y` up to that constant.
    pub fn saturation(self, constant: i64) -> Self {
        Self(self.0 + (self.0 & 1) + 2 * constant)
    }
}

impl Add for Bound {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_finite() && other.is_finite() {
            Self(self.0 + other.0 - ((self.0 | other.0) & 1))
        } else {
            Self::INFINITY
        }
    }
}

/// A bound does not fit the entries in use, so the search must start again with wider ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Overflow;

/// A [`Bound`] in the same coding and fewer bits.
pub(crate) trait Entry: bytemuck::Pod + Ord + Debug + Send + Sync {
    const INFINITY: Self;
    /// Below every bound.
    const LEAST: Self;
    /// `<= 0`.
    const ZERO: Self;

    fn narrow(bound: Bound) -> Result<Self, Overflow>;

    fn widen(self) -> Bound;

    /// A number that no other entry has.
    fn code(self) -> u64;

    /// The sum of a finite upper bound and a lower bound. Their signs differ, so it fits.
    fn plus_lower(self, lower: Self) -> Self;

    /// [`Bound::saturation`], with the constant given as the bound `< constant`.
    fn saturation(self, constant: Self) -> Self;

    /// Whether guards up to `constant` fit, with their saturations.
    fn holds(constant: i64) -> bool {
        Self::narrow(Bound::below(constant + 1)).is_ok()
    }
}

macro_rules! entry {
    ($type:ty, $limit:expr) => {
        impl Entry for $type {
            const INFINITY: Self = Self::MAX;
            const LEAST: Self = Self::MIN;
            const ZERO: Self = 1;

            #[inline]
            fn narrow(bound: Bound) -> Result<Self, Overflow> {
                const LIMIT: i64 = $limit as i64;
                match bound.0 {
                    raw if -LIMIT < raw && raw < LIMIT => Ok(raw as Self),
                    i64::MAX => Ok(Self::MAX),
                    _ => Err(Overflow),
                }
            }

            #[inline]
            fn widen(self) -> Bound {
                if self == Self::MAX { Bound::INFINITY } else { Bound(self as i64) }
            }

            #[inline(always)]
            fn code(self) -> u64 {
                self as u64
            }

            #[inline(always)]
            fn plus_lower(self, lower: Self) -> Self {
                self + lower - ((self | lower) & 1)
            }

            #[inline(always)]
            fn saturation(self, constant: Self) -> Self {
                self + (self & 1) + constant
            }
        }
    };
}

entry!(i8, i8::MAX);
entry!(i16, i16::MAX);
entry!(i32, i32::MAX);
// Leaves room for the sums of a few entries that `Bound` computes.
entry!(i64, i64::MAX / 8);
