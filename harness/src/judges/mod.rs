//! The semantics a second and a third time, with no code in common with the engine's or each other's.

#[doc(hidden)]
pub mod automata;
pub mod oracle;
