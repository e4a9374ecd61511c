//! The semantics of nets, written a second time on concrete markings.
//!
//! Nothing here calls the engine, not even to evaluate a guard or a query, so a fault of the engine
//! cannot hide by being repeated.

mod coloured;
mod exploration;
mod explorer;
mod integer;
mod predicate;
mod replay;

pub(crate) use coloured::ColouredRegions;
pub use exploration::Exploration;
pub use explorer::explore;
pub(crate) use explorer::{Decision, Question, decide, gcd, most_usable_tokens};
pub(crate) use integer::explore_integer_time;
pub(crate) use predicate::value;
#[doc(hidden)]
pub use replay::describe;
pub use replay::{Replay, ReplayCause, ReplayError, WitnessError, check_witness, replay};

/// The tokens that a joint inhibitor counts.
fn tokens_of(joint: &tapn_engine::net::JointInhibitor, placement: &[u32]) -> u32 {
    joint.places.iter().map(|place| placement[place.index()]).sum()
}
