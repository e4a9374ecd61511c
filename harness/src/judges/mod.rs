//! The semantics three more times, with no code in common with the engine's or each other's.

#[doc(hidden)]
pub mod automata;
pub mod oracle;
#[doc(hidden)]
pub mod proof;
