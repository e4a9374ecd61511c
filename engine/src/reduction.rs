//! The optimisations that can be switched off, and which of them took effect.

/// An optimisation that can be switched off, to measure it or to check it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Reduction {
    /// Lower and upper constants are apart, and a clock keeps only the DBM entries that they read.
    HalfClocks,
    /// Tokens that the zone cannot tell apart share a clock.
    SharedClocks,
    /// Inclusion allows surplus tokens of any age, and an old token may stand for a young one.
    Embedding,
    /// Tokens that nothing can use are one count, and transitions that only lose tokens are skipped.
    DeadTokens,
    /// [`Method::SecondLook`] takes part.
    SecondLook,
    /// Places where a place invariant rules out a surplus are hashed instead of compared.
    ExactPlaces,
    /// So are places whose surplus hardly ever covers anything, until they fill up.
    ClosedPlaces,
    /// Markings that share a bucket are found through a tree of signatures.
    Index,
    /// DBM entries are as narrow as the constants allow.
    NarrowEntries,
    /// Has no effect: zones are too narrow to gain from wider vectors than every processor has.
    Vectors,
    /// More threads start only once a search has proved long.
    LateThreads,
    /// [`Method::Untimed`] takes part.
    Untimed,
    /// [`Method::Hulls`] takes part.
    Hulls,
    /// Proofs sum up the oldest tokens of a crowded place, and [`Method::Summaries`] takes part.
    Summaries,
    /// [`Method::DepthFirst`] takes part.
    DepthFirst,
    /// [`Method::Directed`] takes part.
    Directed,
    /// Two zones whose union is convex become one.
    Merging,
    /// While time stands still, independent transitions fire in one order only.
    StubbornSets,
    /// Where every guard is one age, the index compares tokens by place and age.
    Points,
    /// [`Method::Hulls`] first tries two clocks for each kind of token in a place: one for its oldest tokens, and one for the others.
    Blending,
    /// Markings that differ by a permutation or a rotation of interchangeable colours are one.
    ColourSymmetry,
}

impl Reduction {
    /// Every reduction.
    pub const ALL: &[Self] = &[
        Self::HalfClocks,
        Self::SharedClocks,
        Self::Embedding,
        Self::DeadTokens,
        Self::SecondLook,
        Self::ExactPlaces,
        Self::ClosedPlaces,
        Self::Index,
        Self::NarrowEntries,
        Self::Vectors,
        Self::LateThreads,
        Self::Untimed,
        Self::Hulls,
        Self::Summaries,
        Self::DepthFirst,
        Self::Directed,
        Self::Merging,
        Self::StubbornSets,
        Self::Points,
        Self::Blending,
        Self::ColourSymmetry,
    ];

    /// Its name on the command line and in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::HalfClocks => "half-clocks",
            Self::SharedClocks => "shared-clocks",
            Self::Embedding => "embedding",
            Self::DeadTokens => "dead-tokens",
            Self::SecondLook => "second-look",
            Self::ExactPlaces => "exact-places",
            Self::ClosedPlaces => "closed-places",
            Self::LateThreads => "late-threads",
            Self::Index => "index",
            Self::NarrowEntries => "narrow-entries",
            Self::Vectors => "vectors",
            Self::Untimed => "untimed",
            Self::Hulls => "hulls",
            Self::Summaries => "summaries",
            Self::DepthFirst => "depth-first",
            Self::Directed => "directed",
            Self::Merging => "merging",
            Self::Points => "points",
            Self::Blending => "blending",
            Self::ColourSymmetry => "colour-symmetry",
            Self::StubbornSets => "stubborn-sets",
        }
    }
}

/// The reductions that have taken effect.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effects(u32);

impl Effects {
    #[inline]
    pub fn note(&mut self, reduction: Reduction, took_effect: bool) {
        self.0 |= u32::from(took_effect) << reduction as u32;
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has_any(self, reductions: &[Reduction]) -> bool {
        reductions.iter().any(|&reduction| self.0 >> reduction as u32 & 1 == 1)
    }

    pub fn list(self) -> Vec<Reduction> {
        Reduction::ALL.iter().copied().filter(|&reduction| self.has_any(&[reduction])).collect()
    }
}
