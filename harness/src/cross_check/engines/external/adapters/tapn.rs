//! Another build of `tapn`, through the JSON that every release prints.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use tapn_engine::Verdict;

use super::{Adapter, write_both};
use crate::Case;
use crate::cross_check::engines::external::{Mode, PrintedTrace, Question, Reading};
use crate::cross_check::engines::{Abilities, Failure};
use crate::cross_check::generate::Features;
use crate::shared::answer::{self, Answer, Limit};
use crate::shared::files::Diagnostic;
use crate::shared::process::Run;

pub(in crate::cross_check::engines::external) struct Tapn;

impl Adapter for Tapn {
    fn modes(&self) -> Vec<Mode> {
        let mode = |(flags, inclusion)| {
            Mode::of(
                flags,
                Abilities { features: Features::ALL, inclusion, traces: true, ..Abilities::default() },
            )
        };
        [("", true), ("--inclusion off", false), ("--abstraction max", true)].map(mode).into()
    }

    fn write(&self, _: &Mode, case: &Case, folder: &Path) -> Result<(PathBuf, PathBuf), Diagnostic> {
        let (model, query) = case.texts();
        write_both(folder, &model, "query.q", &query)
    }

    /// An earlier release knows no colours.
    fn declines(&self, case: &Case, run: &Run) -> bool {
        case.file.is_some() && run.stderr.contains("coloured nets are not supported")
    }

    fn arguments(&self, mode: &Mode, question: &Question) -> Vec<OsString> {
        let Question { model, query, k, trace, memory_mb, .. } = question;
        let mut arguments = vec!["verify".into(), model.into(), query.into()];
        arguments.extend(["--json", "-k", &k.to_string()].map(OsString::from));
        arguments.extend(trace.then(|| "--trace".into()));
        let limit = memory_mb.filter(|_| !mode.flags.iter().any(|flag| flag.starts_with("--max-memory")));
        arguments.extend(limit.map(|mb| format!("--max-memory={mb}").into()));
        arguments.extend(mode.flags.iter().map(OsString::from));
        arguments
    }

    fn answers_with(&self, code: i32) -> bool {
        matches!(code, 0 | 3)
    }

    fn read(&self, _: &Mode, case: &Case, run: &Run) -> Result<Reading, Failure> {
        let Answer { verdict, reason, limit, proof, search, trace, .. } =
            serde_json::from_str(&run.stdout)
                .map_err(|error| Failure::Unreadable(format!("its output is not an answer: {error}")))?;
        let verdict = match verdict {
            answer::Verdict::Satisfied => Some(Verdict::Satisfied),
            answer::Verdict::NotSatisfied => Some(Verdict::NotSatisfied),
            answer::Verdict::Inconclusive => (limit == Some(Limit::K)).then_some(Verdict::Inconclusive),
            // An earlier release knows only reachability.
            answer::Verdict::Unsupported if !Features::REACHABILITY.includes(Features::of(case)) => {
                return Ok(Reading::default());
            }
            answer::Verdict::Unsupported => {
                return Err(Failure::Refusal(format!("unsupported: {}", reason.unwrap_or_default())));
            }
        };
        let search = search.ok_or_else(|| Failure::Unreadable("its answer lacks the counters".to_owned()))?;
        Ok(Reading {
            verdict,
            bound_exceeded: search.bound_exceeded,
            max_tokens: Some(search.max_tokens),
            discovered: Some(search.discovered),
            explored: Some(search.explored),
            stored: Some(search.stored),
            out_of_memory: limit == Some(Limit::Memory),
            is_broken_off: false,
            silent_on_bound: false,
            in_integer_time: false,
            proved: proof.is_some(),
            trace: trace.map(PrintedTrace::Exact),
        })
    }
}
