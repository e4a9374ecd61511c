//! Standard output and error. Unlike `println!`, these do not panic on a closed pipe or a full disk.

use std::fmt::Display;
use std::io::{self, Write};

use tapn_engine::format::Warning;
use tapn_harness::files::{self, Diagnostic};

use crate::failure::Failure;

/// Writes a result and a newline to standard output, at once.
pub(crate) fn print(text: impl Display) -> Result<(), Failure> {
    files::print(io::stdout(), format!("{text}\n")).map_err(cannot_write)
}

/// Writes a remark and a newline to standard error. If that fails there is nobody left to tell.
pub(crate) fn note(text: impl Display) {
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

pub(crate) fn cannot_write(error: io::Error) -> Failure {
    Failure::new(format_args!("cannot write the output: {error}"))
}

/// Passes on what a reader found doubtful in `input`.
pub(crate) fn warn(input: impl Display, warnings: &[Warning]) {
    for warning in warnings {
        note(format_args!("warning: {}", Diagnostic::warning(&input, warning)));
    }
}

/// A number with its noun, in the plural where that is due.
pub(crate) fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}
