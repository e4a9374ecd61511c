//! The ways in which a query can be settled.

use std::fmt;

use crate::Reduction;

/// One of the searches that share the work on a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The exact search in the order of [`Options::order`](crate::Options::order). It gets most of the work.
    Exact,
    /// A proof that ignores time.
    Untimed,
    /// A proof that keeps one zone for each placement of the tokens.
    Hulls,
    /// A proof with exact zones for the youngest tokens of each place, and a summary of the others.
    Summaries,
    /// The exact search, newest marking first.
    DepthFirst,
    /// A search for a witness that prefers markings close to the goal.
    Directed,
    /// A search without surplus for a witness that inclusion has hidden at k.
    SecondLook,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Exact,
        Self::Untimed,
        Self::Hulls,
        Self::Summaries,
        Self::DepthFirst,
        Self::Directed,
        Self::SecondLook,
    ];

    /// Its name on the command line and in answers.
    pub fn name(self) -> &'static str {
        self.switch().map_or("exact", Reduction::name)
    }

    /// Whether it searches a superset of the reachable markings, and so never gives a witness.
    pub fn is_proof(self) -> bool {
        matches!(self, Self::Untimed | Self::Hulls | Self::Summaries)
    }

    /// What switches it off in [`Options::disabled`](crate::Options::disabled).
    pub fn switch(self) -> Option<Reduction> {
        match self {
            Self::Exact => None,
            Self::Untimed => Some(Reduction::Untimed),
            Self::Hulls => Some(Reduction::Hulls),
            Self::Summaries => Some(Reduction::Summaries),
            Self::DepthFirst => Some(Reduction::DepthFirst),
            Self::Directed => Some(Reduction::Directed),
            Self::SecondLook => Some(Reduction::SecondLook),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A set of methods.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Methods(u32);

impl Methods {
    /// Its members, in the order of [`Method::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Method> {
        Method::ALL.iter().copied().filter(move |&method| self.0 >> method as u32 & 1 == 1)
    }
}

impl FromIterator<Method> for Methods {
    fn from_iter<I: IntoIterator<Item = Method>>(methods: I) -> Self {
        Self(methods.into_iter().fold(0, |set, method| set | 1 << method as u32))
    }
}
