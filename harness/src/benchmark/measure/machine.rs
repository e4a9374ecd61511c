//! What the times were measured on.

use std::env::consts::{ARCH, OS};
use std::{fs, thread};

/// The processor, the cores and the system, as far as they are known. No host name: results get published.
pub(super) fn describe() -> String {
    let cores = thread::available_parallelism().ok().map(|cores| match cores.get() {
        1 => "1 core".to_owned(),
        cores => format!("{cores} cores"),
    });
    let parts: Vec<_> = [processor(), cores, Some(format!("{OS} {ARCH}"))].into_iter().flatten().collect();
    parts.join(", ")
}

fn processor() -> Option<String> {
    let info = fs::read_to_string("/proc/cpuinfo").ok()?;
    let (_, name) = info.lines().find(|line| line.starts_with("model name"))?.split_once(':')?;
    Some(name.trim().to_owned())
}
