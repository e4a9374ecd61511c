//! Passing a call on to the real verifydtapn.

use std::io;
use std::process::{Command, ExitCode};

use super::installation::{REAL_ENGINE, real_engine};

/// Runs the real engine with the arguments of this process. The error tells the user what to do.
pub(super) fn to_real_engine() -> Result<ExitCode, String> {
    let real = real_engine(None)?.ok_or_else(|| {
        format!(
            "What tapn does not take goes to the real verifydtapn, which was not found. Set the environment \
             variable {REAL_ENGINE} to its path and start the editor again, or start it with `tapn editor LAUNCHER`. \
             TAPAAL comes with that program, as bin/verifydtapn or bin/verifydtapn64."
        )
    })?;
    replace_with(Command::new(&real).args(std::env::args_os().skip(1)))
        .map_err(|error| format!("The real verifydtapn, {}, cannot be run: {error}", real.display()))
}

/// Lets `command` take the place of this process, so that whatever ends the one ends the other.
#[cfg(unix)]
pub fn replace_with(command: &mut Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(command))
}

/// Lets `command` take the place of this process, so that whatever ends the one ends the other.
///
/// Windows cannot replace a process. But it ends the members of a job once the last handle to that is closed.
#[cfg(windows)]
pub fn replace_with(command: &mut Command) -> io::Result<ExitCode> {
    let mut limits = win32job::ExtendedLimitInfo::new();
    let job =
        win32job::Job::create_with_limit_info(limits.limit_kill_on_job_close()).map_err(io::Error::other)?;
    job.assign_current_process().map_err(io::Error::other)?;
    // Closing it sooner would end this process too.
    std::mem::forget(job);
    std::process::exit(command.status()?.code().unwrap_or(1))
}
