//! Slurm stops a task and starts it again. The engine `other` brings that about, and logs its calls.

use std::fs;

use serde_json::Value;

use crate::bench::BENCH;
use crate::cluster::steady;
use crate::{Desk, Run};

const SUITE: &str = "version = 1\nrepetitions = 1\nengines = [{ engine = 'other' }]\n\
                     [[benchmark]]\nfamily = 'lossy-link'\nsizes = { from = 2, to = 5 }\n";
const BENCHMARK: &str = "bench suite.toml --against command=other.toml --out out";
const CAMPAIGN: &str = "diff --cases 40 --no-shrink --against command=other.toml --timeout 100 --json";
const SHARD: &str = "out/shard-1-of-1";

/// Starts the one task three times: the last start finds it finished.
const SBATCH: &str = "echo 7; export SLURM_ARRAY_TASK_ID=1; sh job.sh
for count in 1 2; do SLURM_RESTART_COUNT=$count sh job.sh; done";

impl Desk {
    /// `other` says yes. The first time that `condition` holds in a job, it runs `stop` instead.
    fn other_that_stops(&self, condition: &str, stop: &str) {
        let script = format!(
            "echo >>\"{0}/calls$SLURM_RESTART_COUNT\"; cd '{0}'\n\
             if [ -n \"$SLURM_ARRAY_TASK_ID\" ] && {condition} && mkdir stopped 2>/dev/null; then {stop}; fi\necho yes",
            self.path("").display()
        );
        self.other("", &script);
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// How often `other` was called in each start of the task. The counts begin anew.
    fn take_calls(&self) -> [usize; 3] {
        ["calls", "calls1", "calls2"].map(|name| {
            let calls = fs::read(self.path(name)).map_or(0, |lines| lines.len());
            self.write(name, "");
            calls
        })
    }
}

fn check_benchmark(desk: &Desk, stop: &str, tapn: &dyn Fn(&str) -> Run) {
    desk.write("suite.toml", SUITE);
    desk.other_that_stops("[ $(wc -l <calls) = 3 ]", stop);
    desk.tapn(&format!("{BENCHMARK} --shard 1/1")).assert_says(0, "4 rows");
    let earlier = desk.text(&format!("{SHARD}/results.csv"));
    assert_eq!(desk.take_calls(), [4, 0, 0]);

    tapn(&format!("{BENCHMARK} --fresh --slurm --shards 1")).assert_says(0, "4 rows");
    assert_eq!(desk.take_calls(), [3, 2, 0]);
    assert_eq!(
        desk.cells("out", &["size", "stop"]),
        ["2 finished", "3 finished", "4 finished", "5 finished"]
    );
    assert_eq!(desk.text(&format!("{SHARD}/results.csv.old")), earlier);
    let log = desk.text("out/slurm/shard-1.log");
    assert!(log.contains("Kept the earlier file") && log.contains("Resuming from the 2 rows"), "{log}");

    tapn(&format!("{BENCHMARK} --fresh --slurm --shards 1")).assert_says(0, "4 rows");
    assert_eq!(desk.take_calls(), [4, 0, 0], "a new submission is fresh again");
}

fn check_campaign(desk: &Desk, stop: &str, tapn: &dyn Fn(&str) -> Run) {
    let stop = format!("until grep -qs shrunk {SHARD}/checkpoint.json; do sleep 0.1; done; {stop}");
    desk.other_that_stops(&format!("[ -d \"$(ls -d {SHARD}/seed-* 2>/dev/null | head -n 1)\" ]"), &stop);
    let whole = desk.tapn(&format!("{CAMPAIGN} --out whole")).answers().remove(0);
    let [all, ..] = desk.take_calls();

    tapn(&format!("{CAMPAIGN} --out out --slurm --shards 1")).assert_says(1, "findings");
    let [_, second, third] = desk.take_calls();
    assert!(0 < second && second < all && third == 0, "{second} and {third} of {all}");
    let resumed = desk.campaign(SHARD);
    assert_eq!(steady(&resumed), steady(&whole));
    let found = |summary: &Value| [summary["engines"].clone(), summary["findings"].clone()];
    assert_eq!(found(&resumed), found(&whole));
    assert!(!desk.path(SHARD).join("checkpoint.json").exists());
}

/// Slurm asks a task to end, and kills one that does not. A node that fails does not even ask.
fn for_each_signal(check: impl Fn(&Desk, &str)) {
    for signal in ["TERM", "KILL"] {
        let desk = Desk::new();
        desk.stand_in("sbatch", SBATCH);
        check(&desk, &format!("kill -{signal} {BENCH}; sleep 1"));
    }
}

#[test]
fn a_requeued_benchmark_keeps_its_rows_and_those_it_set_aside() {
    for_each_signal(|desk, stop| check_benchmark(desk, stop, &|line| desk.with_stand_ins(line)));
}

#[test]
fn a_requeued_campaign_goes_on_to_the_summary_of_an_unbroken_one() {
    for_each_signal(|desk, stop| check_campaign(desk, stop, &|line| desk.with_stand_ins(line)));
}

#[test]
#[cfg(target_os = "linux")]
fn an_engine_that_is_signalled_before_its_task_has_not_failed() {
    let stop = format!("setsid sh -c \"kill -TERM $$; sleep 0.1; kill -TERM {BENCH}\"");
    for check in [check_benchmark, check_campaign] {
        let desk = Desk::new();
        desk.stand_in("sbatch", SBATCH);
        check(&desk, &stop, &|line| desk.with_stand_ins(line));
    }
}

#[test]
fn a_shard_in_the_users_own_job_resumes_only_what_that_job_began() {
    let desk = Desk::new();
    desk.write("suite.toml", SUITE);
    desk.other_that_stops("false", ":");
    let start = |job: &str, restarts: &str, flags: &str| {
        let mut command = desk.command(&format!("{BENCHMARK} --fresh --shard 1/1 {flags}"));
        let run = Run::of(command.env("SLURM_JOB_ID", job).env("SLURM_RESTART_COUNT", restarts));
        (run, desk.take_calls())
    };
    assert_eq!(start("7", "", "").1, [4, 0, 0]);
    assert_eq!(start("7", "", "").1, [4, 0, 0], "the job repeats the command");
    assert_eq!(start("7", "1", "").1, [0, 0, 0]);
    start("7", "2", "--timeout 9").0.assert_refused("cannot resume: this job began with other");
    assert_eq!(start("8", "1", "").1, [0, 4, 0], "it was requeued before it came to this command");
}

#[test]
#[ignore = "needs the Slurm that .ci/slurm starts"]
fn tasks_resume_under_real_slurm() {
    let stop = "scontrol requeue ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; sleep 50";
    let (one, other) = (Desk::new(), Desk::new());
    std::thread::scope(|scope| {
        scope.spawn(|| check_benchmark(&one, stop, &|line| one.tapn(line)));
        check_campaign(&other, stop, &|line| other.tapn(line));
    });
}
