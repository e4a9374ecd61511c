//! What the wings share. Nothing here knows of a wing.

#[doc(hidden)]
pub mod answer;
pub mod case;
pub(crate) mod coloured;
pub mod draw;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod interrupt;
pub(crate) mod lapsing;
pub mod markup;
#[doc(hidden)]
pub mod memory;
#[doc(hidden)]
pub mod process;
pub mod shard;
