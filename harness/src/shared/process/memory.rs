//! The resident memory of a process group, from Linux's `/proc`.

use std::collections::HashSet;
use std::fs;

use rustix::process::Pid;

/// Positions in `/proc/PID/stat`, counted from the field after the command's name.
const GROUP: usize = 2;
const RESIDENT_PAGES: usize = 21;

pub(super) struct Gauge {
    group: String,
    /// The processes outside the group at the last look, which are not read again.
    strangers: HashSet<u32>,
}

impl Gauge {
    pub(super) fn new(leader: Pid) -> Self {
        Self { group: leader.as_raw_nonzero().to_string(), strangers: HashSet::new() }
    }

    /// The sum over the group; 0 where there is no `/proc`.
    pub(super) fn resident_bytes(&mut self) -> u64 {
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        let (known, mut pages) = (std::mem::take(&mut self.strangers), 0);
        for pid in entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()) {
            match if known.contains(&pid) { None } else { self.pages_of_member(pid) } {
                Some(resident) => pages += resident,
                None => drop(self.strangers.insert(pid)),
            }
        }
        pages * rustix::param::page_size() as u64
    }

    fn pages_of_member(&self, pid: u32) -> Option<u64> {
        let stat = fs::read(format!("/proc/{pid}/stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        let fields: Vec<_> = stat.rsplit_once(')')?.1.split_whitespace().collect();
        fields.get(RESIDENT_PAGES).filter(|_| fields[GROUP] == self.group)?.parse().ok()
    }
}
