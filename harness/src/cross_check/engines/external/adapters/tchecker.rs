//! TChecker's `tck-reach`, on a translation to timed automata.
//!
//! One search looks for a witness and for a cut firing at once, and ends at whichever it meets first.
//! TChecker does not say which of two labels it reached, unless it prints a run, and for that it covers
//! fewer states. So the witness is the label, and a cut is an assertion: an index out of bounds.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::{Adapter, holds, translated};
use crate::Case;
use crate::cross_check::engines::Failure;
use crate::cross_check::engines::external::{Mode, Question, Reading, last_words};
use crate::judges::automata::{CUT, WITNESS};
use crate::shared::files::{self, Diagnostic};
use crate::shared::process::Run;

/// The index that a cut uses. No counter comes near it.
const TRAP: u32 = 9999;

pub(super) struct TChecker;

impl Adapter for TChecker {
    fn modes(&self) -> Vec<Mode> {
        translated::modes(true)
    }

    fn supports(&self, mode: &Mode, case: &Case) -> bool {
        translated::network(mode, case).is_ok()
    }

    /// It has no option for its version. This shows that it runs.
    fn version_arguments(&self) -> Vec<OsString> {
        vec!["-h".into()]
    }

    fn write(&self, mode: &Mode, case: &Case, folder: &Path) -> Result<(PathBuf, PathBuf), Diagnostic> {
        let model = folder.join("model.tck");
        let trap =
            format!("int:2:0:1:0:trap\nedge:Control:{CUT}:{CUT}:tau{{do:trap[trap[0] + {TRAP}] = 0}}\n");
        files::write(&model, translated::network(mode, case)?.to_tchecker() + &trap)?;
        Ok((model.clone(), model))
    }

    fn arguments(&self, mode: &Mode, question: &Question) -> Vec<OsString> {
        let ours = ["-a", "aLU-covreach", "-s", "bfs", "-l", WITNESS];
        let flags = ours.into_iter().chain(mode.flags.iter().map(String::as_str));
        flags.map(OsString::from).chain([question.model.clone().into()]).collect()
    }

    fn answers_with(&self, code: i32) -> bool {
        matches!(code, 0 | 1)
    }

    fn read(&self, _: &Mode, case: &Case, run: &Run) -> Result<Reading, Failure> {
        if !run.status.success() {
            if run.stderr.contains(&format!("out-of-bounds value: {TRAP} ")) {
                return Ok(Reading { is_broken_off: true, ..translated::reading(case, false, true) });
            }
            return Err(Failure::Refusal(format!("it reported an error{}", last_words(run))));
        }
        let said = |text| run.stdout.contains(text);
        let witness = holds(said("REACHABLE true"), said("REACHABLE false"), run)?;
        let counter = |key| run.stdout.lines().find_map(|line| line.strip_prefix(key))?.trim().parse().ok();
        Ok(Reading {
            discovered: counter("VISITED_TRANSITIONS"),
            explored: counter("VISITED_STATES"),
            stored: counter("STORED_STATES"),
            ..translated::reading(case, witness, false)
        })
    }
}
