//! Every run that a suite asks for, before any is made.

use std::collections::HashMap;
use std::fs;

use tapn_engine::format::{write_flat, write_query};

use super::machine;
use super::results::{FORMAT, Row, Stop};
use super::text::Text;
use crate::Case;
use crate::benchmark::suite::{Column, Instance, Suite};
use crate::cross_check::engines::external::Program;
use crate::shared::files::{Diagnostic, along_path, sha256};
use crate::shared::process::{Limits, Runner};
use crate::shared::shard::Shard;

/// The digits of a program's hash that tell one build from another.
const BUILD_DIGITS: usize = 12;

/// The runs of a suite with the programs at hand.
pub struct Plan {
    pub(super) runner: Runner,
    /// By benchmark, and within one from easy to hard.
    pub(super) rounds: Vec<Round>,
    pub(super) is_shard: bool,
}

/// One instance, on which the engines take turns.
pub(super) struct Round {
    /// `None` if it is left out. Its one cell then says why.
    pub(super) case: Option<Case>,
    pub(super) limits: Limits,
    pub(super) repeat_below: f64,
    pub(super) cells: Vec<Cell>,
}

/// One column on one instance.
pub(super) struct Cell {
    pub(super) column: Column,
    /// What its rows hold before they are measured.
    pub(super) blank: Row,
}

impl Plan {
    /// Asks each of `programs` for its version, which fails if one cannot be run. Each row records `command`.
    pub fn new(
        suite: &Suite,
        programs: &[Program],
        runner: Runner,
        command: &str,
    ) -> Result<Self, Diagnostic> {
        let mut versions = HashMap::new();
        for program in programs {
            versions.insert(&program.name, version(program, &runner)?);
        }
        let (mut rounds, machine) = (Vec::new(), machine::describe());
        for benchmark in &suite.benchmarks {
            let (nets, columns) = (&benchmark.nets, suite.columns(benchmark, programs)?);
            for Instance { size, case, expected } in &nets.instances {
                let of_instance = Row {
                    format: FORMAT,
                    family: one_line(&nets.name),
                    parameter: one_line(&nets.parameter),
                    description: one_line(&nets.description),
                    size: *size,
                    expected: *expected,
                    k: case.as_ref().ok().map(|case| case.k),
                    time_limit_seconds: Some(benchmark.time_limit.as_secs_f64()),
                    memory_limit_mb: Some(benchmark.memory_limit_mb),
                    model_sha256: case.as_ref().map_or(String::new(), |case| {
                        sha256(write_flat(&case.net) + &write_query(&case.net, &case.query))
                    }),
                    command: one_line(command),
                    machine: one_line(&machine),
                    ..Row::default()
                };
                let cell = |column: &Column| Cell {
                    column: column.clone(),
                    blank: Row {
                        engine: one_line(&column.program.name),
                        engine_version: one_line(&versions[&column.program.name]),
                        setting: one_line(&column.setting),
                        flags: one_line(&column.mode.flags.join(" ")),
                        // An engine that forgets tokens may stay within k where the net does not.
                        expected: expected
                            .filter(|it| it.is_conclusive() || !column.program.may_forget_tokens()),
                        ..of_instance.clone()
                    },
                };
                let cells = match case {
                    Ok(_) => columns.iter().filter(|column| column.runs_at(*size)).map(cell).collect(),
                    Err(cause) => Vec::from_iter(columns.first().map(|column| Cell {
                        column: column.clone(),
                        blank: Row {
                            stop: Stop::Unsupported,
                            detail: one_line(cause),
                            ..of_instance.clone()
                        },
                    })),
                };
                rounds.push(Round {
                    case: case.clone().ok(),
                    limits: Limits::new(benchmark.time_limit, benchmark.memory_limit_mb.into()),
                    repeat_below: benchmark.repeat_below,
                    cells,
                });
            }
        }
        rounds.retain(|round| !round.cells.is_empty());
        if rounds.is_empty() {
            return Err(Diagnostic::new(&suite.name, "nothing to run: give its engines with --against"));
        }
        Ok(Self { runner, rounds, is_shard: false })
    }

    /// A text that is the same on every machine that would make the same runs.
    pub(crate) fn identity(&self) -> String {
        let line = |Cell { column, blank }: &Cell| {
            format!("{} {} {:?}\n", blank.label(), column.repetitions, conditions(blank))
        };
        self.cells().map(line).collect()
    }

    /// Keeps every N-th instance. All engines meet an instance on one machine, and each shard gets
    /// hard ones and easy ones.
    pub(crate) fn restrict(&mut self, shard: Shard) {
        self.is_shard = true;
        let rounds = std::mem::take(&mut self.rounds).into_iter();
        self.rounds = rounds.skip(shard.index() as usize - 1).step_by(shard.count() as usize).collect();
        for cell in self.rounds.iter_mut().flat_map(|round| &mut round.cells) {
            (cell.blank.shard, cell.blank.shards) = (Some(shard.index()), Some(shard.count()));
        }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rounds.iter().flat_map(|round| &round.cells)
    }
}

/// What two runs of one cell must have in common to be repetitions, each with its name.
pub(super) fn conditions(row: &Row) -> [(&'static str, String); 7] {
    fn text(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    [
        ("model and query", row.model_sha256.clone()),
        ("k", text(row.k)),
        ("expected verdict", text(row.expected)),
        ("engine", row.engine_version.to_string()),
        ("flags", row.flags.to_string()),
        ("time limit", text(row.time_limit_seconds)),
        ("memory limit", text(row.memory_limit_mb)),
    ]
}

/// With each row on one line, a row that was cut short is easy to tell.
pub(super) fn one_line(text: &str) -> Text {
    text.replace(char::is_control, " ").trim().into()
}

/// What the program calls itself, and the hash of its file: most builds of one version say the same.
fn version(program: &Program, runner: &Runner) -> Result<String, Diagnostic> {
    let (said, path) = (program.version(runner)?, program.path());
    let file = if path.components().count() == 1 { along_path(path) } else { Some(path.to_owned()) };
    Ok(match file.and_then(|file| fs::read(file).ok()) {
        Some(bytes) => format!("{said} (build {})", &sha256(bytes)[..BUILD_DIGITS]),
        None => said,
    })
}
