//! The `tapn` command, run as its users run it.

#[cfg(unix)]
mod bench;
mod bound;
#[cfg(unix)]
mod cluster;
mod colours;
mod continuous_engine;
mod convert;
#[cfg(unix)]
mod discrete_engine;
mod drawings;
mod encodings;
mod findings;
mod generate;
#[cfg(unix)]
mod limits;
mod liveness;
#[cfg(unix)]
mod manual;
mod many_models;
mod proofs;
mod replay;
mod report;
mod reproduce;
#[cfg(unix)]
mod requeue;
#[cfg(unix)]
mod slowness;
#[cfg(unix)]
mod stored;
mod sweeps;
mod translate;
mod verify;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// `go` must fire within (1,2), and `grow` then adds tokens without end.
const NET: &str = r#"<pnml>
<net id="N" active="true" type="P/T net">
<place id="A" name="A" initialMarking="1" invariant="&lt; 2"/>
<place id="B" name="B" initialMarking="0" invariant="&lt; inf"/>
<place id="Never" name="Never" initialMarking="0" invariant="&lt; inf"/>
<transition id="go" name="go"/>
<transition id="grow" name="grow"/>
<transition id="late" name="late"/>
<arc id="1" source="A" target="go" type="timed" inscription="(1,inf)"/>
<arc id="2" source="go" target="B" type="normal" inscription="1"/>
<arc id="3" source="B" target="grow" type="timed" inscription="[1,1]"/>
<arc id="4" source="grow" target="B" type="normal" inscription="1" weight="2"/>
<arc id="5" source="A" target="late" type="timed" inscription="[2,3]"/>
<arc id="6" source="late" target="Never" type="normal" inscription="1"/>
</net>
<query name="off" active="false" capacity="0" query="EF N.A = 1"/>
<query name="live" capacity="0" query="AG EF N.A = 1"/>
<query name="three" capacity="2" query="EF N.B = 3"/>
</pnml>"#;

/// A folder to run in, which holds [`NET`] as `net.tapn`.
struct Desk(TempDir);

/// A finished command.
#[derive(Debug)]
struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("net.tapn", NET);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is cut at blanks, except between single quotes.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tapn"));
        for (index, part) in line.split('\'').enumerate() {
            if index % 2 == 0 {
                command.args(part.split_whitespace())
            } else {
                command.arg(part)
            };
        }
        command.current_dir(self.0.path());
        command
    }

    fn tapn(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().unwrap(), out, err }
    }

    fn answers(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One field of every answer.
    fn field(&self, name: &str) -> Vec<Value> {
        self.answers().iter().map(|answer| answer[name].clone()).collect()
    }

    #[track_caller]
    fn assert_says(&self, code: i32, text: &str) {
        assert!(self.code == code && self.out.contains(text), "wanted {code} and `{text}`: {self:#?}");
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        let refused = self.code == 2 && self.out.is_empty();
        assert!(refused && self.err.contains(cause), "wanted `{cause}`: {self:#?}");
    }
}
