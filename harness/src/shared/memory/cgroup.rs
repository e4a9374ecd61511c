//! The memory that Linux's control groups allow this process, in versions 1 and 2.

use std::fs::File;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

/// The least limit, in bytes, on the groups of this process and their parents. `root` stands for `/`.
pub(super) fn memory_limit(root: &Path) -> Option<usize> {
    let (groups, mounts) = (read(&root.join("proc/self/cgroup"))?, read(&root.join("proc/self/mountinfo"))?);
    let mut limits = Vec::new();
    for Mount { version, top, point } in mounts.lines().filter_map(Mount::parse) {
        let Some(own) = version.group(&groups).and_then(|group| group.strip_prefix(&top).ok()) else {
            continue;
        };
        // A group outside the process's namespace begins with `..`, and the mount does not show it.
        if own.components().all(|part| matches!(part, Component::Normal(_))) {
            let point = root.join(point.strip_prefix("/").unwrap_or(&point));
            limits
                .extend(own.ancestors().filter_map(|group| version.limit(&point.join(group), group == own)));
        }
    }
    limits.into_iter().min()
}

#[derive(Clone, Copy)]
enum Version {
    One,
    Two,
}

impl Version {
    /// The process's group, from lines of the form `ID:CONTROLLERS:PATH`.
    fn group(self, groups: &str) -> Option<&Path> {
        groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            let is_ours = match self {
                Self::One => lists_memory(controllers),
                Self::Two => controllers.is_empty(),
            };
            is_ours.then_some(Path::new(path))
        })
    }

    /// The least limit that the files of one group state.
    fn limit(self, group: &Path, is_own: bool) -> Option<usize> {
        let sources = match self {
            // The second has the limits of parents that a container does not see.
            Self::One => [("memory.limit_in_bytes", ""), ("memory.stat", "hierarchical_memory_limit")],
            // Above the second a process lives on, but is slowed to a crawl.
            Self::Two => [("memory.max", ""), ("memory.high", "")],
        };
        // Statistics are slow to read, and the own group's hold the limits of all above.
        let sources = sources.into_iter().filter(|&(file, _)| is_own || file != "memory.stat");
        sources.filter_map(|(file, label)| number_in(&group.join(file), label)).min()
    }
}

/// A hierarchy that may limit memory, of which the group `top` is mounted at `point`.
struct Mount {
    version: Version,
    top: PathBuf,
    point: PathBuf,
}

impl Mount {
    /// From `ID PARENT DEVICE TOP POINT .. - TYPE SOURCE OPTIONS`.
    fn parse(line: &str) -> Option<Self> {
        let (place, kind) = line.split_once(" - ")?;
        let version = match kind.split_once(' ')? {
            ("cgroup2", _) => Version::Two,
            ("cgroup", rest) if lists_memory(rest.rsplit(' ').next()?) => Version::One,
            _ => return None,
        };
        let mut paths = place.split(' ').skip(3).map(unescape);
        Some(Self { version, top: paths.next()?, point: paths.next()? })
    }
}

fn lists_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

/// The kernel writes four characters in octal. The backslash is last, lest it begin another of them.
fn unescape(path: &str) -> PathBuf {
    path.replace(r"\040", " ").replace(r"\011", "\t").replace(r"\012", "\n").replace(r"\134", r"\").into()
}

/// Lossy, since any mount of the machine may have a name that is not UTF-8.
fn read(path: &Path) -> Option<String> {
    // These files report no size, and would otherwise be read a few bytes at a time.
    let mut bytes = Vec::with_capacity(4096);
    File::open(path).ok()?.read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

/// The number after `label` at the start of a line in a file of the kernel. `None` for `max` and the like.
pub(super) fn number_in(path: &Path, label: &str) -> Option<usize> {
    read(path)?.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
