//! From a case to a network. The translations differ only in how the tokens of one firing move.

mod broadcast;
mod builder;
mod degree2;
mod firing;
mod query;
mod roles;

use tapn_engine::net::Net;

use super::network::Network;
use crate::Case;
use builder::Builder;

/// A file for TChecker can grow with the square of k.
const MAX_K: u32 = 256;
/// Both checkers add clock bounds in 31 bits.
const MAX_CONSTANT: u32 = 100_000_000;

/// A way to turn a net into timed automata.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Translation {
    /// A controller gathers the tokens of a firing, and one broadcast moves them.
    Broadcast,
    /// A firing is split into handshakes of two automata each.
    Degree2,
}

/// Why a case has no translation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Untranslatable {
    /// The transition of this name is urgent.
    #[error("transition `{0}` is urgent, and urgency is not translated to timed automata")]
    Urgency(String),
    /// The place of this name has a token that does not start at age 0.
    #[error("place `{0}` has initial ages, which are not translated to timed automata")]
    InitialAges(String),
    /// The node of this name has a bound that the checkers cannot hold.
    #[error("`{0}` has a constant above {MAX_CONSTANT}, the most that is translated to timed automata")]
    Constant(String),
    /// k is too small or too large.
    #[error("k is {k}, but for timed automata it must lie between the {tokens} initial tokens and {MAX_K}")]
    Bound {
        /// The bound that was asked for.
        k: u32,
        /// The tokens of the initial marking.
        tokens: u32,
    },
    /// The query is not about token counts alone.
    #[error("only `EF` and `AG` over token counts are translated to timed automata, and `deadlock` is not")]
    Query,
    /// The query's arithmetic may overflow in the checkers.
    #[error("the query's arithmetic may pass 32 bits, in which timed automata are checked")]
    Arithmetic,
}

impl Translation {
    /// Every translation.
    pub const ALL: &[Self] = &[Self::Broadcast, Self::Degree2];

    /// Its name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Broadcast => "broadcast",
            Self::Degree2 => "degree2",
        }
    }

    /// The network that answers `case`.
    pub fn apply(self, case: &Case) -> Result<Network, Untranslatable> {
        admit(&case.net, case.k)?;
        let mut builder = Builder::new(case, query::witness(case)?);
        for firing in firing::firings(&case.net, case.k) {
            builder.detect_cut(&firing);
            match self {
                _ if firing.moves.is_empty() || !firing.fits => {}
                Self::Broadcast => broadcast::fire(&mut builder, &firing),
                Self::Degree2 => degree2::fire(&mut builder, &firing),
            }
        }
        Ok(builder.network)
    }
}

fn admit(net: &Net, k: u32) -> Result<(), Untranslatable> {
    for place in net.places() {
        if !place.ages.is_empty() {
            return Err(Untranslatable::InitialAges(place.name.clone()));
        }
        if place.invariant.is_some_and(|bound| bound.value > MAX_CONSTANT) {
            return Err(Untranslatable::Constant(place.name.clone()));
        }
    }
    for transition in net.transitions() {
        if transition.urgent {
            return Err(Untranslatable::Urgency(transition.name.clone()));
        }
        if transition.inputs.iter().any(|arc| arc.guard.upper.unwrap_or(arc.guard.lower).value > MAX_CONSTANT)
        {
            return Err(Untranslatable::Constant(transition.name.clone()));
        }
    }
    let tokens = net.initial_tokens();
    if (tokens..=MAX_K).contains(&k) { Ok(()) } else { Err(Untranslatable::Bound { k, tokens }) }
}
