//! How a search is run.

use std::fmt;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use crate::net::PlaceId;
use crate::{Method, Methods};

/// The settings of a search. The default is the fastest sound one, on one thread.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most tokens that a marking may hold.
    pub k: TokenBound,
    /// Places whose tokens stop counting towards k once they are older than the upper bound of every arc
    /// from there. A place where such a token could still matter is passed over.
    ///
    /// A firing is cut if it passes k at some ages, so a witness that waits for tokens to lapse may need
    /// a larger k. A loop may leave lapsed tokens behind.
    pub lapsing: Vec<PlaceId>,
    /// The places where a marking may cover another that has fewer tokens.
    pub inclusion: Inclusion,
    /// How zones are kept finite.
    pub abstraction: Abstraction,
    /// Whether tokens of one place are interchangeable.
    pub symmetry: bool,
    /// Further reductions that are switched off.
    pub disabled: Vec<Reduction>,
    /// Runs this method and no other, to measure it or to check it. It then merges zones from the start.
    pub only: Option<Method>,
    /// Which waiting marking the exact search explores next. With any but the default, no other search
    /// looks for witnesses ahead of it.
    pub order: SearchOrder,
    /// The seed of [`SearchOrder::Random`].
    pub seed: u64,
    /// Whether to build a trace to the witness.
    pub trace: bool,
    /// For `EG` and `AF`: whether only runs count in which time passes every bound.
    pub divergent: bool,
    /// Whether to go on after the verdict, and find its [`Timing`](crate::Timing).
    pub fastest: bool,
    /// How many methods may work at once.
    pub threads: NonZeroUsize,
    /// Ends the call after this long, whether it is planning, searching or building a trace.
    pub timeout: Option<Duration>,
    /// Ends the search when it holds this many bytes. The default is 4 GiB.
    pub max_memory: Option<usize>,
    /// Ends a search once it has discovered this many markings: unlike time, the same everywhere.
    pub max_discovered: Option<u64>,
    /// Is told of progress, and may cancel.
    pub watcher: Option<Watcher>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            k: TokenBound::Auto,
            lapsing: Vec::new(),
            inclusion: Inclusion::On,
            abstraction: Abstraction::Lu,
            symmetry: true,
            disabled: Vec::new(),
            only: None,
            order: SearchOrder::default(),
            seed: 0,
            trace: false,
            divergent: false,
            fastest: false,
            threads: NonZeroUsize::MIN,
            timeout: None,
            max_memory: Some(4 << 30),
            max_discovered: None,
            watcher: None,
        }
    }
}

impl Options {
    pub(crate) fn uses(&self, reduction: Reduction) -> bool {
        use Reduction::{ExactPlaces, Index, LateThreads, NarrowEntries, SharedClocks};
        // The others change which markings are explored, so the paper's algorithm does without them.
        let beyond_the_paper =
            !matches!(reduction, SharedClocks | ExactPlaces | Index | NarrowEntries | LateThreads);
        !(self.disabled.contains(&reduction) || beyond_the_paper && self.abstraction == Abstraction::Max)
    }
}

/// The bound k on the tokens of a marking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenBound {
    /// Raised step by step until the answer is conclusive or k reaches its limit.
    Auto,
    /// Exactly this.
    Fixed(u32),
    /// None: the answer is about the net itself. It is conclusive on a witness at some k, or on a
    /// proof that there is none at any.
    Any,
}

/// The choice of inclusion places. Places where inclusion is unsound are always left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inclusion {
    /// Every place.
    On,
    /// None. Every witness within k is found.
    Off,
    /// These places.
    Places(Vec<PlaceId>),
}

/// How zones are kept finite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Abstraction {
    /// Exact zones, compared under each place's lower and upper constants.
    Lu,
    /// The paper's algorithm: extrapolation by maximum constants, and its inclusion ordering.
    Max,
}

/// Which waiting marking is explored next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchOrder {
    /// The oldest.
    Bfs,
    /// The newest.
    Dfs,
    /// Any, drawn from [`Options::seed`].
    Random,
    /// The newest that has covered an explored one, and failing that the oldest.
    #[default]
    Cover,
}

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
    /// [`Method::Hulls`] first tries two clocks for each place: one for its oldest tokens, and one for the others.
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

/// How far a search has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The bound in force.
    pub k: u32,
    /// Markings whose successors have been computed.
    pub explored: u64,
    /// Markings in the store.
    pub stored: u64,
    /// Bytes held.
    pub memory: usize,
    /// The methods that are at work.
    pub methods: Methods,
}

/// A function that a search calls every few milliseconds. `Break` cancels the search.
#[derive(Clone)]
pub struct Watcher(pub(crate) Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>);

impl Watcher {
    /// Wraps `watch`.
    pub fn new(watch: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self(Arc::new(watch))
    }
}

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Watcher")
    }
}
