//! `--proof FILE`.

use std::path::Path;

use tapn_engine::net::Net;
use tapn_engine::query::Query;
use tapn_engine::{Options, Outcome, Proved, TokenBound, Verdict, prove};
use tapn_harness::answer::ProofFile;
use tapn_harness::files::{Diagnostic, Output};

use crate::console;
use crate::progress::ProgressLine;

/// Answers `query`, and writes a proof to `path` if there is no witness. `refuse` says what a failure is about.
pub(super) fn search(
    path: &Path,
    (net, query): (&Net, &Query),
    options: &Options,
    refuse: impl Fn(String) -> Diagnostic,
) -> Result<(Outcome, Option<ProofFile>), Diagnostic> {
    let mut output = Output::create(path)?;
    let proved = ProgressLine::around(options, |options| prove(net, query, options, output.file()));
    let Proved { outcome, written, .. } = proved.map_err(|error| refuse(error.to_string()))?;
    let Some(written) = written else {
        let cause = match outcome.verdict {
            Verdict::Inconclusive => "the search was not complete",
            verdict if (verdict == Verdict::Satisfied) == query.quantifier.is_existential() => {
                "there is a witness; --trace shows it"
            }
            verdict => {
                return Err(refuse(format!(
                    "it is {verdict}, but a limit came before its proof was written"
                )));
            }
        };
        console::note(format_args!("warning: {}: not written, as {cause}", path.display()));
        return Ok((outcome, None));
    };
    output.finish()?;
    let k = if let TokenBound::Fixed(k) = written { Some(k) } else { None };
    Ok((outcome, Some(ProofFile { path: path.display().to_string(), k })))
}
