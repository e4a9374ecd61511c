//! The process runner, on small shell commands.

use std::ffi::OsString;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::time::Duration;

use tapn_harness::process::{Limits, Run, Runner, Stop};

const MEGABYTE: u64 = 1 << 20;
/// A shell command that holds at least 64 MB.
const HOG: &str = r#"x=0123456789abcdef; for i in $(seq 22); do x="$x$x"; done"#;

fn runner() -> Runner {
    Runner::new(env!("CARGO_BIN_EXE_tapn"))
}

fn roomy() -> Limits {
    Limits::new(Duration::from_secs(120), 2048)
}

fn shell(script: &str, limits: Limits) -> Run {
    runner().run(Path::new("sh"), &["-c".into(), script.into()], limits).unwrap()
}

#[test]
fn a_run_gives_its_streams_and_its_code() {
    let run = shell(r"cat; printf 'a\377'; printf b >&2; exit 7", roomy());
    assert_eq!((run.stop, run.status.code()), (Stop::Finished, Some(7)));
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("a\u{fffd}", "b"));
    assert_eq!(shell("kill -SEGV $$", roomy()).status.signal(), Some(11));
}

#[test]
fn arguments_arrive_as_they_are() {
    let arguments = ["[%s]", "a b", "", "$HOME", "--help"].map(OsString::from);
    assert_eq!(
        runner().run(Path::new("printf"), &arguments, roomy()).unwrap().stdout,
        "[a b][][$HOME][--help]"
    );
}

#[test]
fn a_program_that_cannot_start_is_an_error() {
    let error = runner().run(Path::new("./no-such-program"), &[], roomy()).unwrap_err();
    assert!(error.to_string().contains("No such file"), "{error}");
}

#[test]
fn sleeping_takes_wall_time_and_working_takes_cpu_time() {
    let asleep = shell("sleep 0.3", roomy()).usage;
    assert!(asleep.wall >= Duration::from_millis(300) && asleep.cpu < asleep.wall / 2, "{asleep:?}");
    assert!(shell(HOG, roomy()).usage.cpu > asleep.cpu);
}

#[test]
fn endless_output_is_cut_and_ends_the_run() {
    let mut limits = roomy();
    limits.output = 100_000;
    let run = shell("yes", limits);
    assert_eq!((run.stop, run.stdout.len()), (Stop::Output, 100_000));
    let run = shell("yes | head -c 100000; yes | head -c 100000 >&2", limits);
    assert_eq!((run.stop, run.stdout.len(), run.stderr.len()), (Stop::Finished, 100_000, 100_000));
}

#[test]
fn peak_memory_is_that_of_the_child_alone() {
    let ballast = std::hint::black_box(vec![1u8; 200 * MEGABYTE as usize]);
    assert!(shell(":", roomy()).usage.peak_memory < 20 * MEGABYTE);
    assert!(shell(HOG, roomy()).usage.peak_memory >= 64 * MEGABYTE);
    drop(ballast);
}

#[cfg(target_os = "linux")]
mod groups {
    use std::io::Read;
    use std::process::{Command, Stdio};
    use std::{fs, thread};

    use super::*;

    /// Waits for the process to end; a zombie has.
    #[track_caller]
    fn assert_ends(pid: &str) {
        let stat = format!("/proc/{}/stat", pid.trim().parse::<u32>().unwrap());
        let has_ended = |_| {
            thread::sleep(Duration::from_millis(10));
            fs::read_to_string(&stat).ok().is_none_or(|stat| stat.contains(") Z"))
        };
        assert!((0..3000).any(has_ended), "{pid} lives on");
    }

    #[test]
    fn the_time_limit_ends_the_whole_group() {
        let run = shell("sleep 100 & echo $!; wait", Limits::new(Duration::from_secs(1), 2048));
        assert_eq!(run.stop, Stop::Time);
        assert_ends(&run.stdout);
    }

    #[test]
    fn the_memory_limit_counts_and_ends_the_whole_group() {
        let script = format!("({HOG}; sleep 100; :) & echo $!; wait");
        let run = shell(&script, Limits::new(Duration::from_secs(90), 32));
        assert_eq!(run.stop, Stop::Memory);
        assert_ends(&run.stdout);
    }

    #[test]
    fn what_a_program_leaves_behind_is_ended() {
        let run = shell("sleep 100 & echo $!", roomy());
        assert_eq!(run.stop, Stop::Finished);
        assert_ends(&run.stdout);
    }

    #[test]
    fn interrupting_or_killing_tapn_ends_the_group() {
        for signal in ["-INT", "-KILL"] {
            let folder = tempfile::tempdir().unwrap();
            let description = r#"version = 1
                name = "sleeper"
                program = "sh"
                arguments = ["-c", "sleep 100 & echo $! > pipe; wait", "{model}", "{query}", "{k}"]
                output = { satisfied = "yes", not-satisfied = "no" }"#;
            fs::write(folder.path().join("sleeper.toml"), description).unwrap();
            assert!(Command::new("mkfifo").arg("pipe").current_dir(&folder).status().unwrap().success());
            let mut tapn = Command::new(env!("CARGO_BIN_EXE_tapn"))
                .args(["diff", "--against", "command=sleeper.toml", "--timeout", "200"])
                .env("RAYON_NUM_THREADS", "1")
                .env("TMPDIR", folder.path())
                .current_dir(&folder)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap();
            let mut pid = String::new();
            fs::File::open(folder.path().join("pipe")).unwrap().read_to_string(&mut pid).unwrap();
            assert!(
                Command::new("sh")
                    .args(["-c", &format!("kill {signal} {}", tapn.id())])
                    .status()
                    .unwrap()
                    .success()
            );
            assert_ends(&pid);
            tapn.wait().unwrap();
        }
    }
}
