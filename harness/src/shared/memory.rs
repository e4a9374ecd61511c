//! The memory limit of a search when the user gives none.

use std::fs::read_to_string;

use tapn_engine::Options;

/// Half of what this process may use: the least of the machine's memory, its container's limit and
/// its limit on address space. The engine's own default where the system does not say.
pub fn default_limit() -> Option<usize> {
    let sources = [
        ("/proc/meminfo", "MemTotal:", 1024),
        ("/proc/self/limits", "Max address space", 1),
        ("/sys/fs/cgroup/memory.max", "", 1),
        ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", 1),
    ];
    let limits = sources.into_iter().filter_map(|(path, label, unit)| {
        number_after(label, &read_to_string(path).ok()?)?.checked_mul(unit)
    });
    limits.min().map(|bytes| bytes / 2).or(Options::default().max_memory)
}

fn number_after(label: &str, text: &str) -> Option<usize> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::number_after;

    #[test]
    fn reads_a_limit_and_passes_over_the_lack_of_one() {
        assert_eq!(number_after("MemTotal:", "MemFree: 1 kB\nMemTotal:  2048 kB\n"), Some(2048));
        assert_eq!(number_after("Max address space", "Max address space  unlimited  unlimited  bytes"), None);
        assert_eq!(number_after("", "max\n"), None);
    }
}
