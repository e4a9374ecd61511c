//! Following a search, and calling it off.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::Methods;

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
