//! The part of `tapn convert` that makes timed automata of a net, one query and k.

use std::path::Path;

use tapn_engine::TokenBound;
use tapn_engine::format::{Model, SavedQuery};
use tapn_harness::Case;
use tapn_harness::automata::{Network, Translation};
use tapn_harness::files::Diagnostic;

use super::question::Question;
use crate::values::one_of;

#[derive(clap::Args)]
#[command(next_help_heading = "For uppaal and tchecker")]
pub(crate) struct Translate {
    /// How a firing becomes steps of timed automata [default: broadcast]
    #[arg(long, value_name = "NAME")]
    #[arg(value_parser = one_of(Translation::ALL.iter().map(|&translation| (translation.name(), translation))))]
    translation: Option<Translation>,
}

impl Translate {
    pub(crate) fn is_given(&self) -> bool {
        self.translation.is_some()
    }

    /// `queries` come from `input`, and must be exactly one.
    pub(crate) fn network(
        &self,
        model: &Model,
        path: &Path,
        (input, queries): (String, Vec<SavedQuery>),
        k: Option<TokenBound>,
    ) -> Result<Network, Diagnostic> {
        let [saved] = &queries[..] else {
            let cause =
                format_args!("timed automata take one query, not {}; choose with --select", queries.len());
            return Err(Diagnostic::new(input, cause));
        };
        let question = Question::new(&input, saved, k)?;
        let translate = |k| {
            let case = Case::new(model.net.clone(), question.query.clone(), k);
            let network = self.translation.unwrap_or(Translation::Broadcast).apply(&case);
            network.map_err(|error| Diagnostic::new(path.display(), error))
        };
        if question.k.is_none() {
            // A refusal should not have to wait for a search.
            translate(model.net.initial_tokens())?;
        }
        translate(question.deciding_k(&model.net)?)
    }
}
