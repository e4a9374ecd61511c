//! The memory limit of a search when the user gives none.

mod cgroup;
#[cfg(test)]
mod tests;

use std::path::Path;

use tapn_engine::Options;

use cgroup::number_in;

/// Half of what this process may use: the least of the machine's memory, the limits of its control
/// groups and its limit on address space. The engine's own default where the system does not say.
pub fn default_limit() -> Option<usize> {
    allowed(Path::new("/")).map(|bytes| bytes / 2).or(Options::default().max_memory)
}

/// `root` stands for `/`.
fn allowed(root: &Path) -> Option<usize> {
    let machine = number_in(&root.join("proc/meminfo"), "MemTotal:").and_then(|kb| kb.checked_mul(1024));
    let addresses = number_in(&root.join("proc/self/limits"), "Max address space");
    [machine, addresses, cgroup::memory_limit(root)].into_iter().flatten().min()
}
