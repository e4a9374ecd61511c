//! How many tasks a cluster takes in one job array.

use std::num::NonZeroU32;
use std::process::{Command, Stdio};

/// What `shards` may have to do with a refusal of sbatch, which names no limit itself.
/// `options` are those of sbatch, and may choose the cluster.
pub(super) fn explain(shards: NonZeroU32, options: &[String]) -> Option<String> {
    let cluster = options.iter().filter(|option| option.starts_with("--cluster") || option.starts_with("-M"));
    let cluster = cluster.filter(|option| !option.starts_with("--cluster-constraint"));
    let shown = Command::new("scontrol").args(cluster).args(["show", "config"]).stdin(Stdio::null()).output();
    match shown.ok().and_then(|shown| limit(&String::from_utf8_lossy(&shown.stdout))) {
        Some((most, _)) if shards.get() <= most => None,
        Some((0, setting)) => Some(format!("this cluster takes no job arrays ({setting}); use --shard I/N")),
        Some((most, setting)) => Some(format!(
            "--shards {shards} passes this cluster's limit on job arrays ({setting}); give at most {most}"
        )),
        None => Some(format!(
            "if sbatch calls the job array invalid, --shards {shards} passes this cluster's MaxArraySize"
        )),
    }
}

/// The most shards by the output of `scontrol show config`, and the setting that says so.
fn limit(config: &str) -> Option<(u32, String)> {
    let value = |key: &str| {
        config
            .lines()
            .filter_map(|line| line.split_once('='))
            .find(|(name, _)| name.trim() == key)
            .map(|it| it.1.trim())
    };
    // Indices must stay below it, and ours begin at 1.
    let size = value("MaxArraySize").and_then(|size| size.parse::<u32>().ok());
    let size = size.map(|size| (size.saturating_sub(1), format!("MaxArraySize={size}")));
    let tasks = value("SchedulerParameters").unwrap_or_default().split(',').find_map(|parameter| {
        Some((parameter.strip_prefix("max_array_tasks=")?.parse().ok()?, parameter.to_owned()))
    });
    size.into_iter().chain(tasks).min()
}
