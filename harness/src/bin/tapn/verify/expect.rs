//! `--expect`, and the exit code that the answers add up to.

use std::path::Path;

use tapn_harness::answer::Verdict;

use super::Reply;
use crate::console;
use crate::exit::Status;
use crate::values::one_of;

#[derive(clap::Args)]
pub(super) struct Expectation {
    /// Exit with 1 on any other verdict; one for all queries of a model, or one for each
    #[arg(long, value_name = "VERDICT,..", value_delimiter = ',', value_parser = one_of([
        ("satisfied", Verdict::Satisfied),
        ("not-satisfied", Verdict::NotSatisfied),
        ("inconclusive", Verdict::Inconclusive),
        ("unsupported", Verdict::Unsupported),
    ]))]
    expect: Vec<Verdict>,
}

impl Expectation {
    /// What is expected of each of so many queries.
    pub(super) fn of(&self, queries: usize) -> Result<Vec<Option<Verdict>>, String> {
        match self.expect.len() {
            0 | 1 => Ok(vec![self.expect.first().copied(); queries]),
            listed if listed == queries => Ok(self.expect.iter().copied().map(Some).collect()),
            listed => Err(format!("--expect lists {listed} verdicts, but the queries number {queries}")),
        }
    }
}

impl Reply {
    /// The verdict that was expected and not given.
    pub(super) fn missed(&self) -> Option<Verdict> {
        self.expected.filter(|&expected| expected != self.answer.verdict)
    }
}

/// The status that one reply calls for. An unexpected verdict is pointed out.
pub(super) fn judge(model: &Path, reply: &Reply) -> Status {
    let (query, verdict) = (&reply.answer.query, reply.answer.verdict);
    if let Some(expected) = reply.missed() {
        let model = model.display();
        console::note(format_args!("unexpected: {model}: query `{query}` is {verdict}; expected {expected}"));
        Status::Finding
    } else if reply.answer.times.time_unknown.is_none()
        && (verdict.is_conclusive() || reply.expected.is_some())
    {
        Status::Success
    } else {
        Status::Unanswered
    }
}

/// Bad input outweighs a finding, and that a query left open.
pub(super) fn worst(one: Status, other: Status) -> Status {
    let by_weight = [Status::BadInput, Status::Finding, Status::Unanswered];
    by_weight.into_iter().find(|status| [one, other].contains(status)).unwrap_or(Status::Success)
}
