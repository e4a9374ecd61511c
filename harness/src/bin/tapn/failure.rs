//! Why a command cannot go on.

use std::fmt::Display;

/// What stops a command with exit code 2. `?` makes one from any error, whose `Display`
/// must tell the whole story.
#[derive(Debug)]
pub(crate) struct Failure(pub(crate) String);

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}
