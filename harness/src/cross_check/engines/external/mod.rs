//! Other programs as engines. An adapter for each kind knows its files, command line and output.

mod adapters;
mod engine;
mod tapaal_trace;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use tapn_engine::Verdict;

use super::{Abilities, Engine, Failure};
use crate::Case;
use crate::cross_check::generate::{Feature, Features};
use crate::shared::answer::NamedStep;
use crate::shared::files::Diagnostic;
use crate::shared::process::{Limits, Run, Runner, Stop};
use adapters::{Adapter, KINDS};

/// The time and the megabytes for printing a version.
const VERSION_LIMITS: (Duration, u64) = (Duration::from_secs(30), 4096);

/// Another verifier. It parses from `KIND=PROGRAM`, or `command=FILE` for a description in TOML.
#[derive(Clone)]
pub struct Program {
    /// Its name in summaries and results.
    pub name: String,
    path: PathBuf,
    adapter: Arc<dyn Adapter>,
}

/// One way to run a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mode {
    /// Its name. That of a built-in kind is its flags, or `default`.
    pub name: String,
    /// The arguments that select it.
    pub flags: Vec<String>,
    /// What the program can be asked in it.
    pub abilities: Abilities,
}

/// A case as files that a program reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The model's file.
    pub model: PathBuf,
    /// The query's file.
    pub query: PathBuf,
    /// The bound on tokens.
    pub k: u32,
    /// Whether to ask for a trace. Off at first.
    pub trace: bool,
    /// Whether it may forget tokens that nothing can use, though it may then miss that k is passed.
    /// Off at first.
    pub may_forget_tokens: bool,
    /// The memory limit in megabytes, for a program that would otherwise choose its own.
    pub memory_mb: Option<u32>,
}

/// What a program printed, in our terms.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// `None` if it gave up, or if its answer does not settle the query in dense time.
    pub verdict: Option<Verdict>,
    /// Whether it cut a firing that would pass k.
    pub bound_exceeded: bool,
    /// The most tokens in a marking within k.
    pub max_tokens: Option<u32>,
    /// Markings computed.
    pub discovered: Option<u64>,
    /// Markings whose successors were computed.
    pub explored: Option<u64>,
    /// Markings in its store at the end.
    pub stored: Option<u64>,
    /// Whether it gave up at its own limit on memory.
    pub out_of_memory: bool,
    /// Whether it ended at the first cut, and so has not searched all within k.
    pub(crate) is_broken_off: bool,
    silent_on_bound: bool,
    in_integer_time: bool,
    proved: bool,
    trace: Option<PrintedTrace>,
}

/// A trace over the names of the flat model.
#[derive(Clone, Debug)]
enum PrintedTrace {
    Exact(Vec<NamedStep>),
    /// Numbers are rounded, and an age may stand for any greater one.
    Tapaal(Vec<NamedStep>),
}

impl FromStr for Program {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let (kind, path) = text.split_once('=').unwrap_or((text, ""));
        match KINDS.iter().find(|(name, _)| *name == kind) {
            Some((_, open)) if !path.is_empty() => open(Path::new(path)),
            _ => {
                let kinds = Vec::from_iter(KINDS.iter().map(|(name, _)| *name)).join(", ");
                Err(Diagnostic::new(text, format_args!("give KIND=PATH, where KIND is one of {kinds}")))
            }
        }
    }
}

impl Program {
    fn new(name: &str, path: &Path, adapter: impl Adapter + 'static) -> Self {
        Self { name: name.to_owned(), path: path.to_owned(), adapter: Arc::new(adapter) }
    }

    /// The `tapn` binary at `path`.
    pub fn tapn(path: &Path) -> Self {
        Self::new("tapn", path, adapters::Tapn)
    }

    /// The executable.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its modes, with its default first.
    pub fn modes(&self) -> Vec<Mode> {
        self.adapter.modes()
    }

    /// The features that at least one of its modes supports.
    pub fn features(&self) -> Features {
        self.modes().iter().flat_map(|mode| mode.abilities.features.iter()).collect()
    }

    pub(crate) fn may_forget_tokens(&self) -> bool {
        self.modes().iter().any(|mode| mode.abilities.lapses)
    }

    /// Whether `mode` may be asked about `case`.
    pub fn supports(&self, mode: &Mode, case: &Case) -> bool {
        mode.abilities.features.includes(Features::of(case)) && self.adapter.supports(mode, case)
    }

    /// As [`supports`](Self::supports), but whatever the size of the constants and the marking. A
    /// campaign spares a program those that make it slow, and a benchmark is there to show the price.
    pub fn supports_at_any_scale(&self, mode: &Mode, case: &Case) -> bool {
        let needed = Features::of(case).without(Feature::LargeConstants).without(Feature::ManyTokens);
        mode.abilities.features.includes(needed) && self.adapter.supports(mode, case)
    }

    /// The first line that it prints when asked for its version. An error means that it cannot be run.
    pub fn version(&self, runner: &Runner) -> Result<String, Diagnostic> {
        let limits = Limits::new(VERSION_LIMITS.0, VERSION_LIMITS.1);
        let run = runner
            .run(&self.path, &self.adapter.version_arguments(), limits)
            .map_err(|error| Diagnostic::io(&self.path, "run it", &error))?;
        let line = run.stdout.lines().next().filter(|_| run.stop == Stop::Finished && run.status.success());
        Ok(line.unwrap_or("unknown version").trim().to_owned())
    }

    /// Writes `case` into `folder`, in the formats that the program reads in `mode`.
    pub fn pose(&self, mode: &Mode, case: &Case, folder: &Path) -> Result<Question, Diagnostic> {
        let (model, query) = self.adapter.write(mode, case, folder)?;
        Ok(Question { model, query, k: case.k, trace: false, may_forget_tokens: false, memory_mb: None })
    }

    /// The arguments that put `question` to it in `mode`.
    pub fn arguments(&self, mode: &Mode, question: &Question) -> Vec<OsString> {
        self.adapter.arguments(mode, question)
    }

    /// What it said about `case` in a run that no limit ended.
    pub fn read(&self, mode: &Mode, case: &Case, run: &Run) -> Result<Reading, Failure> {
        match run.status.code() {
            _ if self.adapter.declines(case, run) => Ok(Reading::default()),
            None => Err(Failure::Crash(format!("it died ({}){}", run.status, last_words(run)))),
            Some(code) if !self.adapter.answers_with(code) => {
                Err(Failure::Refusal(format!("it exited with code {code}{}", last_words(run))))
            }
            Some(_) => self.adapter.read(mode, case, run),
        }
    }

    /// One engine for each mode.
    pub fn engines(&self, runner: &Runner, limits: Limits) -> Vec<Box<dyn Engine>> {
        let engine = |mode| Box::new(engine::External::new(self.clone(), mode, runner.clone(), limits)) as _;
        self.modes().into_iter().map(engine).collect()
    }
}

/// The last line of a run's errors, or else of its output, to end a message with.
fn last_words(run: &Run) -> String {
    // A program that died did not choose its last line of output.
    let output = if run.status.code().is_some() { run.stdout.as_str() } else { "" };
    let lines = output.lines().chain(run.stderr.lines());
    let last = lines.map(str::trim).rfind(|line| !line.is_empty() && !line.starts_with('<'));
    let printable = |line: &str| String::from_iter(line.chars().filter(|c| !c.is_control()).take(200));
    last.map(|line| format!(" after `{}`", printable(line))).unwrap_or_default()
}
