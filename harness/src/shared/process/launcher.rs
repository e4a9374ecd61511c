//! The launcher's side of a run: starts the program, keeps it to its limits, and reports.
//!
//! Its standard input is a socket to the caller. The report goes out on it, and its closing, by choice
//! or by the caller's death, ends the run.

use std::io::{self, ErrorKind, Read, Write};
use std::net::Shutdown;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitCode, Stdio};
use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};

use rustix::io::retry_on_intr;
use rustix::process::{
    Pid, Resource, Rlimit, Signal, WaitId, WaitIdOptions, getegid, kill_process, kill_process_group,
    setrlimit, waitid,
};
use serde::{Deserialize, Serialize};
use wait4::Wait4;

use super::memory::Gauge;
use super::{Limits, Stop, Usage};

/// The first argument of a launcher. The limits, the program and its arguments follow.
pub(super) const FLAG: &str = "--internal-launcher";
/// The time between two looks at the group's memory.
const LOOK: Duration = Duration::from_millis(20);

#[derive(Serialize, Deserialize)]
pub(super) struct Report {
    pub(super) stop: Stop,
    /// As `wait` gives it.
    pub(super) status: i32,
    pub(super) usage: Usage,
}

pub(super) fn serve() -> Option<ExitCode> {
    let mut arguments = std::env::args_os().skip(1);
    arguments.next().filter(|first| first == FLAG)?;
    let limits = serde_json::from_str(arguments.next()?.to_str()?).ok()?;
    let mut command = Command::new(arguments.next()?);
    command.args(arguments);
    let served = io::stdin().as_fd().try_clone_to_owned().map(UnixStream::from).and_then(|mut line| {
        let report = supervise(command, limits, &line).map_err(|error| error.to_string());
        line.write_all(&serde_json::to_vec(&report)?)
    });
    Some(if served.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn supervise(mut command: Command, limits: Limits, line: &UnixStream) -> io::Result<Report> {
    // A campaign can crash a program thousands of times.
    setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) })?;
    // Naming a group id makes the standard library fork. Its usual way lends the child all our pages,
    // code included, and they would count towards the child's peak.
    command.stdin(Stdio::null()).process_group(0).gid(getegid().as_raw());
    let start = Instant::now();
    let mut child = command.spawn()?;
    let leader = Pid::from_child(&child);

    // Whichever comes first sets it: the program's end, or a reason to end it.
    let stop = OnceLock::new();
    let wall = thread::scope(|scope| {
        let watcher = thread::Builder::new().spawn_scoped(scope, || {
            if stop.set(watch(leader, start, limits, line)).is_ok() {
                end_group(leader);
            }
        });
        // The leader is not reaped yet, so its number cannot pass to a stranger while we signal it.
        let exited = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        let waited = watcher.and_then(|_| Ok(retry_on_intr(|| waitid(WaitId::Pid(leader), exited))?));
        let wall = start.elapsed();
        stop.get_or_init(|| Stop::Finished);
        end_group(leader);
        // Wakes the watcher. It fails only if the caller has hung up, which does the same.
        let _ = line.shutdown(Shutdown::Read);
        waited.map(|_| wall)
    })?;

    let wait4::ResUse { status, rusage } = child.wait4()?;
    let usage = Usage { wall, cpu: rusage.utime + rusage.stime, peak_memory: rusage.maxrss };
    let stop = match stop.into_inner().unwrap_or(Stop::Finished) {
        Stop::Finished if usage.peak_memory > limits.memory => Stop::Memory,
        Stop::Finished if wall > limits.time => Stop::Time,
        stop => stop,
    };
    Ok(Report { stop, status: status.into_raw(), usage })
}

/// Blocks until a limit is passed or the line closes.
fn watch(leader: Pid, start: Instant, limits: Limits, mut line: &UnixStream) -> Stop {
    let mut gauge = Gauge::new(leader);
    loop {
        let left = limits.time.saturating_sub(start.elapsed());
        if left.is_zero() {
            return Stop::Time;
        }
        let heard = line.set_read_timeout(Some(left.min(LOOK))).and_then(|()| line.read(&mut [0]));
        match heard.map_err(|error| error.kind()) {
            Err(ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
            _ => return Stop::Interrupted,
        }
        if gauge.resident_bytes() > limits.memory {
            return Stop::Memory;
        }
    }
}

/// The leader is named too, in case it has left the group. Failure means that nothing is left to end.
fn end_group(leader: Pid) {
    let _ = kill_process_group(leader, Signal::KILL);
    let _ = kill_process(leader, Signal::KILL);
}
