//! The limits of machines that are made of folders.

use std::fs;

use super::allowed;

const MACHINE: usize = 64 << 20;
const V2: &str = "30 24 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
const V1: &str = "31 24 0:27 / /cg/cpu rw - cgroup cgroup rw,cpu\n\
                  32 24 0:28 / /cg/mem rw shared:9 master:2 - cgroup cgroup rw,blkio,memory\n";

fn limit(groups: &str, mounts: impl AsRef<[u8]>, files: &[(&str, &str)]) -> usize {
    let root = tempfile::tempdir().unwrap();
    let system = [
        ("proc/meminfo", "MemFree: 1 kB\nMemTotal:  65536 kB\n"),
        ("proc/self/limits", "Max address space  unlimited  unlimited  bytes\n"),
        ("proc/self/cgroup", groups),
    ];
    for (path, text) in system.iter().chain(files) {
        let path = root.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    fs::write(root.path().join("proc/self/mountinfo"), mounts).unwrap();
    allowed(root.path()).unwrap()
}

#[test]
fn without_a_group_the_machine_and_the_address_space_count() {
    assert_eq!(limit("", "", &[]), MACHINE);
    assert_eq!(limit("nonsense\n0::/a\n", "1 2 - cgroup2\n - cgroup2 x\n", &[]), MACHINE);
    assert_eq!(limit("", "", &[("proc/self/limits", "Max address space  700  900  bytes\n")]), 700);
    assert_eq!(allowed(tempfile::tempdir().unwrap().path()), None);
}

#[test]
fn in_version_2_the_least_limit_on_the_way_up_counts() {
    let with = |top, job, task| {
        let files = [
            ("cg/memory.max", top),
            ("cg/job:7/memory.max", job),
            ("cg/job:7/step/task/memory.max", task),
            ("cg/job:8/memory.max", "1\n"),
            ("cg/job:7/step/task/child/memory.max", "1\n"),
        ];
        limit("0::/job:7/step/task\n", V2, &files)
    };
    assert_eq!(with("max\n", "max\n", "max\n"), MACHINE);
    assert_eq!(with("max\n", "500\n", "max\n"), 500);
    assert_eq!(with("max\n", "500\n", "400\n"), 400);
    assert_eq!(with("300\n", "500\n", "400\n"), 300);
    assert_eq!(limit("0::/a\n", V2, &[("cg/a/memory.max", "500\n"), ("cg/a/memory.high", "200\n")]), 200);
}

#[test]
fn in_version_1_only_the_hierarchy_of_memory_counts() {
    let (groups, mounts) = ("5:cpu:/other\n4:blkio,memory:/job/task\n0::/other\n", [V2, V1].concat());
    let mut files = vec![
        ("cg/mem/job/task/memory.limit_in_bytes", "9223372036854771712\n"),
        ("cg/mem/other/memory.limit_in_bytes", "1\n"),
        ("cg/cpu/job/memory.limit_in_bytes", "1\n"),
    ];
    assert_eq!(limit(groups, &mounts, &files), MACHINE);
    files.push(("cg/mem/job/memory.limit_in_bytes", "500\n"));
    assert_eq!(limit(groups, &mounts, &files), 500);
    files.push(("cg/mem/job/task/memory.stat", "cache 1\nhierarchical_memory_limit 300\n"));
    assert_eq!(limit(groups, &mounts, &files), 300);
}

#[test]
fn a_mount_may_show_part_of_a_hierarchy_under_any_name() {
    let mounts =
        b"9 1 8:1 / /caf\xe9 rw - ext4 disk rw\n30 24 0:26 /box\\134x2d1 /my\\040cg rw - cgroup2 none rw\n";
    let files = [("my cg/memory.max", "500\n"), ("my cg/task/memory.max", "400\n"), ("memory.max", "1\n")];
    assert_eq!(limit("0::/box\\x2d1\n", mounts, &files), 500);
    assert_eq!(limit("0::/box\\x2d1/task\n", mounts, &files), 400);
    assert_eq!(limit("0::/box\\x2d10/task\n", mounts, &files), MACHINE);
}

#[test]
fn a_group_outside_the_namespace_is_not_looked_for() {
    assert_eq!(limit("0::/../a\n", V2, &[("cg/memory.max", "1\n"), ("a/memory.max", "1\n")]), MACHINE);
}
