//! The caller's side of a run: starts the launcher, and collects the output and the report.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::net::Shutdown;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::sync::atomic::Ordering;
use std::thread;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::launcher::{FLAG, Report};
use super::{Limits, Run, Runner, Stop};

/// How long an interruption can go unnoticed. Output and the end of a run are noticed at once.
const PATIENCE: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };
/// How much later than its child a process may get a signal that is sent to both.
const SIGNAL_LAG: Duration = Duration::from_secs(1);

pub(super) fn run(
    runner: &Runner,
    program: &Path,
    arguments: &[OsString],
    limits: Limits,
) -> io::Result<Run> {
    let (line, far_end) = UnixStream::pair()?;
    let ((stdout, stdout_end), (stderr, stderr_end)) = (io::pipe()?, io::pipe()?);
    let mut streams = [
        Stream::new(stdout, limits.output),
        Stream::new(stderr, limits.output),
        Stream::new(line.try_clone()?, usize::MAX),
    ];
    // In a group of its own, Ctrl-C does not reach the launcher, which has yet to clean up.
    let mut launcher = Command::new(&runner.launcher)
        .args([FLAG, &serde_json::to_string(&limits)?])
        .arg(program)
        .args(arguments)
        .stdin(OwnedFd::from(far_end))
        .stdout(stdout_end)
        .stderr(stderr_end)
        .process_group(0)
        .spawn()?;
    let hang_up = || drop(line.shutdown(Shutdown::Write));
    let collected = collect(&mut streams, runner, hang_up);
    hang_up();
    let ending = launcher.wait()?;
    collected?;

    let overflowed = streams.iter().any(|stream| stream.overflowed);
    let [stdout, stderr, report] = streams.map(|stream| String::from_utf8_lossy(&stream.bytes).into_owned());
    let Ok(report) = serde_json::from_str::<Result<Report, String>>(&report) else {
        shares_fate(runner, ending);
        return Err(io::Error::other(format!("the launcher gave no report ({ending})")));
    };
    let Report { stop, status, usage } = report.map_err(io::Error::other)?;
    let status = ExitStatus::from_raw(status);
    let stop = match stop {
        _ if overflowed => Stop::Output,
        Stop::Finished if shares_fate(runner, status) => Stop::Interrupted,
        stop => stop,
    };
    Ok(Run { stop, status, usage, stdout, stderr })
}

/// Whether a process ended with `status` because the whole job is told to stop. A scheduler signals the
/// processes of a job one by one, children first, so this waits a while for our turn.
fn shares_fate(runner: &Runner, status: ExitStatus) -> bool {
    // A shell reports its child's signal as an exit code.
    let signal = status.signal().or(status.code().map(|code| code - 128));
    if !matches!(signal, Some(SIGINT | SIGTERM)) {
        return false;
    }
    let (start, is_told) = (Instant::now(), || runner.interrupt.load(Ordering::Relaxed));
    while !is_told() && start.elapsed() < SIGNAL_LAG {
        thread::sleep(SIGNAL_LAG / 100);
    }
    is_told()
}

/// Reads until the last of `streams`, the line to the launcher, has closed and the others are dry.
fn collect(streams: &mut [Stream; 3], runner: &Runner, hang_up: impl Fn()) -> io::Result<()> {
    loop {
        // A process that left the group may hold the pipes open, so their end is not waited for.
        let ended = streams[2].source.is_none();
        let ready = readable(streams, if ended { Timespec::default() } else { PATIENCE })?;
        for &index in &ready {
            streams[index].read()?;
        }
        let overflowed = streams.iter().any(|stream| stream.overflowed);
        if ended && (ready.is_empty() || overflowed) {
            return Ok(());
        }
        if overflowed || runner.interrupt.load(Ordering::Relaxed) {
            hang_up();
        }
    }
}

fn readable(streams: &[Stream], timeout: Timespec) -> io::Result<Vec<usize>> {
    let open =
        streams.iter().enumerate().filter_map(|(index, stream)| Some((index, stream.source.as_ref()?)));
    let (indices, mut polled): (Vec<_>, Vec<_>) =
        open.map(|(index, source)| (index, PollFd::new(source, PollFlags::IN))).unzip();
    while let Err(error) = poll(&mut polled, Some(&timeout)) {
        if error != Errno::INTR {
            return Err(error.into());
        }
    }
    let ready = indices.into_iter().zip(polled).filter(|(_, polled)| !polled.revents().is_empty());
    Ok(ready.map(|(index, _)| index).collect())
}

/// The first bytes of a pipe.
struct Stream {
    /// `None` after its end.
    source: Option<File>,
    bytes: Vec<u8>,
    limit: usize,
    overflowed: bool,
}

impl Stream {
    fn new(source: impl Into<OwnedFd>, limit: usize) -> Self {
        Self { source: Some(source.into().into()), bytes: Vec::new(), limit, overflowed: false }
    }

    fn read(&mut self) -> io::Result<()> {
        let Some(source) = &mut self.source else { return Ok(()) };
        let mut buffer = [0; 1 << 14];
        let (count, room) = (source.read(&mut buffer)?, self.limit - self.bytes.len());
        self.bytes.extend(&buffer[..count.min(room)]);
        self.overflowed |= count > room;
        if count == 0 {
            self.source = None;
        }
        Ok(())
    }
}
