//! How a search is run.

use std::num::NonZeroUsize;
use std::time::Duration;

use crate::net::PlaceId;
use crate::{Method, Reduction, Watcher};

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
