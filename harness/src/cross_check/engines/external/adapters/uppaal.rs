//! UPPAAL's `verifyta`, on a translation to timed automata. It has been run on stand-ins only.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::{Adapter, translated};
use crate::Case;
use crate::cross_check::engines::Failure;
use crate::cross_check::engines::external::{Mode, Question, Reading, last_words};
use crate::judges::automata::Network;
use crate::shared::files::{self, Diagnostic};
use crate::shared::process::Run;

pub(super) struct Uppaal;

impl Adapter for Uppaal {
    fn modes(&self) -> Vec<Mode> {
        translated::modes(false)
    }

    fn supports(&self, mode: &Mode, case: &Case) -> bool {
        translated::network(mode, case).is_ok()
    }

    fn write(&self, mode: &Mode, case: &Case, folder: &Path) -> Result<(PathBuf, PathBuf), Diagnostic> {
        let (model, queries) = (folder.join("model.xml"), folder.join("query.q"));
        files::write(&model, translated::network(mode, case)?.to_uppaal())?;
        files::write(&queries, Network::uppaal_queries().join("\n") + "\n")?;
        Ok((model, queries))
    }

    /// Quiet, with counters. A trace is never asked for, as it would turn symmetry reduction off.
    fn arguments(&self, mode: &Mode, Question { model, query, .. }: &Question) -> Vec<OsString> {
        let flags = ["-s", "-q", "-u"].into_iter().chain(mode.flags.iter().map(String::as_str));
        flags.map(OsString::from).chain([model.into(), query.into()]).collect()
    }

    fn read(&self, _: &Mode, case: &Case, run: &Run) -> Result<Reading, Failure> {
        let after = |label| run.stdout.lines().filter_map(move |line| Some(line.split_once(label)?.1.trim()));
        let answers = after("-- Formula ").map(|answer| match answer {
            "is satisfied." => Some(true),
            "is NOT satisfied." => Some(false),
            _ => None,
        });
        let [Some(witness), Some(cut)] = Vec::from_iter(answers)[..] else {
            return Err(Failure::Unreadable(format!("it did not decide both queries{}", last_words(run))));
        };
        let counter = |label| after(label).next()?.split_whitespace().next()?.parse().ok();
        Ok(Reading {
            explored: counter("States explored :"),
            stored: counter("States stored :"),
            ..translated::reading(case, witness, cut)
        })
    }
}
