use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::Value;

use crate::bench::{BENCH, LINK};
use crate::{Desk, Run};

const KEYS: &[&str] = &["size", "setting", "repetition", "stop", "stored"];
/// Each of these characters means something to a shell or to sbatch.
const AWKWARD: &str = "a b;$(touch ran) `touch ran` \"%j\"\n#SBATCH --hold";

impl Desk {
    /// Puts a script in the place of one of Slurm's programs, for [`with_stand_ins`](Self::with_stand_ins).
    pub(crate) fn stand_in(&self, program: &str, script: &str) {
        self.write(program, &format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(self.path(program), fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub(crate) fn with_stand_ins(&self, line: &str) -> Run {
        let path = format!("{}:{}", self.path("").display(), std::env::var("PATH").unwrap());
        Run::of(self.command(line).env("PATH", path))
    }

    pub(crate) fn campaign(&self, out: &str) -> Value {
        serde_json::from_slice(&fs::read(self.path(out).join("campaign.json")).unwrap()).unwrap()
    }
}

/// The counts that do not depend on how the threads of a search meet.
pub(crate) fn steady(summary: &Value) -> [&Value; 8] {
    [
        "/first",
        "/cases",
        "/decided_by_explorer",
        "/decided_by_time",
        "/verdicts",
        "/profiles",
        "/features",
        "/engines/0",
    ]
    .map(|path| summary.pointer(path).unwrap())
}

#[test]
fn the_shards_of_a_benchmark_merge_into_the_whole() {
    let desk = Desk::new();
    desk.write("suite.toml", &LINK.replace("to = 4", "to = 6"));
    desk.tapn("bench suite.toml --out whole").assert_says(0, "20 rows");
    desk.tapn("bench suite.toml --out out --shard 2/4").assert_says(0, "4 rows in out/shard-2-of-4");
    desk.tapn("merge out").assert_refused("missing shards of 4: 1, 3-4");
    assert!(!desk.path("out/results.csv").exists());
    desk.tapn("merge out --partial").assert_says(3, "4 rows");

    for (shard, out) in [(1, "out"), (3, "out"), (4, "elsewhere")] {
        desk.tapn(&format!("bench suite.toml --out {out} --shard {shard}/4")).assert_says(0, "rows");
    }
    desk.tapn("merge out elsewhere/shard-4-of-4").assert_says(0, "20 rows");
    assert_eq!(desk.cells("out", KEYS), desk.cells("whole", KEYS));
    desk.tapn("merge out out elsewhere").assert_refused("is the same shard as");

    desk.tapn("bench suite.toml --out odd --shard 4/4 --timeout 9").assert_says(0, "rows");
    desk.tapn("merge out odd").assert_refused("has other nets, engines, limits or cases");
    desk.tapn("bench suite.toml --shard 5/4").assert_refused("give I/N");
    desk.write("suite.toml", &LINK.replace("from = 2", "from = 1"));
    desk.tapn("bench suite.toml --out out --shard 2/4").assert_refused("no longer part of this shard");
}

#[test]
fn a_shard_that_was_killed_is_unfinished() {
    let desk = Desk::new();
    desk.write("suite.toml", LINK);
    desk.other("", &format!("kill -KILL {BENCH}"));
    let killed = desk.command("bench suite.toml --against command=other.toml --out out --shard 1/1").output();
    assert_eq!(killed.unwrap().status.code(), None);
    desk.tapn("merge out").assert_refused("unfinished shards of 1: 1");
    desk.tapn("merge out --partial").assert_says(3, "2 rows");
}

#[test]
fn the_shards_of_a_campaign_merge_into_the_whole() {
    let desk = Desk::new();
    for shard in 1..=3 {
        desk.tapn(&format!("diff --first 5 --cases 40 --out out --shard {shard}/3")).assert_says(0, "Passed");
    }
    desk.tapn("merge out").assert_says(0, "40 cases");
    assert_eq!(
        steady(&desk.campaign("out")),
        steady(&desk.tapn("diff --first 5 --cases 40 --json").answers()[0])
    );
    desk.tapn("diff --cases 2 --shard 1/3").assert_refused("3 shards need at least as many cases");
}

#[test]
fn the_findings_of_shards_are_kept() {
    let desk = Desk::new();
    desk.other("", "echo yes");
    for shard in 1..=2 {
        desk.tapn(&format!(
            "diff --cases 20 --no-shrink --against command=other.toml --out out --shard {shard}/2"
        ));
    }
    desk.tapn("merge out").assert_says(1, "Failed: faults in");
    let name = desk.campaign("out")["findings"][0]["name"].take();
    assert!(desk.path(name.as_str().unwrap()).join("model.xml").exists());
}

/// Runs a benchmark and a campaign as job arrays, with awkward names.
fn check_job_arrays(desk: &Desk, tapn: impl Fn(&str) -> Run) {
    desk.write(&format!("{AWKWARD}.toml"), LINK);
    tapn(&format!("bench --slurm '{AWKWARD}.toml' --shards 2 --out '{AWKWARD}'")).assert_says(0, "12 rows");
    assert_eq!(desk.cells(AWKWARD, &["size", "shard"])[3..5], ["2 1", "3 2"]);
    assert!(!desk.path("ran").exists());
    assert!(fs::read_to_string(desk.path(AWKWARD).join("slurm/shard-2.log")).unwrap().contains("4 rows"));

    let merged = tapn("diff --cases 30 --slurm --shards 3 --json");
    assert_eq!(steady(&merged.answers()[0]), steady(&desk.tapn("diff --cases 30 --json").answers()[0]));
    tapn("diff --cases 30 --slurm --shards 3 --sbatch=--array=1-2").assert_refused("missing shards of 3: 3");
    tapn("diff --slurm --sbatch=--no-such-option").assert_refused("sbatch: cannot submit the job");
}

#[test]
fn job_scripts_run_in_a_stand_in_for_sbatch() {
    let desk = Desk::new();
    let script = r#"last=$(sed -n 's/^#SBATCH --array=1-//p' job.sh)
case $1 in --array=1-2) last=2;; --no-such-option) exit 1;; esac
echo 7
for task in $(seq $last); do SLURM_ARRAY_TASK_ID=$task sh job.sh; done"#;
    desk.stand_in("sbatch", script);
    desk.stand_in("scontrol", "exit 1");
    check_job_arrays(&desk, |line| desk.with_stand_ins(line));
}

#[test]
fn a_refusal_names_the_limit_on_arrays_and_keeps_the_earlier_shards() {
    let desk = Desk::new();
    desk.tapn("diff --cases 10 --out out --shard 1/10").assert_says(0, "Passed");
    desk.stand_in("sbatch", "exit 1");
    let submit = |scontrol: &str| {
        desk.stand_in("scontrol", scontrol);
        desk.with_stand_ins("diff --cases 10 --out out --slurm --shards 10")
    };
    submit("echo 'MaxArraySize    = 10'").assert_refused(
        "--shards 10 passes this cluster's limit on job arrays (MaxArraySize=10); give at most 9",
    );
    submit("echo 'MaxArraySize = 1001'; echo 'SchedulerParameters = bf_continue,max_array_tasks=8'")
        .assert_refused("(max_array_tasks=8); give at most 8");
    submit("echo 'MaxArraySize = 0'").assert_refused("this cluster takes no job arrays");
    submit("exit 1").assert_refused("if sbatch calls the job array invalid, --shards 10 passes");
    submit("echo 'MaxArraySize = 11'").assert_refused("it gave no job id (exit status: 1)\n");
    desk.tapn("merge out").assert_refused("missing shards of 10: 2-10;");
}

#[test]
#[ignore = "needs the Slurm that .ci/slurm starts"]
fn job_arrays_run_under_real_slurm() {
    let desk = Desk::new();
    check_job_arrays(&desk, |line| desk.tapn(line));
    desk.tapn("diff --slurm --shards 20").assert_refused("(MaxArraySize=20); give at most 19");
}
