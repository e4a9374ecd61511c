//! How a command ends.

use std::process::ExitCode;

use tapn_harness::files;

use crate::console;
pub(crate) use crate::failure::Failure;

/// The exit codes, which scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// Every query was answered, a campaign found nothing, or a trace or a proof is valid.
    Success = 0,
    /// Engines disagree, a trace or a proof is invalid, or a verdict is not the expected one.
    Finding = 1,
    /// Bad usage or bad input.
    BadInput = 2,
    /// Some query is inconclusive or unsupported.
    Unanswered = 3,
    /// Ctrl-C ended a long run that had found nothing.
    Interrupted = 130,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

impl Failure {
    /// Tells the user.
    pub(crate) fn report(self) -> Status {
        console::note(format_args!("error: {}", self.0));
        Status::BadInput
    }
}

/// Prints the help, the version or the usage error that parsing the arguments ended with.
pub(crate) fn explain(usage: &clap::Error) -> Result<Status, Failure> {
    // clap prints by itself, as it knows when to use colours.
    files::unless_reader_left(usage.print()).map_err(console::cannot_write)?;
    Ok(if usage.use_stderr() { Status::BadInput } else { Status::Success })
}
