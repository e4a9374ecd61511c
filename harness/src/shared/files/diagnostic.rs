//! An error or a warning, with the file and line that it is about.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use tapn_engine::format::{ReadError, Warning};

/// A remark about a file or another named input. It prints as `name:line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Diagnostic {
    input: String,
    position: Option<(u32, u32)>,
    message: String,
}

impl Diagnostic {
    /// A remark about `input` as a whole.
    pub fn new(input: impl Display, message: impl Display) -> Self {
        Self { input: input.to_string(), position: None, message: message.to_string() }
    }

    /// What a reader refused in `input`.
    pub fn error(input: impl Display, error: &ReadError) -> Self {
        Self { position: error.line().zip(error.column()), ..Self::new(input, error.message()) }
    }

    /// What a reader found doubtful in `input`.
    pub fn warning(input: impl Display, warning: &Warning) -> Self {
        Self { position: warning.line().zip(warning.column()), ..Self::new(input, warning.message()) }
    }

    pub(crate) fn io(path: &Path, action: &str, error: &io::Error) -> Self {
        Self::new(path.display(), format_args!("cannot {action}: {error}"))
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some((line, column)) => write!(f, "{}:{line}:{column}: {}", self.input, self.message),
            None => write!(f, "{}: {}", self.input, self.message),
        }
    }
}
