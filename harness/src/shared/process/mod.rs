//! Runs a program within limits, and measures it.
//!
//! The program is started by a launcher, a fresh copy of a binary that calls [`launch_if_asked`].
//! Linux charges a child with the memory of the process that started it, and the launcher holds next
//! to none. It also outlives a caller that is killed, and then ends the program's process group.

#[cfg(unix)]
mod caller;
#[cfg(unix)]
mod launcher;
#[cfg(unix)]
mod memory;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{ExitCode, ExitStatus};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde::{Deserialize, Serialize};

/// What a run may use. Passing a limit ends its whole process group.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Limits {
    /// Wall time.
    pub time: Duration,
    /// Resident memory in bytes. Linux watches the group's sum; elsewhere the peak is judged at the end.
    pub memory: u64,
    /// Bytes on each of standard output and standard error.
    pub output: usize,
}

impl Limits {
    /// These limits, and 16 MB of output.
    pub fn new(time: Duration, memory_mb: u64) -> Self {
        Self { time, memory: memory_mb.saturating_mul(1 << 20), output: 16 << 20 }
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stop {
    /// By itself, within the limits. It may have crashed.
    Finished,
    /// It passed the time limit.
    Time,
    /// It passed the memory limit.
    Memory,
    /// It passed the limit on output.
    Output,
    /// The runner was told to stop.
    Interrupted,
}

/// What a run used. CPU time and memory take in the descendants that it waited for.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Usage {
    /// From just before the program's process was made until it ended.
    pub wall: Duration,
    /// User and system time.
    pub cpu: Duration,
    /// The peak resident memory of its largest process, in bytes.
    pub peak_memory: u64,
}

/// A run that has ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// Why it ended.
    pub stop: Stop,
    /// Its exit code or signal.
    pub status: ExitStatus,
    /// What it used.
    pub usage: Usage,
    /// Its standard output up to the limit, with bytes that are not UTF-8 replaced.
    pub stdout: String,
    /// Its standard error, likewise.
    pub stderr: String,
}

/// Runs programs. Threads may share one.
#[derive(Clone, Debug)]
#[cfg_attr(not(unix), allow(dead_code))]
pub struct Runner {
    launcher: PathBuf,
    interrupt: Arc<AtomicBool>,
}

impl Runner {
    /// `launcher` is a binary that begins with [`launch_if_asked`], as `tapn` does.
    pub fn new(launcher: impl Into<PathBuf>) -> Self {
        Self { launcher: launcher.into(), interrupt: Arc::default() }
    }

    /// Launches through the running binary, which must begin with [`launch_if_asked`].
    pub fn through_this_binary() -> io::Result<Self> {
        this_binary().map(Self::new)
    }

    /// Ends runs as [`Stop::Interrupted`] once `flag` is set, as by a handler of Ctrl-C. A caller that
    /// lets the signal kill it needs no flag.
    #[must_use]
    pub fn interrupted_by(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: flag, ..self }
    }

    /// Runs `program` with no shell and no input. It fails if the program cannot be started, and on
    /// systems other than Unix.
    #[cfg_attr(not(unix), allow(unused_variables))]
    pub fn run(&self, program: &Path, arguments: &[OsString], limits: Limits) -> io::Result<Run> {
        #[cfg(unix)]
        return caller::run(self, program, arguments, limits);
        #[cfg(not(unix))]
        Err(io::Error::new(io::ErrorKind::Unsupported, "limits on other programs need a Unix system"))
    }
}

/// A path by which a [`Runner`] that launches through the running binary can start that binary.
pub fn this_binary() -> io::Result<PathBuf> {
    // Unlike the binary's path, this link survives a rebuild in the middle of a long run.
    let link = Path::new("/proc/self/exe");
    if link.exists() { Ok(link.to_owned()) } else { std::env::current_exe() }
}

/// If a [`Runner`] started this process as its launcher, does that job and gives the code to exit with.
pub fn launch_if_asked() -> Option<ExitCode> {
    #[cfg(unix)]
    return launcher::serve();
    #[cfg(not(unix))]
    None
}
