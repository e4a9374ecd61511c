//! Guards and age invariants.

use std::fmt;

/// One end of an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Endpoint {
    /// The constant.
    pub value: u32,
    /// Whether the constant itself lies outside the interval.
    pub strict: bool,
}

impl Endpoint {
    /// An end that includes `value`.
    pub const fn closed(value: u32) -> Self {
        Self { value, strict: false }
    }

    /// An end that excludes `value`.
    pub const fn open(value: u32) -> Self {
        Self { value, strict: true }
    }
}

/// The ages that an arc accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    /// The lower end.
    pub lower: Endpoint,
    /// The upper end; `None` is infinity.
    pub upper: Option<Endpoint>,
}

impl Interval {
    /// `[0,inf)`.
    pub const ANY: Self = Self::at_least(0);

    /// The largest constant that it compares an age with.
    pub(crate) fn largest_constant(self) -> Option<u32> {
        (self != Self::ANY).then(|| self.upper.unwrap_or(self.lower).value)
    }

    /// `[lower,upper]`.
    pub const fn closed(lower: u32, upper: u32) -> Self {
        Self { lower: Endpoint::closed(lower), upper: Some(Endpoint::closed(upper)) }
    }

    /// `[lower,inf)`.
    pub const fn at_least(lower: u32) -> Self {
        Self { lower: Endpoint::closed(lower), upper: None }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.upper.is_some_and(|upper| {
            upper.value < self.lower.value
                || upper.value == self.lower.value && (upper.strict || self.lower.strict)
        })
    }
}

/// As TAPAAL writes it: `[1,3)` or `(2,inf)`.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{},", if self.lower.strict { '(' } else { '[' }, self.lower.value)?;
        match self.upper {
            Some(upper) => write!(f, "{}{}", upper.value, if upper.strict { ')' } else { ']' }),
            None => f.write_str("inf)"),
        }
    }
}
