//! What differs between kinds of program. A new kind is an [`Adapter`] and a line in [`KINDS`].

mod described;
mod tapaal;
mod tapn;
mod tchecker;
mod translated;
mod uppaal;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use tapn_engine::Verdict;
use tapn_engine::format::{write_flat, write_query};
use tapn_engine::net::Transition;

use super::{Mode, Program, Question, Reading, last_words};
use crate::Case;
use crate::cross_check::engines::{Abilities, Failure};
use crate::shared::files::{self, Diagnostic};
use crate::shared::process::Run;
use tapaal::Tapaal;
pub(super) use tapn::Tapn;

type Open = fn(&Path) -> Result<Program, Diagnostic>;

/// Each kind's name, and how to make a program of the path that is given with it.
pub(super) const KINDS: &[(&str, Open)] = &[
    ("verifytapn", |path| Ok(Program::new("verifytapn", path, Tapaal::Continuous))),
    ("verifydtapn", |path| Ok(Program::new("verifydtapn", path, Tapaal::Discrete))),
    ("tchecker", |path| Ok(Program::new("tchecker", path, tchecker::TChecker))),
    ("uppaal", |path| Ok(Program::new("uppaal", path, uppaal::Uppaal))),
    ("tapn", |path| Ok(Program::tapn(path))),
    ("command", described::open),
];

pub(super) trait Adapter: Send + Sync {
    /// Never empty. The program's default is first.
    fn modes(&self) -> Vec<Mode>;

    /// What features alone cannot say about the cases that it takes.
    fn supports(&self, _mode: &Mode, case: &Case) -> bool {
        // Other readers drop a transition without arcs, which may stop time or rule out deadlocks.
        let deadlock = case.query.predicate.mentions_deadlock() || case.query.quantifier.is_liveness();
        !case.net.transitions().iter().any(|step| moves_nothing(step) && (deadlock || step.urgent))
    }

    fn version_arguments(&self) -> Vec<OsString> {
        vec!["--version".into()]
    }

    /// Writes the model and the query into `folder`, and returns their paths.
    fn write(&self, _mode: &Mode, case: &Case, folder: &Path) -> Result<(PathBuf, PathBuf), Diagnostic> {
        let query = case
            .designed
            .as_ref()
            .map_or_else(|| write_query(&case.net, &case.query), |designed| designed.text());
        write_flat_with(case, folder, "query.q", &query)
    }

    fn arguments(&self, mode: &Mode, question: &Question) -> Vec<OsString>;

    /// Whether an answer may come with this exit code.
    fn answers_with(&self, code: i32) -> bool {
        code == 0
    }

    /// Whether it has refused `case` for a limit of its own, which features do not tell.
    fn declines(&self, _case: &Case, _run: &Run) -> bool {
        false
    }

    /// Reads a run whose exit code goes with an answer.
    fn read(&self, mode: &Mode, case: &Case, run: &Run) -> Result<Reading, Failure>;
}

impl Mode {
    /// The mode that `flags`, cut at blanks, select and name.
    fn of(flags: &str, abilities: Abilities) -> Self {
        let name = if flags.is_empty() { "default" } else { flags }.to_owned();
        Self { name, flags: flags.split_whitespace().map(str::to_owned).collect(), abilities }
    }
}

fn write_flat_with(
    case: &Case,
    folder: &Path,
    name: &str,
    query: &str,
) -> Result<(PathBuf, PathBuf), Diagnostic> {
    // Only a design is written as the editor exports a net. Other coloured nets go unfolded.
    let model = case.file.as_ref().filter(|_| case.designed.is_some());
    write_both(folder, &model.map_or_else(|| write_flat(&case.net), ToString::to_string), name, query)
}

fn write_both(folder: &Path, model: &str, name: &str, query: &str) -> Result<(PathBuf, PathBuf), Diagnostic> {
    let paths = (folder.join("model.xml"), folder.join(name));
    files::write(&paths.0, model)?;
    files::write(&paths.1, query)?;
    Ok(paths)
}

fn moves_nothing(transition: &Transition) -> bool {
    transition.inputs.is_empty() && transition.outputs.is_empty()
}

/// Whether to say that the query `holds`, or that it does not, is to claim a witness.
fn claims_witness(case: &Case, holds: bool) -> bool {
    holds == case.query.quantifier.is_existential()
}

/// Our verdict for a program that says yes or no even when it has cut a firing.
fn verdict(case: &Case, holds: bool, bound_exceeded: bool) -> Verdict {
    match holds {
        _ if bound_exceeded && !claims_witness(case, holds) => Verdict::Inconclusive,
        true => Verdict::Satisfied,
        false => Verdict::NotSatisfied,
    }
}

/// Whether the query holds, given which of the two verdicts `run` printed.
fn holds(yes: bool, no: bool, run: &Run) -> Result<bool, Failure> {
    match (yes, no) {
        (true, true) => Err(Failure::Unreadable("it gave both verdicts".to_owned())),
        (false, false) => Err(Failure::Unreadable(format!("it ended without a verdict{}", last_words(run)))),
        _ => Ok(yes),
    }
}
