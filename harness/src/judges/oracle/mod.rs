//! The semantics of nets, written a second time on concrete markings.
//!
//! It takes only the types of nets and queries from the engine, and evaluates guards and queries itself, so a fault
//! of the engine cannot hide by being repeated.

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
